"""Who is connecting, and whether they need HTTPS.

A request that comes straight from loopback never crosses a network, so it gets neither the redirect
to HTTPS nor Secure cookies. A proxy's forwarding headers mark a request as not direct.
"""

import ipaddress
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]
FORWARDING = ("HTTP_FORWARDED", "HTTP_X_FORWARDED_FOR", "HTTP_X_FORWARDED_PROTO", "HTTP_X_REAL_IP")


def before_security(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if not _is_direct_loopback(request) or request.is_secure():
            request.META["REMOTE_ADDR"] = _client_address(request)
            return get_response(request)
        # SecurityMiddleware has no other way to exempt a request from its redirect.
        request.is_secure = lambda: True  # type: ignore[method-assign]
        response = get_response(request)
        for cookie in response.cookies.values():
            cookie["secure"] = ""
        return response

    return middleware


def after_security(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        vars(request).pop("is_secure", None)
        return get_response(request)

    return middleware


def _is_direct_loopback(request: HttpRequest) -> bool:
    address = _parsed(request.META.get("REMOTE_ADDR", ""))
    return bool(address and address.is_loopback) and not any(name in request.META for name in FORWARDING)


def _client_address(request: HttpRequest) -> str:
    """Each trusted proxy appends one address. Anything before those is the client's own claim."""
    hops = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    trusted = settings.CONSOLE_PROXY_COUNT
    forwarded = _parsed(hops[-trusted].strip()) if 0 < trusted <= len(hops) else None
    return str(forwarded or request.META.get("REMOTE_ADDR", ""))


def _parsed(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(text.partition("%")[0])
    except ValueError:
        return None

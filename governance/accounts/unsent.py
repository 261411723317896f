"""Keeps a form that could not be taken because its session had ended, and leads back to the page that it was on.

The form is never sent again by itself. The next page says that nothing was recorded, and gives the text back.
"""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import redirect
from django.urls import Resolver404, get_script_prefix, resolve, reverse
from django.utils.http import url_has_allowed_host_and_scheme

from governance.core.text import made_storable

SESSION_KEY = "unsent_form"
# Anyone can post while signed out, so what is kept for them is bounded.
MOST_CHARACTERS = 200_000
NEVER_KEPT = re.compile("password|secret|^csrfmiddlewaretoken$")
PROSE_FIELD = re.compile("reason|rationale|description|notes?$|text$|^name|purpose")


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def after_sign_in(request: HttpRequest) -> HttpResponse:
        if request.method != "POST" or not request.path_info.startswith("/admin/") or request.user.is_authenticated:
            return get_response(request)
        response, sign_in = get_response(request), reverse("admin:login")
        if not response.get("Location", "").startswith(f"{sign_in}?next="):
            return response
        return redirect(f"{sign_in}?{urlencode({'next': keep(request)})}")

    return after_sign_in


def is_from_our_page(request: HttpRequest) -> bool:
    """A form from another site must not put its text on our pages."""
    origin = request.headers.get("Origin")
    is_ours = origin is None or urlsplit(origin).netloc == request.get_host()
    return request.path_info.startswith("/admin/") and is_ours and _referring_page(request) is not None


def keep(request: HttpRequest) -> str:
    """Puts the posted form in the session. Returns the address of a page to go back to."""
    if request.path != reverse("admin:login"):
        request.session[SESSION_KEY] = {"path": request.path, **_posted(request)}
    addresses = (_referring_page(request), request.get_full_path())
    return next((address for address in addresses if address and _is_a_page(address)), reverse("admin:index"))


def take(request: HttpRequest) -> dict[str, Any] | None:
    """The kept form, once. `texts` are what the person wrote; `others` are their choices and the form's own fields."""
    if getattr(request, "awaiting_second_factor", False) or not (form := request.session.pop(SESSION_KEY, None)):
        return None
    filled = [(name, value) for name, value in form["fields"] if value]
    texts = [value for name, value in filled if PROSE_FIELD.search(name)]
    return {"form": form, "texts": texts, "others": [(name, value) for name, value in filled if value not in texts]}


def _posted(request: HttpRequest) -> dict[str, Any]:
    try:
        posted = [(name, value) for name, values in request.POST.lists() for value in values]
    except (SuspiciousOperation, MultiPartParserError, OSError):
        posted = []
    fields, room = [], MOST_CHARACTERS
    for name, value in sorted(posted, key=lambda field: not PROSE_FIELD.search(field[0])):
        if not NEVER_KEPT.search(name) and room > len(name):
            fields.append((made_storable(name), made_storable(value[: room - len(name)])))
            room -= len(name) + len(value)
    return {"fields": fields, "is_cut": room < 0, "had_file": bool(posted and request.FILES)}


def _referring_page(request: HttpRequest) -> str | None:
    referrer = request.headers.get("Referer", "")
    if not url_has_allowed_host_and_scheme(referrer, request.get_host()):
        return None
    parts = urlsplit(referrer)
    return f"{parts.path}?{parts.query}".removesuffix("?") if parts.path.startswith(reverse("admin:index")) else None


def _is_a_page(address: str) -> bool:
    """Some addresses take only a POST."""
    try:
        view = resolve("/" + urlsplit(address).path.removeprefix(get_script_prefix())).func
    except Resolver404:
        return False
    return "GET" in getattr(view, "needs", ["GET"])

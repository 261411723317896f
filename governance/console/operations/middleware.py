"""Gives each request an id, an access line and a place in the metrics."""

import logging
import re
import time
import uuid
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from governance.console.operations import logs, metrics

logger = logging.getLogger("governance.access")
ACCEPTABLE_ID = re.compile(r"[A-Za-z0-9_.-]{8,64}")


def observe(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.META.get("HTTP_X_REQUEST_ID", "")
        request.id = key = given if ACCEPTABLE_ID.fullmatch(given) else uuid.uuid4().hex  # type: ignore[attr-defined]
        token, started = logs.request_id.set(key), time.perf_counter()
        try:
            response = get_response(request)
            response["X-Request-ID"] = key
            _report(request, response, time.perf_counter() - started)
            return response
        finally:
            logs.request_id.reset(token)

    return middleware


def _report(request: HttpRequest, response: HttpResponse, seconds: float) -> None:
    route = request.resolver_match.view_name if request.resolver_match else "other"
    metrics.count_request(route, request.method or "", response.status_code, seconds)
    # The query string is left out: it can hold a sign-in code, or what someone searched for.
    fields = {
        "method": request.method,
        "path": request.path,
        "status": response.status_code,
        "ms": round(seconds * 1000, 1),
        "address": request.META.get("REMOTE_ADDR"),
        # Only if the request has already loaded the user.
        "user": getattr(getattr(request, "_cached_user", None), "username", None) or None,
    }
    logger.info("request", extra={"fields": fields})

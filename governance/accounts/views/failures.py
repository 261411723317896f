"""Error pages. They read no table, which may be what failed."""

import re
import sys
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from governance.accounts import unsent
from governance.core import failures

SECRET_FIELD = re.compile("password|secret")
PROSE_FIELD = re.compile("reason|rationale|description|notes?$")


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    text = _("The request is malformed or too large, or its host name is not in ALLOWED_HOSTS.")
    return _failure(request, 400, _("Bad request"), text)


def forbidden(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return _failure(request, 403, _("Not allowed"), _("Your account may not do this."))


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return _failure(request, 404, _("Not found"), _("There is nothing at this address."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab renews the token, and so outdates every form that is open."""
    if unsent.is_from_our_page(request):
        return redirect(unsent.keep(request))
    text = _("The form has expired or came from another site, so nothing was changed. Go back and reload the page.")
    return _failure(request, 403, _("Not allowed"), text)


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if error and (cause := failures.explanation(error)):
        return unavailable(request, cause)
    text = _("Something went wrong. An operator can find it in the log under %(id)s.")
    return _failure(request, 500, _("Error"), text % {"id": getattr(request, "id", "—")})


def unavailable(request: HttpRequest, cause: str) -> HttpResponse:
    if _has_saved(request):
        cause = _("What you sent was saved, but the database could not give the page that follows. Reload in a moment.")
    return _failure(request, 503, _("Unavailable"), cause, headers={"Retry-After": "2"})


def note_start(request: HttpRequest) -> None:
    vars(request)["commits_at_start"] = connection.recorded_commits  # type: ignore[attr-defined]


def _has_saved(request: HttpRequest) -> bool:
    """A decision may commit, and only then the next card meet a lock."""
    commits = connection.recorded_commits  # type: ignore[attr-defined]
    return request.method == "POST" and vars(request).get("commits_at_start", commits) < commits


def _failure(request: HttpRequest, status: int, title: str, text: str, **options: Any) -> HttpResponse:
    if request.path_info.startswith("/api/") or (status >= 500 and request.headers.get("X-Requested-With") == "fetch"):
        return JsonResponse({"detail": text, "errors": [], "total_errors": 0}, status=status, **options)
    context = {"title": title, "text": text, **(_second_try(request) if status >= 500 else {})}
    response = HttpResponse(render_to_string("accounts/failure.html", context), status=status, **options)
    add_never_cache_headers(response)
    return response


def _second_try(request: HttpRequest) -> dict[str, Any]:
    """What was posted, as a form that posts it again. It carries the CSRF token that came, so it grants nothing."""
    address = "/" + request.get_full_path().lstrip("/")
    if request.method != "POST" or _has_saved(request):
        return {"again": address}
    try:
        fields = [(name, value) for name, values in request.POST.lists() for value in values]
    except (SuspiciousOperation, MultiPartParserError, OSError):
        return {}
    if any(SECRET_FIELD.search(name) for name, _value in fields):
        return {"again": address}
    kept: dict[str, Any] = {"address": address, "typed": [], "hidden": [], "files": list(request.FILES)}
    for name, value in fields:
        kept["typed" if value and PROSE_FIELD.search(name) else "hidden"].append((name, value))
    return {"kept": kept}

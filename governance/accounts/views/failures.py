"""Error pages. They read nothing from the database, which may be what failed."""

import sys
from typing import Any

import psycopg
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

OUTAGES = (OperationalError, InterfaceError, psycopg.OperationalError, psycopg.InterfaceError)


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    text = _("The request is malformed or too large, or its host name is not in ALLOWED_HOSTS.")
    return _failure(request, 400, _("Bad request"), text)


def forbidden(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return _failure(request, 403, _("Not allowed"), _("Your account may not do this."))


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return _failure(request, 404, _("Not found"), _("There is nothing at this address."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = _("The form has expired or came from another site, so nothing was changed. Go back and reload the page.")
    return _failure(request, 403, _("Not allowed"), text)


def server_error(request: HttpRequest) -> HttpResponse:
    if not isinstance(sys.exception(), OUTAGES):
        text = _("Something went wrong. An operator can find it in the log under %(id)s.")
        return _failure(request, 500, _("Error"), text % {"id": getattr(request, "id", "—")})
    text = _("The database is not answering. Try again in a moment: nothing can be decided twice.")
    return _failure(request, 503, _("Unavailable"), text, headers={"Retry-After": "2"})


def _failure(request: HttpRequest, status: int, title: str, text: str, **options: Any) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text}, status=status, **options)
    return HttpResponse(
        render_to_string("accounts/failure.html", {"title": title, "text": text}), status=status, **options
    )

"""Every error has one shape: a sentence, and the fields that are wrong."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import BaseModel, Field

from governance.api import limits
from governance.core.errors import Busy, NotAllowed, Refusal, Stale
from governance.explorer.selectors import UnknownAxis
from governance.files.problems import excerpt


class FieldError(BaseModel):
    field: str = Field(description="Such as `limit` or `candidates[3].node_ref`. Rows count from 0.")
    message: str


class Error(BaseModel):
    detail: str
    errors: list[FieldError] = Field(description=f"The first {limits.LISTED_ERRORS}.")
    total_errors: int


class Invalid(Exception):
    """Holds (field, message) pairs."""

    def __init__(self, errors: Iterable[tuple[str, str]], total: int = 0) -> None:
        self.errors = list(errors)
        self.total = max(total, len(self.errors))


class TooMany(Exception):
    def __init__(self, most: int, seconds: int) -> None:
        self.most, self.seconds = most, seconds


def responses(success: Any, *more: int) -> dict[int, Any]:
    """An operation's documented replies."""
    return {200: success} | dict.fromkeys(sorted({401, 403, 422, 429, 503, *more}), Error)


def reply(status: int, detail: object, errors: Iterable[tuple[str, str]] = (), total: int = 0) -> HttpResponse:
    listed = [{"field": field, "message": str(message)} for field, message in errors]
    body = {"detail": str(detail), "errors": listed[: limits.LISTED_ERRORS], "total_errors": total or len(listed)}
    return JsonResponse(body, status=status, headers={"WWW-Authenticate": "Bearer"} if status == 401 else None)


def _invalid(error: Invalid) -> HttpResponse:
    return reply(422, "{}: {}".format(*error.errors[0]), error.errors, error.total)


def _malformed(error: ValidationError) -> HttpResponse:
    # A location starts with the part of the request and, for a body, the name of the view's argument.
    found = (field_error(item["loc"][2 if item["loc"][0] == "body" else 1 :], item["msg"]) for item in error.errors)
    return _invalid(Invalid((item.field, item.message) for item in found))


def field_error(location: Iterable[str | int], message: str) -> FieldError:
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{excerpt(part)}" for part in location)
    return FieldError(field=path.removeprefix(".") or "body", message=message.removeprefix("Value error, "))


def _refused(error: Refusal) -> HttpResponse:
    field = "axis_code" if error.field == "axis" else error.field
    errors = [(field, str(error))] if field else []
    for kind, status in ((NotAllowed, 403), (UnknownAxis, 404), (Stale, 409)):
        if isinstance(error, kind):
            return reply(status, error, errors)
    return reply(422 if errors else 409, error, errors)


def _busy(error: Busy) -> HttpResponse:
    response = reply(503, error)
    response["Retry-After"] = 2
    return response


def _http(error: HttpError) -> HttpResponse:
    if isinstance(error.__cause__, ValueError):
        cause = _("The body is not valid JSON in UTF-8: %(why)s.") % {"why": error.__cause__}
        return reply(400, cause, [("body", cause)])
    return reply(error.status_code, error)


def _too_many(error: TooMany) -> HttpResponse:
    cause = _("This token may make %(most)d requests a minute. Try again in %(seconds)d seconds.")
    response = reply(429, cause % vars(error))
    response["Retry-After"] = error.seconds
    return response


def _too_large(error: Exception) -> HttpResponse:
    cause = _("The body is larger than %(most)d bytes. Send smaller batches.")
    cause %= {"most": settings.DATA_UPLOAD_MAX_MEMORY_SIZE}
    return reply(413, cause, [("body", cause)])


def install(api: NinjaAPI) -> None:
    handlers: dict[type[Exception], Any] = {
        AuthenticationError: lambda error: reply(401, _("Send a token in the header “Authorization: Bearer TOKEN”.")),
        Busy: _busy,
        HttpError: _http,
        Invalid: _invalid,
        Refusal: _refused,
        RequestDataTooBig: _too_large,
        TooMany: _too_many,
        TooManyFieldsSent: lambda error: _invalid(Invalid([("query", _("There are too many parameters."))])),
        ValidationError: _malformed,
    }
    for kind, handler in handlers.items():
        api.add_exception_handler(kind, lambda request, error, handler=handler: handler(error))  # type: ignore[misc]


def no_such_endpoint(request: HttpRequest) -> HttpResponse:
    return reply(404, _("There is no such endpoint. They are listed at /api/v1/docs."))

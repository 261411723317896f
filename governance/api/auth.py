"""Admits a request: its token, its rate and its scope. A browser's session counts for nothing here."""

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.errors import HttpError
from ninja.security import HttpBearer

from governance.api.errors import Invalid, TooMany
from governance.api.models import Scope, State, Token
from governance.api.selectors.tokens import find
from governance.api.services import tokens
from governance.files.problems import excerpt


class Request(HttpRequest):
    auth: Token


class Bearer(HttpBearer):
    def __init__(self, scope: Scope | None = None) -> None:
        super().__init__()
        self.scope = scope

    def authenticate(self, request: HttpRequest, token: str) -> Token:
        found = _live(find(token.strip()))
        used = tokens.count_request(found)
        if used["requests"] > found.requests_a_minute:
            raise TooMany(found.requests_a_minute, used["seconds_left"])
        if self.scope and self.scope not in found.scopes:
            raise HttpError(403, _("This needs a token with the scope “%(scope)s”.") % {"scope": self.scope.value})
        _refuse_nul(request)
        return found


def _live(token: Token | None) -> Token:
    if token is None:
        raise HttpError(401, _("The token is not known."))
    if token.state == State.REVOKED:
        raise HttpError(401, _("The token has been revoked."))
    if token.state == State.EXPIRED:
        raise HttpError(401, _("The token has expired. An admin can make another."))
    return token


def _refuse_nul(request: HttpRequest) -> None:
    """PostgreSQL cannot hold one, even in a comparison."""
    given = [("path", request.path), *((name, value) for name, values in request.GET.lists() for value in values)]
    if names := [name for name, value in given if "\0" in value]:
        raise Invalid((excerpt(name), _("The text holds a NUL character.")) for name in names)

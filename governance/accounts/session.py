"""Ends a session that was revoked, holds one at the second factor until it passes, and applies the time zone.

The check is on the session, not on a sign-in route, so no route can get around it.
"""

import zoneinfo
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from governance.accounts import unsent
from governance.accounts.selectors import session_generation
from governance.core import reads, sql
from governance.core.roles import read_roles, roles_in_request

PASSED = "second_factor"
GENERATION = "generation"
SIGN_IN_ROUTES = ("admin:login", "admin:logout")


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def check(request: HttpRequest) -> HttpResponse:
        if not request.path_info.startswith("/admin/") or not request.user.is_authenticated:
            return get_response(request)
        facts = _facts_and_roles(request.user)
        if request.session.get(GENERATION, 0) != facts["generation"]:
            logout(request)
            return get_response(request)
        if step := _step_owed(request, facts["device"]):
            request.awaiting_second_factor = True  # type: ignore[attr-defined]
            if request.path not in map(reverse, (step, *SIGN_IN_ROUTES)):
                back = unsent.keep(request) if _is_our_form(request) else request.get_full_path()
                return redirect(f"{reverse(step)}?{urlencode({'next': back})}")
        with timezone.override(_known_zone(facts["time_zone"])):
            return get_response(request)

    return check


def note_generation(request: HttpRequest, user: User, **kwargs: Any) -> None:
    """Receives `user_logged_in`."""
    request.session[GENERATION] = session_generation(user)


def must_have_second_factor(user: Any) -> bool:
    return bool(settings.CONSOLE_TOTP_ROLES) and not roles_in_request(user).isdisjoint(settings.CONSOLE_TOTP_ROLES)


def mark_passed(request: HttpRequest, device: Authenticator) -> None:
    request.session.cycle_key()
    request.session[PASSED] = device.pk


def _facts_and_roles(user: Any) -> reads.Row:
    """Every page asks for the roles next, so they come in the same statement, and stay on `user`."""
    facts = reads.Read(sql.load("accounts/session_facts"), [user.pk], lambda rows: rows[0])
    found = reads.together(facts=facts, roles=read_roles(user))
    user.console_roles = found["roles"]
    return found["facts"]


def _is_our_form(request: HttpRequest) -> bool:
    return request.method == "POST" and unsent.is_from_our_page(request)


def _step_owed(request: HttpRequest, device: int | None) -> str | None:
    if device is not None:
        return None if request.session.get(PASSED) == device else "admin:second_factor"
    return "admin:second_factor_setup" if must_have_second_factor(request.user) else None


def _known_zone(name: str | None) -> zoneinfo.ZoneInfo | None:
    try:
        return zoneinfo.ZoneInfo(name) if name else None
    except zoneinfo.ZoneInfoNotFoundError:
        return None

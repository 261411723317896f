"""A person's own account: password, time zone and second factor."""

import base64
from typing import Any

from allauth.mfa.adapter import get_adapter
from allauth.mfa.base.forms import AuthenticateForm
from allauth.mfa.totp.forms import ActivateTOTPForm
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.accounts import selectors, services, session, totp
from governance.accounts.forms import OwnPasswordForm, PreferenceForm
from governance.accounts.models import Preference
from governance.core import locks
from governance.core.locks import Lock
from governance.core.roles import Role, roles_in_request
from governance.council.selectors.people import seat_of
from governance.ui import pages


def account(request: HttpRequest) -> HttpResponse:
    user = pages.user_of(request)
    stored = Preference.objects.filter(user=user).values("time_zone").first()
    form = PreferenceForm(pages.posted(request), initial=dict(stored or {}))
    if form.is_valid():
        services.set_time_zone(actor=user, time_zone=form.cleaned_data["time_zone"])
        messages.success(request, _("Saved."))
        return redirect("admin:account")
    context = {
        "title": user.get_username(),
        "form": form,
        "roles": [Role(role).label for role in sorted(roles_in_request(user))],
        "seat": seat_of(user),
        "device": selectors.device_of(user),
        "required": session.must_have_second_factor(user),
    }
    return pages.render(request, "accounts/account.html", context)


def password(request: HttpRequest) -> HttpResponse:
    user = pages.user_of(request)
    form = OwnPasswordForm(user, pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            services.set_password(actor=user, user=user, password=form.cleaned_data["password"])
            update_session_auth_hash(request, user)
            messages.success(request, _("Your password is changed. Your other sessions have ended."))
            return redirect("admin:account")
    context = {"title": _("Change password"), "form": form, "submit": _("Change password")}
    return pages.render(request, "ui/form_page.html", context | {"cancel_url": reverse("admin:account")})


def second_factor(request: HttpRequest) -> HttpResponse:
    if (device := selectors.device_of(pages.user_of(request))) is None:
        return redirect("admin:account")
    form = AuthenticateForm(pages.posted(request), user=request.user)
    if _code_is_right(request, form):
        session.mark_passed(request, device)
        return redirect(_next(request))
    intro = _("Enter the code from your authenticator app, or a recovery code.")
    return _step(request, _("Second factor"), form, intro=intro, submit=_("Continue"))


def set_up(request: HttpRequest) -> HttpResponse:
    if selectors.device_of(pages.user_of(request)):
        return redirect("admin:account")
    form = ActivateTOTPForm(pages.posted(request), user=request.user)
    if form.is_valid():
        device, codes = services.add_second_factor(actor=pages.user_of(request), secret=form.secret)
        totp.forget_pending_secret(request)
        session.mark_passed(request, device)
        context = {"title": _("Recovery codes"), "codes": codes, "next": _next(request)}
        return pages.render(request, "accounts/recovery_codes.html", context)
    picture = get_adapter().build_totp_svg(get_adapter().build_totp_url(request.user, form.secret))
    intro = _("Scan this with an authenticator app, or type the key into it. Then enter the code that it shows.")
    picture_url = f"data:image/svg+xml;base64,{base64.b64encode(picture.encode()).decode()}"
    return _step(request, _("Set up a second factor"), form, intro=intro, submit=_("Turn on"), picture=picture_url)


def remove(request: HttpRequest) -> HttpResponse:
    user = pages.user_of(request)
    form = AuthenticateForm(pages.posted(request), user=user)
    if _code_is_right(request, form):
        with pages.refusals_shown(request, form):
            services.remove_second_factor(actor=user, user=user)
            messages.success(request, _("Your second factor is off."))
            return redirect("admin:account")
    intro = _("Enter a current code to confirm.")
    return _step(request, _("Turn off the second factor"), form, intro=intro, submit=_("Turn off"))


def _code_is_right(request: HttpRequest, form: Any) -> bool:
    """Attempts take turns, so that parallel guesses cannot outrun the limit or use one code twice."""
    with transaction.atomic():
        locks.lock(Lock.SECOND_FACTOR, request.user.pk)
        return bool(form.is_valid())


def _step(request: HttpRequest, title: str, form: Any, **context: Any) -> HttpResponse:
    form.fields["code"].widget.attrs |= {"autofocus": True, "placeholder": ""}
    if getattr(request, "awaiting_second_factor", False):
        context |= {"has_permission": False, "can": {}}
    return pages.render(request, "accounts/second_factor.html", {"title": title, "form": form} | context)


def _next(request: HttpRequest) -> str:
    return pages.next_address(request, reverse("admin:index"))

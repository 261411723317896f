"""Sign-in through an OpenID Connect provider. It makes an account with no role, and never joins an existing one."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.base import AuthProcess
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core.actors import Operator


def back_to_sign_in(request: HttpRequest, why: str) -> HttpResponse:
    messages.error(request, why)
    return redirect("admin:login")


class AccountAdapter(DefaultAccountAdapter):
    def get_login_stages(self) -> list[str]:
        """None: `accounts.session` asks for the second factor, whichever way the person signed in."""
        return []

    def add_message(self, *args: Any, **kwargs: Any) -> None:
        """The console words its own messages."""

    def respond_user_inactive(self, request: HttpRequest, user: Any) -> HttpResponse:
        return back_to_sign_in(request, _("This account is deactivated. An admin can restore it."))


class SocialAdapter(DefaultSocialAccountAdapter):
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        if sociallogin.state.get("process", AuthProcess.LOGIN) != AuthProcess.LOGIN:
            raise ImmediateHttpResponse(back_to_sign_in(request, _("Accounts cannot be linked.")))

    def save_user(self, request: HttpRequest, sociallogin: Any, form: Any = None) -> Any:
        with transaction.atomic(), recording(Operator("sso"), "user.add", details={"roles": []}) as entry:
            user = super().save_user(request, sociallogin, form)
            entry.subject = user.get_username()
        return user

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        why = _("The sign-in provider did not confirm who you are. Try again.")
        raise ImmediateHttpResponse(back_to_sign_in(request, why))

"""Sign-in through an OpenID Connect provider. It makes an account with no role, and never joins an existing one."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.base import AuthProcess
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from governance.accounts import identities
from governance.accounts.services.single_sign_on import key_for_sign_in
from governance.audit.recording import recording
from governance.core import locks
from governance.core.actors import Operator
from governance.core.locks import Lock

logger = logging.getLogger(__name__)


def back_to_sign_in(request: HttpRequest, why: str) -> HttpResponse:
    messages.error(request, why)
    return redirect("admin:login")


def failed(request: HttpRequest, cause: object) -> HttpResponse:
    """The cause is for the operator. It can name the provider's inner addresses, so the page leaves it out."""
    logger.warning("Single sign-on failed: %s", cause)
    text = _("The sign-in provider did not confirm who you are. Try again, or ask an operator to look up %(id)s.")
    return back_to_sign_in(request, text % {"id": getattr(request, "id", "—")})


class Protocol(OpenIDConnectOAuth2Adapter):
    def complete_login(self, request: HttpRequest, app: Any, token: Any, **kwargs: Any) -> Any:
        app.settings = app.settings | {"fetch_userinfo": "userinfo_endpoint" in self.openid_config}
        if not (kwargs["response"].get("id_token") or app.settings["fetch_userinfo"]):
            raise OAuth2Error("the provider gave no ID token, and has no userinfo endpoint")
        login = super().complete_login(request, app, token, **kwargs)
        if len({str(part.get("sub")) for part in login.account.extra_data.values()}) > 1:
            raise OAuth2Error("the ID token and the userinfo endpoint name different subjects")
        claims = identities.claims_of(login.account)
        login.account.uid = key_for_sign_in(issuer=self.openid_config["issuer"], claims=claims)
        return login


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
            locks.lock(Lock.PEOPLE)
            sociallogin.user.username = identities.free_username(identities.claims_of(sociallogin.account))
            user = super().save_user(request, sociallogin, form)
            entry.subject = user.get_username()
        return user

    def on_authentication_error(
        self, request: HttpRequest, *args: Any, exception: Exception | None = None, **kwargs: Any
    ) -> None:
        said = " ".join(request.GET.get(name, "")[:300] for name in ("error", "error_description")).strip()
        if exception:
            cause = f"{exception!r}, from {exception.__cause__!r}" if exception.__cause__ else repr(exception)
        elif said:
            cause = f"the provider answered {said!r}"
        else:
            cause = "the reply has no code, or matches no sign-in begun in this browser"
        raise ImmediateHttpResponse(failed(request, cause))

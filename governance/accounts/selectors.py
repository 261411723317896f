"""Reads of accounts."""

from typing import Any

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.accounts.models import Preference
from governance.audit.models import Event
from governance.council.models import Motion, Seat
from governance.council.selectors.people import GUARDED_ROLES


def device_of(user: User) -> Authenticator | None:
    """The person's authenticator app, if they have set one up."""
    return Authenticator.objects.filter(user_id=user.pk, type=Authenticator.Type.TOTP).first()


def session_generation(user: User) -> int:
    return Preference.objects.filter(user_id=user.pk).values_list("session_generation", flat=True).first() or 0


def reset_blocker(user: User) -> str | None:
    """An admin who could reset a reviewer's or another admin's sign-in could act as them."""
    if _has_ever_had_power(user):
        return _(
            "This person decides, votes or administers, or once did, so no admin may reset their sign-in."
            " Mail them a link, or ask an operator to run `axis-console reset_user`."
        )
    return None


def link_blocker(user: User) -> str | None:
    """Why no link to set a password can be mailed to this person, if so."""
    if not (settings.EMAIL_URL and settings.CONSOLE_URL) or settings.SECRET_KEY_IS_THROWAWAY:
        return _("Mailing a link needs the settings EMAIL_URL, CONSOLE_URL and SECRET_KEY.")
    if not user.is_active:
        return _("A deactivated account gets no link.")
    if SocialAccount.objects.filter(user_id=user.pk).exists():
        return _("This person signs in through single sign-on, and needs no password.")
    return None if user.email else _("This account has no e-mail address to send a link to.")


def password_known_to(user: User) -> str | None:
    """The admin who last set this person's password, unless an operator or a link has set it since.

    A change on the person's own page does not clear it: whoever knew the old password could have made it.
    """
    for event in _events(user, "user.add", "user.password").order_by("-pk"):
        if event.actor_id is None or event.details.get("by_link") or event.details.get("password") is False:
            return None
        if event.actor_id != user.pk:
            return event.actor if user.has_usable_password() else None
    return None


def added_by(user: User) -> str | None:
    return _events(user, "user.add").values_list("actor", flat=True).first()


def live_tokens_of(user: User) -> list[Any]:
    """The agents' tokens that this person made. They have seen the secrets, and the tokens outlive their account."""
    tokens = apps.get_model("api.Token").objects.filter(created_by_id=user.pk, revoked_at=None)
    return list(tokens.filter(expires_at__gt=timezone.now()).order_by("pk"))


def _has_ever_had_power(user: User) -> bool:
    held = Q(is_superuser=True) | Q(groups__name__in=GUARDED_ROLES)
    recorded = _events(user, "user.add", "role.grant", "role.revoke").values_list("details", flat=True)
    return (
        User.objects.filter(held, pk=user.pk).exists()
        or Seat.objects.filter(user_id=user.pk).exists()
        or any(GUARDED_ROLES.intersection([details.get("role"), *details.get("roles", [])]) for details in recorded)
        or Motion.objects.filter(kind="role_grant", target=user.get_username(), outcome=Motion.Outcome.APPLIED).exists()
    )


def _events(user: User, *actions: str) -> QuerySet[Event]:
    return Event.objects.filter(action__in=actions, subject=user.get_username())

"""Reads of accounts."""

from allauth.mfa.models import Authenticator
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.core.roles import HOLDERS, Capability
from governance.council.selectors.people import seat_of


def device_of(user: User) -> Authenticator | None:
    """The person's authenticator app, if they have set one up."""
    return Authenticator.objects.filter(user_id=user.pk, type=Authenticator.Type.TOTP).first()


def reset_blocker(user: User) -> str | None:
    """An admin who could reset a reviewer's sign-in could decide as them."""
    if user.groups.filter(name__in=HOLDERS[Capability.DECIDE]).exists() or seat_of(user):
        return _(
            "This person decides or votes, so only an operator can reset their sign-in: `axis-console reset_user`."
        )
    return None

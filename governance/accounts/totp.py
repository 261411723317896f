"""All that the console takes from django-allauth's private modules, which is why its version is pinned tightly.

Its public way to add a second factor is a set of pages with a sign-in flow of their own, which the console lacks.
"""

from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, clear_totp_secret
from django.contrib.auth.models import User
from django.http import HttpRequest


def activate(user: User, secret: str) -> tuple[Authenticator, list[str]]:
    """Stores the device, and returns it with its recovery codes."""
    return TOTP.activate(user, secret).instance, RecoveryCodes.activate(user).get_unused_codes()


def forget_pending_secret(request: HttpRequest) -> None:
    clear_totp_secret(request)

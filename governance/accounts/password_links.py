"""Mailed links with which a person chooses a password that no admin sees."""

import logging
from typing import Any
from urllib.parse import urlencode, urljoin

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.accounts.selectors import session_generation
from governance.core.errors import Refusal

logger = logging.getLogger(__name__)
SPENT = gettext_lazy("This link has expired or has been used. An admin can send another.")


class Tokens(PasswordResetTokenGenerator):
    """Django's token ends with a sign-in or a new password. This one also ends when the account is shut."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}:{session_generation(user)}"


def holder(user_id: int, token: str) -> User | None:
    user = User.objects.filter(pk=user_id, is_active=True).first()
    return user if user and Tokens().check_token(user, token) else None


def send(user: User) -> None:
    # In the query, which the access log leaves out. The host name is the setting's, never a request's.
    query = urlencode({"user": user.pk, "token": Tokens().make_token(user)})
    link = f"{urljoin(settings.CONSOLE_URL, reverse('password_link'))}?{query}"
    with translation.override(settings.LANGUAGE_CODE):
        context = {"name": user.get_username(), "link": link, "hours": settings.PASSWORD_RESET_TIMEOUT // 3600}
        subject = _("Choose your password for the Axis Console")
        body = render_to_string("accounts/password_link.txt", context)
    try:
        EmailMessage(subject, body, to=[user.email], headers={"Auto-Submitted": "auto-generated"}).send()
    except (OSError, ValueError) as error:
        logger.error("No password link was sent to %r: %s", user.email, error)
        raise Refusal(_("The mail server did not take the message. An operator can find why in the log.")) from error

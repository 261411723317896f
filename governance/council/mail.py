"""Tells the members whom a new request awaits. The request stands whether or not the mail gets through."""

import logging

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string
from django.urls import get_script_prefix
from django.utils import translation

from governance.council.models import Motion
from governance.council.selectors import queue
from governance.ui.links import url_of

logger = logging.getLogger(__name__)


def announce(motion: Motion) -> None:
    if not settings.EMAIL_URL:
        return
    addresses = list(queue.awaited(motion).exclude(email="").values_list("email", flat=True))
    if not addresses:
        return
    request = motion.request
    # CONSOLE_URL may end in the sub-path, with which the page's own address starts.
    site = settings.CONSOLE_URL.rstrip("/").removesuffix(get_script_prefix().rstrip("/"))
    link = site and site + url_of("request", request.code)
    # The proposer's language says nothing about the readers'.
    with translation.override(settings.LANGUAGE_CODE):
        subject = translation.gettext("Your vote is needed: %(title)s") % {"title": _one_line(request.title)}
        body = render_to_string("council/awaited.txt", {"motion": motion, "row": request, "link": link})
    try:
        with get_connection() as server:
            for address in addresses:
                _send(
                    EmailMessage(
                        subject, body, to=[address], headers={"Auto-Submitted": "auto-generated"}, connection=server
                    )
                )
    except OSError as error:
        logger.error("No mail was sent for request %s: %s", request.code, error)


def _send(message: EmailMessage) -> None:
    """One bad address must not keep the others from their mail."""
    try:
        message.send()
    except (OSError, ValueError) as error:
        logger.error("No mail was sent to %r: %s", message.to[0], error)


def _one_line(text: str) -> str:
    """A mail reader would decode "=?" as the start of an encoded word."""
    visible = "".join(character if character.isprintable() else " " for character in text)
    return " ".join(visible.split()).replace("=?", "= ?")

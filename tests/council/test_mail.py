import socket
from email import message_from_bytes, policy

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.db.models import F, Value
from django.db.models.functions import Concat

from config import environment
from tests.council.support import ask, outcome


@pytest.fixture
def mailing(settings, admin, council):
    settings.EMAIL_URL, settings.CONSOLE_URL = "memorymail://", "https://console.example.org/"
    User.objects.update(email=Concat(F("username"), Value("@example.org")))


def test_each_awaited_member_is_told_once_with_a_link(mailing, admin, mailoutbox):
    motion = ask(admin)
    ask(admin)
    assert [mail.to[0].split("@")[0] for mail in mailoutbox] == ["president", "reviewer", "second_reviewer"]
    assert f"https://console.example.org/admin/requests/{motion.request.code}/" in mailoutbox[0].body
    mailoutbox.clear()
    ask(admin, "Only the president", risk="medium")
    assert [mail.to for mail in mailoutbox] == [["president@example.org"]]


def test_nothing_is_sent_when_mail_is_not_set_up(mailing, settings, admin, mailoutbox):
    settings.EMAIL_URL = ""
    ask(admin)
    assert mailoutbox == []


def test_nothing_is_sent_for_a_filing_that_rolls_back(mailing, admin, mailoutbox):
    with transaction.atomic():
        ask(admin)
        transaction.set_rollback(True)
    assert mailoutbox == []


def test_a_title_stays_text_in_the_subject(mailing, admin, mailoutbox):
    ask(admin, "A & B\r\nBcc: spy@example.org =?utf-8?b?aGk=?=")
    sent = message_from_bytes(mailoutbox[0].message().as_bytes(), policy=policy.default)
    assert sent["Bcc"] is None
    assert sent["Subject"].endswith("A & B Bcc: spy@example.org = ?utf-8?b?aGk= ?=")
    assert "A & B" in mailoutbox[0].body


def test_one_bad_address_does_not_stop_the_rest(mailing, admin, president, mailoutbox):
    User.objects.filter(pk=president.pk).update(email="two\nlines")
    ask(admin)
    assert len(mailoutbox) == 2


def test_a_mail_server_that_is_down_loses_nothing(mailing, settings, admin, caplog):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = unanswered.getsockname()
        assert outcome(ask(admin)) == "open"
    assert "No mail was sent for request" in caplog.text


def test_the_mail_url_becomes_settings_and_a_bad_one_is_named():
    parsed = environment.mail("smtp+tls://console:secret@mail.example.org:587")
    assert (parsed["EMAIL_HOST"], parsed["EMAIL_PORT"], parsed["EMAIL_USE_TLS"]) == ("mail.example.org", 587, True)
    for url in ("mail.example.org", "smtp://mail.example.org:port"):
        with pytest.raises(ImproperlyConfigured, match="EMAIL_URL"):
            environment.mail(url)

"""What every page of the demo says: one plain word for each thing, and no raw code."""

import re
from html.parser import HTMLParser

import pytest
from django.contrib.auth.models import User
from django.utils import translation

from governance.council import actions, kinds
from governance.ui import stored_words
from tests.site.routes import first, routes

pytestmark = pytest.mark.host("demo")

FAULTS = {
    "en": r"(?i:\bassignments?\b|\bnodes?\b|\bzone:|\bnot born\b|\buncertain\b(?!”)|\bsingly\b)"
    r"|axis_promote|topic_register|assignment_approve|\bsample:\d|\bTs\b|(?<![\d.])0\.\d{5}",
    "vi": r"(?i:ứng viên|lượt gán|\bghế\b|túc số)|Reviewed (singly|on a sheet|as a batch)|Not about this topic"
    r"|(Approve|Reject|Retract) TOP-",
}


class Words(HTMLParser):
    """A page's text, without the secondary text in which the host's terms belong."""

    def __init__(self, page):
        super().__init__()
        self.found, self.skipped = [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        if self.skipped[-1:] == [tag] or (not self.skipped and (tag == "code" or ("class", "code") in attributes)):
            self.skipped.append(tag)

    def handle_endtag(self, tag):
        if self.skipped[-1:] == [tag]:
            self.skipped.pop()

    def handle_data(self, text):
        if not self.skipped:
            self.found.append(text)


def test_no_page_shows_the_hosts_jargon_a_raw_code_or_an_untranslated_stock_phrase(db, client_for):
    paths, client = routes(), client_for(User.objects.get(username="admin"))
    rejection = first("audit.Event", "request_code", action="assignment.reject")
    more = [
        f"{paths['audit_event']}?records=host.request",
        f"/admin/audit/{first('audit.Event', action='request.file', subject='TOP-ONCALL')}/",
        f"/admin/requests/{rejection}/",
        f"/admin/search/?q={rejection}",
        "/admin/audit/as-of/?axis=AX-TOPIC&entity=handbook.004",
        "/admin/axes/AX-CONTAINMENT/",
        "/admin/explore/AX-TOPIC/TOP-OPS",
    ]
    assert {client.get(path, follow=True).status_code for path in more} == {200}
    found = {}
    for path in [*(path for path in paths.values() if path.startswith("/admin/")), *more]:
        for language, fault in FAULTS.items():
            reply = client.get(path, headers={"Accept-Language": language})
            if reply.status_code != 200 or reply.streaming:
                break
            # The host's own row of a request is shown as it was stored.
            if not (language == "vi" and "host.request" in path):
                found |= {text.strip(): path for text in Words(reply.text).found if re.search(fault, text)}
    assert not found, "\n".join(f"{path}: {text}" for text, path in found.items())


def test_every_kind_of_request_and_every_action_has_a_name_in_both_languages():
    assert set(kinds.KINDS) <= set(stored_words.REQUEST_KINDS)
    with translation.override("vi"):
        descriptions = [action.description for action in actions.ACTIONS.values()]
        assert [text for text in descriptions if translation.gettext(text) == text] == []

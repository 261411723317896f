"""Wherever a filter takes a code, a name or an address will do."""

from playwright.sync_api import expect

from governance.core import sql
from governance.review.services import approve
from governance.ui import pickers
from tests.support.factories import candidate, unit

LIST = "/admin/review/assignments/"


def test_a_filter_takes_a_whole_name_and_only_offers_near_ones(client_for, reviewer):
    backup, security = candidate(1), candidate(2, "T-SEC")
    client = client_for(reviewer)
    for name in ("T-SEC", "security", "BẢO MẬT"):
        reply = client.get(LIST, {"topic": name})
        assert reply.context["page"].rows == [security]
        assert "Topic: Security" in reply.text
    for near in ("Bao mat", "Secur"):
        reply = client.get(LIST, {"topic": near})
        assert reply.context["page"].rows == []
        assert "There is no topic called" in reply.text
        assert "?topic=T-SEC" in reply.text

    sql.execute("UPDATE taxonomy SET name_en = 'Backups' WHERE code = 'T-LAW'")
    reply = client.get(LIST, {"topic": "Backups"})
    assert reply.context["page"].rows == []
    assert all(text in reply.text for text in ("More than one is called", "?topic=T-LAW", "?topic=T-BACKUP"))

    (request,) = approve(actor=reviewer, ids=[backup.pk]).request_codes
    for entity in ("doc.1", "nightly backup report 1"):
        assert request in client.get("/admin/audit/", {"entity": entity}).text
    offered = {"proposer": "agent:indexer", "actor": "reviewer", "axis": "AX-TOPIC", "request": request}
    for kind in pickers.PICKERS:
        options = client.get(f"/admin/pick/{kind}/", {"q": offered.get(kind, "(")[1:]}).json()["options"]
        assert kind not in offered or offered[kind] in [option["code"] for option in options]


def test_as_of_takes_an_address_or_a_title_and_says_when_there_is_no_such_entity(client_for, auditor):
    candidate(1)
    client = client_for(auditor)

    def as_of(text):
        return client.get("/admin/audit/as-of/", {"entity": text}).text

    # Reports 10 to 199 start with the same words, and must not crowd out the whole title.
    for name in (unit(1), "doc.1", "DOC.1", "Nightly backup report 1"):
        assert "Backups" in as_of(name)
    assert "It had no candidate or label then" in as_of("doc.2")
    assert "There is no entity with the code, address or title" in as_of("doc.999")
    assert "It had no candidate or label then" not in as_of("doc.999")
    sql.execute("UPDATE information_unit SET deleted_at = now() WHERE canonical_address = 'doc.1'")
    assert "Backups" in as_of("doc.1")


def test_a_picker_is_worked_by_keyboard(visit, auditor):
    candidate(1)
    candidate(2, "T-SEC")
    page = visit(auditor, LIST)
    page.get_by_text("+ Filter").click()
    page.get_by_label("Topic", exact=True).press_sequentially("bao m")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Security T-SEC"])
    for key in ("ArrowDown", "Enter", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_text("Topic: Security")).to_be_visible()
    expect(page.locator("tbody tr")).to_have_count(1)

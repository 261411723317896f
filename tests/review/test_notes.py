"""Notes, My work, and what a card offers beside its own decision."""

import re

import pytest
from django.db import DatabaseError
from playwright.sync_api import expect

from governance.core import sql
from governance.core.errors import NotAllowed, Refusal
from governance.review.models import Assignment, Note
from governance.review.services import adding, approve, notes, reject, sheets
from tests.support.desk import on_screen, press
from tests.support.factories import candidate, candidates

MY_WORK = "/admin/my-work/"


def test_a_note_typed_before_skip_reaches_the_colleague_and_the_answer_comes_back(
    client_for, reviewer, second_reviewer
):
    row = candidate(1)
    mine, theirs = client_for(reviewer), client_for(second_reviewer)
    skip = {"id": row.pk, "revision": 1, "action": "skip", "reason": "Is <b>this</b> a backup, @Second_Reviewer?"}
    refused = mine.post("/admin/review/", skip | {"ask": "nobody"})
    assert all(text in refused.text for text in ("No reviewer or admin is called", "a backup, @Second"))
    for _twice in range(2):
        mine.post("/admin/review/", skip)
    (note,) = Note.objects.all()
    assert mine.get(MY_WORK).context["skipped"] == [row]

    revised = candidate(1, confidence=0.8)
    work = theirs.get(MY_WORK)
    assert work.context["asked"] == [note]
    assert f"/admin/review/assignments/{revised.pk}/" in work.text
    assert "Is &lt;b&gt;this&lt;/b&gt; a backup" in theirs.get(f"/admin/review/assignments/{revised.pk}/").text
    assert "a backup, @Second" in theirs.get("/admin/review/sheet/?topic=T-BACKUP").text

    answer = notes.on_assignment(actor=second_reviewer, id=revised.pk, text="It is.")
    assert theirs.get(MY_WORK).context["asked"] == []
    assert mine.get(MY_WORK).context["answers"] == [answer]
    notes.on_assignment(actor=reviewer, id=revised.pk, text="Sure?", ask="second_reviewer")
    approve(actor=reviewer, ids=[revised.pk])
    assert theirs.get(MY_WORK).context["asked"] == []
    for statement in ("UPDATE governance.review_remark SET text = ''", "DELETE FROM governance.review_remark"):
        with pytest.raises(DatabaseError):
            sql.execute(statement)


def test_a_request_takes_notes_and_a_refused_one_keeps_its_text(client_for, reviewer, admin, auditor):
    (code,) = approve(actor=reviewer, ids=[candidate(1).pk]).request_codes
    client, form = client_for(admin), {"request": code, "note": "Why this one?"}
    assert "Why this one?" in client.post("/admin/review/notes/", form | {"ask": "auditor"}).text
    assert not Note.objects.exists()
    page = client.post("/admin/review/notes/", form | {"ask": "reviewer"}, follow=True)
    assert all(text in page.text for text in ("Why this one?", "asks reviewer"))
    assert code in client_for(reviewer).get(MY_WORK).text
    with pytest.raises(NotAllowed):
        notes.on_request(actor=auditor, code=code, text="Mine")
    for wrong in ({"code": "APR-NONE", "text": "x"}, {"code": code, "text": " "}, {"code": code, "text": "x" * 4001}):
        with pytest.raises(Refusal):
            notes.on_request(actor=reviewer, **wrong)


def test_my_work_counts_my_decisions_and_the_overview_points_to_peoples_proposals(
    client_for, reviewer, second_reviewer
):
    *rows, last = candidates(22)
    marks = [sheets.Mark(row.pk, 1, "approve" if n < 15 else "reject") for n, row in enumerate(rows[:20])]
    sheets.commit(actor=reviewer, marks=marks)
    reject(actor=second_reviewer, ids=[rows[20].pk], reason="No")
    assert adding.add_topic(actor=reviewer, beside=last.pk, node_code="T-SEC") == "added"
    assert adding.add_topic(actor=reviewer, beside=rows[0].pk, node_code="T-BACKUP") == "approved"

    work = client_for(reviewer).get(MY_WORK).context
    ((_day, figures),) = work["days"]
    assert [count for count, _url in figures] == [15, 5, 0, 0, 0]
    assert [row.node_id for row in work["proposals"]] == ["T-SEC"]
    other = client_for(second_reviewer)
    assert "assigned_by=human" in other.get("/admin/").text
    assert other.get("/admin/review/").context["row"].node_id == "T-SEC"
    assert (
        "<strong>71%</strong> of such candidates: 15 of 21" in other.get(f"/admin/review/assignments/{last.pk}/").text
    )
    (card,) = other.get("/admin/quality/").context["cards"]
    assert [(mode["label"], mode["rows"][-1]["reviewed"]) for mode in card["modes"]] == [
        ("One at a time", 1),
        ("On a sheet", 20),
    ]


def test_a_typed_note_is_kept_when_undo_brings_back_another_card(visit, reviewer):
    first, second = candidate(1, confidence=0.95), candidate(2)
    page = visit(reviewer, "/admin/review/")
    press(page, "a")
    page.keyboard.type("mThe last one was like this")

    page.get_by_role("button", name="Undo").click()

    expect(page.locator("#desk-state")).to_have_attribute("data-said", re.compile("^Undone"))
    assert Assignment.objects.get(pk=on_screen(page)).entity_code == first.entity_code
    assert [(note.entity_code, note.text) for note in Note.objects.all()] == [
        (second.entity_code, "The last one was like this")
    ]


def test_the_card_decides_other_candidates_adds_a_topic_and_takes_a_note_by_keyboard(visit, reviewer, second_reviewer):
    shown = candidate(1, confidence=0.95)
    others = [candidate(1, node, confidence=score) for node, score in (("T-SEC", 0.8), ("T-LAW", 0.6), ("T-ORCH", 0.4))]
    page = visit(reviewer, "/admin/review/")
    page.get_by_label("Reason", exact=True).fill("Half a thought")
    page.keyboard.press("Escape")
    press(page, "j", "y")
    press(page, "y")
    press(page, "n")
    assert [Assignment.objects.get(pk=row.pk).state for row in others] == ["approved", "approved", "rejected"]

    page.keyboard.type("tkhoi ph")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_count(1)
    press(page, "ArrowDown", "Enter", "Enter")
    added = Assignment.objects.get(node="T-RESTORE")
    assert (added.state, added.created_by) == ("candidate", "reviewer")
    page.keyboard.type("mAsk @second_reviewer")
    press(page, "Enter")
    expect(page.locator("#notes")).to_contain_text("asks second_reviewer")
    assert (on_screen(page), Assignment.objects.get(pk=shown.pk).state) == (str(shown.pk), "candidate")
    expect(page.get_by_label("Reason", exact=True)).to_have_value("Half a thought")
    press(page, "u")
    assert Assignment.objects.get(pk=added.pk).state != "candidate"

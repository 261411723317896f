"""The sheet, through its service and as a form with no script."""

import pytest

from governance.core import sql
from governance.core.errors import Refusal
from governance.host.models import Label, Request
from governance.review.models import Assignment
from governance.review.services import approve, reject
from governance.review.services.sheets import Mark, commit
from tests.support.factories import candidate, candidates, set_axis

SHEET = "/admin/review/sheet/?topic=T-BACKUP"


def shown(reply):
    return [line.row for line in reply.context.get("lines") or []]


def send(client, reply, marks, **more):
    """Posts the sheet in `reply` with these marks, by row."""
    form = {"row": [line.pin for line in reply.context["lines"]], "override": "I read it, and the topic is right"}
    form |= {"topic_fingerprint": reply.context["topic_fingerprint"]}
    form |= {f"mark-{row.pk}": mark for row, mark in marks.items()}
    return client.post(reply.wsgi_request.get_full_path(), form | more, follow=True)


def states(*rows):
    return [Assignment.objects.get(pk=row.pk).state for row in rows]


def rewrite(number):
    sql.execute("UPDATE unit_version SET body = 'Rewritten.' WHERE body LIKE %s", [f"% doc.{number} %"])


@pytest.fixture
def client(client_for, reviewer):
    return client_for(reviewer)


def test_one_commit_approves_overrides_and_rejects_and_leaves_the_unmarked(client):
    high, wrong, broad, unmarked = (candidate(n, confidence=1 - n / 100) for n in (1, 2, 3, 4))
    low, other_topic = candidate(5, confidence=0.3), candidate(6, "T-SEC")
    sheet = client.get(SHEET)
    assert shown(sheet) == [high, wrong, broad, unmarked, low]
    assert "Is this about Backups?" in sheet.text
    assert " checked" not in sheet.text

    marks = {high: "approve", low: "approve", wrong: "reject", broad: "reject"}
    following = send(client, sheet, marks, **{f"why-{broad.pk}": "The topic is too broad"})
    assert states(high, low, wrong, broad, unmarked) == ["approved", "approved", "rejected", "rejected", "candidate"]
    assert shown(following) == [other_topic]
    assert "Backups: 2 yes, 2 no. 1 unmarked stays in the queue." in following.text
    decided = {row: Assignment.objects.get(pk=row.pk) for row in marks}
    assert {row.review_mode for row in decided.values()} == {"sheet"}
    requests = {row: Request.objects.get(code=now.review_decision_ref) for row, now in decided.items()}
    assert [requests[row].proposed_action["override"] for row in (high, low)] == [False, True]
    assert [requests[row].votes.get().rationale for row in (low, wrong, broad)] == [
        "I read it, and the topic is right",
        "Not about this topic",
        "The topic is too broad",
    ]

    assert "already been decided" not in following.text
    replayed = send(client, sheet, marks)
    assert (shown(replayed), Label.objects.filter(label_code="T-BACKUP").count()) == ([unmarked], 2)
    again = send(client, following, {other_topic: "reject"})
    assert shown(again) == [unmarked]
    assert "Reviewers approved 2 of 4 so far" in again.text
    assert "Nightly backup report 1" in again.text


def test_rows_that_changed_are_shown_again_and_the_other_marks_are_kept(client, second_reviewer):
    kept, refused, rewritten, revised, taken = (candidate(n, confidence=1 - n / 100) for n in range(1, 6))
    sheet = client.get(SHEET)
    rewrite(3)
    successor = candidate(4, confidence=0.8)
    reject(actor=second_reviewer, ids=[taken.pk], reason="No")

    again = send(client, sheet, dict.fromkeys(shown(sheet), "approve") | {refused: "reject"})
    assert states(kept, refused, rewritten, successor) == ["candidate"] * 4
    assert [(line.row, line.mark, line.has_changed) for line in again.context["lines"]] == [
        (kept, "approve", False),
        (refused, "reject", False),
        (rewritten, "", True),
        (successor, "", True),
    ]
    assert all(text in again.text for text in ("3 rows changed", "Rewritten.", "report 5” has left the queue"))
    assert revised not in shown(again)

    sql.execute("UPDATE taxonomy SET name_en = 'Spare keys' WHERE code = 'T-BACKUP'")
    renamed = send(client, again, {kept: "approve", rewritten: "approve"})
    assert all(text in renamed.text for text in ("the topic was renamed", "Is this about Spare keys?"))
    send(client, renamed, {kept: "approve", rewritten: "approve"})
    assert states(kept, rewritten, refused) == ["approved", "approved", "candidate"]


def test_leases_filters_and_own_proposals_decide_who_is_shown_what(client, client_for, second_reviewer, auditor):
    candidates(30)
    own, low = candidate(40, created_by="reviewer", assigned_by="human"), candidate(41, confidence=0.2)
    mine = shown(client.get(SHEET))
    theirs = shown(client_for(second_reviewer).get(f"{SHEET}&confidence_min=0.5"))
    assert (len(mine), len(theirs), theirs[0]) == (20, 11, own)
    assert not {*mine} & {*theirs}
    assert low not in theirs

    reader = client_for(auditor)
    assert len(shown(reader.get(SHEET))) == 20
    assert reader.post(SHEET).status_code == 403
    candidate(42, "T-SEC")
    for query, counts in (("", [("Backups", 32), ("Security", 1)]), ("?confidence_max=0.5", [("Backups", 1)])):
        topics = reader.get(f"/admin/review/sheets/{query}").context["topics"]
        assert [(topic["node"].label, topic["count"].value) for topic in topics] == counts
    assert "confidence_max=0.5" in topics[0]["url"]
    assert "There is no topic called" in client.get("/admin/review/sheet/?topic=Nothing").text
    assert shown(client.get("/admin/review/sheet/?topic=security")) != []


def test_limits_and_several_reviewers_hold(client, client_for, reviewer, second_reviewer):
    approve(actor=reviewer, ids=[candidate(1, "T-SEC").pk])
    set_axis(max_labels_per_entity=1, required_reviewers=2)
    full, fine, wrong = (candidate(n, confidence=1 - n / 100) for n in (1, 2, 3))
    sheet = client.get(SHEET)
    assert "as many labels as this axis allows" in sheet.text

    marked = send(client, sheet, {wrong: "reject"}, action="rest_yes")
    assert [line.mark for line in marked.context["lines"]] == ["", "approve", "reject"]
    send(client, sheet, {full: "approve", fine: "approve", wrong: "reject"})
    assert states(full, fine, wrong) == ["candidate"] * 3
    following = send(client, sheet, {full: "reject", fine: "approve", wrong: "reject"})
    assert states(full, fine, wrong) == ["rejected", "candidate", "rejected"]
    assert (shown(following), "Waiting for another reviewer: 1" in following.text) == ([], True)

    second = client_for(second_reviewer)
    send(second, second.get(SHEET), {fine: "approve"})
    assert Request.objects.get(code=Assignment.objects.get(pk=fine.pk).review_decision_ref).votes.count() == 2


def test_the_service_refuses_what_is_not_a_sheet_and_changes_nothing(reviewer, client):
    rows = candidates(21)
    low, other = candidate(30, confidence=0.1), candidate(31, "T-SEC")
    yes = {row: Mark(row.pk, 1, "approve") for row in (*rows, low, other)}
    for marks, why in (
        ([], "No row is marked"),
        ([yes[row] for row in rows], "at most 20"),
        ([yes[rows[0]], yes[other]], "one topic"),
        ([yes[rows[0]], Mark(str(rows[0].pk), 1, "reject")], "twice"),
        ([Mark(rows[0].pk, 1, "retract")], "only approves and rejects"),
        ([Mark(rows[0].pk, 1, "reject"), yes[low]], "below the threshold"),
    ):
        with pytest.raises(Refusal, match=why):
            commit(actor=reviewer, marks=marks)
    assert "did not say which" in client.post(SHEET, {"row": "x", f"mark-{low.pk}": "approve"}, follow=True).text
    assert set(states(*yes)) == {"candidate"}

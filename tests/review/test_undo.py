"""Undo and reopen, through the services."""

import pytest
from django.contrib.auth.models import update_last_login

from governance.api.selectors.feed import decisions_after
from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.core.transactions import service
from governance.host.models import Birth, Label, Request
from governance.review.models import Act, Assignment, Endorsement
from governance.review.selectors import acts, daily_progress, sample_results
from governance.review.services import (
    approve,
    change_topic,
    decide,
    reject,
    reopen,
    retract,
    samples,
    undo,
    undo_request,
)
from governance.review.services.acts import one_act
from tests.audit.support import problems
from tests.support import host_edits
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, ids, person, set_axis, unit


def states(*rows):
    return [Assignment.objects.get(pk=row.pk).state for row in rows]


def labels(number=1):
    return set(Label.objects.filter(entity_code=unit(number)).values_list("label_code", flat=True))


def quality():
    return {
        row["outcome"]: row["n"]
        for row in sql.rows("SELECT outcome, sum(n) AS n FROM governance.quality_tally GROUP BY 1 HAVING sum(n) <> 0")
    }


def test_each_undo_goes_one_act_back_and_the_record_only_grows(reviewer):
    good, slip = candidates(2)
    approve(actor=reviewer, ids=[good.pk])
    reject(actor=reviewer, ids=[slip.pk], reason="A slip")
    feed, requests = decisions_after(None, 100).items, list(Request.objects.order_by("pk").values())
    assert acts.receipt(reviewer).text == "Rejected “Backups” for Nightly backup report 2"

    assert undo(actor=reviewer).waiting == [slip.pk]

    assert (states(good, slip), labels()) == (["approved", "candidate"], {"T-BACKUP"})
    back = Assignment.objects.get(pk=slip.pk)
    assert (back.revision, back.valid_time.upper, back.review_decision_ref) == (2, None, None)
    assert (back.created_by, back.confidence, back.evidence) == (slip.created_by, slip.confidence, slip.evidence)
    assert daily_progress.decided_today(reviewer).value == 1
    undo(actor=reviewer)
    assert (states(good, slip), labels(), quality()) == (["candidate", "candidate"], set(), {})
    with pytest.raises(Refusal, match="Nothing is left to undo"):
        undo(actor=reviewer)
    with pytest.raises(Stale, match="has changed"):
        approve(actor=reviewer, ids=[slip.pk], revisions={slip.pk: 1})

    approve(actor=reviewer, ids=[slip.pk])
    assert quality() == {"approved": 1}
    assert list(Request.objects.order_by("pk").values())[:2] == requests
    later = decisions_after(None, 100).items
    assert later[:2] == feed
    assert [item["decision"] for item in later[2:]] == ["reopened", "reopened", "approved"]
    assert problems() == []


@pytest.mark.host("strict")
def test_undo_and_reopen_satisfy_a_strict_hosts_triggers(reviewer, second_reviewer):
    set_axis(lifecycle_status="active")
    candidate(Birth.objects.filter(collection_name="information_unit").first().entity_code, "CAT-011")
    row = Assignment.objects.filter(zone="candidate").order_by("-queue_rank").first()
    before = Label.objects.count()
    approve(actor=reviewer, ids=[row.pk], reason="Read")
    retract(actor=reviewer, ids=[row.pk], reason="No")
    undo(actor=reviewer)
    assert Label.objects.count() == before + 1
    retract(actor=reviewer, ids=[row.pk], reason="No")
    reopen(actor=second_reviewer, ids=[row.pk], reason="Look again")
    assert (states(row), Label.objects.count()) == (["candidate"], before)
    assert set(Request.objects.filter(source="axis-console").values_list("status", flat=True)) == {"applied"}


def test_a_replaced_value_returns_and_a_hosts_label_stays_the_hosts(reviewer, second_reviewer):
    set_axis(cardinality="single")
    old = candidate(1, "T-SEC")
    approve(actor=second_reviewer, ids=[old.pk])
    hosts = Label.objects.create(entity_code=unit(2), label_code="T-SEC", assigned_by="auto")
    new, other = candidate(1, "T-LAW"), candidate(2, "T-LAW")
    for row in (new, other):
        approve(actor=reviewer, ids=[row.pk], replace=True)

    undo(actor=reviewer)
    undo(actor=reviewer)

    assert (states(old, new, other), labels()) == (["approved", "candidate", "candidate"], {"T-SEC"})
    assert Label.objects.filter(pk=hosts.pk, assigned_by="auto").exists()
    adopted = candidate(2, "T-SEC")
    approve(actor=reviewer, ids=[adopted.pk])
    retract(actor=reviewer, ids=ids(adopted, old), reason="No")
    assert (labels(1), labels(2)) == (set(), {"T-SEC"})


def test_a_change_of_topic_is_undone_whole_and_can_be_made_again(reviewer, second_reviewer):
    row = candidate()
    for _attempt in range(2):
        assert change_topic(actor=reviewer, id=row.pk, node_code="T-SEC").other_topic == "candidate"
        undo(actor=reviewer)
        assert list(Assignment.objects.filter(status="active")) == [row]
    change_topic(actor=reviewer, id=row.pk, node_code="T-SEC")
    approve(actor=second_reviewer, ids=ids(Assignment.objects.get(status="active")))
    with pytest.raises(Stale, match="second_reviewer has built on this"):
        undo(actor=reviewer)
    assert (states(row), labels()) == (["rejected"], {"T-SEC"})


def test_votes_are_undone_one_by_one(reviewer, second_reviewer):
    set_axis(required_reviewers=2)
    row = candidate()
    approve(actor=reviewer, ids=[row.pk])
    assert acts.receipt(reviewer).act.kind == Act.Kind.VOTE
    approve(actor=second_reviewer, ids=[row.pk])
    with pytest.raises(Stale, match="second_reviewer has built on this"):
        undo(actor=reviewer)

    undo(actor=second_reviewer)
    assert approve(actor=second_reviewer, ids=[row.pk]).decided == 1
    undo(actor=second_reviewer)
    undo(actor=reviewer)

    assert not Endorsement.objects.exists()
    assert approve(actor=second_reviewer, ids=[row.pk]).waiting == 1
    assert approve(actor=reviewer, ids=[row.pk]).decided == 1
    assert problems() == []


def test_several_decisions_are_one_act_which_is_undone_whole_or_not_at_all(reviewer, second_reviewer):
    rows = candidates(4)

    @service
    def commit():
        with one_act(reviewer, Act.Kind.SHEET):
            decide(actor=reviewer, decision="approve", ids=ids(*rows[:2]), on_sheet=True)
            decide(actor=reviewer, decision="reject", ids=ids(*rows[2:]), reason="No", on_sheet=True)

    commit()
    retract(actor=second_reviewer, ids=[rows[1].pk], reason="No")
    entries = Event.objects.count()
    with pytest.raises(Stale, match="second_reviewer has built on this"):
        undo(actor=reviewer)
    assert (Event.objects.count(), states(*rows)) == (entries, ["approved", "retracted", "rejected", "rejected"])

    undo(actor=second_reviewer)
    assert undo(actor=reviewer).rows == 4
    assert (states(*rows), labels(2)) == (["candidate"] * 4, set())


def test_an_undo_names_whoever_took_the_place(reviewer, second_reviewer):
    set_axis(cardinality="single")
    third, fourth = person("third", "reviewer"), person("fourth", "reviewer")
    reject(actor=reviewer, ids=[candidate(1).pk], reason="No")
    host_edits.rewrite(1, "Other words")
    candidate(1, confidence=0.99)
    for number, who in ((2, third), (3, fourth)):
        row = candidate(number)
        approve(actor=who, ids=[row.pk])
        retract(actor=who, ids=[row.pk], reason="No")
    approve(actor=second_reviewer, ids=[candidate(2, "T-SEC").pk])
    host_edits.delete(3)
    for who, why in ((reviewer, "agent:indexer has built"), (third, "second_reviewer has built"), (fourth, "deleted")):
        with pytest.raises(Refusal, match=why):
            undo(actor=who)


def test_only_ones_own_acts_of_this_sign_in_are_undone_and_each_once(reviewer, second_reviewer, auditor):
    rows = candidates(3)
    approve(actor=reviewer, ids=[rows[0].pk])
    update_last_login(None, reviewer)
    for row in rows[1:]:
        approve(actor=reviewer, ids=[row.pk])
    with pytest.raises(Refusal, match="Nothing is left"):
        undo(actor=second_reviewer)
    with pytest.raises(NotAllowed):
        undo(actor=auditor)
    shown = acts.receipt(reviewer).act.pk

    results = race(*[lambda: undo(actor=reviewer, act_id=shown)] * 2)

    assert sum(isinstance(result, Stale) for result in results) == 1
    assert states(*rows) == ["approved", "approved", "candidate"]
    undo(actor=reviewer)
    with pytest.raises(Refusal, match="Nothing is left"):
        undo(actor=reviewer)


def test_anyone_reopens_rejected_and_retracted_rows_with_a_reason(reviewer, second_reviewer):
    rejected, retracted, waiting, proposed_again = candidates(4)
    reject(actor=reviewer, ids=ids(rejected, proposed_again), reason="No")
    approve(actor=reviewer, ids=[retracted.pk])
    retract(actor=reviewer, ids=[retracted.pk], reason="No")
    host_edits.rewrite(4, "Other words")
    candidate(4, confidence=0.99)
    for rows, reason, why in (
        ([rejected], "", "reason"),
        ([rejected, waiting], "x", "nothing to reopen"),
        ([proposed_again], "x", "again since"),
    ):
        with pytest.raises(Refusal, match=why):
            reopen(actor=second_reviewer, ids=ids(*rows), reason=reason)

    assert reopen(actor=second_reviewer, ids=[str(rejected.pk), retracted.pk], reason="Look again").decided == 2

    assert (states(rejected, retracted), labels(2), quality()) == (["candidate"] * 2, set(), {"rejected": 1})
    undo(actor=second_reviewer)
    assert states(rejected, retracted) == ["rejected", "retracted"]
    assert problems() == []


def test_a_request_is_undone_by_any_reviewer_who_could_retract_it(reviewer, second_reviewer):
    *rows, own = *candidates(2), candidate(3, created_by="second_reviewer")
    batch, single = (approve(actor=reviewer, ids=ids(*some)).request_codes[0] for some in (rows, [own]))
    with pytest.raises(NotAllowed, match="You proposed"):
        undo_request(actor=second_reviewer, code=single, reason="No")
    sql.execute("UPDATE apr_action_types SET risk_level = 'medium' WHERE action_code = 'retract_assignment'")
    with pytest.raises(NotAllowed, match="president"):
        undo_request(actor=second_reviewer, code=batch, reason="No")

    undo_request(actor=person("president", "president"), code=batch, reason="Not checked")

    assert states(*rows, own) == ["candidate", "candidate", "approved"]
    assert [act.request_codes for act in acts.undoable(reviewer)] == [[single]]


def test_undo_and_reopen_cannot_make_a_sample_pass(reviewer, second_reviewer):
    candidates(120)
    sample = samples.draw(actor=reviewer, query="", size=30)
    first, second, third, fourth, *others = sample.members.filter(drawn=True).values_list("assignment_id", flat=True)
    reject(actor=reviewer, ids=[first], reason="No")
    undo(actor=reviewer)
    reject(actor=reviewer, ids=[second], reason="No")
    reopen(actor=second_reviewer, ids=[second], reason="Try again")
    approve(actor=reviewer, ids=[third, fourth])
    undo(actor=reviewer)
    approve(actor=reviewer, ids=[others[0]])
    undo(actor=reviewer)
    assert sample_results.result_of(sample).marks[others[0]] == "undecided"

    for key in (first, second, third, others[0]):
        approve(actor=reviewer, ids=[key])

    result = sample_results.result_of(sample)
    assert [result.marks[key] for key in (first, second, third, others[0])] == ["wrong", "wrong", "void", "right"]
    assert result.state == "failed"
    undrawn = sample.members.filter(drawn=False).first().assignment_id
    reject(actor=reviewer, ids=[undrawn], reason="No")
    undo(actor=reviewer)
    rest = sample_results.rest_of(sample_results.result_of(sample))
    assert (undrawn in rest.ids, rest.found_wrong) == (False, 0)
    with pytest.raises(Refusal, match="Too few"):
        samples.draw(actor=reviewer, query="", size=30)

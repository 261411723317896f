from functools import partial

import pytest

from governance.core.errors import Refusal
from governance.host.models import Label, Request
from governance.review.models import Assignment
from governance.review.selectors import tally
from governance.review.services import approve, reject, retract
from tests.support.concurrency import race
from tests.support.factories import candidate, candidates, ids, person, set_axis


def refused(results):
    return [result for result in results if isinstance(result, Refusal)]


@pytest.mark.parametrize("pair", [(approve, approve), (approve, reject), (reject, reject), (retract, retract)])
def test_of_two_decisions_on_one_row_one_wins_and_the_other_is_told(reviewer, second_reviewer, pair):
    for row in candidates(4):
        if retract in pair:
            approve(actor=reviewer, ids=[row.pk])
        before = Request.objects.count()
        calls = [
            partial(call, actor=who, ids=[row.pk], reason="Why")
            for call, who in zip(pair, (reviewer, second_reviewer), strict=True)
        ]

        (loser,) = refused(race(*calls))

        row.refresh_from_db()
        assert "already been decided" in str(loser)
        assert Request.objects.count() == before + 1
        assert Label.objects.filter(entity_code=row.entity_code).exists() == (row.state == "approved")


@pytest.mark.parametrize(("limits", "room"), [({"cardinality": "single"}, 1), ({"max_labels_per_entity": 2}, 2)])
def test_racing_approvals_never_pass_the_limit(reviewer, limits, room):
    set_axis(**limits)
    rows = [candidate(1, node) for node in ("T-SEC", "T-LAW", "T-OPS", "T-ORCH")]
    results = race(*(partial(approve, actor=reviewer, ids=[row.pk]) for row in rows))
    assert len(refused(results)) == len(rows) - room
    assert Label.objects.filter(entity_code=rows[0].entity_code).count() == room


def test_overlapping_batches_in_opposite_orders_end_as_one_of_them(reviewer, second_reviewer):
    rows = ids(*candidates(150))
    results = race(
        partial(approve, actor=reviewer, ids=rows[:100]), partial(approve, actor=second_reviewer, ids=rows[:49:-1])
    )
    assert len(refused(results)) == 1
    assert Assignment.objects.filter(zone="approved").count() == 100


def test_two_last_reviewers_racing_file_one_request(reviewer, second_reviewer):
    set_axis(required_reviewers=2)
    row = candidate()
    results = race(*(partial(approve, actor=who, ids=[row.pk]) for who in (reviewer, second_reviewer)))
    assert sorted(outcome.decided for outcome in results) == [0, 1]
    assert Request.objects.get().votes.count() == 2


def test_the_tally_stays_exact_under_concurrent_decisions(db):
    rows = candidates(24)

    def work(user, share):
        for number, row in enumerate(share):
            (reject if number % 3 == 0 else approve)(actor=user, ids=[row.pk], reason="Why")

    race(*(partial(work, person(f"reviewer{n}", "reviewer"), rows[n * 5 : n * 5 + 5]) for n in range(4)))
    assert tally.by_axis()["AX-TOPIC"] == tally.by_node("AX-TOPIC")["T-BACKUP"] == {"candidate": 4, "approved": 12}

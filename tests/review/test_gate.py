import threading
import time

import psycopg
import pytest
from django.db import transaction

from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.host.models import Label
from governance.review import services
from governance.review.models import Assignment
from governance.review.selectors import tally
from governance.review.services import gate
from governance.review.services.gate import Submission
from tests.support.concurrency import race
from tests.support.factories import AGENT, AXIS, PROVENANCE, candidate, candidates, proposal, set_axis, submit, unit

STRANGER = {"entity": "WF-9", "entity_collection": "workflows"}


def states():
    return [(row.revision, row.state) for row in Assignment.objects.order_by("created_at", "revision")]


def give_birth(code):
    sql.execute("INSERT INTO public.workflows (process_code, title) VALUES (%s, 'New')", [code])


def test_a_proposal_becomes_a_candidate_with_one_history_entry(db):
    assert submit(proposal()) == Submission(added=1)
    row = Assignment.objects.get()
    assert (row.zone, row.entity_kind, f"information_unit::{row.entity_uuid}") == (
        "candidate",
        "information_unit",
        unit(1),
    )
    assert [entry.history_actor for entry in row.history.all()] == [AGENT.name]


def test_missing_or_empty_provenance_means_quarantine(db):
    empties = [None, {}, [], "", "  ", {"source": ""}, {"source": None}, {"a": {"b": [" "]}}]
    assert submit(*(proposal(n, provenance=empty) for n, empty in enumerate(empties, 1))) == Submission(quarantined=8)
    assert set(Assignment.objects.values_list("zone", "quarantine_reason")) == {("quarantine", "no_provenance")}


def test_an_entity_must_be_born_under_both_parts_of_its_key(db):
    assert submit(proposal(**STRANGER), proposal(1, entity_collection="workflows")) == Submission(quarantined=2)
    assert set(Assignment.objects.values_list("quarantine_reason", flat=True)) == {"not_born"}


def test_the_birth_gives_a_missing_collection(db):
    submit(*(proposal(code, entity_collection=None) for code in ("WF-1", "papers::7", "stray")))
    assert set(Assignment.objects.values_list("entity_code", "entity_collection", "zone")) == {
        ("WF-1", "workflows", "candidate"),
        ("papers::7", "papers", "quarantine"),
        ("stray", "unknown", "quarantine"),
    }


def test_every_fault_is_listed_and_nothing_is_written(db):
    with pytest.raises(gate.BadProposals) as refused:
        submit(
            proposal(1),
            proposal(2, "T-NONE"),
            proposal(3, "LBL-DATA"),
            proposal(4, rule_ref=99),
            proposal("x" * 5000),
            proposal(1, confidence=0.1),
        )
    assert [(problem.line, problem.column) for problem in refused.value.problems] == [
        (2, "node_ref"),
        (3, "node_ref"),
        (4, "rule_ref"),
        (5, "entity_code"),
        (6, "node_ref"),
    ]
    assert "another axis" in refused.value.problems[1].cause
    assert not Assignment.objects.exists()


def test_only_a_live_uncertain_axis_takes_candidates(db):
    set_axis(lifecycle_status="retire")
    for axis, cause in (("AX-NO", "no axis"), ("A\0", "no axis"), ("AX-FAC-01", "deterministic"), (AXIS, "retired")):
        with pytest.raises(Refusal, match=cause):
            submit(proposal(), axis=axis)


def test_an_auditor_cannot_propose(auditor):
    with pytest.raises(NotAllowed):
        submit(proposal(), actor=auditor)


def test_the_same_proposal_from_a_later_run_changes_nothing(db):
    submit(proposal(1), proposal(2, provenance=None))
    events = Event.objects.count()
    again = proposal(1, provenance=PROVENANCE | {"ts": "2030-01-01"})
    assert submit(again, again, proposal(2, provenance=None)) == Submission(unchanged=3)
    assert Event.objects.count() == events


def test_a_changed_proposal_supersedes_an_undecided_one_and_the_old_one_stays_old(db):
    first = candidate()
    assert submit(proposal(confidence=0.8)) == Submission(superseded=1)
    assert submit(proposal()) == Submission(unchanged=1)
    first.refresh_from_db()
    assert (first.status, first.superseded_by.revision, first.valid_time.upper_inf) == ("superseded", 2, False)
    assert tally.total("candidate") == 1


def test_only_a_changed_proposal_reopens_a_rejection(reviewer):
    services.reject(actor=reviewer, ids=[candidate().pk], reason="Off topic")
    assert submit(proposal()) == Submission(unchanged=1)
    assert submit(proposal(confidence=0.95)) == Submission(added=1, resubmitted=1)
    assert states() == [(1, "rejected"), (2, "candidate")]
    assert Assignment.objects.get(revision=2).resubmitted


def test_nothing_changes_an_approval_and_a_repeat_does_not_undo_a_retraction(reviewer):
    row = candidate()
    services.approve(actor=reviewer, ids=[row.pk])
    assert submit(proposal(confidence=0.1, provenance=None)) == Submission(unchanged=1, already_approved=1)
    services.retract(actor=reviewer, ids=[row.pk], reason="Wrong")
    assert submit(proposal()) == Submission(unchanged=1)
    assert states() == [(1, "retracted")]


def test_a_corrected_proposal_supersedes_one_in_quarantine(db):
    submit(proposal(provenance=None))
    assert submit(proposal()) == Submission(superseded=1)
    assert submit(proposal(provenance=None)) == Submission(unchanged=1)
    assert states() == [(1, "superseded"), (2, "candidate")]


def test_a_good_proposal_returns_after_a_bad_one_displaced_it(db):
    for made in [proposal(), proposal(provenance=None, confidence=0.8)] * 2:
        submit(made)
    assert states() == [(1, "superseded"), (2, "superseded"), (3, "candidate")]


@pytest.mark.parametrize("collection", ["workflows", None])
def test_the_same_proposal_leaves_quarantine_once_its_entity_is_born(db, collection):
    made = proposal("WF-9", entity_collection=collection)
    submit(made)
    give_birth("WF-9")
    assert submit(made) == Submission(superseded=1)
    assert submit(made) == Submission(unchanged=1)
    assert states() == [(1, "superseded"), (2, "candidate")]


def test_correcting_the_collection_supersedes_the_row_in_quarantine(db):
    submit(proposal(1, entity_collection="units"))
    assert submit(proposal(1)) == Submission(superseded=1)
    assert submit(proposal(1, entity_collection="units"), proposal(1)) == Submission(unchanged=2)
    assert states() == [(1, "superseded"), (2, "candidate")]


def test_an_old_file_does_not_reopen_a_rejection_after_its_entity_is_born(reviewer):
    submit(proposal(**STRANGER))
    give_birth("WF-9")
    services.reject(actor=reviewer, ids=[candidate(**STRANGER, confidence=0.8).pk], reason="Off topic")
    assert submit(proposal(**STRANGER)) == Submission(unchanged=1)


def test_lines_that_disagree_are_refused_even_if_one_is_known(db):
    submit(proposal())
    with pytest.raises(gate.BadProposals, match="Line 1 proposes the same"):
        submit(proposal(), proposal(confidence=0.5))


def test_the_latest_version_among_lines_is_taken(db):
    assert submit(proposal(version=1), proposal(confidence=0.5, version=2)) == Submission(added=1, unchanged=1)
    assert float(Assignment.objects.get().confidence) == 0.5


def test_a_dry_run_gives_the_same_report_and_writes_nothing(db):
    candidates(2)
    made = (proposal(1), proposal(2, confidence=0.5), proposal(3), proposal(4, provenance=None))
    assert submit(*made, dry_run=True) == Submission(1, 1, 1, 1)
    assert Assignment.objects.count() == 2
    assert submit(*made) == Submission(1, 1, 1, 1)


def test_an_error_in_the_stream_undoes_everything(db):
    def broken():
        yield proposal()
        raise Refusal("Broken")

    with pytest.raises(Refusal, match="Broken"):
        gate.submit(actor=AGENT, axis_code=AXIS, proposals=broken())
    assert submit(proposal()) == Submission(added=1)


def test_racing_imports_of_one_file_add_each_row_once(db):
    made = [proposal(number) for number in range(1, 101)]
    reports = race(lambda: submit(*made), lambda: submit(*reversed(made)), lambda: submit(*made))
    assert sorted(report.added for report in reports) == [0, 0, 100]
    assert Assignment.objects.count() == tally.total("candidate") == 100


def test_racing_changes_make_one_chain_of_revisions(db):
    race(*(lambda score=score: submit(proposal(confidence=score)) for score in (0.6, 0.7, 0.8)))
    rows = list(Assignment.objects.order_by("revision"))
    assert [row.superseded_by for row in rows] == [*rows[1:], None]
    assert [row.revision for row in rows] == [1, 2, 3]


def one_waits_for_the_other(db, first, second):
    """Runs `second` while `first` is done but uncommitted, and commits once `second` waits on a lock."""
    done = threading.Event()

    def hold():
        with transaction.atomic(), psycopg.connect(db.url(), autocommit=True) as watcher:
            result = first()
            done.set()
            for _attempt in range(3000):
                if watcher.execute("SELECT FROM pg_locks WHERE NOT granted").fetchall():
                    return result
                time.sleep(0.01)
            raise AssertionError("The second never waited.")

    return race(hold, lambda: done.wait(30) and second())


def test_an_import_that_waits_for_an_approval_leaves_it_alone(db, reviewer):
    row = candidate()
    _outcome, report = one_waits_for_the_other(
        db, lambda: services.approve(actor=reviewer, ids=[row.pk]), lambda: submit(proposal(confidence=0.2))
    )
    assert report == Submission(unchanged=1, already_approved=1)
    assert states() == [(1, "approved")]


def test_an_import_that_waits_for_a_rejection_returns_the_row_to_the_queue(db, reviewer):
    row = candidate()
    one_waits_for_the_other(
        db, lambda: services.reject(actor=reviewer, ids=[row.pk], reason="No"), lambda: submit(proposal(confidence=0.2))
    )
    assert states() == [(1, "rejected"), (2, "candidate")]


def test_an_approval_that_waits_for_an_import_is_refused_as_stale(db, reviewer):
    row = candidate()
    _report, refusal = one_waits_for_the_other(
        db, lambda: submit(proposal(confidence=0.8)), lambda: services.approve(actor=reviewer, ids=[row.pk])
    )
    assert isinstance(refusal, Stale)
    assert not Label.objects.filter(label_code="T-BACKUP").exists()


def test_an_import_that_waits_for_an_agents_own_insert_makes_no_second_row(db):
    def insert():
        sql.execute("SET LOCAL ROLE governance_agent")
        sql.execute(
            "INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref,"
            " provenance, assigned_by, created_by)"
            " VALUES (%s, 'information_unit', 'information_unit', %s, 'T-BACKUP', '\"sql\"', 'agent', 'agent:sql')",
            [AXIS, unit(1)],
        )

    _none, report = one_waits_for_the_other(db, insert, lambda: submit(proposal()))
    assert isinstance(report, Submission)
    assert Assignment.objects.filter(status="active").count() == 1
    assert submit(proposal()) == Submission(unchanged=1)


def test_the_report_warns_of_candidates_that_cannot_be_approved_and_names_the_last_successor(db):
    merge = "UPDATE public.taxonomy SET status = 'deprecated', replaced_by = %s WHERE code = %s"
    sql.execute(merge, ["T-RESTORE", "T-BACKUP"])
    sql.execute(merge, ["T-SEC", "T-RESTORE"])
    (warning,) = submit(proposal(), proposal(2), proposal(3, "T-SEC")).warnings
    assert "T-BACKUP was merged into T-SEC" in warning
    assert submit(proposal()) == Submission(unchanged=1)
    sql.execute(merge, ["T-BACKUP", "T-SEC"])
    set_axis(lifecycle_status="deprecate")
    axis, topic = submit(proposal(4)).warnings
    assert "AX-TOPIC is not active" in axis
    assert "T-BACKUP is deprecated" in topic

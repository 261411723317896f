"""An agent's rerun, or another agent, does not undo people's work."""

import pytest

from governance.audit.models import Event
from governance.core.actors import Agent
from governance.registry.models import CoverageRule
from governance.registry.services import create_rule
from governance.review import services
from governance.review.models import Assignment, Endorsement, Support
from governance.review.selectors.sample_results import result_of
from governance.review.services.gate import Submission
from governance.review.services.samples import draw
from tests.support.factories import AXIS, PROVENANCE, candidate, candidates, proposal, set_axis, submit, unit

RERUN = {"provenance": PROVENANCE | {"run_id": "second"}}
RIVAL = {"created_by": "agent:rival", "confidence": 0.4, "evidence": ["nightly copy"]}
INSERT = """
SET ROLE governance_agent;
INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref, confidence,
                                        provenance, assigned_by, created_by, created_at)
VALUES ('AX-TOPIC', 'information_unit', 'information_unit', '{entity}', 'T-BACKUP', {confidence}, '"{run}"', 'agent',
        'president', '2001-02-03');
RESET ROLE"""


def page_of(row):
    return f"/admin/review/assignments/{row.pk}/"


def retitle(db, number):
    statement = """UPDATE information_unit SET identity_profile = '{"title": "Rewritten"}' WHERE id::text = %s"""
    db.execute(statement, [unit(number).removeprefix("information_unit::")])


def test_other_provenance_for_the_same_scores_and_evidence_changes_nothing(reviewer):
    set_axis(required_reviewers=2)
    rejected, voted, _waiting = candidates(3)
    services.reject(actor=reviewer, ids=[rejected.pk], reason="Off topic")
    services.approve(actor=reviewer, ids=[voted.pk])
    CoverageRule.objects.update(precision_target="0.5")
    others = [proposal(number, "T-SEC") for number in range(1, 41)]
    submit(*others)
    sample = draw(actor=reviewer, query="topic=T-SEC", size=8)
    events = Event.objects.count()
    assert submit(*(made._replace(**RERUN) for made in others)) == Submission(unchanged=40)
    assert (result_of(sample).undecided, result_of(sample).wrong) == (8, 0)
    for changed in (RERUN, {"provenance": None}):
        assert submit(*(proposal(number, **changed) for number in (1, 2, 3))) == Submission(unchanged=3)
    assert (Event.objects.count(), Assignment.objects.count()) == (events, 43)
    assert Endorsement.objects.get().assignment.status == "active"


def test_another_proposer_is_kept_as_support_and_displaces_nothing(reviewer, client_for):
    row, rival = candidate(), Agent("agent:rival")
    assert submit(proposal(**RIVAL), actor=rival) == Submission(unchanged=1, supported=1)
    assert submit(proposal(**RIVAL, **RERUN), actor=rival) == Submission(unchanged=1)
    unsound = submit(proposal(**RIVAL | {"confidence": 0.1, "provenance": None}), actor=rival)
    assert (unsound.unchanged, "would go to quarantine: 1" in unsound.warnings[0]) == (1, True)
    assert (Assignment.objects.get(), float(Support.objects.get().confidence)) == (row, 0.4)
    assert all(text in client_for(reviewer).get(page_of(row)).text for text in ("agent:rival", "nightly copy"))

    services.reject(actor=reviewer, ids=[row.pk], reason="Off topic")
    assert submit(proposal(**RIVAL), actor=rival) == Submission(unchanged=1)


def test_a_reviewers_correction_survives_an_agent_and_a_file_that_names_the_reviewer(reviewer, admin):
    services.change_topic(actor=reviewer, id=candidate().pk, node_code="T-SEC")
    correction = Assignment.objects.get(node="T-SEC")
    submit(proposal(1, "T-SEC"))
    submit(proposal(1, "T-SEC", created_by="reviewer"), actor=admin)
    submit(proposal(1, "T-SEC", provenance=None, confidence=0.2))
    assert Assignment.objects.get(node="T-SEC", status="active", zone="candidate") == correction


def test_one_file_may_hold_a_pair_from_several_proposers(db):
    lines = (proposal(created_by="agent:careless", provenance=None), proposal(), proposal(**RIVAL), proposal(**RIVAL))
    first, again = submit(*lines), submit(*lines)
    assert (first.added, first.supported, first.unchanged, again.unchanged, again.supported) == (1, 1, 3, 4, 0)
    assert (Assignment.objects.get().created_by, Support.objects.get().created_by) == ("agent:indexer", "agent:rival")


def test_under_a_new_rule_a_rejection_returns_only_with_new_text_and_says_why_it_was_rejected(
    db, admin, reviewer, client_for
):
    values = CoverageRule.objects.values("name", "confidence_threshold", "stale_after_days", "precision_target").get()
    set_axis(coverage_rule_ref=create_rule(actor=admin, code="new", values=values | {"allow_override": True}).pk)
    services.reject(actor=reviewer, ids=[row.pk for row in candidates(4)], reason="Only in passing")
    Assignment.objects.filter(entity_code=unit(3)).update(fingerprint=None, decided_fingerprint=None)
    assert submit(proposal(1, confidence=0.99), proposal(2, **RIVAL)) == Submission(unchanged=2)

    for number in (1, 3):
        retitle(db, number)
    assert submit(proposal(1), proposal(2), proposal(3, confidence=0.99)) == Submission(1, unchanged=2, resubmitted=1)
    assert "Only in passing" in client_for(reviewer).get("/admin/review/sheet/?topic=T-BACKUP").text
    assert "Only in passing" in client_for(reviewer).get(page_of(Assignment.objects.get(status="active"))).text
    by_hand = proposal(4, created_by="admin", assigned_by="human", confidence=None)
    assert submit(by_hand, actor=admin) == Submission(added=1, resubmitted=1)


@pytest.mark.host("documented")
def test_a_new_installations_rule_waits_for_the_text(db):
    assert CoverageRule.objects.get().returns_when == "text"


def test_a_direct_insert_keeps_the_same_rules_and_shows_who_really_wrote_it_and_when(db, reviewer, client_for):
    def insert(confidence, run):
        db.execute(INSERT.format(entity=unit(1), confidence=confidence, run=run))
        return Assignment.objects.filter(axis=AXIS).count()

    insert(0.9, "first")
    row = Assignment.objects.get()
    card = client_for(reviewer).get(page_of(row)).text
    assert all(text in card for text in ("the database role governance_agent", "The row claims", "2001"))

    services.reject(actor=reviewer, ids=[row.pk], reason="Off topic")
    assert insert(0.9, "second") == 1
    CoverageRule.objects.update(returns_when="text")
    assert insert(0.95, "third") == 1
    retitle(db, 1)
    assert insert(0.95, "fourth") == 2

import pytest

from governance.core.actors import Agent
from governance.core.errors import NotAllowed, Stale
from governance.council.models import Motion
from governance.council.services import vote
from governance.council.services.amendments import give_seat
from governance.host.models import Vote
from governance.topics import services
from governance.topics.models import ProposedTopic
from tests.support.factories import AGENT, OPERATOR, candidate
from tests.support.marks import both_hosts
from tests.topics.support import births, draft, place, propose


def test_approving_a_topic_where_it_was_proposed_is_a_vote_on_its_request(council):
    code = council.second(propose(draft("A")).request_code)
    motion = services.approve(actor=council.president, code="A", parent_code=None, rationale="Yes")
    assert (motion.request.code, motion.outcome, births("A")) == (code, "applied", 1)


def test_another_parent_needs_fresh_votes_and_keeps_the_proposer(council, reviewer, second_reviewer):
    first = council.second(propose(draft("A")).request_code)

    motion = services.approve(actor=council.president, code="A", parent_code="T-SEC", rationale="Belongs here")

    assert (motion.outcome, motion.proposer, motion.request.votes.count()) == ("open", AGENT.name, 1)
    assert Motion.objects.get(request__code=first).outcome == "withdrawn"
    assert propose(draft("A")).outcomes["A"] == "waiting"
    for member in (reviewer, second_reviewer):
        services.approve(actor=member, code="A", parent_code="T-SEC", rationale="Agreed")
    assert place("A") == ("T-SEC", 1, "active")


@both_hosts
def test_rejecting_one_topic_of_a_file_leaves_the_rest_open(council):
    propose(draft("A"), draft("B", "A"), draft("C", "B"))
    services.reject(actor=council.president, code="B", rationale="Too narrow")

    council.passes(Motion.objects.get(outcome="open"))

    assert (place("C"), births("B")) == (("A", 1, "active"), 0)
    assert ProposedTopic.objects.get(code="B").state == "rejected"
    assert propose(draft("A"), draft("B", "A"), draft("C", "B")).request_code is None


def test_rejecting_a_topic_rejects_the_candidates_behind_it(reviewer):
    code = propose(draft("A")).request_code
    row = candidate(node="A")
    services.reject(actor=reviewer, code="A", rationale="Not a topic")
    row.refresh_from_db()
    assert (row.state, row.review_decision_ref) == ("rejected", code)


def test_an_ai_seat_defeats_a_topic_but_decides_no_assignment(db):
    give_seat(actor=OPERATOR, kind="ai", agent_name="agent:model", reason="A second opinion")
    code, row = propose(draft("A")).request_code, candidate(node="A")
    vote(actor=Agent("agent:model"), code=code, decision="reject", rationale="Not a topic")
    row.refresh_from_db()
    assert (ProposedTopic.objects.get().state, row.state) == ("rejected", "candidate")


def test_a_proposer_cannot_approve_by_choosing_another_parent(reviewer, council):
    propose(draft("A"), actor=reviewer)
    with pytest.raises(NotAllowed, match="You proposed"):
        services.approve(actor=reviewer, code="A", parent_code="T-SEC", rationale="Mine")
    assert (Motion.objects.count(), Vote.objects.count()) == (1, 0)


def test_a_decision_lands_only_on_the_proposal_that_was_shown(reviewer):
    propose(draft("A"))
    propose(draft("A", name="Something else"))
    with pytest.raises(Stale):
        services.approve(actor=reviewer, code="A", parent_code=None, rationale="Yes", seen=draft("A").fingerprint)


@both_hosts
def test_a_provisional_or_deferred_topic_stays_unborn_and_can_still_pass(council):
    code = propose(draft("A")).request_code
    services.make_provisional(actor=council.president, code="A")
    services.defer(actor=council.president, code="A", reason="Next sitting")
    topic = ProposedTopic.objects.get()
    assert (topic.state, topic.deferred, births("A")) == ("provisional", True, 0)
    council.passes(code)
    assert births("A") == 1


def test_a_candidate_row_from_another_program_can_be_approved(db, council):
    with db.connect() as host:
        host.execute("INSERT INTO taxonomy (code, name, facet_id, status) VALUES ('X', 'Outside', 3, 'candidate')")
    council.second(motion := services.approve(actor=council.president, code="X", parent_code="T-LAW", rationale="Ok"))
    motion.refresh_from_db()
    assert (motion.outcome, place("X"), births("X")) == ("applied", ("T-LAW", 1, "active"), 1)


def test_the_children_of_a_rejected_topic_can_still_be_decided_one_by_one(reviewer, council):
    propose(draft("A", "T-LAW"), draft("B", "A"), draft("C", "A"))
    services.approve(actor=reviewer, code="A", parent_code="T-LAW", rationale="Yes")
    services.reject(actor=council.president, code="A", rationale="No")
    services.approve(actor=reviewer, code="B", parent_code=None, rationale="Yes")
    council.passes(ProposedTopic.objects.get(code="C").motion)
    assert place("C") == ("T-LAW", 1, "active")


def test_a_candidate_row_with_an_odd_code_can_be_rejected(db, reviewer):
    with db.connect() as host:
        host.execute("INSERT INTO taxonomy (code, name, facet_id, status) VALUES ('a b', 'Outside', 3, 'candidate')")
    services.reject(actor=reviewer, code="a b", rationale="Not a topic")
    assert place("a b")[2] == "rejected"

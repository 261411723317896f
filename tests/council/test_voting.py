import pytest
from django.contrib.auth.models import User

from governance.audit.models import Event
from governance.core.errors import DatabaseRefusal, NotAllowed, Refusal, Stale
from governance.council import services
from governance.council.models import QuorumPolicy, Seat
from governance.council.selectors.status import vote_status
from governance.host.models import Facet, Request, Vote
from tests.council.support import ai_seat, ask, facet_name, outcome, outside_vote, vote
from tests.support.concurrency import race
from tests.support.factories import AGENT, person
from tests.support.marks import both_hosts


def test_the_deciding_vote_applies_the_change_and_records_it(admin, council):
    motion = ask(admin)
    assert vote(motion, *council[:2]) == "open"
    assert facet_name() != "Renamed"
    assert vote(motion, council[2]) == "applied"
    assert facet_name() == "Renamed"
    request = Request.objects.get(pk=motion.pk)
    assert (request.status, request.action, request.proposer) == ("applied", "review", "admin")
    written = Facet.history.get(name="Renamed")
    assert (written.history_actor, written.history_request) == ("second_reviewer", request.code)


def test_low_risk_takes_a_person_and_medium_takes_the_president(admin, president, reviewer):
    low = ask(admin, "Low", risk="low")
    assert vote(low, ai_seat(1), ai_seat(2)) == "open"
    assert vote(low, reviewer) == "applied"
    medium = ask(admin, "Medium", risk="medium")
    assert vote(medium, reviewer) == "open"
    assert vote(medium, president) == "applied"


def test_one_rejection_defeats_and_an_abstention_decides_nothing(admin, council):
    motion = ask(admin)
    assert vote(motion, *council[:2]) == "open"
    assert vote(motion, person("third", "reviewer"), decision="abstain") == "open"
    assert vote(motion, council[2], decision="reject") == "rejected"
    assert facet_name() != "Renamed"


def test_only_a_seated_member_who_did_not_propose_may_vote(admin, auditor, reviewer):
    proposer = person("both", "admin", "reviewer")
    motion = ask(proposer, risk="low")
    Seat.objects.filter(user=reviewer).update(active=False)
    for outsider in (proposer, admin, auditor, reviewer, AGENT, User.objects.create_superuser("root")):
        with pytest.raises(NotAllowed):
            vote(motion, outsider)
    assert not Vote.objects.exists()


def test_a_vote_needs_a_known_decision_and_a_rationale(admin, reviewer):
    code = ask(admin).request.code
    for decision, rationale in (("maybe", "Why not."), ("approve", "  "), ("approve", "a\0b")):
        with pytest.raises(Refusal):
            services.vote(actor=reviewer, code=code, decision=decision, rationale=rationale)
    assert not Vote.objects.exists()


@pytest.mark.parametrize("loss", ["seat", "role", "account"])
def test_quorum_is_counted_again_at_the_last_vote(admin, council, loss):
    president, reviewer, second = council
    motion = ask(admin)
    vote(motion, reviewer, second)
    {
        "seat": lambda: Seat.objects.filter(user=reviewer).update(active=False),
        "role": reviewer.groups.clear,
        "account": lambda: User.objects.filter(pk=reviewer.pk).update(is_active=False),
    }[loss]()
    assert vote(motion, president) == "open"


def test_a_policy_binds_an_open_request_when_raised_but_not_when_lowered(admin, council):
    president, reviewer, _second = council
    high = ask(admin, "High")
    QuorumPolicy.objects.filter(pk="high").update(needs_president=False, other_seats=1)
    low = ask(admin, "Low", risk="low")
    QuorumPolicy.objects.filter(pk="low").update(other_seats=2)
    assert vote(high, reviewer, president) == "open"
    assert vote(low, reviewer) == "open"
    assert vote(low, president) == "applied"


def test_two_last_votes_racing_apply_once(admin, council):
    third = person("third", "reviewer")
    motion = ask(admin)
    vote(motion, *council[:2])
    results = race(lambda: vote(motion, council[2]), lambda: vote(motion, third))
    assert sorted(type(result).__name__ for result in results) == ["Stale", "str"]
    assert (Vote.objects.count(), Facet.history.filter(name="Renamed").count()) == (3, 1)


def test_two_needed_votes_racing_do_not_miss_each_other(admin, council):
    motion = ask(admin)
    vote(motion, council[0])
    race(lambda: vote(motion, council[1]), lambda: vote(motion, council[2]))
    assert outcome(motion) == "applied"


def test_an_approval_racing_a_rejection_ends_as_one_of_them(admin, council):
    motion = ask(admin, risk="low")
    race(lambda: vote(motion, council[1]), lambda: vote(motion, council[2], decision="reject"))
    found = (Vote.objects.get().decision, outcome(motion), facet_name() == "Renamed")
    assert found in {("approve", "applied", True), ("reject", "rejected", False)}


def test_of_two_rival_requests_racing_only_one_applies(admin, council):
    first, second = ask(admin, "First", risk="low"), ask(admin, "Second")
    race(lambda: vote(first, council[1]), lambda: vote(second, council[2]))
    assert sorted([outcome(first), outcome(second)]) == ["applied", "open"]


@pytest.mark.parametrize(
    "edit", ["""proposed_action = '{"name": "Forged"}'""", "proposed_action = '[]'", "evidence = 'Another reason.'"]
)
def test_a_request_edited_by_outside_sql_can_only_be_rejected(db, admin, reviewer, edit):
    motion = ask(admin, risk="low")
    db.execute(f"UPDATE approval_requests SET {edit}")
    with pytest.raises(Stale, match="edited outside"):
        vote(motion, reviewer)
    assert vote(motion, reviewer, decision="reject") == "rejected"


def test_a_request_whose_target_changed_cannot_apply(db, admin, reviewer):
    motion = ask(admin, risk="low")
    db.execute("UPDATE taxonomy_facets SET name = 'Moved on'")
    with pytest.raises(Stale, match="has changed"):
        vote(motion, reviewer)
    assert not Vote.objects.exists()


def test_an_applied_request_reopened_from_outside_does_not_apply_again(db, admin, council):
    before, motion = facet_name(), ask(admin, risk="low")
    vote(motion, council[1])
    db.execute("UPDATE approval_requests SET status = 'pending'")
    db.execute("UPDATE taxonomy_facets SET name = %s", [before])
    with pytest.raises(Stale, match="already closed"):
        services.apply(actor=admin, code=motion.request.code)


def test_a_refusal_by_the_host_takes_back_the_deciding_vote(db, admin, reviewer):
    motion = ask(admin, risk="low")
    db.execute("ALTER TABLE taxonomy_facets ADD CHECK (name <> 'Renamed')")
    with pytest.raises(DatabaseRefusal):
        vote(motion, reviewer)
    assert (outcome(motion), Vote.objects.count()) == ("open", 0)
    assert not Event.objects.filter(action="request.vote").exists()


def test_votes_from_a_host_tool_count_once_for_each_person(db, admin, council):
    president, reviewer, second = council
    second.seats.update(active=False)
    motion = ask(admin)
    vote(motion, reviewer)
    for name in ("user:reviewer", "REVIEWER", "admin", "user:admin", "user:second_reviewer", "The President"):
        outside_vote(db, motion, name)
    assert str(vote_status(motion).needed) == "1 more seat"
    with pytest.raises(Stale, match="already voted"):
        vote(motion, president)
    with pytest.raises(Refusal, match="still needs 1 more seat"):
        services.apply(actor=admin, code=motion.request.code)
    outside_vote(db, motion, "gpt", kind="ai_council")
    assert services.apply(actor=admin, code=motion.request.code).outcome == "applied"


def test_an_ai_vote_under_a_persons_seat_name_is_not_a_persons(db, admin, president):
    motion = ask(admin, risk="medium")
    outside_vote(db, motion, "president", kind="ai_council")
    assert vote_status(motion).needed.president


def test_a_rejection_from_a_host_tool_defeats_the_request(db, admin, reviewer):
    motion = ask(admin, risk="low")
    outside_vote(db, motion, "host member", decision="reject")
    assert vote(motion, reviewer) == "rejected"


@both_hosts
def test_the_president_and_two_ai_seats_pass_a_high_risk(db, admin, president):
    motion = ask(admin)
    assert vote(motion, ai_seat(1), ai_seat(2)) == "open"
    assert vote(motion, president) == "applied"


@pytest.mark.host("strict")
def test_a_request_waits_for_the_hosts_own_quorum_and_handler(db, admin, council):
    motion = ask(admin)
    assert vote(motion, *council, ai_seat(1)) == "open"
    with pytest.raises(Refusal, match="own quorum"):
        services.apply(actor=admin, code=motion.request.code)
    db.execute("UPDATE apr_action_types SET handler_ref = 'unimplemented'")
    assert vote(motion, ai_seat(2)) == "open"
    assert Request.objects.get(pk=motion.pk).status == "pending"
    with pytest.raises(Refusal, match="no handler"):
        services.apply(actor=admin, code=motion.request.code)
    db.execute("UPDATE apr_action_types SET handler_ref = 'axis-console'")
    assert services.apply(actor=admin, code=motion.request.code).outcome == "applied"

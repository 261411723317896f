import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from governance.core.errors import NotAllowed, Refusal, Stale
from governance.council.models import QuorumPolicy, Seat
from governance.council.selectors import queue
from governance.council.selectors.constitution import council_exists
from governance.council.services import people
from tests.council.support import ai_seat, ask, end, lower, outcome, seat, unseated, vote
from tests.support.concurrency import race
from tests.support.factories import OPERATOR, person


def test_edits_apply_directly_until_a_person_is_seated(admin):
    assert lower(admin, other_seats=3) is None
    assert QuorumPolicy.history.latest("history_id").history_actor == "admin"
    assert seat(admin, None, "ai", agent_name="agent:judge") is None
    assert seat(admin, unseated(admin, "chair", "president"), "president") is None
    assert Seat.objects.get(kind="president").name == "chair (president)"
    assert lower(admin).outcome == "open"
    assert QuorumPolicy.objects.get(pk="high").other_seats == 3


def test_of_two_first_seats_racing_the_second_needs_the_council(admin):
    first, second = unseated(admin, "first"), unseated(admin, "second")
    assert race(lambda: seat(admin, first), lambda: seat(admin, second)).count(None) == 1


def test_nobody_seats_themselves_directly(admin):
    people.grant_role(actor=OPERATOR, user=admin, role="president")
    with pytest.raises(NotAllowed):
        seat(admin, admin, "president")


def test_nothing_dissolves_the_council(db, admin, reviewer):
    end(OPERATOR, "reviewer")
    User.objects.filter(pk=reviewer.pk).update(is_active=False)
    db.execute("DELETE FROM governance.council_seat")
    assert council_exists()
    assert lower(admin).outcome == "open"


def test_lowering_a_policy_needs_the_full_quorum_and_frees_no_open_request(admin, council):
    own, lowering = ask(admin), lower(admin)
    assert vote(lowering, *council[:2]) == "open"
    assert vote(lowering, council[2]) == "applied"
    assert QuorumPolicy.history.latest("history_id").history_request == lowering.request.code
    assert vote(own, council[1]) == "open"
    assert vote(ask(admin, "Later"), council[1]) == "applied"


def test_a_seat_that_the_proposer_arranged_later_has_no_vote_on_their_request(admin, council):
    own, others = ask(admin, risk="low"), ask(person("other_admin", "admin"), "Theirs")
    second_account = unseated(admin, "second_account")
    assert vote(seat(admin, second_account), *council) == "applied"
    with pytest.raises(NotAllowed, match="arranged this seat"):
        vote(own, second_account)
    assert queue.awaiting(second_account) == [others.pk]
    assert vote(ask(admin, "Later"), second_account) == "applied"


def test_the_president_has_no_vote_on_their_own_seat_and_is_not_needed(admin, council):
    motion = end(admin, "president")
    with pytest.raises(NotAllowed, match="own seat"):
        vote(motion, council[0], decision="reject")
    assert queue.awaiting(council[0]) == []
    assert vote(motion, council[1]) == "open"
    assert vote(motion, council[2]) == "applied"
    assert not Seat.objects.get(name="president").active


def test_a_member_moves_to_the_presidents_seat_without_voting_on_it(admin, council):
    people.grant_role(actor=OPERATOR, user=council[1], role="president")
    motion = seat(admin, council[1], "president")
    with pytest.raises(NotAllowed):
        vote(motion, council[1])
    assert vote(motion, council[0], council[2]) == "applied"
    assert set(council[1].seats.values_list("name", "active")) == {("reviewer", False), ("reviewer (president)", True)}


def test_a_small_council_grows_when_all_its_seats_approve(admin, president):
    first, second = unseated(admin, "first"), unseated(admin, "second")
    assert vote(seat(admin, first), president) == "applied"
    motion = seat(admin, second)
    assert vote(motion, president) == "open"
    assert vote(motion, first) == "applied"


def test_deactivating_members_does_not_shrink_the_quorum(admin, council):
    User.objects.filter(pk=council[2].pk).update(is_active=False)
    assert vote(lower(admin), *council[:2]) == "open"
    assert vote(end(admin, "second_reviewer"), *council[:2]) == "applied"


def test_two_members_ending_each_others_seats_leave_one(admin, reviewer, second_reviewer):
    first, second = end(admin, "reviewer"), end(admin, "second_reviewer")
    race(lambda: vote(first, second_reviewer), lambda: vote(second, reviewer))
    assert sorted([outcome(first), outcome(second)]) == ["applied", "open"]
    with pytest.raises(Refusal, match="successor"):
        end(admin, Seat.objects.get(active=True).name)


def test_seats_that_break_the_conventions_are_refused(admin, reviewer):
    member, chair = unseated(admin, "member"), unseated(admin, "chair", "president")
    for user, kind, options, said in [
        (member, "council", {"name": "Vice-President"}, "has the word"),
        (chair, "president", {"name": "Chair"}, "has the word"),
        (None, "ai", {"agent_name": "agent:president"}, "has the word"),
        (member, "president", {}, "these roles: President"),
        (admin, "council", {}, "these roles"),
        (member, "council", {"name": "REVIEWER"}, "Another seat"),
        (member, "council", {"name": "user:chair"}, "another person's name"),
        (member, "council", {"name": "two\nlines"}, "one line"),
        (member, "council", {"name": "x" * 201}, "at most 200"),
        (member, "ai", {}, "names an agent"),
        (member, "council", {"agent_name": "agent:x"}, "names an agent"),
        (member, "throne", {}, "not a valid choice"),
        (None, "council", {}, "Choose a person"),
        (reviewer, "council", {}, "already has"),
    ]:
        with pytest.raises(Refusal, match=said):
            seat(admin, user, kind, **options)


def test_bad_or_stale_policies_are_refused(admin, reviewer):
    for values, said in [
        ({"needs_president": False, "other_seats": 0}, "at least one vote"),
        ({"expires_after_days": 0}, "at least a day"),
        ({"other_seats": 10**20}, "less than or equal"),
        ({"other_seats": 2}, "already"),
    ]:
        with pytest.raises(Refusal, match=said):
            lower(admin, **values)
    with pytest.raises(NotAllowed):
        lower(reviewer)
    first, second = lower(admin), lower(admin, other_seats=5)
    vote(first, reviewer)
    with pytest.raises(Stale, match="has changed"):
        vote(second, reviewer)


@pytest.mark.host("strict")
def test_on_a_strict_host_an_operator_seats_the_ai_members_that_amendments_need(db, admin, president):
    motion = lower(admin)
    assert vote(motion, president) == "open"
    assert vote(motion, ai_seat(1), ai_seat(2)) == "applied"


def test_an_operator_gives_and_ends_seats_by_command(reviewer):
    call_command("give_seat", "agent:judge", kind="ai", reason="The host needs AI votes.")
    call_command("end_seat", "reviewer", reason="Left.")
    assert list(Seat.objects.filter(active=True).values_list("name", flat=True)) == ["agent:judge"]
    with pytest.raises(CommandError, match="no user nobody"):
        call_command("give_seat", "nobody", kind="council", reason="Joins.")
    with pytest.raises(CommandError, match="already ended"):
        call_command("end_seat", "reviewer", reason="Again.")

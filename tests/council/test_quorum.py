import pytest

from governance.council.models import Motion, QuorumPolicy
from governance.council.quorum import Voter, shortfall, stricter

LOW = QuorumPolicy(needs_president=False, other_seats=1, counts_ai=False)
LOW_WITH_AI = QuorumPolicy(needs_president=False, other_seats=1, counts_ai=True)
MEDIUM = QuorumPolicy(needs_president=True, other_seats=0, counts_ai=False)
HIGH = QuorumPolicy(needs_president=True, other_seats=2, counts_ai=True)
HIGH_WITHOUT_AI = QuorumPolicy(needs_president=True, other_seats=2, counts_ai=False)
P, P2 = Voter("president", "president", "p"), Voter("second president", "president", "p2")
A, B, C = (Voter(name, "council", name) for name in "abc")
X, Y = (Voter(name, "ai", name) for name in "xy")


@pytest.mark.parametrize(
    ("policy", "approvers", "needed"),
    [
        (LOW, [], "1 more person"),
        (LOW, [A], ""),
        (LOW, [P], ""),
        (LOW, [X, Y], "1 more person"),
        (LOW_WITH_AI, [X, Y], "1 more person"),
        (LOW_WITH_AI, [X, A], ""),
        (MEDIUM, [A, B, C], "the president"),
        (MEDIUM, [P], ""),
        (HIGH, [], "the president and 2 more seats"),
        (HIGH, [A, B, C], "the president"),
        (HIGH, [P, A], "1 more seat"),
        (HIGH, [P, A, A], "1 more seat"),
        (HIGH, [P, Voter("alias", "council", "p"), A], "1 more seat"),
        (HIGH, [P, A, B], ""),
        (HIGH, [P, P2, A], ""),
        (HIGH, [P, X, Y], ""),
        (HIGH_WITHOUT_AI, [P, X, Y], "2 more seats"),
    ],
)
def test_the_shortfall_names_who_is_still_needed(policy, approvers, needed):
    found = shortfall(policy, approvers)
    assert (str(found), bool(found)) == (needed, bool(needed))


def test_an_axis_can_demand_more_people_than_the_policy():
    assert shortfall(LOW_WITH_AI, [A, X], people=2)
    assert not shortfall(LOW_WITH_AI, [A, B], people=2)


def test_the_stricter_quorum_keeps_each_demand_of_both():
    both = stricter(MEDIUM, Motion(needs_president=False, other_seats=3, counts_ai=True))
    assert (both.needs_president, both.other_seats, both.counts_ai) == (True, 2, False)

"""Sorts a decision's rows by the votes that they have, and says which have quorum."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from governance.council import actions
from governance.council.quorum import Shortfall, Voter, shortfall
from governance.council.selectors import voters
from governance.review import changes
from governance.review.models import Endorsement
from governance.review.selectors.assessment import Decision, Verdict

ACTIONS = {
    Decision.APPROVE: changes.REVIEW,
    Decision.REJECT: changes.REVIEW,
    Decision.CONFIRM: changes.REVIEW,
    Decision.RETRACT: changes.RETRACT,
    Decision.REOPEN: changes.REOPEN,
}


@dataclass(frozen=True)
class Ballot:
    """Rows that share their earlier votes, and so share one request."""

    rows: list[Verdict]
    earlier: list[tuple[Voter, str]]
    needed: Shortfall
    repeated: bool
    risk_is_raised: bool

    @cached_property
    def keys(self) -> list[str]:
        """The rows' ids. Spelling out a large batch's takes long enough to do it only once."""
        return [str(row.id) for row in self.rows]


def ballots(
    decision: Decision, rows: Sequence[Verdict], reviewer_id: int, voter: Voter, in_force: actions.InForce | None = None
) -> list[Ballot]:
    """Counts quorum with this reviewer's vote added. An earlier vote counts only while its reviewer has the role."""
    in_force = in_force or actions.in_force(ACTIONS[decision].code)
    if decision == Decision.REJECT:
        nobody = Shortfall(president=False, seats=0, people=0)
        return [Ballot(list(rows), [], nobody, repeated=False, risk_is_raised=in_force.is_raised)]
    groups = defaultdict(list)
    for row in rows:
        people = row.required_reviewers if decision in (Decision.APPROVE, Decision.CONFIRM) else 1
        groups[people, tuple(row.endorser_ids or ())].append(row)
    found = []
    for (people, endorser_ids), members in groups.items():
        earlier = _earlier_votes(decision, members, set(endorser_ids) - {reviewer_id})
        needed = shortfall(in_force.policy, [voter, *(other for other, _rationale in earlier)], people=people)
        repeated = bool(needed) and reviewer_id in endorser_ids
        found.append(Ballot(members, earlier, needed, repeated, in_force.is_raised))
    return found


def _earlier_votes(decision: Decision, rows: list[Verdict], user_ids: set[int]) -> list[tuple[Voter, str]]:
    if not user_ids:
        return []
    votes = []
    for user in voters.deciders().filter(pk__in=user_ids).order_by("pk"):
        cast = Endorsement.objects.filter(assignment__in=[row.id for row in rows], decision=decision)
        rationales = cast.filter(reviewer_id=user.pk).values_list("rationale", flat=True).distinct()
        votes.append((voters.as_reviewer(user), " / ".join(sorted(rationales[:10]))))
    return votes

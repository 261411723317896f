"""The council's own rules: when it exists, and what a change to its policies or seats needs."""

from governance.council.models import QuorumPolicy, Seat
from governance.council.quorum import Voter, shortfall
from governance.council.selectors.voters import voter_in, voting_seats


def council_exists() -> bool:
    """True from the moment that a person first holds a seat, and for ever after.

    It reads the seats' history, which is append-only, so nothing done to seats, roles or accounts undoes it.
    """
    return bool(Seat.history.filter(user_id__isnull=False).exists())


def within_reach(policy: QuorumPolicy, recused: str) -> QuorumPolicy:
    """`policy`, except that a council too small for it needs all its seats, and so can still grow.

    Seats are counted whether or not their holders can vote today: only the council can make itself smaller.
    """
    seats = [seat for seat in Seat.objects.filter(active=True) if seat.person != recused]
    kinds = [seat.kind for seat in seats if policy.counts_ai or seat.kind != Seat.Kind.AI]
    president = policy.needs_president and Seat.Kind.PRESIDENT in kinds
    votes = max(1, min(policy.other_seats + policy.needs_president, len(kinds)))
    return QuorumPolicy(
        risk_level=policy.risk_level,
        needs_president=president,
        other_seats=votes - president,
        counts_ai=policy.counts_ai,
        expires_after_days=policy.expires_after_days,
    )


def missing_voters(policy: QuorumPolicy, *, without: str = "") -> str:
    """Who would still be needed if every seat that can vote approved, leaving out one `Seat.person`. May be empty."""
    members: list[Voter] = [voter_in(seat) for seat in voting_seats() if seat.person != without]
    return str(shortfall(policy, members))

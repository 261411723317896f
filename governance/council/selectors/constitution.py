"""The council's own rules: when it exists, and what a change to its policies or seats needs."""

from governance.core.actors import Actor, Operator
from governance.council.models import QuorumPolicy, RemovalPolicy, Seat
from governance.council.quorum import Voter, shortfall
from governance.council.selectors.voters import voter_in, voting_seats
from governance.host.selectors.standalone import is_standalone


def council_exists() -> bool:
    """True from the moment that a person first holds a seat, and for ever after.

    It reads the seats' history, which is append-only, so nothing done to seats, roles or accounts undoes it.
    """
    return bool(Seat.history.filter(user_id__isnull=False).exists())


def is_council_of_one(user_id: int | None) -> bool:
    """Whether this person holds the only human seat, on a host that has no other owner to answer to."""
    holders = Seat.objects.filter(active=True, user_id__isnull=False).values_list("user_id", flat=True)
    return user_id is not None and list(holders[:2]) == [user_id] and is_standalone()


def removal_limit() -> int:
    return RemovalPolicy.objects.values_list("labels_a_day", flat=True).first() or 0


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


def acts_directly(actor: Actor) -> bool:
    """An operator, who holds the database's password anyway, is the way out for a council that cannot vote."""
    return isinstance(actor, Operator) or not council_exists()

"""Counts votes against a policy."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.council.models import Motion, QuorumPolicy, Seat


@dataclass(frozen=True)
class Voter:
    """`name` goes on the vote. `person` is the same for all of one person's seats."""

    name: str
    kind: str
    person: str
    sponsor_id: int | None = None
    since: datetime | None = None


@dataclass(frozen=True)
class Shortfall:
    """Who is still needed. False once nobody is."""

    president: bool
    seats: int
    people: int

    def __bool__(self) -> bool:
        return self.president or self.seats > 0 or self.people > 0

    def __str__(self) -> str:
        parts = [_("the president")] if self.president else []
        if self.people > self.seats + self.president or (self.people and not self.president and self.seats <= 1):
            parts.append(ngettext("%(n)d more person", "%(n)d more people", self.people) % {"n": self.people})
        elif self.seats:
            parts.append(ngettext("%(n)d more seat", "%(n)d more seats", self.seats) % {"n": self.seats})
        return _("%(one)s and %(other)s") % {"one": parts[0], "other": parts[1]} if parts[1:] else "".join(parts)


def counts(policy: QuorumPolicy, voter: Voter) -> bool:
    """An AI seat that the policy does not count can neither pass a request nor defeat it."""
    return voter.kind != Seat.Kind.AI or policy.counts_ai


def shortfall(policy: QuorumPolicy, approvers: Iterable[Voter], *, people: int = 1) -> Shortfall:
    """What the approvals lack. Each person counts once, and at least `people` of them must be human."""
    kinds: dict[str, str] = {}
    for voter in approvers:
        if counts(policy, voter) and kinds.get(voter.person) != Seat.Kind.PRESIDENT:
            kinds[voter.person] = voter.kind
    presided = policy.needs_president and Seat.Kind.PRESIDENT in kinds.values()
    humans = sum(kind != Seat.Kind.AI for kind in kinds.values())
    return Shortfall(
        president=policy.needs_president and not presided,
        seats=max(0, policy.other_seats - (len(kinds) - presided)),
        people=max(0, max(people, 1) - humans),
    )


def stricter(policy: QuorumPolicy, other: Motion | QuorumPolicy) -> QuorumPolicy:
    """An unsaved policy that is met only when both are, such as today's quorum and the one at filing."""
    president = policy.needs_president or other.needs_president
    votes = max(policy.other_seats + policy.needs_president, other.other_seats + other.needs_president)
    return QuorumPolicy(
        risk_level=policy.risk_level,
        needs_president=president,
        other_seats=votes - president,
        counts_ai=policy.counts_ai and other.counts_ai,
        expires_after_days=policy.expires_after_days,
    )


def one_person(policy: QuorumPolicy) -> QuorumPolicy:
    """The quorum of a council of one, on its own request."""
    return QuorumPolicy(
        risk_level=policy.risk_level,
        needs_president=False,
        other_seats=1,
        counts_ai=False,
        expires_after_days=policy.expires_after_days,
    )


def is_out_of_reach(policy: QuorumPolicy, members: Collection[Voter], ruled_out: Collection[str]) -> bool:
    """Whether the quorum fails for want of the `ruled_out` people. A council that is merely too small can grow."""
    with_all = shortfall(policy, members)
    without = shortfall(policy, [voter for voter in members if voter.person not in ruled_out])
    return bool(without) and (not with_all or (without.president and not with_all.president))


def in_words(policy: QuorumPolicy) -> str:
    count = policy.other_seats
    if not policy.needs_president:
        return _("one person") if count == 1 else ngettext("%(n)d seat", "%(n)d seats", count) % {"n": count}
    if not count:
        return _("the president")
    return ngettext("the president and %(n)d other seat", "the president and %(n)d other seats", count) % {"n": count}

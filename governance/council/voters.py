"""Who a vote belongs to, and whether it still counts."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core.actors import Actor, Agent, name_of
from governance.core.errors import NotAllowed
from governance.core.roles import HOLDERS, Capability, require
from governance.council.models import Motion, Seat
from governance.council.quorum import Voter
from governance.host.models import Vote

# A host recognises the president's vote by this word in the seat's name.
PRESIDENT_WORD = "president"


def deciders() -> QuerySet[User]:
    return User.objects.filter(is_active=True, groups__name__in=HOLDERS[Capability.DECIDE]).distinct()


def sitting() -> QuerySet[Seat]:
    """Active seats whose holders can vote today."""
    seats = Seat.objects.filter(active=True)
    return seats.filter(kind=Seat.Kind.AI) | seats.filter(user__in=deciders().values("pk"))


def voter_in(seat: Seat) -> Voter:
    return Voter(seat.name, seat.kind, f"user:{seat.user_id}" if seat.user_id else f"agent:{seat.agent_name}")


def as_reviewer(user: User) -> Voter:
    """A person deciding assignments, which takes the role but no seat."""
    seat = Seat.objects.filter(user_id=user.pk, active=True).first()
    return voter_in(seat) if seat else Voter(f"user:{user.get_username()}", Seat.Kind.COUNCIL, f"user:{user.pk}")


def as_member(actor: Actor) -> Voter:
    """A person or an agent voting on a council request, which takes a seat."""
    if isinstance(actor, Agent):
        seat = Seat.objects.filter(kind=Seat.Kind.AI, agent_name=actor.name, active=True).first()
    else:
        require(actor, Capability.DECIDE)
        seat = Seat.objects.filter(user_id=getattr(actor, "pk", 0), active=True).first()
    if seat is None:
        raise NotAllowed(_("Voting needs a seat on the council. An admin can ask the council for one."))
    return voter_in(seat)


def names_of(actor: Actor, voter: Voter) -> list[str]:
    """Every spelling, in lower case, by which a proposal may name this actor."""
    name = name_of(actor).lower()
    return sorted({name, f"user:{name}", voter.name.lower()})


def is_proposer(motion: Motion, voter: Voter) -> bool:
    people = {f"user:{motion.proposer_id}", f"agent:{motion.proposer}"}
    return voter.person in people or voter.name.lower() == motion.proposer.lower()


def counted(motion: Motion, votes: Iterable[Vote]) -> list[tuple[Voter, Vote]]:
    """The votes that count now: not the proposer's, nor those of a seat that has since ended.

    A vote that a host tool wrote under a name that no seat has is read as the host reads it.
    """
    known = {name.lower() for name in Seat.objects.values_list("name", flat=True)}
    seats = {seat.name.lower(): seat for seat in sitting()}
    found = []
    for vote in votes:
        name = vote.approver.lower()
        if name in known and name not in seats:
            continue
        voter = voter_in(seats[name]) if name in seats else _outside_voter(vote, seats.values())
        if not is_proposer(motion, voter):
            found.append((voter, vote))
    return found


def _outside_voter(vote: Vote, seats: Iterable[Seat]) -> Voter:
    name = vote.approver.lower()
    if vote.approver_type == Vote.VoterType.AI:
        return Voter(vote.approver, Seat.Kind.AI, f"agent:{vote.approver}")
    if user := User.objects.filter(username__iexact=name.removeprefix("user:")).first():
        return Voter(vote.approver, Seat.Kind.COUNCIL, f"user:{user.pk}")
    if PRESIDENT_WORD in name:
        # The president under another name is still one person.
        person = next((voter_in(seat).person for seat in seats if seat.kind == Seat.Kind.PRESIDENT), PRESIDENT_WORD)
        return Voter(vote.approver, Seat.Kind.PRESIDENT, person)
    return Voter(vote.approver, Seat.Kind.COUNCIL, f"outside:{name}")

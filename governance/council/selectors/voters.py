"""Who a vote belongs to, and whether it still counts."""

from collections.abc import Iterable
from dataclasses import replace

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.db.models.functions import Lower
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


def voting_seats() -> QuerySet[Seat]:
    """Active seats whose holders can vote today."""
    seats = Seat.objects.filter(active=True)
    return seats.filter(kind=Seat.Kind.AI) | seats.filter(user__in=deciders().values("pk"))


def voter_in(seat: Seat) -> Voter:
    return Voter(seat.name, seat.kind, seat.person, seat.sponsor_id, seat.given_at)


def as_reviewer(user: User) -> Voter:
    """A person deciding assignments, which takes the role but no seat."""
    seat = Seat.objects.filter(user_id=user.pk, active=True).first()
    return voter_in(seat) if seat else Voter(f"user:{user.get_username()}", Seat.Kind.COUNCIL, f"user:{user.pk}")


def as_member(actor: Actor) -> Voter:
    """A person or an agent voting on a council request, which takes a seat."""
    if isinstance(actor, Agent):
        seat = Seat.objects.filter(kind=Seat.Kind.AI, agent_name__iexact=actor.name, active=True).first()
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
    proposer = motion.proposer.lower()
    person = f"user:{motion.proposer_id}" if motion.proposer_id else f"agent:{proposer}"
    return voter.person == person or voter.name.lower() == proposer


def vote_blocker(motion: Motion, voter: Voter) -> str | None:
    """Why this voter has no vote on this request, if so. `sql/awaited.sql` keeps to the same rules."""
    if is_proposer(motion, voter):
        return _("The proposer of a request has no vote on it.")
    if voter.person == motion.recused:
        return _("Nobody votes on their own seat.")
    if voter.sponsor_id and voter.sponsor_id == motion.proposer_id and voter.since and voter.since > motion.filed_at:
        return _("The proposer arranged this seat after filing the request, so it has no vote on it.")
    return None


def counted(motion: Motion, votes: Iterable[Vote]) -> list[tuple[Voter, Vote]]:
    """The votes that count now: not those with a blocker, nor those of a seat that has since ended.

    A vote that a host tool wrote under a name that the console does not know is read as the host reads it.
    """
    votes = list(votes)
    if not votes:
        return []
    seats, present = list(Seat.objects.all()), list(voting_seats())
    spellings = {vote.approver.lower().removeprefix("user:") for vote in votes}
    accounts = User.objects.annotate(name=Lower("username")).filter(name__in=spellings).values_list("name", "pk")
    people = {f"{prefix}{name}": f"user:{pk}" for name, pk in accounts for prefix in ("", "user:")}
    people |= {seat.agent_name.lower(): seat.person for seat in seats if seat.agent_name}
    named = {seat.name.lower(): seat for seat in seats}
    held = {seat.person: seat for seat in present}
    found = []
    for vote in votes:
        name = vote.approver.lower()
        if name in named or name in people:
            seat = named.get(name) or held.get(people[name])
            if seat is None or seat not in present:
                continue
            voter = voter_in(seat)
        else:
            voter = _outside_voter(vote, present)
        if vote.approver_type == Vote.VoterType.AI:
            voter = replace(voter, kind=Seat.Kind.AI)
        if not vote_blocker(motion, voter):
            found.append((voter, vote))
    return found


def _outside_voter(vote: Vote, seats: Iterable[Seat]) -> Voter:
    name = vote.approver.lower()
    if vote.approver_type == Vote.VoterType.AI:
        return Voter(vote.approver, Seat.Kind.AI, f"agent:{name}")
    if PRESIDENT_WORD in name:
        # The president under another name is still one person.
        president = next((voter_in(seat) for seat in seats if seat.kind == Seat.Kind.PRESIDENT), None)
        return president or Voter(vote.approver, Seat.Kind.PRESIDENT, PRESIDENT_WORD)
    return Voter(vote.approver, Seat.Kind.COUNCIL, f"outside:{name}")

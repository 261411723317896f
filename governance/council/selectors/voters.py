"""Who a vote belongs to, and whether it still counts."""

import re
from collections.abc import Iterable
from dataclasses import replace

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core import reads
from governance.core.actors import Actor, Agent, name_of
from governance.core.errors import NotAllowed
from governance.core.lookups import any_name, same_name
from governance.core.roles import HOLDERS, Capability, read_roles, require, require_among, role_blocker
from governance.core.text import name_key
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


def read_reviewer(user: User) -> reads.Read[Voter]:
    """A person deciding assignments, which takes the role but no seat."""

    def build(seats: list[reads.Row]) -> Voter:
        if seats:
            return voter_in(reads.instance(Seat, seats[0]))
        return Voter(f"user:{user.get_username()}", Seat.Kind.COUNCIL, f"user:{user.pk}")

    return reads.Read("SELECT * FROM governance.council_seat WHERE user_id = %s AND active", [user.pk], build)


def as_reviewer(user: User) -> Voter:
    return read_reviewer(user).alone()


def require_reviewer(actor: User) -> Voter:
    """For services: the same, but refuses unless the actor may decide at this moment."""
    if not isinstance(actor, User):
        raise NotAllowed(role_blocker(Capability.DECIDE))
    found = reads.together(roles=read_roles(actor), voter=read_reviewer(actor))
    require_among(found["roles"], Capability.DECIDE)
    return found["voter"]


def as_member(actor: Actor) -> Voter:
    """A person or an agent voting on a council request, which takes a seat."""
    if isinstance(actor, Agent):
        seat = Seat.objects.filter(same_name("agent_name", actor.name), kind=Seat.Kind.AI, active=True).first()
    else:
        require(actor, Capability.DECIDE)
        seat = Seat.objects.filter(user_id=getattr(actor, "pk", 0), active=True).first()
    if seat is None:
        raise NotAllowed(_("Voting needs a seat on the council. An admin can ask the council for one."))
    return voter_in(seat)


def names_of(actor: Actor, voter: Voter) -> list[str]:
    """The names by which a proposal may name this actor. SQL compares them through `governance.name_key`."""
    name = name_of(actor)
    spellings = {name, f"user:{name}", voter.name}
    return sorted(spellings | {spelling.lower() for spelling in spellings})


def is_proposer(motion: Motion, voter: Voter) -> bool:
    """A request that came through a token has two: the agent, and the person who made the token."""
    people = {f"user:{motion.proposer_id}", f"agent:{motion.proposer.lower()}"}
    return voter.person in people or name_key(voter.name) == name_key(motion.proposer)


def vote_blocker(motion: Motion, voter: Voter, *, alone: bool = False) -> str | None:
    """Why this voter has no vote on this request, if so. `sql/awaited.sql` keeps to the same rules.

    `alone` says that the proposer is a council of one, and may pass the request.
    """
    if is_proposer(motion, voter) and not (alone and voter.kind != Seat.Kind.AI):
        return _("The proposer of a request has no vote on it, and whoever made a token proposes all that it sends.")
    if voter.person == motion.recused:
        return _("Nobody votes on their own seat.")
    if voter.sponsor_id and voter.sponsor_id == motion.proposer_id and voter.since and voter.since > motion.filed_at:
        return _("The proposer arranged this seat after filing the request, so it has no vote on it.")
    return None


def counted(motion: Motion, votes: Iterable[Vote], *, alone: bool = False) -> list[tuple[Voter, Vote]]:
    """The votes that count now: not those with a blocker, nor those of a seat that has since ended.

    A vote that a host tool wrote under a name that the console does not know is read as the host reads it.
    """
    votes = list(votes)
    if not votes:
        return []
    seats, present = list(Seat.objects.all()), list(voting_seats())
    spellings = {re.sub(r"(?i)^\s*user:", "", vote.approver) for vote in votes}
    accounts = User.objects.filter(any_name("username", spellings)).values_list("username", "pk")
    people = {name_key(prefix + name): f"user:{pk}" for name, pk in accounts for prefix in ("", "user:")}
    people |= {name_key(seat.agent_name): seat.person for seat in seats if seat.agent_name}
    named = {name_key(seat.name): seat for seat in seats}
    held = {seat.person: seat for seat in present}
    found = []
    for vote in votes:
        name = name_key(vote.approver)
        if name in named or name in people:
            seat = named.get(name) or held.get(people[name])
            if seat is None or seat not in present:
                continue
            voter = voter_in(seat)
        else:
            voter = _outside_voter(vote, present)
        if vote.approver_type == Vote.VoterType.AI:
            voter = replace(voter, kind=Seat.Kind.AI)
        if not vote_blocker(motion, voter, alone=alone):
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

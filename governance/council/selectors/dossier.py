"""Gathers what a member reads before voting on a council request."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.core.errors import Refusal
from governance.council import quorum
from governance.council.kinds import KINDS, Description
from governance.council.models import Motion, Seat
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.council.selectors.standing import Standing, is_intact, obstacle, standing_of, state_of
from governance.council.services import filing
from governance.host.models import Vote
from governance.host.models.requests import Risk


@dataclass
class Dossier:
    """`obstacle` rules out approval. `cautions` say why approvals alone may not be enough."""

    motion: Motion
    state: Motion.Outcome
    intact: bool
    description: Description | None = None
    standing: Standing | None = None
    obstacle: str | None = None
    cautions: list[str] = field(default_factory=list)
    host_rule: str | None = None
    yet_to_vote: list[Voter] = field(default_factory=list)
    voter: Voter | None = None
    no_vote: str | None = None
    deciding: bool = False

    @property
    def is_open(self) -> bool:
        return self.state == Motion.Outcome.OPEN

    @property
    def quorum(self) -> str:
        return quorum.in_words(self.standing.policy) if self.standing else ""


def dossier_of(motion: Motion, reader: User) -> Dossier:
    found = Dossier(motion, state_of(motion, motion.request.status), is_intact(motion))
    if found.intact and motion.kind in KINDS:
        found.description = KINDS[motion.kind].describe(
            motion.request.proposed_action or {}, motion.request.current_state
        )
    if not found.is_open:
        return found
    try:
        found.standing = standing = standing_of(motion)
    except Refusal as refusal:
        found.obstacle = str(refusal)
        return found
    found.obstacle = obstacle(motion)
    found.host_rule = None if standing.host_quorum_met else filing.host_quorum_rule()
    voted = {voter.person for voter, _vote in standing.votes}
    seats = [voters.voter_in(seat) for seat in voters.sitting().order_by("name")]
    found.yet_to_vote = [voter for voter in seats if voter.person not in voted and not voters.bar(motion, voter)]
    approvers = [voter for voter, vote in standing.votes if vote.decision == Vote.Decision.APPROVE]
    found.cautions = _cautions(standing, [*approvers, *found.yet_to_vote], found.host_rule)
    try:
        voter = voters.as_member(reader)
        standing.check_voter(motion, voter)
    except Refusal as refusal:
        found.no_vote = str(refusal)
    else:
        found.voter = voter
        found.deciding = not (quorum.shortfall(standing.policy, [*approvers, voter]) or standing.unclaimed)
    return found


def _cautions(standing: Standing, possible: list[Voter], host_rule: str | None) -> list[str]:
    cautions = [standing.unclaimed] if standing.unclaimed else []
    if lacking := quorum.shortfall(standing.policy, possible):
        cautions.append(
            _("Even if every remaining seat approves, this will still need %(who)s. See the seats under Policies.")
            % {"who": lacking}
        )
    if host_rule and standing.policy.risk_level == Risk.HIGH and Vote.VoterType.AI in host_rule:
        count = sum(voter.kind == Seat.Kind.AI for voter in possible)
        cautions.append(
            ngettext(
                "The database's own quorum rule also asks for AI votes. %(n)d AI seat can give one.",
                "The database's own quorum rule also asks for AI votes. %(n)d AI seats can give one.",
                count,
            )
            % {"n": count}
        )
        if count < standing.policy.other_seats:
            cautions.append(str(filing.SEATING_AN_AGENT))
    elif host_rule and not standing.needed:
        cautions.append(_("The console's quorum is met, but the database's own quorum rule is not."))
    return cautions

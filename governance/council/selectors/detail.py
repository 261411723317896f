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
from governance.council.selectors import dead_ends, host_quorum, voters
from governance.council.selectors.status import VoteStatus, blocker, is_intact, state_of, vote_status
from governance.host.models import Vote
from governance.host.models.requests import Risk


@dataclass
class RequestDetail:
    """`blocker` rules out approval. `warnings` say why approvals alone may not be enough."""

    motion: Motion
    state: Motion.Outcome
    intact: bool
    description: Description | None = None
    status: VoteStatus | None = None
    blocker: str | None = None
    warnings: list[str] = field(default_factory=list)
    host_rule: str | None = None
    yet_to_vote: list[Voter] = field(default_factory=list)
    voter: Voter | None = None
    vote_blocker: str | None = None
    deciding: bool = False
    cannot_pass: bool = False
    abstaining_closes: bool = False

    @property
    def is_open(self) -> bool:
        return self.state == Motion.Outcome.OPEN

    @property
    def quorum(self) -> str:
        return quorum.in_words(self.status.policy) if self.status else ""


def request_detail(motion: Motion, reader: User) -> RequestDetail:
    detail = RequestDetail(motion, state_of(motion, motion.request.status), is_intact(motion))
    if detail.intact and motion.kind in KINDS:
        detail.description = KINDS[motion.kind].describe(
            motion.request.proposed_action or {}, motion.request.current_state
        )
    if not detail.is_open:
        return detail
    try:
        detail.status = status = vote_status(motion)
    except Refusal as refusal:
        detail.blocker = str(refusal)
        return detail
    detail.blocker = blocker(motion)
    detail.host_rule = None if status.host_quorum_met else host_quorum.rule_text()
    voted = {voter.person for voter, _vote in status.votes}
    seats = [voters.voter_in(seat) for seat in voters.voting_seats().order_by("name")]
    detail.yet_to_vote = [
        voter
        for voter in seats
        if voter.person not in voted and not voters.vote_blocker(motion, voter, alone=status.alone)
    ]
    approvers = [voter for voter, vote in status.votes if vote.decision == Vote.Decision.APPROVE]
    detail.cannot_pass = dead_ends.cannot_pass(motion, status)
    detail.warnings = _warnings(status, [*approvers, *detail.yet_to_vote], detail.host_rule)
    try:
        voter = voters.as_member(reader)
        status.check_voter(motion, voter)
    except Refusal as refusal:
        detail.vote_blocker = str(refusal)
    else:
        detail.voter = voter
        detail.abstaining_closes = dead_ends.cannot_pass(motion, status, abstaining=voter)
        detail.deciding = not (quorum.shortfall(status.policy, [*approvers, voter]) or status.unclaimed)
    return detail


def _warnings(status: VoteStatus, possible: list[Voter], host_rule: str | None) -> list[str]:
    warnings = [status.unclaimed] if status.unclaimed else []
    if missing := quorum.shortfall(status.policy, possible):
        warnings.append(
            _("Even if every remaining seat approves, this will still need %(who)s. See the seats under Policies.")
            % {"who": missing}
        )
    if host_rule and status.policy.risk_level == Risk.HIGH and Vote.VoterType.AI in host_rule:
        count = sum(voter.kind == Seat.Kind.AI for voter in possible)
        warnings.append(
            ngettext(
                "The database's own quorum rule also asks for AI votes. %(n)d AI seat can give one.",
                "The database's own quorum rule also asks for AI votes. %(n)d AI seats can give one.",
                count,
            )
            % {"n": count}
        )
        if count < status.policy.other_seats:
            warnings.append(str(host_quorum.SEATING_AN_AGENT))
    elif host_rule and not status.needed:
        warnings.append(_("The console's quorum is met, but the database's own quorum rule is not."))
    return warnings

"""Where a council request stands: its votes, who is still needed, and what blocks it."""

from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core.errors import NotAllowed, Refusal, Stale
from governance.council import actions, digests
from governance.council.kinds import KINDS, Change
from governance.council.models import Motion, QuorumPolicy
from governance.council.quorum import Shortfall, Voter, counts, one_person, shortfall, stricter
from governance.council.selectors import constitution, host_quorum, voters
from governance.host.models import Request, Vote

UNDECIDED = (Request.Status.PENDING, Request.Status.APPROVED)


@dataclass(frozen=True)
class VoteStatus:
    """`alone` says that the proposer is a council of one, whose own vote decides."""

    policy: QuorumPolicy
    votes: list[tuple[Voter, Vote]]
    needed: Shortfall
    defeated: bool
    host_quorum_met: bool
    unclaimed: str | None
    alone: bool

    @property
    def can_apply(self) -> bool:
        return not (self.needed or self.defeated or self.unclaimed) and self.host_quorum_met

    def check_voter(self, motion: Motion, voter: Voter) -> None:
        if why := voters.vote_blocker(motion, voter, alone=self.alone):
            raise NotAllowed(why)
        if any(earlier.person == voter.person for earlier, _vote in self.votes):
            raise Stale(_("You have already voted on this request."))


def change_of(motion: Motion) -> Change:
    if motion.kind not in KINDS:
        raise Refusal(_("This version of the console does not know requests of kind %(kind)s.") % {"kind": motion.kind})
    return KINDS[motion.kind]


def passes_alone(change: Change, proposer_id: int | None) -> bool:
    return change.may_pass_alone and constitution.is_council_of_one(proposer_id)


def vote_status(motion: Motion) -> VoteStatus:
    request, change = motion.request, change_of(motion)
    action_code = change.action.code
    policy = stricter(change.quorum(actions.policy_for(action_code), motion.recused), motion)
    if alone := passes_alone(change, motion.proposer_id):
        policy = one_person(policy)
    votes = voters.counted(motion, Vote.objects.filter(request=request).order_by("pk"), alone=alone)
    return VoteStatus(
        policy=policy,
        votes=votes,
        needed=shortfall(policy, [voter for voter, vote in votes if vote.decision == Vote.Decision.APPROVE]),
        defeated=any(vote.decision == Vote.Decision.REJECT and counts(policy, voter) for voter, vote in votes),
        host_quorum_met=host_quorum.is_met(request),
        unclaimed=actions.unclaimed(action_code),
        alone=alone,
    )


def content_digest(request: Request) -> str:
    """Covers all that a member reads before voting."""
    said = (request.code, request.title, request.evidence, request.target_entity_code, request.proposer)
    return digests.digest(
        request.request_type, request.proposed_action_code, request.proposed_action, request.current_state, *said
    )


def is_intact(motion: Motion) -> bool:
    """An edited payload must never reach a change's own code."""
    return content_digest(motion.request) == motion.digest


def state_of(motion: Motion, host_status: str | None) -> Motion.Outcome:
    """The outcome as it is now, even before `services.expire_due` has stored it."""
    if motion.outcome != Motion.Outcome.OPEN:
        return Motion.Outcome(motion.outcome)
    if host_status not in UNDECIDED:
        return Motion.Outcome.CLOSED
    return Motion.Outcome.EXPIRED if motion.expires_at <= timezone.now() else Motion.Outcome.OPEN


def check_open(motion: Motion) -> None:
    request = motion.request
    state = state_of(motion, request.status)
    if state == Motion.Outcome.EXPIRED:
        raise Stale(_("Request %(code)s has expired. File it again.") % {"code": request})
    if state != Motion.Outcome.OPEN:
        raise Stale(_("Request %(code)s is already closed.") % {"code": request})


def check_applicable(motion: Motion) -> None:
    """Refuses unless the content is what was filed, the target is as it was, and the change is still possible."""
    request, change = motion.request, change_of(motion)
    if not is_intact(motion):
        raise Stale(_("Request %(code)s was edited outside the console, so it cannot apply.") % {"code": request})
    if digests.plain(change.snapshot(request.proposed_action or {})) != change.upgrade_snapshot(request.current_state):
        raise Stale(
            _("%(target)s has changed since request %(code)s was filed, so it cannot apply. File it again.")
            % {"target": motion.target, "code": request}
        )
    change.check(request.proposed_action or {})


def blocker(motion: Motion) -> str | None:
    """For pages: why the request could not apply even with every vote."""
    try:
        check_open(motion)
        check_applicable(motion)
    except Refusal as refusal:
        return str(refusal)
    return None

"""Where a council request stands: its votes, who is still needed, and what blocks it."""

from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core.errors import Refusal, Stale
from governance.council import actions, filing, voters
from governance.council.kinds import KINDS
from governance.council.models import Motion, QuorumPolicy
from governance.council.quorum import Shortfall, Voter, shortfall
from governance.host.models import Request, Vote


@dataclass(frozen=True)
class Standing:
    policy: QuorumPolicy
    votes: list[tuple[Voter, Vote]]
    needed: Shortfall
    defeated: bool
    host_quorum_met: bool
    unclaimed: str | None

    @property
    def can_apply(self) -> bool:
        return not (self.needed or self.defeated or self.unclaimed) and self.host_quorum_met


def standing_of(motion: Motion) -> Standing:
    request = motion.request
    action_code = KINDS[motion.kind].action.code
    policy = actions.policy_for(action_code)
    votes = voters.counted(motion, Vote.objects.filter(request=request).order_by("pk"))
    return Standing(
        policy=policy,
        votes=votes,
        needed=shortfall(policy, [voter for voter, vote in votes if vote.decision == Vote.Decision.APPROVE]),
        defeated=any(vote.decision == Vote.Decision.REJECT for _voter, vote in votes),
        host_quorum_met=filing.host_quorum_met(request),
        unclaimed=actions.unclaimed(action_code),
    )


def content_digest(request: Request) -> str:
    return filing.digest(
        request.request_type, request.proposed_action_code, request.proposed_action, request.current_state
    )


def check_open(motion: Motion) -> None:
    request = motion.request
    if motion.outcome != Motion.Outcome.OPEN or request.status not in {Request.Status.PENDING, Request.Status.APPROVED}:
        raise Stale(_("Request %(code)s is already closed.") % {"code": request})
    if motion.expires_at <= timezone.now():
        raise Stale(_("Request %(code)s has expired. File it again.") % {"code": request})


def check_applicable(motion: Motion) -> None:
    """Refuses unless the content is what was filed, the target is as it was, and the change is still possible."""
    request, change = motion.request, KINDS[motion.kind]
    if content_digest(request) != motion.digest:
        raise Stale(_("Request %(code)s was edited outside the console, so it cannot apply.") % {"code": request})
    if filing.plain(change.snapshot(request.proposed_action or {})) != request.current_state:
        raise Stale(
            _("%(target)s has changed since request %(code)s was filed, so it cannot apply. File it again.")
            % {"target": motion.target, "code": request}
        )
    change.check(request.proposed_action or {})


def obstacle(motion: Motion) -> str | None:
    """For pages: why the request could not apply even with every vote."""
    try:
        check_open(motion)
        check_applicable(motion)
    except Refusal as refusal:
        return str(refusal)
    return None

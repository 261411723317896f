"""Finds requests that cannot pass, because a seat that they need is the proposer's or has abstained."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.core.actors import Actor, Agent, name_of, proposer_id_of
from governance.core.errors import Refusal
from governance.core.roles import HOLDERS
from governance.council import actions, quorum
from governance.council.kinds import KINDS, Change
from governance.council.models import Motion, QuorumPolicy, Seat
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.council.selectors.status import VoteStatus, passes_alone
from governance.host.models import Vote

MOST_NAMED = 5


def filing_blocker(actor: Actor, kind: str, recused: str = "") -> str | None:
    """Why a request of this kind could never pass if this actor filed it, and who could file it instead."""
    change, proposer_id = KINDS[kind], proposer_id_of(actor)
    if proposer_id is None or passes_alone(change, proposer_id):
        return None
    try:
        policy = change.quorum(actions.policy_for(change.action.code), recused)
    except Refusal as refusal:
        return str(refusal)
    members = _members(recused)
    if not quorum.is_out_of_reach(policy, members, {f"user:{proposer_id}"}):
        return None
    if isinstance(actor, Agent):
        text = _(
            "This request could never pass. It needs %(rule)s, and the person who made this token has no vote on what"
            " %(agent)s sends. Use a token that an operator made, with `axis-console add_token`."
        )
        return text % {"rule": quorum.in_words(policy), "agent": name_of(actor)}
    cause = _("This request could never pass if you filed it. It needs %(rule)s, and its proposer has no vote.")
    return " ".join([cause % {"rule": quorum.in_words(policy)}, *_ways_out(change, policy, members)])


def cannot_pass(motion: Motion, status: VoteStatus, *, abstaining: Voter | None = None) -> bool:
    """With `abstaining`, whether that would be so once this member had abstained."""
    if status.alone:
        return abstaining is not None or any(
            vote.decision == Vote.Decision.ABSTAIN and voter.kind != Seat.Kind.AI for voter, vote in status.votes
        )
    seated = _members(motion.recused)
    ruled_out = {voter.person for voter in seated if voters.vote_blocker(motion, voter)}
    ruled_out |= {voter.person for voter, vote in status.votes if vote.decision == Vote.Decision.ABSTAIN}
    ruled_out |= {abstaining.person} if abstaining else set()
    return quorum.is_out_of_reach(status.policy, [*seated, *(voter for voter, _vote in status.votes)], ruled_out)


def _members(recused: str) -> list[Voter]:
    """Every seat, even one whose holder is deactivated, since they may come back."""
    return [voters.voter_in(seat) for seat in Seat.objects.filter(active=True) if seat.person != recused]


def _ways_out(change: Change, policy: QuorumPolicy, members: list[Voter]) -> list[str]:
    filers = User.objects.filter(is_active=True, groups__name__in=HOLDERS[change.filed_by]).distinct()
    names = [
        name
        for key, name in filers.order_by("username").values_list("pk", "username")
        if not quorum.is_out_of_reach(policy, members, {f"user:{key}"})
    ]
    if names:
        found = _("These people could file it instead: %(names)s.") % {"names": ", ".join(names[:MOST_NAMED])}
    else:
        found = _("Nobody else can file it today. An operator can add someone who could, with `axis-console add_user`.")
    return [found, str(change.operator_route)] if change.operator_route else [found]

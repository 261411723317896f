"""What a card's buttons will do, or why they cannot: for its own row, and for its entity's other candidates."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.council.actions import InForce
from governance.council.quorum import Voter
from governance.host.models import Node
from governance.host.selectors import nodes
from governance.review.models import Assignment
from governance.review.models.assignment import Status, Zone
from governance.review.selectors import labels
from governance.review.selectors.assessment import Blocker, Decision, Verdict, assess
from governance.review.selectors.ballots import ballots


@dataclass(frozen=True)
class Offer:
    """What the main button will do, or why it cannot."""

    decision: str
    effect: str = ""
    blocker: str = ""
    can_reject: bool = False
    can_confirm: bool = False
    needs_reason: bool = False
    replaces: tuple[str, ...] = ()


def next_decision(row: Assignment) -> Decision:
    if row.status == Status.RETRACTED:
        return Decision.REOPEN
    return Decision.RETRACT if row.zone == Zone.APPROVED else Decision.APPROVE


def approvals(limits: dict[UUID, int | None], user: User, voter: Voter) -> dict[UUID, Verdict]:
    """The verdict on approving each of an entity's candidates by itself. `limits` are their axes' label limits."""
    if not limits:
        return {}
    verdicts = {}
    for verdict in assess(reviewer=user, voter=voter, decision=Decision.APPROVE, ids=list(limits), override=True):
        # Assessed together they compete for the last places, but they are decided one at a time.
        is_crowded_out = verdict.blocker in (Blocker.FULL, Blocker.OCCUPIED)
        has_room = len(verdict.held or []) < (limits[verdict.id] or 0)
        verdicts[verdict.id] = verdict._replace(blocker=None) if is_crowded_out and has_room else verdict
    return verdicts


def of_other(other: dict[str, Any], verdict: Verdict, user: User) -> dict[str, Any]:
    """What can be done with a candidate among the card's neighbours."""
    blocker = verdict.blocker or (Blocker.VOTED if user.pk in (verdict.endorser_ids or []) else None)
    return {
        "pin": f"{verdict.id}:{verdict.revision}:{nodes.fingerprint_of(other['node'])}",
        "blocker": Blocker(blocker).label if blocker else "",
        "is_below": verdict.below_threshold,
        "can_reject": blocker != Blocker.OWN,
    }


def of_row(
    row: Assignment, user: User, voter: Voter, *, approval: Verdict | None, in_force: InForce | None, text_changed: bool
) -> Offer:
    """`approval` is the row's verdict, if approving is what comes next."""
    decision = next_decision(row)
    verdict = approval or assess(reviewer=user, voter=voter, decision=decision, ids=[row.pk], override=True)[0]
    can_reject = decision == Decision.APPROVE and verdict.blocker != Blocker.OWN
    if verdict.blocker and verdict.blocker != Blocker.OCCUPIED:
        return Offer(decision, blocker=_why_blocked(row, Blocker(verdict.blocker)), can_reject=can_reject)
    (ballot,) = ballots(decision, [verdict], user.pk, voter, in_force)
    if ballot.repeated:
        return Offer(decision, blocker=str(Blocker.VOTED.label), can_reject=can_reject)
    replaced = list(Node.objects.filter(code__in=verdict.held or []).order_by("code")) if verdict.blocker else []
    if ballot.needed:
        effect = _("This records your vote. It then needs %(who)s.") % {"who": ballot.needed}
    else:
        effect = _effect(decision, verdict, replaced)
    if ballot.earlier:
        names = ", ".join(earlier.name for earlier, _rationale in ballot.earlier)
        effect = _("Votes so far: %(names)s.") % {"names": names} + " " + effect
    can_confirm = False
    if decision == Decision.RETRACT and text_changed:
        can_confirm = not assess(reviewer=user, voter=voter, decision=Decision.CONFIRM, ids=[row.pk], unread=False)[
            0
        ].blocker
    if can_confirm:
        effect = _("Confirming keeps the label, and records that it is right for the text as it is now.") + " " + effect
    return Offer(
        decision,
        effect,
        can_reject=can_reject,
        can_confirm=can_confirm,
        needs_reason=decision != Decision.APPROVE or verdict.below_threshold,
        replaces=tuple(node.code for node in replaced),
    )


def _why_blocked(row: Assignment, blocker: Blocker) -> str:
    if blocker == Blocker.NODE_DEPRECATED and (into := nodes.successor(row.node)):
        text = _("Its topic was merged into “%(topic)s” (%(code)s). Change the topic, or reject it.")
        return text % {"topic": into.label, "code": into.code}
    return str(blocker.label)


def _effect(decision: Decision, verdict: Verdict, replaced: list[Node]) -> str:
    if decision == Decision.REOPEN:
        return _("Reopening returns it to the queue, with its scores and evidence. It needs a reason.")
    if decision == Decision.RETRACT:
        if labels.count_removable([verdict.id]):
            return _("Retracting removes the official label. It needs a reason.")
        if labels.count_present([verdict.id]):
            return _("Retracting removes no label. %(why)s It needs a reason.") % {"why": labels.kept_in_words(1)}
        return _("Retracting removes no label, since the label is already gone. It needs a reason.")
    if replaced:
        effect = ngettext(
            "This axis takes one value. Approving removes the official label “%(topics)s”.",
            "This axis takes one value. Approving removes the official labels “%(topics)s”.",
            len(replaced),
        ) % {"topics": "”, “".join(node.label for node in replaced)}
    elif verdict.has_label:
        effect = _("The entity already has this label. Approving records the review.")
    else:
        effect = _("Approving adds 1 official label. It can be undone.")
    below = _("Below the threshold: approving is an override, and needs a reason.")
    return f"{below} {effect}" if verdict.below_threshold else effect

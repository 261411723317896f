"""Everything that a reviewer needs on screen to decide one assignment."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext, pgettext_lazy

from governance.core import sql
from governance.core.roles import Capability, can, role_blocker
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.host.models import Node
from governance.host.selectors import entities, nodes
from governance.review import evidence
from governance.review.models import Assignment
from governance.review.models.assignment import Status, Zone
from governance.review.selectors import labels
from governance.review.selectors.assessment import Blocker, Decision, Verdict, assess
from governance.review.selectors.ballots import ballots

FOLD_AT = 500
LONGEST_TEXT = 30_000
MOST_NEIGHBOURS = 40
STATES = {
    "candidate": gettext_lazy("candidate"),
    "approved": gettext_lazy("approved"),
    "quarantine": gettext_lazy("quarantine"),
    "rejected": gettext_lazy("rejected"),
    "retracted": gettext_lazy("retracted"),
    "superseded": gettext_lazy("superseded"),
    "official": gettext_lazy("official"),
}
QUICK_REASONS = (
    gettext_lazy("Not about this topic"),
    gettext_lazy("The topic is too broad"),
    gettext_lazy("The topic is too narrow"),
    gettext_lazy("Not enough evidence"),
)
PROVENANCE_LABELS = {
    "source": gettext_lazy("Source"),
    "source_authority": pgettext_lazy("of a source", "Authority"),
    "extraction_method": gettext_lazy("Method"),
    "resolved_by": gettext_lazy("Resolved by"),
    "ts": gettext_lazy("Run at"),
}


@dataclass(frozen=True)
class Offer:
    """What the main button will do, or why it cannot."""

    decision: str
    effect: str = ""
    blocker: str = ""
    can_reject: bool = False
    needs_reason: bool = False
    replaces: str = ""


def card(row: Assignment, user: User, voter: Voter | None = None) -> dict[str, Any]:
    key = (row.entity_collection, row.entity_code)
    entity = entities.describe([key], with_text=True)[key]
    found = evidence.items(row.evidence)
    text = entity.text[:LONGEST_TEXT] if entity.text.strip() != entity.title.strip() else ""
    cut = max(text.rfind(" ", 0, FOLD_AT), FOLD_AT // 2) if len(text) > FOLD_AT * 1.3 else len(text)
    others = neighbours(row)
    same_axis = [other for other in others if other["node"].facet_id == row.node.facet_id]
    return {
        "row": row,
        "state_label": STATES[row.state],
        "entity": entity,
        "entity_title": evidence.marked(entity.label, found),
        "entity_text": evidence.marked(text[:cut], found),
        "entity_more": evidence.marked(text[cut:], found),
        "text_is_cut": len(entity.text) > LONGEST_TEXT,
        "evidence": found,
        "provenance": provenance(row),
        "ancestors": nodes.ancestors(row.node),
        "threshold": sql.value(
            "SELECT confidence_threshold FROM governance.axis_rules WHERE axis_code = %s", [row.axis_id]
        ),
        "same_axis": same_axis,
        "other_axes": [other for other in others if other not in same_axis],
        "offer": offer(row, user, voter, same_axis) if row.status == Status.ACTIVE else None,
        "quick_reasons": QUICK_REASONS,
    }


def provenance(row: Assignment) -> list[tuple[Any, Any]]:
    """The usual keys by name and in order, then any others."""
    given = dict(row.provenance) if isinstance(row.provenance, dict) else {"source": row.provenance}
    if given.get("resolved_by") == row.created_by:
        del given["resolved_by"]
    known = [(label, given.pop(key)) for key, label in PROVENANCE_LABELS.items() if key in given]
    return known + [(key.replace("_", " "), value) for key, value in given.items()]


def neighbours(row: Assignment) -> list[dict[str, Any]]:
    """The entity's other labels, and its other open candidates."""
    params = {"entity": row.entity_code, "node": row.node_id, "most": MOST_NEIGHBOURS}
    found = sql.rows(sql.load("review/neighbours"), params)
    for other in found:
        other["node"] = Node(**{name: other[name] for name in ("code", "name", "name_en", "facet_id")})
        other["state_label"] = STATES[other["state"]]
    return found


def official_values(same_axis: list[dict[str, Any]]) -> list[Node]:
    return [other["node"] for other in same_axis if other["state"] in {"approved", "official"}]


def offer(row: Assignment, user: User, voter: Voter | None, same_axis: list[dict[str, Any]]) -> Offer:
    decision = Decision.RETRACT if row.zone == Zone.APPROVED else Decision.APPROVE
    if not can(user, Capability.DECIDE):
        return Offer(decision, blocker=role_blocker(Capability.DECIDE))
    voter = voter or voters.as_reviewer(user)
    (verdict,) = assess(reviewer=user, voter=voter, decision=decision, ids=[row.pk], override=True)
    can_reject = decision == Decision.APPROVE and verdict.blocker != Blocker.OWN
    if verdict.blocker and verdict.blocker != Blocker.OCCUPIED:
        return Offer(decision, blocker=_why_blocked(row, Blocker(verdict.blocker)), can_reject=can_reject)
    (ballot,) = ballots(decision, [verdict], user.pk, voter)
    if ballot.repeated:
        return Offer(decision, blocker=str(Blocker.VOTED.label), can_reject=can_reject)
    replaced = official_values(same_axis) if verdict.blocker else []
    if ballot.needed:
        effect = _("This records your vote. It then needs %(who)s.") % {"who": ballot.needed}
    else:
        effect = _effect(decision, verdict, replaced)
    if ballot.earlier:
        names = ", ".join(earlier.name for earlier, _rationale in ballot.earlier)
        effect = _("Votes so far: %(names)s.") % {"names": names} + " " + effect
    return Offer(
        decision,
        effect,
        can_reject=can_reject,
        needs_reason=decision == Decision.RETRACT or verdict.below_threshold,
        replaces=",".join(sorted(node.code for node in replaced)),
    )


def _why_blocked(row: Assignment, blocker: Blocker) -> str:
    if blocker == Blocker.NODE_DEPRECATED and (into := nodes.successor(row.node)):
        text = _("Its topic was merged into “%(topic)s” (%(code)s). Change the topic, or reject it.")
        return text % {"topic": into.label, "code": into.code}
    return str(blocker.label)


def _effect(decision: Decision, verdict: Verdict, replaced: list[Node]) -> str:
    if decision == Decision.RETRACT:
        if labels.count_removable([verdict.id]):
            return _("Retracting removes the official label. It needs a reason.")
        return _("Retracting removes no label: the label is gone, or something else backs it. It needs a reason.")
    if replaced:
        effect = ngettext(
            "This axis takes one value. Approving removes the official label “%(topics)s”.",
            "This axis takes one value. Approving removes the official labels “%(topics)s”.",
            len(replaced),
        ) % {"topics": "”, “".join(node.label for node in replaced)}
    elif verdict.has_label:
        effect = _("The entity already has this label. Approving records the review.")
    else:
        effect = _("Approving adds 1 official label. It can be retracted.")
    below = _("Below the threshold: approving is an override, and needs a reason.")
    return f"{below} {effect}" if verdict.below_threshold else effect

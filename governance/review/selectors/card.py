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
from governance.host.selectors import entities, nodes, topic_details
from governance.review import evidence
from governance.review.models import Assignment
from governance.review.models.assignment import Status, Zone
from governance.review.reasons import OVERRIDE_REASONS, QUICK_REASONS
from governance.review.selectors import approval_rates, labels, notes, other_candidates, text_changes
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
# Above the rejections' numbers, so that a number typed in the wrong mode decides nothing.
FIRST_OVERRIDE_NUMBER = 7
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
    can_confirm: bool = False
    needs_reason: bool = False
    replaces: tuple[str, ...] = ()


def card(row: Assignment, user: User, voter: Voter | None = None) -> dict[str, Any]:
    key = (row.entity_collection, row.entity_code)
    entity = entities.describe([key], with_text=True)[key]
    found = evidence.items(row.evidence)
    marks = found + evidence.synonyms(topic_details.of([row.node_id])[row.node_id].other_names)
    text = entity.text[:LONGEST_TEXT] if entity.text.strip() != entity.title.strip() else ""
    cut = max(text.rfind(" ", 0, FOLD_AT), FOLD_AT // 2) if len(text) > FOLD_AT * 1.3 else len(text)
    others = neighbours(row)
    decidable = []
    if row.status != Status.SUPERSEDED and can(user, Capability.DECIDE):
        voter = voter or voters.as_reviewer(user)
        decidable = other_candidates.add_offers(others, user, voter)
    others = [other for other in others if other not in decidable]
    same_axis = [other for other in others if other["node"].facet_id == row.node.facet_id]
    judged_text = row.decided_fingerprint if row.zone == Zone.APPROVED else row.fingerprint
    text_change = text_changes.since(entity, judged_text, row.entity_title)
    return {
        "row": row,
        "text_change": text_change,
        "text_is_known": bool(judged_text and entity.fingerprint),
        "topic_fingerprint": nodes.fingerprint_of(row.node),
        "returned_by": returned_by(row),
        "state_label": STATES[row.state],
        "entity": entity,
        "entity_title": evidence.marked(entity.label, marks),
        "entity_text": evidence.marked(text[:cut], marks),
        "entity_more": evidence.marked(text[cut:], marks),
        "text_is_cut": len(entity.text) > LONGEST_TEXT,
        "evidence": found,
        "provenance": provenance(row),
        "ancestors": nodes.ancestors(row.node),
        "threshold": sql.value(
            "SELECT confidence_threshold FROM governance.axis_rules WHERE axis_code = %s", [row.axis_id]
        ),
        "same_axis": same_axis,
        "other_axes": [other for other in others if other not in same_axis],
        "offer": None if row.status == Status.SUPERSEDED else offer(row, user, voter, text_changed=bool(text_change)),
        "quick_reasons": QUICK_REASONS,
        "default_override": OVERRIDE_REASONS[0],
        "rate": approval_rates.of_row(row),
        "notes": notes.on_assignment(row),
        "other_candidates": decidable,
        "may_decide": can(user, Capability.DECIDE),
        "override_reasons": dict(enumerate(OVERRIDE_REASONS, FIRST_OVERRIDE_NUMBER)),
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


def returned_by(row: Assignment) -> Any:
    """The history row of the undo or the reopening that made this revision, if one did."""
    if row.revision == 1 or row.state != Zone.CANDIDATE:
        return None
    return row.history.filter(revision=row.revision, history_type="~", history_request__isnull=False).first()


def offer(row: Assignment, user: User, voter: Voter | None, *, text_changed: bool = False) -> Offer:
    decision = Decision.RETRACT if row.zone == Zone.APPROVED else Decision.APPROVE
    if row.status == Status.RETRACTED:
        decision = Decision.REOPEN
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

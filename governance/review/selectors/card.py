"""Everything that a reviewer needs on screen to decide one assignment."""

from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext_lazy, pgettext_lazy

from governance.audit.selectors import arrival
from governance.core import reads, sql
from governance.core.roles import Capability, can, role_blocker
from governance.council import actions
from governance.council.quorum import Voter
from governance.council.selectors import voters
from governance.host.models import Node, TopicDetail
from governance.host.selectors import entities, nodes
from governance.review import evidence
from governance.review.models import Assignment
from governance.review.models.assignment import Status, Zone
from governance.review.reasons import OVERRIDE_REASONS, QUICK_REASONS
from governance.review.selectors import approval_rates, notes, offers, other_proposals, text_changes
from governance.review.selectors.assessment import Decision
from governance.review.selectors.ballots import ACTIONS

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


def card(row: Assignment, user: User, voter: Voter | None = None) -> dict[str, Any]:
    known = _read(row)
    (entity,), facts = known["entity"].values(), known["facts"]
    found = evidence.items(row.evidence)
    marks = found + evidence.synonyms(TopicDetail(terms=facts["topic_terms"] or []).other_names)
    text = entity.text[:LONGEST_TEXT] if entity.text.strip() != entity.title.strip() else ""
    cut = max(text.rfind(" ", 0, FOLD_AT), FOLD_AT // 2) if len(text) > FOLD_AT * 1.3 else len(text)
    judged_text = row.decided_fingerprint if row.zone == Zone.APPROVED else row.fingerprint
    text_change = text_changes.since(entity, judged_text, row.entity_title)
    offer, decidable = _offers(row, user, voter, known, text_changed=bool(text_change))
    others = [other for other in known["neighbours"] if other not in decidable]
    same_axis = [other for other in others if other["node"].facet_id == row.node.facet_id]
    supporters = other_proposals.supporters(row) if facts["has_supporters"] else []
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
        "supporters": [(support, evidence.items(support.evidence)) for support in supporters],
        "provenance": provenance(row),
        "arrival": known["arrival"],
        "ancestors": known.get("ancestors", []),
        "threshold": facts["threshold"],
        "same_axis": same_axis,
        "other_axes": [other for other in others if other not in same_axis],
        "offer": offer,
        "quick_reasons": QUICK_REASONS,
        "default_override": OVERRIDE_REASONS[0],
        "rate": known["rates"][0],
        "notes": notes.on_assignment(row) if facts["has_notes"] else [],
        "other_candidates": decidable,
        "may_decide": can(user, Capability.DECIDE),
        "override_reasons": dict(enumerate(OVERRIDE_REASONS, FIRST_OVERRIDE_NUMBER)),
    }


def _read(row: Assignment) -> dict[str, Any]:
    about = {"axis": row.axis_id, "entity": row.entity_code, "node": row.node_id}
    wanted: dict[str, reads.Read[Any]] = {
        "entity": entities.read_descriptions([(row.entity_collection, row.entity_code)], with_text=True),
        "facts": reads.Read(sql.load("review/card"), about, lambda rows: rows[0]),
        "neighbours": reads.Read(sql.load("review/neighbours"), about | {"most": MOST_NEIGHBOURS}, _neighbours),
        "rates": approval_rates.read_rates([row.pk]),
        "arrival": arrival.read_arrival(row),
        "in_force": actions.read_in_force(ACTIONS[offers.next_decision(row)].code),
    }
    if row.node.parent_id:
        wanted["ancestors"] = nodes.read_ancestors(row.node)
    return reads.together(**wanted)


def _neighbours(rows: list[reads.Row]) -> list[dict[str, Any]]:
    """The entity's other labels, and its other open candidates."""
    for other in rows:
        other["node"] = Node(**{name: other[name] for name in ("code", "name", "name_en", "facet_id")})
        other["state_label"] = STATES[other["state"]]
        other["id"] = other["id"] and UUID(other["id"])
        other["decided_at"] = other["decided_at"] and parse_datetime(other["decided_at"])
    return rows


def _offers(
    row: Assignment, user: User, voter: Voter | None, known: dict[str, Any], *, text_changed: bool
) -> tuple[offers.Offer | None, list[dict[str, Any]]]:
    """The row's own offer, and those of its neighbours that this person can decide beside it."""
    decision = offers.next_decision(row)
    if row.status == Status.SUPERSEDED:
        return None, []
    if not can(user, Capability.DECIDE):
        return offers.Offer(decision, blocker=role_blocker(Capability.DECIDE)), []
    voter = voter or voters.as_reviewer(user)
    decidable = [other for other in known["neighbours"] if other["state"] == "candidate"]
    limits = {other["id"]: other["label_limit"] for other in decidable}
    if decision == Decision.APPROVE:
        limits[row.pk] = known["facts"]["label_limit"]
    verdicts = offers.approvals(limits, user, voter)
    for other in decidable:
        other.update(offers.of_other(other, verdicts[other["id"]], user))
    approval, in_force = verdicts.get(row.pk), known["in_force"]
    return offers.of_row(row, user, voter, approval=approval, in_force=in_force, text_changed=text_changed), decidable


def provenance(row: Assignment) -> list[tuple[Any, Any]]:
    """The usual keys by name and in order, then any others."""
    given = dict(row.provenance) if isinstance(row.provenance, dict) else {"source": row.provenance}
    if given.get("resolved_by") == row.created_by:
        del given["resolved_by"]
    known = [(label, given.pop(key)) for key, label in PROVENANCE_LABELS.items() if key in given]
    return known + [(key.replace("_", " "), value) for key, value in given.items()]


def returned_by(row: Assignment) -> Any:
    """The history row of the undo or the reopening that made this revision, if one did."""
    if row.revision == 1 or row.state != Zone.CANDIDATE:
        return None
    return row.history.filter(revision=row.revision, history_type="~", history_request__isnull=False).first()

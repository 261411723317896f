"""Shows the stock phrases and codes that the console stores, in the reader's language.

The host and the ledger keep them as they were written. Any other text is shown as it is.
"""

from functools import cache
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

PHRASES = (
    gettext_noop("Reviewed singly."),
    gettext_noop("Reviewed on a sheet."),
    gettext_noop("Reviewed as a batch."),
    gettext_noop("Undone by the reviewer who did it."),
    gettext_noop("Expired."),
    # A reviewer's quick reasons, which are stored in that reviewer's language.
    gettext_noop("Not about this topic"),
    gettext_noop("The topic is too broad"),
    gettext_noop("The topic is too narrow"),
    gettext_noop("Not enough evidence"),
    gettext_noop("I read it, and the topic is right"),
    gettext_noop("The text says it in other words"),
    gettext_noop("The title makes it clear"),
)
# These close a request, and a person's reason may follow.
OPENINGS = (
    gettext_noop("Withdrawn."),
    gettext_noop("Its quorum was out of reach."),
    gettext_noop("Passed by its proposer, as a council of one."),
)
PATTERNS = (
    gettext_noop("The topic should be %(name)s."),
    gettext_noop("Imported from %(name)s."),
    gettext_noop("A new axis: %(name)s."),
)
LABEL_SOURCES = {
    "axis_promote": _("An approval in the console"),
    "user": _("A person"),
    "rule": _("A rule"),
    "auto": _("A program"),
    "dot": _("A host tool"),
    "ai": _("An AI agent"),
}
KEYS = {
    "ts": _("time"),
    "timestamp": _("time"),
    "source": _("source"),
    "source_authority": _("authority of the source"),
    "extraction_method": _("method"),
    "resolved_by": _("resolved by"),
    "asserted_by": _("stated by"),
    "run_id": _("run"),
    "kind": _("kind"),
    "ref": _("content"),
    "weight": _("weight"),
    "reason": _("reason"),
    "decision": _("decision"),
    "outcome": _("outcome"),
    "seat": _("seat"),
    "labels_added": _("labels added"),
    "labels_removed": _("labels removed"),
    "labels_kept": _("labels that stay official"),
    "mode": _("how it was decided"),
    "override": _("overrode the threshold"),
    "replace": _("replaced the earlier label"),
    "assignments": _("candidates and labels"),
    "axis_id": _("axis"),
    "axis_code": _("axis"),
    "node_id": _("topic"),
    "nodes": _("topics"),
    "nodes_before": _("topics before"),
    "topics": _("topics"),
    "entity_code": _("entity"),
    "entities": _("entities"),
    "created_by": _("proposer"),
    "assigned_by": _("assigned by"),
    "count": _("count"),
    "revision": _("revision"),
    "fingerprint": _("fingerprint"),
    "digest": _("digest"),
    "added": _("added"),
    "removed": _("removed"),
    "updated": _("updated"),
    "unchanged": _("unchanged"),
    "superseded": _("superseded"),
    "quarantined": _("quarantined"),
    "supported": _("already proposed by another"),
    "resubmitted": _("proposed again"),
    "already_approved": _("already approved"),
    "filters": _("filters"),
    "population": _("candidates in the set"),
    "size": _("size"),
    "sequential": _("stops once the result is clear"),
    "undecided": _("undecided"),
    "undoes": _("undoes"),
    "entries": _("audit entries"),
    "columns": _("what changed"),
    "role": _("role"),
    "roles": _("roles"),
    "password": _("password"),
    "scopes": _("scopes"),
    "purpose": _("purpose"),
    "target": _("target"),
    "into": _("merged into"),
    "parts": _("parts"),
    "document": _("document"),
    "gaps_before": _("gaps before"),
    "missing_positions": _("missing positions"),
    "axis_kind": _("kind"),
    "facet_code": _("facet"),
    "label_limit": _("most labels per entity"),
    "requirements": _("requirements"),
    "allow_override": _("allow overrides"),
    "precision_target": _("precision target"),
    "stale_after_days": _("stale after (days)"),
    "confidence_threshold": _("confidence threshold"),
    "first_birth_id": _("first birth record"),
    "last_birth_id": _("last birth record"),
    "refresh": _("also revisit births that are filled"),
    "filed_by": _("filed by"),
    "proposer": _("proposer"),
    "en": _("English"),
    "vi": _("Vietnamese"),
}
DECISIONS = {
    "approve": _("Approve"),
    "reject": _("Reject"),
    "retract": _("Retract"),
    "reopen": _("Reopen"),
    "confirm": _("Confirm"),
    "undo": _("Undo"),
    "abstain": _("Abstain"),
}
REQUEST_KINDS = {
    "amend_axis": _("Change an axis"),
    "amend_coverage_rule": _("Change a coverage rule"),
    "axis_start": _("Start an axis"),
    "deprecate_axis": _("Deprecate an axis"),
    "register_axis": _("Activate an axis"),
    "retire_axis": _("Retire an axis"),
    "topic_deprecate": _("Deprecate a topic"),
    "topic_edition": _("A new edition"),
    "topic_merge": _("Merge topics"),
    "topic_move": _("Move a topic"),
    "topic_owner": _("Change a topic's owner"),
    "topic_register": _("Add topics"),
    "topic_rename": _("Rename a topic"),
    "topic_split": _("Split a topic"),
    "policy_edit": _("Change a quorum policy"),
    "removal_policy_edit": _("Change the limit on removing labels"),
    "risk_accept": _("Accept a lower risk level"),
    "role_grant": _("Grant a role"),
    "seat_end": _("End a seat"),
    "seat_give": _("Give a seat"),
    "token_vote": _("Let a token vote"),
    "label_repair": _("Repair labels"),
    "host_label_removal": _("Remove other programs' labels"),
    "label_put_back": _("Put removed labels back"),
}
# By the key of stored JSON, or the column, that holds them.
CODES: dict[str, dict[str, Any]] = {
    "assigned_by": LABEL_SOURCES,
    "decision": DECISIONS,
    "kind": REQUEST_KINDS,
    "axis_kind": {"uncertain": _("Needs review"), "deterministic": _("By rule"), "system": _("System")},
    "request_type": REQUEST_KINDS | {f"assignment_{code}": name for code, name in DECISIONS.items()},
    "mode": {"single": _("One at a time"), "sheet": _("On a sheet"), "batch": _("In a batch")},
}


def phrase(text: Any) -> Any:
    if not text or not isinstance(text, str):
        return text
    if english := _phrases_in_every_language().get(text):
        return gettext(english)
    for opening in OPENINGS:
        if f"{text} ".startswith(f"{opening} "):
            return gettext(opening) + text.removeprefix(opening)
    for pattern in PATTERNS:
        start, end = pattern.split("%(name)s")
        if text.startswith(start) and text.endswith(end):
            return gettext(pattern) % {"name": text.removeprefix(start).removesuffix(end)}
    return text


@cache
def _phrases_in_every_language() -> dict[str, str]:
    found: dict[str, str] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {gettext(english): english for english in PHRASES}
    return found


def label_source(code: str | None) -> str | None:
    """What a label's `assigned_by` means."""
    return str(LABEL_SOURCES[code]) if code in LABEL_SOURCES else code


def code_name(key: Any, value: Any) -> Any:
    """What a code under this key means. Any other value is given back."""
    name = CODES.get(key, {}).get(value) if isinstance(value, str) else None
    return str(name) if name else value


def key_name(key: Any) -> str:
    """The heading for a key of stored JSON."""
    return str(KEYS.get(key) or str(key).replace("_", " "))

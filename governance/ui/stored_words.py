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


def key_name(key: Any) -> str:
    """The heading for a key of stored JSON."""
    return str(KEYS.get(key) or str(key).replace("_", " "))

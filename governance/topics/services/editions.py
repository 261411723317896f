"""Asks the council to bring an axis up to a new edition of its vocabulary."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council import services as council
from governance.host import topic_index
from governance.topics import changes
from governance.topics.drafts import Draft, distinct
from governance.topics.revisions import Effect, Revision, count_effects
from governance.topics.selectors import duplicates, editions, vocabulary
from governance.topics.selectors.duplicates import Duplicate
from governance.topics.services import locking, payloads


@dataclass(frozen=True)
class EditionResult:
    revisions: list[Revision]
    duplicates: list[Duplicate]
    request_code: str | None = None

    @property
    def counts(self) -> dict[str, int]:
        return count_effects(self.revisions)

    @property
    def labelled_counts(self) -> list[tuple[str, int]]:
        return [(str(Effect(effect).label), count) for effect, count in self.counts.items() if count]


def propose_edition(
    *,
    actor: Actor,
    axis_code: str,
    drafts: Iterable[Draft],
    reason: str,
    prefix: str = "",
    source: str = "",
    file_report: Mapping[str, Any] | None = None,
    dry_run: bool = False,
) -> EditionResult:
    """`drafts` are the whole vocabulary. Files one request for all that differs, or none if nothing does.

    With `prefix`, the vocabulary is only those of the axis's topics whose codes begin with it.
    """
    require(actor, Capability.ADMINISTER)
    about = {"axis_code": axis_code, "prefix": prefix, "source": source} | (
        {"file": file_report} if file_report else {}
    )
    return _propose(actor, about, distinct(drafts), clean_reason(reason, required=True), dry_run)


@service
def _propose(
    actor: Actor, about: dict[str, Any], drafts: dict[str, Draft], reason: str, dry_run: bool
) -> EditionResult:
    if not drafts:
        raise Refusal(_("The file has no topics."))
    if not dry_run:
        locking.lock_topics(about["axis_code"])
    axis = vocabulary.open_axis(about["axis_code"])
    revisions = editions.compare(axis, drafts, about["prefix"])
    named = [r.after for r in revisions if {Effect.ADDED, Effect.RENAMED, Effect.RESTORED}.intersection(r.effects)]
    found = duplicates.find(axis.pk, named, leaving=[r.after.code for r in revisions if r.after.extras.retired])
    if dry_run or not revisions:
        return EditionResult(revisions, found)
    counts = {"effects": count_effects(revisions), "active_before": topic_index.totals(axis.facet_code).active}
    payload = payloads.with_lists(about | counts, revisions=[r.as_json() for r in revisions], duplicates=found)
    motion = council.propose(actor=actor, kind=changes.NewEdition.kind, payload=payload, reason=reason)
    return EditionResult(revisions, found, motion.request.code)

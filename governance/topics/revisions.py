"""What a new edition does to one topic, and how that reads."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import TextChoices
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.topics.drafts import Draft
from governance.topics.extras import by_heading

LONGEST_SHOWN = 300


class Effect(TextChoices):
    """Those that are hardest on existing labels come first."""

    RETIRED = "retired", gettext_lazy("Retired")
    RESTORED = "restored", gettext_lazy("Restored")
    MOVED = "moved", gettext_lazy("Moved")
    RENAMED = "renamed", gettext_lazy("Renamed")
    ADDED = "added", gettext_lazy("Added")
    DETAILS = "details", gettext_lazy("Other details changed")


@dataclass(frozen=True)
class Revision:
    before: Draft | None
    after: Draft

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Revision":
        return cls(stored["before"] and Draft.from_json(stored["before"]), Draft.from_json(stored["after"]))

    def as_json(self) -> dict[str, Any]:
        return {"before": self.before and self.before.as_json(), "after": self.after.as_json()}

    @cached_property
    def effects(self) -> list[Effect]:
        old, new = self.before, self.after
        if old is None:
            return [Effect.ADDED]
        found = {
            Effect.RETIRED: new.extras.retired and not old.extras.retired,
            Effect.RESTORED: old.extras.retired and not new.extras.retired,
            Effect.MOVED: (old.parent_code, old.extras.linked_parent) != (new.parent_code, new.extras.linked_parent),
            Effect.RENAMED: (old.name, old.name_en) != (new.name, new.name_en),
        }
        effects = [effect for effect, happens in found.items() if happens]
        return effects or ([Effect.DETAILS] if old.as_json() != new.as_json() else [])

    def in_words(self) -> tuple[str, str | None, str]:
        """A heading, and the parts that differ as they were and as they will be."""
        heading = f"{', '.join(str(effect.label) for effect in self.effects)}: {self.after.name} ({self.after.code})"
        if self.before is None:
            return heading, None, summary(self.after)
        old, new = _parts(self.before), _parts(self.after)
        changed = [label for label in old | new if old.get(label) != new.get(label)]
        was, now = ("; ".join(f"{label}: {side.get(label, '—')}" for label in changed) for side in (old, new))
        return heading, was, now


def count_effects(revisions: Iterable[Revision]) -> dict[str, int]:
    found = Counter(effect for revision in revisions for effect in revision.effects)
    return {effect.value: found[effect] for effect in Effect}


def summary(draft: Draft) -> str:
    place = _("under %(parent)s") % {"parent": draft.parent_code} if draft.parent_code else _("a root topic")
    names = " / ".join(dict.fromkeys(filter(None, [draft.name, draft.name_en])))
    text = f"{names}, {place}" + (f": {draft.description}" if draft.description else "")
    extras = extra_parts(draft) | ({_("Status"): _("Deprecated")} if draft.extras.retired else {})
    extras.pop(_("Source URI"), None)  # It would double the length of each row, and the topic's page has it.
    return "; ".join([text, *(f"{label}: {Truncator(part).chars(LONGEST_SHOWN)}" for label, part in extras.items())])


def extra_parts(draft: Draft) -> dict[str, str]:
    extras = draft.extras
    parts = {heading: ", ".join(term.text for term in terms) for heading, terms in by_heading(extras.terms).items()} | {
        _("Further parents"): ", ".join(extras.broader),
        _("Related"): ", ".join(extras.related),
        _("Replaced by"): extras.replaced_by or "",
        _("Source URI"): extras.uri or "",
    }
    return {label: text for label, text in parts.items() if text}


def _parts(draft: Draft) -> dict[str, str]:
    parts = {
        _("Status"): _("Deprecated") if draft.extras.retired else _("Official"),
        _("Name"): draft.name,
        _("English name"): draft.name_en,
        _("Parent"): draft.parent_code or _("None: a root topic"),
        _("Description"): draft.description,
    }
    return {label: text for label, text in parts.items() if text} | extra_parts(draft)

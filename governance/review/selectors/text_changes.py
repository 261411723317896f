"""How an entity's title and text differ from those that a fingerprint stands for."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from governance.host.models import ImportedEntity, UnitVersion
from governance.host.selectors import catalog, entities
from governance.host.selectors.entities import TITLE_DIGITS, Entity

MOST_VERSIONS = 50
# Comparing takes quadratic time at worst. A longer stretch of changes is shown as replaced whole.
MOST_COMPARED_WORDS = 1500
WORDS_AROUND = 12
MOST_SHOWN_WORDS = 120


@dataclass(frozen=True)
class TextChange:
    """`title` and `text` are HTML, and empty for a part that is the same. `is_whole`: each earlier part was found."""

    title: str
    text: str
    is_whole: bool


def since(entity: Entity, fingerprint: str | None, earlier_title: str | None) -> TextChange | None:
    """None if nothing has changed, or that is unknown."""
    if not (fingerprint and entity.fingerprint and entity.has_changed_since(fingerprint)):
        return None
    title = text = ""
    is_whole = True
    if entity.fingerprint[:TITLE_DIGITS] != fingerprint[:TITLE_DIGITS]:
        if entities.fingerprint_of(earlier_title, "")[:TITLE_DIGITS] == fingerprint[:TITLE_DIGITS]:
            title = marked_difference(earlier_title or "", entity.title)
        else:
            is_whole = False
    if entity.fingerprint[TITLE_DIGITS:] != fingerprint[TITLE_DIGITS:]:
        if (earlier := earlier_text(entity, fingerprint)) is not None:
            text = marked_difference(earlier, entity.text)
        else:
            is_whole = False
    return TextChange(title, text, is_whole)


def earlier_text(entity: Entity, fingerprint: str) -> str | None:
    """From the host's versions of a unit, or from the console's history of an imported entity."""
    if entity.collection == entities.UNITS and catalog.has_table("unit_version"):
        key = entity.code.removeprefix(f"{entities.UNITS}::")
        unit = {"unit": key} if key != entity.code else {"unit__canonical_address": key}
        versions = UnitVersion.objects.filter(**unit).order_by("-version_seq")
    else:
        versions = ImportedEntity.history.filter(code=entity.code).order_by("-history_id")  # type: ignore[attr-defined]
    for text in versions.values_list("body", flat=True)[:MOST_VERSIONS]:
        if entities.fingerprint_of("", text)[TITLE_DIGITS:] == fingerprint[TITLE_DIGITS:]:
            return text or ""
    return None


def marked_difference(before: str, after: str) -> SafeString:
    """The words that went and came, with a few around them."""
    old, new = (re.findall(r"\S+\s*", text.strip() + " ") for text in (before, after))
    start = _shared_length(old, new)
    end = _shared_length(old[start:][::-1], new[start:][::-1])
    gone, come = old[start : len(old) - end], new[start : len(new) - end]
    steps = [("replace", 0, len(gone), 0, len(come))]
    if max(len(gone), len(come)) <= MOST_COMPARED_WORDS:
        steps = list(SequenceMatcher(None, gone, come).get_opcodes())
    parts = [escape(("… " if start > WORDS_AROUND else "") + "".join(old[:start][-WORDS_AROUND:]))]
    for step, old_from, old_to, new_from, new_to in steps:
        if step == "equal":
            parts.append(escape(_shortened(gone[old_from:old_to], 2 * WORDS_AROUND)))
            continue
        for tag, words in (("del", gone[old_from:old_to]), ("ins", come[new_from:new_to])):
            if words:
                parts.append(format_html("<{0}>{1}</{0}> ", tag, _shortened(words, MOST_SHOWN_WORDS).rstrip()))
    parts.append(escape("".join(old[len(old) - end :][:WORDS_AROUND]) + ("…" if end > WORDS_AROUND else "")))
    return mark_safe("".join(parts).strip())


def _shared_length(one: list[str], other: list[str]) -> int:
    differing = (place for place, pair in enumerate(zip(one, other, strict=False)) if pair[0] != pair[1])
    return next(differing, min(len(one), len(other)))


def _shortened(words: list[str], most: int) -> str:
    return "".join(words if len(words) <= most else [*words[: most // 2], "… ", *words[-most // 2 :]])

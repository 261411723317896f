"""Reads a proposal's evidence, and marks it in the entity's text."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

MOST_ITEMS = 50
QUOTE_KEYS = ("ref", "quote", "text")
EXCERPT = 140


@dataclass(frozen=True)
class Item:
    """One piece of evidence. `rest` is whatever else the proposer said about it."""

    quote: str = ""
    kind: str = ""
    weight: float | None = None
    rest: Any = None
    whole_word: bool = False


def items(evidence: Any) -> list[Item]:
    """Evidence is usually a list of {kind, ref, weight}, but any JSON is shown."""
    if evidence in (None, "", {}):
        return []
    return [_item(entry) for entry in (evidence if isinstance(evidence, list) else [evidence])[:MOST_ITEMS]]


def synonyms(names: list[str]) -> list[Item]:
    """A topic's other names, to be marked beside the proposer's quotes. They count only as whole words."""
    return [Item(name, whole_word=True) for name in names[:MOST_ITEMS]]


def _item(entry: Any) -> Item:
    if not isinstance(entry, dict):
        return Item(quote=entry) if isinstance(entry, str) else Item(rest=entry)
    rest = dict(entry)
    quote = next((rest.pop(key) for key in QUOTE_KEYS if isinstance(rest.get(key), str)), "")
    kind = rest.pop("kind") if isinstance(rest.get("kind"), str) else ""
    weight = rest.pop("weight") if type(rest.get("weight")) in (int, float) and abs(rest["weight"]) < 1e9 else None
    return Item(quote, kind, weight, rest or None)


def marked(text: str, found: list[Item]) -> SafeString:
    """`text`, escaped, with each quote marked where it starts a word."""
    text = unicodedata.normalize("NFC", text)
    quotes = _quotes(found)
    parts = quotes.split(text) if quotes else [text]
    return mark_safe("".join(f"<mark>{escape(part)}</mark>" if n % 2 else escape(part) for n, part in enumerate(parts)))


def excerpt(text: str, found: list[Item]) -> str:
    """A line or two of `text`, from a little before the first quote."""
    text = unicodedata.normalize("NFC", text)
    quotes = _quotes(found)
    first = quotes.search(text) if quotes else None
    start = 0
    if first and first.end() > EXCERPT // 2:
        start = text.find(" ", max(0, first.start() - EXCERPT // 4), first.start()) + 1 or first.start()
    end = start + EXCERPT
    if end < len(text):
        end = max(text.rfind(" ", start, end), end - EXCERPT // 4)
    return f"{'… ' if start else ''}{text[start:end]}{' …' if end < len(text) else ''}"


def _quotes(found: list[Item]) -> re.Pattern[str] | None:
    quotes = {
        (unicodedata.normalize("NFC", item.quote.strip()), item.whole_word) for item in found if item.quote.strip()
    }
    longest_first = "|".join(
        re.escape(quote) + (r"(?!\w)" if whole_word else "")
        for quote, whole_word in sorted(quotes, key=lambda each: -len(each[0]))
    )
    return re.compile(rf"(?<!\w)({longest_first})", re.IGNORECASE) if quotes else None

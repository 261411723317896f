"""Finds the topic that a file means, by code, URI, name or synonym, for many rows and with no query for each."""

import re
from collections import defaultdict
from functools import cached_property, lru_cache
from typing import NamedTuple
from unicodedata import normalize

from rapidfuzz import fuzz, process

from governance.core.text import fold
from governance.host.models import Node
from governance.intake.selectors.tag_matching import words
from governance.registry.models import Axis
from governance.topics.models import WAITING, ProposedTopic, State
from governance.topics.selectors import vocabulary

LONGEST_NAME = 2000
MOST_SUGGESTIONS = 3
# Of 100. Below it, a name has too little in common with the text to be worth offering.
LEAST_LIKENESS = 75
_PATH = re.compile(r"\s+[>/]\s+")


class Topic(NamedTuple):
    """`is_stored` is false for a proposed topic on a host whose taxonomy takes only official ones."""

    name: str
    name_en: str | None
    parent_code: str | None
    state: str
    is_stored: bool


class TopicIndex:
    """All of an axis's topics, official or waiting. Case does not tell names apart, but accents do."""

    def __init__(self, axis: Axis, prefix: str = "") -> None:
        self.prefix = prefix
        columns = ("code", "name", "name_en")
        waiting = ProposedTopic.objects.filter(axis_code=axis.pk, state__in=WAITING)
        stored = Node.objects.filter(facet__code=axis.facet_code)
        self.topics = {
            row[0]: Topic._make((*row[1:], False)) for row in waiting.values_list(*columns, "parent_code", "state")
        }
        self.topics |= {
            row[0]: Topic._make((*row[1:], True)) for row in stored.values_list(*columns, "parent__code", "status")
        }
        # Read now, because the connection is busy while the rows stream.
        self._other_names = [row for row in vocabulary.other_names(axis) if row[0] in self.topics]
        self._remembered = lru_cache(maxsize=100_000)(self._seek)

    def fitting(self, text: str) -> tuple[str, ...]:
        """The codes that fit best: none, one, or several that the text cannot tell apart."""
        return self._remembered(text) if len(text) <= LONGEST_NAME else ()

    def _seek(self, text: str) -> tuple[str, ...]:
        for code in (self.prefix + text, text):
            if code in self.topics:
                return (code,)
        text = text.removeprefix("<").removesuffix(">") if "://" in text else text.removeprefix("__label__")
        ways, key = self._ways, _key(text)
        for found in (
            ways["uri"].get(text),
            ways["name"].get(key, set()) | ways["code"].get(_key(self.prefix + text), ways["code"].get(key, set())),
            ways["synonym"].get(key),
            ways["words"].get(words(key)),
        ):
            if found:
                return self._best(found, text)
        return self._by_path(text)

    def _best(self, codes: set[str], text: str) -> tuple[str, ...]:
        in_use = {code for code in codes if self.topics[code].state in (State.ACTIVE, *WAITING)} or codes
        exact = {code for code in in_use if text in (code, self.topics[code].name, self.topics[code].name_en)}
        return tuple(sorted(exact or in_use))

    def _by_path(self, text: str) -> tuple[str, ...]:
        """In "Toys > Kites", the parent tells which Kites is meant."""
        *above, last = _PATH.split(text)[-2:]
        if not above:
            return ()
        parents = self.fitting(above[0])
        return tuple(code for code in self.fitting(last) if self.topics[code].parent_code in parents)

    @cached_property
    def _ways(self) -> dict[str, dict[str, set[str]]]:
        ways: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        names = [(code, "name", name) for code, topic in self.topics.items() for name in (topic.name, topic.name_en)]
        for code, kind, text in (*names, *self._other_names):
            if text and kind == "uri":
                ways[kind][text].add(code)
            elif text:
                ways[kind][_key(text)].add(code)
                ways["words"][words(_key(text))].add(code)
        for code in self.topics:
            ways["code"][_key(code)].add(code)
        return ways

    @cached_property
    def _spellings(self) -> tuple[list[str], list[str]]:
        """Every folded code, name and synonym of the topics in use, with the code of each."""
        pairs = [
            (fold(text), code)
            for way in ("code", "name", "synonym")
            for text, codes in self._ways[way].items()
            for code in codes
            if self.topics[code].state in (State.ACTIVE, *WAITING)
        ]
        return [text for text, _code in pairs], [code for _text, code in pairs]

    def nearest(self, text: str) -> list[str]:
        spellings, codes = self._spellings
        wanted = fold(re.split(r"[/#>]", text.rstrip("/>"))[-1])
        found = process.extract(wanted, spellings, scorer=fuzz.ratio, limit=10, score_cutoff=LEAST_LIKENESS)
        return list(dict.fromkeys(codes[position] for _text, _likeness, position in found))[:MOST_SUGGESTIONS]

    def name_of(self, code: str) -> str:
        topic = self.topics[code]
        return f"{topic.name} ({code})"


def _key(text: str) -> str:
    return " ".join(normalize("NFKC", text).casefold().split())

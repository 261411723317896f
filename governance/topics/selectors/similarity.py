"""Finds topics whose names look alike, in either language, ignoring case, accents and word order."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process

from governance.core import sql
from governance.core.text import fold
from governance.host.models import Node

# Out of 100: about one letter in six may differ. It only raises a warning, and decides nothing.
ALIKE = 84
SHOWN = 3


class Named(NamedTuple):
    code: str
    name: str
    name_en: str | None
    status: str

    @property
    def label(self) -> str:
        return Node(name=self.name, name_en=self.name_en).label


@lru_cache(maxsize=65_536)
def _key(name: str) -> str:
    return " ".join(sorted(re.findall(r"[^\W_]+", fold(name)))) or name


class Names:
    """The names of an axis's official and waiting topics."""

    def __init__(self, axis_code: str) -> None:
        topics = [Named(**row) for row in sql.rows(sql.load("topics/names"), {"axis": axis_code})]
        named = [(topic, name) for topic in topics for name in {topic.name, topic.name_en} if name]
        self.topics, self.keys = [topic for topic, _name in named], [_key(name) for _topic, name in named]

    def like(self, topic: Any) -> list[Named]:
        """The closest few to anything that has a code, a name and an English name, apart from itself."""
        matches = [
            (-score, self.topics[index].code, index)
            for name in filter(None, {topic.name, topic.name_en})
            for _text, score, index in process.extract(
                _key(name), self.keys, scorer=fuzz.ratio, score_cutoff=ALIKE, limit=2 * SHOWN + 2
            )
        ]
        found = {code: self.topics[index] for _score, code, index in sorted(matches) if code != topic.code}
        return list(found.values())[:SHOWN]

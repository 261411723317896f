"""Finds topics whose names look alike, in either language, ignoring case, accents and word order."""

import json
import re
from functools import lru_cache
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process

from governance.core import sql
from governance.core.text import fold
from governance.host import topic_index
from governance.host.models import Node
from governance.registry.selectors.lookup import find_axis
from governance.topics.models import WAITING, ProposedTopic

# Out of 100: about one letter in six may differ. It only raises a warning, and decides nothing.
ALIKE = 84
SHOWN = 3
# An axis with more topics is not read whole: the index gives those that share half of a name.
MOST_READ = 1000
READ_A_PROBE = 30


class Named(NamedTuple):
    code: str
    name: str
    name_en: str | None
    status: str

    @property
    def label(self) -> str:
        return Node(name=self.name, name_en=self.name_en).label


@lru_cache(maxsize=65_536)
def sorted_words(name: str) -> str:
    return " ".join(sorted(re.findall(r"[^\W_]+", fold(name)))) or name


def every_name(axis_code: str) -> list[Named]:
    """The axis's official and waiting topics."""
    return [Named(**row) for row in sql.rows(sql.load("topics/names"), {"axis": axis_code})]


class Names:
    """The names of an axis's official and waiting topics."""

    def __init__(self, axis_code: str) -> None:
        self.facet_code = find_axis(axis_code).facet_code
        self.is_whole = topic_index.totals(self.facet_code).topics <= MOST_READ
        if self.is_whole:
            self.known = every_name(axis_code)
        else:
            waiting = ProposedTopic.objects.filter(axis_code=axis_code, state__in=WAITING)
            self.known = [Named(*row) for row in waiting.values_list("code", "name", "name_en", "state")[:MOST_READ]]

    def like(self, topic: Any) -> list[Named]:
        """The closest few to anything that has a code, a name and an English name, apart from itself."""
        own = [name for name in {topic.name, topic.name_en} if name]
        others = self.known if self.is_whole else [*self.known, *self._sharing_half(own)]
        named = [(other, name) for other in others for name in {other.name, other.name_en} if name]
        keys = [sorted_words(name) for _other, name in named]
        matches = [
            (-score, named[index][0].code, index)
            for name in own
            for _text, score, index in process.extract(
                sorted_words(name), keys, scorer=fuzz.ratio, score_cutoff=ALIKE, limit=4 * SHOWN + 4
            )
        ]
        found = {code: named[index][0] for _score, code, index in sorted(matches) if code != topic.code}
        return list(found.values())[:SHOWN]

    def _sharing_half(self, names: list[str]) -> list[Named]:
        """One slip of spelling leaves one half of a name as it was."""
        halves = [
            part for key in map(sorted_words, names) for part in (key, key[: len(key) // 2], key[len(key) // 2 :])
        ]
        probes = json.dumps([words for half in halves if (words := half.split())])
        params = {"probes": probes, "facet": self.facet_code, "most": READ_A_PROBE}
        return [Named(**row) for row in sql.rows(sql.load("topics/similar_names"), params)]

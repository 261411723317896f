"""Finds words in names, titles and addresses. No index serves that, so each table is read for a limited time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from governance.console.selectors.search import patterns
from governance.console.selectors.search.hits import Group, Hit
from governance.core import sql
from governance.core.text import fold
from governance.core.time_limits import time_limit
from governance.council.selectors import other_requests, titles
from governance.host.selectors import catalog, nodes, standalone
from governance.ui.links import url_of

# A scan stops itself on time and keeps its hits. The hard limit is for one that waits on a lock or a disk.
HARD_LIMIT_MARGIN = 1000


@dataclass(frozen=True)
class Source:
    """`sql/search/<table>.sql` gives each row's key, name, code and state."""

    table: str
    label: Any
    url: Callable[[str], str]
    readable: Callable[[list[str]], list[str]] = list


SOURCES = (
    Source("axis_registry", _("Axes"), lambda key: url_of("axis", key)),
    Source("information_unit", _("Information units"), lambda key: url_of("entity", key)),
    Source("tac_logical_unit", _("Logical units"), lambda key: url_of("unit", key)),
    Source("approval_requests", _("Requests"), lambda key: url_of("request", key), titles.readable),
)
# Someone else's database may have a table of this name that holds something else.
IMPORTED = Source("entities", _("Entities"), lambda key: url_of("entity", key))


def matches(text: str, *, most: int, milliseconds: int) -> list[Group]:
    """The groups that have hits or were cut short. A hit has every word, ignoring case, accents and Unicode form."""
    if not fold(text):
        return []
    groups = [_topics(text, most, milliseconds)]
    sources = (IMPORTED, *SOURCES) if standalone.is_standalone() else SOURCES
    groups += [_group(source, text, most, milliseconds) for source in sources if catalog.has_table(source.table)]
    return [group for group in groups if group.hits or group.cut_short]


def _topics(text: str, most: int, milliseconds: int) -> Group:
    found = []
    with time_limit(milliseconds + HARD_LIMIT_MARGIN) as limit:
        found = nodes.search(text, limit=most + 1)
    hits = [
        Hit("", url_of("topic", node.code), node.label, node.code, node.status or "", node.other_label)
        for node in found
    ]
    return Group(_("Topics"), hits[:most], len(hits) > most, limit.exceeded)


def _group(source: Source, text: str, most: int, milliseconds: int) -> Group:
    rows, cut_short = scan(source.table, patterns.of_words(text), most=most + 1, milliseconds=milliseconds)
    names = source.readable([row["name"] or row["code"] for row in rows])
    hits = [
        Hit("", source.url(row["key"]), name, row["code"], row["state"] or "")
        for row, name in zip(rows, names, strict=True)
    ]
    hits.sort(key=lambda hit: fold(hit.name) != fold(text))
    return Group(source.label, hits[:most], len(hits) > most, cut_short)


def scan(table: str, expressions: list[str], *, most: int, milliseconds: int) -> tuple[list[dict[str, Any]], bool]:
    """The rows whose name and code match every regular expression, and whether time ran out."""
    statement = sql.load("console/search/scan", source=sql.load(f"console/search/{table}"))
    params = {"patterns": expressions, "milliseconds": milliseconds, "most": most}
    params |= {"language": get_language(), "recent": other_requests.RECENT}
    rows = []
    with time_limit(milliseconds + HARD_LIMIT_MARGIN) as limit:
        rows = sql.rows(statement, params)
    in_time = [row for row in rows if not row["late"]]
    return in_time, limit.exceeded or len(in_time) < len(rows)

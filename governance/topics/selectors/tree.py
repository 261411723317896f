"""Reads the visible part of an axis's tree of official topics."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from governance.core import sql
from governance.core.collation import reads_english
from governance.host import topic_index
from governance.host.models import Node
from governance.host.selectors import nodes
from governance.registry.models import Axis
from governance.review.selectors import tally
from governance.topics.models import State
from governance.topics.selectors import impact
from governance.ui.counts import Count

LEVEL_SIZE = 50


@dataclass
class Row:
    """`more` holds the last shown topic of each level that is cut short after this row."""

    node: Node
    indent: int = 0
    children: int = 0
    is_open: bool = False
    parent_code: str = ""
    labels: Count | None = None
    zones: Counter[str] = field(default_factory=Counter)
    toggle: str = ""
    more: list["Row"] = field(default_factory=list)


def branch(
    facet_code: str, *, top: Node | None = None, opened: Collection[str] = (), after: str = "", deprecated: bool = False
) -> list[Row]:
    """The topics under `top`, or the roots, in name order. Those in `opened` are followed by their children."""
    params = {
        "facet": facet_code,
        "statuses": _statuses(deprecated),
        "top": top.pk if top else 0,
        "open": list(opened),
        "after": after,
        "size": LEVEL_SIZE,
    }
    levels: dict[int, list[Any]] = defaultdict(list)
    statement = sql.load(
        "topics/levels",
        key="sort_en" if reads_english() else "sort_vi",
        child_count="active_children + deprecated_children" if deprecated else "active_children",
    )
    topic_index.refresh()
    node: Any
    for node in Node.objects.raw(statement, params):
        levels[node.level].append(node)

    rows: list[Row] = []

    def walk(parent: Node | None, indent: int) -> None:
        level = levels.pop(parent.pk if parent else 0, [])
        for node in level[:LEVEL_SIZE]:
            row = Row(node, indent, node.child_count, node.code in opened, parent.code if parent else "")
            rows.append(row)
            walk(node, indent + 1)
        if len(level) > LEVEL_SIZE:
            rows[-1].more.append(row)

    walk(top, 0)
    return _counted(rows)


def matches(axis: Axis, text: str, *, deprecated: bool = False) -> list[Row]:
    found = nodes.search(text, facet_code=axis.facet_code, active_only=not deprecated, limit=LEVEL_SIZE)
    return _counted([Row(node) for node in found if node.status in _statuses(deprecated)])


def _statuses(deprecated: bool) -> list[str]:
    return [State.ACTIVE.value, State.DEPRECATED.value] if deprecated else [State.ACTIVE.value]


def _counted(rows: list[Row]) -> list[Row]:
    codes = [row.node.code for row in rows]
    labels, zones = impact.labels(codes), tally.of_nodes(codes)
    for row in rows:
        row.labels, row.zones = labels.get(row.node.code), zones[row.node.code]
    return rows

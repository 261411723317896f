"""Reads an axis of many topics a part at a time, through the console's index. Its rows are the contract's."""

import json
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

from governance.core import sql
from governance.core.collation import reads_english, sort_key
from governance.explorer.errors import limited
from governance.explorer.hierarchy import Hierarchy
from governance.explorer.selectors import contract
from governance.explorer.selectors.contract import Node, Reading
from governance.host import topic_index
from governance.host.models import Facet
from governance.host.models import Node as Topic
from governance.host.selectors import catalog, nodes
from governance.registry.choices import RenderKind, SourceKind
from governance.registry.models import Axis

# An axis with no more topics than this is computed whole.
MOST_READ_WHOLE = 200
# A page opens branches while it has room, so the children of this many neighbours are read along with a node's.
READ_AHEAD = 60
NO_LINKS = "SELECT 0 AS narrow, 0 AS broad WHERE false"
ROOT = 0


def facet_of(axis: Axis) -> tuple[str, topic_index.Totals] | None:
    """The facet, if the axis shows all of its many topics as they stand, with no filter or mapping of its own."""
    given = axis.node_filter or {}
    is_plain = (
        isinstance(given, dict)
        and given.keys() <= {"facet_code", "facet_id"}
        and axis.source_kind in (None, SourceKind.TABLE)
        and axis.ui_render_kind in (None, RenderKind.TREE, RenderKind.GROUPED)
        and (axis.lifecycle_field or "status").rpartition(".")[2] == "status"
        and not (axis.reliability_source or axis.derived_from)
    )
    if not is_plain or (axis.node_source or "taxonomy") not in ("taxonomy", "public.taxonomy"):
        return None
    code = given.get("facet_code", None if axis.node_source else axis.facet_code)
    if "facet_id" in given:
        facets = Facet.objects.filter(pk=given["facet_id"]) if type(given["facet_id"]) is int else Facet.objects.none()
        code = next((facet.code for facet in facets if code in (None, facet.code)), None)
    if not isinstance(code, str) or (totals := topic_index.totals(code)).topics <= MOST_READ_WHOLE:
        return None
    return code, totals


def without_nodes(axis: Axis) -> Axis:
    """A copy whose reading gives the binding and any error of the source, and no rows."""
    empty = copy(axis)
    empty.node_filter = {**(axis.node_filter or {}), "id_in": [], "map": {"parent": None}}
    return empty


def read(axis: Axis, *, official: bool = False, translated: bool = True) -> "LargeAxis | None":
    if (found := facet_of(axis)) is None:
        return None
    reading = contract.read(without_nodes(axis))
    reading.axis = axis
    return None if reading.error else LargeAxis(reading, *found, official=official, translated=translated)


class LargeAxis(Hierarchy):
    """`nodes` has those that were read so far. With `official`, candidates are left out."""

    def __init__(
        self, reading: Reading, facet_code: str, totals: topic_index.Totals, *, official: bool, translated: bool
    ) -> None:
        super().__init__([])
        self.reading, self.facet_code, self.official, self.translated = reading, facet_code, official, translated
        self.size = 0 if official and reading.binding.is_candidate else totals.size(official=official)
        self._links = sql.load("explorer/topic_links") if catalog.has_table("universal_edges") else NO_LINKS
        self._ids: dict[Node, int] = {}
        self._order: dict[Node, tuple[Any, ...]] = {}
        self._neighbours: dict[Node, list[Node]] = {}

    def find(self, code: str) -> Node | None:
        """Also reads every topic above it."""
        if (topic := Topic.objects.filter(code=code).first()) is None:
            return None
        wanted, asked = {code, *(above.code for above in nodes.ancestors(topic))}, set[str]()
        while wanted := wanted - asked:
            asked |= wanted
            wanted = {parent for node in self.called(list(wanted)) for parent in node.parent_codes}
        return self.nodes.get(code)

    def called(self, codes: Sequence[str]) -> list[Node]:
        return self._read(codes=codes)

    def after(self, code: str, most: int, *, official: bool) -> list[Node]:
        """The next topics in order of code."""
        codes = sql.column(
            "SELECT code FROM governance.topic_place WHERE code > %s"
            " AND facet_id = (SELECT id FROM public.taxonomy_facets WHERE code = %s)"
            " AND NOT (%s AND governance.explorer_is_candidate(status)) ORDER BY code LIMIT %s",
            [code, self.facet_code, official, most],
        )
        found = [node for node in self.called(codes) if not (official and node.is_candidate)]
        return sorted(found, key=lambda node: node.node_code)

    def roots(self) -> list[Node]:
        return [node for node in self._read(parents=[ROOT]) if not node.parent_codes]

    def child_count(self, node: Node) -> int:
        return node.child_count

    def children(self, node: Node) -> list[Node]:
        if node.child_count and node.node_code not in self._children:
            parents, room = [node], READ_AHEAD - node.child_count
            for other in self._neighbours[node]:
                if other is not node and 0 < other.child_count <= room and other.node_code not in self._children:
                    parents.append(other)
                    room -= other.child_count
            self.read_children(parents)
        return super().children(node)

    def read_children(self, parents: Iterable[Node]) -> None:
        families: dict[str, list[Node]] = {parent.node_code: [] for parent in parents}
        for child in self._read(parents=[self._ids[self.nodes[code]] for code in families]):
            for code in families.keys() & child.parent_codes:
                families[code].append(child)
        self._children |= families

    def _read(self, *, codes: Sequence[str] = (), parents: Sequence[int] = ()) -> list[Node]:
        params = {
            "facet": self.facet_code,
            "codes": list(codes),
            "parents": list(parents),
            "official": self.official,
            "axis": contract.as_json(self.reading.axis),
            "binding": json.dumps(vars(self.reading.binding)),
        }
        with limited(self.reading.settings.time_limit_ms):
            rows = sql.rows(sql.load("explorer/topic_nodes", links=self._links), params)
        found = [self._node(**row) for row in rows if not (self.official and row["is_candidate"])]
        found.sort(key=self._order.__getitem__)
        self._neighbours |= dict.fromkeys(found, found)
        return found

    def _node(self, id: int, name_en: str | None, sort: int | None, **values: Any) -> Node:
        if (code := values["node_code"]) not in self.nodes:
            unknown: dict[str, Any] = dict.fromkeys(("count_value", "entity_codes", "coordinates", "reliability_note"))
            node = self.nodes[code] = Node(**values, **unknown, label_codes=[code])
            if self.translated:
                topic = Topic(name=node.label, name_en=name_en)
                node.label, node.other_label = topic.label, topic.other_label
            self._ids[node] = id
            self._order[node] = (
                sort is None,
                sort,
                sort_key(node.label, english=self.translated and reads_english()),
                code,
            )
        return self.nodes[code]

"""The shape of the vocabulary in memory, to try a change on before it is made."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import count

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal
from governance.host.selectors import catalog
from governance.topics.selectors import edges

SHOWN_OF_A_CYCLE = 8


@dataclass
class Place:
    code: str
    parent: str | None
    facet: str | None
    status: str | None
    replaced_by: str | None = None
    depth: int = 0


class Misplaced(Refusal):
    """The topics in `codes` would form a cycle, or lie too deep."""

    def __init__(self, message: str, codes: Iterable[str]) -> None:
        super().__init__(message, field="parent_code")
        self.codes = list(codes)


class TopicTree:
    """Parents, and the links that say one topic is broader than another. Neither may lead in a circle."""

    def __init__(self) -> None:
        self.places = {row["code"]: Place(**row) for row in sql.rows(sql.load("topics/places"))}
        self.broader: dict[str, set[str]] = defaultdict(set)
        for narrow, broad in edges.hierarchy():
            self.broader[narrow].add(broad)

    def lineage(self, code: str) -> list[str]:
        """The topic, then each topic that it was merged into."""
        line = [code]
        while (place := self.places.get(line[-1])) and place.status != "active" and place.replaced_by:
            if place.replaced_by in line:
                break
            line.append(place.replaced_by)
        return line

    def successor(self, code: str | None) -> str | None:
        return self.lineage(code)[-1] if code else None

    def children(self, code: str) -> list[str]:
        return sorted(place.code for place in self.places.values() if place.parent == code)

    def above(self, codes: Iterable[str]) -> dict[str, set[str]]:
        """These topics and all that are broader, each with those directly above it."""
        graph: dict[str, set[str]] = {}
        todo = list(codes)
        while todo:
            if (code := todo.pop()) not in graph:
                parent = self.places[code].parent if code in self.places else None
                graph[code] = self.broader.get(code, set()) | ({parent} if parent else set())
                todo.extend(graph[code])
        return graph

    def rearrange(self, parents: Mapping[str, str | None]) -> list[Place]:
        """Gives these topics these parents. Returns them and their descendants with new depths, parents first."""
        for code, parent in parents.items():
            self.places[code].parent = parent
        affected = self._with_descendants(parents)
        depths: dict[str, int] = {}
        try:
            order = list(TopologicalSorter(self.above(sorted(affected))).static_order())
        except CycleError as error:
            cycle = error.args[1]
            path = " › ".join([*cycle[:SHOWN_OF_A_CYCLE], "…"] if len(cycle) > SHOWN_OF_A_CYCLE else cycle)
            raise Misplaced(_("That would make a cycle: %(path)s.") % {"path": path}, cycle[1:]) from None
        for code in order:
            parent = self.places[code].parent if code in self.places else None
            depths[code] = depths[parent] + 1 if parent else 0
        placed = [self.places[code] for code in order if code in affected]
        for place in placed:
            place.depth = depths[place.code]
        _check_depth(placed)
        return placed

    def _with_descendants(self, codes: Iterable[str]) -> set[str]:
        below = defaultdict(list)
        for place in self.places.values():
            below[place.parent].append(place.code)
        found, todo = set(), list(codes)
        while todo:
            if (code := todo.pop()) not in found:
                found.add(code)
                todo.extend(below[code])
        return found


def _check_depth(placed: list[Place]) -> None:
    deepest = max(placed, key=lambda place: place.depth, default=None)
    if deepest is None or catalog.accepts("taxonomy", "depth", deepest.depth):
        return
    limit = next(depth for depth in count() if not catalog.accepts("taxonomy", "depth", depth)) - 1
    raise Misplaced(
        _("%(code)s would be at depth %(depth)d, and this database allows depths 0 to %(limit)d.")
        % {"code": deepest.code, "depth": deepest.depth, "limit": limit},
        [deepest.code],
    )

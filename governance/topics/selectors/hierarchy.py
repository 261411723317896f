"""The part of the vocabulary that a change concerns, in memory, to try the change on before it is made."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal
from governance.host.selectors import catalog
from governance.registry.models import Axis
from governance.topics.models import UNOFFICIAL, ProposedTopic
from governance.topics.selectors import edges

SHOWN_OF_A_CYCLE = 8


@dataclass
class Place:
    """`id` is None for a topic that has no row."""

    code: str
    parent: str | None
    facet: str | None
    status: str | None
    replaced_by: str | None = None
    depth: int = 0
    id: int | None = None


class Misplaced(Refusal):
    """The topics in `codes` would form a cycle, or lie too deep."""

    def __init__(self, message: str, codes: Iterable[str]) -> None:
        super().__init__(message, field="parent_code")
        self.codes = list(codes)


class Cycle(Misplaced):
    """Each of `codes` is directly below the one before it, and the first is below the last."""


class TopicTree:
    """Parents, and the links that say one topic is broader than another. Neither may lead in a circle.

    `places` has the topics that were loaded. With `proposals_of`, that axis's proposed topics count too, in their
    state on the ladder: on some hosts they have no row.
    """

    def __init__(self, proposals_of: Axis | None = None) -> None:
        self.places: dict[str, Place] = {}
        self.broader: dict[str, set[str]] = defaultdict(set)
        for narrow, broad in edges.hierarchy():
            self.broader[narrow].add(broad)
        self._asked: set[str | None] = {None}
        self._facet = proposals_of.facet_code if proposals_of else None
        self._proposals = ProposedTopic.objects.none()
        if proposals_of:
            self._proposals = ProposedTopic.objects.filter(axis_code=proposals_of.pk, state__in=UNOFFICIAL)

    def load(self, codes: Iterable[str | None]) -> None:
        """Reads these topics, all that are above them, and all that replace them."""
        wanted, rowless = set(codes), []
        while wanted := wanted - self._asked:
            self._asked |= wanted
            found = {row["code"]: Place(**row) for row in sql.rows(sql.load("topics/places"), [list(wanted)])}
            proposed = self._proposals.filter(code__in=wanted).values_list("code", "parent_code", "state")
            for code, parent, state in proposed:
                if code not in found:
                    found[code] = Place(code, parent, self._facet, state)
                    rowless.append(found[code])
                elif found[code].status in UNOFFICIAL:
                    found[code].status = state
            self.places |= found
            wanted = {
                other
                for place in found.values()
                for other in (place.parent, place.replaced_by, *self.broader.get(place.code, ()))
            }
        for place in rowless:
            place.parent = self.successor(place.parent)

    def lineage(self, code: str) -> list[str]:
        """The topic, then each topic that it was merged into."""
        if code not in self._asked:
            self.load([code])
        line = [code]
        while (place := self.places.get(line[-1])) and place.status != "active" and place.replaced_by:
            if place.replaced_by in line:
                break
            line.append(place.replaced_by)
        return line

    def successor(self, code: str | None) -> str | None:
        return self.lineage(code)[-1] if code else None

    def children(self, code: str) -> list[str]:
        self.load([code])
        self._load_children([code])
        return sorted(place.code for place in self.places.values() if place.parent == code)

    def above(self, codes: Iterable[str]) -> dict[str, set[str]]:
        """These topics and all that are broader, each with those directly above it."""
        graph: dict[str, set[str]] = {}
        todo = list(codes)
        self.load(todo)
        while todo:
            if (code := todo.pop()) not in graph:
                parent = self.places[code].parent if code in self.places else None
                graph[code] = self.broader.get(code, set()) | ({parent} if parent else set())
                todo.extend(graph[code])
        return graph

    def rearrange(self, parents: Mapping[str, str | None]) -> list[Place]:
        """Gives these topics these parents. Returns them and their descendants with new depths, parents first."""
        self.load([*parents, *parents.values()])
        for code, parent in parents.items():
            self.places[code].parent = parent
        affected = self._with_descendants(parents)
        depths: dict[str, int] = {}
        try:
            order = list(TopologicalSorter(self.above(sorted(affected))).static_order())
        except CycleError as error:
            cycle = error.args[1]
            path = " › ".join([*cycle[:SHOWN_OF_A_CYCLE], "…"] if len(cycle) > SHOWN_OF_A_CYCLE else cycle)
            raise Cycle(_("That would make a cycle: %(path)s.") % {"path": path}, cycle[1:]) from None
        for code in order:
            parent = self.places[code].parent if code in self.places else None
            depths[code] = depths[parent] + 1 if parent else 0
        placed = [self.places[code] for code in order if code in affected]
        for place in placed:
            place.depth = depths[place.code]
        _check_depth(placed)
        return placed

    def _load_children(self, codes: Collection[str]) -> None:
        ids = [self.places[code].id for code in codes if code in self.places and self.places[code].id]
        rows = sql.column("SELECT code FROM public.taxonomy WHERE parent_id = ANY (%s)", [ids]) if ids else []
        self.load([*rows, *self._proposals.filter(parent_code__in=codes).values_list("code", flat=True)])

    def _with_descendants(self, codes: Iterable[str]) -> set[str]:
        found: set[str] = set()
        level = set(codes)
        while level:
            found |= level
            self._load_children(level)
            level = {place.code for place in self.places.values() if place.parent in level} - found
        return found


def depth_limit(wanted: int) -> int | None:
    """The deepest level that this host allows, if `wanted` is beyond it. A root is at depth 0."""
    if catalog.accepts("taxonomy", "depth", wanted):
        return None
    return next(depth for depth in range(wanted + 1) if not catalog.accepts("taxonomy", "depth", depth)) - 1


def _check_depth(placed: list[Place]) -> None:
    deepest = max(placed, key=lambda place: place.depth, default=None)
    if deepest and (limit := depth_limit(deepest.depth)) is not None:
        raise Misplaced(
            _("%(code)s would be at depth %(depth)d, and this database allows depths 0 to %(limit)d.")
            % {"code": deepest.code, "depth": deepest.depth, "limit": limit},
            [deepest.code],
        )

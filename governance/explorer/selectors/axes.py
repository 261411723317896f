"""Reads for the agents' API and for other packages."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.text import made_storable
from governance.explorer.hierarchy import Hierarchy
from governance.explorer.selectors import contract, host_words, large_axes
from governance.registry.choices import Status
from governance.registry.models import Axis

LARGEST_PAGE = 1000
INTERNAL = {"entity_codes", "label_codes", "other_label"}


class UnknownAxis(Refusal):
    """The registry has no such axis, or it is retired."""


@dataclass(frozen=True)
class NodePage:
    """`next` is the value of `after` for the following page, or None on the last."""

    nodes: list[dict[str, Any]]
    next: str | None


def live_axes() -> QuerySet[Axis]:
    return Axis.objects.exclude(status=Status.RETIRED)


def live_axis(code: str) -> Axis:
    code = made_storable(code)
    if axis := live_axes().filter(pk=code).first():
        return axis
    raise UnknownAxis(_("There is no axis %(axis)s, or it is retired.") % {"axis": code[:200]}, field="axis_code")


def axis_nodes(*, axis_code: str, after: str | None = None, limit: int = 100, official: bool = False) -> NodePage:
    """The contract's rows in order of code. Raises UnknownAxis, or the SourceError that marks the axis."""
    if not 1 <= limit <= LARGEST_PAGE:
        raise Refusal(_("The limit is from 1 to %(most)d.") % {"most": LARGEST_PAGE}, field="limit")
    reading, tree, later = _later(live_axis(axis_code), after or "", limit + 1, official)
    nodes = later[:limit]
    reading.count(nodes)
    shared = {
        "axis_code": reading.axis.pk,
        "count_semantics": reading.binding.count_semantics,
        "source_scope": reading.binding.source_scope,
    }
    names = [name for name in contract.Node.__dataclass_fields__ if name not in INTERNAL]
    rows = [shared | {name: getattr(n, name) for name in names} | {"has_children": n.child_count > 0} for n in nodes]
    children = {node.node_code: [child.node_code for child in tree.children(node)] for node in nodes}
    for row, words in zip(rows, host_words.describe(reading.binding, nodes, children), strict=True):
        row |= words
    return NodePage(rows, nodes[-1].node_code if len(later) > limit else None)


def _later(
    axis: Axis, after: str, most: int, official: bool
) -> tuple[contract.Reading, Hierarchy, list[contract.Node]]:
    if large := large_axes.read(axis, translated=False):
        found = large.after(after, most, official=official)
        large.read_children(found)
        return large.reading, large, found
    reading = contract.read(axis)
    if reading.error:
        raise reading.error
    later = [node for node in reading.nodes if node.node_code > after and not (official and node.is_candidate)]
    return reading, Hierarchy(reading.nodes), sorted(later, key=lambda node: node.node_code)[:most]

"""Lays nodes out as the rows of a tree, a grouped list or a leaf list."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from governance.explorer import grouping
from governance.explorer.hierarchy import Hierarchy
from governance.explorer.selectors.contract import Binding, Node, Reliability
from governance.registry.choices import RenderKind

# The stylesheet indents this many levels.
DEEPEST = 4


@dataclass
class Row:
    """A node, or else a heading. `waiting` is how many candidates for the node await review."""

    node: Node | None
    depth: int = 0
    child_count: int = 0
    heading: str = ""
    waiting: int = 0
    opened: list["Row"] = field(default_factory=list)


def listed(tree: Hierarchy, parent: Node | None, kind: str) -> list[Node]:
    """The nodes that the page of `parent`, or of the axis, is about."""
    if kind != RenderKind.LEAVES:
        return tree.children(parent) if parent else tree.roots()
    scope = tree.below([parent]) if parent else set(tree.nodes.values())
    return [node for node in tree.nodes.values() if node in scope and not tree.children(node)]


def rows(tree: Hierarchy, nodes: list[Node], kind: str, room: int) -> list[Row]:
    """Opens branches, the shallowest first, while the page has room for their children."""
    top = [Row(node, 0, tree.child_count(node)) for node in nodes]
    deepest = {RenderKind.LEAVES.value: 0, RenderKind.GROUPED.value: 1}.get(kind, DEEPEST)
    room -= len(top)
    waiting: list[tuple[Row, set[Node | None]]] = [(row, {row.node}) for row in top]
    for row, above in waiting:
        if row.node and row.depth < deepest and 0 < row.child_count <= room:
            children = [child for child in tree.children(row.node) if child not in above]
            row.opened = [Row(child, row.depth + 1, tree.child_count(child)) for child in children]
            waiting += [(child, above | {child.node}) for child in row.opened]
            room -= len(children)
    if kind == RenderKind.GROUPED and any(node.group_value for node in nodes):
        of = {row.node: row for row in top}
        top = [Row(None, heading=value, opened=[of[n] for n in part]) for value, part in grouping.by_value(nodes)]
    return list(_flat(top))


def _flat(rows: list[Row]) -> Iterator[Row]:
    for row in rows:
        yield row
        yield from _flat(row.opened)


def total(binding: Binding, nodes: Iterable[Node]) -> int | None:
    """The sum of the counts, only where the axis says that they add up and every one is a plain number."""
    distinct = set(nodes)
    codes = {node.node_code for node in distinct}
    if not binding.is_additive or not distinct:
        return None
    for node in distinct:
        # What a source reports for a parent may already include its children.
        apart = node.reliability_label == Reliability.REPORTED and codes.isdisjoint(node.parent_codes)
        if node.reliability_label != Reliability.EXACT and not apart:
            return None
    return sum(node.count_value or 0 for node in distinct)

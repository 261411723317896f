"""The one renderer. It gives the context of `explorer/nodes.html` for any axis."""

from typing import Any

from django.http import HttpRequest

from governance.core.text import fold
from governance.explorer import cross, grouping, layout, links
from governance.explorer.hierarchy import Hierarchy
from governance.explorer.selectors.contract import Node, Reading
from governance.explorer.selectors.large_axes import LargeAxis
from governance.host.selectors import nodes as topic_nodes
from governance.registry.choices import CountSemantics, RenderKind
from governance.ui.paging import PAGE_SIZE

# A ceiling above this, or none, still gives pages of a size that a browser shows at once.
MOST_ROWS = 10 * PAGE_SIZE
MOST_FOUND = PAGE_SIZE


def shown(request: HttpRequest, reading: Reading, tree: Hierarchy, parent: Node | None = None) -> dict[str, Any]:
    binding, words = reading.binding, fold(request.GET.get("q", "")).split()
    kind, nodes = binding.ui_render_kind, list(tree.nodes.values())
    context: dict[str, Any] = {
        "reading": reading,
        "axis": reading.axis,
        "binding": binding,
        "kind": kind,
        "size": tree.size,
        "semantics": dict(CountSemantics.choices).get(binding.count_semantics, binding.count_semantics),
    }
    if kind == RenderKind.CROSS and nodes and nodes[0].coordinates and not (parent or words):
        groups = (request.GET.get(name, "") for name in ("group", "columns"))
        return context | {"table": cross.table(nodes, binding, *groups)}

    if words:
        kind = RenderKind.LEAVES
        nodes = _found(reading, tree, words)
        context["cut_short"] = isinstance(tree, LargeAxis) and len(nodes) == MOST_FOUND
    else:
        nodes = layout.listed(tree, parent, kind)
    level = grouping.narrow(nodes, binding.grouping_threshold, request.GET.get("group", ""))
    context["level"] = level
    if level.groups:
        reading.count([parent] if parent else [])
        sums = [layout.total(binding, group.members) for group in level.groups]
        return context | {"groups": list(zip(level.groups, sums, strict=True)), "groups_add_up": None not in sums}

    room = min(max(binding.grouping_threshold or PAGE_SIZE, 1), MOST_ROWS)
    page = links.page_of(request, level.members, [node.node_code for node in level.members], room, "past")
    rows = layout.rows(tree, page.rows, kind, room)
    visible = [row.node for row in rows if row.node]
    reading.count([*visible, parent] if parent else visible)
    return context | {
        "node_page": page,
        "rows": rows,
        "total": layout.total(binding, visible),
        "has_branches": any(row.child_count for row in rows),
    }


def _found(reading: Reading, tree: Hierarchy, words: list[str]) -> list[Node]:
    """Topics are also found by their synonyms."""
    facet_code = tree.facet_code if isinstance(tree, LargeAxis) else reading.axis.facet_code
    topics = topic_nodes.search(" ".join(words), facet_code=facet_code, limit=MOST_FOUND) if facet_code else []
    indexed = tree.called([topic.code for topic in topics])
    if isinstance(tree, LargeAxis):
        return indexed
    return [node for node in tree.nodes.values() if node in indexed or _matches(node, words)]


def _matches(node: Node, words: list[str]) -> bool:
    text = fold(f"{node.label} {node.other_label} {node.node_code}")
    return all(word in text for word in words)

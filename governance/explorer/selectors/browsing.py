"""Opens an axis for a page: whole, or a part at a time if it has many topics."""

from governance.explorer.hierarchy import Hierarchy
from governance.explorer.selectors import contract, large_axes
from governance.explorer.selectors.contract import Reading
from governance.explorer.selectors.naming import in_readers_language
from governance.host.models import Node as Topic
from governance.registry.models import Axis


def open_axis(axis: Axis, *, official: bool = False) -> tuple[Reading, Hierarchy]:
    if large := large_axes.read(axis, official=official):
        return large.reading, large
    reading = in_readers_language(contract.read(axis))
    return reading, Hierarchy(node for node in reading.nodes if not (official and node.is_candidate))


def is_left_out(reading: Reading, tree: Hierarchy, code: str) -> bool:
    """Whether the axis has this node, which `tree` does not show."""
    if isinstance(tree, large_axes.LargeAxis):
        return Topic.objects.filter(code=code, facet__code=tree.facet_code).exists()
    return any(node.node_code == code for node in reading.nodes)

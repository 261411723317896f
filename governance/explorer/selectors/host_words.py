"""The contract's columns that the host's screens read, for nodes that a page has already loaded."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from governance.core import sql
from governance.explorer.selectors.contract import Binding, Node


def describe(binding: Binding, nodes: Sequence[Node], children: Mapping[str, list[str]]) -> list[dict[str, Any]]:
    """A row for each node, in order. `children` has the codes of each node's children."""
    given = [
        {
            "sort_order": place,
            "node_code": node.node_code,
            "node_status": node.node_status,
            "parent_codes": node.parent_codes,
            "label_codes": node.label_codes,
            "count_value": node.count_value,
            "count_basis": node.reliability_label,
            "has_children": node.child_count > 0,
            "child_count": node.child_count,
            "child_node_codes": children.get(node.node_code, []),
        }
        for place, node in enumerate(nodes)
    ]
    return sql.rows(sql.load("explorer/host_words"), {"binding": json.dumps(vars(binding)), "nodes": json.dumps(given)})

"""Reads of the topic tree."""

from collections.abc import Iterable

from governance.core import sql
from governance.core.text import fold
from governance.host.models import Node


def ancestors(node: Node) -> list[Node]:
    """From the root down to the node's parent. A cycle made by another program ends the walk."""
    return list(Node.objects.raw(sql.load("host/ancestors"), [node.parent_id])) if node.parent_id else []


def search(text: str, *, facet_code: str | None = None, active_only: bool = False, limit: int = 20) -> list[Node]:
    """Topics whose code or either name has every word, ignoring case, accents and Unicode form. Best first."""
    words = fold(text.replace("\0", "")).split()
    params = {"words": words, "phrase": " ".join(words), "facet": facet_code, "active": active_only, "limit": limit}
    return list(Node.objects.raw(sql.load("host/search_nodes"), params)) if words else []


def called(text: str, among: Iterable[Node]) -> list[Node]:
    """Those whose whole code or name is `text`, as `search` compares them."""
    return [node for node in among if fold(text) in map(fold, (node.code, node.name, node.name_en or ""))]


def successor(node: Node) -> Node | None:
    """The active topic that this one was merged into, through any later merges."""
    seen = {node.code}
    while node.replaced_by and node.replaced_by not in seen:
        seen.add(node.replaced_by)
        node = Node.objects.filter(code=node.replaced_by).first() or node
        if node.status == "active":
            return node
    return None

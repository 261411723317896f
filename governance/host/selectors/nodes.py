"""Reads of the topic tree."""

from collections.abc import Iterable

from governance.core import sql
from governance.core.reads import Read, instance
from governance.core.text import fold, spelling
from governance.host import topic_index
from governance.host.models import Node, TopicDetail
from governance.host.selectors import entities

# At least this many are read, so that the exact name is among them however many differ only in their accents.
LOOKALIKES = 100


def read_ancestors(node: Node) -> Read[list[Node]]:
    """From the root down to the node's parent. A cycle made by another program ends the walk."""
    return Read(sql.load("host/ancestors"), [node.parent_id], lambda rows: [instance(Node, row) for row in rows])


def ancestors(node: Node) -> list[Node]:
    return read_ancestors(node).alone() if node.parent_id else []


def read_names(codes: Iterable[str]) -> Read[dict[str, Node]]:
    """By code, the topics with only what it takes to name them."""
    statement = "SELECT id, code, name, name_en FROM public.taxonomy WHERE code = ANY (%s)"
    return Read(statement, [list(codes)], lambda rows: {row["code"]: instance(Node, row) for row in rows})


def search(text: str, *, facet_code: str | None = None, active_only: bool = False, limit: int = 20) -> list[Node]:
    """Topics with every word in their code, names or synonyms, ignoring case, accents and Unicode form. Best first."""
    words = fold(text.replace("\0", "")).split()
    if not words:
        return []
    topic_index.refresh()
    params = {"words": words, "facet": facet_code, "active": active_only}
    found = Node.objects.raw(sql.load("host/search_nodes"), params | {"limit": max(limit, LOOKALIKES)})

    def order(node: Node) -> tuple[bool, bool, bool]:
        return not is_called(node, text), not is_also_called(node, text), not has_words(node, text)

    return sorted(found, key=order)[:limit]


def is_called(node: Node, text: str) -> bool:
    """Whether `text` is the topic's whole code or name, with the same accents."""
    return spelling(text) in _spellings(node)


def is_also_called(node: Node, text: str) -> bool:
    """Whether `text` is a synonym or further name, with the same accents, of a topic that `search` gave for it."""
    names = TopicDetail(terms=getattr(node, "terms", None) or []).other_names
    return spelling(text) in map(spelling, names)


def has_words(node: Node, text: str) -> bool:
    """Whether every word of `text` is in the topic's code or names, with the same accents."""
    names = " ".join(_spellings(node))
    return all(word in names for word in spelling(text).split())


def _spellings(node: Node) -> list[str]:
    return [spelling(name) for name in (node.code, node.name, node.name_en) if name]


def fingerprint_of(node: Node) -> str:
    """Stands for the topic's names, as a reviewer is shown them."""
    return entities.fingerprint_of(node.name, node.name_en)


def successor(node: Node) -> Node | None:
    """The active topic that this one was merged into, through any later merges."""
    seen = {node.code}
    while node.replaced_by and node.replaced_by not in seen:
        seen.add(node.replaced_by)
        node = Node.objects.filter(code=node.replaced_by).first() or node
        if node.status == "active":
            return node
    return None

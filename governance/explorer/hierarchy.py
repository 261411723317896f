"""An axis's nodes as a graph. A node may have several parents, and a source may hold a cycle."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from governance.explorer.selectors.contract import Node

# Paths multiply with each level of shared parents, so a breadcrumb cannot list them without a bound.
MOST_PATHS = 100
LONGEST_PATH = 100


class Hierarchy:
    def __init__(self, nodes: Iterable[Node]) -> None:
        self.nodes = {node.node_code: node for node in nodes}
        self.size = len(self.nodes)
        self._children: dict[str, list[Node]] = defaultdict(list)
        for node in self.nodes.values():
            for parent in self.parents(node):
                self._children[parent.node_code].append(node)

    def find(self, code: str) -> Node | None:
        return self.nodes.get(code)

    def called(self, codes: Sequence[str]) -> list[Node]:
        return [self.nodes[code] for code in codes if code in self.nodes]

    def parents(self, node: Node) -> list[Node]:
        return [self.nodes[code] for code in node.parent_codes if code in self.nodes]

    def children(self, node: Node) -> list[Node]:
        return self._children.get(node.node_code, [])

    def child_count(self, node: Node) -> int:
        return len(self.children(node))

    def roots(self) -> list[Node]:
        """The nodes with no parent, and a way into whatever only a cycle leads to."""
        roots = [node for node in self.nodes.values() if not self.parents(node)]
        reached = self.below(roots) | set(roots)
        for node in self.nodes.values():
            if node not in reached:
                climbed = set()
                while node not in climbed:
                    climbed.add(node)
                    node = self.parents(node)[0]
                roots.append(node)
                reached |= self.below([node])
        return roots

    def below(self, tops: list[Node]) -> set[Node]:
        found: set[Node] = set()
        waiting = list(tops)
        while waiting:
            fresh = [child for child in self.children(waiting.pop()) if child not in found]
            found.update(fresh)
            waiting += fresh
        return found

    def paths(self, node: Node) -> tuple[list[list[Node]], bool]:
        """Each way down from a root to the node's parent, and whether those are all of them."""
        paths: list[list[Node]] = []
        waiting, whole = [[node]], True
        while waiting and len(paths) < MOST_PATHS:
            climbed = waiting.pop()
            parents = [parent for parent in self.parents(climbed[-1])[: MOST_PATHS + 1] if parent not in climbed]
            if parents and len(climbed) <= LONGEST_PATH:
                waiting += [[*climbed, parent] for parent in reversed(parents)]
            else:
                paths.append(climbed[:0:-1])
                whole = whole and not parents
        return paths, whole and not waiting

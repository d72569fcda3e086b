"""Navigate a small tree, such as the families or the processes, in memory."""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from .common import TreeNode

Node = TypeVar("Node", bound=TreeNode)


class Tree(Generic[Node]):
    """All the nodes of one tree, indexed so that walking it needs no further query."""

    def __init__(self, nodes: Iterable[Node]) -> None:
        self.by_id = {node.pk: node for node in nodes}
        self.by_key = {node.key: node for node in self.by_id.values()}
        self._children: dict[int | None, list[Node]] = {}
        for node in self.by_id.values():
            self._children.setdefault(node.parent_id, []).append(node)

    def children(self, parent: Node | None) -> list[Node]:
        """Return a node's children, or the roots if ``parent`` is None."""
        return self._children.get(parent.pk if parent else None, [])

    def walk(self, parent: Node | None = None, depth: int = 0) -> Iterator[tuple[Node, int]]:
        """Yield everything under ``parent``, each node before its children, with its depth."""
        for child in self.children(parent):
            yield child, depth
            yield from self.walk(child, depth + 1)

    def branch_ids(self, node: Node) -> set[int]:
        """Return the ids of a node and all its descendants."""
        return {node.pk, *(descendant.pk for descendant, _ in self.walk(node))}

    def lineage(self, node: Node) -> list[Node]:
        """Return the path from the root down to ``node``."""
        ancestors = self.lineage(self.by_id[node.parent_id]) if node.parent_id else []
        return [*ancestors, node]

    def related_ids(self, node: Node) -> set[int]:
        """Return the ids of a node, its descendants and its ancestors."""
        return self.branch_ids(node) | {ancestor.pk for ancestor in self.lineage(node)}

"""Walk a small tree (families, processes) that one query has loaded whole."""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from .common import TreeNode

Node = TypeVar("Node", bound=TreeNode)


class Tree(Generic[Node]):
    def __init__(self, nodes: Iterable[Node]) -> None:
        self.by_id = {node.pk: node for node in nodes}
        self.by_key = {node.key: node for node in self.by_id.values()}
        self._children: dict[int | None, list[Node]] = {}
        for node in self.by_id.values():
            self._children.setdefault(node.parent_id, []).append(node)

    def children(self, parent: Node | None) -> list[Node]:
        return self._children.get(parent.pk if parent else None, [])

    def walk(self, parent: Node | None = None, depth: int = 0) -> Iterator[tuple[Node, int]]:
        """Yield everything under ``parent``, each node before its children, with its depth."""
        for child in self.children(parent):
            yield child, depth
            yield from self.walk(child, depth + 1)

    def branch_ids(self, node: Node) -> set[int]:
        return {node.pk, *(below.pk for below, _ in self.walk(node))}

    def lineage(self, node: Node) -> list[Node]:
        """Return the path from the root down to ``node``."""
        above = self.lineage(self.by_id[node.parent_id]) if node.parent_id else []
        return [*above, node]

    def related_ids(self, node: Node) -> set[int]:
        return self.branch_ids(node) | {above.pk for above in self.lineage(node)}

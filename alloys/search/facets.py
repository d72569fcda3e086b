"""Counts beside the finder's choices: what ticking each one would give."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import Count, QuerySet

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset

from . import conditions
from .trees import Node, Tree
from .vocabulary import FEATURES

OFFERED_PROPERTIES = ("endurance_limit", "charpy_energy")


@dataclass(frozen=True)
class Choice:
    key: str
    label: str
    count: int | None  # Unknown while the search has an error.
    selected: bool
    depth: int = 0
    detail: str = ""


def count_by(datasets: QuerySet[Dataset], field: str) -> dict[int, int]:
    return dict(datasets.order_by().values_list(field).annotate(Count("pk")))


def facets(search: DatasetFilter) -> dict[str, list[Choice]]:
    words = search.vocabulary
    return {
        "family": _tree(
            search, "family", "grade__family", words.families, words.families.branch_ids
        ),
        "process": _tree(
            search, "process", "process", words.processes, words.processes.related_ids
        ),
        "has": _features(search),
        "source": _sources(search),
    }


def _tree(
    search: DatasetFilter,
    parameter: str,
    field: str,
    tree: Tree[Node],
    matching_ids: Callable[[Node], set[int]],
) -> list[Choice]:
    # A facet's own choices are alternatives, so its counts leave its own filter out.
    counts = count_by(search.matching(without=parameter), field)
    selected = search.params.getlist(parameter)
    return [
        Choice(
            node.key,
            node.name,
            sum(counts.get(pk, 0) for pk in matching_ids(node)) if search.is_valid() else None,
            node.key in selected,
            depth,
        )
        for node, depth in tree.walk()
        if node.key in selected
        or not search.is_valid()
        or any(pk in counts for pk in tree.branch_ids(node))
    ]


def _features(search: DatasetFilter) -> list[Choice]:
    selected, properties = search.params.getlist("has"), search.vocabulary.properties
    labels = FEATURES | {
        key: properties[key].label for key in (*OFFERED_PROPERTIES, *selected) if key in properties
    }
    counts = search.matching().aggregate(
        **{f"with_{key}": Count("pk", filter=conditions.has(key)) for key in labels}
    )
    return [
        Choice(key, label, counts[f"with_{key}"] if search.is_valid() else None, key in selected)
        for key, label in labels.items()
    ]


def _sources(search: DatasetFilter) -> list[Choice]:
    counts = count_by(search.matching(without="source"), "source")
    selected = search.params.getlist("source")
    choices = [
        Choice(key, source.name, counts.get(source.pk), key in selected, detail=source.title)
        for key, source in search.vocabulary.sources.items()
        if source.pk in counts or key in selected
    ]
    return sorted(choices, key=lambda choice: (not choice.selected, -(choice.count or 0)))


def count_left_out(search: DatasetFilter, matches: int) -> int:
    """Count the datasets that fail only because they state no process or section."""
    if not any(criterion.unstated for criterion in search.criteria):
        return 0
    return search.matching(include_unstated=True).count() - matches

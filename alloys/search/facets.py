"""Counts beside the finder's choices: what ticking each one would give."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet, Value

from alloys.filtersets import DatasetFilter
from alloys.models import Source

from .index import COUNTED
from .trees import Node, Tree
from .vocabulary import FEATURES

FACETS = ("family", "process", "source")
MOST_SOURCES = 30


@dataclass(frozen=True)
class Choice:
    key: str
    label: str
    count: int | None  # Unknown while the search has an error.
    selected: bool
    depth: int = 0
    detail: str = ""


class Facets:
    """Counts everything in one pass over the datasets that meet the other criteria."""

    def __init__(self, search: DatasetFilter) -> None:
        self.search = search
        self.counts: dict[str, Counter[int | None]] = {name: Counter() for name in FACETS}
        self.holdings: Counter[int] = Counter()
        self.numbers: dict[int, float | None] = {}  # What each match sorts by, if by a measure.
        chosen = {own.parameters[0]: own.ids for own in search.criteria}
        families, processes, sources = map(chosen.get, FACETS)
        keeps_unstated = search.cleaned.get("include_unstated")
        for family, process, source, holdings, count, *ranked in self._groups():
            in_family = families is None or family in families
            in_source = sources is None or source in sources
            in_process = (
                processes is None or process in processes or (keeps_unstated and not process)
            )
            # A facet's own choices are alternatives, so its counts leave its own filter out.
            if in_process and in_source:
                self.counts["family"][family] += count
            if in_family and in_process:
                self.counts["source"][source] += count
            if in_family and in_source:
                self.counts["process"][process] += count
                if in_process:
                    self.holdings[holdings] += count
                    if ranked:
                        self.numbers[ranked[0]] = ranked[1]
        self.total = self.holdings.total()

    def _groups(self) -> QuerySet[Any]:
        """A search that sorts by a measure gets that number in the same pass, for each dataset."""
        datasets = self.search.matching(without=FACETS).order_by()
        names = ("grade__family", "process", "source", "holdings")
        if number := self.search.sorting_number:
            return datasets.values_list(*names, Value(1), "pk", number)
        return datasets.values_list(*names).annotate(Count("pk"))

    def choices(self) -> dict[str, list[Choice]]:
        words = self.search.vocabulary
        return {
            "family": self._tree("family", words.families, words.families.branch_ids),
            "process": self._tree("process", words.processes, words.processes.related_ids),
            "has": self._features(),
            "source": self._sources(),
        }

    def left_out(self) -> int:
        """Count the datasets that fail only because they state no process or section."""
        if not any(criterion.unstated for criterion in self.search.criteria):
            return 0
        return self.search.matching(include_unstated=True).count() - self.total

    def _tree(
        self, name: str, tree: Tree[Node], matching_ids: Callable[[Node], set[int]]
    ) -> list[Choice]:
        counts, selected = self.counts[name], self.search.params.getlist(name)
        is_valid = self.search.is_valid()
        return [
            Choice(
                node.key,
                node.name,
                sum(counts[pk] for pk in matching_ids(node)) if is_valid else None,
                node.key in selected,
                depth,
            )
            for node, depth in tree.walk()
            if node.key in selected or not is_valid or counts.keys() & tree.branch_ids(node)
        ]

    def _features(self) -> list[Choice]:
        selected, properties = self.search.params.getlist("has"), self.search.vocabulary.properties
        labels = FEATURES | {
            key: properties[key].label for key in (*COUNTED, *selected) if key in properties
        }

        def count(key: str) -> int:
            if key in selected:
                return self.total
            bit = 1 << COUNTED.index(key)
            return sum(number for held, number in self.holdings.items() if held & bit)

        return [
            Choice(key, label, count(key) if self.search.is_valid() else None, key in selected)
            for key, label in labels.items()
        ]

    def _sources(self) -> list[Choice]:
        counts = self.counts["source"]
        selected = [
            own.pk
            for own in self.search.sources.values()
            if own.key in self.search.params.getlist("source")
        ]
        largest = sorted(counts, key=lambda pk: (-counts[pk], pk))[:MOST_SOURCES]
        named = Source.objects.filter(pk__in=[*largest, *selected])
        choices = [
            Choice(key, name, counts.get(pk), pk in selected, detail=title)
            for pk, key, name, title in named.values_list("pk", "key", "name", "title")
        ]
        return sorted(choices, key=lambda choice: (not choice.selected, -(choice.count or 0)))

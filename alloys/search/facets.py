"""Counts beside the finder's choices: what ticking each one would give."""

from collections.abc import Callable
from dataclasses import dataclass

from alloys.models import Source
from alloys.models.trees import Node, Tree

from .index import COUNTED
from .survey import Survey
from .vocabulary import FEATURES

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
    def __init__(self, survey: Survey) -> None:
        self.search, self.counts = survey.search, survey.counts
        self.total, self.holdings = survey.total, survey.holdings

    def choices(self) -> dict[str, list[Choice]]:
        words = self.search.vocabulary
        return {
            "family": self._tree("family", words.families, words.families.branch_ids),
            "process": self._tree("process", words.processes, words.processes.related_ids),
            "has": self._features(),
            "source": self._sources(),
        }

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
        largest = [pk for pk, _ in counts.most_common(MOST_SOURCES)]
        named = Source.objects.filter(pk__in=[*largest, *selected])
        choices = [
            Choice(key, name, counts.get(pk), pk in selected, detail=title)
            for pk, key, name, title in named.values_list("pk", "key", "name", "title")
        ]
        return sorted(choices, key=lambda choice: (not choice.selected, -(choice.count or 0)))

"""A search run over the snapshot: how many match, by facet, and which are on a page.

It gives what ``DatasetFilter.qs`` does. Only a few bounds at room temperature are judged here; the
database still judges every other criterion.
"""

from collections import Counter
from typing import Any

import numpy as np
from django.utils.functional import cached_property

from alloys.filtersets import BY_NAME, Criterion, DatasetFilter
from alloys.models import Dataset

from . import snapshot
from .snapshot import MOST_IDS, Mask, Table

FACETS = ("family", "process", "source")
MOST_BOUNDS = snapshot.MOST_KEYS // 2  # More would push out the keys that other searches use.


class Survey:
    def __init__(self, search: DatasetFilter) -> None:
        self.search, self.index = search, snapshot.current()
        index, others = self.index, self._meeting_the_rest()
        columns = dict(zip(FACETS, (index.families, index.processes, index.sources), strict=True))
        passing = dict.fromkeys(FACETS, others)
        for criterion in search.criteria:
            if criterion.ids is not None:
                name = criterion.parameters[0]
                unstated = [0] * bool(criterion.unstated and search.cleaned["include_unstated"])
                passing[name] = others & np.isin(columns[name], [*criterion.ids, *unstated])
        self.matches: Mask = passing["family"] & passing["process"] & passing["source"]
        self.total = int(self.matches.sum())
        self.holdings = _tally(index.holdings[self.matches])
        # A facet's own choices are alternatives, so its counts leave its own filter out.
        self.counts = {
            name: _tally(column[np.all([passing[o] for o in FACETS if o != name], axis=0)])
            for name, column in columns.items()
        }

    def _meeting_the_rest(self) -> Mask:
        search, settled = self.search, [*FACETS]
        meets: Mask = np.full(len(self.index.ids), search.is_valid())
        for criterion in self._judged_here:
            meets &= self.passing(criterion)
            settled += criterion.parameters
        if any(criterion.parameters[0] not in settled for criterion in search.criteria):
            rest = search.matching(without=tuple(settled))
            meets &= self.index.among(list(rest.values_list("pk", flat=True)))
        return meets

    @cached_property
    def _judged_here(self) -> list[Criterion]:
        criteria = self.search.criteria if self.search.temperature is None else []
        return [criterion for criterion in criteria if criterion.bound][:MOST_BOUNDS]

    def passing(self, criterion: Criterion) -> Mask:
        """Return the datasets that meet one criterion, whatever the others."""
        if criterion.bound and criterion in self._judged_here:
            return self.index.meeting(criterion.bound, self.search.cleaned["basis"])
        meeting = Dataset.objects.filter(self.search.condition_of(criterion))
        return self.index.among(list(meeting.values_list("pk", flat=True)))

    def left_out(self) -> int:
        """Count the datasets that fail only because they state no process or section."""
        if not any(criterion.unstated for criterion in self.search.criteria):
            return 0
        return max(self.search.matching(include_unstated=True).count() - self.total, 0)

    def datasets_at(self, places: range) -> list[Dataset]:
        if not places:
            return []
        if (keys := self._sort_keys()) is not None:
            ranked = np.sort(keys)
            is_near = (ranked[places[0]] <= keys) & (keys <= ranked[places[-1]])
            # The database settles ties, as only it knows how it collates names.
            if is_near.sum() <= MOST_IDS:
                ids = self.index.ids[self.matches][is_near].tolist()
                datasets = self._named(dict(zip(ids, keys[is_near].tolist(), strict=True)))
                start = places.start - int(np.searchsorted(ranked, ranked[places[0]]))
                return datasets[start : start + len(places)]
        ids = self.search.qs.values_list("pk", flat=True)[places.start : places.stop]
        return self._named({pk: place for place, pk in enumerate(ids)})

    def _sort_keys(self) -> Table | None:
        """Return what the matches sort by before their names, if the snapshot knows it."""
        search = self.search
        key = search.cleaned["ordering"].removeprefix("-")
        if not key and not search.text:
            return np.array(-self.index.fullness[self.matches], dtype=float)
        if key in ("", "name") or search.temperature is not None:
            return None
        numbers = self.index.numbers(key)[self.matches] * (-1 if search.is_descending else 1)
        return np.where(np.isnan(numbers), np.inf, numbers)

    def _named(self, keys: dict[int, float]) -> list[Dataset]:
        wanted = Dataset.objects.published().filter(pk__in=keys).select_related("grade", "source")
        datasets = sorted(wanted.order_by(*BY_NAME), key=lambda dataset: keys[dataset.pk])
        words = self.search.vocabulary
        for dataset in datasets:  # The search holds these already.
            if family := words.families.by_id.get(dataset.grade.family_id):
                dataset.grade.family = family
            if process := words.processes.by_id.get(dataset.process_id):
                dataset.process = process
        return datasets


def _tally(column: Any) -> Counter[int]:
    found, counts = np.unique(column, return_counts=True)
    return Counter(dict(zip(found.tolist(), counts.tolist(), strict=True)))

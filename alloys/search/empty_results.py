"""Explain a search that finds nothing: which filter is the cause, and which datasets come close."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from django.db.models import Expression, F, Q, QuerySet, Value
from django.db.models.functions import Greatest

from alloys.models import Dataset

from .bounds import Bound
from .conditions import basis_in, entries_at
from .faceted_search import MAX_IDS_IN_QUERY, FacetedSearch
from .query import Criterion, Search
from .results import IndexedValue, best_values

MAX_NEAR_MISSES = 4
ENTRIES_TO_READ = 5 * MAX_NEAR_MISSES  # A dataset can have several values for one property.

Candidates = list[int] | QuerySet[Dataset]  # Ids, or a subquery if they are too many to send.


class NearMiss(NamedTuple):
    """A dataset that fails only one criterion."""

    dataset: Dataset
    value: IndexedValue | None  # Its closest value, if that criterion is a bound.


@dataclass(frozen=True)
class BlockingCriterion:
    """A criterion that leaves a search without matches."""

    criterion: Criterion
    count_without: int  # The number of matches if it were dropped.
    near_misses: list[NearMiss]


def blocking_criteria(results: FacetedSearch) -> list[BlockingCriterion]:
    """Return each criterion whose removal alone would give matches.

    If there is none, return each criterion that no published dataset passes.
    """
    search = results.search
    blocking = []
    # The bounds come last in a search, but they are the likeliest cause, so list them first.
    for criterion, ids in reversed(_ids_failing_only(results)):
        if ids:
            blocking.append(
                BlockingCriterion(criterion, len(ids), _near_misses(search, criterion, ids))
            )
    if blocking:
        return blocking

    for criterion in search.criteria:
        condition = search.condition_of(criterion, include_unstated=False)
        if not Dataset.objects.published().filter(condition).exists():
            blocking.append(BlockingCriterion(criterion, 0, []))
    return blocking


def _ids_failing_only(results: FacetedSearch) -> list[tuple[Criterion, list[int]]]:
    """Pair each criterion with the ids of the datasets that fail it and no other.

    Each criterion is applied once. Running the search again without each would take quadratic time.
    """
    criteria, ids = results.search.criteria, results.index.ids
    failure_counts = np.zeros(len(ids), dtype=int)
    last_failed = np.zeros(len(ids), dtype=int)  # A position in ``criteria``.
    for position, criterion in enumerate(criteria):
        fails = ~results.passing(criterion)
        failure_counts += fails
        last_failed[fails] = position
        if np.all(failure_counts > 1):
            return []
    return [
        (criterion, ids[(failure_counts == 1) & (last_failed == position)].tolist())
        for position, criterion in enumerate(criteria)
    ]


def _near_misses(search: Search, criterion: Criterion, ids: list[int]) -> list[NearMiss]:
    """Choose a few to show of the datasets that fail only this criterion."""
    candidates: Candidates = ids
    if len(ids) > MAX_IDS_IN_QUERY:
        candidates = search.matching(without=[criterion.name])
    if criterion.bound:
        return _closest_to_bound(search, criterion.bound, candidates)
    if len(search.criteria) == 1:
        return []  # With no other criterion, no dataset is closer than another.
    datasets = Dataset.objects.with_names().filter(pk__in=candidates)
    most_properties_first = datasets.order_by("-fullness", "slug")
    return [NearMiss(dataset, None) for dataset in most_properties_first[:MAX_NEAR_MISSES]]


def _closest_to_bound(search: Search, bound: Bound, candidates: Candidates) -> list[NearMiss]:
    key = bound.attribute.key
    entries = entries_at(search.temperature).filter(
        basis_in(search.bases), key=key, dataset__in=candidates, number__isnull=False
    )
    closest_first = entries.order_by(_distance_outside(bound).asc(), "-dataset__fullness", "pk")
    entry_ids: dict[int, int] = {}  # Each dataset's closest entry, by the dataset's id.
    for dataset_id, entry_id in closest_first.values_list("dataset", "pk")[:ENTRIES_TO_READ]:
        if len(entry_ids) < MAX_NEAR_MISSES:
            entry_ids.setdefault(dataset_id, entry_id)
    datasets = Dataset.objects.with_names().in_bulk(entry_ids)
    values = best_values(datasets.values(), search.temperature, Q(pk__in=entry_ids.values()))
    return [NearMiss(datasets[pk], values[pk][key]) for pk in entry_ids]


def _distance_outside(bound: Bound) -> Expression:
    """Return an expression for how far an index entry reaches below or above a bound."""
    distances: list[Expression] = [Value(0.0)]
    if bound.low is not None:
        distances.append(Value(bound.low) - F("lower_at"))
    if bound.high is not None:
        distances.append(F("upper_at") - Value(bound.high))
    return Greatest(*distances)

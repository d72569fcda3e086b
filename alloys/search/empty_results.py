"""Explain an empty result: which filter emptied it, and what came nearest."""

from dataclasses import dataclass

import numpy as np
from django.db.models import Expression, F, Q, QuerySet, Value
from django.db.models.functions import Greatest

from alloys.filtersets import Criterion, DatasetFilter
from alloys.models import Dataset

from .conditions import Bound, entries_at, of_bases
from .results import Figure, figures_at
from .snapshot import MOST_IDS
from .survey import Survey

NEAREST = 4


@dataclass(frozen=True)
class Culprit:
    criterion: Criterion
    count_without: int
    nearest: list[tuple[Dataset, Figure | None]]


def culprits(survey: Survey) -> list[Culprit]:
    """Return each criterion without which there would be matches, else each hopeless one."""
    search, ids = survey.search, survey.index.ids
    failures, last_failed = np.zeros(len(ids), dtype=int), np.zeros(len(ids), dtype=int)
    # Each is judged once: a search without each in turn would take the square of their number.
    for place, criterion in enumerate(search.criteria):
        fails = ~survey.passing(criterion)
        failures += fails
        last_failed[fails] = place
        if np.all(failures > 1):
            break
    found = []
    # Bounds come last, and are the likeliest.
    for place, criterion in reversed(list(enumerate(search.criteria))):
        if near := ids[(failures == 1) & (last_failed == place)].tolist():
            others = (
                near if len(near) <= MOST_IDS else search.matching(without=criterion.parameters)
            )
            found.append(Culprit(criterion, len(near), _nearest(search, criterion, others)))
    published = Dataset.objects.published()
    return found or [
        Culprit(criterion, 0, [])
        for criterion in search.criteria
        if not published.filter(criterion.condition).exists()
    ]


def _nearest(
    search: DatasetFilter, criterion: Criterion, others: list[int] | QuerySet[Dataset]
) -> list[tuple[Dataset, Figure | None]]:
    named = Dataset.objects.with_names()
    if criterion.bound is None:
        if len(search.criteria) == 1:
            return []  # With nothing else asked for, no dataset is nearer than another.
        fullest = named.filter(pk__in=others).order_by("-fullness", "slug")
        return [(dataset, None) for dataset in fullest[:NEAREST]]

    key = criterion.bound.measure.key
    entries = (
        entries_at(search.temperature)
        .filter(
            of_bases(search.cleaned["basis"]), key=key, dataset__in=others, number__isnull=False
        )
        .order_by(_shortfall(criterion.bound).asc(), "-dataset__fullness", "pk")
    )
    best: dict[int, int] = {}
    for dataset_id, entry_id in entries.values_list("dataset", "pk")[: NEAREST * 5]:
        if len(best) < NEAREST:
            best.setdefault(dataset_id, entry_id)
    datasets = named.in_bulk(best)
    figures = figures_at(datasets.values(), search.temperature, Q(pk__in=best.values()))
    return [(datasets[pk], figures[pk][key]) for pk in best]


def _shortfall(bound: Bound) -> Expression:
    gaps: list[Expression] = [Value(0.0)]
    if bound.low is not None:
        gaps.append(Value(bound.low) - F("lower_at"))
    if bound.high is not None:
        gaps.append(F("upper_at") - Value(bound.high))
    return Greatest(*gaps)

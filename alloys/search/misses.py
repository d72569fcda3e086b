"""Explain an empty result: which filter emptied it, and what came nearest."""

from dataclasses import dataclass

from django.db.models import Expression, F, Q, Value
from django.db.models.functions import Greatest

from alloys.filtersets import Criterion, DatasetFilter
from alloys.models import Dataset

from .conditions import Bound, entries_at, of_bases
from .results import Figure, figures_at

NEAREST = 4


@dataclass(frozen=True)
class Culprit:
    criterion: Criterion
    count_without: int
    nearest: list[tuple[Dataset, Figure | None]]


def culprits(search: DatasetFilter) -> list[Culprit]:
    """Return each criterion without which there would be matches, else each hopeless one."""
    found = []
    for criterion in reversed(search.criteria):  # Bounds come last, and are the likeliest.
        others = search.matching(without=criterion.parameters)
        if count := others.count():
            found.append(Culprit(criterion, count, _nearest(search, criterion)))
    published = Dataset.objects.published()
    return found or [
        Culprit(criterion, 0, [])
        for criterion in search.criteria
        if not published.filter(criterion.condition).exists()
    ]


def _nearest(search: DatasetFilter, criterion: Criterion) -> list[tuple[Dataset, Figure | None]]:
    others = search.matching(without=criterion.parameters)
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

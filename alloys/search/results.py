"""The figures that a list of results shows, fetched for the whole list at once."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset, IndexEntry
from alloys.models.datasets import REMAINDER
from alloys.units import Amount

from .conditions import entries_at


@dataclass(frozen=True)
class Figure:
    amount: Amount
    number: float | None
    basis: str
    basis_inferred: bool
    interpolated: bool
    note: str


READ = (
    *("shape", "lower_at", "upper_at", "number_at", "exclusive", "step"),
    *("basis", "basis_inferred", "interpolated", "note"),
)
Figures = dict[int, dict[str, Figure]]  # By dataset id, then by key.


def figures_at(datasets: Iterable[Dataset], temperature: float | None, wanted: Q) -> Figures:
    """Return, of the entries that ``wanted`` selects, the best for each dataset and key."""
    figures: Figures = {dataset.pk: {} for dataset in datasets}
    entries = entries_at(temperature).filter(wanted, dataset__in=list(figures))
    for dataset, key, *entry in entries.order_by("rank", "pk").values_list("dataset", "key", *READ):
        if key not in figures[dataset]:
            figures[dataset][key] = _figure(*entry)
    return figures


def shown_figures(
    search: DatasetFilter, datasets: Iterable[Dataset], keys: Collection[str] = ()
) -> Figures:
    """Return the value that met each bound, and the representative value of the other ``keys``."""
    bounded = {bound.measure.key for bound in search.bounds}
    wanted = Q(key__in=[key for key in keys if key not in bounded])
    for bound in search.bounds:
        wanted |= search.meets(bound)
    return figures_at(datasets, search.temperature, wanted)


def _figure(
    shape: str,
    lower: float | None,
    upper: float | None,
    number: float | None,
    exclusive: bool,
    step: float | None,
    *pedigree: Any,
) -> Figure:
    if shape == IndexEntry.Shape.TEXT:  # Only elements are both listed and worded.
        return Figure(Amount(text=REMAINDER), number, *pedigree)
    if shape == IndexEntry.Shape.NUMBER:
        return Figure(Amount(lower, step=step), number, *pedigree)
    low = None if shape == IndexEntry.Shape.AT_MOST else lower
    high = None if shape == IndexEntry.Shape.AT_LEAST else upper
    return Figure(Amount(None, low, high, exclusive, step=step), number, *pedigree)

"""The figures that a list of results shows, fetched for the whole list at once."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset, IndexEntry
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
    *("dataset_id", "key", "shape", "lower_at", "upper_at", "number_at", "exclusive", "step"),
    *("basis", "basis_inferred", "interpolated", "note"),
)
Figures = dict[int, dict[str, Figure]]  # By dataset id, then by key.


def figures_at(datasets: Iterable[Dataset], temperature: float | None, wanted: Q) -> Figures:
    """Return, of the entries that ``wanted`` selects, the best for each dataset and key."""
    figures: Figures = {dataset.pk: {} for dataset in datasets}
    entries = entries_at(temperature).filter(wanted, dataset__in=list(figures))
    for entry in entries.order_by("rank", "pk").values(*READ):
        if entry["key"] not in (own := figures[entry["dataset_id"]]):
            own[entry["key"]] = _figure(entry)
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


def _figure(entry: dict[str, Any]) -> Figure:
    ends = {
        IndexEntry.Shape.NUMBER: {"value": entry["lower_at"]},
        IndexEntry.Shape.RANGE: {"low": entry["lower_at"], "high": entry["upper_at"]},
        IndexEntry.Shape.AT_LEAST: {"low": entry["lower_at"]},
        IndexEntry.Shape.AT_MOST: {"high": entry["upper_at"]},
        IndexEntry.Shape.TEXT: {"text": "remainder"},  # Only elements are both listed and worded.
    }[entry["shape"]]
    return Figure(
        Amount(**ends, exclusive=entry["exclusive"], step=entry["step"]),
        entry["number_at"],
        entry["basis"],
        entry["basis_inferred"],
        entry["interpolated"],
        entry["note"],
    )

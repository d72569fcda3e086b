"""The values that a list of results shows, read from the search index in one query."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db.models import Q

from alloys.models import Dataset, IndexEntry
from alloys.models.datasets import REMAINDER
from alloys.units import Amount

from .conditions import entries_at
from .query import Search


@dataclass(frozen=True)
class IndexedValue:
    """A dataset's value for one property or element, at the temperature of a search."""

    amount: Amount
    number: float | None  # What it sorts by, in SI. ``None`` for words.
    basis: str
    basis_inferred: bool
    interpolated: bool
    note: str


ValuesByDataset = dict[int, dict[str, IndexedValue]]  # By dataset id, then by key.

# The columns that ``_indexed_value`` takes, in its order.
_COLUMNS = (
    "shape",
    "lower_at",
    "upper_at",
    "number_at",
    "exclusive",
    "step",
    "basis",
    "basis_inferred",
    "interpolated",
    "note",
)


def best_values(
    datasets: Iterable[Dataset], temperature: float | None, entry_condition: Q
) -> ValuesByDataset:
    """Return the best-ranked value for each dataset and key, among the entries selected."""
    values: ValuesByDataset = {dataset.pk: {} for dataset in datasets}
    entries = entries_at(temperature).filter(entry_condition, dataset__in=list(values))
    rows = entries.order_by("rank", "pk").values_list("dataset", "key", *_COLUMNS)
    for dataset_id, key, *columns in rows:
        if key not in values[dataset_id]:
            values[dataset_id][key] = _indexed_value(*columns)
    return values


def result_values(
    search: Search, datasets: Iterable[Dataset], keys: Collection[str] = ()
) -> ValuesByDataset:
    """Return the value that met each bound, and the representative value of the other ``keys``."""
    bounded_keys = {bound.attribute.key for bound in search.bounds}
    entry_condition = Q(key__in=[key for key in keys if key not in bounded_keys])
    for bound in search.bounds:
        entry_condition |= search.entry_condition(bound)
    return best_values(datasets, search.temperature, entry_condition)


def _indexed_value(
    shape: str,
    lower: float | None,
    upper: float | None,
    number: float | None,
    exclusive: bool,
    step: float | None,
    basis: str,
    basis_inferred: bool,
    interpolated: bool,
    note: str,
) -> IndexedValue:
    if shape == IndexEntry.Shape.NUMBER:
        amount = Amount(lower, step=step)
    elif shape == IndexEntry.Shape.TEXT:
        # Results list only numeric properties and elements, so words can only be "remainder".
        amount = Amount(text=REMAINDER)
    else:
        low = None if shape == IndexEntry.Shape.AT_MOST else lower
        high = None if shape == IndexEntry.Shape.AT_LEAST else upper
        amount = Amount(low=low, high=high, exclusive=exclusive, step=step)
    return IndexedValue(amount, number, basis, basis_inferred, interpolated, note)

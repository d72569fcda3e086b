"""Read a search's points from the search index.

A chart may have tens of thousands of points, so a point holds only numbers. The ``details`` module
loads names and sources for the points that are shown.

An *entry* is a row of the search index, which holds one value of one dataset. A ``Span`` is such a
value on the chart: a number, a range, or a bound such as "at most 5".
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q

from alloys.filtersets import DatasetFilter
from alloys.models import IndexEntry
from alloys.search.index_queries import basis_in, entries_at

from .axes import Axis
from .spans import AT_LEAST, AT_MOST, Span, power, product

BOUND_DIRECTIONS = {
    IndexEntry.Shape.AT_MOST.value: AT_MOST,
    IndexEntry.Shape.AT_LEAST.value: AT_LEAST,
}


@dataclass(slots=True, eq=False)
class Point:
    """A dataset's position on the chart, in SI units."""

    dataset_id: int
    family_id: int
    x: Span
    y: Span
    index_value: Span | None = None  # Its performance index.
    rank: int | None = None  # Only if its performance index reaches the chart's index line.
    in_box: bool = False
    is_second_value: bool = False  # See ``Selection.second_values``.


@dataclass
class PointSet:
    """The points of a search, and counts of the matches that have no point."""

    spans: dict[str, dict[int, Span]]  # By property key or element, then by dataset id.
    points: list[Point] = field(default_factory=list)
    match_count: int = 0
    lacking_data_count: int = 0
    undefined_ratio_count: int = 0


def plottable_entries(search: DatasetFilter, key: str) -> Q:
    """Return a filter for the index entries of a property that meet the search and can be drawn."""
    bound = next((bound for bound in search.bounds if bound.attribute.key == key), None)
    meets_search = (
        search.q_for_entries_meeting(bound)
        if bound
        else Q(key=key) & basis_in(search.cleaned["basis"])
    )
    return meets_search & Q(number__isnull=False)


def read_points(search: DatasetFilter, axes: Sequence[Axis]) -> PointSet:
    """Return a point for each match that has the axes' data, in the finder's order."""
    keys = dict.fromkeys(attribute.key for axis in axes for attribute in axis.attributes)
    point_set = PointSet({key: _read_spans(search, key) for key in keys})
    matches: Any = search.qs
    for dataset_id, family_id in matches.values_list("pk", "grade__family").iterator():
        point_set.match_count += 1
        if not all(dataset_id in spans for spans in point_set.spans.values()):
            point_set.lacking_data_count += 1
            continue
        x, y = (_value_on_axis(axis, dataset_id, point_set) for axis in axes)
        if x and y:
            point_set.points.append(Point(dataset_id, family_id, x, y))
        else:
            point_set.undefined_ratio_count += 1
    return point_set


def _value_on_axis(axis: Axis, dataset_id: int, point_set: PointSet) -> Span | None:
    span = point_set.spans[axis.attribute.key][dataset_id]
    if not axis.per:
        return span
    divisor = point_set.spans[axis.per.key][dataset_id]
    return product(span, power(divisor, -1))


def _read_spans(search: DatasetFilter, key: str) -> dict[int, Span]:
    """Return the preferred value of one property or element, by dataset id.

    That is the entry with the lowest ``IndexEntry.rank``, which is unrelated to ``Point.rank``.
    """
    entries = entries_at(search.temperature).filter(
        plottable_entries(search, key), dataset__in=search.matching().values("pk")
    )
    # Each dataset's best entry is sorted last, so that it overwrites the others in ``spans``.
    entry_values = entries.order_by("-rank", "-pk").values_list(
        "dataset", "shape", "number_at", "lower_at", "upper_at"
    )
    spans = {}
    for dataset_id, shape, number, lower, upper in entry_values.iterator():
        if shape in BOUND_DIRECTIONS:
            spans[dataset_id] = Span.at(number, BOUND_DIRECTIONS[shape])
        else:
            spans[dataset_id] = Span(number, lower, upper)
    return spans

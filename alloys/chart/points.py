"""Read a search's points from the index. There may be tens of thousands, so they hold no text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q

from alloys.filtersets import DatasetFilter
from alloys.models import IndexEntry
from alloys.search.conditions import entries_at, of_bases

from .axes import Axis
from .spans import AT_LEAST, AT_MOST, Span, power, product


@dataclass(slots=True, eq=False)
class Point:
    dataset: int
    family: int
    x: Span
    y: Span
    merit: Span | None = None  # Its performance index.
    rank: int | None = None
    in_box: bool = False
    is_second: bool = False  # Made of other values than those that represent the dataset.


@dataclass
class Reading:
    matches: int
    spans: dict[str, dict[int, Span]]  # By key, then by dataset id.
    points: list[Point] = field(default_factory=list)
    lacking: int = 0
    undefined: int = 0  # Datasets with every figure, but no ratio.


def plotted(search: DatasetFilter, key: str) -> Q:
    """Select the entries that may be drawn: as in the finder, those that met the search."""
    bound = next((bound for bound in search.bounds if bound.measure.key == key), None)
    meets = search.meets(bound) if bound else Q(key=key) & of_bases(search.cleaned["basis"])
    return meets & Q(number__isnull=False)


def read_points(search: DatasetFilter, axes: Sequence[Axis]) -> Reading:
    """Return a point for each match that has the axes' data, in the finder's order."""
    keys = dict.fromkeys(measure.key for axis in axes for measure in axis.measures)
    reading = Reading(0, {key: _spans(search, key) for key in keys})
    matches: Any = search.qs
    for dataset, family in matches.values_list("pk", "grade__family").iterator():
        reading.matches += 1
        if not all(dataset in spans for spans in reading.spans.values()):
            reading.lacking += 1
            continue
        x, y = (_along(axis, dataset, reading) for axis in axes)
        if x and y:
            reading.points.append(Point(dataset, family, x, y))
        else:
            reading.undefined += 1
    return reading


def _along(axis: Axis, dataset: int, reading: Reading) -> Span | None:
    span = reading.spans[axis.measure.key][dataset]
    return product(span, power(reading.spans[axis.per.key][dataset], -1)) if axis.per else span


def _spans(search: DatasetFilter, key: str) -> dict[int, Span]:
    entries = entries_at(search.temperature).filter(
        plotted(search, key), dataset__in=search.matching().values("pk")
    )
    columns = ("dataset", "shape", "number_at", "lower_at", "upper_at")
    opens = {IndexEntry.Shape.AT_MOST.value: AT_MOST, IndexEntry.Shape.AT_LEAST.value: AT_LEAST}
    # The best entry comes last and so replaces the others.
    return {
        dataset: Span(number, number, number, opens[shape])
        if shape in opens
        else Span(number, lower, upper)
        for dataset, shape, number, lower, upper in (
            entries.order_by("-rank", "-pk").values_list(*columns).iterator()
        )
    }

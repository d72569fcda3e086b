"""Turn a box on the chart into a search, and account for every dataset that the search lists."""

from dataclasses import dataclass, field

from django.http import QueryDict

from alloys.filtersets import DatasetFilter
from alloys.search.conditions import Bound
from alloys.search.vocabulary import Measure
from alloys.units import KINDS
from alloys.web.forms import PAGE_PARAMETERS
from alloys.web.links import link

from .points import Point, Reading, read_points
from .query import PARAMETERS, ChartQuery
from .spans import AT_MOST, Span


@dataclass
class Selection:
    inside: list[Point]
    cut: int  # Marked inside the box, but with a range or a bound that leaves it.
    search: DatasetFilter | None = None  # None if the finder would list nothing.
    in_finder: int = 0
    seconds: list[Point] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.inside) + len(self.seconds)


def select(query: ChartQuery, reading: Reading) -> Selection:
    """Apply the finder's rule to the points: a value must lie wholly inside the box."""
    across, up = query.box
    inside, cut = [], 0
    for point in reading.points:
        if _holds(across, point.x) and _holds(up, point.y):
            inside.append(point)
        else:
            cut += _holds(across, _mark(point.x)) and _holds(up, _mark(point.y))

    bounds = []
    for axis, side in zip(query.axes, query.box, strict=True):
        if not axis.per and (side.low, side.high) != (None, None):
            bounds.append(side)
        elif inside:
            # The finder cannot bound a ratio, and an open axis must still ask for its data.
            bounds += [_extent(measure, inside, reading) for measure in axis.measures]
        else:
            return Selection(inside, cut)
    search = DatasetFilter(_narrowed(query, bounds))
    if not (in_finder := search.matching().count()):
        return Selection(inside, cut)

    seconds = []
    if in_finder > len(inside) and not (query.x.per or query.y.per):
        # The finder takes any value of a dataset, not only the one that represents it.
        seen = {point.dataset for point in inside}
        seconds = [p for p in read_points(search, query.axes).points if p.dataset not in seen]
    return Selection(inside, cut, search, in_finder, seconds)


def _holds(side: Bound, span: Span) -> bool:
    return side.admits(span.amount)


def _mark(span: Span) -> Span:
    return Span(span.number, span.number, span.number)


def _extent(measure: Measure, points: list[Point], reading: Reading) -> Bound:
    spans = [reading.spans[measure.key][point.dataset] for point in points]
    has_floor = all(span.opens != AT_MOST for span in spans)
    low = min(span.low for span in spans) if has_floor else None
    return Bound(measure, low, max(span.high for span in spans))


def _narrowed(query: ChartQuery, bounds: list[Bound]) -> QueryDict:
    """Return the finder's parameters with the tighter of each old and new bound."""
    ends: dict[str, float] = {}
    changes: dict[str, str | None] = dict.fromkeys([*PARAMETERS, *PAGE_PARAMETERS])
    for bound in [*query.search.bounds, *bounds]:
        unit = KINDS[bound.measure.kind].shown_unit(query.system)
        for suffix, end, tighter in (("min", bound.low, max), ("max", bound.high, min)):
            name = f"{bound.measure.key}_{suffix}"
            if end is not None:
                ends[name] = tighter(end, ends.get(name, end))
                changes[name] = f"{unit.from_si(ends[name]):.10g} {unit.symbol}".strip()
    return QueryDict(link(query.params, **changes).removeprefix("?"))

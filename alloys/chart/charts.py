"""Everything that a chart says, in SI: its points, what was left off, the box and the ranking."""

from decimal import ROUND_FLOOR, Context

from alloys.search.conditions import RELATIVE_TOLERANCE

from .axes import Axis
from .box import select
from .points import Point, read_points
from .query import ChartQuery
from .spans import AT_MOST

LOG_FROM = 10  # The spread of values at which an axis turns logarithmic by itself.
SHORTLIST = 10


class Chart:
    def __init__(self, query: ChartQuery) -> None:
        self.query = query
        reading = read_points(query.search, query.axes)
        self.matches, self.lacking = reading.matches, reading.lacking
        self.undefined = reading.undefined
        self.lacking_by_key = {key: self.matches - len(s) for key, s in reading.spans.items()}

        self.x_log = self._is_log(query.x, [point.x.number for point in reading.points])
        self.y_log = self._is_log(query.y, [point.y.number for point in reading.points])
        complete, reading.points = len(reading.points), self._placeable(reading.points)
        self.plotted = len(reading.points)
        self.off_log_axis = complete - self.plotted

        self.points = self.listed = reading.points
        self.selection = select(query, reading) if query.has_box else None
        if self.selection:
            seconds = self.selection.seconds = self._placeable(self.selection.seconds)
            self.points, self.listed = self.points + seconds, self.selection.inside + seconds
            for point in self.listed:
                point.in_box = True
            for point in seconds:
                point.is_second = True

        self.line, self.unranked = query.line, 0
        if query.index:
            for point in self.points:
                point.merit = query.index.of(point.x, point.y)
            self._rank()

    @property
    def in_order(self) -> list[Point]:
        """Return every point, those that the table lists first."""
        return list(dict.fromkeys([*self.listed, *self.points]))

    def _is_log(self, axis: Axis, numbers: list[float]) -> bool:
        if axis.scale:
            return axis.scale == "log"
        if not numbers or min(numbers) <= 0 or axis.measure.kind == "temperature":
            return False
        return bool(self.query.index) or max(numbers) >= LOG_FROM * min(numbers)

    def _placeable(self, points: list[Point]) -> list[Point]:
        return [
            point
            for point in points
            if not (self.x_log and point.x.number <= 0) and not (self.y_log and point.y.number <= 0)
        ]

    def _rank(self) -> None:
        # An index that is only known to be “at most” so much may lie on either side of the line.
        merits = [(p.merit.number, p) for p in self.listed if p.merit and p.merit.opens != AT_MOST]
        merits.sort(key=lambda pair: -pair[0])
        self.unranked, self.listed = len(self.listed) - len(merits), []
        if self.line is None and merits:
            unit = self.query.index_unit
            last = unit.from_si(merits[:SHORTLIST][-1][0])
            self.line = unit.to_si(float(Context(3, ROUND_FLOOR).create_decimal(repr(last))))
        rank, above = 0, float("inf")
        for place, (merit, point) in enumerate(merits, start=1):
            if merit < (self.line or 0) * (1 - RELATIVE_TOLERANCE):
                break
            if merit < above * (1 - RELATIVE_TOLERANCE):  # Equals share a rank.
                rank, above = place, merit
            point.rank = rank
            self.listed.append(point)

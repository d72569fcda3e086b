"""Lay a chart out in a unit square, y upwards. The page and the downloads draw the same scene."""

from collections import Counter
from dataclasses import dataclass

from alloys.models import Family
from alloys.search.conditions import Bound

from .charts import SHORTLIST, Chart
from .envelopes import Place, envelope
from .evidence import Evidence, evidence_for
from .points import Point
from .scales import Scale
from .symbols import Symbol, symbols_of

MOST_DRAWN = 1000
ALWAYS_DRAWN = 50  # Of the best ranked.
LINE_STEPS = 80
LABEL_ROOM = (0.035, 0.035)


@dataclass(frozen=True)
class Group:
    family: Family
    symbol: Symbol
    count: int
    outline: list[Place]


@dataclass(frozen=True)
class Mark:
    evidence: Evidence
    symbol: Symbol
    x: float
    y: float
    bars: list[tuple[Place, Place]]
    arrows: list[tuple[int, int]]  # The directions in which its bounds are open.
    is_faded: bool


class Scene:
    def __init__(self, chart: Chart) -> None:
        query, points = chart.query, chart.points
        self.chart = chart
        self.x = Scale.around((p.x for p in points), chart.x_log, query.x.shown_unit(query.system))
        self.y = Scale.around((p.y for p in points), chart.y_log, query.y.shown_unit(query.system))
        families = query.search.vocabulary.families
        self._symbols = symbols_of(families)
        self._is_choosing = bool(query.index or query.has_box)

        counts = Counter(point.family for point in points if not point.is_second)
        reach: dict[int, set[Place]] = {point.family: set() for point in points}
        for point in points:
            reach[point.family].update([self._place(point)], *self._bars(point))
        self.groups = [
            Group(families.by_id[pk], symbol, counts[pk], envelope(reach[pk]))
            for pk, symbol in self._symbols.items()
            if pk in reach
        ]
        listed = set(chart.listed)
        self.marks = sorted(
            (self._mark(e, e.point in listed) for e in evidence_for(chart, self._thinned())),
            key=lambda mark: (mark.x, mark.y),
        )

    @property
    def line(self) -> list[Place]:
        index, level = self.chart.query.index, self.chart.line
        if not (index and level):
            return []
        across = ((n / LINE_STEPS, self.x.number_at(n / LINE_STEPS)) for n in range(LINE_STEPS + 1))
        return [(at, self.y.place(index.y_on_line(x, level))) for at, x in across if x > 0]

    @property
    def box(self) -> tuple[Place, Place] | None:
        """Return its lower left and upper right corners."""
        if not self.chart.query.has_box:
            return None
        (left, right), (bottom, top) = map(_ends, self.chart.query.box, (self.x, self.y))
        return (left, bottom), (right, top)

    @property
    def numbered(self) -> list[Mark]:
        """Return the best ranked marks that have room for their number."""
        ranked = [m for m in self.marks if 0 < (m.evidence.point.rank or 0) <= SHORTLIST]
        chosen: list[Mark] = []
        for mark in sorted(ranked, key=lambda mark: mark.evidence.point.rank or 0):
            gaps = ((abs(mark.x - other.x), abs(mark.y - other.y)) for other in chosen)
            if all(dx > LABEL_ROOM[0] or dy > LABEL_ROOM[1] for dx, dy in gaps):
                chosen.append(mark)
        return chosen

    def _place(self, point: Point) -> Place:
        return self.x.place(point.x.number), self.y.place(point.y.number)

    def _bars(self, point: Point) -> list[tuple[Place, Place]]:
        bars = []
        if point.x.low != point.x.high:
            y = self.y.place(point.y.number)
            left, right = self.x.place_within(point.x.low), self.x.place_within(point.x.high)
            bars.append(((left, y), (right, y)))
        if point.y.low != point.y.high:
            x = self.x.place(point.x.number)
            bottom, top = self.y.place_within(point.y.low), self.y.place_within(point.y.high)
            bars.append(((x, bottom), (x, top)))
        return bars

    def _mark(self, evidence: Evidence, is_listed: bool) -> Mark:
        point = evidence.point
        arrows = [way for way in ((point.x.opens, 0), (0, point.y.opens)) if any(way)]
        symbol, is_faded = self._symbols[point.family], self._is_choosing and not is_listed
        return Mark(evidence, symbol, *self._place(point), self._bars(point), arrows, is_faded)

    def _thinned(self) -> list[Point]:
        """Keep one point of a family in each cell of a grid, which spares the outliers."""
        points = self.chart.in_order
        if len(points) <= MOST_DRAWN:
            return points
        best = [point for point in points[:ALWAYS_DRAWN] if point.rank]
        placed, cells = [(point, *self._place(point)) for point in points], 200.0
        while len(placed) > MOST_DRAWN - len(best) and cells > 1:
            kept: dict[tuple[int, int, int], tuple[Point, float, float]] = {}
            for point, x, y in placed:
                kept.setdefault((point.family, int(x * cells), int(y * cells)), (point, x, y))
            placed, cells = list(kept.values()), cells / 1.3
        return list(dict.fromkeys([*best, *(point for point, _, _ in placed)]))[:MOST_DRAWN]


def _ends(side: Bound, scale: Scale) -> tuple[float, float]:
    low = 0 if side.low is None else scale.place_within(side.low)
    return low, 1 if side.high is None else scale.place_within(side.high)

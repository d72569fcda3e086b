"""The names, bases and sources behind some of a chart's points, and how to write them."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from alloys.datasheet.sections import section_text
from alloys.filtersets import DatasetFilter
from alloys.models import Basis, Dataset
from alloys.search.index import SPECIFIED
from alloys.search.results import Figure, Figures, figures_at
from alloys.search.vocabulary import Measure
from alloys.units import Unit, format_amount, format_quantity

from .charts import Chart
from .points import Point, plotted
from .query import ChartQuery
from .spans import Span

LIMITS = (Basis.MINIMUM, Basis.MAXIMUM, Basis.DESIGN, SPECIFIED)
BASIS_WORDS = {
    "minimum": "specified minimum",
    "maximum": "specified maximum",
    "design": "design allowable",
}


@dataclass(frozen=True)
class Evidence:
    point: Point
    dataset: Dataset
    figures: dict[Measure, Figure]

    @property
    def footing(self) -> str:
        """Say how far the point is a test result: measured, typical or limit."""
        bases = {figure.basis for figure in self.figures.values()}
        if not bases.isdisjoint(LIMITS):
            return "limit"
        return "measured" if bases == {Basis.MEASURED} else "typical"


def measures_of(query: ChartQuery) -> list[Measure]:
    return list(dict.fromkeys([*query.y.measures, *query.x.measures]))


def evidence_for(chart: Chart, points: Sequence[Point]) -> list[Evidence]:
    """Fetch it for a few thousand points at most, in a fixed number of queries."""
    measures = measures_of(chart.query)
    named = Dataset.objects.published().with_names().defer("note", "source__note")
    datasets = named.in_bulk({point.dataset for point in points})
    points = [point for point in points if point.dataset in datasets]  # Not withdrawn meanwhile.

    def read(search: DatasetFilter | None, is_second: bool) -> Figures:
        own = [datasets[point.dataset] for point in points if point.is_second == is_second]
        if not (own and search):
            return {}
        wanted = reduce(operator.or_, (plotted(search, measure.key) for measure in measures))
        return figures_at(own, search.temperature, wanted)

    firsts = read(chart.query.search, False)
    seconds = read(chart.selection.search if chart.selection else None, True)
    found = ((p, (seconds if p.is_second else firsts)[p.dataset]) for p in points)
    return [
        Evidence(point, datasets[point.dataset], {m: figures[m.key] for m in measures})
        for point, figures in found
        if all(measure.key in figures for measure in measures)
    ]


def computed_text(span: Span, unit: Unit) -> str:
    """Write a ratio or an index to three figures, without its unit."""
    return format_amount(span.scaled(1 / unit.factor).amount, "number", "si")


def description(evidence: Evidence, query: ChartQuery) -> list[str]:
    """Return the lines that name a point."""
    point, dataset, system = evidence.point, evidence.dataset, query.system
    section = dataset.section and f"{section_text(dataset, system)} section"
    facts = (dataset.grade.family, dataset.standard, dataset.process, section)
    lines = [dataset.name, " · ".join(map(str, filter(None, facts)))]
    for measure, figure in evidence.figures.items():
        remarks = (
            BASIS_WORDS.get(figure.basis, figure.basis),
            figure.basis_inferred and "basis is our reading",
            figure.interpolated and "interpolated",
            figure.note,
        )
        value = format_quantity(figure.amount, measure.kind, system)
        lines.append(f"{measure.label}: {value} ({'; '.join(map(str, filter(None, remarks)))})")
    for axis, span in ((query.y, point.y), (query.x, point.x)):
        if axis.per:
            unit = axis.unit(system)
            lines.append(f"{axis.label}: {computed_text(span, unit)} {unit.symbol}".strip())
    if query.index and point.merit:
        merit = f"{computed_text(point.merit, query.index_unit)} {query.index_unit.symbol}".strip()
        lines.append(f"{query.index.formula}: {merit}" + f", rank {point.rank}" * bool(point.rank))
    if point.is_second:
        lines.append("A second value of this dataset, which lies in the box")
    return [*lines, f"Source: {dataset.source}", *(f"Caution: {w}" for w in dataset.warnings)]

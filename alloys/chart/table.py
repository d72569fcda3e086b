"""A chart's points as rows of a spreadsheet, in the API's units."""

from collections.abc import Iterator

from alloys.datasheet.sections import section_text
from alloys.units import KINDS, Unit, convert

from .charts import Chart
from .evidence import Evidence, evidence_for, measures_of
from .spans import Span

MOST_ROWS = 5000
ENDS = ("", " low", " high")


def rows(chart: Chart) -> Iterator[list[object]]:
    for place, evidence in enumerate(evidence_for(chart, chart.in_order)):
        cells = list(_cells(evidence, chart))
        if place == 0:
            yield [heading for heading, _ in cells]
        yield [cell for _, cell in cells]


def _heading(label: str, unit: Unit) -> str:
    return f"{label} ({unit.symbol})" if unit.symbol else label


def _computed(label: str, span: Span | None, unit: Unit) -> Iterator[tuple[str, object]]:
    # As for a published figure, a bound has one end and no plain value.
    amount = span and span.amount
    plain = span.number if span and not span.opens else None
    numbers = (plain, amount.low, amount.high) if amount else (None, None, None)
    for end, number in zip(ENDS, numbers, strict=True):
        yield _heading(label + end, unit), number and unit.from_si(number)


def _cells(evidence: Evidence, chart: Chart) -> Iterator[tuple[str, object]]:
    point, dataset, query = evidence.point, evidence.dataset, chart.query
    system = query.system
    yield from {
        "Dataset": dataset.name,
        "Slug": dataset.slug,
        "Family": dataset.grade.family.name,
        "Standard": dataset.standard,
        "Process": dataset.process and dataset.process.name,
        "Section": section_text(dataset, system),
    }.items()
    if query.index:
        yield "Rank", point.rank
        yield from _computed(query.index.label, point.merit, query.index_unit)
    for axis, span in ((query.y, point.y), (query.x, point.x)):
        if axis.per:
            yield from _computed(axis.label, span, axis.unit(system))
    for measure in measures_of(query):
        figure, unit = evidence.figures[measure], KINDS[measure.kind].unit(system)
        amount = figure.amount
        plain = None if amount.value is None and len(amount.numbers) == 1 else figure.number
        for end, number in zip(ENDS, (plain, amount.low, amount.high), strict=True):
            yield _heading(measure.label + end, unit), convert(number, measure.kind, system)
        remarks = (
            "basis is our reading" * figure.basis_inferred,
            "interpolated" * figure.interpolated,
            figure.note,
        )
        yield f"{measure.label} basis", figure.basis
        yield f"{measure.label} note", "; ".join(filter(None, remarks))
    temperature = convert(query.search.temperature, "temperature", system)
    degrees = KINDS["temperature"].unit(system)
    yield _heading("Temperature", degrees), "room" if temperature is None else temperature
    if chart.selection:
        yield "In the box", "by a second value" if point.is_second else ("no", "yes")[point.in_box]
    yield "Source", dataset.source.name
    yield "Citation", dataset.source.citation
    yield "Place in the source", dataset.locator
    yield "Warnings", " ".join(dataset.warnings)

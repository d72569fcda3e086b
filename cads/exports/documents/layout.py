"""A datasheet as a list of blocks, for the PDF and the RTF to set in their own ways."""

from collections.abc import Iterator
from dataclasses import dataclass

from alloys.datasheet.sections import Row, Section, section_text, sections
from alloys.models import Category, Dataset
from alloys.plots.spec import Plot
from alloys.units import System
from cads.exports.options import Options
from fatigue.calculators.curves import fatigue_plots

CONFIRM = "Confirm these figures against the source and the governing standard before design use."
PLOT_ASPECT = 3.8 / 5.4


@dataclass(frozen=True)
class Text:
    style: str  # title, lead, heading, subheading, caution or small
    text: str


@dataclass(frozen=True)
class Table:
    widths: tuple[float, ...]  # Shares of the page's width.
    rows: list[list[str]]
    has_headings: bool = True
    right_aligned: tuple[int, ...] = ()


@dataclass(frozen=True)
class Plots:
    """One or two plots in a row."""

    plots: tuple[Plot, ...]


Block = Text | Table | Plots


def blocks(dataset: Dataset, options: Options) -> Iterator[Block]:
    system = options.units
    facts = (dataset.grade.family, dataset.standard, dataset.process, section_text(dataset, system))
    yield Text("title", dataset.name)
    yield Text("lead", " · ".join(map(str, filter(None, facts))))
    yield Text("lead", f"From {dataset.source}; confidence {dataset.source.confidence}")
    for warning in dataset.warnings:
        yield Text("caution", f"Caution. {warning}")
    if dataset.note and not options.includes(Category.GENERAL):
        yield Text("small", dataset.note)
    for section in sections(dataset, system):
        # A figure without its source is of no use in a design review.
        if options.includes(section.key) or section.key == Category.REFERENCES:
            yield from _section(section, dataset, system)


def _section(section: Section, dataset: Dataset, system: System) -> Iterator[Block]:
    yield Text("heading", section.title)
    if section.facts:
        yield Table((0.26, 0.74), [list(fact) for fact in section.facts], has_headings=False)
    if section.rows:
        rows = [
            [_label(row), row.figure, row.unit, _basis(row), row.as_published]
            for row in section.rows
        ]
        headings = ["Property", "Value", "Unit", "Basis", "As published"]
        yield Table((0.41, 0.13, 0.14, 0.12, 0.2), [headings, *rows], right_aligned=(1,))
    if grid := section.grid:
        count = len(grid.headings)
        widths = (min(0.26, 1 / count),) * count
        yield Table(widths, [grid.headings, *grid.rows], right_aligned=tuple(range(1, count)))
    for series in section.series:
        if series.rows:
            yield Text("subheading", series.rows[0].property.label)
            headings = [
                "Temperature",
                series.rows[0].unit or "Value",
                "Basis",
                "As published",
                "Note",
            ]
            rows = [
                [r.temperature or "not stated", r.figure, _basis(r), r.as_published, r.note]
                for r in series.rows
            ]
            yield Table((0.16, 0.15, 0.12, 0.25, 0.32), [headings, *rows], right_aligned=(0, 1))
    if section.has_inferred_basis:
        yield Text("small", "* The source does not name the basis; this is our reading.")

    plots = [series.plot for series in section.series]
    if section.key == Category.STRAIN_LIFE:
        plots += fatigue_plots(dataset, system).values()
    for start in range(0, len(plots), 2):
        yield Plots(tuple(plots[start : start + 2]))
    for attachment in section.attachments:
        yield Text(
            "small",
            f"{attachment.get_kind_display()}: {attachment}. {attachment.details} {attachment.url}",
        )


def _label(row: Row) -> str:
    label = f"{row.property.label} {row.property.symbol.replace('_', '')}".strip()
    remarks = "; ".join(filter(None, [row.temperature and f"at {row.temperature}", row.note]))
    return f"{label} ({remarks})" if remarks else label


def _basis(row: Row) -> str:
    return f"{row.basis}{'*' * row.basis_inferred}"

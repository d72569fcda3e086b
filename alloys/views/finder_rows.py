"""The rows of the finder's table. A template takes five times as long over its 200 cells."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from django.urls import reverse
from django.utils.safestring import SafeString

from alloys.models import Dataset
from alloys.search.index import FEATURE_PREFIX
from alloys.search.results import Figure, Figures
from alloys.search.vocabulary import Measure
from alloys.templatetags.alloys import basis_mark, dataset_line, tick
from alloys.units import System, format_amount

STRAIN_LIFE = f"{FEATURE_PREFIX}strain_life"


@dataclass(frozen=True)
class Column:
    measure: Measure | None
    label: str
    unit: str
    sort_link: str
    sorted: str
    shows_notes: bool = False


def rows(
    datasets: Iterable[Dataset], figures: Figures, columns: list[Column], system: System
) -> str:
    start, end = reverse("dataset", args=["SLUG"]).split("SLUG")
    return SafeString(
        "".join(
            _row(own, start + own.slug + end, figures[own.pk], columns, system) for own in datasets
        )
    )


def _row(
    dataset: Dataset,
    address: str,
    figures: dict[str, Figure],
    columns: list[Column],
    system: System,
) -> str:
    tags = '<span class="tag">strain-life</span> ' * (STRAIN_LIFE in figures)
    if warnings := dataset.warnings:
        tags += f'<span class="tag caution" title="{escape(" ".join(warnings))}">caution</span>'
    cells = "".join(
        _cell(figures.get(own.measure.key), own, own.measure.kind, system)
        for own in columns
        if own.measure
    )
    return (
        f'<tr><th scope="row">{tick(dataset)}'
        f'<a href="{escape(address)}">{escape(dataset.name)}</a> {tags}'
        f"<small>{escape(dataset_line(dataset, system))}</small></th>"
        f'{cells}<td class="source">{escape(dataset.source.name)}</td></tr>\n'
    )


def _cell(figure: Figure | None, column: Column, kind: str, system: System) -> str:
    if figure is None:
        return '<td class="number none">–</td>'
    number = "≈ " * figure.interpolated + escape(format_amount(figure.amount, kind, system))
    title = note = ""
    if text := escape(figure.note):
        title = f' title="{text}"'
        note = (
            f"<small>{text}</small>"
            if column.shows_notes
            else f'<small class="brief">{text}</small>'
        )
    label = escape(f"{column.label} {column.unit}")
    return f'<td class="number" data-label="{label}"{title}>{number}{basis_mark(figure)}{note}</td>'

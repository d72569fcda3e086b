"""Several datasets' room-temperature values in one table, a column for each."""

from collections.abc import Sequence
from dataclasses import dataclass

from alloys import figures
from alloys.datasheet import Row, value_row
from alloys.elements import ELEMENTS
from alloys.models import Category, Dataset, Property
from alloys.units import System, format_amount, shown_symbol


@dataclass(frozen=True)
class Line:
    property: Property
    unit: str
    cells: list[list[Row]]


def side_by_side(datasets: Sequence[Dataset], system: System) -> dict[str, list[Line]]:
    """Return the table's lines under the title of their category."""
    lines: dict[str, Line] = {}
    for column, dataset in enumerate(datasets):
        rows = [
            value_row(value, system)
            for value in figures.best_first(dataset.values.all())
            if value.is_room
        ]
        for element in dataset.chemistry.all():
            figure = format_amount(element.amount, element.kind, system)
            rows.append(Row(_as_property(element.element), figure, "%", element.role))
        for row in rows:
            prop = row.property
            line = Line(prop, shown_symbol(prop.kind, system), [[] for _ in datasets])
            lines.setdefault(prop.key, line).cells[column].append(row)

    grouped: dict[str, list[Line]] = {}
    for line in sorted(lines.values(), key=lambda line: line.property.position):
        grouped.setdefault(str(Category(line.property.category).label), []).append(line)
    return grouped


def _as_property(symbol: str) -> Property:
    """Return an unsaved stand-in, placed after every real property."""
    return Property(
        key=symbol,
        label=f"{ELEMENTS[symbol]} ({symbol})",
        kind="percent",
        category=Category.CHEMISTRY,
        position=100_000 + list(ELEMENTS).index(symbol),
    )

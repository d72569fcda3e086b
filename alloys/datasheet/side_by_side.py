"""Several datasets' room-temperature values in one table, a column for each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from alloys.elements import ELEMENTS
from alloys.models import Category, Dataset, Property
from alloys.properties import representative
from alloys.units import Amount, System, format_amount, shown_symbol

from .sections import Row, value_row


@dataclass(frozen=True)
class Entry:
    row: Row
    amount: Amount
    number: float | None
    conditions: tuple[object, ...] = ()  # What must agree for two values to be alike.


@dataclass(frozen=True)
class Line:
    property: Property
    unit: str
    cells: list[list[Entry]]


def side_by_side(datasets: Sequence[Dataset], system: System) -> dict[str, list[Line]]:
    """Return the table's lines under the title of their category."""
    lines: dict[str, Line] = {}
    for column, dataset in enumerate(datasets):
        for entry in _entries(dataset, system):
            prop = entry.row.property
            line = Line(prop, shown_symbol(prop.kind, system), [[] for _ in datasets])
            lines.setdefault(prop.key, line).cells[column].append(entry)

    grouped: dict[str, list[Line]] = {}
    for line in sorted(lines.values(), key=lambda line: line.property.position):
        grouped.setdefault(str(Category(line.property.category).label), []).append(line)
    return grouped


def _entries(dataset: Dataset, system: System) -> Iterator[Entry]:
    for value in representative.best_first(dataset.values.all()):
        if value.is_room:
            # Here the note is where a source says unnotched, or bending rather than axial.
            note_counts = value.property.category in (Category.IMPACT, Category.FATIGUE)
            conditions = (
                value.cycles,
                value.temperature_from and value.temperature,
                value.note * note_counts,
            )
            yield Entry(
                value_row(value, system), value.amount, representative.number_of(value), conditions
            )
    for element in dataset.chemistry.all():
        amount, ends = element.amount, element.amount.numbers
        row = Row(
            _as_property(element.element),
            format_amount(amount, "percent", system),
            "%",
            element.role,
        )
        yield Entry(row, amount, sum(ends) / len(ends) if ends else None)


def _as_property(symbol: str) -> Property:
    """Return an unsaved stand-in, placed after every real property."""
    return Property(
        key=symbol,
        label=f"{ELEMENTS[symbol]} ({symbol})",
        kind="percent",
        category=Category.CHEMISTRY,
        position=100_000 + list(ELEMENTS).index(symbol),
    )

"""Find the table in a sheet, whichever way round it lies, and give its cells their meaning."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from alloys.spreadsheets.cells import Problem, Row, TableError, column_letters, is_nothing, place_of
from alloys.spreadsheets.columns import TITLE_ROWS, is_number
from alloys.units import QuantityError

from .entries import Reading, check_count
from .headings import VALUE_FIELD_NAMES, Heading, Headings

MOST_HEADINGS = 2000
MOST_LINES = 1_000_000
_UNITS_LABEL = re.compile(r"[(\[]?units?[)\]]?:?", re.IGNORECASE)
_TEST_TEMPERATURE = re.compile(
    r"^(temp(erature)?|t)\b[\W_]*(deg\w*|º)?[\W_]*[cfk]?\W*$|test.*temp(\b|erature)"
    r"|temp(erature)?\b.*test|tested at",
    re.IGNORECASE,
)
_TEMPERATURE = re.compile(r"(?<![\w.])([-−]?\d{1,4})(?:\s*(?:°|º|deg\w*)\s*|\s?)([CF])\b")
WORKSHOP_CELSIUS = (10, 35)  # A title's ambient conditions, looser than the search's room.
_MOVE_TEMPERATURE = "Put the temperature in each property's heading, as in “UTS (MPa) @ 300 C”."


@dataclass
class Grid:
    """A table with one line for each dataset or value. A line is a row, or else a column."""

    headings: dict[int, Heading]
    lines: list[Row]
    row_numbers: list[int] | None  # Of each heading, if the lines are columns.

    def line_place(self, line: Row) -> str:
        return f"column {column_letters(line.number)}" if self.row_numbers else f"row {line.number}"

    def place(self, line: Row, position: int, heading: str = "") -> str:
        if self.row_numbers:
            return place_of(self.row_numbers[position], line.number, heading)
        return place_of(line.number, position, heading)

    def position_of(self, field: str) -> int | None:
        return next((at for at, heading in self.headings.items() if heading.field == field), None)


def find_grid(rows: Iterator[Row], known: Headings, reading: Reading) -> Grid | None:
    """Return ``None`` if the sheet has no headings that name a record."""
    head = list(islice(rows, TITLE_ROWS))
    if not head:
        return None

    def score(cells: Iterable[str]) -> int:
        texts = {text for text in islice(cells, MOST_HEADINGS) if text and not is_number(text)}
        naming = set(map(known.field_of, texts)) & known.kind.naming
        return sum(map(known.is_known, texts)) + 10 * len(naming) if naming else 0

    top = max(range(len(head)), key=lambda place: (score(head[place].cells), -place))
    left = max(range(5), key=lambda column: (score(row.text(column) for row in head), -column))
    across, down = score(head[top].cells), score(row.text(left) for row in head)
    if not across and not down:
        return None
    if across >= down:
        _check_titles(head[:top], known, reading)
        return _read(head[top], chain(head[top + 1 :], rows), None, known, reading)

    every = [*head, *islice(rows, MOST_HEADINGS)]
    if len(every) > MOST_HEADINGS:
        raise TableError(f"The table has more than the limit of {MOST_HEADINGS:,} headings.")
    # Titles and blank labels above the first known heading are no part of the table.
    start = next(place for place, row in enumerate(every) if known.is_known(row.text(left)))
    _check_titles(every[:start], known, reading)
    every = every[start:]
    width = max(len(row.cells) for row in every)
    columns = (Row(column, [row.text(column) for row in every]) for column in range(left, width))
    names = next(columns)
    return _read(
        names, (c for c in columns if any(c.cells)), [r.number for r in every], known, reading
    )


def _names_a_temperature(text: str) -> bool:
    """Tell whether text gives a temperature other than that of a room."""
    for digits, unit in _TEMPERATURE.findall(unicodedata.normalize("NFKC", text)):
        degrees = float(digits.replace("−", "-"))
        celsius = degrees if unit == "C" else (degrees - 32) / 1.8
        if not WORKSHOP_CELSIUS[0] <= celsius <= WORKSHOP_CELSIUS[1]:
            return True
    return False


def _check_titles(titles: list[Row], known: Headings, reading: Reading) -> None:
    """Skipping “Tested at 300 C” would store hot tests as room-temperature values."""
    advice = f"Titles are not imported, and this one has a temperature. {_MOVE_TEMPERATURE}"
    for row in titles if known.kind.properties_of else ():
        reading.errors += (
            Problem(advice, place_of(row.number, column), text)
            for column, text in enumerate(row.cells)
            if _names_a_temperature(text)
        )


def _read(
    names: Row,
    rest: Iterator[Row],
    row_numbers: list[int] | None,
    known: Headings,
    reading: Reading,
) -> Grid:
    if any(names.cells[MOST_HEADINGS:]):
        raise TableError(f"The table has more than the limit of {MOST_HEADINGS:,} headings.")
    grid = Grid({}, [], row_numbers)
    labels = [text.casefold() for text in names.cells]
    is_by_value = "property" in labels and bool({"value", "as published"} & set(labels))
    naming = [
        at
        for at, text in enumerate(labels)
        if known.field_of(text) in known.kind.naming - {"source"}
    ]
    by_value_only = set(VALUE_FIELD_NAMES.values()) - set(known.kind.fields.values())
    units = Row(0, [])
    for count, line in enumerate(rest):
        if count == 0 and _is_unit_line(line, naming):
            units = line
        elif line.cells != names.cells and not all(map(is_nothing, line.cells)):
            grid.lines.append(line)
            if not is_by_value and known.kind.identity is None:
                check_count(len(grid.lines))
            elif len(grid.lines) > MOST_LINES:
                raise TableError(f"The table has more than the limit of {MOST_LINES:,} values.")

    joined = "".join(names.cells[at] for at in naming)
    is_cased = not joined.isupper() and not "".join(names.cells).islower()
    for position, text in enumerate(names.cells):
        first = next((t for line in grid.lines if not is_nothing(t := line.text(position))), "")
        below = "" if _UNITS_LABEL.fullmatch(units.text(position)) else units.text(position)
        place = grid.place(names, position)
        try:
            heading = known.read(text, below, first, is_cased=is_cased)
        except QuantityError as error:
            reading.errors.append(Problem(str(error), place, text))
            continue
        is_temperature = (
            heading.field == "temperature" if heading else _TEST_TEMPERATURE.search(text)
        )
        if heading and heading.field in by_value_only and not is_by_value:
            heading = None
        if not heading and (is_temperature if first else _names_a_temperature(text)):
            reading.errors.append(Problem(_MOVE_TEMPERATURE, place, text))
            continue
        if heading and any(
            heading.meaning() == other.meaning() for other in grid.headings.values()
        ):
            reading.errors.append(Problem("Another column has the same meaning.", place, text))
        elif heading:
            grid.headings[position] = heading
        elif first:
            cause = "This heading is not known" if text else "This column has no heading"
            reading.notes.append(Problem(f"{cause}, so its cells were not imported.", place, text))

    for line in grid.lines if not row_numbers else ():
        if any(line.cells[len(names.cells) :]):
            message = "It has more cells than there are headings. Is a comma splitting a cell?"
            reading.errors.append(Problem(message, grid.line_place(line)))
    return grid


def _is_unit_line(line: Row, naming: list[int]) -> bool:
    is_unnamed = all(is_nothing(t) or _UNITS_LABEL.fullmatch(t) for t in map(line.text, naming))
    return is_unnamed and not any(is_number(text) for text in line.cells if text != "1")

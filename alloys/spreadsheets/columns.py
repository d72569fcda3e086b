"""Tables of measurements: a heading row, perhaps a row of units, then numbers."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alloys.units import KINDS, QuantityError, System, Unit, parse_amount, parse_unit

from .cells import LONGEST_NUMBER, Problem, Row, TableError, is_nothing, place_of, unusable
from .decimal_marks import NumberStyle
from .fast_numbers import plain_numbers
from .reading import Book, is_workbook, read_book
from .time_limit import check_time_limit

TITLE_ROWS = 50
MOST_PROBLEMS = 200
SPARE_LINES = 10**6
MOST_COLUMNS = 16_384  # as in a spreadsheet
LONGEST_HEADINGS = 300_000  # characters in all
_NUMBER_START = re.compile(
    r"[<>≤≥]?\s*[-+−–]?[.,]?\d[\d\s.,'’]*+(?:[eE][-+]?\d+)?\s*(?:%|[a-zA-Zµ]{0,4})$"
)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#{3,}")
_SCALE = re.compile(
    r"\b(log|lg\b|ln\b|million|thousand|mio\b|[km]cycles)|10\s*(\^|\*\*|[⁻³⁴⁵⁶])"
    r"|(\b|x)1e[-+]?\d|\b1,?000|[x×]\s*10",
    re.IGNORECASE,
)
SUMMARIES = frozenset(["total", "totals", "sum", "mean", "average"])
_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d{1,15}(?:\.\d*)?|\.\d+)(?:[eE][-+]?[01]?\d)?", re.ASCII)


def words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading.replace("Δ", " range "))
    return re.findall(r"[^\W_]+|%", spaced.casefold())


def is_number(text: str) -> bool:
    is_short = len(text) <= LONGEST_NUMBER
    return is_short and bool(_NUMBER_START.match(text)) and text.lower() not in ("2n", "2nf")


def _refuse_scale(heading: str, unread: str) -> None:
    if _SCALE.search(unread.replace("_", " ")):
        message = "The heading scales its numbers. Give them in full, with a plain unit."
        raise TableError([Problem(message, f"heading “{heading}”")])


@dataclass
class Columns:
    """Reads cells as numbers, and gathers every problem until ``finish``."""

    headings: list[str]  # Blank if the table has none.
    rows: list[Row]
    style: NumberStyle
    notes: list[Problem]
    delimiter: str
    problems: list[Problem] = field(default_factory=list)

    def find(self, matches: Callable[[set[str]], object], what: str) -> int | None:
        """Return the one column whose heading's words match."""
        found = [c for c, heading in enumerate(self.headings) if matches(set(words(heading)))]
        if len(found) > 1:
            names = " and ".join(f"“{self.headings[column]}”" for column in found)
            raise TableError(f"More than one column could be the {what}: {names}. Keep one.")
        return found[0] if found else None

    def unit(self, column: int, kind: str) -> Unit | None:
        """Return the unit that a heading names, in brackets or as one of its words."""
        heading = self.headings[column]
        bracketed = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
        for text in [*bracketed, *reversed(re.split(r"[\s_,]+", heading)), *"%" * ("%" in heading)]:
            if text.strip(" -1") and text.lower() not in ("1e", "in"):
                try:
                    unit = parse_unit(text, kind)
                except QuantityError:
                    continue
                _refuse_scale(heading, heading.replace(text, "", 1))
                return unit
        _refuse_scale(heading, heading)
        for text in bracketed:
            if text.strip(" -–1") and not {*words(text)} & REMARKS:
                try:
                    parse_unit(text, kind)
                except QuantityError as error:
                    raise TableError([Problem(str(error), f"heading “{heading}”")]) from None
        return None

    def stress_unit(self, column: int, system: System | None) -> Unit | None:
        """Return the heading's unit, else that of bare numbers in ``system``, with a note."""
        unit = self.unit(column, "stress")
        if unit is None and system:
            unit = KINDS["stress"].unit(system)
            note = Problem(f"Stresses with no unit were read in {unit.symbol}.")
            self.notes += [note] * (note not in self.notes)
        return unit

    def number(self, row: Row, column: int, kind: str, unit: Unit | None) -> float | None:
        """Return a cell in SI, or ``None`` if it is empty or was noted as a problem."""
        check_time_limit(slow_cells=1)
        text = row.text(column)
        if is_nothing(text):
            return None
        try:
            if cause := unusable(text):
                raise QuantityError(cause)
            plain = self.style.plain(text)
            if unit and _PLAIN_NUMBER.fullmatch(plain):
                return float(plain) * unit.factor + unit.offset
            number = parse_amount(plain, kind, unit).value
            if number is None:
                raise QuantityError("Give one number, not a range or a bound.")
        except QuantityError as error:
            self.complain(row, column, str(error))
            return None
        return number

    def required(self, row: Row, column: int, kind: str, unit: Unit | None) -> float:
        if is_nothing(row.text(column)):
            self.complain(row, column, "A number is missing.")
        return self.number(row, column, kind, unit) or 0.0

    def at_once(self, column: int, kind: str, unit: Unit | None) -> NDArray[np.float64]:
        """Return a whole column in SI, with NaN for each cell that ``required`` has to read."""
        texts = [cells[column] if column < len(cells) else "" for _, cells in self.rows]
        return plain_numbers(texts, self.style, kind, unit)

    def required_column(self, column: int, kind: str, unit: Unit | None) -> NDArray[np.float64]:
        numbers = self.at_once(column, kind, unit)
        for place in np.flatnonzero(np.isnan(numbers)).tolist():
            numbers[place] = self.required(self.rows[place], column, kind, unit)
        return numbers

    def complain(self, row: Row, column: int, message: str) -> None:
        place = place_of(row.number, column, self.headings[column])
        if not self.problems or self.problems[-1].place != place:
            self.problems.append(Problem(message, place, row.text(column)))
        if len(self.problems) >= MOST_PROBLEMS:
            raise TableError(
                [*self.problems, Problem(f"Reading stopped after {MOST_PROBLEMS} problems.")]
            )

    def finish(self) -> None:
        if self.problems:
            raise TableError(self.problems)


# Words in a heading's brackets that describe the column rather than name its unit.
REMARKS = {
    "amplitude",
    "range",
    "half",
    "life",
    "total",
    "true",
    "engineering",
    "elastic",
    "nominal",
}


@contextmanager
def _not_collecting() -> Iterator[None]:
    """Rows hold no cycles, and searching millions of them for some nearly doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:  # Of several threads, the one that paused it ends the pause.
            gc.enable()


@_not_collecting()
def read_columns(
    content: bytes | str, most_rows: int | None = None, delimiter: str = ""
) -> Columns:
    check_lines(content, most_rows)
    book = read_book(content, spaces_separate=True, delimiter=delimiter)
    headings, data = _first_table(book)
    rows = list(islice(data, None if most_rows is None else most_rows + 1))
    check_rows(len(rows), most_rows)
    width = len(headings) if any(headings) else max(c + 1 for c, t in enumerate(rows[0].cells) if t)
    if long := [row for row in rows if len(row.cells) > width and any(row.cells[width:])]:
        message = (
            "It has more cells than the table has columns. Is a comma in a number splitting it?"
        )
        raise TableError(Problem(message, f"row {row.number}") for row in long[:20])
    for row in rows:
        if row.cells[0].lower().strip(" :") in SUMMARIES:
            raise TableError(
                [Problem("This row is a summary, not data. Remove it.", f"row {row.number}")]
            )
    cells = chain.from_iterable(row.cells for row in rows)
    style = NumberStyle.of(cells, book.delimiter, is_number)
    return Columns((headings + [""] * width)[:width], rows, style, book.notes, book.delimiter)


def check_lines(content: bytes | str, most_rows: int | None) -> None:
    """Refuse at once what would take long to skip. Some programs leave every other line blank."""
    if most_rows is None or (isinstance(content, bytes) and is_workbook(content)):
        return
    ends: Any = ("\n", "\r") if isinstance(content, str) else (b"\n", b"\r")
    if max(map(content.count, ends)) > 2 * most_rows + SPARE_LINES:
        raise TableError(
            f"The table has more than the limit of {most_rows:,} rows, or over a million blank "
            "and comment lines."
        )


def check_rows(count: int, most: int | None) -> None:
    if most is not None and count > most:
        raise TableError(f"The table has more than the limit of {most:,} rows.")


def _first_table(book: Book) -> tuple[list[str], Iterator[Row]]:
    for name, rows in book.sheets.items():
        head = list(map(_narrow, islice(rows, TITLE_ROWS)))
        start = _first_data_row(head, book.delimiter)
        if start is None:
            continue
        if len(book.sheets) > 1:
            book.notes.append(Problem(f"Only the sheet “{name}” was read."))
        if sum(len(text) for row in head[:start][-2:] for text in row.cells) > LONGEST_HEADINGS:
            raise TableError(f"The headings are longer than {LONGEST_HEADINGS:,} characters.")
        data = (
            row
            for row in chain(head[start:], rows)
            if row.cells[0][:1] != "#" or not _is_comment(row, book.delimiter)
        )
        return _headings(head[:start], _filled(head[start])), data
    raise TableError("The file holds no rows of numbers.")


def _narrow(row: Row) -> Row:
    if len(row.cells) > MOST_COLUMNS:
        message = (
            f"It has more than the limit of {MOST_COLUMNS:,} columns. List values down a column."
        )
        raise TableError([Problem(message, f"row {row.number}")])
    return row


def _is_comment(row: Row, delimiter: str) -> bool:
    """A row of numbers that starts with “#3” or “#DIV/0!” is data."""
    first = row.cells[0]
    if not first.startswith("#") or _SPREADSHEET_ERROR.fullmatch(first):
        return False
    return delimiter == " " or first[1:2] in ("", " ") or not any(map(is_number, row.cells[1:]))


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _first_data_row(head: list[Row], delimiter: str) -> int | None:
    """Return where the numbers start, below any titles and headings."""
    counts = [0 if _is_comment(row, delimiter) else sum(map(is_number, row.cells)) for row in head]
    if not any(counts):
        return None
    start = next(place for place, count in enumerate(counts) if count)
    # A line such as “Temperature, 20” may stand above the headings, which are wider than it is.
    for place in range(start + 1, len(head) - 1):
        is_wider = _filled(head[place]) > max(map(_filled, head[start:place]))
        if not counts[place] and counts[place + 1] and is_wider:
            return place + 1
    return start


def _headings(above: list[Row], width: int) -> list[str]:
    if not above or (_filled(above[-1]) < min(width, 2) and not _is_unit_row(above[-1])):
        return []
    names = [cell.lstrip("# ") for cell in above[-1].cells]
    if len(above) > 1 and _is_unit_row(above[-1]):
        units = (above[-1].text(column).strip("()[] ") for column in range(len(above[-2].cells)))
        pairs = zip(above[-2].cells, units, strict=True)
        names = [f"{name} ({unit})" if unit else name for name, unit in pairs]
    while names and not names[-1]:
        names.pop()
    return names


def _is_unit_row(row: Row) -> bool:
    def is_unit(text: str) -> bool:
        for kind in ("stress", "strain", "cycles", "length"):
            try:
                return bool(parse_unit(text.strip("()[] "), kind))
            except QuantityError:
                continue
        return is_nothing(text.strip("()[] ")) or text.strip("()[] ") == "s"

    return all(map(is_unit, row.cells))

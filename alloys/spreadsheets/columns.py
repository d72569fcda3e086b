"""Read a table of measurements: a row of headings, perhaps a row of units, then numbers."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from alloys.units import KINDS, QuantityError, System, Unit, parse_amount, parse_unit

from .cells import (
    MAX_NUMBER_LENGTH,
    FileMessage,
    Row,
    TableError,
    date_or_formula_error,
    is_blank,
    place_of,
)
from .decimal_marks import NumberStyle
from .fast_numbers import parse_simple_numbers
from .limits import MAX_COLUMNS
from .reading import TableFile, is_workbook, read_table_file
from .sheets import TableSheet
from .time_limit import check_time_limit

TITLE_ROWS = 50  # How many rows at the top of a sheet are searched for the start of the table.
MAX_ERRORS = 200
MAX_SKIPPED_LINES = 10**6  # Blank lines and comment lines in a text file.
MAX_HEADING_CHARACTERS = 300_000  # The total length of all headings.
SUMMARY_LABELS = frozenset(["total", "totals", "sum", "mean", "average"])
# Words in a heading's brackets that describe the column rather than name its unit.
DESCRIPTIVE_WORDS = {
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

# A number in any country's notation, perhaps with a bound before it and a short unit after it.
_NUMBER_LIKE = re.compile(
    r"[<>≤≥]?\s*[-+−–]?[.,]?\d[\d\s.,'’]*+(?:[eE][-+]?\d+)?\s*(?:%|[a-zA-Zµ]{0,4})$"
)
# A number that ``float`` reads, and that is too short to be out of range.
_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d{1,15}(?:\.\d*)?|\.\d+)(?:[eE][-+]?[01]?\d)?", re.ASCII)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#{3,}")
# Signs that a column's numbers are scaled, as in “log N” or “Cycles × 1000”.
_SCALE = re.compile(
    r"\b(log|lg\b|ln\b|million|thousand|mio\b|[km]cycles)|10\s*(\^|\*\*|[⁻³⁴⁵⁶])"
    r"|(\b|x)1e[-+]?\d|\b1,?000|[x×]\s*10",
    re.IGNORECASE,
)


def heading_words(heading: str) -> list[str]:
    """Split a heading into lower-case words. CamelCase is split too, and Δ becomes “range”."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading.replace("Δ", " range "))
    return re.findall(r"[^\W_]+|%", spaced.casefold())


def looks_like_number(text: str) -> bool:
    """Tell a number from a heading. “2N” and “2Nf” are headings: they stand for reversals."""
    if len(text) > MAX_NUMBER_LENGTH:
        return False
    return bool(_NUMBER_LIKE.match(text)) and text.lower() not in ("2n", "2nf")


@dataclass
class Columns:
    """A table whose cells can be read as numbers in SI units.

    Reading a bad cell records an error and carries on, so that the user sees all errors at once.
    Call ``raise_if_errors`` before using the numbers. In these methods ``kind`` is a kind of
    quantity, such as "stress", and ``unit`` is the unit of cells that do not name their own.
    """

    headings: list[str]  # Empty strings if the table has no headings.
    rows: list[Row]
    style: NumberStyle  # Whether the numbers have decimal points or decimal commas.
    notes: list[FileMessage]  # Assumptions to tell the user about. They are not errors.
    delimiter: str
    errors: list[FileMessage] = field(default_factory=list)

    def find_column(self, matches: Callable[[set[str]], object], label: str) -> int | None:
        """Return the index of the column whose heading matches, or ``None`` if there is none.

        ``matches`` is called with the set of words in each heading. If several columns match, raise
        TableError. ``label`` names the wanted column in that error's message.
        """
        columns = [
            column
            for column, heading in enumerate(self.headings)
            if matches(set(heading_words(heading)))
        ]
        if len(columns) > 1:
            names = " and ".join(f"“{self.headings[column]}”" for column in columns)
            raise TableError(
                f"More than one column could be the {label}: {names}. Keep only one of them."
            )
        return columns[0] if columns else None

    def heading_unit(self, column: int, kind: str) -> Unit | None:
        """Return the unit that a heading names, in brackets or as one of its words.

        Raise TableError if the heading scales its numbers, or has an unknown unit in brackets.
        """
        heading = self.headings[column]
        bracketed = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
        candidates = [*bracketed, *reversed(re.split(r"[\s_,]+", heading))]
        if "%" in heading:
            candidates.append("%")
        for text in candidates:
            # “(-)” and “(1)” mean no unit, and “in” is usually the word, as in “Stress in MPa”.
            if not text.strip(" -1") or text.lower() in ("1e", "in"):
                continue
            try:
                unit = parse_unit(text, kind)
            except QuantityError:
                continue
            _check_not_scaled(heading, without_unit=heading.replace(text, "", 1))
            return unit

        _check_not_scaled(heading, without_unit=heading)
        # No unit was found. Unless the text in brackets is descriptive, report it as a bad unit.
        for text in bracketed:
            if text.strip(" -–1") and DESCRIPTIVE_WORDS.isdisjoint(heading_words(text)):
                try:
                    parse_unit(text, kind)
                except QuantityError as error:
                    raise TableError([FileMessage(str(error), f"heading “{heading}”")]) from None
        return None

    def stress_unit(self, column: int, system: System | None) -> Unit | None:
        """Return the heading's unit. If it has none, assume that of ``system`` and add a note."""
        unit = self.heading_unit(column, "stress")
        if unit is None and system:
            unit = KINDS["stress"].unit(system)
            note = FileMessage(f"Stresses with no unit were read in {unit.symbol}.")
            if note not in self.notes:
                self.notes.append(note)
        return unit

    def optional_number(self, row: Row, column: int, kind: str, unit: Unit | None) -> float | None:
        """Return a cell's number, or ``None`` if the cell is blank or invalid."""
        check_time_limit(slow_cells=1)
        text = row.text(column)
        if is_blank(text):
            return None
        try:
            if reason := date_or_formula_error(text):
                raise QuantityError(reason)
            normalized = self.style.normalize(text)
            if unit and _PLAIN_NUMBER.fullmatch(normalized):
                return float(normalized) * unit.factor + unit.offset
            number = parse_amount(normalized, kind, unit).value
            if number is None:
                raise QuantityError("Give one number, not a range or a bound.")
        except QuantityError as error:
            self.add_error(row, column, str(error))
            return None
        return number

    def required_number(self, row: Row, column: int, kind: str, unit: Unit | None) -> float:
        """Return a cell's number. If the cell is blank or invalid, record an error and return 0."""
        if is_blank(row.text(column)):
            self.add_error(row, column, "A number is missing.")
        return self.optional_number(row, column, kind, unit) or 0.0

    def simple_numbers(self, column: int, kind: str, unit: Unit | None) -> NDArray[np.float64]:
        """Read a column quickly, with NaN for each cell that needs ``required_number``."""
        texts = [cells[column] if column < len(cells) else "" for _, cells in self.rows]
        return parse_simple_numbers(texts, self.style, kind, unit)

    def required_numbers(self, column: int, kind: str, unit: Unit | None) -> NDArray[np.float64]:
        """Return ``required_number`` for every row of a column."""
        numbers = self.simple_numbers(column, kind, unit)
        for index in np.flatnonzero(np.isnan(numbers)).tolist():
            numbers[index] = self.required_number(self.rows[index], column, kind, unit)
        return numbers

    def add_error(self, row: Row, column: int, message: str) -> None:
        """Record an error if the cell has none yet. Raise TableError at ``MAX_ERRORS``."""
        place = place_of(row.number, column, self.headings[column])
        if not self.errors or self.errors[-1].place != place:
            self.errors.append(FileMessage(message, place, row.text(column)))
        if len(self.errors) >= MAX_ERRORS:
            raise TableError(
                [*self.errors, FileMessage(f"Reading stopped after {MAX_ERRORS} errors.")]
            )

    def raise_if_errors(self) -> None:
        if self.errors:
            raise TableError(self.errors)


def _check_not_scaled(heading: str, without_unit: str) -> None:
    """Refuse a heading such as “log N”. A power of ten that is part of the unit is allowed."""
    if _SCALE.search(without_unit.replace("_", " ")):
        message = (
            "The heading scales its numbers, with a factor or a logarithm. Give the unscaled "
            "numbers, with a plain unit."
        )
        raise TableError([FileMessage(message, f"heading “{heading}”")])


@contextmanager
def _garbage_collection_paused() -> Iterator[None]:
    """Pause the garbage collector. Left on, it nearly doubles the time to read millions of rows.

    This is safe because rows have no reference cycles.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:  # With several threads, only the one that disabled it enables it again.
            gc.enable()


@_garbage_collection_paused()
def read_columns(content: bytes | str, max_rows: int | None = None, delimiter: str = "") -> Columns:
    """Read the first table of numbers in a file. The delimiter is detected unless it is given."""
    check_line_count(content, max_rows)
    file = read_table_file(content, allow_spaces=True, delimiter=delimiter)
    sheet, headings, data_rows = _find_first_table(file)
    rows = list(islice(data_rows, None if max_rows is None else max_rows + 1))
    check_row_count(len(rows), max_rows)
    if any(headings):
        width = len(headings)
    else:
        width = max(column + 1 for column, text in enumerate(rows[0].cells) if text)
    _check_no_extra_cells(rows, width)
    _check_no_summary_row(rows)
    cells = chain.from_iterable(row.cells for row in rows)
    style = NumberStyle.detect(cells, file.delimiter, looks_like_number)
    padded_headings = (headings + [""] * width)[:width]
    return Columns(padded_headings, rows, style, file.notes + sheet.warnings(), file.delimiter)


def check_line_count(content: bytes | str, max_rows: int | None) -> None:
    """Raise TableError before parsing if a text file has far more lines than ``max_rows``."""
    if max_rows is None:
        return
    if isinstance(content, str):
        line_count = max(content.count("\n"), content.count("\r"))
    elif is_workbook(content):
        return
    else:
        line_count = max(content.count(b"\n"), content.count(b"\r"))
    # Allow two lines for each row: some programs leave every other line blank.
    if line_count > 2 * max_rows + MAX_SKIPPED_LINES:
        raise TableError(
            f"The table has more than the limit of {max_rows:,} rows, or over a million blank "
            "and comment lines."
        )


def check_row_count(count: int, max_rows: int | None) -> None:
    if max_rows is not None and count > max_rows:
        raise TableError(f"The table has more than the limit of {max_rows:,} rows.")


def _check_no_extra_cells(rows: list[Row], width: int) -> None:
    too_wide = [row for row in rows if len(row.cells) > width and any(row.cells[width:])]
    if too_wide:
        message = (
            "This row has more cells than the table has columns. Check whether a comma in a "
            "number has split that number in two."
        )
        raise TableError(FileMessage(message, f"row {row.number}") for row in too_wide[:20])


def _check_no_summary_row(rows: list[Row]) -> None:
    for row in rows:
        if row.cells[0].lower().strip(" :") in SUMMARY_LABELS:
            raise TableError(
                [FileMessage("This row is a summary, not data. Remove it.", f"row {row.number}")]
            )


def _find_first_table(file: TableFile) -> tuple[TableSheet, list[str], Iterator[Row]]:
    """Return the first sheet that has numbers, with its headings and its data rows."""
    for name, sheet in file.sheets.items():
        top_rows = []
        for row in islice(sheet, TITLE_ROWS):
            _check_column_count(row)
            top_rows.append(row)
        start = _first_data_index(top_rows, file.delimiter)
        if start is None:
            continue
        if len(file.sheets) > 1:
            file.notes.append(FileMessage(f"Only the sheet “{name}” was read."))
        rows_above = top_rows[:start]
        if sum(len(text) for row in rows_above[-2:] for text in row.cells) > MAX_HEADING_CHARACTERS:
            raise TableError(f"The headings are longer than {MAX_HEADING_CHARACTERS:,} characters.")
        headings = _read_headings(rows_above, _count_filled_cells(top_rows[start]))
        heading_row = Row(top_rows[start].number - 1, headings)
        rows = sheet.fill_merged(chain(top_rows[start:], sheet), heading_row)
        # Testing the first character here saves a function call for nearly every row.
        data_rows = (
            row for row in rows if row.cells[0][:1] != "#" or not _is_comment(row, file.delimiter)
        )
        return sheet, headings, data_rows
    raise TableError("The file holds no rows of numbers.")


def _check_column_count(row: Row) -> None:
    if len(row.cells) > MAX_COLUMNS:
        message = (
            f"This row has more than the limit of {MAX_COLUMNS:,} columns. List the values down "
            "a column instead."
        )
        raise TableError([FileMessage(message, f"row {row.number}")])


def _is_comment(row: Row, delimiter: str) -> bool:
    """Tell whether a row is a “#” comment. The rows “#3, 250” and “#DIV/0!, 250” are data."""
    first = row.cells[0]
    if not first.startswith("#") or _SPREADSHEET_ERROR.fullmatch(first):
        return False
    if delimiter == " " or first == "#" or first.startswith("# "):
        return True
    return not any(map(looks_like_number, row.cells[1:]))


def _count_filled_cells(row: Row) -> int:
    return sum(map(bool, row.cells))


def _first_data_index(rows: list[Row], delimiter: str) -> int | None:
    """Return the index of the first row of data, below any titles and headings."""
    has_numbers = [
        not _is_comment(row, delimiter) and any(map(looks_like_number, row.cells)) for row in rows
    ]
    if not any(has_numbers):
        return None
    start = has_numbers.index(True)
    # The first numbers may be a setting above the table, such as “Temperature, 20”. In that case
    # a wider row of headings follows, with numbers below it.
    for index in range(start + 1, len(rows) - 1):
        if has_numbers[index] or not has_numbers[index + 1]:
            continue
        if _count_filled_cells(rows[index]) > max(map(_count_filled_cells, rows[start:index])):
            return index + 1
    return start


def _read_headings(rows_above: list[Row], data_width: int) -> list[str]:
    """Return the headings above the data, if any. A row of units is merged in: “Stress (MPa)”."""
    if not rows_above:
        return []
    last_row = rows_above[-1]
    is_title = _count_filled_cells(last_row) < min(data_width, 2) and not _is_unit_row(last_row)
    if is_title:
        return []
    if len(rows_above) > 1 and _is_unit_row(last_row):
        headings = []
        for column, name in enumerate(rows_above[-2].cells):
            unit = last_row.text(column).strip("()[] ")
            headings.append(f"{name} ({unit})" if unit else name)
    else:
        headings = [cell.lstrip("# ") for cell in last_row.cells]
    while headings and not headings[-1]:
        headings.pop()
    return headings


def _is_unit_row(row: Row) -> bool:
    return all(_is_unit_or_blank(cell.strip("()[] ")) for cell in row.cells)


def _is_unit_or_blank(text: str) -> bool:
    for kind in ("stress", "strain", "cycles", "length"):
        try:
            parse_unit(text, kind)
        except QuantityError:
            continue
        return True
    return is_blank(text) or text == "s"  # Seconds are not in the table of units.

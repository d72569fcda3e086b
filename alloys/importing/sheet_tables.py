"""Find the table in a sheet, and parse its headings.

The headings can run across a row or down a column. A *line* is one row of data in the first case,
and one column in the second. A *position* is an index into a line, and so belongs to one heading.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from alloys.spreadsheets.cells import Problem, Row, TableError, column_letters, is_blank, place_of
from alloys.spreadsheets.columns import TITLE_ROWS, looks_like_number
from alloys.units import QuantityError

from .entries import ParsedFile, check_record_count
from .headings import LONG_LAYOUT_FIELDS, Heading, HeadingParser

MAX_HEADINGS = 2000
MAX_LINES = 1_000_000
SEARCHED_COLUMNS = 5  # Headings that run down a column must be in one of the first five.
AMBIENT_CELSIUS = (10, 35)  # A test hall's temperature. Wider than the search's room temperature.

_UNITS_LABEL = re.compile(r"[(\[]?units?[)\]]?:?", re.IGNORECASE)
# “T [°F]”, “Test temp.” or “Tested at”, but not “Shakeout temperature”
_TEST_TEMPERATURE_HEADING = re.compile(
    r"^(temp(erature)?|t)\b[\W_]*(deg\w*|º)?[\W_]*[cfk]?\W*$|test.*temp(\b|erature)"
    r"|temp(erature)?\b.*test|tested at",
    re.IGNORECASE,
)
_TEMPERATURE = re.compile(r"(?<![\w.])([-−]?\d{1,4})(?:\s*(?:°|º|deg\w*)\s*|\s?)([CF])\b")
_MOVE_TEMPERATURE = "Put the temperature in each property's heading, as in “UTS (MPa) @ 300 C”."
_TOO_MANY_HEADINGS = f"The table has more than the limit of {MAX_HEADINGS:,} headings."


@dataclass
class SheetTable:
    """A table's lines of data, and the headings that were recognized."""

    # If the lines are columns, the sheet's row number for each position. Otherwise ``None``.
    row_numbers: list[int] | None
    lines: list[Row] = field(default_factory=list)
    headings: dict[int, Heading] = field(default_factory=dict)  # By position.
    position_by_field: dict[str, int] = field(default_factory=dict)

    def add_heading(self, position: int, heading: Heading) -> None:
        self.headings[position] = heading
        if heading.field:
            self.position_by_field.setdefault(heading.field, position)

    def line_place(self, line: Row) -> str:
        """Return text such as “row 2” or “column B”."""
        if self.row_numbers:
            return f"column {column_letters(line.number)}"
        return f"row {line.number}"

    def cell_place(self, line: Row, position: int, heading_text: str = "") -> str:
        """Return text such as “row 2, column D (HB)”."""
        if self.row_numbers:
            return place_of(self.row_numbers[position], line.number, heading_text)
        return place_of(line.number, position, heading_text)

    def first_filled_cell(self, position: int) -> str:
        for line in self.lines:
            if not is_blank(line.text(position)):
                return line.text(position)
        return ""


def find_table(rows: Iterator[Row], parser: HeadingParser, parsed: ParsedFile) -> SheetTable | None:
    """Return the sheet's table, or ``None`` if no heading in it identifies a record."""
    top_rows = list(islice(rows, TITLE_ROWS))
    if not top_rows:
        return None
    row_scores = [_heading_score(row.cells, parser) for row in top_rows]
    column_scores = [
        _heading_score([row.text(column) for row in top_rows], parser)
        for column in range(SEARCHED_COLUMNS)
    ]
    best_score = max(row_scores + column_scores)
    if best_score == 0:
        return None

    if best_score in row_scores:
        index = row_scores.index(best_score)
        _check_titles(top_rows[:index], parsed)
        data_rows = chain(top_rows[index + 1 :], rows)
        return _TableReader(top_rows[index], None, parser, parsed).read(data_rows)
    all_rows = [*top_rows, *islice(rows, MAX_HEADINGS)]
    return _read_transposed(all_rows, column_scores.index(best_score), parser, parsed)


def _heading_score(cells: Iterable[str], parser: HeadingParser) -> int:
    """Rate how much some cells look like headings. It is 0 unless one identifies a record."""
    texts = {text for text in islice(cells, MAX_HEADINGS) if text and not looks_like_number(text)}
    naming_fields = {parser.field_of(text) for text in texts} & parser.kind.naming_fields
    if not naming_fields:
        return 0
    known_count = sum(parser.is_known(text) for text in texts)
    return known_count + 10 * len(naming_fields)


def _read_transposed(
    rows: list[Row], heading_column: int, parser: HeadingParser, parsed: ParsedFile
) -> SheetTable:
    """Read a table whose headings run down a column."""
    if len(rows) > MAX_HEADINGS:
        raise TableError(_TOO_MANY_HEADINGS)
    # The rows above the first known heading are titles.
    start = next(
        index for index, row in enumerate(rows) if parser.is_known(row.text(heading_column))
    )
    _check_titles(rows[:start], parsed)
    rows = rows[start:]

    def column_as_line(column: int) -> Row:
        return Row(column, [row.text(column) for row in rows])

    width = max(len(row.cells) for row in rows)
    lines = (column_as_line(column) for column in range(heading_column + 1, width))
    row_numbers = [row.number for row in rows]
    reader = _TableReader(column_as_line(heading_column), row_numbers, parser, parsed)
    return reader.read(line for line in lines if any(line.cells))


def _mentions_test_temperature(text: str) -> bool:
    """Return whether the text contains a temperature outside ``AMBIENT_CELSIUS``."""
    coldest, warmest = AMBIENT_CELSIUS
    for digits, unit in _TEMPERATURE.findall(unicodedata.normalize("NFKC", text)):
        degrees = float(digits.replace("−", "-"))
        celsius = degrees if unit == "C" else (degrees - 32) / 1.8
        if not coldest <= celsius <= warmest:
            return True
    return False


def _check_titles(title_rows: list[Row], parsed: ParsedFile) -> None:
    """Refuse a title such as “Tested at 300 C”. Its values would be stored as room temperature."""
    if not parsed.kind.properties_of:
        return
    message = f"Titles are not imported, and this one has a temperature. {_MOVE_TEMPERATURE}"
    for row in title_rows:
        for column, text in enumerate(row.cells):
            if _mentions_test_temperature(text):
                parsed.errors.append(Problem(message, place_of(row.number, column), text))


class _TableReader:
    """Builds a ``SheetTable`` once its line of headings has been found."""

    def __init__(
        self,
        heading_line: Row,
        row_numbers: list[int] | None,
        parser: HeadingParser,
        parsed: ParsedFile,
    ) -> None:
        if any(heading_line.cells[MAX_HEADINGS:]):
            raise TableError(_TOO_MANY_HEADINGS)
        self.heading_line = heading_line
        self.parser = parser
        self.parsed = parsed
        self.table = SheetTable(row_numbers)
        self.unit_line = Row(0, [])

        labels = [text.casefold() for text in heading_line.cells]
        has_value_column = "value" in labels or "as published" in labels
        self.is_long_layout = "property" in labels and has_value_column
        # Where a line says which record it is about, as under Family, Grade or Slug.
        naming_fields = parser.kind.naming_fields - {"source"}
        self.naming_positions = [
            position
            for position, label in enumerate(labels)
            if parser.field_of(label) in naming_fields
        ]
        naming_headings = "".join(
            heading_line.cells[position] for position in self.naming_positions
        )
        is_upper_case = naming_headings.isupper()
        is_lower_case = "".join(heading_line.cells).islower()
        self.case_matters = not is_upper_case and not is_lower_case

    def read(self, lines: Iterable[Row]) -> SheetTable:
        self._collect_lines(lines)
        for position, text in enumerate(self.heading_line.cells):
            self._read_heading(position, text)
        if not self.table.row_numbers:
            self._check_row_lengths()
        return self.table

    def _collect_lines(self, lines: Iterable[Row]) -> None:
        """Keep the lines of data, leaving out empty ones and repeats of the headings."""
        kind = self.parser.kind
        has_one_line_per_record = not self.is_long_layout and kind.identity_fields is None
        for index, line in enumerate(lines):
            if index == 0 and self._is_unit_line(line):
                self.unit_line = line
            elif line.cells != self.heading_line.cells and not all(map(is_blank, line.cells)):
                self.table.lines.append(line)
                if has_one_line_per_record:
                    check_record_count(len(self.table.lines), kind)
                elif len(self.table.lines) > MAX_LINES:
                    raise TableError(f"The table has more than the limit of {MAX_LINES:,} values.")

    def _is_unit_line(self, line: Row) -> bool:
        """Return whether a line names no record and has no numbers, other than the unit “1”."""
        naming_cells = [line.text(position) for position in self.naming_positions]
        is_unnamed = all(is_blank(text) or _UNITS_LABEL.fullmatch(text) for text in naming_cells)
        return is_unnamed and not any(looks_like_number(text) for text in line.cells if text != "1")

    def _read_heading(self, position: int, text: str) -> None:
        place = self.table.cell_place(self.heading_line, position)
        first_cell = self.table.first_filled_cell(position)
        unit_below = self.unit_line.text(position)
        if _UNITS_LABEL.fullmatch(unit_below):
            unit_below = ""
        try:
            heading = self.parser.parse(
                text, unit_below, first_cell, case_matters=self.case_matters
            )
        except QuantityError as error:
            self.parsed.errors.append(Problem(str(error), place, text))
            return

        if heading is None:
            is_temperature = bool(_TEST_TEMPERATURE_HEADING.search(text))
            self._skip_column(text, place, bool(first_cell), is_temperature)
        elif not self.is_long_layout and self._needs_long_layout(heading):
            self._skip_column(text, place, bool(first_cell), heading.field == "temperature")
        elif any(heading.means_the_same_as(other) for other in self.table.headings.values()):
            self.parsed.errors.append(Problem("Another column has the same meaning.", place, text))
        else:
            self.table.add_heading(position, heading)

    def _needs_long_layout(self, heading: Heading) -> bool:
        is_field_of_kind = heading.field in self.parser.kind.field_by_heading.values()
        return heading.field in LONG_LAYOUT_FIELDS.values() and not is_field_of_kind

    def _skip_column(self, text: str, place: str, has_data: bool, is_temperature: bool) -> None:
        """Report a column that is not imported. It is an error if a test temperature is lost."""
        # An empty column's heading is really a title, as in “Tests at 100 C”.
        loses_temperature = is_temperature if has_data else _mentions_test_temperature(text)
        if loses_temperature:
            self.parsed.errors.append(Problem(_MOVE_TEMPERATURE, place, text))
        elif has_data:
            cause = "This heading is not known" if text else "This column has no heading"
            message = f"{cause}, so its cells were not imported."
            self.parsed.notes.append(Problem(message, place, text))

    def _check_row_lengths(self) -> None:
        message = "It has more cells than there are headings. Is a comma splitting a cell?"
        for line in self.table.lines:
            if any(line.cells[len(self.heading_line.cells) :]):
                self.parsed.errors.append(Problem(message, self.table.line_place(line)))

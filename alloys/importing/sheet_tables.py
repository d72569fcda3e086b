"""Find the table in a sheet, and parse its headings.

The headings can run across a row or down a column. In the second case the table is transposed as it
is read, so later code always sees headings across the top. Messages still name the sheet's cells.
A *record* is one of the things being imported, such as a dataset or a metalcaster.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, islice

from alloys.spreadsheets.cells import (
    FileMessage,
    Row,
    TableError,
    column_letters,
    is_blank,
    looks_like_number,
    place_of,
)
from alloys.spreadsheets.sheets import TableSheet
from alloys.spreadsheets.tables import TITLE_ROWS
from alloys.spreadsheets.upload import TableUpload
from alloys.units import QuantityError

from .entries import ParsedFile, check_record_count
from .headings import LONG_LAYOUT_FIELDS, Heading, HeadingParser

MAX_HEADINGS = 2000
MAX_ROWS = 1_000_000
SEARCHED_COLUMNS = 5  # Headings that run down a column must be in one of the first five.
NAMING_FIELD_SCORE = 10  # Extra points for a heading that identifies a record, such as Grade.
AMBIENT_CELSIUS = (10, 35)  # Laboratory temperatures. Wider than the search's room temperature.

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
    """A table's rows of data, and the headings that were recognized."""

    # In a transposed table, the sheet row that each column came from. Otherwise ``None``.
    transposed_from_rows: list[int] | None
    rows: list[Row] = field(default_factory=list)
    headings: dict[int, Heading] = field(default_factory=dict)  # By column.
    column_by_field: dict[str, int] = field(default_factory=dict)

    def add_heading(self, column: int, heading: Heading) -> None:
        self.headings[column] = heading
        if heading.field:
            self.column_by_field.setdefault(heading.field, column)

    def row_place(self, row: Row) -> str:
        """Return where a row is in the sheet: “row 2”, or “column B” if it was transposed."""
        if self.transposed_from_rows:
            return f"column {column_letters(row.number)}"
        return f"row {row.number}"

    def cell_place(self, row: Row, column: int, heading_text: str = "") -> str:
        """Return text such as “row 2, column D (HB)”."""
        if self.transposed_from_rows:
            return place_of(self.transposed_from_rows[column], row.number, heading_text)
        return place_of(row.number, column, heading_text)

    def first_filled_cell(self, column: int) -> str:
        for row in self.rows:
            if not is_blank(row.text(column)):
                return row.text(column)
        return ""


def find_table(
    sheet: TableSheet, parser: HeadingParser, parsed: ParsedFile, upload: TableUpload
) -> SheetTable | None:
    """Return the sheet's table, or ``None`` if no heading in it identifies a record."""
    top_rows = list(islice(sheet, TITLE_ROWS))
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
        data_rows = sheet.fill_merged(chain(top_rows[index + 1 :], sheet), top_rows[index])
        return _TableReader(top_rows[index], None, parser, parsed, upload).read(data_rows)
    all_rows = [*top_rows, *islice(sheet, MAX_HEADINGS)]
    return _read_transposed(
        sheet, all_rows, column_scores.index(best_score), parser, parsed, upload
    )


def _heading_score(cells: Iterable[str], parser: HeadingParser) -> int:
    """Rate how much some cells look like headings. It is 0 unless one identifies a record."""
    texts = {text for text in islice(cells, MAX_HEADINGS) if text and not looks_like_number(text)}
    naming_fields = {parser.field_of(text) for text in texts} & parser.kind.naming_fields
    if not naming_fields and not parser.given_fields:
        return 0
    known_count = sum(parser.is_known(text) for text in texts)
    return known_count + NAMING_FIELD_SCORE * len(naming_fields)


def _read_transposed(
    sheet: TableSheet,
    rows: list[Row],
    heading_column: int,
    parser: HeadingParser,
    parsed: ParsedFile,
    upload: TableUpload,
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

    def column_as_row(column: int) -> Row:
        return Row(column, [row.text(column) for row in rows])

    width = max(len(row.cells) for row in rows)
    data_rows = (column_as_row(column) for column in range(heading_column + 1, width))
    transposed_from_rows = [row.number for row in rows]
    heading_row = column_as_row(heading_column)
    filled_rows = sheet.fill_merged_transposed(data_rows, heading_row, transposed_from_rows)
    reader = _TableReader(heading_row, transposed_from_rows, parser, parsed, upload)
    return reader.read(row for row in filled_rows if any(row.cells))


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
                parsed.errors.append(FileMessage(message, place_of(row.number, column), text))


class _TableReader:
    """Builds a ``SheetTable`` once its row of headings has been found."""

    def __init__(
        self,
        heading_row: Row,
        transposed_from_rows: list[int] | None,
        parser: HeadingParser,
        parsed: ParsedFile,
        upload: TableUpload,
    ) -> None:
        if any(heading_row.cells[MAX_HEADINGS:]):
            raise TableError(_TOO_MANY_HEADINGS)
        self.heading_row = heading_row
        self.parser = parser
        self.parsed = parsed
        self.upload = upload
        self.table = SheetTable(transposed_from_rows)
        self.unit_row = Row(0, [])

        labels = [text.casefold() for text in heading_row.cells]
        has_value_column = "value" in labels or "as published" in labels
        # In the long layout, each row gives one value in the columns Property and Value.
        self.is_long_layout = "property" in labels and has_value_column
        # The columns that say which record a row is about, such as Family, Grade or Slug.
        naming_fields = parser.kind.naming_fields - {"source"}
        self.naming_columns = [
            column for column, label in enumerate(labels) if parser.field_of(label) in naming_fields
        ]
        naming_headings = "".join(heading_row.cells[column] for column in self.naming_columns)
        is_upper_case = naming_headings.isupper()
        is_lower_case = "".join(heading_row.cells).islower()
        # Headings typed all in one case cannot be told apart by their capitals.
        self.case_matters = not is_upper_case and not is_lower_case

    def read(self, rows: Iterable[Row]) -> SheetTable:
        self._collect_rows(rows)
        self.upload.report.heading_row = self.heading_row.number
        texts = self.upload.set_columns(self.heading_row.cells, self.table.rows)
        for column, text in enumerate(texts):
            if not self.upload.report.columns[column].is_left_out:
                self._read_heading(column, text)
        if not self.table.transposed_from_rows:
            self._check_row_lengths()
        return self.table

    def _collect_rows(self, rows: Iterable[Row]) -> None:
        """Keep the rows of data, leaving out empty ones and repeats of the headings."""
        kind = self.parser.kind
        has_one_row_per_record = not self.is_long_layout and kind.identity_fields is None
        for index, row in enumerate(rows):
            if index == 0 and self._is_unit_row(row):
                self.unit_row = row
            elif row.cells != self.heading_row.cells and not all(map(is_blank, row.cells)):
                self.table.rows.append(row)
                if has_one_row_per_record:
                    check_record_count(len(self.table.rows), kind)
                elif len(self.table.rows) > MAX_ROWS:
                    raise TableError(f"The table has more than the limit of {MAX_ROWS:,} values.")

    def _is_unit_row(self, row: Row) -> bool:
        """Return whether a row names no record and has no numbers, other than the unit “1”."""
        naming_cells = [row.text(column) for column in self.naming_columns]
        is_unnamed = all(is_blank(text) or _UNITS_LABEL.fullmatch(text) for text in naming_cells)
        return is_unnamed and not any(looks_like_number(text) for text in row.cells if text != "1")

    def _read_heading(self, column: int, text: str) -> None:
        place = self.table.cell_place(self.heading_row, column)
        first_cell = self.table.first_filled_cell(column)
        unit_below = self.unit_row.text(column)
        if _UNITS_LABEL.fullmatch(unit_below):
            unit_below = ""
        try:
            heading = self.parser.parse(
                text, unit_below, first_cell, case_matters=self.case_matters
            )
        except QuantityError as error:
            self.parsed.errors.append(FileMessage(str(error), place, text))
            return

        has_data = bool(first_cell)
        if heading is None:
            is_temperature = bool(_TEST_TEMPERATURE_HEADING.search(text))
            self._skip_column(text, place, has_data, is_temperature)
        elif not self.is_long_layout and self._needs_long_layout(heading):
            is_temperature = heading.field == "temperature"
            self._skip_column(text, place, has_data, is_temperature)
        elif any(heading.means_the_same_as(other) for other in self.table.headings.values()):
            self.parsed.errors.append(
                FileMessage("Another column has the same meaning.", place, text)
            )
        else:
            self.table.add_heading(column, heading)
            report = self.upload.report.columns[column]
            report.meaning = heading.label()
            report.unit = heading.unit.symbol if heading.unit else None

    def _needs_long_layout(self, heading: Heading) -> bool:
        """Return whether a heading, such as Unit, is valid only in a table of one value per row."""
        is_field_of_kind = heading.field in self.parser.kind.field_by_heading.values()
        return heading.field in LONG_LAYOUT_FIELDS.values() and not is_field_of_kind

    def _skip_column(self, text: str, place: str, has_data: bool, is_temperature: bool) -> None:
        """Report a column that is not imported. It is an error if a test temperature is lost."""
        # The heading of an empty column may be a title, such as “Tests at 100 C”.
        loses_temperature = is_temperature if has_data else _mentions_test_temperature(text)
        if loses_temperature:
            self.parsed.errors.append(FileMessage(_MOVE_TEMPERATURE, place, text))
        elif has_data:
            cause = "This heading is not known" if text else "This column has no heading"
            message = f"{cause}, so its cells were not imported."
            self.parsed.notes.append(FileMessage(message, place, text))

    def _check_row_lengths(self) -> None:
        message = "This row has more cells than there are headings. Is a comma splitting a cell?"
        for row in self.table.rows:
            if any(row.cells[len(self.heading_row.cells) :]):
                self.parsed.errors.append(FileMessage(message, self.table.row_place(row)))

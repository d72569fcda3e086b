"""Find the table in a sheet, and split it into titles, rows of headings and rows of data.

The headings can run across a row or down a column. In the second case the table is transposed as it
is read, so later code always sees headings across the top. Messages still name the sheet's cells.
A *record* is one of the things being imported, such as a dataset or a metalcaster.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, filterfalse, islice
from typing import NamedTuple

from alloys.spreadsheets.cells import (
    Row,
    TableError,
    column_letters,
    is_blank,
    looks_like_number,
    place_of,
)
from alloys.spreadsheets.layout.heading_rows import UNITS_LABEL, is_unit
from alloys.spreadsheets.layout.row_kinds import filled_cells, is_rule, line_text
from alloys.spreadsheets.layout.sheet_choice import heading_row_index
from alloys.spreadsheets.sheets import CellRange, TableSheet
from alloys.units import is_number_without_unit

from .entries import check_record_count
from .heading_reader import HeadingReader
from .headings import ImportHeading
from .repeats import numbers_specimens
from .temperature_headings import with_temperature_units

MAX_HEADINGS = 2000
MAX_ROWS = 1_000_000
MAX_SCORED_CELLS = 100  # In one row or column.
MAX_ROWS_JOINED = 2  # On each side of the main row of headings.
MAX_LOWER_HEADINGS = 3  # Below the names, a standard may have rows of symbols, units and “min.”.
MAX_ROWS_LEFT_OUT = 100  # Footers and summary rows may take a table this far over its limit.
SEARCHED_COLUMNS = 5  # Headings that run down a column must be in one of the first five.

_BURN = re.compile(
    r"(?:burn|spark|run|shot|reading|measurement|messung|abfunkung|mesure)\W{0,3}\d+", re.IGNORECASE
)
_SCALE_HEADING = re.compile(r"(?:hardness )?scale|(?:Härte)?skala|échelle|units?|Einheit", re.I)
DATE = re.compile(r"\b\d\d?[./]\d\d?[./]\d{4}\b|\b\d{4}-\d\d-\d\d\b")
_TOO_MANY_HEADINGS = f"The table has more than the limit of {MAX_HEADINGS:,} headings."


class Title(NamedTuple):
    """A line of text above or below a table."""

    text: str
    place: str
    columns: frozenset[int] | None = None  # If several tables were joined, those of its own.
    may_reach_further: bool = False  # It stands above or below all those tables.


@dataclass
class SheetTable:
    """A table's rows, and the headings that were recognized."""

    main_row: Row  # Of the rows of headings, the one that has most of the names.
    # In a transposed table, the sheet row that each column came from. Otherwise ``None``.
    transposed_from_rows: list[int] | None = None
    titles: list[Row] = field(default_factory=list)  # As they lie in the sheet.
    heading_rows: list[Row] = field(default_factory=list)  # Top to bottom, with ``main_row``.
    merged: Sequence[CellRange] = ()
    rows: list[Row] = field(default_factory=list)
    headings: dict[int, ImportHeading] = field(default_factory=dict)  # By column.

    @property
    def column_by_field(self) -> dict[str, int]:
        return {heading.field: column for column, heading in self.headings.items() if heading.field}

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

    def short_heading_rows(self) -> list[Row]:
        """Return the rows of headings that have fewer cells than another."""
        width = max(len(row.cells) for row in self.heading_rows)
        return [row for row in self.heading_rows if len(row.cells) < width]

    def title_lines(self) -> list[Title]:
        return [Title(line_text(row), f"row {row.number}") for row in self.titles]

    def filled_cells(self, column: int) -> Iterator[str]:
        return (row.text(column) for row in self.rows if not is_blank(row.text(column)))

    def first_filled_cell(self, column: int) -> str:
        return next(self.filled_cells(column), "")


class HeadingPlace(NamedTuple):
    """Where a sheet's headings are, and how sure that is."""

    score: float
    position: int  # Into the sheet's top rows, or the column if ``is_column``.
    is_column: bool = False
    names_records: bool = False  # It has a slug, or all the fields that a record needs.


def find_headings(top_rows: Sequence[Row], reader: HeadingReader) -> HeadingPlace | None:
    """Return the row or column that looks most like headings, or ``None`` if none does."""
    places = [_rated(row.cells, reader, index) for index, row in enumerate(top_rows)]
    for column in range(SEARCHED_COLUMNS):
        cells = [row.text(column) for row in top_rows]
        if column and _lists_scales(cells, reader):
            continue  # Below “Scale”, “HBW” and “HV30” are not headings.
        places.append(_rated(cells, reader, column)._replace(is_column=True))
    best = max(places, key=lambda place: (place.names_records, place.score))
    if best.is_column and not best.names_records:
        # Labels such as “Material:” and “Test temperature:” can outscore the table below them.
        labels = [row.text(best.position) for row in top_rows]
        is_long_layout = "property" in map(reader.field_of, labels)
        if not is_long_layout and not any(_holds_values(text, reader) for text in labels):
            rows = [
                each
                for each in places
                if not each.is_column and _heads_values(top_rows, each.position, reader)
            ]
            best = max(rows, key=lambda place: (place.names_records, place.score), default=best)
    return best if best.score else None


def _heads_values(rows: Sequence[Row], index: int, reader: HeadingReader) -> bool:
    """Return whether a row names a property or an element, with a number not far below it."""
    below = rows[index + 1 : index + MAX_LOWER_HEADINGS + 2]
    return any(
        len(text) > 1
        and not looks_like_number(text)
        and any(looks_like_number(row.text(column)) for row in below)
        and _holds_values(text, reader)
        for column, text in enumerate(rows[index].cells[:MAX_SCORED_CELLS])
    )


def _lists_scales(cells: Sequence[str], reader: HeadingReader) -> bool:
    """Return whether a column has a heading such as “Scale” above all the names that are known."""
    for text in cells:
        if _SCALE_HEADING.fullmatch(text):
            return True
        if text and not looks_like_number(text) and reader.is_known(text):
            break
    return False


def chosen_headings(
    top_rows: Sequence[Row], heading_row: int, found: HeadingPlace | None, reader: HeadingReader
) -> HeadingPlace:
    """Return the main row of the headings that start in the row that the user chose."""
    index = heading_row_index(top_rows, heading_row)
    if found and not found.is_column and 0 <= found.position - index <= MAX_ROWS_JOINED:
        return found
    # In “Element, Burn 1, Burn 2”, the row names the columns, and the headings run down below it.
    below = find_headings(top_rows[index:], reader)
    if below and below.is_column and below.score > 1:
        return below
    return HeadingPlace(1, index)


def _rated(cells: Sequence[str], reader: HeadingReader, position: int) -> HeadingPlace:
    """Rate how much some cells look like headings."""
    words = (text for text in islice(cells, MAX_HEADINGS) if text and not looks_like_number(text))
    texts = list(dict.fromkeys(words))[:MAX_SCORED_CELLS]
    fields = {reader.field_of(text) for text in texts}
    # Samples are often named by a letter, so a single letter is weak evidence.
    score = sum(1 if len(text) > 1 else 0.1 for text in texts if reader.is_known(text))
    score += len(fields & reader.kind.naming_fields)
    if score and any(map(looks_like_number, islice(cells, MAX_SCORED_CELLS))):
        score -= 0.05  # Of two lines with the same names, the headings have no numbers.
    if {"property", "value"} <= fields:  # The names in the Property column are not headings.
        score += MAX_SCORED_CELLS
    names_records = "slug" in fields or fields.issuperset(reader.kind.required)
    return HeadingPlace(score, position, names_records=names_records)


def split_table(
    sheet: TableSheet,
    top_rows: list[Row],
    place: HeadingPlace,
    reader: HeadingReader,
    first_row: int | None = None,
) -> SheetTable:
    """Read the table whose headings are at ``place``, and start in ``first_row`` if it is given."""
    if place.is_column:
        all_rows = [*top_rows, *islice(sheet, MAX_HEADINGS)]
        return _split_transposed(sheet, all_rows, place.position, reader, first_row)
    top_rows = with_temperature_units(top_rows, place.position)
    main_row = top_rows[place.position]
    if any(main_row.cells[MAX_HEADINGS:]):
        raise TableError(_TOO_MANY_HEADINGS)
    table = SheetTable(main_row, merged=sheet.layout.merged)

    table.titles = top_rows[: place.position]
    table.heading_rows = [main_row]
    while table.titles and len(table.heading_rows) <= MAX_ROWS_JOINED:
        if first_row is None:
            is_heading = _is_group_row(table.titles[-1], table, reader)
        else:
            is_heading = table.titles[-1].number >= first_row
        if not is_heading:
            break
        table.heading_rows.insert(0, table.titles.pop())

    below = filterfalse(is_rule, chain(top_rows[place.position + 1 :], sheet))
    data_rows = _take_lower_headings(table, below, reader)
    last_headings = Row(table.heading_rows[-1].number, main_row.cells)
    _collect_rows(table, sheet.fill_merged(data_rows, last_headings), reader)
    return table


def table_without_headings(
    sheet: TableSheet, top_rows: list[Row], reader: HeadingReader
) -> SheetTable:
    """Read a table whose columns the user names by their letters."""
    width = min(max(len(row.cells) for row in top_rows), MAX_HEADINGS)
    no_headings = Row(0, [""] * width)
    table = SheetTable(no_headings, heading_rows=[no_headings])
    _collect_rows(table, sheet.fill_merged(chain(top_rows, sheet), no_headings), reader)
    return table


def _split_transposed(
    sheet: TableSheet,
    rows: list[Row],
    heading_column: int,
    reader: HeadingReader,
    first_row: int | None,
) -> SheetTable:
    if len(rows) > MAX_HEADINGS:
        raise TableError(_TOO_MANY_HEADINGS)
    if first_row is None:
        start = _first_transposed_row(rows, heading_column, reader)
    else:
        start = heading_row_index(rows, first_row)
    titles, rows = rows[:start], rows[start:]

    def column_as_row(column: int) -> Row:
        return Row(column, [row.text(column) for row in rows])

    from_rows = [row.number for row in rows]
    main_row = column_as_row(heading_column)
    has_samples = any(reader.field_of(text) == "sample" for text in main_row.cells)
    names_burns = _names_burns(rows[0], heading_column)
    if names_burns and not has_samples and not reader.is_known(main_row.cells[0]):
        main_row = Row(heading_column, ["Sample", *main_row.cells[1:]])
    table = SheetTable(main_row, from_rows, titles, [main_row])
    if heading_column and _is_group_row(column_as_row(heading_column - 1), table, reader):
        table.heading_rows.insert(0, column_as_row(heading_column - 1))

    width = max(len(row.cells) for row in rows)
    columns = (column_as_row(column) for column in range(heading_column + 1, width))
    filled_rows = sheet.fill_merged_transposed(columns, main_row, from_rows)
    data_rows = _take_lower_headings(table, (row for row in filled_rows if any(row.cells)), reader)
    _collect_rows(table, data_rows, reader)
    return table


def _first_transposed_row(rows: Sequence[Row], heading_column: int, reader: HeadingReader) -> int:
    """Return the index of a transposed table's first row. The rows above it are titles."""
    known = [index for index, row in enumerate(rows) if reader.is_known(row.text(heading_column))]
    width = max(len(filled_cells(rows[index])) for index in known)

    def is_setting(row: Row) -> bool:
        cells = filled_cells(row)
        has_more_labels = any(text.endswith(":") for text in row.cells[heading_column + 1 :])
        return has_more_labels or (cells[0].endswith(":") and len(cells) == 2 < width - 1)

    # Shorter rows above “Element, Burn 1, Burn 2, Mean” are settings, even without colons.
    for index, row in enumerate(rows[: known[-1]]):
        if _names_burns(row, heading_column):
            widths = [len(filled_cells(other)) for other in rows[:index]]
            fields = {reader.field_of(other.text(heading_column)) for other in rows[:index]}
            is_widest = max(widths, default=0) < len(filled_cells(row))
            if is_widest and not fields >= {*reader.kind.required}:
                return index
            break

    start = next((index for index in known if not is_setting(rows[index])), known[0])
    if start and rows[start - 1].number == rows[start].number - 1:
        above = rows[start - 1]
        if _labels_columns(above, heading_column) and not is_setting(above):
            return start - 1
    return start


def _names_burns(row: Row, heading_column: int) -> bool:
    return any(map(_BURN.fullmatch, row.cells[heading_column + 1 :]))


def _labels_columns(row: Row, heading_column: int) -> bool:
    """Return whether a row is like “Element, Min, Max, Actual”, and so not a title."""
    return sum(map(bool, row.cells[heading_column + 1 :])) > 1


def _is_group_row(row: Row, table: SheetTable, reader: HeadingReader) -> bool:
    """Tell a row of group headings, such as “Trace elements (ppm)”, from a title or a preamble."""
    below = table.heading_rows[0]
    filled = [column for column, text in enumerate(row.cells[:MAX_HEADINGS]) if text]
    if not filled or row.number != below.number - 1:
        return False
    first_text = row.cells[filled[0]]
    has_number = any(is_number_without_unit(row.cells[column][:40]) for column in filled)
    is_setting = (
        first_text.endswith(":")
        or reader.field_of(first_text) == "temperature"
        or (filled[0] == 0 and ": " in first_text and not _holds_values(below.text(0), reader))
        or any(DATE.search(row.cells[column][:100]) for column in filled)
    )
    if has_number or (is_setting and len(filled) > 1):
        return False
    columns = [column for column, text in enumerate(table.main_row.cells) if text]
    if not columns:
        return False
    if len(filled) == 1 and filled[0] <= columns[0]:
        # It is a title, unless it is merged over columns that hold values.
        return any(
            cells.first_row == row.number
            and cells.first_column < cells.last_column <= columns[-1]
            and not reader.field_of(table.main_row.text(columns[0]))
            for cells in table.merged
        )
    return any(
        column <= columns[-1]
        and reader.field_of(table.main_row.text(column)) in ("", "temperature")
        for column in filled
        if column > columns[0]
    )


def _holds_values(heading: str, reader: HeadingReader) -> bool:
    return reader.is_known(heading) and not reader.field_of(heading)


def _take_lower_headings(
    table: SheetTable, rows: Iterator[Row], reader: HeadingReader
) -> Iterator[Row]:
    """Move rows of units, or of words such as “min.”, to the headings. Return the other rows."""
    for count in range(MAX_LOWER_HEADINGS):
        row = next(rows, None)
        if row is None:
            break
        if count >= MAX_ROWS_JOINED and not _has_only_heading_parts(row, reader):
            return chain([row], rows)
        if not _continues_headings(row, table, reader):
            return chain([row], rows)
        table.heading_rows.append(row)
    return rows


def _continues_headings(row: Row, table: SheetTable, reader: HeadingReader) -> bool:
    main_row = table.main_row
    for cells in table.merged:
        spans_both = cells.first_row <= main_row.number and row.number <= cells.last_row
        if spans_both and main_row.text(cells.first_column):
            return True
    if numbers_specimens(row.cells, main_row.cells):
        return True

    if _completes_value_headings(row, main_row, reader) or _gives_symbols(row, main_row, reader):
        return True

    naming_fields = reader.kind.naming_fields - {"source"}
    naming_cells = [
        row.text(column)
        for column, text in enumerate(main_row.cells)
        if reader.field_of(text) in naming_fields
    ]
    if not all(is_blank(text) or UNITS_LABEL.fullmatch(text) for text in naming_cells):
        return False
    texts = [text for text in row.cells[:MAX_HEADINGS] if not is_blank(text) and text != "1"]
    if any(looks_like_number(text) and not reader.parse(text).temperature for text in texts):
        return False
    if naming_cells:
        return True
    if "1" in row.cells:  # It is a number, or the unit of a ratio.
        return bool(texts) and all(map(is_unit, texts))
    return 2 * sum(_is_part_of_heading(text, reader) for text in texts) > len(texts)


def _completes_value_headings(row: Row, main_row: Row, reader: HeadingReader) -> bool:
    """Return whether a row is like “UNS No.; min, ksi (MPa); min, %”, whatever its first cell."""
    has_unit = False
    for column, text in enumerate(row.cells[:MAX_SCORED_CELLS]):
        if is_blank(text):
            continue
        if looks_like_number(text):
            return False
        above = reader.parse(main_row.text(column))
        target = reader.target_of(above)
        if not above.meaning or not target or not target.property or above.meaning.kind == "text":
            continue
        part = reader.parser.parse_as(text, above.meaning)
        if part.unknown_words or part.channel or part.error:
            return False
        has_unit = has_unit or part.unit is not None
    return has_unit


def _gives_symbols(row: Row, main_row: Row, reader: HeadingReader) -> bool:
    """Return whether a row has the properties' symbols, as “Rm” is below “Tensile strength”."""
    symbols = 0
    for column, text in enumerate(row.cells[:MAX_SCORED_CELLS]):
        if looks_like_number(text):
            return False
        above = reader.parse(main_row.text(column))
        target = reader.target_of(above)
        if is_blank(text) or not target or not target.property or target.quantity_kind() == "text":
            continue
        if not reader.is_known(text) or not reader.is_known(f"{above.text} {text}"):
            return False
        symbols += 1
    return symbols > 1


def _has_only_heading_parts(row: Row, reader: HeadingReader) -> bool:
    texts = filled_cells(row)[:MAX_SCORED_CELLS]
    return all(not looks_like_number(text) and _is_part_of_heading(text, reader) for text in texts)


def _is_part_of_heading(text: str, reader: HeadingReader) -> bool:
    """Return whether a cell is a unit, a name, or words such as “min.” and “300 °C”."""
    parsed = reader.parse(text)
    is_qualifier = text == "at" or (parsed.meaning is None and not parsed.unknown_words)
    return is_unit(text) or is_qualifier or (len(text) > 1 and reader.is_known(text))


def _collect_rows(table: SheetTable, rows: Iterable[Row], reader: HeadingReader) -> None:
    """Keep the rows of data, leaving out empty ones and repeats of the headings."""
    kind = reader.kind
    fields = {reader.field_of(text) for text in table.main_row.cells}
    has_one_row_per_record = "property" not in fields and kind.identity_fields is None
    heading_cells = [row.cells for row in table.heading_rows]
    for row in rows:
        if row.cells in heading_cells or all(map(is_blank, row.cells)):
            continue
        table.rows.append(row)
        if has_one_row_per_record:
            check_record_count(len(table.rows) - MAX_ROWS_LEFT_OUT, kind)
        elif len(table.rows) > MAX_ROWS:
            raise TableError(f"The table has more than the limit of {MAX_ROWS:,} values.")

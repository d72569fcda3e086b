"""Read the sheets of an ODS workbook, the format of LibreOffice, as rows of text.

One file in the archive, content.xml, holds all the sheets, so they are read at once. The element
for a row, a column or a cell may stand for many equal ones: a sheet often ends with one empty row
that is repeated a million times.
"""

import re
from collections.abc import Iterator
from datetime import timedelta
from xml.etree.ElementTree import Element

from .cells import FormulaText, Row, TableError, as_superscript
from .limits import MAX_COLUMNS, SizeCounter, damage_as_table_error
from .number_formats import date_text
from .ods_styles import OFFICE, TABLE, TEXT, Styles
from .sheets import CellRange, SheetLayout, TableSheet
from .time_limit import check_time_limit
from .xml_parts import Archive, iter_descendants

UNREADABLE = (
    "The file is not a readable ODS workbook. It may be damaged, or have a password. Save it as "
    "XLSX or CSV, without a password."
)
MAX_SHEETS = 10_000

_SHEET = f"{TABLE}table"
_ROW = f"{TABLE}table-row"
_COLUMN = f"{TABLE}table-column"
_CELL_TAGS = (f"{TABLE}table-cell", f"{TABLE}covered-table-cell")
_COLUMNS_REPEATED = f"{TABLE}number-columns-repeated"
_COLUMNS_SPANNED = f"{TABLE}number-columns-spanned"
_ROWS_SPANNED = f"{TABLE}number-rows-spanned"
_STYLE_NAME = f"{TABLE}style-name"
_DEFAULT_STYLE_NAME = f"{TABLE}default-cell-style-name"
_VALUE_TYPE = f"{OFFICE}value-type"
_VALUE = f"{OFFICE}value"
# The elements that hold the styles, the sheets, and their rows and columns.
_CONTAINERS = {
    *(OFFICE + name for name in ("styles", "automatic-styles", "body", "spreadsheet")),
    _SHEET,
    *(f"{TABLE}table-{name}" for name in ("rows", "header-rows", "row-group")),
    *(f"{TABLE}table-{name}" for name in ("columns", "header-columns", "column-group")),
}
_WHITE_SPACE = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
_DURATION = re.compile(r"PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S")


def is_ods(archive: Archive) -> bool:
    return "content.xml" in archive.paths


def read_ods(archive: Archive) -> dict[str, TableSheet]:
    """Return each visible sheet, by name."""
    styles = Styles()
    size = SizeCounter()
    sheets: dict[str, TableSheet] = {}
    with damage_as_table_error(UNREADABLE):
        if "styles.xml" in archive.paths:
            for element in iter_descendants(archive.read_chunks("styles.xml"), {f"{OFFICE}styles"}):
                styles.add(element)
        reader = _SheetReader(styles, size)
        for element in iter_descendants(archive.read_chunks("content.xml"), _CONTAINERS):
            if element.tag == _ROW:
                reader.add_row(element)
            elif element.tag == _COLUMN:
                reader.add_column(element)
            elif element.tag == _SHEET:
                if not styles.is_hidden(element.get(_STYLE_NAME, "")):
                    name = element.get(f"{TABLE}name", "")
                    if name in sheets or len(sheets) >= MAX_SHEETS:
                        raise ValueError("There are too many sheets, or two with one name.")
                    sheets[name] = reader.sheet()
                reader = _SheetReader(styles, size)
            else:
                styles.add(element)
    if not sheets:  # It is another kind of document, such as a text document.
        raise TableError(UNREADABLE)
    return sheets


class _SheetReader:
    """Collects the columns and rows of one sheet."""

    def __init__(self, styles: Styles, size: SizeCounter) -> None:
        self.styles = styles
        self.size = size
        self.rows: list[Row] = []
        self.layout = SheetLayout()
        self.column_styles: list[str] = []
        self.hidden_columns: list[range] = []
        self.next_number = 1  # The number of the next row.

    def sheet(self) -> TableSheet:
        return TableSheet(self.rows, self._finish_layout)

    def _finish_layout(self) -> SheetLayout:
        self.layout.hidden_columns.update(*self.hidden_columns)
        return self.layout

    def add_column(self, column: Element) -> None:
        start = len(self.column_styles)
        count = min(_count(column, _COLUMNS_REPEATED), MAX_COLUMNS - start)
        self.column_styles += [column.get(_DEFAULT_STYLE_NAME, "")] * count
        if count and _is_hidden(column):
            self.hidden_columns.append(range(start, start + count))

    def add_row(self, row: Element) -> None:
        first_number = self.next_number
        self.next_number += _count(row, f"{TABLE}number-rows-repeated")
        texts = self._row_texts(row, first_number)
        if not texts:
            return
        check_time_limit()
        numbers = range(first_number, self.next_number)
        repeats = ((number, texts) for number in numbers)
        self.rows += self.size.checked_rows(repeats)
        if _is_hidden(row):
            self.layout.hidden_rows.update(numbers)

    def _row_texts(self, row: Element, number: int) -> tuple[str, ...]:
        texts: list[str] = []
        column = 0
        for cell in row:
            if cell.tag not in _CELL_TAGS:
                continue
            attributes = cell.attrib
            if _COLUMNS_SPANNED in attributes or _ROWS_SPANNED in attributes:
                self._add_merged(cell, number, column)
            end = column + _count(cell, _COLUMNS_REPEATED)
            if len(cell) > 0 or _VALUE_TYPE in attributes or f"{TABLE}formula" in attributes:
                if end > MAX_COLUMNS:
                    raise TableError(f"A sheet has more than the limit of {MAX_COLUMNS:,} columns.")
                texts += [""] * (column - len(texts))
                texts += self._repeated_texts(cell, row, range(column, end))
            column = end
        return tuple(texts) if any(texts) else ()

    def _add_merged(self, cell: Element, row: int, column: int) -> None:
        last_row = row + _count(cell, _ROWS_SPANNED) - 1
        last_column = column + _count(cell, _COLUMNS_SPANNED) - 1
        if (last_row, last_column) != (row, column):
            self.layout.add_merged(CellRange(row, last_row, column, last_column))

    def _repeated_texts(self, cell: Element, row: Element, columns: range) -> list[str]:
        """Return a cell's text in each of its columns, whose number formats may differ."""
        value_type = cell.get(_VALUE_TYPE, "")
        if value_type not in ("float", "percentage", "currency"):
            return [self._non_numeric_text(cell, value_type)] * len(columns)
        value = float(cell.attrib[_VALUE])
        own_style = cell.get(_STYLE_NAME) or row.get(_DEFAULT_STYLE_NAME)
        return [
            self.styles.formatter(
                own_style or self._column_style(column), value_type == "percentage"
            )(value)
            for column in columns
        ]

    def _column_style(self, column: int) -> str:
        return self.column_styles[column] if column < len(self.column_styles) else ""

    def _non_numeric_text(self, cell: Element, value_type: str) -> str:
        if value_type == "date":
            return date_text(cell.attrib[f"{OFFICE}date-value"].replace("T", " "))
        if value_type == "time":
            return date_text(_readable_duration(cell.attrib[f"{OFFICE}time-value"]))
        if value_type == "boolean":
            return str(cell.get(f"{OFFICE}boolean-value") in ("true", "1"))
        paragraphs = cell.findall(f"{TEXT}p")  # Only direct children, to skip a comment's text.
        if paragraphs:
            return "\n".join("".join(self._pieces(paragraph)) for paragraph in paragraphs).strip()
        formula = cell.get(f"{TABLE}formula")
        if formula and not value_type:
            return FormulaText(formula.removeprefix("of:"))
        return cell.get(f"{OFFICE}string-value", "").strip()

    def _pieces(self, element: Element) -> Iterator[str]:
        """Yield the text in a paragraph or a part of one, keeping superscripts."""
        yield element.text or ""
        for child in element:
            if child.tag in _WHITE_SPACE:
                yield _WHITE_SPACE[child.tag]
            elif self.styles.is_superscript(child.get(f"{TEXT}style-name", "")):
                yield from map(as_superscript, self._pieces(child))
            elif child.tag.startswith(TEXT):
                yield from self._pieces(child)
            yield child.tail or ""


def _count(element: Element, attribute: str) -> int:
    """Return how many rows or columns an element repeats over, or spans."""
    count = int(element.get(attribute, 1))
    if not 1 <= count < 2**31:
        raise ValueError("A count is out of range.")
    return count


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(f"{TABLE}visibility") in ("collapse", "filter")


def _readable_duration(text: str) -> object:
    """Turn “PT01H30M00S” into a ``timedelta``. Return any other notation as it is."""
    if match := _DURATION.fullmatch(text):
        return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
    return text

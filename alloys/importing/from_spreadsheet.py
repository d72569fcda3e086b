"""Read a text file or a workbook into an ``Entry`` for each dataset or other record.

An entry holds what the file says about one record, before it is checked and saved.
"""

from collections.abc import Iterator, Mapping

from django.utils.text import get_text_list

from alloys.spreadsheets.cells import FileMessage, TableError
from alloys.spreadsheets.decimal_marks import NumberStyle
from alloys.spreadsheets.reading import read_table_file
from alloys.spreadsheets.sheets import TableSheet
from alloys.spreadsheets.upload import TableSource, TableUpload, as_upload

from .entries import ParsedFile
from .extra_sheets import EXTRA_SHEETS, read_extra_sheet
from .headings import HeadingParser
from .kinds import DATASET, ImportKind
from .rows import VALUE_NUMBER_FIELDS, RowReader
from .sheet_tables import SheetTable, find_table

INFORMATION_SHEETS = ("Summary", "Guide")  # In our exports and templates. They hold no data.


def read_spreadsheet(
    source: TableSource, kind: ImportKind, given_fields: Mapping[str, str] | None = None
) -> ParsedFile:
    """Read the first table in a file. Raise ``TableError`` if it has no usable table.

    ``given_fields`` holds values for the whole file, such as its grade. A row's own cell wins.
    """
    upload = as_upload(source)
    given = {field: text for field, text in (given_fields or {}).items() if text}
    parser = HeadingParser(kind, given)
    upload.report.choices = parser.choices
    book = read_table_file(upload.content)
    parsed = ParsedFile(notes=book.notes, kind=kind)

    sheets = dict(book.sheets)
    extra_sheets = {}
    if kind is DATASET and "Values" in sheets:  # It is one of our own exports.
        extra_sheets = {name: sheets.pop(name) for name in EXTRA_SHEETS if name in sheets}
        for name in INFORMATION_SHEETS:
            sheets.pop(name, None)

    table = _first_table(sheets, parser, parsed, upload)
    _check_required_headings(table, parsed, given)
    number_style = NumberStyle.detect(_numeric_cells(table), book.delimiter)
    RowReader(table, parser, number_style, parsed).read_all()
    for name, sheet in extra_sheets.items():
        read_extra_sheet(name, iter(sheet), parsed)
        for warning in sheet.warnings():
            parsed.notes.append(FileMessage(warning.message, f"sheet “{name}”, {warning.place}"))
    return parsed


def _first_table(
    sheets: Mapping[str, TableSheet], parser: HeadingParser, parsed: ParsedFile, upload: TableUpload
) -> SheetTable:
    """Return the first table that is found, and add a note for each later sheet that has data."""
    table = None
    for name, sheet in sheets.items():
        if table is None:
            table = find_table(sheet, parser, parsed, upload)
            if table is not None:
                parsed.notes += sheet.warnings()
        elif name not in INFORMATION_SHEETS and next(sheet, None):
            parsed.notes.append(
                FileMessage(f"Only the first table was read, not the sheet “{name}”.")
            )
    if table is None:
        needed = get_text_list([name.capitalize() for name in parsed.kind.required], "and")
        error = FileMessage(f"No headings were found. The table needs {needed}.")
        raise TableError([*parsed.errors, error])
    return table


def _check_required_headings(
    table: SheetTable, parsed: ParsedFile, given: Mapping[str, str]
) -> None:
    fields = {*table.column_by_field, *given}
    missing = [name.capitalize() for name in parsed.kind.required if name not in fields]
    if missing and "slug" not in fields:
        error = FileMessage(f"The table has no heading {' or '.join(missing)}.")
        raise TableError([*parsed.errors, error])


def _numeric_cells(table: SheetTable) -> Iterator[str]:
    """Yield the cells that should hold numbers. They show which decimal mark the file uses."""
    columns = [
        column
        for column, heading in table.headings.items()
        if heading.field in VALUE_NUMBER_FIELDS or heading.quantity_kind() != "text"
    ]
    for row in table.rows:
        for column in columns:
            yield row.text(column)

"""Find a table of measurements in a file: its headings, perhaps a row of units, then numbers."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice

from .cells import FileMessage, Row, TableError, looks_like_number
from .columns import Columns
from .decimal_marks import NumberStyle
from .heading_rows import is_unit_row, join_headings
from .limits import MAX_COLUMNS
from .reading import TableFile, is_workbook, read_table_file
from .sheet_choice import REPORTED_ROWS, heading_row_index, report_sheet, sheets_to_search
from .sheets import TableSheet
from .upload import TableSource, TableUpload, as_upload

TITLE_ROWS = 50  # How many rows at the top of a sheet are searched for the start of the table.
MAX_SKIPPED_LINES = 10**6  # Blank lines and comment lines in a text file.
MAX_HEADING_CHARACTERS = 300_000  # The total length of all headings.
SUMMARY_LABELS = frozenset(["total", "totals", "sum", "mean", "average"])

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#{3,}")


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
def read_columns(source: TableSource, max_rows: int | None = None, delimiter: str = "") -> Columns:
    """Read the first table of numbers in a file. The delimiter is detected unless it is given."""
    upload = as_upload(source)
    content = upload.content
    check_line_count(content, max_rows)
    file = read_table_file(content, allow_spaces=True, delimiter=delimiter)
    sheet, preamble, headings, data_rows = _find_first_table(file, upload)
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
    corrected = upload.set_columns(padded_headings, rows)
    notes = file.notes + sheet.warnings()
    return Columns(corrected, rows, style, notes, file.delimiter, upload, preamble)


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


def _find_first_table(
    file: TableFile, upload: TableUpload
) -> tuple[TableSheet, list[Row], list[str], Iterator[Row]]:
    """Return the first sheet that has numbers, with its preamble, headings and data rows."""
    for name, sheet in sheets_to_search(upload, file.sheets).items():
        top_rows = []
        for row in islice(sheet, REPORTED_ROWS + (upload.heading_row or 0)):
            _check_column_count(row)
            top_rows.append(row)
        report_sheet(upload, name, top_rows)
        start = _first_data_index(top_rows, file.delimiter)
        if start is None:
            continue
        if len(file.sheets) > 1:
            file.notes.append(FileMessage(f"Only the sheet “{name}” was read."))
        if upload.heading_row:
            first = heading_row_index(top_rows, upload.heading_row)
            offset = _first_data_index(top_rows[first + 1 :], file.delimiter)
            if offset is None:
                raise TableError(f"There are no rows of numbers below row {upload.heading_row}.")
            start = first + 1 + offset
        elif upload.heading_row == 0:
            first = start
        else:
            first = start - _count_heading_rows(top_rows[:start], top_rows[start])
        heading_rows = top_rows[first:start]
        if sum(len(text) for row in heading_rows for text in row.cells) > MAX_HEADING_CHARACTERS:
            raise TableError(f"The headings are longer than {MAX_HEADING_CHARACTERS:,} characters.")
        upload.report.heading_row = heading_rows[0].number if heading_rows else 0
        headings = [text.lstrip("# ") for text in join_headings(heading_rows, sheet.layout.merged)]
        heading_row = Row(top_rows[start].number - 1, headings)
        rows = sheet.fill_merged(chain(top_rows[start:], sheet), heading_row)
        # Testing the first character here saves a function call for nearly every row.
        data_rows = (
            row for row in rows if row.cells[0][:1] != "#" or not _is_comment(row, file.delimiter)
        )
        return sheet, top_rows[:first], headings, data_rows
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


def _count_heading_rows(rows_above: list[Row], first_data_row: Row) -> int:
    if not rows_above:
        return 0
    if is_unit_row(rows_above[-1]):
        return min(2, len(rows_above))
    is_title = _count_filled_cells(rows_above[-1]) < min(_count_filled_cells(first_data_row), 2)
    return 0 if is_title else 1

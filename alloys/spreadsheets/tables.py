"""Read a table of measurements from a file, wherever in the file it is."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice

from alloys.utils import quoted

from .cells import FileMessage, Row, TableError, looks_like_number
from .columns import Columns
from .decimal_marks import NumberStyle
from .lab_tests.outcomes import read_remark
from .layout.found_table import SEARCHED_ROWS, FoundTable, HeadingsTest, find_table
from .layout.heading_rows import is_unit_row
from .layout.row_kinds import COMMENT_MARKS, cell_counts, line_text
from .layout.sheet_choice import shortened
from .layout.side_tables import choose_side_table, column_groups, name_columns
from .layout.table_body import TableBody, sort_rows
from .layout.table_notes import skipped_rows_notes, table_doubts
from .layout.titles import Titles
from .reading import is_workbook, read_table_file
from .time_limit import with_time_checks
from .upload import TableSource, as_upload

MAX_ROWS_WITH_OUTCOMES = 10_000
MAX_SKIPPED_LINES = 10**6  # Blank lines and comment lines in a text file.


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
def read_columns(
    source: TableSource,
    max_rows: int | None = None,
    delimiter: str = "",
    *,
    joins_parts: bool = False,
    is_wanted: HeadingsTest | None = None,
) -> Columns:
    """Read the main table of numbers in a file. The delimiter is detected unless it is given.

    ``joins_parts`` reads all tables that have the same headings as one, unless the user has chosen
    a heading row. ``is_wanted`` tells by its headings which sheet of a workbook to prefer.
    """
    upload = as_upload(source)
    check_line_count(upload.content, max_rows)
    file = read_table_file(
        upload.content, allow_spaces=True, delimiter=delimiter, heading_row=upload.heading_row
    )
    found = find_table(file, upload, is_wanted)
    joins_parts = joins_parts and upload.heading_row is None
    if joins_parts:
        found.block = found.first_part()
    heading_rows = found.block.heading_rows
    upload.report.heading_row = heading_rows[0].number if heading_rows else 0
    headings = found.headings()
    preamble = found.preamble()
    body = _read_body(found, headings, preamble, max_rows, file.delimiter, joins_parts)

    rows = body.data
    if any(headings):
        width = len(headings) + _count_outcome_columns(rows, len(headings))
    else:
        width = max(column + 1 for column, text in enumerate(rows[0].cells) if text)
    headings = (headings + [""] * width)[:width]
    corrected = upload.set_columns(headings, rows)
    footnotes = [] if body.next_table else body.footer  # Those may be the next table's title.
    upload.titles = Titles([*found.titles(), *body.comments, *footnotes])
    upload.doubts = table_doubts(found, body, upload, file.delimiter)
    notes = [*file.notes, *found.sheet.warnings(), *skipped_rows_notes(preamble, body)]
    notes += _check_extra_cells(rows, headings)
    notes += choose_side_table(upload, _lowest_names(heading_rows), rows)
    if body.next_table:  # Offer it among the heading rows.
        offered = {row.number for row in upload.report.top_rows}
        upload.report.top_rows += [
            shortened(row) for row in body.next_table if row.number not in offered
        ]

    kept = [index for index, column in enumerate(upload.report.columns) if not column.is_left_out]
    if 0 < len(kept) < width:
        pairs = zip(corrected, upload.report.columns, strict=True)
        corrected = ["" if column.is_left_out else text for text, column in pairs]
        rows = _without_empty_end(rows, kept)
    cells = chain.from_iterable(row.cells for row in rows)
    style = NumberStyle.detect(cells, file.delimiter, looks_like_number)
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


def _lowest_names(heading_rows: Sequence[Row]) -> Sequence[str]:
    rows = [row for row in heading_rows if not is_unit_row(row)]
    return rows[-1].cells if rows else []


def _read_body(
    found: FoundTable,
    headings: list[str],
    preamble: list[Row],
    max_rows: int | None,
    delimiter: str,
    joins_parts: bool,
) -> TableBody:
    start = found.block.rows[0].number
    top_rows = [row for row in found.top_rows if row.number >= start]
    unread = found.sheet.fill_merged(chain(top_rows, found.sheet), Row(start - 1, headings))
    rows, is_complete = _read_rows(unread, max_rows)
    body = sort_rows(rows, found.block.heading_rows, preamble, delimiter, joins_parts=joins_parts)
    check_row_count(len(body.data) if is_complete or body.next_table else len(rows), max_rows)
    if not body.data:
        raise TableError("The table has only summary rows. Give the rows that they sum up.")
    return body


def _read_rows(unread: Iterator[Row], max_rows: int | None) -> tuple[list[Row], bool]:
    """Return the rows, and whether those are all. Stop once they are far more than ``max_rows``."""
    if max_rows is None:
        return list(unread), True
    rows: list[Row] = []
    wanted = max_rows + max_rows // 4 + SEARCHED_ROWS  # Repeated headings and footers do not count.
    while wanted:
        batch = list(islice(unread, wanted))
        rows += batch
        if len(batch) < wanted:
            return rows, True
        wanted = sum(row.cells[0].startswith(COMMENT_MARKS) for row in batch)
    return rows, False


def _count_outcome_columns(rows: list[Row], width: int) -> int:
    """Return 1 if a word such as “run-out” is written beside the table, with no heading."""
    texts = (row.text(width) for row in rows[:MAX_ROWS_WITH_OUTCOMES])
    remarks = with_time_checks(filter(None, texts), count_as_slow_cells=True)
    outcomes = [read_remark(text).outcome for text in remarks]
    return 1 if outcomes and all(outcomes) else 0


def _check_extra_cells(rows: list[Row], headings: list[str]) -> list[FileMessage]:
    """Refuse cells to the right of the headings, unless an empty column sets them apart."""
    width = len(headings)
    if max(cell_counts(rows)) <= width:
        return []
    too_wide = [row for row in rows if len(row.cells) > width and any(row.cells[width:])]
    if touching := [row for row in too_wide if row.cells[width]]:
        message = (
            "This row has more cells than the table has columns. Check whether a comma in a "
            "number has split that number in two."
        )
        raise TableError(FileMessage(message, f"row {row.number}") for row in touching[:20])
    if not too_wide:
        return []
    groups = column_groups([], too_wide)
    beside = range(next(group.start for group in groups if group.start > width), groups[-1].stop)
    text = line_text(Row(0, too_wide[0].cells[width:]))
    return [FileMessage(f"Beside the table, not read: {quoted(text)}.", name_columns(beside))]


def _without_empty_end(rows: list[Row], columns: list[int]) -> list[Row]:
    """Drop the last rows that are empty in ``columns``. They belong to a longer table beside."""
    end = len(rows)
    while end > 1 and not any(map(rows[end - 1].text, columns)):
        end -= 1
    return rows[:end]

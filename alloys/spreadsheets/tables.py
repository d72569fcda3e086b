"""Read a table of measurements from a file, wherever in the file it is."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice

from alloys.utils import quoted

from .cells import FileMessage, Row, TableError, looks_like_number
from .columns import Columns
from .decimal_marks import NumberStyle
from .heading_rows import is_unit_row, join_headings
from .heading_search import without_comment_marks
from .limits import MAX_COLUMNS
from .outcomes import read_remark
from .reading import TableFile, is_workbook, read_table_file
from .row_kinds import COMMENT_MARKS, line_text, mentions_a_load, number_columns, starts_with_text
from .sheet_choice import report_sheet, sheets_to_search, shortened
from .sheets import TableSheet
from .side_tables import choose_side_table, column_groups, name_columns
from .table_body import TableBody, sort_rows
from .table_notes import doubtful_rows_questions, other_table_message, skipped_rows_notes
from .table_search import Block, chosen_block, main_block, split_into_blocks
from .time_limit import with_time_checks
from .titles import Titles
from .upload import TableSource, TableUpload, as_upload, list_headings

TITLE_ROWS = 50  # How many rows the importer searches for the start of a table.
SEARCHED_ROWS = 500  # A machine's preamble can be this long.
SEARCHED_CELLS = 100_000  # Fewer rows are searched if they are wide.
MAX_SKIPPED_LINES = 10**6  # Blank lines and comment lines in a text file.
MAX_ROWS_WITH_OUTCOMES = 10_000
MAX_HEADING_CHARACTERS = 300_000  # The total length of all headings.
MIN_OTHER_TABLE_ROWS = 3  # A shorter table above the main one holds a test's results.


@dataclass
class _FoundTable:
    """Where a table starts."""

    sheet_name: str
    sheet: TableSheet  # Its rows after ``top_rows`` are still unread.
    top_rows: list[Row]
    blocks: list[Block]  # All those in ``top_rows``.
    block: Block

    @property
    def blocks_above(self) -> list[Block]:
        start = (self.block.heading_rows or self.block.rows)[0].number
        return [block for block in self.blocks if block.rows[-1].number < start]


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
    """Read the main table of numbers in a file. The delimiter is detected unless it is given."""
    upload = as_upload(source)
    check_line_count(upload.content, max_rows)
    file = read_table_file(
        upload.content, allow_spaces=True, delimiter=delimiter, heading_row=upload.heading_row
    )
    found = _find_table(file, upload)
    heading_rows = found.block.heading_rows
    upload.report.heading_row = heading_rows[0].number if heading_rows else 0
    headings = _read_headings(found)
    preamble = _preamble(found)
    body = _read_body(found, headings, preamble, max_rows, file.delimiter)

    rows = body.data
    if any(headings):
        width = len(headings) + _count_outcome_columns(rows, len(headings))
    else:
        width = max(column + 1 for column, text in enumerate(rows[0].cells) if text)
    headings = (headings + [""] * width)[:width]
    corrected = upload.set_columns(headings, rows)
    upload.titles = _titles(found, body)
    upload.doubts = _doubts(found, body, upload, file.delimiter)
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


def _find_table(file: TableFile, upload: TableUpload) -> _FoundTable:
    """Return the table of the first sheet that has one. A sheet of settings is the last resort."""
    chosen = None
    for name, sheet in sheets_to_search(upload, file.sheets).items():
        top_rows = _read_top_rows(sheet, upload.heading_row or 0)
        if chosen is None:
            report_sheet(upload, name, top_rows)
        blocks = split_into_blocks(top_rows, sheet.layout.merged, file.delimiter)
        if not blocks:
            continue
        found = _FoundTable(name, sheet, top_rows, blocks, main_block(blocks))
        if not _is_cover_sheet(found.block):
            chosen = found
            break
        chosen = chosen or found
    if chosen is None:
        raise TableError("The file holds no rows of numbers.")

    report_sheet(upload, chosen.sheet_name, chosen.top_rows)
    if others := [name for name in file.sheets if name != chosen.sheet_name]:
        message = f"Only the sheet “{chosen.sheet_name}” was read, not {list_headings(others)}."
        file.notes.append(FileMessage(message))
    if upload.heading_row:
        chosen.block = chosen_block(chosen.top_rows, upload.heading_row, file.delimiter)
    elif upload.heading_row == 0:
        chosen.block = Block([], chosen.block.rows, [])
    return chosen


def _read_top_rows(sheet: TableSheet, heading_row: int) -> list[Row]:
    """Return the rows in which the table must start. They reach well past a chosen row."""
    rows: list[Row] = []
    row_count = cell_count = 0
    for row in sheet:
        _check_column_count(row)
        rows.append(row)
        if row.number >= heading_row:
            row_count += 1
            cell_count += len(row.cells)
        if row_count >= SEARCHED_ROWS or (cell_count > SEARCHED_CELLS and row_count >= TITLE_ROWS):
            break
    return rows


def _check_column_count(row: Row) -> None:
    if len(row.cells) > MAX_COLUMNS:
        message = (
            f"This row has more than the limit of {MAX_COLUMNS:,} columns. List the values down "
            "a column instead."
        )
        raise TableError([FileMessage(message, f"row {row.number}")])


def _is_cover_sheet(block: Block) -> bool:
    """Tell whether a sheet's main block is a list of settings, or one row of results."""
    if len(block.rows) == 1:
        return not block.names_a_load or starts_with_text(block.rows[0])
    # Numbered names, such as “Pore 1”, are those of a table's rows.
    has_numbered_names = all(line_text(row).split()[0][-1].isdigit() for row in block.rows[:2])
    return block.is_settings and not has_numbered_names


def _read_headings(found: _FoundTable) -> list[str]:
    rows = found.block.heading_rows
    if sum(len(text) for row in rows for text in row.cells) > MAX_HEADING_CHARACTERS:
        raise TableError(f"The headings are longer than {MAX_HEADING_CHARACTERS:,} characters.")
    return join_headings(without_comment_marks(rows, found.block.above), found.sheet.layout.merged)


def _lowest_names(heading_rows: Sequence[Row]) -> Sequence[str]:
    rows = [row for row in heading_rows if not is_unit_row(row)]
    return rows[-1].cells if rows else []


def _rows_above_data(found: _FoundTable) -> list[Row]:
    """Return the rows above the table's numbers, other than its headings."""
    start = found.block.rows[0].number
    headings = {row.number for row in found.block.heading_rows}
    return [row for row in found.top_rows if row.number < start and row.number not in headings]


def _preamble(found: _FoundTable) -> list[Row]:
    """Return the lines above the data. Those of an earlier test in the same file are left out."""
    headings = [line_text(row) for row in found.block.heading_rows]
    earlier_end = 0
    for block in found.blocks_above:
        if headings and [line_text(row) for row in block.heading_rows] == headings:
            ends = [row.number for row in block.rows if not starts_with_text(row)]
            earlier_end = (ends or [block.rows[-1].number])[-1]
    return [row for row in _rows_above_data(found) if row.number > earlier_end]


def _read_body(
    found: _FoundTable,
    headings: list[str],
    preamble: list[Row],
    max_rows: int | None,
    delimiter: str,
) -> TableBody:
    start = found.block.rows[0].number
    top_rows = [row for row in found.top_rows if row.number >= start]
    unread = found.sheet.fill_merged(chain(top_rows, found.sheet), Row(start - 1, headings))
    rows, is_complete = _read_rows(unread, max_rows)
    body = sort_rows(rows, found.block.heading_rows, preamble, delimiter)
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


def _titles(found: _FoundTable, body: TableBody) -> Titles:
    """Return the lines of text around the table. The rows of other tables say nothing about it."""
    in_other_tables = {
        row.number
        for block in found.blocks_above
        if not block.is_settings and block.heading_rows
        for row in [*block.heading_rows, *block.rows]
    }
    above = [row for row in _rows_above_data(found) if row.number not in in_other_tables]
    # The lines just above another table are its own title.
    below = [] if body.next_table else body.footer
    return Titles([*above, *body.comments, *below])


def _doubts(
    found: _FoundTable, body: TableBody, upload: TableUpload, delimiter: str
) -> list[FileMessage]:
    """Return the questions about the table as a whole."""
    doubts = []
    if not upload.heading_row:
        doubts += [
            other_table_message(block.heading_rows)
            for block in found.blocks_above[:3]
            if block.heading_rows
            and len(block.rows) >= MIN_OTHER_TABLE_ROWS
            and not block.is_settings
        ]
    if body.next_table:
        doubts.append(other_table_message(body.next_table))
    if delimiter == " ":
        doubts += _aligned_text_doubts(found.block, body.data, upload)
    return [*doubts, *doubtful_rows_questions(body), *upload.titles.doubts()]


def _aligned_text_doubts(block: Block, rows: list[Row], upload: TableUpload) -> list[FileMessage]:
    doubts = []
    has_no_headings = upload.heading_row is None and not block.heading_rows
    if has_no_headings and block.above and mentions_a_load(block.above[-1]):
        message = (
            "This line could not be matched to the columns, so they were read without headings. "
            "Put two spaces between its headings, or give each column a meaning."
        )
        row = block.above[-1]
        doubts.append(FileMessage(message, f"row {row.number}", line_text(row)))
    width = max(number_columns(rows), default=0) + 1
    short_row = next((row for row in rows if len(row.cells) < width), None)
    if short_row:
        message = "This row lacks a cell. The last was taken to be the missing one."
        doubts.append(FileMessage(message, f"row {short_row.number}"))
    return doubts


def _count_outcome_columns(rows: list[Row], width: int) -> int:
    """Return 1 if a word such as “run-out” is written beside the table, with no heading."""
    texts = (row.text(width) for row in rows[:MAX_ROWS_WITH_OUTCOMES])
    remarks = with_time_checks(filter(None, texts), count_as_slow_cells=True)
    outcomes = [read_remark(text).outcome for text in remarks]
    return 1 if outcomes and all(outcomes) else 0


def _check_extra_cells(rows: list[Row], headings: list[str]) -> list[FileMessage]:
    """Refuse cells to the right of the headings, unless an empty column sets them apart."""
    width = len(headings)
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

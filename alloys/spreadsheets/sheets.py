"""A sheet of a user's file: its rows, and which of its cells are merged or hidden."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.functional import cached_property
from django.utils.text import get_text_list

from .cells import FileMessage, Row, TableError, column_letters
from .limits import MAX_MERGED_RANGES, SizeCounter
from .time_limit import check_time_limit

MAX_NAMES_LISTED = 8
_HIDDEN = "Hidden {} were read like the others. Delete any that should not count."
_REPEATED = "A merged cell's value was repeated for each entry of the table that it spans."
_UNDER_SEVERAL_HEADINGS = (
    "A merged cell that spans several headings was read under the first only. If it applies to "
    "the others too, unmerge it and enter it under each."
)


class CellRange(NamedTuple):
    """A rectangle of cells, with both ends included. Rows count from 1, and columns from 0."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int

    def __str__(self) -> str:
        first = f"{column_letters(self.first_column)}{self.first_row}"
        return f"{first}:{column_letters(self.last_column)}{self.last_row}"


@dataclass
class SheetLayout:
    """What a workbook says about how a sheet looks."""

    merged: list[CellRange] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)  # By hand, by a filter or in a group.
    hidden_columns: set[int] = field(default_factory=set)

    def add_merged(self, cells: CellRange) -> None:
        if len(self.merged) >= MAX_MERGED_RANGES:
            raise TableError(
                f"A sheet has more than the limit of {MAX_MERGED_RANGES:,} merged cells."
            )
        self.merged.append(cells)


class _Merge(NamedTuple):
    """Merged cells as they lie in a table, which may have been transposed."""

    rows: range  # Values of ``Row.number``.
    columns: range  # Indexes into ``Row.cells``.
    in_sheet: CellRange


class TableSheet:
    """The rows of a sheet that are not empty. They can be iterated only once.

    Hidden rows and columns are included. A merged cell's text is in its first cell only. To repeat
    that text, pass the rows below the table's headings through ``fill_merged``.
    """

    def __init__(
        self, rows: Iterable[Row], read_layout: Callable[[], SheetLayout] = SheetLayout
    ) -> None:
        self._unread_rows = rows
        self._read_layout = read_layout  # Not called for a sheet that nobody reads.
        self._hidden_rows_read: list[int] = []
        self._hidden_columns_read: set[int] = set()
        self._repeated: set[CellRange] = set()
        self._under_several_headings: set[CellRange] = set()

    @cached_property
    def layout(self) -> SheetLayout:
        return self._read_layout()

    def __iter__(self) -> Iterator[Row]:
        return self._rows  # Not ``self``, which would cost a call for each row.

    def __next__(self) -> Row:
        return next(self._rows)

    @cached_property
    def _rows(self) -> Iterator[Row]:
        if self.layout.hidden_rows or self.layout.hidden_columns:
            return map(self._note_hidden_cells, self._unread_rows)
        return iter(self._unread_rows)

    def _note_hidden_cells(self, row: Row) -> Row:
        if row.number in self.layout.hidden_rows:
            self._hidden_rows_read.append(row.number)
        hidden_columns = self.layout.hidden_columns.intersection(range(len(row.cells)))
        self._hidden_columns_read.update(column for column in hidden_columns if row.cells[column])
        return row

    def fill_merged(self, data_rows: Iterator[Row], headings: Row) -> Iterator[Row]:
        """Repeat a merged cell's text in each row that it spans, among those below ``headings``."""
        merges = [
            _Merge(
                range(cells.first_row, cells.last_row + 1),
                range(cells.first_column, cells.last_column + 1),
                cells,
            )
            for cells in self.layout.merged
        ]
        return self._fill(data_rows, headings, merges)

    def fill_merged_transposed(
        self, data_rows: Iterator[Row], headings: Row, from_rows: Sequence[int]
    ) -> Iterator[Row]:
        """Like ``fill_merged``, for a transposed table: each ``Row`` is a column of the sheet.

        ``from_rows`` holds the numbers of the sheet rows that the cells come from, in order.
        """
        index_by_row = {number: index for index, number in enumerate(from_rows)}
        merges = [
            _Merge(
                range(cells.first_column, cells.last_column + 1),
                range(index_by_row[cells.first_row], bisect_right(from_rows, cells.last_row)),
                cells,
            )
            for cells in self.layout.merged
            if cells.first_row in index_by_row
        ]
        return self._fill(data_rows, headings, merges)

    def _fill(self, rows: Iterator[Row], headings: Row, merges: list[_Merge]) -> Iterator[Row]:
        in_data = [merge for merge in merges if merge.rows.start > headings.number]
        if not in_data:
            return rows
        return SizeCounter().checked_rows(self._filled_rows(rows, headings, in_data))

    def _filled_rows(
        self, rows: Iterator[Row], headings: Row, merges: list[_Merge]
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        waiting = sorted(merges, key=lambda merge: merge.rows.start, reverse=True)
        texts: dict[_Merge, str] = {}  # What each merged cell in the current row shows.
        for row in rows:
            while waiting and waiting[-1].rows.start <= row.number:
                merge = waiting.pop()
                texts[merge] = row.text(merge.columns[0]) if merge.rows.start == row.number else ""
                other_headings = headings.cells[merge.columns.start + 1 : merge.columns.stop]
                if texts[merge] and any(other_headings):
                    self._under_several_headings.add(merge.in_sheet)
            texts = {merge: text for merge, text in texts.items() if row.number in merge.rows}
            yield row.number, self._filled_cells(row, texts)

    def _filled_cells(self, row: Row, texts: dict[_Merge, str]) -> tuple[str, ...]:
        """Return a row's cells, with each merged cell's text in its first column only."""
        cells = list(row.cells)
        for merge in texts:
            check_time_limit()
            # A workbook can keep old values under a merged cell, where nobody sees them.
            covered = merge.columns[1:] if row.number == merge.rows.start else merge.columns
            for column in range(covered.start, min(covered.stop, len(cells))):
                cells[column] = ""
        if not any(cells):  # The row only adds height to the one above it.
            return ()
        for merge, text in texts.items():
            if text and row.number != merge.rows.start:
                cells += [""] * (merge.columns[0] + 1 - len(cells))
                cells[merge.columns[0]] = text
                self._repeated.add(merge.in_sheet)
        return tuple(cells)

    def warnings(self) -> list[FileMessage]:
        """Describe the hidden and merged cells among the rows that have been read so far."""
        hidden_columns = [column_letters(column) for column in sorted(self._hidden_columns_read)]
        found: list[tuple[str, Sequence[object], str]] = [
            ("row", self._hidden_rows_read, _HIDDEN.format("rows")),
            ("column", hidden_columns, _HIDDEN.format("columns")),
            ("cell", sorted(self._repeated), _REPEATED),
            ("cell", sorted(self._under_several_headings), _UNDER_SEVERAL_HEADINGS),
        ]
        return [
            FileMessage(message, name_places(noun, places))
            for noun, places, message in found
            if places
        ]


def name_places(noun: str, places: Sequence[object]) -> str:
    """Return text such as “row 3” or “rows 3, 4 and 9”."""
    if len(places) == 1:
        return f"{noun} {places[0]}"
    names = [str(place) for place in places[:MAX_NAMES_LISTED]]
    if len(places) > MAX_NAMES_LISTED:
        names.append(f"{len(places) - MAX_NAMES_LISTED:,} more")
    return f"{noun}s {get_text_list(list(names), 'and')}"

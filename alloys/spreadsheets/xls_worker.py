"""Unpack an XLS workbook with xlrd. ``xls_reader`` runs this file as a process of its own.

xlrd cannot be interrupted, and a few damaged bytes can make it loop or fill the memory. A process
can be given limits. This one reads the file from standard input, and writes plain data to standard
output. It imports nothing from CADS, so that it starts quickly.
"""

import marshal
import struct
import sys
import time
from contextlib import suppress
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.biffh import XL_FORMULA_OPCODES

SUPERSCRIPT = 1  # The value of a font's ``escapement`` that means superscript.
# What programs that cannot calculate store as the result of every formula: zero, or empty text.
PLACEHOLDER_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")
# An XLS file is a series of binary records. This is the start of the record RecalcId, in which
# Excel and LibreOffice say that they have calculated the formulas.
CALCULATION_RECORD = b"\xc1\x01\x08\x00\xc1\x01"

# A cell: a number, text, ``None`` for a formula without a result, or text with several fonts as a
# list of (piece of text, is superscript).
Value = float | str | None | list[tuple[str, bool]]


def main() -> None:
    memory_bytes, seconds = map(int, sys.argv[1:])
    _set_limits(memory_bytes, seconds)
    workbook = _unpack(sys.stdin.buffer.read())
    sys.stdout.buffer.write(marshal.dumps((workbook, time.process_time())))


def _set_limits(memory_bytes: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_DATA: memory_bytes}
    if seconds:
        limits[resource.RLIMIT_CPU] = seconds
    for kind, limit in limits.items():
        with suppress(ValueError, OSError):  # A lower limit is in force already.
            resource.setrlimit(kind, (limit, resource.getrlimit(kind)[1]))


def _unpack(content: bytes) -> dict[str, Any]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=sys.stderr,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    formulas = _FormulaWatcher(book)
    sheets = {}
    # For each sheet: its rows, and the positions of cells that may hold placeholder results.
    rows_and_positions = []
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        positions = formulas.take_placeholders()
        if sheet.visibility == 0:
            sheets[sheet.name] = _unpack_sheet(book, sheet)
            rows_and_positions.append((sheets[sheet.name]["rows"], positions))
        book.unload_sheet(index)
    if not formulas.has_results and CALCULATION_RECORD not in content:
        # The workbook was probably never calculated, so mark its formulas as having no result.
        for rows, positions in rows_and_positions:
            for row, column in positions:
                values, _ = rows[row]
                values += [""] * (column + 1 - len(values))
                values[column] = None
    return {
        "is_1904": book.datemode == 1,
        "format_ids": [style.format_key for style in book.xf_list],
        "formats": {
            key: number_format.format_str for key, number_format in book.format_map.items()
        },
        "sheets": sheets,
    }


class _FormulaWatcher:
    """Watches the records that xlrd reads, because it does not say which cells are formulas.

    The format has no mark for a missing result. But if no formula has a result other than zero or
    empty text, the workbook was probably never calculated.
    """

    def __init__(self, book: Any) -> None:
        self.has_results = False
        self._placeholders: list[tuple[int, int]] = []
        self._read_record = book.get_record_parts
        book.get_record_parts = self._read_and_watch

    def _read_and_watch(self) -> tuple[int, int, bytes]:
        code, length, data = self._read_record()
        if code in XL_FORMULA_OPCODES:
            row, column, result = struct.unpack_from("<HH2x8s", data)
            if result in PLACEHOLDER_RESULTS:
                self._placeholders.append((row, column))
            else:
                self.has_results = True
        return code, length, data

    def take_placeholders(self) -> list[tuple[int, int]]:
        """Return the row and column of each placeholder result read since the last call."""
        cells, self._placeholders = self._placeholders, []
        return cells


def _unpack_sheet(book: Any, sheet: Any) -> dict[str, Any]:
    """Return a sheet's contents. Rows and columns count from 0."""
    rows = [_unpack_row(sheet, row) for row in range(sheet.nrows)]
    for (row, column), runs in sheet.rich_text_runlist_map.items():
        values, _ = rows[row]
        cell_font = book.xf_list[sheet.cell_xf_index(row, column)].font_index
        values[column] = _pieces(book, sheet.cell_value(row, column), [(0, cell_font), *runs])
    return {
        "rows": rows,
        "merged": sheet.merged_cells,
        "hidden_rows": [row for row, info in sheet.rowinfo_map.items() if info.hidden],
        "hidden_columns": [column for column, info in sheet.colinfo_map.items() if info.hidden],
    }


def _unpack_row(sheet: Any, row: int) -> tuple[list[Value], list[int]]:
    """Return a row's values, and the style of each number."""
    values = sheet.row_values(row)
    while values and values[-1] == "":  # Cells that have only a border or a colour.
        values.pop()
    styles = [0] * sheet.row_len(row)
    for column, cell_type in enumerate(sheet.row_types(row, 0, len(values))):
        if cell_type in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            values[column] = float(values[column])
            styles[column] = sheet.cell_xf_index(row, column)
        elif cell_type == xlrd.XL_CELL_BOOLEAN:
            values[column] = str(bool(values[column]))
        elif cell_type == xlrd.XL_CELL_ERROR:
            values[column] = xlrd.error_text_from_code.get(values[column], "#VALUE!")
    return values, styles


def _pieces(book: Any, text: str, runs: list[tuple[int, int]]) -> list[tuple[str, bool]]:
    """Split text where its font changes. A run is a start, in UTF-16 code units, and a font."""
    encoded = text.encode("utf-16-le")
    end_of_text = len(encoded) // 2  # In code units.
    pieces = []
    for (start, font), (end, _) in pairwise([*runs, (end_of_text, 0)]):
        if piece := encoded[2 * start : 2 * end].decode("utf-16-le"):
            pieces.append((piece, book.font_list[font].escapement == SUPERSCRIPT))
    return pieces


if __name__ == "__main__":
    main()

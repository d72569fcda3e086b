"""Write CSV files and workbooks in which users' text stays text."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import IO

from .xlsx_writer import Workbook, Worksheet
from .xlsx_writer import without_controls as without_controls

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
WIDE_COLUMNS = {
    "Slug": 40,
    "Heading": 44,
    "What to write": 120,
    "Property": 30,
    "Source": 24,
    "Citation": 50,
    "Family": 26,
    "Grade": 16,
}
_SUSPECT_STARTS = frozenset([" ", *FORMULA_STARTS])
_NEGATIVE_NUMBER = re.compile(r"[-+][0-9.]+([eE][-+]?[0-9]+)?")


def as_text(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    is_risky = isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS)
    return f"'{cell}" if is_risky and not _NEGATIVE_NUMBER.fullmatch(str(cell)) else cell


def from_text(cell: str) -> str:
    """Undo ``as_text``."""
    return (
        cell[1:]
        if cell.startswith("'") and cell[1:].lstrip(" ").startswith(FORMULA_STARTS)
        else cell
    )


def write_csv(rows: Iterable[Iterable[object]], output: IO[bytes]) -> None:
    output.write(codecs.BOM_UTF8)  # Without the mark Excel garbles µ and °.
    csv.writer(codecs.getwriter("utf-8")(output)).writerows(map(_as_texts, rows))


def csv_line(row: Iterable[object]) -> str:
    """Return a row as ``write_csv`` writes it, without the line's end."""
    line = io.StringIO()
    csv.writer(line).writerow(_as_texts(row))
    return line.getvalue().removesuffix("\r\n")


def _as_texts(row: Iterable[object]) -> list[object]:
    return [as_text(c) if isinstance(c, str) and c[:1] in _SUSPECT_STARTS else c for c in row]


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    output = io.BytesIO()
    write_csv(rows, output)
    return output.getvalue()


class Sheet(Worksheet):
    """A sheet of a workbook, with a heading row that stays in view."""

    def __init__(
        self, workbook: Workbook, title: str, headings: Sequence[str], text_columns: int = 0
    ) -> None:
        widths = [WIDE_COLUMNS.get(heading, max(len(heading) + 3, 12)) for heading in headings]
        super().__init__(widths, text_columns)
        workbook.sheets[title] = self
        self.append(headings)


def new_workbook() -> Workbook:
    return Workbook()

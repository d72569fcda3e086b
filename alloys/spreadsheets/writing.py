"""Write CSV files and workbooks, so that a spreadsheet never runs a user's text as a formula."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import IO

from .xlsx_writer import Workbook, Worksheet
from .xlsx_writer import remove_control_characters as remove_control_characters

# Text that starts with one of these is escaped. The apostrophe is the escape character itself.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
# Widths in characters, for the columns whose content is much wider than their heading.
COLUMN_WIDTHS = {
    "Slug": 40,
    "Heading": 44,
    "What to write": 120,
    "Property": 30,
    "Source": 24,
    "Citation": 50,
    "Family": 26,
    "Grade": 16,
}
# Only text whose first character is one of these can need escaping.
_MAY_NEED_ESCAPING = frozenset([" ", *FORMULA_STARTS])
_SIGNED_NUMBER = re.compile(r"[-+][0-9.]+([eE][-+]?[0-9]+)?")


def escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if _starts_like_formula(text) and not _SIGNED_NUMBER.fullmatch(text):
        return f"'{text}"
    return text


def unescape_formula(text: str) -> str:
    """Undo ``escape_formula``."""
    if text.startswith("'") and _starts_like_formula(text[1:]):
        return text[1:]
    return text


def _starts_like_formula(text: str) -> bool:
    return text.lstrip(" ").startswith(FORMULA_STARTS)


def _escape_row(row: Iterable[object]) -> list[object]:
    # Testing the first character here saves a function call for nearly every cell.
    return [
        escape_formula(cell) if isinstance(cell, str) and cell[:1] in _MAY_NEED_ESCAPING else cell
        for cell in row
    ]


def write_csv(rows: Iterable[Iterable[object]], output: IO[bytes]) -> None:
    """Write rows as UTF-8 CSV, with formulas escaped."""
    output.write(codecs.BOM_UTF8)  # Without the byte-order mark, Excel garbles µ and °.
    csv.writer(codecs.getwriter("utf-8")(output)).writerows(map(_escape_row, rows))


def csv_line(row: Iterable[object]) -> str:
    """Return a row as ``write_csv`` writes it, without the line ending."""
    line = io.StringIO()
    csv.writer(line).writerow(_escape_row(row))
    return line.getvalue().removesuffix("\r\n")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Return the file that ``write_csv`` writes."""
    output = io.BytesIO()
    write_csv(rows, output)
    return output.getvalue()


class Sheet(Worksheet):
    """A new sheet in ``workbook``, with a row of headings and column widths to suit them."""

    def __init__(
        self, workbook: Workbook, title: str, headings: Sequence[str], text_columns: int = 0
    ) -> None:
        """The first ``text_columns`` columns are formatted as text."""
        widths = [COLUMN_WIDTHS.get(heading, max(len(heading) + 3, 12)) for heading in headings]
        super().__init__(widths, text_columns)
        workbook.sheets[title] = self
        self.append(headings)


def new_workbook() -> Workbook:
    """Return an empty workbook. Add each ``Sheet`` to it, then call its ``save``."""
    return Workbook()

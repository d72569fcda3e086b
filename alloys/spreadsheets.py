"""Write CSV files and workbooks in which users' text stays text."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import IO, Any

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
    csv.writer(codecs.getwriter("utf-8")(output)).writerows(map(as_text, row) for row in rows)


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    output = io.BytesIO()
    write_csv(rows, output)
    return output.getvalue()


class Sheet:
    """A sheet of a streamed workbook, with a heading row that stays in view."""

    def __init__(
        self, workbook: Any, title: str, headings: Sequence[str], text_columns: int = 0
    ) -> None:
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter

        self.sheet = workbook.create_sheet(title)
        self.sheet.freeze_panes = "A2"
        for place, heading in enumerate(headings, start=1):
            width = WIDE_COLUMNS.get(heading, max(len(heading) + 3, 12))
            self.sheet.column_dimensions[get_column_letter(place)].width = width
        for place in range(1, text_columns + 1):
            self.sheet.column_dimensions[get_column_letter(place)].number_format = "@"
        cells = [self._text(heading) for heading in headings]
        for cell in cells:
            cell.font = Font(bold=True)
        self.sheet.append(cells)

    def append(self, row: Iterable[object]) -> None:
        self.sheet.append(
            [(self._text(c) if c else None) if isinstance(c, str) else c for c in row]
        )

    def _text(self, text: str) -> Any:
        from openpyxl.cell import WriteOnlyCell

        cell = WriteOnlyCell(self.sheet, without_controls(text))
        cell.data_type = "s"  # openpyxl would store text that starts with = as a formula.
        return cell


def new_workbook() -> Any:
    from openpyxl import Workbook  # Loaded on first use, to keep the start quick.

    return Workbook(write_only=True)


def without_controls(text: str) -> str:
    """Drop the characters that XML cannot hold."""
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", text)

"""Write an XLSX workbook of text and numbers. Rows wait on disk, so memory stays flat.

Spreadsheet libraries spend several microseconds on a cell, and a search has millions of them.
"""

import math
import re
import shutil
import zipfile
from collections.abc import Iterable, Sequence
from functools import lru_cache
from tempfile import SpooledTemporaryFile
from typing import IO
from xml.sax.saxutils import escape, quoteattr

from .cells import column_letters

IN_MEMORY = 2**20  # bytes of each sheet
LONGEST_TEXT = 32_767  # Excel's limit for a cell
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
BOLD, AS_TEXT = ' s="1"', ' style="2"'  # Places in cellXfs below.
STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts count="2">'
    '<font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
FROZEN_HEADINGS = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    "</sheetView></sheetViews>"
)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would show _x0041_ as A.


def without_controls(text: str) -> str:
    """Drop the characters that XML cannot hold."""
    return _CONTROLS.sub("", text)


class Worksheet:
    """Its first row is bold and stays in view. The first ``text_columns`` are formatted as text."""

    def __init__(self, widths: Sequence[int], text_columns: int = 0) -> None:
        self.widths, self.text_columns = widths, text_columns
        self.rows = SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115 - saving closes it
        self.count = 0
        self.letters = ["A"]

    def append(self, row: Iterable[object]) -> None:
        cells = list(row)
        self.letters += map(column_letters, range(len(self.letters), len(cells)))
        self.count += 1
        rest = f'{self.count}"' + BOLD * (self.count == 1)
        written = [
            f'<c r="{letters}{rest}{_content(cell)}</c>'
            for letters, cell in zip(self.letters, cells, strict=False)
            if cell is not None and cell != ""
        ]
        self.rows.write(f'<row r="{self.count}">{"".join(written)}</row>'.encode())

    def write(self, part: IO[bytes]) -> None:
        widths = [*self.widths, *[13] * (self.text_columns - len(self.widths))]
        columns = "".join(
            f'<col min="{place}" max="{place}" width="{min(width, 255)}" customWidth="1"'
            f"{AS_TEXT * (place <= self.text_columns)}/>"
            for place, width in enumerate(widths, start=1)
        )
        part.write(
            f'{DECLARATION}<worksheet xmlns="{MAIN}">'
            f'<dimension ref="A1:{self.letters[-1]}{self.count}"/>'
            f"{FROZEN_HEADINGS}<cols>{columns}</cols><sheetData>".encode()
        )
        with self.rows:
            self.rows.seek(0)
            shutil.copyfileobj(self.rows, part)
        part.write(b"</sheetData></worksheet>")


@lru_cache(maxsize=1024, typed=True)  # Most cells repeat those of the row above.
def _content(cell: object) -> str:
    if isinstance(cell, bool):
        return f' t="b"><v>{cell:d}</v>'
    if isinstance(cell, int | float) and math.isfinite(cell):
        return f"><v>{cell + 0:.16g}</v>"
    # An inline string is never run as a formula.
    text = escape(without_controls(str(cell))[:LONGEST_TEXT], {"\r": "&#13;"})
    if "_x" in text:
        text = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    space = ' xml:space="preserve"' * (text != text.strip())
    return f' t="inlineStr"><is><t{space}>{text}</t></is>'


class Workbook:
    def __init__(self) -> None:
        self.sheets: dict[str, Worksheet] = {}

    def save(self, output: IO[bytes]) -> None:
        paths = [f"worksheets/sheet{place + 1}.xml" for place in range(len(self.sheets))]
        kinds = dict.fromkeys(paths, "worksheet") | {"styles.xml": "styles"}
        names = "".join(
            f'<sheet name={quoteattr(title)} sheetId="{place}" r:id="rId{place}"/>'
            for place, title in enumerate(self.sheets, start=1)
        )
        parts = {
            "[Content_Types].xml": _content_types(kinds | {"workbook.xml": "sheet.main"}),
            "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
            "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">'
            f"<bookViews><workbookView/></bookViews><sheets>{names}</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": _relations(kinds),
            "xl/styles.xml": STYLES,
        }
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            for name, text in parts.items():
                archive.writestr(name, DECLARATION + text)
            for path, sheet in zip(paths, self.sheets.values(), strict=True):
                with archive.open(f"xl/{path}", "w") as part:
                    sheet.write(part)


def _content_types(kinds: dict[str, str]) -> str:
    listed = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{MEDIA}.{kind}+xml"/>'
        for path, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{listed}</Types>'
    )


def _relations(kinds: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{place}" Type="{RELATIONS}/{kind}" Target="{path}"/>'
        for place, (path, kind) in enumerate(kinds.items(), start=1)
    )
    return f'<Relationships xmlns="{PACKAGE}/relationships">{listed}</Relationships>'

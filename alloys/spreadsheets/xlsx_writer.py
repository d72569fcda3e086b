"""Write an XLSX workbook of text and numbers.

Spreadsheet libraries spend several microseconds on each cell, and an exported search has millions
of cells. Rows are buffered in temporary files, so memory use stays flat.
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

MAX_BYTES_IN_MEMORY = 2**20  # For each sheet. A larger one moves to disk.
MAX_CELL_CHARACTERS = 32_767  # Excel's limit.
MAX_COLUMN_WIDTH = 255  # Excel's limit, in characters.
DEFAULT_COLUMN_WIDTH = 13

MAIN_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
PACKAGE_NAMESPACE = "http://schemas.openxmlformats.org/package/2006"
RELATIONSHIPS_NAMESPACE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPE_PREFIX = "application/vnd.openxmlformats-officedocument.spreadsheetml"
XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

# XML attributes that select a style by its index in the <cellXfs> of STYLES.
BOLD_CELL = ' s="1"'
TEXT_COLUMN = ' style="2"'
STYLES = (
    f'<styleSheet xmlns="{MAIN_NAMESPACE}"><fonts count="2">'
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
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Excel would show the text _x0041_ as A, so its first underscore must itself be escaped.
_ESCAPE_LIKE_UNDERSCORE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def remove_control_characters(text: str) -> str:
    """Remove the control characters that XML cannot hold."""
    return _CONTROL_CHARACTERS.sub("", text)


class Worksheet:
    """A sheet whose first row is bold, and stays in view when the user scrolls.

    ``widths`` are in characters. The first ``text_columns`` columns are formatted as text, so that
    Excel does not turn what a user enters there into dates or numbers.
    """

    def __init__(self, widths: Sequence[int], text_columns: int = 0) -> None:
        self.widths = widths
        self.text_columns = text_columns
        self._rows_xml = SpooledTemporaryFile(MAX_BYTES_IN_MEMORY)  # noqa: SIM115 - write closes it
        self._row_count = 0
        self._letters = ["A"]  # The letters of every column that has been used so far.

    def append(self, row: Iterable[object]) -> None:
        """Add a row. ``None`` and the empty string leave a cell empty."""
        cells = list(row)
        self._letters += map(column_letters, range(len(self._letters), len(cells)))
        self._row_count += 1
        row_number = str(self._row_count)
        style = BOLD_CELL if self._row_count == 1 else ""
        # The end of each cell's r="B7" attribute, then its style. Built once per row, for speed.
        number_and_style = f'{row_number}"{style}'
        # The pieces of one cell, for example:  <c r="B   1" s="1"   ><v>3</v>   </c>
        cells_xml = [
            f'<c r="{letters}{number_and_style}{_type_and_value_xml(cell)}</c>'
            for letters, cell in zip(self._letters, cells, strict=False)
            if cell is not None and cell != ""
        ]
        self._rows_xml.write(f'<row r="{row_number}">{"".join(cells_xml)}</row>'.encode())

    def write(self, output: IO[bytes]) -> None:
        """Write the sheet's XML. This closes its temporary file, so it works only once."""
        output.write(
            f'{XML_DECLARATION}<worksheet xmlns="{MAIN_NAMESPACE}">'
            f'<dimension ref="A1:{self._letters[-1]}{self._row_count}"/>'
            f"{FROZEN_HEADINGS}<cols>{self._columns_xml()}</cols><sheetData>".encode()
        )
        with self._rows_xml:
            self._rows_xml.seek(0)
            shutil.copyfileobj(self._rows_xml, output)
        output.write(b"</sheetData></worksheet>")

    def _columns_xml(self) -> str:
        widths = list(self.widths)
        while len(widths) < self.text_columns:
            widths.append(DEFAULT_COLUMN_WIDTH)
        columns = []
        for number, width in enumerate(widths, start=1):
            style = TEXT_COLUMN if number <= self.text_columns else ""
            columns.append(
                f'<col min="{number}" max="{number}" width="{min(width, MAX_COLUMN_WIDTH)}" '
                f'customWidth="1"{style}/>'
            )
        return "".join(columns)


@lru_cache(maxsize=1024, typed=True)  # Most cells repeat those of the row above.
def _type_and_value_xml(cell: object) -> str:
    """Return the middle of a ``<c>`` element: its type, the ``>`` of its tag, and its value."""
    if isinstance(cell, bool):
        return f' t="b"><v>{cell:d}</v>'
    if isinstance(cell, int | float) and math.isfinite(cell):
        return f"><v>{cell + 0:.16g}</v>"  # Adding 0 turns -0.0 into 0.0.
    text = escape(remove_control_characters(str(cell))[:MAX_CELL_CHARACTERS], {"\r": "&#13;"})
    if "_x" in text:
        text = _ESCAPE_LIKE_UNDERSCORE.sub("_x005F_", text)
    keep_spaces = ' xml:space="preserve"' if text != text.strip() else ""
    # An inline string is never run as a formula.
    return f' t="inlineStr"><is><t{keep_spaces}>{text}</t></is>'


class Workbook:
    """The sheets of a workbook, by title."""

    def __init__(self) -> None:
        self.sheets: dict[str, Worksheet] = {}

    def save(self, output: IO[bytes]) -> None:
        """Write the XLSX file. A workbook can be saved only once."""
        sheet_paths = [f"worksheets/sheet{index + 1}.xml" for index in range(len(self.sheets))]
        # The sheets come first, so that sheet N gets the relationship id rIdN.
        kinds_by_path = dict.fromkeys(sheet_paths, "worksheet") | {"styles.xml": "styles"}
        parts = {
            "[Content_Types].xml": _content_types_xml(
                kinds_by_path | {"workbook.xml": "sheet.main"}
            ),
            "_rels/.rels": _relationships_xml({"xl/workbook.xml": "officeDocument"}),
            "xl/workbook.xml": _workbook_xml(self.sheets),
            "xl/_rels/workbook.xml.rels": _relationships_xml(kinds_by_path),
            "xl/styles.xml": STYLES,
        }
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            for path, xml in parts.items():
                archive.writestr(path, XML_DECLARATION + xml)
            for path, sheet in zip(sheet_paths, self.sheets.values(), strict=True):
                with archive.open(f"xl/{path}", "w") as part:
                    sheet.write(part)


def _workbook_xml(titles: Iterable[str]) -> str:
    sheets = "".join(
        f'<sheet name={quoteattr(title)} sheetId="{number}" r:id="rId{number}"/>'
        for number, title in enumerate(titles, start=1)
    )
    return (
        f'<workbook xmlns="{MAIN_NAMESPACE}" xmlns:r="{RELATIONSHIPS_NAMESPACE}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>"
    )


def _content_types_xml(kinds_by_path: dict[str, str]) -> str:
    overrides = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{CONTENT_TYPE_PREFIX}.{kind}+xml"/>'
        for path, kind in kinds_by_path.items()
    )
    return (
        f'<Types xmlns="{PACKAGE_NAMESPACE}/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )


def _relationships_xml(kinds_by_path: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{RELATIONSHIPS_NAMESPACE}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(kinds_by_path.items(), start=1)
    )
    return f'<Relationships xmlns="{PACKAGE_NAMESPACE}/relationships">{links}</Relationships>'

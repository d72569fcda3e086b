"""Fast path for consecutive rows of a sheet that have the same cell layout.

Rows have the same layout if their cells are in the same columns, with the same types and styles.
One regex can then read a whole run of such rows, several times as fast as the XML parser.

Each run is cut out of the XML and replaced by a placeholder element. The parser still reads the
rest, so it still checks the XML, and the placeholders tell it where the runs belong.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils import column_index_from_string

PLACEHOLDER_TAG = "fast-rows"
MIN_RUN_ROWS = 4  # A run with fewer rows is called short. It saves no time.
MAX_SHORT_RUNS = 3  # After this many short runs in succession, the parser finishes the chunk.
MAX_LAYOUTS = 40  # Limited because each layout needs its own compiled regex.
MAX_ROW_CELLS = 1024
MAX_ROW_BYTES = 10**5

_ROW_START = rb'<row r="([0-9]{1,8})"[^<>/]*+>'
_ROW_END = b"</row>"
_VALUE = rb"([ -%'-;=-~]++)"  # Printable ASCII except & and <, so it needs no unescaping.
_FORMULA = rb"<f[^<>/]*+(?:/>|>[^<>]*+</f>)"
_ROW = re.compile(_ROW_START + rb"(<c .*?)" + _ROW_END)
# A cell's layout is these five named groups. A group that the cell lacks is empty.
_CELL = re.compile(
    rb'<c r="(?P<letters>[A-Z]{1,3})[0-9]+"'
    rb'(?P<attributes>(?: [st]="\w*")*+)'
    rb"(?:(?P<self_closing> ?/>)|>"
    rb"(?P<formula>%s)?"
    rb"(?:<v>[^<]+</v>|(?P<inline_text><is><t>)[^<]+</t></is>)</c>)" % _FORMULA
)

RowLayout = tuple[tuple[bytes, ...], ...]  # The groups of _CELL for each cell.
CellConverter = Callable[[bytes], str]  # From a value in the XML to the cell's text.
Run = Iterator[tuple[int, tuple[str, ...]]]  # Each row's number and texts.


class CellFormat(NamedTuple):
    """The attributes of a cell that say how to read its value."""

    cell_type: str  # The ``t`` attribute: "n" for a number, "s" for a shared string, and so on.
    style: str  # The ``s`` attribute: an index into the workbook's styles.


@dataclass(frozen=True)
class _LayoutReader:
    """Reads rows of one layout."""

    pattern: re.Pattern[bytes]  # Matches one row, and captures its number and its values.
    converters: dict[int, CellConverter]  # By column, for the cells that have a value.
    width: int  # The number of columns, including the empty ones.

    def match_run(self, xml: bytes, position: int) -> tuple[list[tuple[bytes, ...]], int]:
        """Return the groups of each consecutive row from ``position``, and where the rows end."""
        rows = []
        match_row = self.pattern.match
        while row := match_row(xml, position):
            rows.append(row.groups())
            position = row.end()
        return rows, position

    def convert(self, rows: list[tuple[bytes, ...]]) -> Run:
        """Convert matched rows to text. Working column by column avoids a Python loop over rows."""
        row_numbers, *value_columns = zip(*rows, strict=True)
        columns: list[Iterable[str]] = [repeat("")] * self.width
        for (column, converter), values in zip(self.converters.items(), value_columns, strict=True):
            columns[column] = map(converter, values)
        # Not strict, because the empty columns repeat without end.
        return zip(map(int, row_numbers), zip(*columns, strict=False), strict=False)


class RunExtractor:
    """Cuts the runs out of one sheet's XML, and keeps them until the parser reaches them.

    ``trust_formulas`` says whether the stored results of formulas are valid. If they are not, rows
    that have formulas are left to the parser.
    """

    def __init__(
        self, converter_for: Callable[[CellFormat], CellConverter], *, trust_formulas: bool
    ) -> None:
        self._converter_for = converter_for
        self._trust_formulas = trust_formulas
        self._readers: dict[RowLayout, _LayoutReader | None] = {}
        self._pending_runs: deque[tuple[str, Run]] = deque()  # With their placeholders' names.
        self._run_count = 0

    def replace_runs(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Yield the XML with a placeholder instead of each run."""
        unfinished = b""  # What follows the last complete row.
        for chunk in chunks:
            rows, row_end, unfinished = (unfinished + chunk).rpartition(_ROW_END)
            if row_end:
                yield b"".join(self._replace_runs_in_chunk(rows + row_end))
            elif len(unfinished) > MAX_ROW_BYTES:
                yield unfinished
                unfinished = b""
        if unfinished:
            yield unfinished

    def pop_run(self, placeholder: Element) -> Run:
        """Return the rows that a placeholder stands for."""
        name, run = self._pending_runs.popleft()
        if placeholder.get("name") != name:
            raise ValueError("The sheet has rows outside its <sheetData> element.")
        return run

    def check_all_runs_used(self) -> None:
        """Raise ValueError if the parser missed a placeholder, such as one inside a comment."""
        if self._pending_runs:
            raise ValueError("The sheet has rows outside its <sheetData> element.")

    def _replace_runs_in_chunk(self, xml: bytes) -> Iterator[bytes]:
        position = 0
        short_runs = 0
        while short_runs < MAX_SHORT_RUNS:
            row_start = xml.find(b'<row r="', position)
            if row_start < 0:
                break
            reader = self._reader_for_row(xml, row_start)
            rows: list[tuple[bytes, ...]] = []
            if reader:
                rows, end = reader.match_run(xml, row_start)
            if reader and rows:
                yield xml[position:row_start] + self._store_run(reader.convert(rows))
            else:
                end = xml.index(_ROW_END, row_start) + len(_ROW_END)
                yield xml[position:end]
            short_runs = 0 if len(rows) >= MIN_RUN_ROWS else short_runs + 1
            position = end
        yield xml[position:]

    def _store_run(self, run: Run) -> bytes:
        """Keep a run for ``pop_run``, and return its placeholder."""
        self._run_count += 1
        name = str(self._run_count)
        self._pending_runs.append((name, run))
        return f'<{PLACEHOLDER_TAG} name="{name}"/>'.encode()

    def _reader_for_row(self, xml: bytes, row_start: int) -> _LayoutReader | None:
        """Return the reader for a row's layout, or ``None`` if the row needs the parser."""
        row = _ROW.match(xml, row_start, row_start + MAX_ROW_BYTES)
        if not row:
            return None
        # Rows with different formulas share a layout, so replace each formula by a generic pattern.
        layout = tuple(
            (letters, attributes, self_closing, _FORMULA if formula else b"", inline_text)
            for letters, attributes, self_closing, formula, inline_text in _CELL.findall(row[2])
        )
        if layout not in self._readers and len(self._readers) < MAX_LAYOUTS:
            self._readers[layout] = self._build_reader(layout)
        return self._readers.get(layout)

    def _build_reader(self, layout: RowLayout) -> _LayoutReader | None:
        pattern = _ROW_START
        converters = {}
        width = 0
        for letters, attributes, self_closing, formula, inline_text in layout[:MAX_ROW_CELLS]:
            column = column_index_from_string(letters.decode()) - 1
            if column < width:  # The cells are out of order.
                return None
            width = column + 1
            pattern += b'<c r="%s[0-9]++"%s' % (letters, attributes)
            if self_closing:
                pattern += self_closing
                continue

            cell_format = _parse_cell_format(attributes)
            content_matches_type = bool(inline_text) == (cell_format.cell_type == "inlineStr")
            if not content_matches_type or (formula and not self._trust_formulas):
                return None
            content = b"<is><t>%s</t></is>" if inline_text else b"<v>%s</v>"
            pattern += b">%s%s</c>" % (formula, content % _VALUE)
            converters[column] = self._converter_for(cell_format)
        if not converters:
            return None
        return _LayoutReader(re.compile(pattern + _ROW_END + rb"\s*+"), converters, width)


def _parse_cell_format(attributes: bytes) -> CellFormat:
    values = dict(re.findall(r'(\w)="(\w+)"', attributes.decode()))
    return CellFormat(cell_type=values.get("t", "n"), style=values.get("s", "0"))

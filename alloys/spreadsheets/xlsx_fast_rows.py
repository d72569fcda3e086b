"""Take runs of like rows out of a sheet's XML, which is several times as fast as parsing them.

Rows are alike when their cells stand in the same columns with the same types and styles. A run
leaves a marker in the XML, so the parser still reads all the rest, and settles the order.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils import column_index_from_string

MARKER = "like-rows"
SHORTEST_RUN = 4
MOST_SHAPES = 40  # Each costs a pattern.
MOST_CELLS = 1024  # in a row
LONGEST_ROW = 10**5  # bytes

_START = rb'<row r="([0-9]{1,8})"[^<>/]*+>'
_END = b"</row>"
_TEXT = rb"([ -%'-;=-~]++)"  # ASCII, with no entity.
_FORMULA = rb"<f[^<>/]*+(?:/>|>[^<>]*+</f>)"
_ROW = re.compile(_START + rb"(<c .*?)" + _END)
_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})[0-9]+"((?: [st]="\w+")*+)'
    rb"(?:( ?/>)|>(%s)?(?:<v>[^<]+</v>|(<is><t>)[^<]+</t></is>)</c>)" % _FORMULA
)

Reader = Callable[[bytes], str]
Cells = tuple[tuple[bytes, ...], ...]
Run = Iterator[tuple[int, tuple[str, ...]]]  # Each row's number and texts.


class Stored(NamedTuple):
    kind: str
    style: str


@dataclass(frozen=True)
class _Shape:
    pattern: re.Pattern[bytes]
    readers: dict[int, Reader]  # By column, for the cells that hold something.
    width: int

    def run_at(self, xml: bytes, start: int) -> tuple[list[tuple[bytes, ...]], int]:
        rows, match = [], self.pattern.match
        while found := match(xml, start):
            rows.append(found.groups())
            start = found.end()
        return rows, start

    def read(self, rows: list[tuple[bytes, ...]]) -> Run:
        numbers, *stored = zip(*rows, strict=True)
        columns: list[Iterable[str]] = [repeat("")] * self.width
        for (column, reader), own in zip(self.readers.items(), stored, strict=True):
            columns[column] = map(reader, own)
        return zip(map(int, numbers), zip(*columns, strict=False), strict=False)


class LikeRows:
    def __init__(self, reader_of: Callable[[Stored], Reader], *, trusts_formulas: bool) -> None:
        self._reader_of, self._trusts_formulas = reader_of, trusts_formulas
        self._shapes: dict[Cells, _Shape | None] = {}
        self._runs: deque[tuple[str, Run]] = deque()
        self._taken = 0

    def taken_from(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Yield the XML with a marker in place of each run."""
        rest = b""
        for chunk in chunks:
            xml = rest + chunk
            whole, end, rest = xml.rpartition(_END)
            if end:
                yield b"".join(self._without_runs(whole + end))
            elif len(rest) > LONGEST_ROW:
                yield rest
                rest = b""
        if rest:
            yield rest

    def run_of(self, marker: Element) -> Run:
        name, run = self._runs.popleft()
        if marker.get("name") != name:
            raise ValueError("Rows stand outside the sheet's data.")
        return run

    def finish(self) -> None:
        if self._runs:
            raise ValueError("Rows stand outside the sheet's data.")

    def _without_runs(self, xml: bytes) -> Iterator[bytes]:
        start, misses = 0, 0
        # Where few rows are alike, looking for more would only add to the parser's time.
        while misses < 3 and (first := xml.find(b'<row r="', start)) >= 0:
            shape = self._shape_at(xml, first)
            rows, end = shape.run_at(xml, first) if shape else ([], first)
            misses = 0 if len(rows) >= SHORTEST_RUN else misses + 1
            if shape and rows:
                self._taken += 1
                self._runs.append((str(self._taken), shape.read(rows)))
                yield xml[start:first] + f'<{MARKER} name="{self._taken}"/>'.encode()
            else:
                end = xml.index(_END, first) + len(_END)
                yield xml[start:end]
            start = end
        yield xml[start:]

    def _shape_at(self, xml: bytes, start: int) -> _Shape | None:
        if not (row := _ROW.match(xml, start, start + LONGEST_ROW)):
            return None
        cells = tuple(
            (letters, marks, empty, formula and _FORMULA, inline)
            for letters, marks, empty, formula, inline in _CELL.findall(row[2])
        )
        if cells not in self._shapes and len(self._shapes) < MOST_SHAPES:
            self._shapes[cells] = self._shape_of(cells)
        return self._shapes.get(cells)

    def _shape_of(self, cells: Cells) -> _Shape | None:
        pattern, readers, width = _START, {}, 0
        for letters, marks, empty, formula, inline in cells[:MOST_CELLS]:
            column = column_index_from_string(letters.decode()) - 1
            marked = dict(re.findall(r'(\w)="(\w+)"', marks.decode()))
            stored = Stored(marked.get("t", "n"), marked.get("s", "0"))
            is_odd = bool(inline) != (stored.kind == "inlineStr") and not empty
            if column < width or is_odd or (formula and not self._trusts_formulas):
                return None
            content = b"<is><t>%s</t></is>" if inline else b"<v>%s</v>"
            pattern += b'<c r="%s[0-9]++"%s' % (letters, marks)
            pattern += empty or b">%s%s</c>" % (formula, content % _TEXT)
            width = column + 1
            if not empty:
                readers[column] = self._reader_of(stored)
        return _Shape(re.compile(pattern + _END + rb"\s*+"), readers, width) if readers else None

"""Find the merged and hidden cells of an XLSX sheet.

The merged ranges come after the rows in the XML, but are needed before them. Parsing the XML twice
would be too slow, so this searches its bytes.
"""

import re
from collections.abc import Iterable, Iterator

from openpyxl.utils import range_boundaries

from .cells import TableError
from .limits import MAX_COLUMNS, check_row_number
from .sheets import CellRange, SheetLayout
from .time_limit import check_time_limit

MAX_TAG_BYTES = 10_000

_HIDDEN = re.compile(rb"""hidden\s*=\s*["'](?:1|true)["']""")
_TAG = re.compile(rb"<(?:\w++:)?(row|col|mergeCell)\s([^<>]*+)>")
_ATTRIBUTE = re.compile(rb"""(?<!\S)(\w++)\s*+=\s*+["']([^"']*+)["']""")


def read_layout(chunks: Iterable[bytes]) -> SheetLayout:
    layout = SheetLayout()
    for xml in _whole_tags(chunks):
        check_time_limit()
        if b"mergeCell" not in xml and not _HIDDEN.search(xml):
            continue
        for name, attribute_text in _TAG.findall(xml):
            if name == b"mergeCell" or _HIDDEN.search(attribute_text):
                _add_tag(layout, name, dict(_ATTRIBUTE.findall(attribute_text)))
    return layout


def _whole_tags(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the XML in pieces that end between tags."""
    unfinished = b""
    for chunk in chunks:
        # Without its zero bytes, markup in UTF-16 is the same as in UTF-8.
        xml, end, unfinished = (unfinished + chunk.replace(b"\0", b"")).rpartition(b">")
        unfinished = unfinished[-MAX_TAG_BYTES:]
        yield xml + end


def _add_tag(layout: SheetLayout, name: bytes, attributes: dict[bytes, bytes]) -> None:
    if name == b"mergeCell":
        left, top, right, bottom = range_boundaries(attributes[b"ref"].decode())
        if top and bottom:  # A reference without rows, such as “A:B”, is ignored.
            # One without columns, such as “3:4”, spans them all. CellRange counts columns from 0.
            layout.add_merged(CellRange(top, bottom, (left or 1) - 1, (right or MAX_COLUMNS) - 1))
    elif name == b"col":
        check_time_limit()
        first = max(int(attributes[b"min"]), 1)
        last = min(int(attributes[b"max"]), MAX_COLUMNS)
        layout.hidden_columns.update(range(first - 1, last))
    elif b"r" in attributes:  # A hidden row, whose ``r`` attribute is its number.
        number = int(float(attributes[b"r"]))
        check_row_number(abs(number))
        layout.hidden_rows.add(number)
    else:
        raise TableError(
            "The workbook hides a row without giving its number. Open it and save it again."
        )

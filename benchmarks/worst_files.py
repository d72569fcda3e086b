"""Synthetic uploads that are as slow to read as the limits allow."""

import io
import zipfile
from collections.abc import Iterable
from itertools import cycle, islice

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

UPLOAD, UNPACKED = 50 * 10**6, 300 * 10**6
POINTS, NODES = 2_000_000, 500_000


def turning(count: int) -> list[float]:
    """Return stresses of which every one is a peak or a valley."""
    sizes = np.random.default_rng(1).uniform(20, 300, count).round(3)
    sizes[::2] *= -1
    return list(sizes.tolist())


def table(headings: str, lines: Iterable[str]) -> bytes:
    """Return as many of the lines as an upload holds."""
    content = "\n".join([headings, *lines, ""]).encode()
    return content[: content.rfind(b"\n", 0, UPLOAD) + 1]


def workbook(headings: list[str], rows: int) -> bytes:
    """Return numbers under the headings: that many rows, or as many as fit unpacked."""
    book, frame, output = Workbook(), io.BytesIO(), io.BytesIO()
    book.worksheets[0].append(headings)
    book.save(frame)
    letters = [get_column_letter(place + 1) for place in range(len(headings))]
    line = "".join(f'<c r="{own}{{0}}"><v>{{1}}</v></c>' for own in letters)
    sheet = "xl/worksheets/sheet1.xml"
    with (
        zipfile.ZipFile(frame) as parts,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in set(parts.namelist()) - {sheet}:
            archive.writestr(name, parts.read(name))
        head, end, tail = parts.read(sheet).partition(b"</sheetData>")
        with archive.open(sheet, "w") as part:
            size = part.write(head) + 10**5
            for number, stress in enumerate(islice(cycle(turning(9973)), rows), start=2):
                cells = line.format(number, abs(stress))
                size += part.write(f'<row r="{number}">{cells}</row>'.encode())
                if size > UNPACKED:
                    break
            part.write(end + tail)
    return output.getvalue()

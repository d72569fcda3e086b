"""Synthetic uploads that are as slow to read as the limits allow."""

import io
import zipfile
from collections.abc import Iterable
from itertools import cycle, islice

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

# The site's limits.
MAX_UPLOAD_BYTES = 50 * 10**6
MAX_UNPACKED_BYTES = 300 * 10**6
MAX_HISTORY_POINTS = 2_000_000
MAX_NODES = 500_000

SHEET_PATH = "xl/worksheets/sheet1.xml"
OTHER_PARTS_BYTES = 10**5  # Room for everything in a workbook but its rows.


def alternating_stresses(count: int) -> list[float]:
    """Return random stresses that alternate in sign, so that every one is a peak or a valley."""
    stresses = np.random.default_rng(1).uniform(20, 300, count).round(3)
    stresses[::2] *= -1
    return list(stresses.tolist())


def text_file(headings: str, lines: Iterable[str]) -> bytes:
    """Return the headings, and as many whole lines as fit in an upload."""
    content = "\n".join([headings, *lines, ""]).encode()
    last_newline = content.rfind(b"\n", 0, MAX_UPLOAD_BYTES)
    return content[: last_newline + 1]


def workbook_file(headings: list[str], row_count: int) -> bytes:
    """Return a workbook of numbers: ``row_count`` rows, or as many as fit once it is unpacked.

    openpyxl writes only the headings. The rows are added to its XML directly, which is faster.
    """
    workbook = Workbook()
    workbook.worksheets[0].append(headings)
    headings_only = io.BytesIO()
    workbook.save(headings_only)

    letters = [get_column_letter(index + 1) for index in range(len(headings))]
    cells_template = "".join(f'<c r="{letter}{{row}}"><v>{{value}}</v></c>' for letter in letters)
    stresses = islice(cycle(alternating_stresses(9973)), row_count)

    output = io.BytesIO()
    with (
        zipfile.ZipFile(headings_only) as original,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in set(original.namelist()) - {SHEET_PATH}:
            archive.writestr(name, original.read(name))
        before_end, end_tag, after_end = original.read(SHEET_PATH).partition(b"</sheetData>")
        with archive.open(SHEET_PATH, "w") as sheet:
            size = sheet.write(before_end) + OTHER_PARTS_BYTES
            for row, stress in enumerate(stresses, start=2):
                cells = cells_template.format(row=row, value=abs(stress))
                size += sheet.write(f'<row r="{row}">{cells}</row>'.encode())
                if size > MAX_UNPACKED_BYTES:
                    break
            sheet.write(end_tag + after_end)
    return output.getvalue()

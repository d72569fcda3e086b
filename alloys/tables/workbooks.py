"""The rows of an XLSX workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import repeat
from typing import Any

import openpyxl

from .cells import DateText, FormulaText, NumberText, Row, TableError

LARGEST_UNPACKED = 300 * 10**6
MOST_CELLS = (
    30 * 10**6
)  # Empty ones count: one far-off cell in each row costs as much as a full row.
CHUNK = 2**20
_BOUNDS = ("<", ">", "<=", ">=", "≤", "≥")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore", UserWarning
            )  # About styles and extensions we do not read.
            yield
    except TableError:
        raise
    except Exception as error:  # openpyxl raises whatever the broken part happens to.
        raise TableError(
            "The file is not a readable XLSX workbook. Save it as XLSX or CSV."
        ) from error


def read_sheets(content: bytes) -> dict[str, Iterator[Row]]:
    with _refusing_damage():
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            limit = LARGEST_UNPACKED // 10**6
            raise TableError(f"The workbook is larger than the limit of {limit} MB when unpacked.")
        results = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            if _has_formulas(archive)
            else None
        )
        return {
            sheet.title: _rows(sheet, formulas[sheet.title] if formulas else None)
            for sheet in results.worksheets
            if sheet.sheet_state == "visible"
        }


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    for name in archive.namelist():
        if "worksheets/" in name:
            with archive.open(name) as part:
                tail = b""
                while chunk := part.read(CHUNK):
                    if _FORMULA.search(tail + chunk):
                        return True
                    tail = chunk[-16:]
    return False


def _rows(sheet: Any, with_formulas: Any) -> Iterator[Row]:
    for own in filter(None, (sheet, with_formulas)):
        own.reset_dimensions()  # Some programs declare a size that cuts the sheet short.
    typed = with_formulas.iter_rows(values_only=True) if with_formulas else repeat(())
    rows, seen = enumerate(zip(sheet.iter_rows(), typed, strict=False), start=1), 0
    while True:
        with _refusing_damage():
            number, (cells, formulas) = next(rows, (0, ((), ())))
        if not number:
            return
        seen += len(cells) + 1
        if seen > MOST_CELLS:
            raise TableError(f"A sheet spans more than the limit of {MOST_CELLS:,} cells.")
        texts = [_text(cell) for cell in cells]
        for column, formula in enumerate(formulas):
            # A result of empty text is marked as a string; a formula never calculated is not.
            if (
                formula is not None
                and cells[column].value is None
                and cells[column].data_type == "n"
            ):
                texts[column] = FormulaText(formula)
        if any(texts):
            yield Row(number, texts)


def _text(cell: Any) -> str:
    content = cell.value
    if content is None:
        return ""
    if isinstance(content, datetime.date | datetime.time | datetime.timedelta):
        return DateText(str(content).removesuffix(" 00:00:00"))
    if isinstance(content, bool) or not isinstance(content, int | float):
        return str(content).strip()
    before, is_percent, after = _shown_with(cell.number_format or "")
    digits = f"{content * 100:.13g} %" if is_percent else f"{content:.15g}"
    return NumberText(f"{before}{digits} {after}".strip())


@lru_cache(maxsize=256)
def _shown_with(number_format: str) -> tuple[str, bool, str]:
    """Return the sign that a format shows before a number, if it is a percentage, and its unit."""
    texts, codes = ["", ""], ""
    for part in re.findall(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|.', number_format):
        if part == ";":
            break
        if part[0] in '"\\<>≤≥=':
            texts[bool(codes)] += part.strip('"').removeprefix("\\")
        elif part == "General" or part in "0#?,%":
            codes += part
    before, after = (text.strip() for text in texts)
    # A cell that shows 12 % holds 0.12, and one that shows “5 k” through “0,” holds 5000.
    has_unit = re.search(r"[^\W\d]|%", after) and not codes.endswith(",")
    return before if before in _BOUNDS else "", "%" in codes, after if has_unit else ""

"""Read the sheets of an XLS workbook, the format of Excel up to 2003, as rows of text.

The worker is a separate process that unpacks the file, with limits on its time and memory.
"""

import marshal
import signal
import subprocess
import sys
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from .cells import FormulaText, TableError, as_superscript
from .limits import SizeCounter, damage_as_table_error
from .number_formats import PREDEFINED_FORMATS, NumberFormatter, formatter_for
from .sheets import CellRange, SheetLayout, TableSheet
from .time_limit import add_time_used, most_seconds_allowed, with_time_checks
from .xlsx_writer import remove_control_characters

UNREADABLE = (
    "The file is not a readable Excel workbook. It may be damaged, or have a password. Save it as "
    "XLSX or CSV, without a password."
)
WORKER = Path(__file__).with_name("xls_worker.py")
# The worker's memory limit is a fixed allowance, plus an allowance for each byte of the file.
WORKER_BYTES = 100 * 10**6
WORKER_BYTES_PER_BYTE = 25
# Windows cannot limit CPU time. The limit by the clock is longer, because the machine may be busy.
CLOCK_SECONDS_PER_CPU_SECOND = 3


def read_xls(content: bytes) -> dict[str, TableSheet]:
    """Return each visible sheet, by name. Iterating its rows may raise TableError too."""
    workbook = _run_worker(content)
    formatters = _formatters_by_style(workbook)
    size = SizeCounter()
    return {
        name: TableSheet(
            size.checked_rows(_text_rows(sheet, formatters)), partial(_read_layout, sheet)
        )
        for name, sheet in workbook["sheets"].items()
    }


def _run_worker(content: bytes) -> dict[str, Any]:
    seconds = most_seconds_allowed() or 0  # 0 means no limit.
    memory_bytes = WORKER_BYTES + WORKER_BYTES_PER_BYTE * len(content)
    try:
        worker = subprocess.run(
            [sys.executable, "-P", WORKER, str(memory_bytes), str(seconds)],
            input=content,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=CLOCK_SECONDS_PER_CPU_SECOND * seconds if seconds else None,
        )
    except subprocess.TimeoutExpired:
        add_time_used(seconds)
        raise TableError(UNREADABLE) from None
    if sys.platform != "win32" and worker.returncode == -signal.SIGXCPU:
        add_time_used(seconds)
    if worker.returncode != 0:
        raise TableError(UNREADABLE)
    workbook, seconds_used = marshal.loads(worker.stdout)
    add_time_used(seconds_used)
    return dict(workbook)


def _formatters_by_style(workbook: dict[str, Any]) -> list[NumberFormatter]:
    epoch = MAC_EPOCH if workbook["is_1904"] else WINDOWS_EPOCH
    formatter_for_code = cache(partial(formatter_for, epoch=epoch))
    return [
        formatter_for_code(workbook["formats"].get(key) or PREDEFINED_FORMATS.get(key, "General"))
        for key in with_time_checks(workbook["format_ids"])
    ]


def _text_rows(
    sheet: dict[str, Any], formatters: list[NumberFormatter]
) -> Iterator[tuple[int, tuple[str, ...]]]:
    clean = cache(_clean)  # Cells that repeat a text then share one string.
    with damage_as_table_error(UNREADABLE):
        for number, (values, styles) in enumerate(with_time_checks(sheet["rows"]), start=1):
            texts = []
            for value, style in zip(values, styles, strict=False):
                if isinstance(value, float):
                    texts.append(formatters[style](value))
                elif isinstance(value, str):
                    texts.append(clean(value))
                elif value is None:  # A formula that was saved without its result.
                    texts.append(FormulaText("=…"))
                else:  # Text in pieces, each of which may be a superscript.
                    pieces = [as_superscript(text) if raised else text for text, raised in value]
                    texts.append(clean("".join(pieces)))
            yield number, tuple(texts)


def _clean(text: str) -> str:
    return remove_control_characters(text).strip()


def _read_layout(sheet: dict[str, Any]) -> SheetLayout:
    layout = SheetLayout(
        hidden_rows={row + 1 for row in sheet["hidden_rows"]},
        hidden_columns=set(sheet["hidden_columns"]),
    )
    # The worker counts from 0, and its ranges exclude their end. CellRange counts rows from 1.
    for top, below, left, beyond in sheet["merged"]:
        layout.add_merged(CellRange(top + 1, below, left, beyond - 1))
    return layout

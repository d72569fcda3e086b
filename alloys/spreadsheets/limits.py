"""Limit a workbook's size, whatever its format, and report a damaged workbook as an error."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from .cells import Row, TableError
from .time_limit import BusyError

MAX_UNPACKED_BYTES = 300 * 10**6
# Empty cells count too: one cell far to the right in each row costs as much as a full row.
MAX_CELLS = 30 * 10**6
MAX_ROWS = 2**21  # Twice Excel's limit, and enough for the longest load history.
MAX_COLUMNS = 16_384  # As in Excel.
MAX_MERGED_RANGES = 500_000


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        limit = MAX_UNPACKED_BYTES // 10**6
        raise TableError(f"The workbook is larger than the limit of {limit} MB when unpacked.")


def check_row_number(number: int) -> None:
    if number > MAX_ROWS:
        raise TableError(f"A sheet has more than the limit of {MAX_ROWS:,} rows.")


class SizeCounter:
    """Counts the cells and characters that have been read from all the sheets of one workbook."""

    def __init__(self) -> None:
        self.cell_count = 0
        self.character_count = 0

    def checked_rows(self, rows: Iterable[tuple[int, tuple[str, ...]]]) -> Iterator[Row]:
        """Yield the rows that are not empty. Raise TableError once a limit is passed."""
        for number, texts in rows:
            check_row_number(number)
            self.cell_count += len(texts) + 1  # Even a row with no cells counts as one.
            if self.cell_count > MAX_CELLS:
                raise TableError(f"A sheet spans more than the limit of {MAX_CELLS:,} cells.")
            # A file can store a text once for many cells, so the file's size does not limit this.
            self.character_count += sum(map(len, texts))
            check_unpacked_size(self.character_count)
            if any(texts):
                yield Row(number, texts)


@contextmanager
def damage_as_table_error(message: str) -> Iterator[None]:
    """Raise TableError with ``message`` in place of whatever a damaged file raises."""
    try:
        yield
    except (TableError, BusyError, MemoryError):
        raise
    except Exception as error:  # A damaged file may raise any kind of exception.
        raise TableError(message) from error

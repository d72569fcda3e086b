"""Bound what reading a visitor's file may cost the server.

No limit of size can: a small workbook unpacks to a large one, and an odd table takes ten times as
long as a regular one. Outside ``time_limit``, as on the command line, nothing is bounded.
"""

import gc
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

from alloys.utils import batches

from .cells import TableError

LONG = 1  # seconds of processor time
LARGE = 5 * 10**6  # bytes
FEW_ODD = 20_000  # cells
STRIDE = 500  # items between looks at the clock

T = TypeVar("T")

# Threads share one core anyway, so taking turns costs no time, and their memory does not add up.
_turn = threading.Lock()
_waiting = threading.Semaphore(3)  # More would leave too few threads for searches.


class BusyError(Exception):
    """Other large files are being read. The same request will succeed later."""


@dataclass
class _Allowance:
    seconds: int
    started: float
    slow_cells: int = 0
    has_turn: bool = False


_allowance: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def time_limit(seconds: int) -> Iterator[None]:
    own = _Allowance(seconds, time.thread_time())
    token = _allowance.set(own)
    try:
        yield
    finally:
        _allowance.reset(token)
        if own.has_turn:
            gc.collect()  # A serializer's cycles hold the table, and the next may be as large.
            _turn.release()


def check_time_limit(*, size: int = 0, slow_cells: int = 0) -> None:
    """Wait for the turn if the work is long or of a large ``size``, and refuse it if too long.

    Odd cells are those read one at a time. A table with few gets twice the time, so that one
    within the published limits is read on a slow or busy machine too.
    """
    if (own := _allowance.get()) is None:
        return
    used = time.thread_time() - own.started  # Time spent waiting for others does not count.
    own.slow_cells += slow_cells
    allowed = own.seconds * (1 if own.slow_cells > FEW_ODD else 2)
    if used > allowed:
        raise TableError(
            f"Reading the file takes more than the limit of {allowed} seconds. Save only the "
            "columns that are needed as CSV, with plain numbers and their units in the headings."
        )
    if not own.has_turn and (used > LONG or size > LARGE):
        if _waiting.acquire(blocking=False):
            try:
                own.has_turn = _turn.acquire(timeout=own.seconds)
            finally:
                _waiting.release()
        if not own.has_turn:
            raise BusyError("The server is reading other large files.")


def at_pace(items: Iterable[T], *, are_odd: bool = False) -> Iterator[T]:
    """Yield the items, which are read a little ahead."""

    def checked(batch: list[T]) -> list[T]:
        check_time_limit(slow_cells=len(batch) * are_odd)
        return batch

    return chain.from_iterable(map(checked, batches(items, STRIDE)))

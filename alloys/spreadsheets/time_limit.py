"""Limit the CPU time that reading an uploaded file may take, and read large files one at a time.

A limit on size is not enough. A small workbook can unpack to a large one, and *slow cells*, which
cannot be read in bulk, take ten times as long as other cells. Readers call ``check_time_limit``
as they work. Outside a ``time_limit`` block, as on the command line, that call does nothing.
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

# A file counts as large once it passes either of these.
LARGE_FILE_SECONDS = 1  # of CPU time
LARGE_FILE_BYTES = 5 * 10**6

MAX_SLOW_CELLS = 20_000  # A table with no more than this many gets twice the time limit.
ITEMS_BETWEEN_CHECKS = 500

T = TypeVar("T")

# Held by the request that is reading a large file. Threads share one core anyway, so reading the
# files one at a time is no slower, and only one of them is in memory.
_large_file_lock = threading.Lock()
# How many requests may wait for that lock. More would leave too few threads for searches.
_queue_slots = threading.Semaphore(3)


class BusyError(Exception):
    """Other large files are being read. The same request will succeed later."""


@dataclass
class _Budget:
    """One request's time limit, and what it has used so far."""

    seconds: int
    cpu_time_at_start: float
    slow_cells: int = 0
    holds_lock: bool = False


_current_budget: ContextVar[_Budget | None] = ContextVar("budget", default=None)


@contextmanager
def time_limit(seconds: int) -> Iterator[None]:
    """Make ``check_time_limit`` enforce a limit of CPU time inside this block."""
    budget = _Budget(seconds, time.thread_time())
    token = _current_budget.set(budget)
    try:
        yield
    finally:
        _current_budget.reset(token)
        if budget.holds_lock:
            # Reference cycles in an API serializer keep the table in memory. Free it before the
            # next large file is read.
            gc.collect()
            _large_file_lock.release()


def check_time_limit(*, size: int = 0, slow_cells: int = 0) -> None:
    """Raise TableError past the CPU limit. For a large file, wait until no other is being read.

    Raise BusyError if too many requests are waiting, or the wait is too long.

    ``size`` is the file's size in bytes. ``slow_cells`` is the number of slow cells read since the
    last call. A table with few slow cells gets twice the time, so that a well-formed table within
    the documented size limits is read even on a slow or busy machine.
    """
    budget = _current_budget.get()
    if budget is None:
        return
    seconds_used = time.thread_time() - budget.cpu_time_at_start  # Waiting does not count.
    budget.slow_cells += slow_cells
    seconds_allowed = budget.seconds if budget.slow_cells > MAX_SLOW_CELLS else 2 * budget.seconds
    if seconds_used > seconds_allowed:
        raise TableError(
            f"Reading the file takes more than the limit of {seconds_allowed} seconds. Save only "
            "the columns that are needed as CSV, with plain numbers and their units in the "
            "headings."
        )
    is_large = seconds_used > LARGE_FILE_SECONDS or size > LARGE_FILE_BYTES
    if is_large and not budget.holds_lock:
        _acquire_large_file_lock(budget)


def most_seconds_allowed() -> int | None:
    """Return the CPU time that a helper process may use, or ``None`` if there is no limit."""
    budget = _current_budget.get()
    return None if budget is None else 2 * budget.seconds


def add_time_used(seconds: float) -> None:
    """Count a helper process's CPU time towards the limit, and check the limit."""
    if budget := _current_budget.get():
        budget.cpu_time_at_start -= seconds  # An earlier start counts as more time used.
    check_time_limit()


def _acquire_large_file_lock(budget: _Budget) -> None:
    """Wait for the lock. Raise BusyError if the queue is full or the wait is too long."""
    if _queue_slots.acquire(blocking=False):
        try:
            budget.holds_lock = _large_file_lock.acquire(timeout=budget.seconds)
        finally:
            _queue_slots.release()
    if not budget.holds_lock:
        raise BusyError("The server is reading other large files.")


def with_time_checks(items: Iterable[T], *, count_as_slow_cells: bool = False) -> Iterator[T]:
    """Iterate over items, reading them ahead in batches and checking the time limit for each batch.

    With ``count_as_slow_cells``, each item counts towards ``MAX_SLOW_CELLS``.
    """

    def checked(batch: list[T]) -> list[T]:
        check_time_limit(slow_cells=len(batch) if count_as_slow_cells else 0)
        return batch

    return chain.from_iterable(map(checked, batches(items, ITEMS_BETWEEN_CHECKS)))

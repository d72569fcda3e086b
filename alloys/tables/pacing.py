"""Bound what reading a visitor's file may cost the server.

No limit of size can: a small workbook unpacks to a large one, and an odd table takes ten times as
long as a regular one. Outside ``paced``, as on the command line, nothing is bounded.
"""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

from alloys.bulk import batches

from .cells import TableError

LONG = 0.5  # seconds of processor time
LARGE = 5 * 10**6  # bytes
STRIDE = 500  # items between looks at the clock

T = TypeVar("T")

# Threads share one core anyway, so taking turns costs no time, and their memory does not add up.
_turn = threading.Lock()


@dataclass
class _Allowance:
    seconds: int
    started: float
    has_turn: bool = False


_allowance: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def paced(seconds: int) -> Iterator[None]:
    own = _Allowance(seconds, time.thread_time())
    token = _allowance.set(own)
    try:
        yield
    finally:
        _allowance.reset(token)
        if own.has_turn:
            _turn.release()


def keep_pace(size: int = 0) -> None:
    """Wait for the turn if the work is long or of a large ``size``, and refuse it if too long."""
    if (own := _allowance.get()) is None:
        return
    used = time.thread_time() - own.started  # Time spent waiting for others does not count.
    if used > own.seconds:
        raise TableError(
            f"Reading the file takes more than the limit of {own.seconds} seconds. Save only the "
            "columns that are needed as CSV, with plain numbers and their units in the headings."
        )
    if not own.has_turn and (used > LONG or size > LARGE):
        own.has_turn = _turn.acquire()


def at_pace(items: Iterable[T]) -> Iterator[T]:
    """Yield the items, which are read a little ahead."""

    def checked(batch: list[T]) -> list[T]:
        keep_pace()
        return batch

    return chain.from_iterable(map(checked, batches(items, STRIDE)))

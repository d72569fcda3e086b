"""Small helpers for text and lists. They import no Django."""

import difflib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
LONGEST_ECHO = 60


def printable(given: object) -> str:
    """Replace lone surrogates, which JSON lets in but no response can encode."""
    return str(given).encode(errors="replace").decode()


def echo(given: object) -> str:
    """Quote a user's text in a message, cut short so that a huge input makes no huge answer."""
    text = printable(given)
    return f"“{text[:LONGEST_ECHO]}…”" if len(text) > LONGEST_ECHO else f"“{text}”"


def not_known(given: object, what: str, known: Iterable[str]) -> str:
    """Say that a name is unknown, and offer the nearest known ones."""
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(str(given)[:LONGEST_ECHO].lower(), by_lower, n=1)
    if close:
        advice = f" Did you mean “{by_lower[close[0]]}”?"
    else:
        advice = f" Use one of: {', '.join(by_lower.values())}." if 0 < len(by_lower) < 25 else ""
    return f"{echo(given)} is not a known {what}.{advice}"


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """As ``itertools.batched``, which needs Python 3.12."""
    unread = iter(items)
    while batch := list(islice(unread, size)):
        yield batch

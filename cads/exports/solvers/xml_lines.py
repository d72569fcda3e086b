"""Write indented XML in pieces, so that a library is never whole in memory.

An element is a list of lines. ElementTree's writer takes longer than working out the card.
"""

from collections.abc import Iterable
from functools import lru_cache
from xml.sax.saxutils import escape

Lines = list[str]

INDENT = "  "
_IN_ATTRIBUTES = {'"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#09;"}


def leaf(tag: str, text: str = "", /, **attributes: str) -> str:
    """Return an element that holds text, or nothing.

    >>> leaf("Name", "A & B", kind='"x"'), leaf("Notes")
    ('<Name kind="&quot;x&quot;">A &amp; B</Name>', '<Notes />')
    """
    start = _start(tag, *attributes.items())
    return f"{start}>{escape(text)}</{tag}>" if text else f"{start} />"


def branch(tag: str, children: Iterable[str], /, **attributes: str) -> Lines:
    return [opening(tag, **attributes), *[INDENT + line for line in children], f"</{tag}>"]


def opening(tag: str, /, **attributes: str) -> str:
    return f"{_start(tag, *attributes.items())}>"


def piece(lines: Iterable[str], level: int) -> str:
    """Return lines as they stand at a depth of ``level``."""
    margin = INDENT * level
    return margin + f"\n{margin}".join(lines) + "\n"


@lru_cache(maxsize=512)
def _start(tag: str, *attributes: tuple[str, str]) -> str:
    named = (f' {name}="{escape(text, _IN_ATTRIBUTES)}"' for name, text in attributes)
    return f"<{tag}{''.join(named)}"

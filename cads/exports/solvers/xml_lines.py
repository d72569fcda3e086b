"""Build indented XML as lists of lines, so that a large library can be written piece by piece.

ElementTree is not used, because serializing with it takes longer than building the materials.
"""

from collections.abc import Iterable
from functools import lru_cache
from xml.sax.saxutils import escape

Lines = list[str]

INDENT = "  "
_ATTRIBUTE_ESCAPES = {'"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#09;"}


def text_element(tag: str, text: str = "", /, **attributes: str) -> str:
    """Return the one line of an element that has no children.

    >>> text_element("Name", "A & B", kind='"x"'), text_element("Notes")
    ('<Name kind="&quot;x&quot;">A &amp; B</Name>', '<Notes />')
    """
    start = _unclosed_start_tag(tag, *attributes.items())
    return f"{start}>{escape(text)}</{tag}>" if text else f"{start} />"


def parent_element(tag: str, child_lines: Iterable[str], /, **attributes: str) -> Lines:
    """Return the lines of an element, with the lines of its children indented inside it."""
    return [start_tag(tag, **attributes), *[INDENT + line for line in child_lines], f"</{tag}>"]


def start_tag(tag: str, /, **attributes: str) -> str:
    return f"{_unclosed_start_tag(tag, *attributes.items())}>"


def join_lines(lines: Iterable[str], depth: int) -> str:
    """Return lines as text, indented for an element that is ``depth`` levels below the root."""
    margin = INDENT * depth
    return margin + f"\n{margin}".join(lines) + "\n"


@lru_cache(maxsize=512)
def _unclosed_start_tag(tag: str, *attributes: tuple[str, str]) -> str:
    pairs = (f' {name}="{escape(text, _ATTRIBUTE_ESCAPES)}"' for name, text in attributes)
    return f"<{tag}{''.join(pairs)}"

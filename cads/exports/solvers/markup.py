"""Write an indented XML document in pieces, so that a library is never whole in memory."""

from xml.etree.ElementTree import Element, indent, tostring

GAP = "cads-gap"  # An empty element that stands for the pieces.


def piece(element: Element, level: int) -> str:
    """Return an element's lines as they stand at a depth of ``level``."""
    indent(element, level=level)
    return f"{'  ' * level}{tostring(element, encoding='unicode')}\n"


def around_gaps(root: Element) -> list[str]:
    """Return the lines before, between and after the ``GAP`` elements."""
    *before, last = piece(root, 0).split(f"<{GAP} />\n")
    return [*(text.rstrip(" ") for text in before), last]

"""What the styles of an ODS workbook add to the meaning of its cells."""

import re
from xml.etree.ElementTree import Element

from openpyxl.utils.datetime import WINDOWS_EPOCH

from .cells import TableError
from .number_formats import NumberFormatter, formatter_for

MAX_STYLES = 100_000
MAX_PARENTS = 20  # How far a style's ancestors are followed.

# The namespaces, as they start a tag or an attribute's name.
NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"

_DIGIT_TAGS = {f"{NUMBER}number", f"{NUMBER}scientific-number", f"{NUMBER}fraction"}
_DATE_STYLE_TAGS = {f"{NUMBER}date-style", f"{NUMBER}time-style"}
# Excel's notation has a section for positive numbers and one for negative numbers, so it leaves
# out a condition that only tests the sign.
_SIGN_CONDITION = re.compile(r"(>=?|<)0")


class Styles:
    """A workbook's styles. ``add`` each one before reading cells."""

    def __init__(self) -> None:
        self._count = 0
        self._raised: set[str] = set()  # The names of the text styles that are superscripts.
        self._hidden_tables: set[str] = set()
        # For each style of cell, the names of its number style and of its parent.
        self._cell_styles: dict[str, tuple[str, str]] = {}
        self._format_codes: dict[str, str] = {}  # Each number style, in Excel's notation.
        # For each number style, pairs of a condition and the style that then applies instead.
        self._conditions: dict[str, list[tuple[str, str]]] = {}
        self._formatters: dict[tuple[str, bool], NumberFormatter] = {}

    def add(self, element: Element) -> None:
        """Record an element if it is a style."""
        name = element.get(f"{STYLE}name")
        if name is None:
            return
        self._count += 1
        if self._count > MAX_STYLES:
            raise TableError(f"The workbook has more than the limit of {MAX_STYLES:,} styles.")
        family = element.get(f"{STYLE}family")
        if element.tag.startswith(NUMBER):
            self._format_codes[name] = _format_code(element)
            self._conditions[name] = [
                (each.attrib[f"{STYLE}condition"], each.attrib[f"{STYLE}apply-style-name"])
                for each in element.findall(f"{STYLE}map")
            ]
        elif family == "table-cell":
            number_style = element.get(f"{STYLE}data-style-name", "")
            self._cell_styles[name] = number_style, element.get(f"{STYLE}parent-style-name", "")
        elif family == "table" and element.find(f"*[@{TABLE}display='false']") is not None:
            self._hidden_tables.add(name)
        elif family == "text" and _is_raised(element):
            self._raised.add(name)

    def is_superscript(self, text_style: str) -> bool:
        return text_style in self._raised

    def is_hidden(self, table_style: str) -> bool:
        return table_style in self._hidden_tables

    def formatter(self, cell_style: str, is_percentage: bool) -> NumberFormatter:
        """Return the function that writes the numbers of a style of cell."""
        key = (cell_style if cell_style in self._cell_styles else "", is_percentage)
        if key not in self._formatters:
            code = self._cell_format_code(cell_style)
            if is_percentage and "%" not in code:
                code = "0%"
            self._formatters[key] = formatter_for(code, WINDOWS_EPOCH)
        return self._formatters[key]

    def _cell_format_code(self, cell_style: str) -> str:
        """Return the number format that a cell style has or inherits, in Excel's notation."""
        number_style = ""
        for _ in range(MAX_PARENTS):
            number_style, cell_style = self._cell_styles.get(cell_style, ("", ""))
            if number_style or not cell_style:
                break
        sections = []
        for condition, other_style in self._conditions.get(number_style, []):
            comparison = condition.replace(" ", "").removeprefix("value()").replace("!=", "<>")
            prefix = "" if _SIGN_CONDITION.fullmatch(comparison) else f"[{comparison}]"
            sections.append(prefix + self._format_codes.get(other_style, "General"))
        return ";".join([*sections, self._format_codes.get(number_style, "General")])


def _is_raised(style: Element) -> bool:
    """Tell whether a style's position is “super”, or a height above the line such as “33%”."""
    properties = style.find(f"{STYLE}text-properties")
    position = "" if properties is None else properties.get(f"{STYLE}text-position", "")
    return bool(re.match(r"super|[0.]*[1-9]", position))


def _format_code(style: Element) -> str:
    """Translate a number style into Excel's notation, as far as ``formatter_for`` needs it."""
    if style.tag in _DATE_STYLE_TAGS:
        return "yyyy-mm-dd"
    code = ""
    for part in style:
        text = (part.text or "").replace('"', "")
        if part.tag in _DIGIT_TAGS:
            is_scaled = float(part.get(f"{NUMBER}display-factor", 1)) != 1
            code += "0," if is_scaled else "0"  # A final comma makes Excel scale the number.
        elif part.tag == f"{NUMBER}currency-symbol":
            code += f"[${text}]"
        elif part.tag == f"{NUMBER}text" and style.tag == f"{NUMBER}percentage-style":
            code += '"' + text.replace("%", '"%"') + '"'
        elif part.tag == f"{NUMBER}text":
            code += f'"{text}"'
    return code

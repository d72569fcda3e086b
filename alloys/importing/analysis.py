"""Parse a chemical analysis, entered by hand or pasted from a test certificate."""

import re

from alloys.elements import ELEMENTS
from alloys.models.datasets import is_remainder
from alloys.units import Amount, QuantityError, parse_amount
from alloys.utils import quoted, unknown_name_message

# Maps the lower-case symbol and name of each element to its symbol: "si" and "silicon" to "Si".
SYMBOLS = {name.lower(): symbol for symbol in ELEMENTS for name in (symbol, ELEMENTS[symbol])}
MAX_TOTAL_PERCENT = 100.5  # Rounded contents can add up to a little over 100 %.

_NUMBER = r"(?:[<≤]=? ?)?\d*[.,]?\d+(?: ?%| ?ppm\b)?"  # 3.6, 3,6 %, <0.01 or 100 ppm
_REMAINDER = r"(?:bal(?:ance)?|rem(?:ainder)?|rest)\b\.?"
_ELEMENT_AND_CONTENT = re.compile(
    r"[\s,;|]*"  # Separators after the previous element.
    r"%?(?P<element>[a-z]+) ?%?"
    r"[\s:=]*"
    rf"(?P<content>{_NUMBER}|{_REMAINDER})"
    r"(?![\d.]|,\d)",  # Never stop in the middle of a number such as 3.6.1.
    re.IGNORECASE,
)


def read_analysis(text: str) -> dict[str, Amount]:
    """Return the weight percent of each element, by symbol, except the one given as the balance.

    See ``split_analysis`` for the text that it takes and the errors that it raises.
    """
    return _parse_contents(split_analysis(text))


def split_analysis(text: str) -> dict[str, str]:
    """Read ``C 3.6, Si 2.4, S <0.01``, or a row of symbols above a row of numbers.

    Return each element's content as it is written, by symbol. Raise QuantityError for text that
    could be misread.
    """
    contents: dict[str, str] = {}
    unread = _table_to_pairs(text)
    while unread.strip(" ,;|.\r\n\t"):
        match = _ELEMENT_AND_CONTENT.match(unread)
        if not match:
            fragment = quoted(unread.strip(" ,;"))
            raise QuantityError(f"{fragment} is not an element followed by its percentage.")
        symbol = _element_symbol(match["element"])
        if symbol in contents:
            raise QuantityError(f"{symbol} is given twice. Remove one of them.")
        contents[symbol] = match["content"]
        unread = unread[match.end() :]

    total = sum(amount.value or 0 for amount in _parse_contents(contents).values())
    if total > MAX_TOTAL_PERCENT:
        raise QuantityError(f"The analysis adds up to {total:g} %, which is more than 100 %.")
    return contents


def _parse_contents(contents: dict[str, str]) -> dict[str, Amount]:
    return {
        symbol: parse_amount(content, "percent")
        for symbol, content in contents.items()
        if not is_remainder(content)
    }


def _element_symbol(name: str) -> str:
    if name == "CE":
        raise QuantityError("Leave out CE, the carbon equivalent. For cerium, write Ce.")
    if name.lower() not in SYMBOLS:
        raise QuantityError(unknown_name_message(name, "element", ELEMENTS))
    return SYMBOLS[name.lower()]


def _table_to_pairs(text: str) -> str:
    """Rewrite a row of symbols above a row of numbers as "C 3.6; Si 2.4".

    Any other text is returned unchanged.
    """
    rows = [line.replace("%", " ") for line in text.splitlines() if line.strip()]
    if len(rows) != 2 or re.search(r"\d", rows[0]):
        return text
    name_row, number_row = rows
    names = re.findall(r"[^\s,;|]+", name_row)
    # A comma between digits is a decimal comma, unless commas also separate the symbols.
    separator = r"[\s;|,]+" if "," in name_row else r"[\s;|]+"
    number_row = re.sub(r"([<≤]=?) ", r"\1", number_row.strip())  # "< 0.01" is one cell.
    numbers = re.split(separator, number_row)
    if len(names) != len(numbers):
        raise QuantityError(
            f"The first row has {len(names)} elements but the second has {len(numbers)} values. "
            "Give one value for each element."
        )
    return "; ".join(f"{name} {number}" for name, number in zip(names, numbers, strict=True))

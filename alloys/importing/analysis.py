"""Parse a chemical analysis, entered by hand or pasted from a test certificate."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from alloys.elements import ELEMENTS
from alloys.headings import HeadingParser, Meaning
from alloys.headings.vocabulary.elements import ELEMENT_MEANINGS
from alloys.headings.vocabulary.properties import PROPERTY_NAMES, VARIANTS
from alloys.models.datasets import is_remainder
from alloys.records.checks.metals import element_doubt
from alloys.units import Amount, QuantityError, is_number_without_unit, parse_amount, parse_unit
from alloys.utils import quoted, unknown_name_message

from .lookalikes import MIN_SATURATION

MAX_TOTAL_PERCENT = 100.5  # Rounded contents can add up to a little over 100 %.

_SYMBOL_BY_MEANING = {meaning: symbol for symbol, meaning in ELEMENT_MEANINGS.items()}
_CARBON_EQUIVALENTS = [
    Meaning("carbon equivalent", "percent", names=f"CE, {PROPERTY_NAMES['carbon_equivalent']}"),
    *(variant.meaning for variant in VARIANTS if variant.key == "carbon_equivalent"),
]
_PARSER = HeadingParser([*_SYMBOL_BY_MEANING, *_CARBON_EQUIVALENTS], {}, "")

_NUMBER = r"(?:[<≤]=? ?)?\d*[.,]?\d+(?: ?%| ?ppm\b)?"  # 3.6, 3,6 %, <0.01 or 100 ppm
_REMAINDER = r"(?:bal(?:ance)?|rem(?:ainder)?|rest)\b\.?"
_UNIT = r"[(\[][^()\[\]]{1,12}[)\]]|%|ppm\b"
# “Si”, “%Si”, “Si %” or “Sr (ppm)”
_HEADING = rf"%?(?P<element>C\. ?E\b\.?|[^\W\d_]+)(?: ?(?P<unit>{_UNIT}))?"
_ELEMENT_AND_CONTENT = re.compile(
    r"[\s,;|]*"  # Separators after the previous element.
    rf"{_HEADING}"
    r"[\s:=]*"
    rf"(?P<content>{_NUMBER}|{_REMAINDER})"
    r"(?![\d.]|,\d)",  # Never stop in the middle of a number such as 3.6.1.
    re.IGNORECASE,
)
_ROW_OF_UNITS = re.compile(r"(?:[\s,;|()\[\]]|%|ppm)+")
_CELL_OF_HEADINGS = re.compile(r"[^\s,;|(\[]+(?: ?(?:[(\[][^()\[\]]*[)\]]|ppm\b))?")


class Analysis(NamedTuple):
    """An analysis as it is written."""

    contents: dict[str, str]  # By the element's symbol.
    carbon_equivalents: list[str]  # Such as "CE 4.3". Certificates list them among the elements.

    @property
    def amounts(self) -> dict[str, Amount]:
        """The weight percent of each element, except the one that is given as the balance."""
        return {
            symbol: parse_amount(content, "percent")
            for symbol, content in self.contents.items()
            if not is_remainder(content)
        }


def read_analysis(text: str) -> Analysis:
    """Read ``C 3.6, Si 2.4, S <0.01``, or a row of symbols above a row of numbers.

    Raise QuantityError for text that could be misread.
    """
    analysis = Analysis({}, [])
    unread = _table_to_pairs(text)
    while unread.strip(" ,;|.\r\n\t"):
        match = _ELEMENT_AND_CONTENT.match(unread)
        if not match:
            fragment = quoted(unread.strip(" ,;"))
            raise QuantityError(f"{fragment} is not an element followed by its percentage.")
        unread = unread[match.end() :]
        if _is_carbon_equivalent(match["element"]):
            analysis.carbon_equivalents.append(f"{match['element']} {match['content']}")
            continue
        symbol = _element_symbol(match["element"])
        if symbol in analysis.contents:
            raise QuantityError(f"{symbol} is given twice. Remove one of them.")
        analysis.contents[symbol] = _with_unit(match["content"], match["unit"] or "%")

    total = sum(amount.value or 0 for amount in analysis.amounts.values())
    if total > MAX_TOTAL_PERCENT:
        raise QuantityError(f"The analysis adds up to {total:g} %, which is more than 100 %.")
    return analysis


def check_suits_metal(analysis: Mapping[str, Amount], metal: str) -> None:
    """Raise QuantityError for a content that a metal, a key of ``METALS``, cannot have."""
    for symbol, amount in analysis.items():
        percent = amount.value or 0
        if symbol == "Sc" and metal in ("iron", "steel") and percent >= MIN_SATURATION:
            raise QuantityError("Leave out Sc, the degree of saturation. It is not an element.")
        doubt = element_doubt(metal, symbol, percent)
        if doubt and doubt.is_certain:
            raise QuantityError(doubt.message)


def _is_carbon_equivalent(name: str) -> bool:
    heading = _PARSER.parse(name)
    return name == "CE" or (heading.is_understood and heading.meaning in _CARBON_EQUIVALENTS)


def _element_symbol(name: str) -> str:
    heading = _PARSER.parse(name)
    if heading.meaning is None or not heading.is_understood or heading.name != name:
        raise QuantityError(unknown_name_message(name, "element", ELEMENTS))
    return _SYMBOL_BY_MEANING[heading.meaning]


def _with_unit(content: str, unit_text: str) -> str:
    """Give a bare number the unit that follows the element's name. Percent goes without saying."""
    unit = parse_unit(unit_text.strip("()[] "), "percent")
    if unit.symbol == "%" or not is_number_without_unit(content):
        return content
    return f"{content} {unit.symbol}"


def _table_to_pairs(text: str) -> str:
    """Rewrite a row of symbols above a row of numbers as "C 3.6; Si 2.4".

    Any other text is returned unchanged.
    """
    rows = [line for line in text.splitlines() if line.strip()]
    units = []
    if len(rows) == 3 and _ROW_OF_UNITS.fullmatch(rows[1]):
        units = re.findall("%|ppm", rows.pop(1))
    if len(rows) != 2 or re.search(r"\d", rows[0]):
        return text
    name_row = re.sub(r"%(?![)\]])", " ", rows[0])
    number_row = rows[1].replace("%", " ")
    names = _CELL_OF_HEADINGS.findall(name_row)
    if units:
        if len(units) != len(names):
            raise QuantityError("Give one unit for each element, or leave out the row of units.")
        names = [f"{name} {unit}" for name, unit in zip(names, units, strict=True)]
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

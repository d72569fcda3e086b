"""Turn a spreadsheet cell into a value's published text, with its unit."""

import re

from alloys.models.datasets import is_remainder
from alloys.spreadsheets.decimal_marks import NumberStyle
from alloys.units import QuantityError, Unit, is_number_without_unit, parse_amount

from .amounts import amounts_agree
from .headings import ImportHeading

CONVERSION_TOLERANCE = 0.005  # Relative. Standards round their conversions, as in “65 [450]”.
# “65 (450)” or “65 ksi [450 MPa]”
_TWO_AMOUNTS = re.compile(
    r"(?P<first>.*\d[^()\[\]]*?)\s*[(\[](?P<bracketed>[^()\[\]]*\d[^()\[\]]*)[)\]]"
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
# “3/4”, “1 1/2” or “1-1/2 in”
_INCH_FRACTION = re.compile(
    r"^(?:(?P<whole>\d{1,3})[ -])?(?P<numerator>\d\d?)/(?P<denominator>2|4|8|16|32|64)"
    r"(?= ?(in\w*\.?)?$)"
)
# How standards give a wall thickness: “t ≤ 30” or “30 < t ≤ 60”.
_THICKNESS_RANGE = re.compile(r"([\d.]+)(?: ?mm)? ?(?:<=?|≤) ?[tsed] ?(?:<=?|≤) ?(?=\d)")
_THICKNESS_SYMBOL = re.compile(r"^[tsed] ?(?:= ?|(?=[<>≤≥]))")
_MIN_OR_MAX = re.compile(r"(?P<number>.*?)\s*(?P<word>min|max)(?:imum|\.)?", re.IGNORECASE)


def published_text(cell: str, heading: ImportHeading, style: NumberStyle) -> str:
    """Return the cell's text, with "." as the decimal mark. If it has no unit, add the heading's.

    If the cell has a value in two units, as in “65 (450)”, check that they agree. Return the first.
    """
    quantity_kind = heading.quantity_kind()
    if quantity_kind == "text" or (heading.element and is_remainder(cell)):
        return str(cell)
    if heading.unit and heading.unit.symbol == "psi" and _is_thousands(cell, quantity_kind):
        cell = cell.replace(",", "")  # Nobody gives thousandths of a psi.
    text = style.normalize(cell)
    if quantity_kind == "length":
        text = _THICKNESS_SYMBOL.sub("", _THICKNESS_RANGE.sub(r"\1-", text))
        text = _INCH_FRACTION.sub(_fraction_as_decimal, text)
    if not _PLAIN_NUMBER.fullmatch(text):  # For speed: most cells are plain numbers.
        match = _TWO_AMOUNTS.fullmatch(text)
        if match and match["bracketed"][0].isdigit():
            return _first_of_two_amounts(match["first"], match["bracketed"], heading)
    return _with_unit(text, heading, heading.unit)


def _is_thousands(cell: str, quantity_kind: str) -> bool:
    return quantity_kind != "mold_strength" and bool(_THOUSANDS.fullmatch(cell))  # Sand is weak.


def _fraction_as_decimal(match: re.Match[str]) -> str:
    number = int(match["whole"] or 0) + int(match["numerator"]) / int(match["denominator"])
    return f"{number:.9g}"


def _first_of_two_amounts(first: str, bracketed: str, heading: ImportHeading) -> str:
    """Return the first amount with its unit, after checking that the bracketed one equals it."""
    first = _with_unit(first, heading, heading.unit)
    if heading.second_unit is None and is_number_without_unit(bracketed):
        raise QuantityError(
            "The number in brackets has no unit. Put both units in the heading, as in “ksi (MPa)”."
        )
    second = _with_unit(bracketed, heading, heading.second_unit)

    first_amount = parse_amount(first, heading.quantity_kind())
    second_amount = parse_amount(second, heading.quantity_kind())
    # Each may have been rounded by up to half of its ``step``, the size of its last digit.
    rounding = ((first_amount.step or 0) + (second_amount.step or 0)) / 2
    magnitude = min(abs(number) for number in first_amount.numbers) or 1
    relative_tolerance = rounding / magnitude + CONVERSION_TOLERANCE
    if not amounts_agree(first_amount, second_amount, relative_tolerance):
        raise QuantityError(f"{first} and {second} do not agree.")
    return first


def _with_unit(text: str, heading: ImportHeading, unit: Unit | None) -> str:
    """Add the unit to a number that has none. Any other text is returned unchanged."""
    if not (_PLAIN_NUMBER.fullmatch(text) or is_number_without_unit(text)):
        return text
    if unit is None and heading.property and heading.quantity_kind() == "percent":
        raise QuantityError("This has no unit. Put % in the heading or the cell.")
    if unit is None or not unit.symbol:
        return text
    if heading.element and unit.symbol == "%":  # Chemistry is in percent unless it says otherwise.
        return text
    if limit := _MIN_OR_MAX.fullmatch(text):
        return f"{limit['number']} {unit.symbol} {limit['word'].lower()}"
    return f"{text} {unit.symbol}"

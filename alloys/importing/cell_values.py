"""Turn a cell into a value as published, with its unit."""

import re

from alloys.models.datasets import is_remainder
from alloys.spreadsheets.decimal_marks import NumberStyle
from alloys.units import QuantityError, Unit, is_bare, parse_amount

from .entries import agree, written
from .headings import Heading

CONVERSION_SLACK = 0.005  # Standards round their conversions, as in “65 [450]”.
_PAIR = re.compile(r"(.*\d[^()\[\]]*?)\s*[(\[]([^()\[\]]*\d[^()\[\]]*)[)\]]")
_PLAIN = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_INCH_FRACTION = re.compile(r"^(?:(\d{1,3})[ -])?(\d\d?)/(2|4|8|16|32|64)(?= ?(in\w*\.?)?$)")
_LIMIT = re.compile(r"(.*?)\s*(min|max)(?:imum|\.)?", re.IGNORECASE)


def published_text(cell: str, heading: Heading, style: NumberStyle) -> str:
    kind = heading.kind()
    if kind == "text" or (heading.element and is_remainder(cell)):
        return str(cell)
    text, units = style.plain(cell), heading.units
    if kind == "length":
        text = _INCH_FRACTION.sub(lambda m: f"{int(m[1] or 0) + int(m[2]) / int(m[3]):.9g}", text)
    if _PLAIN.fullmatch(text) or not (pair := _PAIR.fullmatch(text)) or not pair[2][0].isdigit():
        return _with_unit(text, heading, units[0] if units else None)

    first = _with_unit(pair[1], heading, units[0] if units else None)
    if len(units) < 2 and is_bare(pair[2]):
        raise QuantityError(
            "The number in brackets has no unit. Head the column as in “ksi (MPa)”."
        )
    second = _with_unit(pair[2], heading, units[1] if len(units) > 1 else None)
    one, other = parse_amount(first, kind), parse_amount(second, kind)
    rounding = ((one.step or 0) + (other.step or 0)) / 2 / (min(map(abs, one.numbers)) or 1)
    if not agree(one, other, rounding + CONVERSION_SLACK):
        raise QuantityError(f"{first} and {second} do not agree.")
    return first


def _with_unit(text: str, heading: Heading, unit: Unit | None) -> str:
    if not (_PLAIN.fullmatch(text) or is_bare(text)):
        return text
    if unit is None and heading.kind() == "percent" and heading.property:
        raise QuantityError("This has no unit. Put % in the heading or the cell.")
    if unit is None or not unit.symbol or (heading.element and unit.symbol == "%"):
        return text
    limit = _LIMIT.fullmatch(text)
    return f"{limit[1]} {unit.symbol} {limit[2].lower()}" if limit else f"{text} {unit.symbol}"


def reconciled(
    as_published: str,
    numbers: dict[str, float | None],
    unit: str,
    kind: str,
    *,
    exclusive: bool = False,
) -> str:
    """Return a value's text from its published text, its numbers, or both if they agree."""
    from_numbers = written(numbers, unit, exclusive=exclusive)
    if not (as_published and from_numbers):
        return as_published or from_numbers
    if is_bare(as_published) and kind not in ("percent", "strain", "number", "brinell", "vickers"):
        as_published = f"{as_published} {unit}".strip()
    if not agree(parse_amount(as_published, kind), parse_amount(from_numbers, kind)):
        raise QuantityError(
            f"The number, {from_numbers}, differs from the published text, {as_published}. "
            "Change both, or leave one of them empty."
        )
    return as_published

"""Compare amounts, and check a value's numbers against its published text.

An amount is a number, a range or a bound. Published text is how the source wrote it: “65 ksi”.
"""

import math
from collections.abc import Mapping
from typing import Any

from alloys.units import Amount, QuantityError, is_number_without_unit, parse_amount

# The kinds of quantity whose published text needs no unit, so that none is added to it.
_UNITLESS_KINDS = ("percent", "strain", "number", "brinell", "vickers")


def amounts_agree(first: Amount, second: Amount, relative_tolerance: float = 1e-6) -> bool:
    """Return whether two amounts have the same text and, within the tolerance, the same numbers."""
    if first.text != second.text:
        return False
    pairs = [(first.value, second.value), (first.low, second.low), (first.high, second.high)]
    for one, other in pairs:
        if one is None and other is None:
            continue
        if one is None or other is None:
            return False
        if not math.isclose(one, other, rel_tol=relative_tolerance, abs_tol=1e-12):
            return False
    return True


def text_to_store(
    as_published: str,
    numbers: Mapping[str, Any],
    unit: str,
    quantity_kind: str,
    *,
    exclusive: bool = False,
) -> str:
    """Return the text of a value that was given as published text, as numbers, or as both.

    ``numbers`` may hold "value", "low" and "high", in ``unit``. ``exclusive`` makes a bound < or >
    rather than <= or >=. If both forms are given they must agree, and the published text is used.
    """
    numbers_text = _format_numbers(numbers, exclusive)
    if not numbers_text:
        return as_published
    numbers_text = f"{numbers_text} {unit}".strip()
    if not as_published:
        return numbers_text

    if is_number_without_unit(as_published) and quantity_kind not in _UNITLESS_KINDS:
        as_published = f"{as_published} {unit}".strip()
    published_amount = parse_amount(as_published, quantity_kind)
    if not amounts_agree(published_amount, parse_amount(numbers_text, quantity_kind)):
        raise QuantityError(
            f"The number, {numbers_text}, differs from the published text, {as_published}. "
            "Change both, or leave one of them empty."
        )
    return as_published


def _format_numbers(numbers: Mapping[str, Any], exclusive: bool) -> str:
    """Return text such as “65”, “170-207” or “<=0.35”, or "" if there are no numbers."""
    value = _format_number(numbers.get("value"))
    low = _format_number(numbers.get("low"))
    high = _format_number(numbers.get("high"))
    if value and (low or high):
        raise QuantityError("Give a value, or a low and a high, but not both.")
    if low and high:
        has_minus_sign = "-" in low or "-" in high
        return f"{low} to {high}" if has_minus_sign else f"{low}-{high}"
    if low:
        return f">{low}" if exclusive else f">={low}"
    if high:
        return f"<{high}" if exclusive else f"<={high}"
    return value


def _format_number(number: float | None) -> str:
    return "" if number is None else f"{number:.12g}"

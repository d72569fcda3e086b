"""Describe the difference between two values of one property."""

import re

from alloys.units import KINDS, System, format_number

_YIELD_TEST = re.compile(r"(\d*\.\d+) ?% (offset|extension)")


def yield_test(note: str) -> tuple[float, str]:
    """Return the strain that defines a yield strength: a 0.2 % offset unless its note says."""
    found = _YIELD_TEST.search(note)
    return (float(found[1]), found[2]) if found else (0.2, "offset")


def difference_text(number: float, base: float, kind: str, system: System) -> str:
    """Write a difference in percent; in points or degrees where a ratio would mislead."""
    unit = KINDS[kind].shown_unit(system)
    if kind == "percent":
        amount = float(f"{number - base:.3g}")
        suffix = " point" if abs(amount) == 1 else " points"
    elif kind == "temperature":
        amount, suffix = round((number - base) / unit.factor), f" {unit.symbol}"
    elif base <= 0 or number <= 0:
        amount, suffix = float(f"{(number - base) / unit.factor:.3g}"), f" {unit.symbol}".rstrip()
    elif number > 10 * base:
        return f"×{format_number(number / base, 'number', system)}"
    else:
        percent = 100 * (number / base - 1)
        amount, suffix = round(percent, 1 if abs(percent) < 10 else 0), " %"
    return f"{amount:+g}{suffix}".replace("-", "−") if amount else "same"

"""Fast path for a long column of simple numbers, such as “250” or “250 MPa”.

Every result must equal what ``Columns.optional_number`` gives for the same cell.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from alloys.units import QuantityError, Unit, parse_amount, parse_unit

from .cells import MAX_NUMBER_LENGTH
from .decimal_marks import NumberStyle
from .time_limit import check_time_limit

BATCH_SIZE = 10_000  # cells
_EXPONENT = r"(?:[eEdD][-+]?0?[01]?[0-9])?"


def parse_simple_numbers(
    texts: Sequence[str], style: NumberStyle, kind: str, default_unit: Unit | None
) -> NDArray[np.float64]:
    """Return the numbers in SI units, with NaN for each text that needs the full parser.

    ``kind`` is the kind of quantity, such as "stress".
    """
    parser = _SimpleNumberParser(style, kind, default_unit)
    numbers = np.full(len(texts), np.nan)
    for start in range(0, len(texts), BATCH_SIZE):
        end = start + BATCH_SIZE
        batch = texts[start:end]
        parsed = parser.parse_uniform_batch(batch)
        if parsed is None:
            check_time_limit(slow_cells=len(batch))
            numbers[start:end] = list(map(parser.parse_cell, batch))
        else:
            check_time_limit()
            numbers[start:end] = parsed
    return numbers


class _SimpleNumberParser:
    """Parses numbers without a unit, such as “250”, or with a short one, such as “250 MPa”."""

    def __init__(self, style: NumberStyle, kind: str, default_unit: Unit | None) -> None:
        self.kind = kind
        self.default_unit = default_unit
        self.number_pattern = style.simple_number_pattern
        without_unit_pattern = self.number_pattern + _EXPONENT
        self.match_without_unit = re.compile(without_unit_pattern).fullmatch
        self.match_batch_without_units = re.compile(rf"(?:{without_unit_pattern}\0)*+").fullmatch
        self.match_with_unit = re.compile(
            rf"({self.number_pattern}) ?([A-Za-zµ%]{{1,4}})"
        ).fullmatch

    def parse_cell(self, text: str) -> float:
        """Return one cell in SI units, or NaN if it is not simple."""
        unit = self.default_unit
        if unit and self.match_without_unit(text):
            return float(_for_float(text)) * unit.factor + unit.offset
        match = self.match_with_unit(text)
        if not match:
            return np.nan
        unit = _unit_for_suffix(match[2], self.kind)
        return unit.to_si(float(match[1].replace(",", "."))) if unit else np.nan

    def parse_uniform_batch(self, batch: Sequence[str]) -> NDArray[np.float64] | None:
        """Parse cells that all have the same unit, or all have none. Otherwise return ``None``.

        The cells are joined with NUL characters, so that one regex match checks them all.
        """
        longest = max(map(len, batch))
        if longest > MAX_NUMBER_LENGTH:
            return None
        joined = "\0".join(batch) + "\0"
        if self.default_unit and self.match_batch_without_units(joined):
            return _split_floats(joined, "\0") * self.default_unit.factor + self.default_unit.offset

        first_cell = self.match_with_unit(batch[0])
        if not first_cell:
            return None
        unit = _unit_for_suffix(first_cell[2], self.kind)
        terminator = batch[0][first_cell.end(1) :] + "\0"  # Such as " MPa\0".
        if not unit or not re.fullmatch(rf"(?:{self.number_pattern}{terminator})*+", joined):
            return None
        numbers = _split_floats(joined, terminator)
        # ``to_si`` rounds to 12 digits, which cannot change a short number that is already in SI.
        if unit.factor == 1 and longest - len(terminator) < 12:
            return numbers + unit.offset
        return np.array(list(map(unit.to_si, numbers.tolist())))


def _for_float(text: str) -> str:
    """Replace a decimal comma, and Fortran's D for an exponent."""
    return text.replace(",", ".").replace("D", "e").replace("d", "e")


def _split_floats(joined: str, terminator: str) -> NDArray[np.float64]:
    return np.array(list(map(float, _for_float(joined.replace(terminator, "\0")).split("\0")[:-1])))


@lru_cache(maxsize=256)
def _unit_for_suffix(suffix: str, kind: str) -> Unit | None:
    """Return the unit that a word after a number names, or ``None`` if the full parser is needed.

    The full parser is needed for a word such as “max”, which changes the number's meaning, and for
    temperatures, which must be checked against absolute zero.
    """
    if kind == "temperature":
        return None
    try:
        unit = parse_unit(suffix, kind)
        # Try the suffix on an arbitrary number, to see whether it does more than convert it.
        is_only_a_unit = parse_amount(f"2 {suffix}", kind).value == unit.to_si(2)
    except QuantityError:
        return None
    return unit if is_only_a_unit else None

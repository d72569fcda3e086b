"""Convert a long column of ordinary numbers at once. Each comes out as it would on its own."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from alloys.units import QuantityError, Unit, parse_amount, parse_unit

from .cells import LONGEST_NUMBER
from .decimal_marks import NumberStyle
from .time_limit import check_time_limit

BATCH = 10_000
_EXPONENT = r"(?:[eE][-+]?[01]?[0-9])?"


def plain_numbers(
    texts: Sequence[str], style: NumberStyle, kind: str, unit: Unit | None
) -> NDArray[np.float64]:
    """Return the numbers in SI, with NaN for any text that needs the careful reader."""
    numbers = np.full(len(texts), np.nan)
    bare = style.certain + _EXPONENT
    are_bare, is_bare = re.compile(rf"(?:{bare}\0)*+").fullmatch, re.compile(bare).fullmatch
    with_unit = re.compile(rf"({style.certain}) ?([A-Za-zµ%]{{1,4}})").fullmatch

    def one(text: str) -> float:
        if unit and is_bare(text):
            return float(text.replace(",", ".")) * unit.factor + unit.offset
        if (match := with_unit(text)) and (own := _unit_named(match[2], kind)):
            return own.to_si(float(match[1].replace(",", ".")))
        return np.nan

    def all_alike(batch: Sequence[str]) -> NDArray[np.float64] | None:
        """Read numbers that are all bare, or that all carry the first one's unit."""
        if (longest := max(map(len, batch))) > LONGEST_NUMBER:
            return None
        joined = "\0".join(batch) + "\0"
        if unit and are_bare(joined):
            return _floats(joined, "\0") * unit.factor + unit.offset
        if not (match := with_unit(batch[0])) or not (own := _unit_named(match[2], kind)):
            return None
        end = batch[0][match.end(1) :] + "\0"
        if not re.fullmatch(rf"(?:{style.certain}{end})*+", joined):
            return None
        read = _floats(joined, end)
        # A short number in the SI unit has no digits for ``to_si`` to round.
        is_exact = own.factor == 1 and longest - len(end) < 12
        return read + own.offset if is_exact else np.array(list(map(own.to_si, read.tolist())))

    for start in range(0, len(texts), BATCH):
        batch = texts[start : start + BATCH]
        read = all_alike(batch)
        check_time_limit(slow_cells=len(batch) * (read is None))
        numbers[start : start + BATCH] = list(map(one, batch)) if read is None else read
    return numbers


def _floats(joined: str, end: str) -> NDArray[np.float64]:
    return np.array(list(map(float, joined.replace(",", ".").split(end)[:-1])))


@lru_cache(maxsize=256)
def _unit_named(word: str, kind: str) -> Unit | None:
    """Return the unit that a word after a number names, unless it is more, as “max” is."""
    try:
        unit = parse_unit(word, kind)
        is_unit = parse_amount(f"2 {word}", kind).value == unit.to_si(2)
    except QuantityError:
        return None
    return unit if is_unit and kind != "temperature" else None

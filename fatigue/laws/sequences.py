"""Block loading in the multistage model (McDowell et al. 2003, section 6).

Incubation damage adds up linearly; the crack then grows level by level. One damage sum over both
stages would be blind to their order.
"""

import math
from collections.abc import Sequence

import numpy as np

from .multistage import NEVER, Inclusion, Multistage

Block = tuple[Multistage, float]  # A load level and its cycles.

LEAP = 0.001  # Passes are taken together while they lengthen the crack by less than this share.


def life_in_blocks(blocks: Sequence[Block], inclusion: Inclusion, repeating: bool = False) -> float:
    """Return the cycles to failure. Unless the sequence repeats, its last level runs on."""
    if not repeating:
        blocks = [*blocks[:-1], (blocks[-1][0], math.inf)]
    incubations = [
        float(level.incubation(inclusion.type, inclusion.size, inclusion.depth))
        for level, _ in blocks
    ]
    per_pass = sum(cycles for _, cycles in blocks)
    length, damage, spent = (
        inclusion.first_crack(blocks[0][0].constants),
        float(inclusion.type == "E"),
        0.0,
    )
    if repeating and damage < 1:
        each = sum(cycles / life for (_, cycles), life in zip(blocks, incubations, strict=True))
        if each < 1e-25:
            return math.inf
        passes = math.floor((1 - 1e-12) / each)
        damage, spent = passes * each, passes * per_pass

    while True:
        together = 1
        if repeating and damage >= 1:
            advance = sum(_rate(level, length) * cycles for level, cycles in blocks)
            if advance < 1e-25:
                return math.inf
            together = max(math.floor(LEAP * length / advance), 1)
        for (level, cycles), incubation in zip(blocks, incubations, strict=True):
            left = cycles * together
            if damage < 1:
                needed = (1 - damage) * incubation
                if needed >= left:
                    damage, spent = (
                        damage + (left / incubation if math.isfinite(left) else 0),
                        spent + left,
                    )
                    continue
                damage, spent, left = 1, spent + needed, left - needed
            remaining = _remaining(level, length)
            if remaining <= left:
                return spent + remaining
            length, spent = _grown(level, length, left, remaining), spent + left
        if not repeating:
            return math.inf


def _rate(level: Multistage, length: float) -> float:
    long = level.long_rate(np.array(length)) if length > level.beyond[0][0] else 0
    small = level.constants.irreversibility * max(level.slope * length + level.offset, 0)
    return float(max(small, long))


def _remaining(level: Multistage, length: float) -> float:
    """Return the sum of ``level.growth``. On one number NumPy is too slow for 100,000 steps."""
    edges, small, long = level.beyond
    rate = level.constants.irreversibility * level.slope
    if length >= (end := float(edges[0])):
        cycles, rest = float(np.interp(length, edges, small)), float(np.interp(length, edges, long))
    elif (driving := level.slope * length + level.offset) > 0 and rate > 0:
        cycles = math.log1p(level.slope * (end - length) / driving) / rate + float(small[0])
        rest = float(long[0])
    else:
        return math.inf
    return cycles + rest if cycles < NEVER else math.inf


def _grown(level: Multistage, length: float, cycles: float, remaining: float) -> float:
    """Return the length after some cycles, fewer than the ``remaining`` life at this level."""
    if math.isinf(remaining):
        return length
    edges, small, long = level.beyond
    if remaining - cycles >= small[0] + long[0]:
        driving = level.slope * length + level.offset  # Eq. 45, solved for the length.
        return float(
            length
            + driving
            * math.expm1(level.constants.irreversibility * level.slope * cycles)
            / level.slope
        )
    return float(np.interp(cycles - remaining, -(small + long), edges))

"""Life under a sequence of load levels, in the multistage model (McDowell et al. 2003, section 6).

Life has two stages. During incubation, before a crack has formed, damage adds up linearly. Once the
damage reaches 1, the crack is grown at each load level in turn. A single damage sum over both
stages would ignore the order of the levels.
"""

import math
from collections.abc import Sequence

import numpy as np

from .multistage import NEVER, Inclusion, Multistage

Block = tuple[Multistage, float]  # The model at one load level, and the cycles at that level.

# A pass is one run through all the blocks. To save time, passes are merged into one step as long
# as together they lengthen the crack by less than this share.
LEAP = 0.001


def life_in_blocks(blocks: Sequence[Block], inclusion: Inclusion, repeating: bool = False) -> float:
    """Return the life under blocks of constant-amplitude loading.

    Parameters
    ----------
    blocks : in time order, the model at each load level and the cycles applied at that level
    inclusion : the defect that starts the crack
    repeating : whether the sequence repeats. Otherwise its last level continues until failure.

    Returns
    -------
    total cycles to failure; infinity if no crack forms, or if it stops growing
    """
    if not repeating:
        last_level, _ = blocks[-1]
        blocks = [*blocks[:-1], (last_level, math.inf)]
    incubation_lives = [
        float(level.incubation(inclusion.type, inclusion.size, inclusion.depth))
        for level, _ in blocks
    ]
    first_level, _ = blocks[0]
    length = inclusion.first_crack(first_level.constants)
    damage = 1.0 if inclusion.type == "E" else 0.0  # Type E, an oxide film, needs no incubation.
    elapsed = 0.0  # cycles
    negligible = 1e-25  # Less damage or growth than this in a pass counts as none.

    if repeating and damage < 1:
        # Skip the whole passes that end before incubation does.
        damage_per_pass = sum(
            cycles / life for (_, cycles), life in zip(blocks, incubation_lives, strict=True)
        )
        if damage_per_pass < negligible:
            return math.inf
        just_under_one = 1 - 1e-12
        passes = math.floor(just_under_one / damage_per_pass)
        damage = passes * damage_per_pass
        elapsed = passes * sum(cycles for _, cycles in blocks)

    while True:
        merged_passes = 1
        if repeating and damage >= 1:
            growth_per_pass = sum(_growth_rate(level, length) * cycles for level, cycles in blocks)
            if growth_per_pass < negligible:
                return math.inf
            merged_passes = max(math.floor(LEAP * length / growth_per_pass), 1)
        for (level, cycles), incubation_life in zip(blocks, incubation_lives, strict=True):
            cycles_to_apply = cycles * merged_passes
            if damage < 1:
                cycles_to_incubate = (1 - damage) * incubation_life
                if cycles_to_incubate >= cycles_to_apply:
                    if math.isfinite(cycles_to_apply):
                        damage += cycles_to_apply / incubation_life
                    elapsed += cycles_to_apply
                    continue
                damage = 1
                elapsed += cycles_to_incubate
                cycles_to_apply -= cycles_to_incubate
            remaining_life = _remaining_life(level, length)
            if remaining_life <= cycles_to_apply:
                return elapsed + remaining_life
            length = _length_after(level, length, cycles_to_apply, remaining_life)
            elapsed += cycles_to_apply
        if not repeating:
            return math.inf


def _growth_rate(level: Multistage, length: float) -> float:
    """Return the faster of the small- and long-crack growth rates, in µm per cycle."""
    lengths, _, _ = level.beyond  # A table that starts where the small-crack range ends.
    small_crack_end = lengths[0]
    long_rate = level.long_rate(np.array(length)) if length > small_crack_end else 0
    small_rate = level.constants.irreversibility * max(level.slope * length + level.offset, 0)
    return float(max(small_rate, long_rate))


def _remaining_life(level: Multistage, length: float) -> float:
    """Return the cycles from a crack length to failure.

    This equals ``sum(level.growth(length))``, but avoids NumPy where it can. On scalars, NumPy is
    too slow for the 100,000 steps that a sequence may take.
    """
    # Lengths beyond the small-crack range, and the cycles left from each under the two growth laws.
    lengths, small_left, long_left = level.beyond
    small_crack_end = float(lengths[0])
    if length >= small_crack_end:
        small_cycles = float(np.interp(length, lengths, small_left))
        long_cycles = float(np.interp(length, lengths, long_left))
    else:
        driving_force = level.slope * length + level.offset
        rate = level.constants.irreversibility * level.slope
        if not (driving_force > 0 and rate > 0):
            return math.inf
        cycles_to_end = math.log1p(level.slope * (small_crack_end - length) / driving_force) / rate
        small_cycles = cycles_to_end + float(small_left[0])
        long_cycles = float(long_left[0])
    return small_cycles + long_cycles if small_cycles < NEVER else math.inf


def _length_after(level: Multistage, length: float, cycles: float, remaining_life: float) -> float:
    """Return the crack length in µm after ``cycles``, which are fewer than ``remaining_life``."""
    if math.isinf(remaining_life):
        return length
    lengths, small_left, long_left = level.beyond
    is_still_small = remaining_life - cycles >= small_left[0] + long_left[0]
    if is_still_small:
        # Eq. 45, solved for the length.
        driving_force = level.slope * length + level.offset
        relative_growth = math.expm1(level.constants.irreversibility * level.slope * cycles)
        return float(length + driving_force * relative_growth / level.slope)
    # The cycles left fall as the length rises. np.interp needs rising values, so they are negated.
    return float(np.interp(cycles - remaining_life, -(small_left + long_left), lengths))

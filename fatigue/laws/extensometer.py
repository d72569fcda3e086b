"""Find the faults of an extensometer in a tensile curve: jumps, slips and frozen readings.

Up to the highest stress, a specimen's strain changes smoothly, falls only when the stress falls,
and never stands still while the stress rises. A reading that does otherwise is not its strain.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .tensile import PLAUSIBLE_MODULI
from .type_aliases import Floats

# Shares of the highest stress.
SEATING_STRESS = 0.025  # Below this, the specimen is still settling into the grips.
# The least rise in stress during which a still reading counts as frozen:
SMALLEST_FINAL_RISE = 0.015  # if the reading never moves again,
SMALLEST_PASSING_RISE = 0.08  # and if it later moves on.

LOADED = 0.9  # Below this share of the highest stress so far, the specimen is being unloaded.
LARGEST_ELASTIC_STRAIN = 0.04  # Even with the stretch of the machine.
# The error in strain that is too small to matter grows with the strain so far. It is interpolated
# between these three pairs.
STRAINS_SO_FAR = (0.002, 0.02, 0.3)
TOLERATED_ERRORS = (0.0002, 0.002, 0.01)
NOISE_WIDTH = 8  # Standard deviations of the noise.
NOISE_BLOCK = 40  # The number of points from which the local noise is estimated.
JUMP_RATIO = 3  # A jump forwards is this many times as long as the steps beside it.
FEWEST_POINTS = 6
MAX_TESTED_STEPS = 100  # Limits the time spent on a ragged curve.
MAX_JUMPS = 4  # A reading that jumps more often is not trusted.


@dataclass(frozen=True)
class StrainFault:
    """A place where the recorded strain is not the specimen's.

    Parameters
    ----------
    kind : "jump" if the reading moves in one step, "slip" if it runs backwards, or "freeze"
    index : the position of the last good point in the curve
    """

    kind: Literal["jump", "slip", "freeze"]
    index: int


@dataclass(frozen=True)
class CheckedStrain:
    """The result of ``check_strain``. It has jumps, or a fault that ends the curve, or neither.

    Parameters
    ----------
    strains : the strains that can be trusted, from the first point on, ratios
    jumps : the jumps that were taken out of the strains
    ending : the fault at which the strains were cut off, if any
    """

    strains: Floats
    jumps: list[StrainFault]
    ending: StrainFault | None


def check_strain(strains: Floats, stresses: Floats) -> CheckedStrain:
    """Rejoin a curve where its strain jumps, or cut it off at a fault that cannot be mended.

    Faults after the highest stress are ignored, since no property depends on those points.

    Parameters
    ----------
    strains : engineering strains in the order of the test, ratios
    stresses : the engineering stress at each strain, MPa

    Returns
    -------
    the strains as ratios, unchanged if the curve has no fault, and the faults
    """
    end = int(np.argmax(stresses)) + 1
    rising = stresses[:end]
    if end < FEWEST_POINTS or rising[-1] <= 0:
        return CheckedStrain(strains, [], None)
    # The elastic part has few of the points, and may have more noise than the rest.
    half_stress_index = int(np.argmax(rising > rising[-1] / 2))
    noise = max(_noise_width(strains[:end]), _noise_width(strains[:half_stress_index]))

    rejoined = strains.copy()
    spikes = _find_spikes(strains[:end], rising, noise)
    rejoined[spikes] = (strains[spikes - 1] + strains[spikes + 1]) / 2
    jumps = _find_jumps(rejoined[:end], rising, noise)
    is_erratic = len(jumps) > MAX_JUMPS or _has_dropout(rejoined[:end], jumps)
    for index in jumps[:MAX_JUMPS]:
        step = _likely_step(rejoined[:end], rising, index)
        rejoined[index + 1 :] += step - (rejoined[index + 1] - rejoined[index])

    faults = [StrainFault("jump", index) for index in sorted([*jumps, *(spikes - 1).tolist()])]
    unmendable = [
        fault
        for find in (_find_slip, _find_freeze)
        if (fault := find(rejoined[:end], rising, noise))
    ]
    if not unmendable and not is_erratic:
        return CheckedStrain(rejoined, faults, None)
    first = min(faults + unmendable, key=lambda fault: fault.index)
    return CheckedStrain(strains[: first.index + 1], [], first)


def _noise_width(strains: Floats) -> float:
    """Return a change of strain that neither noise nor rounding exceeds."""
    # Third differences hold little of the curve itself. Their median size is about 3 times the
    # standard deviation of the noise.
    wiggles = np.abs(np.diff(strains, 3))
    wiggles = wiggles[wiggles > 1e-12]  # A frozen reading may have no noise.
    return NOISE_WIDTH * float(np.median(wiggles)) / 3 if wiggles.size else 0


def _local_noise_widths(strains: Floats) -> Floats:
    """Return the noise width around each point of a long record, since vibration comes and goes."""
    if strains.size < 10 * NOISE_BLOCK:
        return np.zeros(strains.size)
    wiggles = np.abs(np.diff(strains, 3))
    blocks = wiggles[: wiggles.size // NOISE_BLOCK * NOISE_BLOCK].reshape(-1, NOISE_BLOCK)
    widths = NOISE_WIDTH * np.median(blocks, axis=1) / 3
    centres = (np.arange(widths.size) + 0.5) * NOISE_BLOCK
    return np.asarray(np.interp(np.arange(strains.size), centres, widths))


def _tolerances(strains: Floats, stresses: Floats, noise: float) -> Floats:
    """Return how far each strain may fall below an earlier one without being a fault."""
    travel = np.maximum.accumulate(strains) - strains[0]
    highest = np.maximum(np.maximum.accumulate(stresses), 1e-30)
    unloaded_share = 1 - np.maximum(stresses, 0) / highest
    # Unloading gives back elastic strain. Allow twice the most that it could give back.
    recovery = 2 * unloaded_share * np.minimum(travel, LARGEST_ELASTIC_STRAIN)
    tolerances = np.maximum(np.interp(travel, STRAINS_SO_FAR, TOLERATED_ERRORS), noise)
    return np.asarray(np.maximum(tolerances, _local_noise_widths(strains)) + recovery)


def _is_loaded(stresses: Floats) -> NDArray[np.bool_]:
    """Tell, for each point, whether the specimen is seated and is not being unloaded."""
    lowest = np.maximum(LOADED * np.maximum.accumulate(stresses), SEATING_STRESS * stresses[-1])
    return np.asarray(stresses >= lowest)


def _large_steps(strains: Floats, stresses: Floats, noise: float) -> Floats:
    """Return each step in strain under load, or 0 for one that is too small to be a fault."""
    steps = np.diff(strains)
    tolerances = _tolerances(strains, stresses, noise)
    is_loaded = _is_loaded(stresses)
    is_large = np.abs(steps) > np.where(steps < 0, tolerances[1:], tolerances[:-1])
    return np.where(is_large & is_loaded[:-1] & is_loaded[1:], steps, 0)


def _find_spikes(strains: Floats, stresses: Floats, noise: float) -> NDArray[np.intp]:
    """Return the index of each single reading that lies far from both of its neighbours."""
    steps = _large_steps(strains, stresses, noise)
    into, out_of = steps[:-1], steps[1:]
    comes_back = np.abs(into + out_of) < np.minimum(np.abs(into), np.abs(out_of))
    return np.flatnonzero(comes_back & (into + out_of > -noise)) + 1


def _find_jumps(strains: Floats, stresses: Floats, noise: float) -> list[int]:
    """Return the index of each point after which the strain jumps, backwards or forwards."""
    large_steps = _large_steps(strains, stresses, noise)
    steps = np.pad(np.diff(strains), 1, mode="reflect")
    beside = np.array([steps[:-2], steps[2:]])
    # Several steps backwards in a row are a slip, whose size cannot be told.
    backward = np.flatnonzero((large_steps < 0) & (beside.min(axis=0) >= -noise)).tolist()
    # A change of speed or of sampling rate lengthens the steps on one side too.
    forward = np.flatnonzero(large_steps > JUMP_RATIO * np.abs(beside).max(axis=0)).tolist()
    longest = sorted(forward, key=lambda index: -large_steps[index])[:MAX_TESTED_STEPS]
    return sorted(backward + [i for i in longest if _is_false_stretch(strains, stresses, i)])


def _has_dropout(strains: Floats, jumps: list[int]) -> bool:
    """Tell whether the reading falls away and later leaps back, as with a loose cable."""
    steps = np.diff(strains)
    for index in jumps:
        later = steps[index + 1 :]
        if steps[index] < 0 and later.size > 2:
            beside = np.minimum(later[:-2], later[2:])
            # Look for one step that regains at least 90 % of the fall.
            if np.any(later[1:-1] > np.maximum(-0.9 * steps[index], JUMP_RATIO * beside)):
                return True
    return False


def _is_false_stretch(strains: Floats, stresses: Floats, index: int) -> bool:
    """Tell whether a long step forwards is a jump: not a yield plateau, a serration or a gap.

    A gap is a part of the test in which no points were recorded.
    """
    jump = strains[index + 1] - strains[index]
    rise = stresses[index + 1] - stresses[index]
    # The curve's slope over a short span of strain, before the jump and after it.
    span = min(jump, strains[index] - strains[0]) / 4
    reached = np.maximum.accumulate(strains[: index + 1])
    start = min(int(np.searchsorted(reached, strains[index] - span)), max(index - 1, 0))
    reached = np.maximum.accumulate(strains[index + 1 :])
    stop = min(index + 2 + int(np.searchsorted(reached, reached[0] + span)), strains.size - 1)
    slope_before = _chord_slope(strains, stresses, start, index)
    slope_after = _chord_slope(strains, stresses, index + 1, stop)
    is_at_knee = slope_after < slope_before / 4
    has_dropped = rise < -0.01 * stresses[-1]
    is_gap = rise > jump * min(slope_before, slope_after) / 2
    # Where the curve is flat, a gap changes the stress no more than a jump does.
    steps_around = np.delete(np.diff(strains), index)[max(index - 10, 0) : index + 10]
    is_flat = jump * min(slope_before, slope_after) < 0.05 * stresses[-1]
    may_be_gap = is_flat and jump < 5 * np.abs(steps_around).max()
    return not (is_at_knee or has_dropped or is_gap or may_be_gap)


def _chord_slope(strains: Floats, stresses: Floats, start: int, stop: int) -> float:
    stretch = strains[stop] - strains[start]
    return float((stresses[stop] - stresses[start]) / stretch) if stretch > 0 else 0


def _likely_step(strains: Floats, stresses: Floats, index: int) -> float:
    """Estimate the strain that the specimen gained during the jump after ``index``."""
    around = slice(max(index - 2, 0), index + 4)
    steps, rises = np.diff(strains[around]), np.diff(stresses[around])
    if rises.min() <= 0:
        return max(float(np.median(steps)), 0)
    return max(float(np.median(steps / rises) * (stresses[index + 1] - stresses[index])), 0)


def _find_slip(strains: Floats, stresses: Floats, noise: float) -> StrainFault | None:
    """Find where the strain starts to run backwards under load."""
    is_loaded = _is_loaded(stresses)
    loaded_strains = np.where(is_loaded, strains, -np.inf)
    setbacks = np.maximum.accumulate(loaded_strains) - strains
    has_slipped = is_loaded & (setbacks > _tolerances(strains, stresses, noise))
    if not has_slipped.any():
        return None
    return StrainFault("slip", int(np.argmax(loaded_strains[: np.argmax(has_slipped)])))


def _find_freeze(strains: Floats, stresses: Floats, noise: float) -> StrainFault | None:
    """Find where the strain stands still while the stress rises to new heights."""
    reached = np.maximum.accumulate(strains)
    highest = np.maximum.accumulate(stresses) / stresses[-1]  # As a share of the peak stress.
    band = max(noise, 1e-5)  # A strain that changes by less than this is standing still.
    # For each point, ``stops`` is the last point whose strain is at most one band higher, and
    # ``starts`` is the last point whose strain is more than one band lower.
    stops = np.searchsorted(reached, reached + band, side="right") - 1
    starts = np.maximum(np.searchsorted(reached, reached - band) - 1, 0)
    rises = highest[stops] - highest
    is_final = stops == strains.size - 1
    # Even the stiffest metal would have stretched by more than the band during this rise.
    passing_rise = max(SMALLEST_PASSING_RISE, band * PLAUSIBLE_MODULI[1] / stresses[-1])
    is_frozen = (
        (rises > np.where(is_final, SMALLEST_FINAL_RISE, passing_rise))
        & (rises > 2.5 * (highest - highest[starts]))
        & (stops - np.arange(strains.size) >= 2)
        & (highest > SEATING_STRESS)
    )
    if not is_frozen.any():
        return None
    index = int(np.argmax(is_frozen))
    # A reading that leapt to its frozen value, such as the end of its scale, is already wrong.
    steps = np.diff(strains[: index + 1])
    if index >= 2 and steps[-1] > band + JUMP_RATIO * abs(steps[-2]):
        index -= 1
    return StrainFault("freeze", index)

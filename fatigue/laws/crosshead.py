"""Recognize strain that was taken from a test machine's crosshead.

The crosshead's travel includes the stretch of the frame, the grips and the specimen's shoulders.
It can be subtracted only if it is proportional to the load, and often it is not.
"""

from dataclasses import dataclass

import numpy as np

from .fitting import FEWEST_POINTS, straight_line
from .tensile import TensileFit
from .type_aliases import Floats

# Pairs of (tensile strength, modulus), in MPa. Each modulus is safely below that of the least stiff
# metal in that band of strength: in turn lead and tin, magnesium, aluminum, and titanium.
LOWEST_MODULI = ((60, 10e3), (400, 33e3), (700, 55e3), (np.inf, 90e3))
LARGEST_YIELD_STRAIN = 0.0105  # The yield strength divided by the modulus.

RISE_WINDOW = (0.05, 0.6)  # The elastic rise, as shares of the yield strength.
RISE_PARTS = 5  # The rise is cut into this many parts to see whether it is straight.
LARGEST_BOW = 1e-4  # The strain by which a straight rise may depart from a line.
# If the stress at 1 % offset exceeds that at 0.2 % by a larger factor, the 0.2 % offset may only
# mark the grips giving way.
LARGEST_PROOF_RATIO = 1.25


def is_too_soft(fit: TensileFit) -> bool:
    """Return whether a fitted modulus is too low for the fitted tensile or yield strength.

    Parameters
    ----------
    fit : the fit to a tensile curve, in MPa

    Returns
    -------
    true if the strain cannot be the specimen's alone
    """
    lowest = next(modulus for strength, modulus in LOWEST_MODULI if fit.uts <= strength)
    yield_strain = (fit.yield_strength or 0) / fit.elastic_modulus
    return fit.elastic_modulus < lowest or yield_strain > LARGEST_YIELD_STRAIN


@dataclass(frozen=True)
class ElasticRise:
    """The result of ``elastic_rise``.

    Parameters
    ----------
    slope : stress divided by strain, MPa
    is_straight : whether the rise is straight up to yield, so that the 0.2 % offset marks yield
    """

    slope: float
    is_straight: bool


def elastic_rise(strains: Floats, stresses: Floats, fit: TensileFit) -> ElasticRise | None:
    """Measure the part of a curve that lies well below yield.

    Parameters
    ----------
    strains : engineering strains in the order of the test, ratios
    stresses : the engineering stress at each strain, MPa
    fit : the fit to that curve, made without a known modulus

    Returns
    -------
    its slope in MPa, and whether it is straight; None if it has too few points to tell
    """
    low, high = np.multiply(RISE_WINDOW, fit.yield_strength or fit.uts)
    window = (stresses >= low) & (np.maximum.accumulate(stresses) <= high)
    has_knee = _has_knee(strains, stresses, fit)
    strains, stresses = strains[window], stresses[window]
    if np.unique(stresses).size < FEWEST_POINTS:
        return None
    # The strain has most of the noise, so it is the dependent variable.
    zero_strain, compliance = straight_line(stresses, strains)
    if compliance <= 0:
        return None
    if stresses.size < RISE_PARTS:
        return ElasticRise(1 / compliance, is_straight=False)
    departures = strains - zero_strain - compliance * stresses
    bow = np.ptp([part.mean() for part in np.array_split(departures, RISE_PARTS)])
    return ElasticRise(1 / compliance, bool(bow <= LARGEST_BOW) and has_knee)


def _has_knee(strains: Floats, stresses: Floats, fit: TensileFit) -> bool:
    """Tell whether the curve flattens soon after its 0.2 % offset, as it does at a true yield."""
    if not fit.yield_strength:
        return False
    offsets = strains - fit.zero_strain - stresses / fit.elastic_modulus
    stress_at_one_percent = stresses[offsets <= 0.01].max(initial=0)
    return bool(stress_at_one_percent <= LARGEST_PROOF_RATIO * fit.yield_strength)

"""Tensile properties from an engineering stress-strain curve, after ASTM E8 and E646."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .fitting import FEWEST_POINTS, straight_line
from .type_aliases import Floats

OFFSET = 0.002  # The plastic strain that defines the yield strength.
# Ranges of stress in which to fit the modulus, as shares of the yield strength. The first range
# that has enough points is used.
ELASTIC_WINDOWS = ((0.05, 0.3), (0, 0.5), (0, 0.8))
PLAUSIBLE_MODULI = (5e3, 5e5)  # MPa
MAX_LOG_COEFFICIENT = 30  # Caps log10(K), so that a wild fit cannot overflow.


@dataclass(frozen=True)
class TensileFit:
    """The result of ``fit_tensile``. A property is ``None`` if the curve ends too early for it.

    Parameters
    ----------
    elastic_modulus : E, MPa
    uts : ultimate tensile strength, the highest stress on the curve, MPa
    yield_strength : stress at 0.2 % plastic strain, MPa
    strength_coefficient : K in ``true stress = K * true plastic strain**n``, MPa
    strain_hardening_exponent : n in that equation, dimensionless
    zero_strain : the strain at which the elastic line reaches zero stress, a ratio. This offset
        is caused by slack in the test rig.
    """

    elastic_modulus: float
    uts: float
    yield_strength: float | None
    strength_coefficient: float | None
    strain_hardening_exponent: float | None
    zero_strain: float


def fit_tensile(strain: ArrayLike, stress: ArrayLike, modulus: float | None = None) -> TensileFit:
    """Fit a tensile test. Points after the highest stress are ignored.

    Parameters
    ----------
    strain : engineering strains in the order of the test, ratios
    stress : the engineering stress at each strain, MPa
    modulus : a known elastic modulus to use instead of fitting one, MPa

    Returns
    -------
    the modulus and strengths in MPa, and the hardening exponent
    """
    strains = np.asarray(strain, dtype=float)
    stresses = np.asarray(stress, dtype=float)
    end = int(np.argmax(stresses)) + 1
    strains, stresses = strains[:end], stresses[:end]
    uts = float(stresses[-1])

    yield_strength: float | None = None
    # The fitted modulus and the yield strength depend on each other, so iterate.
    for _ in range(3):
        slope, zero_strain = _fit_elastic_line(strains, stresses, yield_strength or uts, modulus)
        plastic_strains = strains - zero_strain - stresses / slope
        yield_strength = _offset_yield_strength(plastic_strains, stresses)

    # Fit K and n to the points past yield, in true stress and strain.
    strains = np.maximum(strains - zero_strain, 0)
    true_stress = stresses * (1 + strains)
    true_plastic_strain = np.log1p(strains) - true_stress / slope
    min_stress = yield_strength / 2 if yield_strength else np.inf
    has_yielded = (true_plastic_strain >= OFFSET) & (stresses >= min_stress)
    if np.unique(true_plastic_strain[has_yielded]).size < FEWEST_POINTS:
        return TensileFit(slope, uts, yield_strength, None, None, zero_strain)
    log_k, n = straight_line(
        np.log10(true_plastic_strain[has_yielded]), np.log10(true_stress[has_yielded])
    )
    strength_coefficient = 10 ** min(log_k, MAX_LOG_COEFFICIENT)
    return TensileFit(slope, uts, yield_strength, strength_coefficient, n, zero_strain)


def _fit_elastic_line(
    strains: Floats, stresses: Floats, yield_strength: float, modulus: float | None
) -> tuple[float, float]:
    """Return the elastic line's slope (``modulus``, if given) and its strain at zero stress."""
    for low, high in ELASTIC_WINDOWS:
        # Once the stress has passed the window, later points do not count even if it drops again.
        highest_so_far = np.maximum.accumulate(stresses)
        window = (highest_so_far <= high * yield_strength) & (stresses >= low * yield_strength)
        points_needed = FEWEST_POINTS if high < 0.8 else 2  # The widest window is the last resort.
        if np.unique(strains[window]).size < points_needed:
            continue
        slope = modulus or straight_line(strains[window], stresses[window])[1]
        if not PLAUSIBLE_MODULI[0] <= slope <= PLAUSIBLE_MODULI[1]:
            raise DomainError(
                "file",
                f"The curve starts with a slope of {slope:.3g} MPa, which is not a plausible "
                "modulus for a metal. If the strain is in percent, put % in its heading. "
                "Otherwise check that it comes from a working extensometer, not the crosshead.",
            )
        return slope, float(np.mean(strains[window] - stresses[window] / slope))
    raise DomainError("file", "The curve has too few points below yield to give a modulus.")


def _offset_yield_strength(plastic_strains: Floats, stresses: Floats) -> float | None:
    """Return the stress at which the plastic strain last rises past ``OFFSET``, if it does."""
    crossings = np.flatnonzero((plastic_strains[:-1] < OFFSET) & (plastic_strains[1:] >= OFFSET))
    if not crossings.size:
        return None
    pair = slice(crossings[-1], crossings[-1] + 2)
    return float(np.interp(OFFSET, plastic_strains[pair], stresses[pair]))


def thinned(points: Floats, most: int) -> Floats:
    """Reduce a curve to fewer points, evenly spaced along it. The highest stress is always kept.

    Parameters
    ----------
    points : an array of (strain, stress) pairs, in any units
    most : the maximum number of points to keep

    Returns
    -------
    the points that are kept, unchanged and in their original order
    """
    if len(points) <= most:
        return points
    # Measure distance with both axes scaled to a span of 1. The 1e-30 avoids dividing by zero.
    steps = np.diff(points, axis=0) / np.maximum(np.ptp(points, axis=0), 1e-30)
    distances = np.concatenate(([0], np.cumsum(np.hypot(*steps.T))))
    even_distances = np.linspace(0, distances[-1], most - 1)  # Leave room for the peak.
    kept = np.searchsorted(distances, even_distances).clip(max=len(points) - 1)
    peak = np.argmax(points[:, 1])
    return points[np.union1d(kept, [peak])]

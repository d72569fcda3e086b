"""Tensile properties from an engineering stress-strain curve, after ASTM E8 and E646."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .fitting import FEWEST_POINTS, straight_line
from .power_sum import Floats

OFFSET = 0.002
ELASTIC_WINDOWS = ((0.05, 0.3), (0, 0.5), (0, 0.8))  # Shares of the yield strength, best first.
PLAUSIBLE_MODULI = (5e3, 5e5)  # MPa


@dataclass(frozen=True)
class TensileFit:
    """In MPa. What the curve ends too early to give is ``None``."""

    elastic_modulus: float
    uts: float
    yield_strength: float | None
    strength_coefficient: float | None
    strain_hardening_exponent: float | None
    zero_strain: float  # Where the elastic line meets no stress: the slack at the start.


def fit_tensile(strain: ArrayLike, stress: ArrayLike, modulus: float | None = None) -> TensileFit:
    """Fit strains (ratios) and stresses (MPa) in the order of the test."""
    strains, stresses = np.asarray(strain, dtype=float), np.asarray(stress, dtype=float)
    end = int(np.argmax(stresses)) + 1
    strains, stresses, peak = strains[:end], stresses[:end], float(stresses[end - 1])
    proof: float | None = None
    for _ in range(3):  # The elastic window depends on the yield strength, and that on the modulus.
        slope, zero = _elastic_line(strains, stresses, proof or peak, modulus)
        proof = _proof_stress(strains - zero - stresses / slope, stresses)

    strains = np.maximum(strains - zero, 0)
    true_stress = stresses * (1 + strains)
    plastic = np.log1p(strains) - true_stress / slope
    flowing = (plastic >= OFFSET) & (stresses >= (proof or np.inf) / 2)
    if np.unique(plastic[flowing]).size < FEWEST_POINTS:
        return TensileFit(slope, peak, proof, None, None, zero)
    log_k, n = straight_line(np.log10(plastic[flowing]), np.log10(true_stress[flowing]))
    return TensileFit(slope, peak, proof, 10 ** min(log_k, 30), n, zero)


def _elastic_line(
    strains: Floats, stresses: Floats, limit: float, modulus: float | None
) -> tuple[float, float]:
    for low, high in ELASTIC_WINDOWS:
        before = np.maximum.accumulate(stresses) <= high * limit
        window = before & (stresses >= low * limit)
        if np.unique(strains[window]).size >= (FEWEST_POINTS if high < 0.8 else 2):
            slope = modulus or straight_line(strains[window], stresses[window])[1]
            if not PLAUSIBLE_MODULI[0] <= slope <= PLAUSIBLE_MODULI[1]:
                raise DomainError(
                    "file",
                    f"The curve starts with a slope of {slope:.3g} MPa, which is no metal's "
                    "modulus. If the strain is percent, put % in its heading.",
                )
            return slope, float(np.mean(strains[window] - stresses[window] / slope))
    raise DomainError("file", "The curve has too few points below yield to give a modulus.")


def _proof_stress(plastic: Floats, stresses: Floats) -> float | None:
    crossings = np.flatnonzero((plastic[:-1] < OFFSET) & (plastic[1:] >= OFFSET))
    if not crossings.size:
        return None
    pair = slice(crossings[-1], crossings[-1] + 2)
    return float(np.interp(OFFSET, plastic[pair], stresses[pair]))


def thinned(points: Floats, most: int) -> Floats:
    """Keep about ``most`` rows of strain and stress, evenly along the curve, and its peak."""
    if len(points) <= most:
        return points
    steps = np.diff(points, axis=0) / np.maximum(np.ptp(points, axis=0), 1e-30)
    along = np.concatenate(([0], np.cumsum(np.hypot(*steps.T))))
    kept = np.searchsorted(along, np.linspace(0, along[-1], most - 1)).clip(max=len(points) - 1)
    return points[np.union1d(kept, [np.argmax(points[:, 1])])]

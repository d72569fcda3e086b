"""Life from the statistics of pores. Stresses are in MPa, and pore sizes in µm.

References
----------
Noguchi, H. and Miyazaki, T., Evaluation of High-cycle Fatigue Life of Aluminum Cast Alloy from
Meso-level Consideration.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .power_sum import Floats
from .roots import largest_where

MM = 1000  # µm
STRESS_EXPONENT = 6
SURFACE_LENGTH = math.sqrt(8 / math.pi)  # Of a semicircular crack, over its √area.
SHAPES = (0.3, 5.0)


def estimated_growth_constant(yield_strength: float) -> float:
    """Return C₅ (Eq. 7). Most materials lie between half and twice this."""
    return yield_strength / 2500 if yield_strength >= 300 else (yield_strength / 510) ** 4


@dataclass(frozen=True)
class SmallCrackLaw:
    """``dℓ/dN = C₅ (σy/E) (σa/σy)**6 ℓ``, fully reversed, until the crack spans the specimen.

    >>> law = SmallCrackLaw(74000, 292, 8, estimated_growth_constant(292))
    >>> round(law.cycles(160, 180), -1)
    289880.0
    """

    elastic_modulus: float
    yield_strength: float
    diameter: float  # mm
    growth_constant: float

    def _rate(self, stress: float) -> float:
        relative = (stress / self.yield_strength) ** STRESS_EXPONENT
        return self.growth_constant * self.yield_strength / self.elastic_modulus * relative

    def cycles(self, stress: float, sqrt_area: float) -> float:
        if SURFACE_LENGTH * sqrt_area >= self.diameter * MM:
            raise DomainError(
                "sqrt_area", f"A defect of √area {sqrt_area:.4g} µm spans the specimen's diameter."
            )
        if not sqrt_area:
            return math.inf
        return math.log(self.diameter * MM / (SURFACE_LENGTH * sqrt_area)) / self._rate(stress)

    def largest_defect(self, stress: float, cycles: float) -> float:
        """Return the √area that lasts so long: the inverse of ``cycles``."""
        return self.diameter * MM / SURFACE_LENGTH * math.exp(-self._rate(stress) * cycles)

    def calibrated(self, stress: float, sqrt_area: float, cycles: float) -> float:
        """Return the C₅ that gives a drilled specimen's life."""
        return self.growth_constant * self.cycles(stress, sqrt_area) / cycles


@cache
def _nodes(end: float) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(120)
    return (points + 1) * end / 2, weights * end / 2


@dataclass(frozen=True)
class Pores:
    """Spheres, of which ``density * exp(-(R/scale)**shape)`` per mm³ have a radius over R."""

    density: float
    scale: float
    shape: float

    def on_surface(self, sqrt_area: float) -> float:
        """Return the pores per mm² that the surface cuts, leaving a projected √area over this."""
        from scipy.special import gamma, gammaincc

        angle, weights = _nodes(math.pi / 2)  # t = sin(angle) removes the integral's singularity.
        sine, cosine, order = np.sin(angle), np.cos(angle), 1 + 1 / self.shape
        # Projected area over R², with the centre inside the metal and outside it.
        areas = np.array([math.pi / 2 + 2 * cosine, np.maximum(angle - sine * cosine, 1e-30)])
        tails = gamma(order) * gammaincc(
            order, (sqrt_area / (self.scale * np.sqrt(areas))) ** self.shape
        )
        return float(self.scale / MM * self.density * np.sum(weights * sine * tails))

    def share_below(self, sqrt_area: float, surface: float) -> float:
        """Return the chance that the largest pore on so many mm² is smaller than this."""
        return math.exp(-surface * self.on_surface(sqrt_area))

    def largest(self, surface: float, reliability: float) -> float:
        """Return the √area that the largest pore stays under; 0 if the surface may have none."""
        if self.share_below(0, surface) >= reliability:
            return 0
        return largest_where(lambda size: self.share_below(size, surface) <= reliability, 1e-6, 1e9)

    def on_section(self, radius: ArrayLike) -> Floats:
        """Return the circles per mm² of a polished section with a radius over this."""
        radii, (root, weights) = np.asarray(radius, dtype=float)[..., None], _nodes(7)
        x = (radii / self.scale) ** self.shape + root**2
        half_chord = np.sqrt(np.maximum((self.scale * x ** (1 / self.shape)) ** 2 - radii**2, 0))
        return np.asarray(
            2 * self.density / MM * np.sum(weights * 2 * root * half_chord * np.exp(-x), axis=-1)
        )


def fit_section(radii: Floats, counts: Floats, area: float) -> Pores:
    """Fit by maximum likelihood to the circles on ``area`` mm².

    ``counts[i]`` have a radius from ``radii[i]`` up to the next; the last class has no upper end.
    """
    from scipy.optimize import minimize

    if np.count_nonzero(counts) < 3:
        raise DomainError("file", "A fit needs pores in at least three classes of size.")

    def misfit(logarithms: Floats) -> float:
        over = Pores(1, *np.exp(logarithms)).on_section(radii)
        shares = -np.diff(over, append=0) / max(over[0], 1e-300)
        return float(-np.sum(counts * np.log(np.maximum(shares, 1e-300))) / counts.sum())

    typical = math.log(np.average(radii, weights=counts))
    bounds = [(typical - 8, typical + 3), tuple(np.log(SHAPES))]
    best = minimize(misfit, [typical - 0.5, 0.1], method="Nelder-Mead", bounds=bounds, tol=1e-9).x
    scale, shape = np.exp(best).tolist()
    return Pores(
        float(counts.sum() / area / Pores(1, scale, shape).on_section(radii[0])), scale, shape
    )

"""Fatigue life from the statistics of pore sizes.

A defect's size is √area, the square root of its projected area. Equation numbers refer to the
paper cited below.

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
from .roots import largest_where
from .type_aliases import Floats

MM = 1000  # µm in a millimetre
STRESS_EXPONENT = 6
SURFACE_LENGTH = math.sqrt(8 / math.pi)  # A semicircular crack's length, divided by its √area.
SHAPES = (0.3, 5.0)  # The range in which ``fit_section`` searches for the shape ν.


def estimated_growth_constant(yield_strength: float) -> float:
    """Estimate the crack growth constant (Eq. 7), to within a factor of 2 for most materials.

    Parameters
    ----------
    yield_strength : σy, MPa

    Returns
    -------
    C₅, dimensionless
    """
    return yield_strength / 2500 if yield_strength >= 300 else (yield_strength / 510) ** 4


@dataclass(frozen=True)
class SmallCrackLaw:
    """Growth of a surface crack under fully reversed stress: ``dℓ/dN = C₅ (σy/E) (σa/σy)**6 ℓ``.

    The specimen fails when the crack's length ℓ reaches its diameter.

    Parameters
    ----------
    elastic_modulus : E, MPa
    yield_strength : σy, MPa
    diameter : the specimen's diameter, mm
    growth_constant : C₅, dimensionless

    Examples
    --------
    >>> law = SmallCrackLaw(74000, 292, 8, estimated_growth_constant(292))
    >>> round(law.cycles(160, 180), -1)
    289880.0
    """

    elastic_modulus: float
    yield_strength: float
    diameter: float
    growth_constant: float

    def _relative_growth_rate(self, stress: float) -> float:
        """Return the growth per cycle as a share of the crack's length."""
        stress_term = (stress / self.yield_strength) ** STRESS_EXPONENT
        return self.growth_constant * self.yield_strength / self.elastic_modulus * stress_term

    def cycles(self, stress: float, sqrt_area: float) -> float:
        """Return the life of a specimen with a surface defect.

        Parameters
        ----------
        stress : stress amplitude σa, MPa
        sqrt_area : defect size √area, µm

        Returns
        -------
        cycles to failure; infinity if the size is 0
        """
        initial_length = SURFACE_LENGTH * sqrt_area
        final_length = self.diameter * MM
        if initial_length >= final_length:
            raise DomainError(
                "sqrt_area", f"A defect of √area {sqrt_area:.4g} µm spans the specimen's diameter."
            )
        if not sqrt_area:
            return math.inf
        return math.log(final_length / initial_length) / self._relative_growth_rate(stress)

    def largest_defect(self, stress: float, cycles: float) -> float:
        """Return the largest defect that gives a required life: the inverse of ``cycles``.

        Parameters
        ----------
        stress : stress amplitude σa, MPa
        cycles : required life, cycles

        Returns
        -------
        defect size √area, µm
        """
        final_sqrt_area = self.diameter * MM / SURFACE_LENGTH
        return final_sqrt_area * math.exp(-self._relative_growth_rate(stress) * cycles)

    def calibrated(self, stress: float, sqrt_area: float, cycles: float) -> float:
        """Return the growth constant that reproduces a test on a specimen with a drilled hole.

        Parameters
        ----------
        stress : the test's stress amplitude, MPa
        sqrt_area : the hole's size √area, µm
        cycles : the measured life, cycles

        Returns
        -------
        C₅, dimensionless
        """
        return self.growth_constant * self.cycles(stress, sqrt_area) / cycles


@cache
def _quadrature(end: float) -> tuple[Floats, Floats]:
    """Return the Gauss-Legendre points and weights for an integral from 0 to ``end``."""
    points, weights = np.polynomial.legendre.leggauss(120)
    return (points + 1) * end / 2, weights * end / 2


@dataclass(frozen=True)
class Pores:
    """A population of spherical pores.

    The number per mm³ with a radius larger than R is ``density * exp(-(R/scale)**shape)``.

    Parameters
    ----------
    density : Nv, pores of all sizes per mm³
    scale : λ, the scale of the radii, µm
    shape : ν, the shape of their distribution, dimensionless
    """

    density: float
    scale: float
    shape: float

    def on_surface(self, sqrt_area: float) -> float:
        """Return how many pores on a surface form a defect larger than ``sqrt_area``.

        Parameters
        ----------
        sqrt_area : defect size √area, µm

        Returns
        -------
        pores per mm² of surface
        """
        from scipy.special import gamma, gammaincc

        # The integral runs from 0 to 1. Writing its variable as sin(angle) removes its singularity.
        angle, weights = _quadrature(math.pi / 2)
        sine, cosine = np.sin(angle), np.cos(angle)
        # A cut pore's projected area divided by R², with its centre inside or outside the metal.
        centre_inside = math.pi / 2 + 2 * cosine
        centre_outside = np.maximum(angle - sine * cosine, 1e-30)
        areas = np.array([centre_inside, centre_outside])
        order = 1 + 1 / self.shape
        lower_limits = (sqrt_area / (self.scale * np.sqrt(areas))) ** self.shape
        incomplete_gamma = gamma(order) * gammaincc(order, lower_limits)
        return float(self.scale / MM * self.density * np.sum(weights * sine * incomplete_gamma))

    def share_below(self, sqrt_area: float, surface: float) -> float:
        """Return the probability that every pore on a surface is smaller than ``sqrt_area``.

        Parameters
        ----------
        sqrt_area : defect size √area, µm
        surface : area of the stressed surface, mm²

        Returns
        -------
        probability, 0 to 1
        """
        return math.exp(-surface * self.on_surface(sqrt_area))

    def largest(self, surface: float, reliability: float) -> float:
        """Return the size that the largest pore stays under: the inverse of ``share_below``.

        Parameters
        ----------
        surface : area of the stressed surface, mm²
        reliability : probability that no pore is larger, 0 to 1

        Returns
        -------
        defect size √area, µm; 0 if the probability of no pore at all reaches ``reliability``
        """
        if self.share_below(0, surface) >= reliability:
            return 0
        return largest_where(lambda size: self.share_below(size, surface) <= reliability, 1e-6, 1e9)

    def on_section(self, radius: ArrayLike) -> Floats:
        """Return how many pores appear on a polished section as circles larger than ``radius``.

        Parameters
        ----------
        radius : radius of a circle on the section, µm

        Returns
        -------
        circles per mm² of section
        """
        radii = np.asarray(radius, dtype=float)[..., None]
        # Integrate over the spheres with R > radius, substituting x = (R/scale)**shape = x₀ + t².
        t, weights = _quadrature(7)  # Beyond t = 7, the factor exp(-x) is negligible.
        x = (radii / self.scale) ** self.shape + t**2
        sphere_radii = self.scale * x ** (1 / self.shape)
        half_chord = np.sqrt(np.maximum(sphere_radii**2 - radii**2, 0))
        integral = np.sum(weights * 2 * t * half_chord * np.exp(-x), axis=-1)
        return np.asarray(2 * self.density / MM * integral)


def fit_section(radii: Floats, counts: Floats, area: float) -> Pores:
    """Fit a pore population to the circles counted on a polished section, by maximum likelihood.

    Parameters
    ----------
    radii : the radius at which each size class starts, in ascending order, µm. A class ends where
        the next starts, and the last has no upper end.
    counts : the number of circles in each class
    area : area of the section, mm²

    Returns
    -------
    the population, with its density per mm³ and its scale in µm
    """
    from scipy.optimize import minimize

    if np.count_nonzero(counts) < 3:
        raise DomainError("file", "A fit needs pores in at least three size classes.")

    def negative_log_likelihood(log_scale_and_shape: Floats) -> float:
        scale, shape = np.exp(log_scale_and_shape)
        count_larger = Pores(1, scale, shape).on_section(radii)
        class_shares = -np.diff(count_larger, append=0) / max(count_larger[0], 1e-300)
        return float(-np.sum(counts * np.log(np.maximum(class_shares, 1e-300))) / counts.sum())

    log_mean_radius = math.log(np.average(radii, weights=counts))
    # The first guess and the bounds are for the logarithms of the scale and the shape.
    start = [log_mean_radius - 0.5, 0.1]
    bounds = [(log_mean_radius - 8, log_mean_radius + 3), tuple(np.log(SHAPES))]
    best = minimize(negative_log_likelihood, start, method="Nelder-Mead", bounds=bounds, tol=1e-9)
    scale, shape = np.exp(best.x).tolist()
    # Choose the density that reproduces the total count.
    density = float(counts.sum() / area / Pores(1, scale, shape).on_section(radii[0]))
    return Pores(density, scale, shape)

"""Fit strain-life and stress-life constants to test results.

References
----------
ASTM E739-10, Statistical Analysis of Linear or Linearized Stress-Life and Strain-Life Fatigue Data.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import DomainError
from .power_sum import Floats

Regression = Literal["life", "amplitude"]
Flags = NDArray[np.bool_]

SMALLEST_PLASTIC_STRAIN = 0.0004
FEWEST_POINTS = 3
MOST_ROUNDS = 5000


@dataclass(frozen=True)
class LifeLine:
    """``amplitude = coefficient * reversals**exponent``, with the scatter of life about it."""

    coefficient: float
    exponent: float
    scatter: float  # Standard deviation of log10 life.
    log_amplitudes: Floats  # Of the failures that it rests on.

    @property
    def count(self) -> int:
        return self.log_amplitudes.size

    def amplitude_at(self, reversals: ArrayLike) -> Floats:
        return np.asarray(self.coefficient * np.asarray(reversals, dtype=float) ** self.exponent)

    def band(self, amplitudes: Floats, confidence: float) -> tuple[Floats, Floats]:
        """Return the reversals that bound the whole median line (E739, equation 10)."""
        from scipy.special import fdtri

        x, centre = np.log10(amplitudes), self.log_amplitudes.mean()
        leverage = 1 / self.count + (x - centre) ** 2 / np.sum((self.log_amplitudes - centre) ** 2)
        width = (
            math.sqrt(2 * fdtri(2, self.count - 2, confidence)) * self.scatter * np.sqrt(leverage)
        )
        median = (x - math.log10(self.coefficient)) / self.exponent
        return 10 ** np.clip(median - width, -30, 30), 10 ** np.clip(median + width, -30, 30)

    def design_coefficient(self, reliability: float, confidence: float) -> float:
        """Return the coefficient of the parallel line that so many parts outlive.

        The shift is the one-sided tolerance limit at the middle of the tested range.
        """
        from scipy.special import nctdtrit, ndtri

        root = math.sqrt(self.count)
        factor = nctdtrit(self.count - 2, ndtri(reliability) * root, confidence) / root
        return float(self.coefficient * 10 ** (factor * self.scatter * self.exponent))


@dataclass(frozen=True)
class StrainLifeFit:
    stress_line: LifeLine  # σ′f and b
    plastic_line: LifeLine  # ε′f and c
    cyclic_strength_coefficient: float
    cyclic_strain_hardening_exponent: float
    plastic_strain: Floats
    is_plastic: Flags  # Whether each specimen's plastic strain is large enough to use.


def straight_line(x: Floats, y: Floats) -> tuple[float, float]:
    """Return the intercept and slope of ``y`` on ``x`` by least squares."""
    slope = float(np.sum((x - x.mean()) * (y - y.mean())) / np.sum((x - x.mean()) ** 2))
    return float(y.mean() - slope * x.mean()), slope


def _require_spread(amplitudes: Floats, reversals: Floats, what: str) -> None:
    if amplitudes.size < FEWEST_POINTS:
        raise DomainError(
            "file",
            f"A fit needs {FEWEST_POINTS} failures with {what}; there are {amplitudes.size}.",
        )
    if np.ptp(np.log10(amplitudes)) < 1e-6 or np.ptp(reversals) == 0:
        raise DomainError("file", f"A fit needs failures at different levels of {what} and life.")


def _line(intercept: float, slope: float, scatter: float, x: Floats, what: str) -> LifeLine:
    """Turn ``log life = intercept + slope * log amplitude`` round."""
    if not slope < -0.2 or abs(intercept / slope) > 30:
        raise DomainError("file", f"In these tests life does not fall as {what} rises.")
    return LifeLine(10 ** (-intercept / slope), 1 / slope, scatter, x)


def life_line(amplitudes: Floats, reversals: Floats, regression: Regression, what: str) -> LifeLine:
    _require_spread(amplitudes, reversals, what)
    x, y = np.log10(amplitudes), np.log10(reversals)
    if regression == "life":
        intercept, slope = straight_line(x, y)
    else:
        log_coefficient, exponent = straight_line(y, x)
        intercept, slope = (-log_coefficient / exponent, 1 / exponent) if exponent else (0, 0)
    scatter = math.sqrt(np.sum((y - intercept - slope * x) ** 2) / (x.size - 2))
    return _line(intercept, slope, scatter, x, what)


def fit_strain_life(
    strain: ArrayLike,
    stress: ArrayLike,
    cycles: ArrayLike,
    modulus: ArrayLike,
    regression: Regression = "life",
    smallest_plastic_strain: float = SMALLEST_PLASTIC_STRAIN,
) -> StrainLifeFit:
    """Fit failed specimens' amplitudes (ratio and MPa at half life). Leave run-outs out.

    E739 makes life the dependent variable; ``amplitude`` is the older, reverse regression.
    """
    strains, stresses, lives = (
        np.asarray(column, dtype=float) for column in (strain, stress, cycles)
    )
    plastic = strains - stresses / np.asarray(modulus, dtype=float)
    used = (plastic >= smallest_plastic_strain) & (plastic > 0)
    stress_line = life_line(stresses, 2 * lives, regression, "stress")
    what = f"a plastic strain of {smallest_plastic_strain:g} or more"
    plastic_line = life_line(plastic[used], 2 * lives[used], regression, what)
    log_k, n = straight_line(np.log10(plastic[used]), np.log10(stresses[used]))
    return StrainLifeFit(stress_line, plastic_line, 10 ** min(log_k, 30), n, plastic, used)


def fit_stress_life(stress: ArrayLike, cycles: ArrayLike, runout: ArrayLike) -> LifeLine:
    """Fit Basquin's line by maximum likelihood, with log-normal life and run-outs censored.

    Expectation-maximisation: each run-out stands in at the life that it would be expected to reach.
    """
    from scipy.special import log_ndtr

    stresses, reversals = np.asarray(stress, dtype=float), 2 * np.asarray(cycles, dtype=float)
    censored = np.asarray(runout, dtype=bool)
    _require_spread(stresses[~censored], reversals[~censored], "stress")
    x, y = np.log10(stresses), np.log10(reversals)
    intercept, slope = straight_line(x[~censored], y[~censored])
    deviation = max(float(np.std((y - intercept - slope * x)[~censored])), 1e-3)
    for _ in range(MOST_ROUNDS):
        median = (intercept + slope * x)[censored]
        z = (y[censored] - median) / deviation
        hazard = np.exp(-(z**2) / 2 - math.log(2 * math.pi) / 2 - log_ndtr(-z))
        expected = y.copy()
        expected[censored] = median + deviation * hazard
        unseen = deviation**2 * np.sum(np.clip(1 + z * hazard - hazard**2, 0, 1))
        previous = (intercept, slope, deviation)
        intercept, slope = straight_line(x, expected)
        squares = np.sum((expected - intercept - slope * x) ** 2) + unseen
        deviation = max(math.sqrt(squares / x.size), 1e-6)
        if np.allclose(previous, (intercept, slope, deviation), rtol=1e-10, atol=1e-12):
            break
    else:
        raise DomainError(
            "file", "The fit did not settle: there are too few failures among the run-outs."
        )
    failures = x[~censored]
    unbiased = deviation * math.sqrt(failures.size / (failures.size - 2))
    return _line(intercept, slope, unbiased, failures, "stress")

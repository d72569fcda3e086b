"""Fit strain-life and stress-life constants to test results.

Errors in the test results name the parameter ``"file"``, the request field that they arrive in.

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
from .type_aliases import Floats

Regression = Literal["life", "amplitude"]  # The dependent variable.
Flags = NDArray[np.bool_]

SMALLEST_PLASTIC_STRAIN = 0.0004  # By default, smaller plastic strains are not fitted.
FEWEST_POINTS = 3  # The minimum number of points in a fit.
MOST_ROUNDS = 5000  # The maximum number of iterations in ``fit_stress_life``.


@dataclass(frozen=True)
class LifeLine:
    """A fitted median line, ``amplitude = coefficient * reversals**exponent``, and its scatter.

    The amplitude is either a stress in MPa or a plastic strain as a ratio.

    Parameters
    ----------
    coefficient : amplitude at one reversal: σ′f in MPa, or ε′f as a ratio
    exponent : b or c, dimensionless and negative
    scatter : standard deviation of log10 life about the line
    log_amplitudes : log10 of the amplitude of each failure in the fit
    """

    coefficient: float
    exponent: float
    scatter: float
    log_amplitudes: Floats

    @property
    def count(self) -> int:
        """The number of failures in the fit."""
        return self.log_amplitudes.size

    def amplitude_at(self, reversals: ArrayLike) -> Floats:
        """Return the amplitude on the median line at a life.

        Parameters
        ----------
        reversals : life, reversals (two to a cycle)

        Returns
        -------
        amplitude, in the unit of ``coefficient``
        """
        return np.asarray(self.coefficient * np.asarray(reversals, dtype=float) ** self.exponent)

    def band(self, amplitudes: Floats, confidence: float) -> tuple[Floats, Floats]:
        """Return the confidence band of the whole median line (E739, equation 10).

        Parameters
        ----------
        amplitudes : where to evaluate the band, in the unit of ``coefficient``
        confidence : probability that the band contains the true line, 0 to 1

        Returns
        -------
        the lower and the upper life at each amplitude, reversals
        """
        from scipy.special import fdtri

        x = np.log10(amplitudes)
        centre = self.log_amplitudes.mean()
        leverage = 1 / self.count + (x - centre) ** 2 / np.sum((self.log_amplitudes - centre) ** 2)
        f_quantile = fdtri(2, self.count - 2, confidence)  # Of the F distribution.
        half_width = math.sqrt(2 * f_quantile) * self.scatter * np.sqrt(leverage)
        log_median = (x - math.log10(self.coefficient)) / self.exponent
        # Clipping keeps the lives finite and above 0.
        lower = 10 ** np.clip(log_median - half_width, -30, 30)
        upper = 10 ** np.clip(log_median + half_width, -30, 30)
        return lower, upper

    def design_coefficient(self, reliability: float, confidence: float) -> float:
        """Return the coefficient of a design line, which is parallel to the median line.

        The line is shifted by the one-sided tolerance limit at the middle of the tested range.

        Parameters
        ----------
        reliability : share of parts that must outlive the design line, 0 to 1
        confidence : probability that at least that share of parts outlives it, 0 to 1

        Returns
        -------
        the shifted coefficient, in the unit of ``coefficient``
        """
        from scipy.special import nctdtrit, ndtri

        # ndtri and nctdtrit give quantiles of the normal and the noncentral t distribution.
        sqrt_count = math.sqrt(self.count)
        noncentrality = ndtri(reliability) * sqrt_count
        tolerance_factor = nctdtrit(self.count - 2, noncentrality, confidence) / sqrt_count
        return float(self.coefficient * 10 ** (tolerance_factor * self.scatter * self.exponent))


@dataclass(frozen=True)
class StrainLifeFit:
    """The result of ``fit_strain_life``.

    Parameters
    ----------
    stress_line : stress amplitude against life, which gives σ′f (MPa) and b
    plastic_line : plastic strain amplitude against life, which gives ε′f (a ratio) and c
    cyclic_strength_coefficient : K′, MPa
    cyclic_strain_hardening_exponent : n′, dimensionless
    plastic_strain : each specimen's plastic strain amplitude, a ratio
    is_plastic : whether each specimen's plastic strain was large enough to use
    """

    stress_line: LifeLine
    plastic_line: LifeLine
    cyclic_strength_coefficient: float
    cyclic_strain_hardening_exponent: float
    plastic_strain: Floats
    is_plastic: Flags


def straight_line(x: Floats, y: Floats) -> tuple[float, float]:
    """Fit ``y = intercept + slope * x`` by least squares.

    Parameters
    ----------
    x : the independent variable, in any unit
    y : the dependent variable, in any unit

    Returns
    -------
    the intercept, in the unit of ``y``, and the slope, in that unit per unit of ``x``
    """
    slope = float(np.sum((x - x.mean()) * (y - y.mean())) / np.sum((x - x.mean()) ** 2))
    return float(y.mean() - slope * x.mean()), slope


def _check_enough_failures(amplitudes: Floats, reversals: Floats, quantity: str) -> None:
    """Raise DomainError if the failures are too few, or all at one amplitude or one life."""
    if amplitudes.size < FEWEST_POINTS:
        raise DomainError(
            "file",
            f"A fit needs {FEWEST_POINTS} failures with {quantity}; there are {amplitudes.size}.",
        )
    if np.ptp(np.log10(amplitudes)) < 1e-6 or np.ptp(reversals) == 0:
        raise DomainError(
            "file", f"A fit needs failures at different levels of {quantity} and life."
        )


def _as_life_line(
    intercept: float, slope: float, scatter: float, log_amplitudes: Floats, quantity: str
) -> LifeLine:
    """Solve ``log life = intercept + slope * log amplitude`` for the amplitude."""
    # Refuse an exponent (1 / slope) outside -5 to 0, and a coefficient outside 1e-30 to 1e30.
    if not slope < -0.2 or abs(intercept / slope) > 30:
        raise DomainError("file", f"In these tests life does not fall as {quantity} rises.")
    return LifeLine(10 ** (-intercept / slope), 1 / slope, scatter, log_amplitudes)


def life_line(amplitudes: Floats, reversals: Floats, regression: Regression, what: str) -> LifeLine:
    """Fit a power law to failures, by least squares on the logarithms.

    Parameters
    ----------
    amplitudes : each failure's stress amplitude in MPa, or plastic strain amplitude as a ratio
    reversals : each failure's life, reversals
    regression : the dependent variable, ``"life"`` or ``"amplitude"``
    what : the name of the amplitudes in error messages, such as ``"stress"``

    Returns
    -------
    the median line, with its coefficient in the unit of ``amplitudes``
    """
    _check_enough_failures(amplitudes, reversals, what)
    x, y = np.log10(amplitudes), np.log10(reversals)
    if regression == "life":
        intercept, slope = straight_line(x, y)
    else:
        log_coefficient, exponent = straight_line(y, x)
        if exponent:
            intercept, slope = -log_coefficient / exponent, 1 / exponent
        else:
            intercept, slope = 0, 0  # A flat line, which _as_life_line refuses.
    scatter = math.sqrt(np.sum((y - intercept - slope * x) ** 2) / (x.size - 2))
    return _as_life_line(intercept, slope, scatter, x, what)


def fit_strain_life(
    strain: ArrayLike,
    stress: ArrayLike,
    cycles: ArrayLike,
    modulus: ArrayLike,
    regression: Regression = "life",
    smallest_plastic_strain: float = SMALLEST_PLASTIC_STRAIN,
) -> StrainLifeFit:
    """Fit σ′f, b, ε′f, c, K′ and n′ to specimens that failed. Do not pass run-outs.

    Parameters
    ----------
    strain : each specimen's total strain amplitude, a ratio
    stress : each specimen's stress amplitude at half life, MPa
    cycles : each specimen's life, cycles
    modulus : elastic modulus, either one for all specimens or one for each, MPa
    regression : the dependent variable. E739 uses ``"life"``; older practice is ``"amplitude"``.
    smallest_plastic_strain : the lowest plastic strain to fit, a ratio. A specimen below it is
        used only for σ′f and b.

    Returns
    -------
    the two life lines and the cyclic curve, in MPa and ratios
    """
    stresses = np.asarray(stress, dtype=float)
    reversals = 2 * np.asarray(cycles, dtype=float)
    plastic = np.asarray(strain, dtype=float) - stresses / np.asarray(modulus, dtype=float)
    is_plastic = (plastic >= smallest_plastic_strain) & (plastic > 0)

    stress_line = life_line(stresses, reversals, regression, "stress")
    quantity = f"a plastic strain of {smallest_plastic_strain:g} or more"
    plastic_line = life_line(plastic[is_plastic], reversals[is_plastic], regression, quantity)
    log_k, n = straight_line(np.log10(plastic[is_plastic]), np.log10(stresses[is_plastic]))
    return StrainLifeFit(stress_line, plastic_line, 10 ** min(log_k, 30), n, plastic, is_plastic)


def fit_stress_life(stress: ArrayLike, cycles: ArrayLike, runout: ArrayLike) -> LifeLine:
    """Fit Basquin's line by maximum likelihood, with log-normal life and run-outs censored.

    The method is expectation-maximisation: replace each run-out by the life that it would be
    expected to reach, fit again, and repeat until the line stops changing.

    Parameters
    ----------
    stress : each specimen's stress amplitude, MPa
    cycles : each specimen's life, or the point at which its test was stopped, cycles
    runout : whether each test was stopped before failure

    Returns
    -------
    the median line, which gives σ′f (MPa) and b
    """
    from scipy.special import log_ndtr

    stresses = np.asarray(stress, dtype=float)
    reversals = 2 * np.asarray(cycles, dtype=float)
    is_runout = np.asarray(runout, dtype=bool)
    failed = ~is_runout
    _check_enough_failures(stresses[failed], reversals[failed], "stress")

    x, y = np.log10(stresses), np.log10(reversals)
    intercept, slope = straight_line(x[failed], y[failed])
    # The floors on the deviation, here and below, prevent a division by 0.
    deviation = max(float(np.std((y - intercept - slope * x)[failed])), 1e-3)
    for _ in range(MOST_ROUNDS):
        # Expectation: the mean and variance of each run-out's log life, given that it survived.
        median = (intercept + slope * x)[is_runout]
        z = (y[is_runout] - median) / deviation
        # The standard normal density at z, divided by the probability of exceeding z.
        hazard = np.exp(-(z**2) / 2 - math.log(2 * math.pi) / 2 - log_ndtr(-z))
        expected = y.copy()
        expected[is_runout] = median + deviation * hazard
        runout_variance = deviation**2 * np.sum(np.clip(1 + z * hazard - hazard**2, 0, 1))

        # Maximisation: least squares on the completed data.
        previous = (intercept, slope, deviation)
        intercept, slope = straight_line(x, expected)
        sum_of_squares = np.sum((expected - intercept - slope * x) ** 2) + runout_variance
        deviation = max(math.sqrt(sum_of_squares / x.size), 1e-6)
        if np.allclose(previous, (intercept, slope, deviation), rtol=1e-10, atol=1e-12):
            break
    else:
        raise DomainError(
            "file", "The fit did not converge: there are too few failures and too many run-outs."
        )
    log_amplitudes = x[failed]
    failure_count = log_amplitudes.size
    unbiased_deviation = deviation * math.sqrt(failure_count / (failure_count - 2))
    return _as_life_line(intercept, slope, unbiased_deviation, log_amplitudes, "stress")

"""The strain-life method: Ramberg-Osgood, Basquin-Coffin-Manson, Neuber, Morrow and SWT.

An amplitude is half the range. The constants are fitted against reversals, and one cycle is two
reversals. Where a parameter accepts arrays, a scalar gives a float and an array gives an array.

References
----------
Shah, J. and Tartaglia, J. M. (2015), International Journal of Metalcasting 9(4).
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .hysteresis import find_loops
from .power_sum import solve
from .type_aliases import Floats
from .type_aliases import MeanStressMethod as MeanStressMethod  # Users may import it from here.

Result = Any  # A float for a scalar, an array for an array.

LOWEST_MODULUS = 1000  # MPa. A lower number was probably entered in GPa or Msi.
LOG_2 = math.log(2)
LARGEST_LOG = 700  # exp() overflows a little above this.


class StrainLife:
    """A material's cyclic stress-strain curve and strain-life curve.

    If K′ or n′ is missing, both are derived from the other constants (``n′ = b/c`` and
    ``K′ = σ′f / ε′f**n′``) and ``cyclic_curve_is_derived`` is true.

    Parameters
    ----------
    elastic_modulus : E, MPa
    fatigue_strength_coefficient : σ′f, MPa
    fatigue_strength_exponent : b, dimensionless and negative
    fatigue_ductility_coefficient : ε′f, a ratio
    fatigue_ductility_exponent : c, dimensionless and more negative than b
    cyclic_strength_coefficient : K′, MPa
    cyclic_strain_hardening_exponent : n′, dimensionless

    Examples
    --------
    >>> iron = StrainLife(170000, 900, -0.08, 0.30, -0.64)
    >>> round(iron.cycles(0.002)), round(iron.stress(0.002), 1)
    (168019, 325.2)
    """

    def __init__(
        self,
        elastic_modulus: float,
        fatigue_strength_coefficient: float,
        fatigue_strength_exponent: float,
        fatigue_ductility_coefficient: float,
        fatigue_ductility_exponent: float,
        cyclic_strength_coefficient: float | None = None,
        cyclic_strain_hardening_exponent: float | None = None,
    ) -> None:
        self.elastic_modulus = _require_between("elastic_modulus", elastic_modulus, 0, 2e6)
        if elastic_modulus < LOWEST_MODULUS:
            raise DomainError(
                "elastic_modulus",
                f"The modulus must be in MPa, and {elastic_modulus:g} is too low. Is it in GPa?",
            )
        strength = _require_between(
            "fatigue_strength_coefficient", fatigue_strength_coefficient, 0, elastic_modulus
        )
        b = _require_between("fatigue_strength_exponent", fatigue_strength_exponent, -1, -1e-3)
        ductility = _require_between(
            "fatigue_ductility_coefficient", fatigue_ductility_coefficient, 0, 1000
        )
        c = _require_between("fatigue_ductility_exponent", fatigue_ductility_exponent, -5, -1e-3)
        if not c < b:
            raise DomainError(
                "fatigue_ductility_exponent",
                f"The exponent c ({c:g}) must be more negative than b ({b:g}). Are they swapped?",
            )
        self.fatigue_strength_coefficient = strength
        self.fatigue_strength_exponent = b
        self.fatigue_ductility_coefficient = ductility
        self.fatigue_ductility_exponent = c
        # Logarithms of the elastic and the plastic strain at one reversal.
        self._log_elastic = math.log(strength / elastic_modulus)
        self._log_plastic = math.log(ductility)
        if abs(self._log_transition_reversals) > LARGEST_LOG:
            raise DomainError("fatigue_ductility_exponent", "The exponents b and c are too close.")

        k = cyclic_strength_coefficient
        n = cyclic_strain_hardening_exponent
        self.cyclic_curve_is_derived = k is None or n is None
        if k is None or n is None:
            n = b / c
            k = strength / ductility**n
        else:
            _require_between("cyclic_strength_coefficient", k, 0, elastic_modulus)
            _require_between("cyclic_strain_hardening_exponent", n, 1e-3, 1)
        self.cyclic_strength_coefficient = k
        self.cyclic_strain_hardening_exponent = n

    @property
    def _log_transition_reversals(self) -> float:
        exponent_difference = self.fatigue_strength_exponent - self.fatigue_ductility_exponent
        return (self._log_plastic - self._log_elastic) / exponent_difference

    @property
    def transition_life(self) -> float:
        """The life at which the elastic and plastic strains are equal, in cycles."""
        return math.exp(self._log_transition_reversals) / 2

    def elastic_strain_at(self, reversals: ArrayLike) -> Result:
        """Return the elastic part of the strain-life curve, ``σ′f/E * reversals**b``.

        Parameters
        ----------
        reversals : life, reversals

        Returns
        -------
        elastic strain amplitude, a ratio
        """
        log_life = np.log(_require_positive("reversals", reversals))
        return _exp_or_infinity(self._log_elastic + self.fatigue_strength_exponent * log_life)

    def plastic_strain_at(self, reversals: ArrayLike) -> Result:
        """Return the plastic part of the strain-life curve, ``ε′f * reversals**c``.

        Parameters
        ----------
        reversals : life, reversals

        Returns
        -------
        plastic strain amplitude, a ratio
        """
        log_life = np.log(_require_positive("reversals", reversals))
        return _exp_or_infinity(self._log_plastic + self.fatigue_ductility_exponent * log_life)

    def strain_at(self, reversals: ArrayLike) -> Result:
        """Return the strain on the strain-life curve, with no mean stress.

        Parameters
        ----------
        reversals : life, reversals

        Returns
        -------
        total strain amplitude, a ratio
        """
        return self.elastic_strain_at(reversals) + self.plastic_strain_at(reversals)

    def strain(self, stress_amplitude: ArrayLike) -> Result:
        """Return the strain on the cyclic stress-strain curve, ``σ/E + (σ/K′)**(1/n′)``.

        Parameters
        ----------
        stress_amplitude : σ, MPa

        Returns
        -------
        total strain amplitude, a ratio with the sign of the stress
        """
        stress = _require_finite("stress_amplitude", stress_amplitude)
        with np.errstate(over="ignore"):
            ratio = np.abs(stress) / self.cyclic_strength_coefficient
            plastic = ratio ** (1 / self.cyclic_strain_hardening_exponent)
        return _float_if_scalar(stress / self.elastic_modulus + np.copysign(plastic, stress))

    def stress(self, strain_amplitude: ArrayLike) -> Result:
        """Return the stress on the cyclic stress-strain curve: the inverse of ``strain``.

        Parameters
        ----------
        strain_amplitude : total strain amplitude, a ratio

        Returns
        -------
        stress amplitude, MPa, with the sign of the strain
        """
        strain = _require_finite("strain_amplitude", strain_amplitude)
        stress = self._solve_cyclic_curve(np.abs(strain), extra_power=0)
        return _float_if_scalar(np.copysign(stress, strain, out=stress))

    def neuber(self, elastic_stress: ArrayLike) -> tuple[Result, Result]:
        """Return the stress and strain at a notch by Neuber's rule, ``σ ε = S²/E``.

        Parameters
        ----------
        elastic_stress : S, the stress amplitude from an elastic analysis with Kt included, MPa

        Returns
        -------
        the local stress in MPa and the local strain as a ratio, both with the sign of S
        """
        elastic = _require_finite("elastic_stress", elastic_stress)
        product = np.asarray(elastic * elastic)
        product /= self.elastic_modulus
        if product.max(initial=0) > self.elastic_modulus:
            raise DomainError("elastic_stress", "The stress exceeds the modulus. Is it in Pa?")
        stress = self._solve_cyclic_curve(product, extra_power=1)
        np.copysign(stress, elastic, out=stress)
        strain = np.divide(product, stress, out=product, where=product > 0)
        return _float_if_scalar(stress), _float_if_scalar(strain)

    def notch_cycle(
        self, elastic_amplitude: ArrayLike, elastic_mean: ArrayLike
    ) -> tuple[Result, Result, Result, Result]:
        """Return the local cycle at a notch, by Neuber's rule.

        The first loading follows the cyclic curve up to the larger peak. That peak is one tip of
        the hysteresis loop, which fixes the local mean stress.

        Parameters
        ----------
        elastic_amplitude : stress amplitude from an elastic analysis with Kt included, MPa
        elastic_mean : mean stress from the same analysis, MPa

        Returns
        -------
        the local stress amplitude in MPa, strain amplitude as a ratio and mean stress in MPa, and
        the magnitude of the strain at the larger peak, a ratio
        """
        stress, strain = self.neuber(elastic_amplitude)
        peak_stress, peak_strain = self.neuber(np.add(np.abs(elastic_mean), elastic_amplitude))
        mean = _float_if_scalar(np.sign(elastic_mean) * (peak_stress - stress))
        return stress, strain, mean, peak_strain

    def _solve_cyclic_curve(self, target: Floats, extra_power: int) -> Floats:
        """Solve ``σ**extra_power * ε(σ) = target`` for σ."""
        # ε(σ) = (1/E) σ + K′**(-1/n′) σ**(1/n′). ``solve`` takes the coefficients' logarithms.
        inverse_n = 1 / self.cyclic_strain_hardening_exponent
        log_plastic = -inverse_n * math.log(self.cyclic_strength_coefficient)
        log_elastic = -math.log(self.elastic_modulus)
        return solve(
            np.asarray(target), log_elastic, 1 + extra_power, log_plastic, inverse_n + extra_power
        )

    def cycles(
        self,
        strain_amplitude: ArrayLike,
        mean_stress: ArrayLike = 0,
        mean_stress_method: MeanStressMethod = "none",
    ) -> Result:
        """Return the life at a constant strain amplitude. No endurance limit is applied.

        Parameters
        ----------
        strain_amplitude : total strain amplitude, a ratio
        mean_stress : local mean stress, MPa
        mean_stress_method : ``"morrow"`` lowers σ′f by the mean stress in the elastic term.
            ``"swt"`` (Smith, Watson and Topper) measures damage as peak stress times strain
            amplitude. With ``"none"`` the mean stress must be 0.

        Returns
        -------
        cycles to failure; infinity where a cycle does no damage
        """
        strain = _require_finite("strain_amplitude", strain_amplitude)
        mean = _require_finite("mean_stress", mean_stress)
        if strain.min(initial=0) < 0:
            raise DomainError("strain_amplitude", "An amplitude cannot be negative.")
        if strain.max(initial=0) > self.strain_at(1) * (1 + 1e-12):
            raise DomainError(
                "strain_amplitude",
                f"At a strain amplitude of {np.max(strain):.3g} the part fails within one "
                f"reversal; the strain-life curve starts at {self.strain_at(1):.3g}. Give the "
                "strain as a ratio, not a percent.",
            )

        # Every mean stress method has the form:
        #   damage_parameter = elastic * (2N)**p + plastic * (2N)**q.
        strength = self.fatigue_strength_coefficient
        damage_parameter = strain
        log_elastic = np.asarray(self._log_elastic)
        log_plastic = self._log_plastic
        p = self.fatigue_strength_exponent
        q = self.fatigue_ductility_exponent
        if mean_stress_method == "morrow":
            if np.any(mean >= strength):
                raise DomainError("mean_stress", "Morrow's rule needs a mean stress below σ′f.")
            log_elastic = np.log((strength - mean) / self.elastic_modulus)
        elif mean_stress_method == "swt":
            # Multiply the left side by the peak stress, and the right side by σ′f * (2N)**b.
            damage_parameter = (self.stress(strain) + mean) * strain
            log_elastic = log_elastic + math.log(strength)
            log_plastic += math.log(strength)
            p += self.fatigue_strength_exponent
            q += self.fatigue_strength_exponent
        elif mean_stress_method != "none":
            raise DomainError("mean_stress_method", "The method must be none, morrow or swt.")
        elif np.any(mean != 0):
            raise DomainError("mean_stress_method", "A mean stress needs a method: morrow or swt.")

        # To solve for N rather than 2N, multiply the coefficients by 2**p and 2**q.
        cycles = solve(
            np.asarray(damage_parameter), log_elastic + p * LOG_2, p, log_plastic + q * LOG_2, q
        )
        return _float_if_scalar(cycles)

    def allowable_strain(
        self, cycles: float, mean_stress: float = 0, mean_stress_method: MeanStressMethod = "none"
    ) -> float:
        """Return the strain amplitude that gives a required life: the inverse of ``cycles``.

        Parameters
        ----------
        cycles : required life, cycles
        mean_stress : local mean stress, MPa
        mean_stress_method : the mean stress correction, ``"none"``, ``"morrow"`` or ``"swt"``

        Returns
        -------
        total strain amplitude, a ratio
        """
        if not 0.5 <= cycles <= 1e30:
            raise DomainError("cycles", "The life must be at least one reversal (half a cycle).")
        self.cycles(0, mean_stress, mean_stress_method)  # Validates the mean stress and its method.
        elastic = self.elastic_strain_at(2 * cycles)
        plastic = self.plastic_strain_at(2 * cycles)
        if mean_stress_method != "swt":
            return float(elastic * (1 - mean_stress / self.fatigue_strength_coefficient) + plastic)

        # Find by bisection the stress amplitude at which peak stress times strain is the target.
        target = self.elastic_modulus * elastic * (elastic + plastic)
        low = max(-mean_stress, 0)
        # At this stress the elastic strain alone would reach the target, so it is an upper bound.
        high = low + math.sqrt(target * self.elastic_modulus)
        for _ in range(200):
            stress = (low + high) / 2
            if (stress + mean_stress) * self.strain(stress) >= target:
                high = stress
            else:
                low = stress
            if high - low <= 1e-15 * high:
                break
        return float(self.strain(high))

    def blocks(
        self, elastic_history: ArrayLike, mean_stress_method: MeanStressMethod = "swt"
    ) -> float:
        """Return the life under a repeating history. ``memory.loops`` gives the details.

        Parameters
        ----------
        elastic_history : one repetition of elastic stresses in time order, Kt included, MPa
        mean_stress_method : the mean stress correction, ``"none"``, ``"morrow"`` or ``"swt"``

        Returns
        -------
        repetitions of the history to failure; infinity if it does no damage
        """
        return find_loops(self, elastic_history, "elastic_stress", mean_stress_method).blocks


def _require_between(name: str, number: float, low: float, high: float) -> float:
    """Return the number as a float, or raise DomainError for the parameter ``name``."""
    if not low < number < high:
        sign = "negative, " if high <= 0 else ""
        raise DomainError(
            name,
            f"The {name.replace('_', ' ')} must be {sign}between {low:g} and {high:g}; "
            f"got {number:g}.",
        )
    return float(number)


def _require_finite(name: str, values: ArrayLike) -> Floats:
    """Return the values as an array, or raise DomainError for the parameter ``name``."""
    numbers = np.asarray(values, dtype=float)
    # On a scalar, the math module is much faster than NumPy.
    is_finite = np.isfinite(numbers).all() if numbers.ndim else math.isfinite(numbers)
    if not is_finite:
        raise DomainError(name, f"The {name.replace('_', ' ')} must be a finite number.")
    return numbers


def _require_positive(name: str, values: ArrayLike) -> Floats:
    """Return the values as an array, or raise DomainError for the parameter ``name``."""
    numbers = _require_finite(name, values)
    smallest = numbers.min(initial=1) if numbers.ndim else float(numbers)
    if smallest <= 0:
        raise DomainError(name, f"The {name.replace('_', ' ')} must be above 0.")
    return numbers


def _exp_or_infinity(logarithm: Floats) -> Result:
    with np.errstate(over="ignore"):
        return _float_if_scalar(np.exp(logarithm))


def _float_if_scalar(numbers: Floats) -> Result:
    return float(numbers) if np.ndim(numbers) == 0 else numbers

"""The strain-life method: Ramberg-Osgood, Basquin-Coffin-Manson, Neuber, Morrow and SWT.

All stresses and strains are amplitudes, half the range. The constants are fitted against
reversals, of which a cycle has two.

References
----------
Shah, J. and Tartaglia, J. M. (2015), International Journal of Metalcasting 9(4).
"""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .power_sum import Floats, solve

MeanStressMethod = Literal["none", "morrow", "swt"]
Result = Any  # A float for a scalar, an array for an array.

LOWEST_MODULUS = 1000  # MPa. Anything less is a modulus in GPa or Msi.
LOG_2 = math.log(2)
LARGEST_LOG = 700  # exp() overflows a little above this.


class StrainLife:
    """A material's cyclic stress-strain curve and strain-life curve. Stresses are in MPa.

    If K′ or n′ is missing, both are derived from the life constants (``n′ = b/c`` and
    ``K′ = σ′f / ε′f**n′``) and ``cyclic_curve_is_derived`` is true.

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
        self.elastic_modulus = _between("elastic_modulus", elastic_modulus, 0, 2e6)
        if elastic_modulus < LOWEST_MODULUS:
            raise DomainError(
                "elastic_modulus",
                f"The modulus is in MPa, and {elastic_modulus:g} is too low. Is it in GPa?",
            )
        self.fatigue_strength_coefficient = strength = _between(
            "fatigue_strength_coefficient", fatigue_strength_coefficient, 0, elastic_modulus
        )
        self.fatigue_strength_exponent = b = _between(
            "fatigue_strength_exponent", fatigue_strength_exponent, -1, -1e-3
        )
        self.fatigue_ductility_coefficient = ductility = _between(
            "fatigue_ductility_coefficient", fatigue_ductility_coefficient, 0, 1000
        )
        self.fatigue_ductility_exponent = c = _between(
            "fatigue_ductility_exponent", fatigue_ductility_exponent, -5, -1e-3
        )
        if not c < b:
            raise DomainError(
                "fatigue_ductility_exponent",
                f"The exponent c ({c:g}) must be more negative than b ({b:g}). Are they swapped?",
            )
        self._log_elastic, self._log_plastic = (
            math.log(strength / elastic_modulus),
            math.log(ductility),
        )
        if abs(self._log_transition_reversals) > LARGEST_LOG:
            raise DomainError("fatigue_ductility_exponent", "The exponents b and c are too close.")

        k, n = cyclic_strength_coefficient, cyclic_strain_hardening_exponent
        self.cyclic_curve_is_derived = k is None or n is None
        if k is None or n is None:
            k, n = strength / ductility ** (b / c), b / c
        else:
            _between("cyclic_strength_coefficient", k, 0, elastic_modulus)
            _between("cyclic_strain_hardening_exponent", n, 1e-3, 1)
        self.cyclic_strength_coefficient, self.cyclic_strain_hardening_exponent = k, n

    @property
    def _log_transition_reversals(self) -> float:
        slopes = self.fatigue_strength_exponent - self.fatigue_ductility_exponent
        return (self._log_plastic - self._log_elastic) / slopes

    @property
    def transition_life(self) -> float:
        """Cycles at which the elastic and plastic strains are equal."""
        return math.exp(self._log_transition_reversals) / 2

    def elastic_strain_at(self, reversals: ArrayLike) -> Result:
        """Return ``σ′f/E * reversals**b``."""
        log_life = np.log(_positive("reversals", reversals))
        return _exp(self._log_elastic + self.fatigue_strength_exponent * log_life)

    def plastic_strain_at(self, reversals: ArrayLike) -> Result:
        """Return ``ε′f * reversals**c``."""
        log_life = np.log(_positive("reversals", reversals))
        return _exp(self._log_plastic + self.fatigue_ductility_exponent * log_life)

    def strain_at(self, reversals: ArrayLike) -> Result:
        """Return the total strain amplitude that fails after so many reversals."""
        return self.elastic_strain_at(reversals) + self.plastic_strain_at(reversals)

    def strain(self, stress_amplitude: ArrayLike) -> Result:
        """Return ``σ/E + (σ/K′)**(1/n′)``, the strain on the cyclic curve."""
        stress = _finite("stress_amplitude", stress_amplitude)
        with np.errstate(over="ignore"):
            ratio = np.abs(stress) / self.cyclic_strength_coefficient
            plastic = ratio ** (1 / self.cyclic_strain_hardening_exponent)
        return _plain(stress / self.elastic_modulus + np.copysign(plastic, stress))

    def stress(self, strain_amplitude: ArrayLike) -> Result:
        """Return the stress on the cyclic curve: the inverse of ``strain``."""
        strain = _finite("strain_amplitude", strain_amplitude)
        stress = self._on_cyclic_curve(np.abs(strain), extra_power=0)
        return _plain(np.copysign(stress, strain, out=stress))

    def neuber(self, elastic_stress: ArrayLike) -> tuple[Result, Result]:
        """Return the local stress and strain for an elastic stress, Kt included: ``σ ε = S²/E``."""
        elastic = _finite("elastic_stress", elastic_stress)
        product = np.asarray(elastic * elastic)
        product /= self.elastic_modulus
        if product.max(initial=0) > self.elastic_modulus:
            raise DomainError("elastic_stress", "The stress exceeds the modulus. Is it in Pa?")
        stress = self._on_cyclic_curve(product, extra_power=1)
        np.copysign(stress, elastic, out=stress)
        return _plain(stress), _plain(np.divide(product, stress, out=product, where=product > 0))

    def _on_cyclic_curve(self, target: Floats, extra_power: int) -> Floats:
        """Solve ``σ**extra_power * ε(σ) = target`` for σ."""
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
        """Return cycles to failure; infinity where a cycle does no damage.

        ``morrow`` lowers σ′f by the mean stress in the elastic term. ``swt`` (Smith, Watson and
        Topper) takes peak stress times strain amplitude as the measure of damage. No endurance
        limit is applied.
        """
        strain = _finite("strain_amplitude", strain_amplitude)
        mean = _finite("mean_stress", mean_stress)
        if strain.min(initial=0) < 0:
            raise DomainError("strain_amplitude", "An amplitude cannot be negative.")
        if strain.max(initial=0) > self.strain_at(1) * (1 + 1e-12):
            raise DomainError(
                "strain_amplitude",
                f"A strain amplitude of {np.max(strain):.3g} fails within one reversal; the curve "
                f"starts at {self.strain_at(1):.3g}. Strain is a ratio here, not a percent.",
            )
        strength, b = self.fatigue_strength_coefficient, self.fatigue_strength_exponent
        damage, log_elastic, log_scale, extra = strain, np.asarray(self._log_elastic), 0.0, 0.0
        if mean_stress_method == "morrow":
            if np.any(mean >= strength):
                raise DomainError("mean_stress", "Morrow's rule needs a mean stress below σ′f.")
            log_elastic = np.log((strength - mean) / self.elastic_modulus)
        elif mean_stress_method == "swt":
            damage, log_scale, extra = (self.stress(strain) + mean) * strain, math.log(strength), b
        elif mean_stress_method != "none":
            raise DomainError("mean_stress_method", "Use none, morrow or swt.")
        elif np.any(mean != 0):
            raise DomainError("mean_stress_method", "A mean stress needs a method: morrow or swt.")

        # In cycles rather than reversals, each coefficient takes a factor of two to its power.
        p, q = b + extra, self.fatigue_ductility_exponent + extra
        log_a, log_b = log_elastic + log_scale, self._log_plastic + log_scale
        return _plain(solve(np.asarray(damage), log_a + p * LOG_2, p, log_b + q * LOG_2, q))

    def allowable_strain(
        self, cycles: float, mean_stress: float = 0, mean_stress_method: MeanStressMethod = "none"
    ) -> float:
        """Return the strain amplitude that lasts so many cycles: the inverse of ``cycles``."""
        if not 0.5 <= cycles <= 1e30:
            raise DomainError("cycles", "A life is at least one reversal, which is half a cycle.")
        self.cycles(0, mean_stress, mean_stress_method)  # Refuses what the forward law refuses.
        elastic, plastic = self.elastic_strain_at(2 * cycles), self.plastic_strain_at(2 * cycles)
        if mean_stress_method != "swt":
            return float(elastic * (1 - mean_stress / self.fatigue_strength_coefficient) + plastic)

        target = self.elastic_modulus * elastic * (elastic + plastic)
        low = max(-mean_stress, 0)
        high = low + math.sqrt(target * self.elastic_modulus)  # Even if elastic, this is too much.
        for _ in range(200):
            stress = (low + high) / 2
            is_enough = (stress + mean_stress) * self.strain(stress) >= target
            low, high = (low, stress) if is_enough else (stress, high)
            if high - low <= 1e-15 * high:
                break
        return float(self.strain(high))

    def blocks(
        self, elastic_history: ArrayLike, mean_stress_method: MeanStressMethod = "swt"
    ) -> float:
        """Return how often a history of elastic stresses, Kt included, repeats before failure."""
        from .memory import loops  # That module builds on this one.

        return loops(self, elastic_history, "elastic_stress", mean_stress_method).blocks


def _between(name: str, number: float, low: float, high: float) -> float:
    if not low < number < high:
        sign = "negative, " if high <= 0 else ""
        raise DomainError(
            name,
            f"The {name.replace('_', ' ')} must be {sign}between {low:g} and {high:g}; "
            f"got {number:g}.",
        )
    return float(number)


def _finite(name: str, given: ArrayLike) -> Floats:
    numbers = np.asarray(given, dtype=float)
    if not (np.isfinite(numbers).all() if numbers.ndim else math.isfinite(numbers)):
        raise DomainError(name, f"The {name.replace('_', ' ')} must be a finite number.")
    return numbers


def _positive(name: str, given: ArrayLike) -> Floats:
    numbers = _finite(name, given)
    if (numbers.min(initial=1) if numbers.ndim else float(numbers)) <= 0:
        raise DomainError(name, f"The {name.replace('_', ' ')} must be above 0.")
    return numbers


def _exp(logarithm: Floats) -> Result:
    with np.errstate(over="ignore"):
        return _plain(np.exp(logarithm))


def _plain(numbers: Floats) -> Result:
    return float(numbers) if np.ndim(numbers) == 0 else numbers

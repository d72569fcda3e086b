"""Compute the fatigue life under one constant-amplitude load, with warnings.

Stresses are in MPa and strains are ratios. ``system`` sets only the units in the warnings' text.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alloys.units import System, format_quantity
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.strain_life import MeanStressMethod

from .materials import Material

LoadKind = Literal["strain_amplitude", "stress_amplitude", "elastic_stress_amplitude"]

# The lives, in cycles, that strain-life tests usually span (Shah and Tartaglia 2015).
SHORTEST_TESTED_LIFE = 100
LONGEST_TESTED_LIFE = 5e6
EXTRAPOLATION_WARNING = (
    "This life is an extrapolation: strain-life tests usually span 100 to 5 million cycles."
)
ONE_REVERSAL = 0.5  # cycles
MAX_DISAGREEMENT_DECADES = 1  # Two lives that differ by more powers of ten get a warning.


@dataclass(frozen=True)
class Load:
    """A constant-amplitude load."""

    kind: LoadKind  # What ``amplitude`` is: a local strain, a local stress or an elastic stress.
    amplitude: float
    kt: float = 1  # The stress concentration factor. It applies only to an elastic stress.
    mean_stress: float = 0  # The local mean stress.
    mean_stress_method: MeanStressMethod = "none"


@dataclass(frozen=True)
class Life:
    """The life under a load, and the local amplitudes that the load causes."""

    cycles: float | None  # None if the life is unlimited.
    strain_amplitude: float
    stress_amplitude: float
    elastic_strain: float
    warnings: list[str]

    @property
    def plastic_strain(self) -> float:
        return max(self.strain_amplitude - self.elastic_strain, 0)

    @property
    def reversals(self) -> float | None:
        return None if self.cycles is None else 2 * self.cycles


def life_under(material: Material, load: Load, system: System = "si") -> Life:
    """Return the life, or raise DomainError if the part would fail within one reversal."""
    law = material.law
    stress, strain = _local_amplitudes(law, load)
    too_large_error = DomainError(
        load.kind,
        "At this load the part fails within one reversal, so the method does not apply. Check the "
        "load's unit.",
    )
    if strain > law.strain_at(1):
        raise too_large_error
    cycles = law.cycles(strain, load.mean_stress, load.mean_stress_method)
    if cycles < ONE_REVERSAL:
        raise too_large_error
    return Life(
        cycles=None if _is_unlimited(cycles) else cycles,
        strain_amplitude=strain,
        stress_amplitude=stress,
        elastic_strain=stress / law.elastic_modulus,
        warnings=material.warnings + _load_warnings(material, load, stress, cycles, system),
    )


def allowable_amplitudes(material: Material, load: Load, cycles: float) -> dict[LoadKind, float]:
    """Return the amplitude of each kind that lasts ``cycles``, at the load's mean stress and Kt."""
    law = material.law
    strain = law.allowable_strain(cycles, load.mean_stress, load.mean_stress_method)
    return _amplitudes_by_kind(law, law.stress(strain), strain, load.kt)


def amplitude_at_strength(material: Material, load: Load) -> float:
    """Return the amplitude at which the peak stress reaches the material's static strength.

    It is a strain or a stress, matching ``load.kind``. It is infinite if the strength is unknown.
    """
    stress = material.tension_limit - load.mean_stress
    if load.mean_stress < 0:
        stress = min(stress, material.compression_limit + load.mean_stress)
    stress = max(stress, 0)
    if math.isinf(stress):
        return stress
    law = material.law
    return _amplitudes_by_kind(law, stress, law.strain(stress), load.kt)[load.kind]


def target_life_warnings(
    material: Material, load: Load, cycles: float, system: System
) -> list[str]:
    """Return the warnings about the amplitude that lasts exactly ``cycles``."""
    stress = allowable_amplitudes(material, load, cycles)["stress_amplitude"]
    warnings = _load_warnings(material, load, stress, cycles, system)
    return [f"At the target life: {warning}" for warning in warnings]


def overload_warnings(
    material: Material, highest_stress: float, lowest_stress: float, system: System
) -> list[str]:
    """Warn if a local stress is above the static strength.

    The fatigue equations do not check this, and can give a long life to a part that breaks at once.
    """

    def warning(stress_name: str, stress: float, strength_name: str, strength: float) -> str:
        return (
            f"The {stress_name}, {format_quantity(stress, 'stress', system)}, is above the "
            f"{strength_name} strength, {format_quantity(strength, 'stress', system)}. "
            "The part may fail on its first loading."
        )

    warnings = []
    if highest_stress > material.tension_limit:
        warnings.append(warning("peak stress", highest_stress, "tensile", material.tension_limit))
    compression = -lowest_stress
    if compression > highest_stress and compression > material.compression_limit:
        name = "compressive" if material.compressive_strength else "tensile"
        warnings.append(
            warning("peak compressive stress", compression, name, material.compression_limit)
        )
    return warnings


def disagreement_warnings(law: StrainLife, stress: float, system: System = "si") -> list[str]:
    """Warn if the constants give two very different lives for one stress amplitude.

    One life comes through the cyclic curve (K′ and n′) and the strain-life curve. The other comes
    from Basquin's law (σ′f and b) alone. With consistent constants they are about equal.
    """
    cyclic_curve_life = law.cycles(min(law.strain(stress), law.strain_at(1)))
    if not 0 < cyclic_curve_life < 1e30:
        return []
    basquin_stress = law.elastic_modulus * law.elastic_strain_at(2 * cyclic_curve_life)
    decades = math.log10(stress / basquin_stress) / law.fatigue_strength_exponent
    if abs(decades) <= MAX_DISAGREEMENT_DECADES:
        return []
    factor = 10 ** min(abs(decades), 9)
    direction = "shorter" if decades > 0 else "longer"
    return [
        f"The constants disagree. At {format_quantity(stress, 'stress', system)} the cyclic curve "
        f"(K′, n′) leads to a life {factor:,.0f} times {direction} than σ′f and b alone give."
    ]


def first_disagreement_warnings(law: StrainLife, stresses: list[float]) -> list[str]:
    """Return ``disagreement_warnings`` for the first of the stresses that has any.

    That check is slow, so a quick one first skips the stresses whose two lives clearly agree. It
    reads the strain-life curve at a tenth of Basquin's life and at ten times it. The lives agree if
    the strain from the cyclic curve lies between those two strains.
    """
    stress_ratios = np.array(stresses) / law.fatigue_strength_coefficient
    log_reversals = np.log10(stress_ratios) / law.fatigue_strength_exponent
    margin = 0.999 * MAX_DISAGREEMENT_DECADES  # Borderline stresses get the full check.
    log_bounds = np.clip([log_reversals - margin, log_reversals + margin], -99, 99)
    highest_strains, lowest_strains = law.strain_at(10**log_bounds)
    strains = np.minimum(law.strain(stresses), law.strain_at(1))
    may_disagree = (strains > highest_strains) | (strains < lowest_strains)
    for stress in np.compress(may_disagree, stresses).tolist():
        if warnings := disagreement_warnings(law, stress):
            return warnings
    return []


def _is_unlimited(cycles: float) -> bool:
    """Return whether a life is infinite, or so long that its reversals overflow a float."""
    return not math.isfinite(2 * cycles)


def _local_amplitudes(law: StrainLife, load: Load) -> tuple[float, float]:
    """Return the local stress amplitude and the local strain amplitude."""
    if load.amplitude < 0:
        raise DomainError(load.kind, "An amplitude is half a range, so it cannot be negative.")
    if load.kind == "strain_amplitude":
        return law.stress(load.amplitude), load.amplitude
    if load.kind == "stress_amplitude":
        return load.amplitude, law.strain(load.amplitude)
    try:
        return law.neuber(load.kt * load.amplitude)
    except DomainError as error:
        raise DomainError(load.kind, str(error)) from None


def _amplitudes_by_kind(
    law: StrainLife, stress: float, strain: float, kt: float
) -> dict[LoadKind, float]:
    """Express a point on the cyclic curve as each kind of load, by Neuber's rule."""
    return {
        "strain_amplitude": strain,
        "stress_amplitude": stress,
        "elastic_stress_amplitude": math.sqrt(stress * strain * law.elastic_modulus) / kt,
    }


def _load_warnings(
    material: Material, load: Load, stress: float, cycles: float, system: System
) -> list[str]:
    """Return the warnings about a local stress amplitude and the life that it gives."""
    highest_stress = load.mean_stress + stress
    lowest_stress = load.mean_stress - stress
    warnings = []
    if stress == 0:
        warnings.append("With no amplitude there is no fatigue damage, so the life is unlimited.")
    elif load.mean_stress_method == "swt" and highest_stress <= 0:
        warnings.append(
            "The cycle never reaches tension. By Smith-Watson-Topper it does no damage, so the "
            "life is unlimited."
        )
    elif _is_unlimited(cycles):
        warnings.append("The life is too long to express as a number, so it is given as unlimited.")
    elif not SHORTEST_TESTED_LIFE <= cycles <= LONGEST_TESTED_LIFE:
        warnings.append(EXTRAPOLATION_WARNING)
    warnings += disagreement_warnings(material.law, stress, system)
    warnings += overload_warnings(material, highest_stress, lowest_stress, system)
    return warnings

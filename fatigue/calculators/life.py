"""The life under one constant-amplitude load, with the reasons to doubt it."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alloys.units import System, format_quantity
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.strain_life import MeanStressMethod

from .materials import Material

LoadKind = Literal["strain_amplitude", "stress_amplitude", "elastic_stress_amplitude"]

TESTED_CYCLES = (100, 5e6)  # The span of the tests behind the constants (Shah and Tartaglia 2015).
EXTRAPOLATED = (
    "This life is an extrapolation: strain-life tests usually span 100 to 5 million cycles."
)
LARGEST_DISAGREEMENT = 1  # decades of life


@dataclass(frozen=True)
class Load:
    kind: LoadKind
    amplitude: float
    kt: float = 1
    mean_stress: float = 0
    mean_stress_method: MeanStressMethod = "none"


@dataclass(frozen=True)
class Life:
    cycles: float | None  # None is unlimited.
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
    """``system`` sets the units of the warnings' text; the numbers are SI."""
    law = material.law
    stress, strain = _local_amplitudes(material, load)
    too_large = DomainError(
        load.kind,
        "This load fails within one reversal, where the method does not apply. Check its unit.",
    )
    if strain > law.strain_at(1):
        raise too_large
    cycles = law.cycles(strain, load.mean_stress, load.mean_stress_method)
    if cycles < 0.5:
        raise too_large
    warnings = material.warnings + _doubts(material, load, stress, cycles, system)
    return Life(
        cycles if math.isfinite(2 * cycles) else None,
        strain,
        stress,
        stress / law.elastic_modulus,
        warnings,
    )


def allowable(material: Material, load: Load, cycles: float) -> dict[LoadKind, float]:
    """Return the amplitudes that last so many cycles at the load's mean stress and Kt."""
    law = material.law
    strain = law.allowable_strain(cycles, load.mean_stress, load.mean_stress_method)
    return _amplitudes(law, law.stress(strain), strain, load)


def strongest(material: Material, load: Load) -> float:
    """Return the amplitude, of the load's own kind, whose peak just reaches the strength."""
    (tensile, compressive), mean = material.peak_limits, load.mean_stress
    stress = max(min(tensile - mean, compressive + mean if mean < 0 else math.inf), 0)
    if math.isinf(stress):
        return stress
    return _amplitudes(material.law, stress, material.law.strain(stress), load)[load.kind]


def _amplitudes(law: StrainLife, stress: float, strain: float, load: Load) -> dict[LoadKind, float]:
    elastic = math.sqrt(stress * strain * law.elastic_modulus) / load.kt
    return {
        "strain_amplitude": strain,
        "stress_amplitude": stress,
        "elastic_stress_amplitude": elastic,
    }


def target_doubts(material: Material, load: Load, cycles: float, system: System) -> list[str]:
    stress = allowable(material, load, cycles)["stress_amplitude"]
    return [
        f"At the target life: {doubt}" for doubt in _doubts(material, load, stress, cycles, system)
    ]


def _local_amplitudes(material: Material, load: Load) -> tuple[float, float]:
    law = material.law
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


def _doubts(
    material: Material, load: Load, stress: float, cycles: float, system: System
) -> list[str]:
    doubts = []
    if stress == 0:
        doubts.append("With no amplitude there is no fatigue damage, so the life is unlimited.")
    elif load.mean_stress_method == "swt" and stress + load.mean_stress <= 0:
        doubts.append(
            "The cycle never reaches tension. By Smith-Watson-Topper it does no damage, so the "
            "life is unlimited."
        )
    elif not math.isfinite(2 * cycles):
        doubts.append("The life is too long to express as a number, so it is given as unlimited.")
    elif not TESTED_CYCLES[0] <= cycles <= TESTED_CYCLES[1]:
        doubts.append(EXTRAPOLATED)
    mean = load.mean_stress
    doubts += disagreement(material.law, stress, system)
    return doubts + overloads(material, mean + stress, mean - stress, system)


def overloads(material: Material, highest: float, lowest: float, system: System) -> list[str]:
    """Check a load's local extremes, as the equations can give a long life to a broken part."""
    tensile, compressive = material.peak_limits
    peaks = [("peak stress", highest, "tensile", tensile)]
    if -lowest > highest:
        kind = "compressive" if material.compressive_strength else "tensile"
        peaks.append(("peak compressive stress", -lowest, kind, compressive))
    return [
        f"The {name}, {format_quantity(peak, 'stress', system)}, is above the {kind} strength, "
        f"{format_quantity(limit, 'stress', system)}. The part may fail on its first loading."
        for name, peak, kind, limit in peaks
        if peak > limit
    ]


def first_disagreement(law: StrainLife, stresses: list[float]) -> list[str]:
    """Return ``disagreement`` for the first stress that has one, having screened them at once."""
    # Strain falls with life, so no equation need be solved to place a life between two others.
    ratios = np.array(stresses) / law.fatigue_strength_coefficient
    decades = np.log10(ratios) / law.fatigue_strength_exponent
    margin = 0.999 * LARGEST_DISAGREEMENT
    most, least = law.strain_at(10 ** np.clip([decades - margin, decades + margin], -99, 99))
    strains = np.minimum(law.strain(stresses), law.strain_at(1))
    suspects = np.compress((strains > most) | (strains < least), stresses).tolist()
    return next(filter(None, (disagreement(law, stress) for stress in suspects)), [])


def disagreement(law: StrainLife, stress: float, system: System = "si") -> list[str]:
    """Compare the two lives that the constants give for one stress: they should be alike."""
    strain = law.strain(stress)
    by_cyclic_curve = law.cycles(min(strain, law.strain_at(1)))
    if not 0 < by_cyclic_curve < 1e30:
        return []
    basquin_stress = law.elastic_modulus * law.elastic_strain_at(2 * by_cyclic_curve)
    decades = math.log10(stress / basquin_stress) / law.fatigue_strength_exponent
    if abs(decades) <= LARGEST_DISAGREEMENT:
        return []
    factor = f"{10 ** min(abs(decades), 9):,.0f}"
    return [
        f"The constants disagree. At {format_quantity(stress, 'stress', system)} the cyclic curve "
        f"(K′, n′) leads to a life {factor} times {'shorter' if decades > 0 else 'longer'} than "
        "σ′f and b alone give."
    ]

"""Run the pore statistics model of Noguchi and Miyazaki on a user's inputs."""

import math
from dataclasses import dataclass, replace

from fatigue.laws import DomainError
from fatigue.laws.porosity import (
    SHAPES,
    Pores,
    SmallCrackLaw,
    estimated_growth_constant,
    fit_section,
)
from fatigue.readers.sections import SectionCount, read_section

from .inputs import ModelInputs

AC4B_GRADES = ("AC4B",)
VALIDATED_ON = (
    "Cast AC4B-T6 aluminum in rotating bending, failing from surface pores within a million "
    "cycles. The estimate of C₅ also draws on steels, wrought aluminum, brass and titanium."
)
MAX_VALIDATED_CYCLES = 1e6
MIN_COUNTED_PORES = 100  # A fit to fewer gets a warning.
DEFAULT_RELIABILITY = 0.5


@dataclass(frozen=True)
class PorosityResult:
    """The life that starts at one known pore, or at the largest pore that statistics predict."""

    law: SmallCrackLaw
    stress: float  # The amplitude, in MPa.
    sqrt_area: float  # The size of that pore, in µm.
    cycles: float
    warnings: list[str]

    # Only with pore statistics.
    pores: Pores | None
    surface_area: float  # The stressed surface, in mm².
    reliability: float | None
    section_count: SectionCount | None  # Only if the statistics were fitted to a count.

    def sqrt_area_at(self, reliability: float) -> float:
        """Return the pore size that this fraction of parts stays below."""
        if self.pores is None:
            return self.sqrt_area
        return self.pores.largest(self.surface_area, reliability)


def calculate(inputs: ModelInputs) -> PorosityResult:
    """Compute a life from one pore, from typed statistics, or from pores counted on a section."""
    typed = inputs.typed
    stress = inputs.stress_amplitude()
    law, law_warnings = read_law(inputs)
    warnings = [
        *inputs.scope_warnings("the pore statistics model", "AC4B-T6", AC4B_GRADES),
        *inputs.dataset_warnings,
        *law_warnings,
    ]
    descriptions = [name for name in ("sqrt_area", "pores", "file") if typed.get(name)]
    if len(descriptions) > 1:
        raise DomainError("sqrt_area", "Give one of sqrt_area, pores and a file of counted pores.")

    pores = None
    section_count = None
    if typed.get("file") is not None:
        section_count = read_section(typed["file"], inputs.required("section_area"))
        pores = fit_section(section_count.radii, section_count.counts, section_count.area)
        warnings += _count_warnings(section_count, pores)
    elif typed.get("pores"):
        pores = Pores(**typed["pores"])

    surface_area = 0.0
    reliability = None
    if pores:
        surface_area = inputs.required("surface_area")
        reliability = typed.get("reliability") or DEFAULT_RELIABILITY
        sqrt_area = pores.largest(surface_area, reliability)
    else:
        sqrt_area = inputs.required("sqrt_area")
        warnings += inputs.small_size_warnings()
        if typed.get("reliability"):
            warnings.append("The reliability is not applied: one known pore has no scatter.")

    cycles = law.cycles(stress, sqrt_area)
    if math.isinf(cycles):
        warnings.append(
            "At this reliability no pore meets the surface, so pores set no limit. "
            "Something else will."
        )
    warnings += validity_warnings(law, stress, cycles)
    return PorosityResult(
        law, stress, sqrt_area, cycles, warnings, pores, surface_area, reliability, section_count
    )


def read_law(
    inputs: ModelInputs, default_diameter: float | None = None
) -> tuple[SmallCrackLaw, list[str]]:
    """Return the crack growth law, and a warning if its constant C₅ is only an estimate.

    C₅ is typed, or calibrated on a drilled specimen, or else estimated from the yield strength.
    ``default_diameter`` is the specimen's, in mm.
    """
    yield_strength = inputs.required("yield_strength")
    law = SmallCrackLaw(
        inputs.required("elastic_modulus"),
        yield_strength,
        inputs.required("diameter", default_diameter),
        estimated_growth_constant(yield_strength),
    )
    drilled = inputs.typed.get("drilled")
    growth_constant = inputs.typed.get("growth_constant")
    if drilled and growth_constant:
        raise DomainError(
            "growth_constant", "Give a growth constant or a drilled specimen, but not both."
        )
    if drilled:
        specimen_law = replace(law, diameter=drilled.get("diameter") or law.diameter)
        growth_constant = specimen_law.calibrated(
            drilled["stress_amplitude"], drilled["sqrt_area"], drilled["cycles"]
        )
    if growth_constant:
        return replace(law, growth_constant=growth_constant), []
    return law, [
        "C₅ is estimated from the yield strength, which can be out by a factor of 2 in life. A "
        "drilled specimen calibrates it."
    ]


def validity_warnings(law: SmallCrackLaw, stress: float, cycles: float) -> list[str]:
    """Warn if the stress or the life is outside what the paper validated."""
    warnings = []
    if MAX_VALIDATED_CYCLES < cycles < math.inf:
        warnings.append("The law was validated up to a million cycles, and has no endurance limit.")
    if stress < 0.5 * law.yield_strength:
        warnings.append(
            "Under half the yield strength the paper expects stress intensity, not this "
            "law, to govern."
        )
    if stress > law.yield_strength:
        warnings.append("The stress is above the yield strength, outside high-cycle fatigue.")
    return warnings


def _count_warnings(section_count: SectionCount, pores: Pores) -> list[str]:
    """Return the file reader's notes, and a warning if the fit to the count is poor."""
    warnings = [str(note) for note in section_count.notes]
    min_shape, max_shape = SHAPES  # The range that the fit searches.
    shape_is_at_limit = not min_shape * 1.01 < pores.shape < max_shape * 0.99
    if section_count.counts.sum() < MIN_COUNTED_PORES or shape_is_at_limit:
        warnings.append("The count settles the distribution's tail poorly. Count more pores.")
    return warnings

"""Run the pore statistics model on a user's inputs."""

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

from .parameters import Inputs

VALIDATED_ON = (
    "Cast AC4B-T6 aluminum in rotating bending, failing from surface pores within a "
    "million cycles. "
    "The estimate of C₅ also draws on steels, wrought aluminum, brass and titanium."
)
LONGEST_VALIDATED = 1e6
FEWEST_COUNTED = 100


@dataclass(frozen=True)
class Answer:
    law: SmallCrackLaw
    stress: float
    sqrt_area: float
    cycles: float
    pores: Pores | None
    surface: float
    reliability: float | None
    counted: SectionCount | None
    warnings: list[str]

    def at_reliability(self, reliability: float) -> float:
        return self.pores.largest(self.surface, reliability) if self.pores else self.sqrt_area


def law_of(inputs: Inputs, diameter: float | None = None) -> tuple[SmallCrackLaw, list[str]]:
    strength = inputs.number("yield_strength")
    law = SmallCrackLaw(
        inputs.number("elastic_modulus"),
        strength,
        inputs.number("diameter", diameter),
        estimated_growth_constant(strength),
    )
    drilled, constant = inputs.given.get("drilled"), inputs.given.get("growth_constant")
    if drilled and constant:
        raise DomainError(
            "growth_constant", "Give a growth constant or a drilled specimen, but not both."
        )
    if drilled:
        specimen = replace(law, diameter=drilled.get("diameter") or law.diameter)
        constant = specimen.calibrated(
            drilled["stress_amplitude"], drilled["sqrt_area"], drilled["cycles"]
        )
    if constant:
        return replace(law, growth_constant=constant), []
    return law, [
        "C₅ is estimated from the yield strength, which can be out by a factor of 2 in life. A "
        "drilled specimen calibrates it."
    ]


def doubts(law: SmallCrackLaw, stress: float, cycles: float) -> list[str]:
    checks = {
        (
            "The law was validated up to a million cycles, and has no endurance limit."
        ): LONGEST_VALIDATED < cycles < math.inf,
        (
            "Under half the yield strength the paper expects stress intensity, not this "
            "law, to govern."
        ): stress < 0.5 * law.yield_strength,
        "The stress is above the yield strength, outside high-cycle fatigue.": stress
        > law.yield_strength,
    }
    return [text for text, holds in checks.items() if holds]


def answer(inputs: Inputs) -> Answer:
    given = inputs.given
    stress = inputs.number("stress_amplitude")
    if stress < 1:
        raise DomainError("stress_amplitude", "Give a stress amplitude of at least 1 MPa.")
    law, estimated = law_of(inputs)
    warnings = inputs.scope_warnings("the pore statistics model", "AC4B-T6", ("AC4B",)) + estimated
    if sum(bool(given.get(name)) for name in ("sqrt_area", "pores", "file")) > 1:
        raise DomainError("sqrt_area", "Give one of sqrt_area, pores and a file of counted pores.")

    pores, counted, surface, reliability = (
        Pores(**given["pores"]) if given.get("pores") else None,
        None,
        0.0,
        None,
    )
    if given.get("file") is not None:
        counted = read_section(given["file"], inputs.number("section_area"))
        pores = fit_section(counted.radii, counted.counts, counted.area)
        warnings += map(str, counted.notes)
        if (
            counted.counts.sum() < FEWEST_COUNTED
            or not SHAPES[0] * 1.01 < pores.shape < SHAPES[1] * 0.99
        ):
            warnings.append("The count settles the distribution's tail poorly. Count more pores.")
    if pores:
        surface, reliability = inputs.number("surface_area"), given.get("reliability") or 0.5
        sqrt_area = pores.largest(surface, reliability)
    else:
        sqrt_area = inputs.number("sqrt_area")
        warnings += inputs.size_doubts()
        if given.get("reliability"):
            warnings.append("The reliability is not applied: one known pore has no scatter.")
    cycles = law.cycles(stress, sqrt_area)
    if math.isinf(cycles):
        warnings.append(
            "At this reliability no pore meets the surface, so pores set no limit. "
            "Something else will."
        )
    warnings += doubts(law, stress, cycles)
    return Answer(law, stress, sqrt_area, cycles, pores, surface, reliability, counted, warnings)

"""Compute how a fatigue life changes when each of its inputs is raised and lowered."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from alloys.properties.representative import LIFE_CONSTANTS
from alloys.units import System
from fatigue.laws import DomainError, StrainLife

from .life import life_under
from .loads import Load
from .materials import Material


@dataclass(frozen=True)
class Variation:
    """The lives with one input raised (``up``) and lowered (``down``)."""

    parameter: str
    up: float | None
    down: float | None


@dataclass(frozen=True)
class Sensitivity:
    """The lives in cycles. None means that a life is unlimited or cannot be computed."""

    baseline: float | None  # The life with no input changed.
    rows: list[Variation]
    # With all inputs changed at once: "up", "down", or each in its "worst" or "best" direction.
    together: dict[str, float | None]
    warnings: list[str]


def study_sensitivity(
    material: Material, load: Load, change: float, system: System = "si"
) -> Sensitivity:
    """Multiply each input by ``1 + change`` and by ``1 - change``, alone and all together."""
    baseline = life_under(material, load, system)
    inputs = [*_load_inputs(load), *_material_inputs(material)]
    up = 1 + change
    down = 1 - change
    variation_warnings = []

    def cycles_with(factors: Mapping[str, float]) -> float:
        """Return the life in cycles: infinite if it is unlimited, 0 if it cannot be computed."""
        try:
            life = life_under(_scaled_material(material, factors), _scaled_load(load, factors))
        except DomainError as error:
            variation_warnings.append(f"The life of one variation cannot be computed. {error}")
            return 0
        return life.cycles or math.inf

    rows = []
    worst_factors = {}
    best_factors = {}
    for name in inputs:
        life_raised = cycles_with({name: up})
        life_lowered = cycles_with({name: down})
        rows.append(Variation(name, _finite_life(life_raised), _finite_life(life_lowered)))
        raising_shortens_life = life_raised < life_lowered
        worst_factors[name] = up if raising_shortens_life else down
        best_factors[name] = down if raising_shortens_life else up

    together = {
        "up": _finite_life(cycles_with(dict.fromkeys(inputs, up))),
        "down": _finite_life(cycles_with(dict.fromkeys(inputs, down))),
        "worst": _finite_life(cycles_with(worst_factors)),
        "best": _finite_life(cycles_with(best_factors)),
    }
    warnings = [*baseline.warnings, *dict.fromkeys(variation_warnings)]
    return Sensitivity(baseline.cycles, rows, together, warnings)


def _load_inputs(load: Load) -> list[str]:
    names: list[str] = [load.kind]
    if load.kt != 1:
        names.append("kt")
    if load.mean_stress != 0:
        names.append("mean_stress")
    if load.elastic_mean_stress != 0:
        names.append("elastic_mean_stress")
    return names


def _material_inputs(material: Material) -> list[str]:
    """Return the constants to vary. K′ and n′ are left out if they are derived from the others."""
    if material.law.cyclic_curve_is_derived:
        return list(LIFE_CONSTANTS)
    return list(material.constants)


def _scaled_load(load: Load, factors: Mapping[str, float]) -> Load:
    return replace(
        load,
        amplitude=load.amplitude * factors.get(load.kind, 1),
        kt=load.kt * factors.get("kt", 1),
        mean_stress=load.mean_stress * factors.get("mean_stress", 1),
        elastic_mean_stress=load.elastic_mean_stress * factors.get("elastic_mean_stress", 1),
    )


def _scaled_material(material: Material, factors: Mapping[str, float]) -> Material:
    constants = material.constants
    scaled = {name: constants[name] * factors.get(name, 1) for name in _material_inputs(material)}
    return replace(material, law=StrainLife(**scaled))


def _finite_life(cycles: float) -> float | None:
    return cycles if 0 < cycles < math.inf else None

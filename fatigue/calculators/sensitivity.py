"""How a life changes when its inputs do."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from alloys.properties.representative import LIFE_CONSTANTS
from alloys.units import System
from fatigue.laws import DomainError, StrainLife

from .life import Load, life_under
from .materials import Material


@dataclass(frozen=True)
class Row:
    """Lives with one input raised and lowered. ``None`` is unlimited, or outside the model."""

    parameter: str
    up: float | None
    down: float | None


@dataclass(frozen=True)
class Sensitivity:
    baseline: float | None
    rows: list[Row]
    together: dict[str, float | None]  # All up, all down, and each in its worst or best direction.
    warnings: list[str]


def sensitivity(
    material: Material, load: Load, change: float, system: System = "si"
) -> Sensitivity:
    baseline = life_under(material, load, system)
    # A derived K′ and n′ are no inputs: they follow the constants that are varied.
    names = LIFE_CONSTANTS if material.law.cyclic_curve_is_derived else tuple(material.constants)
    loads = [load.kind, *["kt"] * (load.kt != 1), *["mean_stress"] * (load.mean_stress != 0)]
    inputs = [*loads, *names]
    refusals: dict[str, None] = {}

    def length(factors: Mapping[str, float]) -> float:
        """Return the life as a number that sorts: infinite if unlimited, 0 if there is none."""
        varied = replace(
            load,
            amplitude=load.amplitude * factors.get(load.kind, 1),
            kt=load.kt * factors.get("kt", 1),
            mean_stress=load.mean_stress * factors.get("mean_stress", 1),
        )
        try:
            law = StrainLife(
                **{name: material.constants[name] * factors.get(name, 1) for name in names}
            )
            return life_under(replace(material, law=law), varied).cycles or math.inf
        except DomainError as error:
            refusals[f"A variation has no life. {error}"] = None
            return 0

    def life(factors: Mapping[str, float]) -> float | None:
        cycles = length(factors)
        return cycles if 0 < cycles < math.inf else None

    up, down = 1 + change, 1 - change
    rows = [Row(name, life({name: up}), life({name: down})) for name in inputs]
    harms = {name: length({name: up}) < length({name: down}) for name in inputs}
    together = {
        "up": life(dict.fromkeys(inputs, up)),
        "down": life(dict.fromkeys(inputs, down)),
        "worst": life({name: up if harms[name] else down for name in inputs}),
        "best": life({name: down if harms[name] else up for name in inputs}),
    }
    return Sensitivity(baseline.cycles, rows, together, [*baseline.warnings, *refusals])

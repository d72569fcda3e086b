"""The damage of a repeating load history, with the reasons to doubt it."""

import math
from dataclasses import dataclass

import numpy as np

from alloys.units import System, format_quantity
from alloys.units.parsing import HIGHEST_BARE_STRAIN
from fatigue.laws import DomainError
from fatigue.laws.memory import Loops, Quantity, loops
from fatigue.laws.power_sum import Floats
from fatigue.laws.strain_life import MeanStressMethod

from .life import TESTED_CYCLES, disagreement, overloads
from .materials import Material

NOTABLE_SHARE = 0.1
SLIGHT_STRAIN = 2e-4  # A history that never exceeds this was probably scaled twice.


@dataclass(frozen=True)
class Damage:
    loops: Loops
    warnings: list[str]

    @property
    def blocks(self) -> float | None:
        return self.loops.blocks if math.isfinite(self.loops.blocks) else None

    def worst(self, count: int) -> list[dict[str, float]]:
        """Return the most damaging loops, each with its share of the damage."""
        own = self.loops
        names = ("range", "mean", "strain_amplitude", "stress_amplitude", "mean_stress", "cycles")
        return [
            {name: float(getattr(own, name)[place]) for name in names}
            | {"share": own.blocks / own.cycles[place]}
            for place in np.argsort(own.cycles, kind="stable")[:count]
            if self.blocks and math.isfinite(own.cycles[place])
        ]


def damage_of(
    material: Material,
    history: Floats,
    quantity: Quantity,
    method: MeanStressMethod,
    system: System = "si",
) -> Damage:
    """``history`` is in MPa, Kt included, or is strain as a ratio."""
    if quantity == "strain" and np.abs(history).max(initial=0) >= HIGHEST_BARE_STRAIN:
        raise DomainError(
            "history",
            f"The strain reaches {np.abs(history).max():.3g}, which is too large for a ratio. For "
            "percent give a scale of 0.01, and for microstrain 1e-6.",
        )
    found = loops(material.law, history, quantity, method)
    doubts = _doubts(material, found, system)
    highest, lowest = _extremes(material, found, history, quantity)
    return Damage(found, material.warnings + doubts + overloads(material, highest, lowest, system))


def _extremes(
    material: Material, found: Loops, history: Floats, quantity: Quantity
) -> tuple[float, float]:
    """Return the highest and lowest local stress."""
    if found.cycles.size:
        mean, amplitude = found.mean_stress, found.stress_amplitude
        return float(np.max(mean + amplitude)), float(np.min(mean - amplitude))
    law, level = material.law, float(history[0]) if history.size else 0
    steady = law.stress(level) if quantity == "strain" else law.neuber(level)[0]
    return steady, steady


def _doubts(material: Material, found: Loops, system: System) -> list[str]:
    if not found.cycles.size:
        return ["The history never changes, so it does no damage and the life is unlimited."]
    if not math.isfinite(found.blocks):
        return [
            "No loop reaches tension or is large enough to do damage, so the life is unlimited."
        ]
    doubts = []
    untested = (found.cycles < TESTED_CYCLES[0]) | (found.cycles > TESTED_CYCLES[1])
    if (share := float(np.sum(1 / found.cycles[untested])) * found.blocks) > NOTABLE_SHARE:
        doubts.append(
            f"{share * 100:.0f} % of the damage is an extrapolation: it comes from "
            "loops with lives "
            "outside 100 to 5 million cycles."
        )
    if found.blocks < 1:
        doubts.append("The part fails before the first block ends.")
    if found.strain_amplitude.max() < SLIGHT_STRAIN:
        largest = format_quantity(float(found.stress_amplitude.max()), "stress", system)
        doubts.append(
            f"The largest cycle has an amplitude of only {largest}. Check the scale: a unit in "
            "the heading is converted without it."
        )
    return doubts + disagreement(material.law, float(found.stress_amplitude.max()), system)

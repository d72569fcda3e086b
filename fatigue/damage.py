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
from fatigue.life import TESTED_CYCLES, disagreement
from fatigue.materials import Material

NOTABLE_SHARE = 0.1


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
    return Damage(found, material.warnings + _doubts(material, found, system))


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
    peak = float(np.max(found.mean_stress + found.stress_amplitude))
    if peak > (material.tensile_strength or math.inf):
        doubts.append(
            f"The peak stress, {format_quantity(peak, 'stress', system)}, is above the "
            "tensile strength."
        )
    return doubts + disagreement(material.law, float(found.stress_amplitude.max()), system)

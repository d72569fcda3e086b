"""Compute the damage done by a repeating load history, with warnings.

A *loop* is one closed stress-strain cycle in the history. ``Loops.cycles`` holds each loop's life:
the number of such cycles that would cause failure.
"""

import math
from dataclasses import dataclass

import numpy as np

from alloys.units import System, format_number, format_quantity
from alloys.units.parsing import MAX_STRAIN_RATIO
from fatigue.laws import DomainError
from fatigue.laws.block_programs import level_loops
from fatigue.laws.memory import Loops, Quantity
from fatigue.laws.memory import loops as hysteresis_loops
from fatigue.laws.power_sum import Floats
from fatigue.laws.strain_life import MeanStressMethod
from fatigue.readers.block_programs import BlockProgram

from .life import (
    LONGEST_TESTED_LIFE,
    SHORTEST_TESTED_LIFE,
    disagreement_warnings,
    morrow_warnings,
    overload_warnings,
)
from .materials import Material

# Warn if loops with extrapolated lives cause more than this fraction of the damage.
MAX_EXTRAPOLATED_SHARE = 0.1
# Warn if a cycle that a block program leaves out would add more than this fraction to its damage.
MAX_OMITTED_SHARE = 0.05
# If no strain amplitude reaches this, the history's unit was probably converted twice: once from
# its column heading, and again by the user's scale factor.
MIN_LIKELY_STRAIN = 2e-4
NEGLIGIBLE_MEAN_STRESS = 1e-6  # MPa. A mean stress up to this is zero with a rounding error.


@dataclass(frozen=True)
class Damage:
    """The result for one block, which is one pass through the history."""

    loops: Loops
    warnings: list[str]

    @property
    def blocks(self) -> float | None:
        """Return the number of blocks to failure, or None if it is unlimited."""
        return self.loops.blocks if math.isfinite(self.loops.blocks) else None

    def worst_loops(self, count: int) -> list[dict[str, float]]:
        """Return up to ``count`` loops, most damaging first, each with its share of the damage."""
        blocks = self.blocks
        if not blocks:
            return []
        loops = self.loops
        damages = loops.damages
        return [
            {
                "range": float(loops.range[index]),
                "mean": float(loops.mean[index]),
                "strain_amplitude": float(loops.strain_amplitude[index]),
                "stress_amplitude": float(loops.stress_amplitude[index]),
                "mean_stress": float(loops.mean_stress[index]),
                "cycles": float(loops.cycles[index]),
                "count": 1.0 if loops.count is None else float(loops.count[index]),
                "share": blocks * damages[index],
            }
            for index in np.argsort(-damages, kind="stable")[:count]
            if math.isfinite(loops.cycles[index])
        ]


def damage_of(
    material: Material,
    history: Floats | BlockProgram,
    quantity: Quantity,
    method: MeanStressMethod,
    system: System = "si",
) -> Damage:
    """Compute the damage of one block.

    ``history`` holds elastic stresses in MPa, already multiplied by Kt, or local strains as
    ratios. ``quantity`` says which. It may also be a block program of either. ``system`` sets only
    the units in the warnings' text.
    """
    program = None
    if isinstance(history, BlockProgram):
        program = history
        # The checks below need only the highest and the lowest load of each level.
        history = np.concatenate(
            [program.means + program.amplitudes, program.means - program.amplitudes]
        )
    if quantity == "strain":
        peak_strain = np.abs(history).max(initial=0)
        if peak_strain >= MAX_STRAIN_RATIO:
            raise DomainError(
                "history",
                f"The strain reaches {peak_strain:.3g}, which is too large for a ratio. Give a "
                "scale of 0.01 if the history is in percent, or 1e-6 if it is in microstrain.",
            )
    if program:
        loops = level_loops(
            material.law, program.amplitudes, program.means, program.counts, quantity, method
        )
    else:
        loops = hysteresis_loops(material.law, history, quantity, method)
    highest, lowest = _local_stress_extremes(material, loops, history, quantity)
    warnings = [
        *material.warnings,
        *_loop_warnings(material, loops, system),
        *overload_warnings(material, highest, lowest, system),
    ]
    if program:
        warnings += _level_change_warnings(material, loops, history, quantity, method)
    if np.any(np.abs(loops.mean_stress) > NEGLIGIBLE_MEAN_STRESS):
        warnings = morrow_warnings(material, method) + warnings
    return Damage(loops, warnings)


def _level_change_warnings(
    material: Material, levels: Loops, peaks: Floats, quantity: Quantity, method: MeanStressMethod
) -> list[str]:
    """Warn if the cycle from a program's highest load to its lowest would shorten the life."""
    if np.ptp(peaks) <= levels.range.max() * (1 + 1e-9):  # It is one of the levels.
        return []
    omitted = hysteresis_loops(material.law, [peaks.max(), peaks.min()], quantity, method)
    if omitted.damage <= MAX_OMITTED_SHARE * levels.damage:
        return []
    blocks = format_number(1 / (levels.damage + omitted.damage), "cycles", "si")
    return [
        "Changing between the levels makes a cycle from the highest load to the lowest, which is "
        f"not in the table. With one such cycle in each block, the life is {blocks} blocks. Add it "
        "as a row if it happens."
    ]


def _local_stress_extremes(
    material: Material, loops: Loops, history: Floats, quantity: Quantity
) -> tuple[float, float]:
    """Return the highest and the lowest local stress, in MPa."""
    if loops.cycles.size:
        highest = np.max(loops.mean_stress + loops.stress_amplitude)
        lowest = np.min(loops.mean_stress - loops.stress_amplitude)
        return float(highest), float(lowest)

    # With no loops, the load is constant.
    constant_load = float(history[0]) if history.size else 0
    if quantity == "strain":
        stress = material.law.stress(constant_load)
    else:
        stress, _ = material.law.neuber(constant_load)
    return stress, stress


def _loop_warnings(material: Material, loops: Loops, system: System) -> list[str]:
    if not loops.cycles.size:
        return ["The history never changes, so it does no damage and the life is unlimited."]
    if not math.isfinite(loops.blocks):
        return [
            "No loop reaches tension or is large enough to do damage, so the life is unlimited."
        ]

    warnings = []
    is_extrapolated = (loops.cycles < SHORTEST_TESTED_LIFE) | (loops.cycles > LONGEST_TESTED_LIFE)
    extrapolated_share = float(np.sum(loops.damages[is_extrapolated])) * loops.blocks
    if extrapolated_share > MAX_EXTRAPOLATED_SHARE:
        warnings.append(
            f"{extrapolated_share * 100:.0f} % of the damage is an extrapolation: it comes from "
            "loops with lives outside 100 to 5 million cycles."
        )
    if loops.blocks < 1:
        warnings.append("The part fails before the first block ends.")
    largest_amplitude = float(loops.stress_amplitude.max())
    if loops.strain_amplitude.max() < MIN_LIKELY_STRAIN:
        amplitude_text = format_quantity(largest_amplitude, "stress", system)
        warnings.append(
            f"The largest cycle has an amplitude of only {amplitude_text}. Check the scale. If "
            "the column heading has a unit, the values are already converted and need no scale."
        )
    return warnings + disagreement_warnings(material.law, largest_amplitude, system)

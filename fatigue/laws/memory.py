"""Local hysteresis under a repeating history, and its damage by Miner's rule.

Branches follow Masing's rule, the cyclic curve doubled. When a loop closes, the material remembers
the branch that the loop interrupted and carries on along it.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .counting import checked, closed_block
from .errors import DomainError
from .power_sum import Floats
from .strain_life import MeanStressMethod, StrainLife

Quantity = Literal["elastic_stress", "strain"]
Places = NDArray[np.intp]


@dataclass(frozen=True)
class Loops:
    """The closed loops of one block. ``range`` and ``mean`` are those of the history itself."""

    range: Floats
    mean: Floats
    strain_amplitude: Floats
    stress_amplitude: Floats
    mean_stress: Floats
    cycles: Floats  # The life if each loop alone were repeated.

    @property
    def damage(self) -> float:
        return float(np.sum(1 / self.cycles))

    @property
    def blocks(self) -> float:
        return 1 / self.damage if self.damage else math.inf


def loops(
    law: StrainLife,
    history: ArrayLike,
    quantity: Quantity = "elastic_stress",
    method: MeanStressMethod = "swt",
) -> Loops:
    """Follow one block of elastic stresses (MPa, Kt included) or local strains."""
    points = closed_block(checked(history))
    origins, closing = _trace(points.tolist())
    on_branch = origins >= 0
    # A point with no origin lies on the cyclic curve itself, and is reached from zero.
    amplitudes = np.where(on_branch, (points - points[origins]) / 2, points)
    try:
        if quantity == "strain":
            stress, strain = law.stress(amplitudes), amplitudes
        else:
            stress, strain = law.neuber(amplitudes)
        if points.size and abs(strain[0]) > law.strain_at(1):
            raise DomainError(
                "history", "The largest load fails within one reversal. Check its unit and scale."
            )
        local = _summed_to_the_root(np.where(on_branch, 2 * stress, stress), origins)
        opening = origins[closing]
        mean_stress = (local[closing] + local[opening]) / 2
        loop_strain = np.abs(strain[closing])
        cycles = law.cycles(loop_strain, 0 if method == "none" else mean_stress, method)
    except DomainError as error:
        raise DomainError("history", str(error)) from None
    return Loops(
        2 * np.abs(amplitudes[closing]),
        (points[closing] + points[opening]) / 2,
        loop_strain,
        np.abs(stress[closing]),
        mean_stress,
        cycles,
    )


def _trace(points: list[float]) -> tuple[Places, Places]:
    """Return the reversal from which each was reached (or -1), and those that end a loop."""
    origins, closing = [], []
    stack: list[int] = []
    for place, point in enumerate(points):
        while len(stack) >= 2:
            last = points[stack[-1]]
            if abs(point - last) < abs(last - points[stack[-2]]):
                break
            closing.append(stack.pop())
            stack.pop()
        origins.append(stack[-1] if stack else -1)
        stack.append(place)
    return np.array(origins, dtype=np.intp), np.array(closing, dtype=np.intp)


def _summed_to_the_root(steps: Floats, origins: Places) -> Floats:
    """Add up the steps along each chain of origins, doubling the reach in every round."""
    totals, reach = np.append(steps, 0), np.append(origins, -1)  # Place -1 is the unloaded state.
    while np.any(reach >= 0):
        totals, reach = totals + totals[reach], reach[reach]
    return totals[:-1]

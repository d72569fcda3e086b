"""Follow the local stress-strain path through a repeating history, and find its closed loops.

A branch is the path that starts at a reversal, which is called the branch's origin. By Masing's
rule, a branch has the shape of the cyclic curve at twice the size. When a loop closes, the material
remembers the branch that the loop interrupted and continues along that branch.

``StrainLife.blocks`` and ``memory.loops`` are the entry points for users.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .counting import checked, closed_block
from .errors import DomainError
from .type_aliases import Floats, MeanStressMethod

Quantity = Literal["elastic_stress", "strain"]  # What the numbers in a history are.
Indices = NDArray[np.intp]


class _Law(Protocol):
    """The methods of ``StrainLife`` that are used here, to avoid a circular import."""

    def stress(self, strain_amplitude: ArrayLike) -> Any: ...

    def neuber(self, elastic_stress: ArrayLike) -> tuple[Any, Any]: ...

    def strain_at(self, reversals: ArrayLike) -> Any: ...

    def cycles(
        self,
        strain_amplitude: ArrayLike,
        mean_stress: ArrayLike,
        mean_stress_method: MeanStressMethod,
    ) -> Any: ...


@dataclass(frozen=True)
class Loops:
    """The closed loops in one block (one repetition) of a history, with one entry for each loop.

    Parameters
    ----------
    range : range of the applied load, in the history's unit
    mean : mean of the applied load, in the history's unit
    strain_amplitude : local strain amplitude, a ratio
    stress_amplitude : local stress amplitude, MPa
    mean_stress : local mean stress, MPa
    cycles : the life if this loop alone were repeated, cycles
    count : how many times each loop occurs in one block; once if it is not given
    """

    range: Floats
    mean: Floats
    strain_amplitude: Floats
    stress_amplitude: Floats
    mean_stress: Floats
    cycles: Floats
    count: Floats | None = None

    @property
    def damages(self) -> Floats:
        """The damage that each loop does in one block."""
        return (1 if self.count is None else self.count) / self.cycles

    @property
    def damage(self) -> float:
        """The damage of one block by Miner's rule. The part fails at a total of 1."""
        return float(np.sum(self.damages))

    @property
    def blocks(self) -> float:
        """The number of blocks to failure; infinity if a block does no damage."""
        return 1 / self.damage if self.damage else math.inf


def find_loops(
    law: _Law, history: ArrayLike, quantity: Quantity, method: MeanStressMethod
) -> Loops:
    """Find the closed loops in one block of a repeating history, and the life of each.

    Parameters
    ----------
    law : the material, a ``StrainLife``
    history : one block in time order: elastic stresses in MPa, or local strains as ratios
    quantity : which of the two the history holds
    method : the mean stress correction

    Returns
    -------
    each loop's local stresses in MPa, strain as a ratio, and life in cycles
    """
    points = closed_block(checked(history))
    origins, loop_ends = _trace_branches(points.tolist())
    on_branch = origins >= 0
    # A point with no origin lies on the cyclic curve itself, and is reached from zero.
    amplitudes = np.where(on_branch, (points - points[origins]) / 2, points)
    try:
        if quantity == "strain":
            stress = law.stress(amplitudes)
            strain = amplitudes
        else:
            stress, strain = law.neuber(amplitudes)
        # The closed block starts at its largest load.
        if points.size and abs(strain[0]) > law.strain_at(1):
            raise DomainError(
                "history",
                "At the largest load the part fails within one reversal. Check the history's unit "
                "and scale.",
            )
        stress_changes = np.where(on_branch, 2 * stress, stress)
        local_stress = _sum_along_origins(stress_changes, origins)
        loop_starts = origins[loop_ends]
        mean_stress = (local_stress[loop_ends] + local_stress[loop_starts]) / 2
        loop_strain = np.abs(strain[loop_ends])
        cycles = law.cycles(loop_strain, 0 if method == "none" else mean_stress, method)
    except DomainError as error:
        raise DomainError("history", str(error)) from None
    return Loops(
        range=2 * np.abs(amplitudes[loop_ends]),
        mean=(points[loop_ends] + points[loop_starts]) / 2,
        strain_amplitude=loop_strain,
        stress_amplitude=np.abs(stress[loop_ends]),
        mean_stress=mean_stress,
        cycles=cycles,
    )


def _trace_branches(points: list[float]) -> tuple[Indices, Indices]:
    """Return each reversal's origin, and the indices of the reversals that end a loop.

    The origin is the index of the earlier reversal that starts the branch on which this reversal
    lies. It is -1 for a reversal that lies on the cyclic curve itself.
    """
    origins = []
    loop_ends = []
    stack: list[int] = []  # The reversals whose loops are still open.
    for index, point in enumerate(points):
        while len(stack) >= 2:
            last = points[stack[-1]]
            if abs(point - last) < abs(last - points[stack[-2]]):
                break
            # This range is at least as large as the previous one, which therefore closes as a loop.
            loop_ends.append(stack.pop())
            stack.pop()  # The loop's start.
        origins.append(stack[-1] if stack else -1)
        stack.append(index)
    return np.array(origins, dtype=np.intp), np.array(loop_ends, dtype=np.intp)


def _sum_along_origins(changes: Floats, origins: Indices) -> Floats:
    """Return the stress at each reversal, given the change in stress since its origin.

    The stress is the sum of the changes along the chain from the reversal to its origin, to that
    origin's origin, and so on. Each iteration doubles the number of links that have been summed,
    so even long chains take few iterations.
    """
    # The appended entry, which index -1 selects, is the unloaded state.
    totals = np.append(changes, 0)
    ancestors = np.append(origins, -1)
    while np.any(ancestors >= 0):
        totals = totals + totals[ancestors]
        ancestors = ancestors[ancestors]
    return totals[:-1]

"""The damage of a block program: several levels of load, each with a number of cycles."""

import numpy as np
from numpy.typing import ArrayLike

from .counting import checked
from .errors import DomainError
from .hysteresis import Loops, Quantity
from .strain_life import StrainLife
from .type_aliases import MeanStressMethod


def level_loops(
    law: StrainLife,
    amplitudes: ArrayLike,
    means: ArrayLike,
    counts: ArrayLike,
    quantity: Quantity = "elastic_stress",
    method: MeanStressMethod = "swt",
) -> Loops:
    """Find the loop and the life at each level of a block program.

    Each level is taken by itself, so their order has no effect. Its first loading follows the
    cyclic curve up to its larger peak, which fixes the local mean stress.

    Parameters
    ----------
    law : the material
    amplitudes : half the range at each level: elastic stresses in MPa with Kt included, or local
        strains as ratios
    means : the mean at each level, in the same unit
    counts : the number of cycles at each level, in one pass through the program
    quantity : which of the two the loads are, ``"elastic_stress"`` or ``"strain"``
    method : the mean stress correction, ``"none"``, ``"morrow"`` or ``"swt"``

    Returns
    -------
    one loop for each level; ``blocks`` is the number of passes to failure by Miner's rule

    Examples
    --------
    >>> iron = StrainLife(170000, 900, -0.08, 0.30, -0.64)
    >>> round(level_loops(iron, [0.002], [0], [1000], "strain", "none").blocks)
    168
    """
    amplitude, mean, count = checked(amplitudes), checked(means), checked(counts)
    if not amplitude.size == mean.size == count.size:
        raise DomainError("history", "Give an amplitude, a mean and a count for each level.")
    if np.any(amplitude < 0) or np.any(count < 0):
        raise DomainError("history", "An amplitude or a count cannot be negative.")
    try:
        if quantity == "strain":
            strain, peak_strain = amplitude, np.abs(mean) + amplitude
            stress = law.stress(strain)
            local_mean = np.sign(mean) * (law.stress(peak_strain) - stress)
        else:
            stress, strain, local_mean, peak_strain = law.notch_cycle(amplitude, mean)
        if np.any(peak_strain > law.strain_at(1)):
            raise DomainError(
                "history",
                "At the largest load the part fails within one reversal. Check the loads' unit "
                "and scale.",
            )
        cycles = law.cycles(strain, 0 if method == "none" else local_mean, method)
    except DomainError as error:
        raise DomainError("history", str(error)) from None
    return Loops(2 * amplitude, mean, strain, stress, local_mean, cycles, count)

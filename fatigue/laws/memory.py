"""The loops and damage of a repeating history, with material memory.

Material memory means that after a small stress-strain loop closes, the material continues along
the path that it was on before that loop.

This is the public interface to the module ``hysteresis``. The two are separate to avoid a circular
import: ``strain_life`` imports ``hysteresis``, and this module imports ``strain_life``.
"""

from numpy.typing import ArrayLike

from .counting import checked, closed_block
from .errors import DomainError
from .hysteresis import Indices as Places
from .hysteresis import Loops, Quantity, find_loops
from .strain_life import StrainLife
from .type_aliases import Floats, MeanStressMethod

# Users may import any of these from here.
__all__ = [
    "DomainError",
    "Floats",
    "Loops",
    "MeanStressMethod",
    "Places",
    "Quantity",
    "StrainLife",
    "checked",
    "closed_block",
    "loops",
]


def loops(
    law: StrainLife,
    history: ArrayLike,
    quantity: Quantity = "elastic_stress",
    method: MeanStressMethod = "swt",
) -> Loops:
    """Find the closed loops in one block of a repeating history, and the life of each.

    Parameters
    ----------
    law : the material
    history : one block (one repetition) in time order: elastic stresses in MPa with Kt included,
        or local strains as ratios
    quantity : which of the two the history holds, ``"elastic_stress"`` or ``"strain"``
    method : the mean stress correction, ``"none"``, ``"morrow"`` or ``"swt"``

    Returns
    -------
    each loop's local stresses in MPa, strain as a ratio, and life in cycles

    Examples
    --------
    >>> iron = StrainLife(170000, 900, -0.08, 0.30, -0.64)
    >>> round(loops(iron, [0.002, -0.002], "strain", "none").blocks)
    168019
    """
    return find_loops(law, history, quantity, method)

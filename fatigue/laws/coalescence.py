"""The effective final length of a crack that joins up with cracks from a field of particles.

Joining up (coalescence) shortens life. The model accounts for that by growing a single crack to a
shorter, effective final length. The equation numbers are those of section 4 of McDowell et al.
(2003), Engineering Fracture Mechanics 70, 49-80.
The docstrings give lengths in µm, but any unit works if it is used for every length.
"""

import math
from typing import Literal

Method = Literal["recursion", "series"]


def by_recursion(pore: float, particle: float, spacing: float, final: float) -> float:
    """Return the effective final crack length, joining one particle at a time (Eq. 30 to 39).

    Parameters
    ----------
    pore : diameter of the pore that starts the crack, µm
    particle : diameter of the fractured particles, µm
    spacing : distance between fractured particles, µm
    final : crack length that counts as failure, µm

    Returns
    -------
    effective final crack length, µm

    Examples
    --------
    >>> round(by_recursion(12, 12, 96, 1000))  # Equal sizes give Eq. 40: (12 + 96) / 2.
    54
    """
    length = pore / 2
    while pore / 2 < final and spacing > 1e-9:
        share = pore / (pore + particle)  # ξ: how much of the gap the pore's crack crosses.
        length *= min(pore / 2 + share * spacing, final) / (pore / 2)
        # In the next step, the pore and the particle each include the cracks grown from them.
        pore = pore + 2 * ((2 - share) * spacing + particle)
        particle = particle + 2 * (1 - share) * spacing
        spacing = (2 * share - 1) * spacing
    return length


def by_series(pore: float, particle: float, spacing: float, final: float) -> float:
    """Return the effective final crack length by Eq. 42, which approximates ``by_recursion``.

    Parameters
    ----------
    pore : diameter of the pore that starts the crack, µm
    particle : diameter of the fractured particles, µm
    spacing : distance between fractured particles, µm
    final : crack length that counts as failure, µm

    Returns
    -------
    effective final crack length, µm
    """
    share = pore / (pore + particle)  # ξ: how much of the gap the pore's crack crosses.
    steps = math.floor(final / spacing)
    terms = sum(share ** (2 * step - 1) for step in range(1, steps + 1))
    terms += (final / spacing - steps) * share ** (2 * steps + 1)
    # 0.685 and 0.04 are the coefficients of Eq. 42.
    return pore / 2 + (0.685 - 0.04 * share) * (share + 1) / 2 * (spacing + particle / 2) * terms


METHODS = {"recursion": by_recursion, "series": by_series}

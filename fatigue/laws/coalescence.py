"""The effective final length of a crack that joins up with cracks from a field of particles.

Section 4 of McDowell et al. (2003). All lengths share one unit: the diameter of the pore, that of
the particles, their spacing, and the crack length that counts as failure.
"""

import math
from typing import Literal

Method = Literal["recursion", "series"]


def by_recursion(pore: float, particle: float, spacing: float, final: float) -> float:
    """Eq. 30 to 39.

    >>> round(by_recursion(12, 12, 96, 1000))  # Equal sizes give Eq. 40: half of 12 + 96.
    54
    """
    length = pore / 2
    while pore / 2 < final and spacing > 1e-9:
        share = pore / (pore + particle)
        length *= min(pore / 2 + share * spacing, final) / (pore / 2)
        pore, particle, spacing = (
            pore + 2 * ((2 - share) * spacing + particle),
            particle + 2 * (1 - share) * spacing,
            (2 * share - 1) * spacing,
        )
    return length


def by_series(pore: float, particle: float, spacing: float, final: float) -> float:
    """Eq. 42, an approximation of the recursion."""
    share, steps = pore / (pore + particle), math.floor(final / spacing)
    terms = sum(share ** (2 * step - 1) for step in range(1, steps + 1))
    terms += (final / spacing - steps) * share ** (2 * steps + 1)
    return pore / 2 + (0.685 - 0.04 * share) * (share + 1) / 2 * (spacing + particle / 2) * terms


METHODS = {"recursion": by_recursion, "series": by_series}

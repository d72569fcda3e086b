"""Strain-life constants estimated from tensile strength.

There is none for aluminum: the published rules give ε′f near 0.3, where castings measure 0.01 to
0.08.

References
----------
The medians of Meggiolaro, M. A. and Castro, J. T. P. (2004), read second-hand.
"""

from .strain_life import StrainLife

# σ′f over tensile strength, b, ε′f and c
MEDIANS = {"iron": (1.2, -0.08, 0.04, -0.52), "steel": (1.5, -0.09, 0.45, -0.59)}


def estimate(metal: str, tensile_strength: float, modulus: float) -> StrainLife:
    """Estimate a cast ``iron`` or a ``steel``. Stresses are in MPa.

    >>> estimate("steel", 600, 207000).fatigue_strength_coefficient
    900.0
    """
    ratio, *others = MEDIANS[metal]
    return StrainLife(modulus, ratio * tensile_strength, *others)

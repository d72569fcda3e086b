"""Strain-life constants estimated from tensile strength.

There is no estimate for aluminum, because the published rules give ε′f near 0.3, whereas the
values measured on castings are 0.01 to 0.08.

References
----------
The median constants of Meggiolaro, M. A. and Castro, J. T. P. (2004), as quoted in other sources.
The original paper was not consulted.
"""

from .strain_life import StrainLife

# For each metal: σ′f divided by tensile strength, b, ε′f and c.
MEDIANS = {"iron": (1.2, -0.08, 0.04, -0.52), "steel": (1.5, -0.09, 0.45, -0.59)}


def estimate(metal: str, tensile_strength: float, modulus: float) -> StrainLife:
    """Estimate the strain-life curve of a metal that has no fatigue tests.

    Parameters
    ----------
    metal : ``"iron"`` for a cast iron, or ``"steel"``
    tensile_strength : ultimate tensile strength, MPa
    modulus : elastic modulus, MPa

    Returns
    -------
    the estimated law, with K′ and n′ derived from σ′f, b, ε′f and c

    Examples
    --------
    >>> estimate("steel", 600, 207000).fatigue_strength_coefficient
    900.0
    """
    strength_ratio, b, ductility, c = MEDIANS[metal]
    return StrainLife(modulus, strength_ratio * tensile_strength, b, ductility, c)

"""Fatigue models as plain NumPy and SciPy. Stresses are in MPa and strains are ratios."""

from .counting import rainflow
from .strain_life import DomainError, StrainLife

__all__ = ["DomainError", "StrainLife", "rainflow"]

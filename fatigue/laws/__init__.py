"""Fatigue models as plain NumPy. Stresses are in MPa and strains are ratios."""

from .strain_life import DomainError, StrainLife

__all__ = ["DomainError", "StrainLife"]

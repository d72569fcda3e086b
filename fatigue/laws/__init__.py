"""Fatigue models as plain NumPy and SciPy. Stresses are in MPa and strains are ratios.

Users import these modules, so a public name here is never renamed, moved or removed.
"""

from .counting import rainflow
from .errors import DomainError
from .strain_life import StrainLife
from .tensors import principal_stresses

__all__ = ["DomainError", "StrainLife", "principal_stresses", "rainflow"]

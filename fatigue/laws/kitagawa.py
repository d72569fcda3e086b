"""Endurance limit against defect size under in-phase tension and torsion, by five models.

Stresses are amplitudes in MPa, and sizes are √area in µm. A limit is the larger load component.

References
----------
Roy, M. J., Nadot, Y., Nadot-Martin, C., Bardin, P.-G. and Maijer, D. M., Multiaxial Kitagawa
Analysis of A356-T6.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .power_sum import Floats
from .roots import HALVINGS, largest_where
from .void import stress_near_void

MODELS = ("lefm", "murakami", "critical_distance", "gradient", "el_haddad")
RADIUS = math.sqrt(2 / math.pi)  # Of a hemispherical pit, over its √area.

# One octant of directions in steps of 3°. In principal axes the others mirror it.
_POLAR, _AROUND = (angle.ravel() for angle in np.meshgrid(*[np.linspace(0, math.pi / 2, 31)] * 2))
DIRECTIONS = np.column_stack(
    (np.sin(_POLAR) * np.cos(_AROUND), np.sin(_POLAR) * np.sin(_AROUND), np.cos(_POLAR))
)


@dataclass(frozen=True)
class Direction:
    """The proportion of tension to torsion."""

    tension: float = 1
    torsion: float = 0

    @property
    def principal(self) -> tuple[float, float]:
        """Return the two principal stresses when the larger component is 1."""
        larger = max(self.tension, self.torsion)
        centre, radius = (
            self.tension / 2 / larger,
            math.hypot(self.tension / 2, self.torsion) / larger,
        )
        return centre + radius, centre - radius

    @property
    def tensor(self) -> Floats:
        return np.diag([*self.principal, 0])


def _invariants(stress: Floats) -> tuple[Floats, Floats]:
    """Return J₂ and the amplitude of I₁."""
    trace = np.trace(stress, axis1=-2, axis2=-1)
    return np.maximum(np.sum(stress**2, axis=(-2, -1)) / 2 - trace**2 / 6, 1e-30), np.abs(trace)


@dataclass(frozen=True)
class Kitagawa:
    """The defaults are the paper's A356-T6, at a million cycles, fully reversed.

    >>> round(float(Kitagawa().lefm(372, Direction())), 1)
    77.2
    """

    hardness: float = 85  # HV
    threshold: float = 1.5  # ΔKth,eff in MPa·√m
    shape_factor: float = 2 / math.pi
    tension_limit: float = 90
    torsion_limit: float = 80
    reference_sqrt_area: float = 400
    reference_limit: float = 85  # In tension, with the reference defect.
    poisson_ratio: float = 0.33

    def __post_init__(self) -> None:
        if not 0.57 <= self.torsion_limit / self.tension_limit <= 1.2:
            raise DomainError(
                "torsion_limit",
                "Vu's criterion needs a torsion limit of 0.57 to 1.2 times the tension limit.",
            )

    @property
    def hydrostatic_weight(self) -> float:
        """Return γ₃ (Eq. 7)."""
        return (self.torsion_limit**2 - self.tension_limit**2 / 3) / self.tension_limit

    def _scale_to_limit(self, stress: Floats) -> Floats:
        """Solve Vu's criterion, ``s² J₂ + s γ₃ I₁ = torsion limit²``, for the load ``s``."""
        shear, hydrostatic = _invariants(stress)
        linear = self.hydrostatic_weight * hydrostatic
        return np.asarray(
            2
            * self.torsion_limit**2
            / (linear + np.sqrt(linear**2 + 4 * shear * self.torsion_limit**2))
        )

    def defect_free(self, load: Direction) -> float:
        return float(self._scale_to_limit(load.tensor))

    def lefm(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Eq. 8, on the largest principal stress."""
        root = np.sqrt(math.sqrt(2 * math.pi) * np.asarray(sqrt_area) * 1e-6)
        return np.asarray(self.threshold / (self.shape_factor * root) / load.principal[0])

    def el_haddad(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        return (self.defect_free(load) ** -2 + self.lefm(sqrt_area, load) ** -2) ** -0.5

    def murakami(
        self, sqrt_area: ArrayLike, load: Direction, *, internal: bool = False, ratio: float = -1
    ) -> Floats:
        """Eq. 9 to 11."""
        strength = (self.hardness + 120) / np.asarray(sqrt_area) ** (1 / 6)
        strength = strength * ((1 - ratio) / 2) ** (0.226 + self.hardness * 1e-4)
        if not load.tension and not internal:
            return np.asarray(0.93 / 0.8397 * strength)
        first, second = load.principal
        return np.asarray((1.56 if internal else 1.43) * strength / (first - 0.18 * second))

    def _near_void(self, closeness: ArrayLike, load: Direction) -> Floats:
        return stress_near_void(load.tensor, DIRECTIONS, closeness, self.poisson_ratio)

    def _limit_at(self, closeness: ArrayLike, load: Direction) -> Floats:
        return np.asarray(self._scale_to_limit(self._near_void(closeness, load)).min(axis=-1))

    def _check_reference(self) -> None:
        at_surface = float(self._limit_at(1, Direction()))
        if not at_surface < self.reference_limit < self.tension_limit:
            raise DomainError(
                "reference_limit",
                f"The reference defect's limit must lie between {at_surface:.3g} MPa, where the "
                "void's full stress concentration acts, and the tension limit, "
                f"{self.tension_limit:.3g} MPa.",
            )

    @cached_property
    def half_length(self) -> float:
        """Return L/2 in µm, calibrated on the reference defect."""
        self._check_reference()
        closeness = largest_where(
            lambda near: self._limit_at(near, Direction()) >= self.reference_limit, 0.01, 1
        )
        return RADIUS * self.reference_sqrt_area * (1 / closeness - 1)

    def critical_distance(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Eq. 12: the worst point at L/2 from the void's surface."""
        radius = RADIUS * np.asarray(sqrt_area, dtype=float)
        return self._limit_at(radius / (radius + self.half_length), load)

    def _equivalents(self, load: Direction) -> Callable[[Floats], tuple[Floats, Floats]]:
        """Return a function from loads to Vu's stress at the void's worst point and afar."""
        invariants = [
            _invariants(stress) for stress in (self._near_void(1, load), load.tensor[None])
        ]

        def at(scale: Floats) -> tuple[Floats, Floats]:
            own, weight = scale[..., None], self.hydrostatic_weight
            peak, far = (
                np.sqrt(np.max(own**2 * j2 + own * weight * i1, axis=-1)) for j2, i1 in invariants
            )
            return peak, far

        return at

    @cached_property
    def gradient_length(self) -> float:
        """Return bg in µm (Eq. 15)."""
        self._check_reference()
        peak, far = self._equivalents(Direction())(np.array(self.reference_limit))
        return float(self.reference_sqrt_area * (peak - self.torsion_limit) / (peak - far))

    def gradient(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Eq. 13 and 14. The relief stops at the remote stress: a defect never helps."""
        relief = np.minimum(self.gradient_length / np.asarray(sqrt_area, dtype=float), 1)
        low, high = np.zeros(relief.shape), np.full(relief.shape, self.defect_free(load))
        equivalents = self._equivalents(load)
        for _ in range(HALVINGS):
            middle = np.asarray((low + high) / 2)
            peak, far = equivalents(middle)
            is_safe = peak - relief * (peak - far) <= self.torsion_limit
            low, high = np.where(is_safe, middle, low), np.where(is_safe, high, middle)
        return high

    def limit(
        self, model: str, sqrt_area: ArrayLike, load: Direction, *, internal: bool = False
    ) -> Floats:
        """Return one model's fully reversed limit, capped at the defect-free one."""
        options = {"internal": internal} if model == "murakami" else {}
        return np.asarray(
            np.minimum(getattr(self, model)(sqrt_area, load, **options), self.defect_free(load))
        )

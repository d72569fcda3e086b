"""Endurance limit against defect size under in-phase tension and torsion, by five models.

Stresses are amplitudes in MPa. A defect's size is √area, the square root of its projected area, in
µm. An endurance limit is given as the amplitude of the larger load component, tension or torsion.
Equation numbers refer to the paper cited below.

Without a defect the limit follows Vu's criterion, ``√(J₂ + γ₃ I₁) ≤ torsion limit``. Its left side
is called the equivalent stress here. J₂ is the second invariant of the deviatoric stress, I₁ is the
first invariant of the stress, and γ₃ is a constant of the material.

References
----------
Roy, M. J., Nadot, Y., Nadot-Martin, C., Bardin, P.-G. and Maijer, D. M., Multiaxial Kitagawa
Analysis of A356-T6.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .roots import HALVINGS, largest_where
from .type_aliases import Floats
from .void import stress_near_void

# Each name is a method of the class ``Kitagawa``.
MODELS = ("lefm", "murakami", "critical_distance", "gradient", "el_haddad")
RADIUS = math.sqrt(2 / math.pi)  # The radius of a hemispherical pit, divided by its √area.

# Unit vectors that cover one octant in steps of 3°. One octant is enough, because the stress
# around a void is symmetric about the principal planes. They are directions in space, unlike the
# class ``Direction``, which describes a load.
_ANGLES = np.linspace(0, math.pi / 2, 31)
_POLAR, _AZIMUTH = (grid.ravel() for grid in np.meshgrid(_ANGLES, _ANGLES))
DIRECTIONS = np.column_stack(
    (np.sin(_POLAR) * np.cos(_AZIMUTH), np.sin(_POLAR) * np.sin(_AZIMUTH), np.cos(_POLAR))
)

_Invariants = tuple[Floats, Floats]  # J₂ and the amplitude of I₁, with one entry for each tensor.


@dataclass(frozen=True)
class Direction:
    """The proportion of tension to torsion in a load. Only the ratio of the two matters.

    Parameters
    ----------
    tension : normal stress amplitude, in any unit
    torsion : shear stress amplitude, in the same unit
    """

    tension: float = 1
    torsion: float = 0

    @property
    def principal(self) -> tuple[float, float]:
        """The larger and the smaller principal stress, per unit of the larger load component."""
        larger = max(self.tension, self.torsion)
        # Mohr's circle.
        centre = self.tension / 2 / larger
        radius = math.hypot(self.tension / 2, self.torsion) / larger
        return centre + radius, centre - radius

    @property
    def tensor(self) -> Floats:
        """The 3 by 3 stress tensor in principal axes, per unit of the larger load component."""
        return np.diag([*self.principal, 0])


def _invariants(stress: Floats) -> _Invariants:
    """Return J₂ and the amplitude of I₁ for the tensors in the last two axes of ``stress``."""
    trace = np.trace(stress, axis1=-2, axis2=-1)
    j2 = np.sum(stress**2, axis=(-2, -1)) / 2 - trace**2 / 6
    # The floor keeps J₂ positive, whatever the rounding error.
    return np.maximum(j2, 1e-30), np.abs(trace)


@dataclass(frozen=True)
class Kitagawa:
    """A material's constants, with a method for each of the five models.

    The defaults are the paper's A356-T6, at a million fully reversed cycles.

    Parameters
    ----------
    hardness : Vickers hardness, HV
    threshold : effective threshold of crack growth ΔKth,eff, MPa·√m
    shape_factor : the crack's shape factor Y, dimensionless
    tension_limit : endurance limit in tension without a defect, MPa
    torsion_limit : endurance limit in torsion without a defect, MPa
    reference_sqrt_area : √area of the defect that calibrates ``critical_distance`` and
        ``gradient``, µm
    reference_limit : endurance limit in tension with that defect, MPa
    poisson_ratio : Poisson's ratio, dimensionless

    Examples
    --------
    >>> round(float(Kitagawa().lefm(372, Direction())), 1)
    77.2
    """

    hardness: float = 85
    threshold: float = 1.5
    shape_factor: float = 2 / math.pi
    tension_limit: float = 90
    torsion_limit: float = 80
    reference_sqrt_area: float = 400
    reference_limit: float = 85
    poisson_ratio: float = 0.33

    def __post_init__(self) -> None:
        if not 0.57 <= self.torsion_limit / self.tension_limit <= 1.2:
            raise DomainError(
                "torsion_limit",
                "Vu's criterion needs a torsion limit of 0.57 to 1.2 times the tension limit.",
            )

    @property
    def hydrostatic_weight(self) -> float:
        """γ₃ in Vu's criterion (Eq. 7), in MPa."""
        return (self.torsion_limit**2 - self.tension_limit**2 / 3) / self.tension_limit

    def _load_at_limit(self, stress_per_load: Floats) -> Floats:
        """Solve Vu's criterion, ``s² J₂ + s γ₃ I₁ = torsion limit²``, for the load ``s``."""
        j2, i1 = _invariants(stress_per_load)
        linear = self.hydrostatic_weight * i1
        limit_squared = self.torsion_limit**2
        discriminant = linear**2 + 4 * j2 * limit_squared
        # The positive root, by the form of the quadratic formula that does not divide by J₂.
        return np.asarray(2 * limit_squared / (linear + np.sqrt(discriminant)))

    def defect_free(self, load: Direction) -> float:
        """Return the endurance limit without a defect, by Vu's criterion.

        Parameters
        ----------
        load : the proportion of tension to torsion

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        return float(self._load_at_limit(load.tensor))

    def lefm(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Return the endurance limit by linear elastic fracture mechanics (Eq. 8).

        The defect is treated as a crack, loaded by the largest principal stress.

        Parameters
        ----------
        sqrt_area : defect size √area, µm
        load : the proportion of tension to torsion

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        # The crack depth a is the pit's radius, √(2/π) · √area, so π a = √(2π) · √area.
        sqrt_pi_a = np.sqrt(math.sqrt(2 * math.pi) * np.asarray(sqrt_area) * 1e-6)  # √m
        return np.asarray(self.threshold / (self.shape_factor * sqrt_pi_a) / load.principal[0])

    def el_haddad(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Return the endurance limit by El Haddad: ``1/σ² = 1/defect_free² + 1/lefm²``.

        Parameters
        ----------
        sqrt_area : defect size √area, µm
        load : the proportion of tension to torsion

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        return (self.defect_free(load) ** -2 + self.lefm(sqrt_area, load) ** -2) ** -0.5

    def murakami(
        self, sqrt_area: ArrayLike, load: Direction, *, internal: bool = False, ratio: float = -1
    ) -> Floats:
        """Return the endurance limit from hardness, by Murakami's equations (Eq. 9 to 11).

        Parameters
        ----------
        sqrt_area : defect size √area, µm
        load : the proportion of tension to torsion
        internal : whether the defect is inside the part rather than at its surface
        ratio : stress ratio R, the minimum stress divided by the maximum

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        strength = (self.hardness + 120) / np.asarray(sqrt_area) ** (1 / 6)
        mean_stress_exponent = 0.226 + self.hardness * 1e-4
        strength = strength * ((1 - ratio) / 2) ** mean_stress_exponent
        if not load.tension and not internal:  # Pure torsion has an equation of its own.
            torsion_factor = 0.93
            sphere_shape_factor = 0.8397  # For a spherical defect.
            return np.asarray(torsion_factor / sphere_shape_factor * strength)
        location_factor = 1.56 if internal else 1.43
        larger, smaller = load.principal
        smaller_weight = 0.18  # How much the smaller principal stress counts against the larger.
        return np.asarray(location_factor * strength / (larger - smaller_weight * smaller))

    def _stress_near_void(self, closeness: ArrayLike, load: Direction) -> Floats:
        """Return the stress per unit load in all ``DIRECTIONS`` around a void.

        ``closeness`` is the void's radius divided by the distance from its centre, so it is 1 on
        the void's surface.
        """
        return stress_near_void(load.tensor, DIRECTIONS, closeness, self.poisson_ratio)

    def _limit_near_void(self, closeness: ArrayLike, load: Direction) -> Floats:
        """Return the load at which the worst point at this ``closeness`` meets Vu's criterion."""
        limits = self._load_at_limit(self._stress_near_void(closeness, load))
        return np.asarray(limits.min(axis=-1))

    def _check_reference(self) -> None:
        """Raise DomainError if the reference defect cannot calibrate the two models that use it."""
        at_surface = float(self._limit_near_void(1, Direction()))
        if not at_surface < self.reference_limit < self.tension_limit:
            raise DomainError(
                "reference_limit",
                f"The reference defect's limit must lie between {at_surface:.3g} MPa (the limit "
                "at a void's full stress concentration) and "
                f"{self.tension_limit:.3g} MPa (the defect-free tension limit).",
            )

    @cached_property
    def half_length(self) -> float:
        """The critical distance L/2 in µm, calibrated on the reference defect."""
        self._check_reference()

        def withstands_reference_load(closeness: float) -> bool:
            return bool(self._limit_near_void(closeness, Direction()) >= self.reference_limit)

        closeness = largest_where(withstands_reference_load, 0.01, 1)
        return RADIUS * self.reference_sqrt_area * (1 / closeness - 1)

    def critical_distance(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Return the endurance limit at the worst point L/2 from the void's surface (Eq. 12).

        Parameters
        ----------
        sqrt_area : defect size √area, µm
        load : the proportion of tension to torsion

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        radius = RADIUS * np.asarray(sqrt_area, dtype=float)
        return self._limit_near_void(radius / (radius + self.half_length), load)

    def _surface_and_remote_invariants(self, load: Direction) -> tuple[_Invariants, _Invariants]:
        """Return the invariants per unit load all over a void's surface, and far from the void."""
        return _invariants(self._stress_near_void(1, load)), _invariants(load.tensor[None])

    def _equivalent_stress(self, invariants: _Invariants, amplitudes: Floats) -> Floats:
        """Return, for each load amplitude, the equivalent stress at the worst of the points."""
        j2, i1 = invariants
        scale = amplitudes[..., None]
        squared = scale**2 * j2 + scale * self.hydrostatic_weight * i1
        return np.asarray(np.sqrt(np.max(squared, axis=-1)))

    @cached_property
    def gradient_length(self) -> float:
        """The gradient model's length bg in µm, calibrated on the reference defect (Eq. 15)."""
        self._check_reference()
        on_surface, far_away = self._surface_and_remote_invariants(Direction())
        amplitude = np.array(self.reference_limit)
        peak = self._equivalent_stress(on_surface, amplitude)
        remote = self._equivalent_stress(far_away, amplitude)
        return float(self.reference_sqrt_area * (peak - self.torsion_limit) / (peak - remote))

    def gradient(self, sqrt_area: ArrayLike, load: Direction) -> Floats:
        """Return the endurance limit by the stress gradient model (Eq. 13 and 14).

        The peak stress at the void is reduced in proportion to its gradient. It is never reduced
        below the remote stress, because a defect would then raise the limit.

        Parameters
        ----------
        sqrt_area : defect size √area, µm
        load : the proportion of tension to torsion

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        reduction = np.minimum(self.gradient_length / np.asarray(sqrt_area, dtype=float), 1)
        on_surface, far_away = self._surface_and_remote_invariants(load)
        # Bisection, for all sizes at once.
        low = np.zeros(reduction.shape)
        high = np.full(reduction.shape, self.defect_free(load))
        for _ in range(HALVINGS):
            middle = np.asarray((low + high) / 2)
            peak = self._equivalent_stress(on_surface, middle)
            remote = self._equivalent_stress(far_away, middle)
            is_safe = peak - reduction * (peak - remote) <= self.torsion_limit
            low = np.where(is_safe, middle, low)
            high = np.where(is_safe, high, middle)
        return high

    def limit(
        self, model: str, sqrt_area: ArrayLike, load: Direction, *, internal: bool = False
    ) -> Floats:
        """Return one model's fully reversed endurance limit, capped at the defect-free limit.

        Parameters
        ----------
        model : one of ``MODELS``
        sqrt_area : defect size √area, µm
        load : the proportion of tension to torsion
        internal : whether the defect is inside the part; only ``"murakami"`` uses this

        Returns
        -------
        amplitude of the larger load component, MPa
        """
        if model == "murakami":
            uncapped = self.murakami(sqrt_area, load, internal=internal)
        else:
            uncapped = getattr(self, model)(sqrt_area, load)
        return np.asarray(np.minimum(uncapped, self.defect_free(load)))

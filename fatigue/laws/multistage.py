"""The multistage fatigue model of cast A356-T6: incubation, small-crack and long-crack growth.

Incubation is the stage in which a crack forms at an inclusion. The model has five types of
inclusion: a silicon particle (A), a small pore (B), a large pore (C), a large pore near the surface
(D) and an oxide film (E). Equation numbers refer to the paper cited below.

References
----------
McDowell, D. L., Gall, K., Horstemeyer, M. F. and Fan, J. (2003), Engineering Fracture Mechanics
70, 49-80.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import coalescence
from .errors import DomainError
from .multistage_inputs import LARGE_PORE, Constants, Inclusion, InclusionType, Loading, first_crack
from .power_sum import solve
from .roots import largest_where
from .type_aliases import Floats

# Users may import any of these from here.
__all__ = [
    "LARGE_PORE",
    "LONG_CRACK_STEPS",
    "METRE",
    "NEVER",
    "SHAPE_FACTOR",
    "SMALL_CRACK_END",
    "Constants",
    "DomainError",
    "Floats",
    "Inclusion",
    "InclusionType",
    "Loading",
    "Multistage",
    "Stages",
    "coalescence",
    "fatigue_limit",
    "first_crack",
    "largest_where",
    "solve",
    "thresholds",
]

METRE = 1e6  # µm in a metre
SMALL_CRACK_END = 1000.0  # µm. As in the paper's section 5, a crack is small up to this length.
SHAPE_FACTOR = 2 / math.pi  # For a penny-shaped crack. The paper gives no value.
LONG_CRACK_STEPS = 2000  # Integration steps from SMALL_CRACK_END to the final crack.
NEVER = 1e30  # A life of this many cycles or more counts as infinite.


@dataclass(frozen=True)
class Stages:
    """The life spent in each stage; infinite where a crack never forms, or stops growing.

    Parameters
    ----------
    incubation : cycles until a crack forms
    small_crack : cycles of growth by the small-crack law
    long_crack : cycles of growth by the long-crack law
    """

    incubation: float
    small_crack: float
    long_crack: float

    @property
    def cycles(self) -> float:
        """The total life, in cycles."""
        return self.incubation + self.small_crack + self.long_crack


class Multistage:
    """The model under one constant-amplitude loading.

    The driving force of a small crack is its tip displacement ΔCTD minus a threshold. The driving
    force is linear in the crack's length: ``slope * length + offset`` (Eq. 13, 14 and 46).

    Parameters
    ----------
    loading : the applied stresses, MPa
    constants : the material; by default, the cast plate that the paper studied
    final_crack : crack length that counts as failure, µm

    Attributes
    ----------
    strain : von Mises strain amplitude, a ratio
    plastic_zone : ℓ/D, the relative size of the plastic zone at an inclusion, 0 to 1
    localisation : z, which is 0 until the plastic zones join up (the percolation limit,
        ℓ/D = 0.3) and then rises to 1 at ℓ/D = 1
    slope : driving force per unit of crack length, dimensionless
    offset : driving force at zero crack length, µm

    Examples
    --------
    >>> plate = Constants()
    >>> stages = Multistage(Loading(plate.stress(0.0018))).stages(Inclusion("B", 50))
    >>> round(stages.incubation, -1), round(stages.small_crack, -2)
    (64540.0, 144400.0)
    """

    def __init__(
        self, loading: Loading, constants: Constants | None = None, final_crack: float = 1000
    ) -> None:
        constants = constants or Constants()
        self.constants = constants
        self.loading = loading
        self.final_crack = final_crack

        stress = loading.mises
        plastic_strain = constants.plastic_strain(stress)
        self.strain = stress / constants.elastic_modulus + plastic_strain
        self.plastic_zone = _plastic_zone(self.strain, constants)
        # This rescales ℓ/D from the range 0.3 to 1 onto the range 0 to 1.
        self.localisation = max(self.plastic_zone - 0.3, 0) / 0.7

        cell_ratio = constants.dendrite_cell_size / constants.reference_cell_size
        saturation = 1 - math.exp(-constants.porosity / (2 * constants.porosity_threshold))
        porosity_effect = 1 + constants.porosity_factor * saturation
        theta = constants.stress_state_factor
        stress_range = 2 * (theta * stress + (1 - theta) * loading.principal)
        tensile_range = stress_range / (1 - min(loading.ratio, 0))
        stress_term = (tensile_range / constants.tensile_strength) ** constants.growth_exponent
        self.slope = (
            porosity_effect * constants.elastic_growth_coefficient * cell_ratio * stress_term
        )
        # In tension alone the largest shear stress is half of ``stress``, so the plastic shear
        # strain is 1.5 times the plastic strain.
        plastic_shear = 3 * plastic_strain * loading.largest_shear / stress if stress else 0
        plastic_term = constants.plastic_growth_coefficient * METRE * cell_ratio * plastic_shear**2
        self.offset = plastic_term - constants.displacement_threshold

    def incubation(self, kind: InclusionType, size: ArrayLike, depth: float = 0) -> Floats:
        """Return the life until a crack forms at an inclusion (Eq. 4 to 10, 20 and 22).

        Parameters
        ----------
        kind : the inclusion's type, ``"A"`` to ``"E"``
        size : its diameter, µm
        depth : distance from the surface to the edge of a type D pore, µm

        Returns
        -------
        cycles for each size; 0 for an oxide film, and infinity if no crack forms
        """
        constants = self.constants
        ratio = self.loading.ratio
        z = self.localisation
        sizes = np.asarray(size, dtype=float)
        if kind == "E":
            return np.zeros(sizes.shape)
        threshold_strain = constants.microplasticity_strain * (1 - ratio)
        excess_strain = min(self.strain, constants.percolation_strain) - threshold_strain
        notch_factor = constants.notch_coefficient + constants.notch_ratio_coefficient * ratio
        if excess_strain <= 0 or notch_factor <= 0:
            return np.full(sizes.shape, np.inf)

        excess_percent = 100 * excess_strain
        # β, the plastic shear strain amplitude at the inclusion.
        base_shear = notch_factor * excess_percent**constants.notch_exponent
        shear = np.full(sizes.shape, base_shear * (1 + z * constants.strain_intensification))
        if kind in ("C", "D"):  # The size factor of Eq. 20.
            shear = shear * sizes / (LARGE_PORE * constants.dendrite_cell_size)
        if kind == "D":  # The surface factor of Eq. 22.
            shear = shear * (1 + 10 * self.plastic_zone * np.exp(-5 * depth / sizes))

        # Solve β = coefficient * cycles**α. As z rises, the coefficient moves from its high-cycle
        # value, the nucleation coefficient, to the ductility of the matrix.
        nucleation = constants.nucleation_coefficient * (1 - max(ratio, 0))
        coefficient = nucleation + z * (constants.matrix_ductility - nucleation)
        with np.errstate(over="ignore", divide="ignore"):
            return np.asarray((shear / coefficient) ** (1 / constants.incubation_exponent))

    def small_rate(self, length: ArrayLike) -> Floats:
        """Return the growth rate by the small-crack law (Eq. 12).

        Parameters
        ----------
        length : crack length, µm

        Returns
        -------
        growth rate, µm per cycle
        """
        driving_force = np.maximum(self.slope * np.asarray(length) + self.offset, 0)
        return np.asarray(self.constants.irreversibility * driving_force)

    def effective_intensity(self, length: ArrayLike) -> Floats:
        """Return the range of stress intensity over which the crack is open.

        Parameters
        ----------
        length : crack length, µm

        Returns
        -------
        ΔKeff, MPa·√m
        """
        constants = self.constants
        ratio = self.loading.ratio
        sqrt_pi_a = np.sqrt(math.pi * np.asarray(length) / METRE)
        k_max = SHAPE_FACTOR * 2 * self.loading.principal / (1 - ratio) * sqrt_pi_a
        k_min = ratio * k_max
        k_opening = (
            constants.opening_intensity * max(1 + min(ratio, 0), 0)
            + constants.opening_ratio_coefficient * max(ratio, 0) ** 2
        )
        return np.asarray(np.maximum(k_max - np.maximum(k_opening, k_min), 0))

    def long_rate(self, length: Floats) -> Floats:
        """Return the growth rate by the long-crack law (Eq. 15).

        Parameters
        ----------
        length : crack length, µm

        Returns
        -------
        growth rate, µm per cycle; 0 where the crack is too short for this law (Eq. 17)
        """
        constants = self.constants
        intensity = self.effective_intensity(length)
        effective_range = intensity / (SHAPE_FACTOR * np.sqrt(math.pi * length / METRE))  # MPa
        # Eq. 17, with the stress at the percolation strain standing for the yield strength.
        validity_limit = 30 * constants.dendrite_cell_size * constants.percolation_stress**2
        is_long = length * effective_range**2 > validity_limit
        coefficient = np.where(is_long, constants.long_crack_coefficient * METRE, 0)
        exponent = constants.long_crack_exponent
        excess = np.maximum(intensity**exponent - constants.long_crack_threshold**exponent, 0)
        return np.asarray(coefficient * excess)

    def small_cycles(self, start: ArrayLike, end: float) -> Floats:
        """Return the life between two crack lengths by the small-crack law (Eq. 45).

        Parameters
        ----------
        start : initial crack length, µm
        end : final crack length, µm

        Returns
        -------
        cycles; 0 if the crack is already that long, and infinity if it does not grow
        """
        starts = np.asarray(start, dtype=float)
        driving_force = self.slope * starts + self.offset
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            rate = self.constants.irreversibility * self.slope
            cycles = np.log1p(self.slope * (end - starts) / driving_force) / rate
        grows = (driving_force > 0) & (self.slope > 0)
        return np.where(starts >= end, 0, np.where(grows, cycles, np.inf))

    @cached_property
    def beyond(self) -> tuple[Floats, Floats, Floats]:
        """A table of the growth beyond ``SMALL_CRACK_END``, where the faster law applies (Eq. 16).

        It is three arrays: crack lengths in µm, the small-crack cycles left from each length to
        failure, and the long-crack cycles left. If the final crack is no longer than
        ``SMALL_CRACK_END``, the table has one entry, for the final crack.
        """
        if self.final_crack <= SMALL_CRACK_END:
            return np.array([self.final_crack]), np.zeros(1), np.zeros(1)
        lengths = np.geomspace(SMALL_CRACK_END, self.final_crack, LONG_CRACK_STEPS + 1)
        middles = np.sqrt(lengths[1:] * lengths[:-1])
        small_rate = self.small_rate(middles)
        long_rate = self.long_rate(middles)
        # The tiny minimum rate avoids dividing by zero where the crack does not grow.
        rate = np.maximum(np.maximum(small_rate, long_rate), 1 / NEVER**2)
        step_cycles = np.diff(lengths) / rate
        small_left = _cycles_left(step_cycles, is_counted=long_rate <= small_rate)
        long_left = _cycles_left(step_cycles, is_counted=long_rate > small_rate)
        return lengths, small_left, long_left

    @property
    def transition(self) -> float | None:
        """The crack length in µm at which the long-crack law takes over, or ``None`` if never."""
        lengths, _, long_left = self.beyond
        if not long_left[0]:
            return None
        first_long_step = np.argmax(long_left < long_left[0]) - 1
        return float(lengths[first_long_step])

    def growth(self, start: ArrayLike, small_end: float | None = None) -> tuple[Floats, Floats]:
        """Return the life from a crack length to the final crack.

        Parameters
        ----------
        start : initial crack length, µm
        small_end : where small-crack growth ends if cracks join up (see ``coalesced_end``), µm

        Returns
        -------
        the small-crack cycles (infinity if the crack stops growing) and the long-crack cycles
        """
        lengths, small_left, long_left = self.beyond
        starts = np.asarray(start, float)
        small = self.small_cycles(starts, small_end or lengths[0])
        small = small + np.interp(starts, lengths, small_left)
        long = np.interp(starts, lengths, long_left)
        return np.where(small < NEVER, small, np.inf), np.asarray(long)

    def coalesced_end(self, inclusion: Inclusion, method: coalescence.Method) -> float:
        """Return where small-crack growth effectively ends if cracks join up (Eq. 26 to 28, 44).

        Parameters
        ----------
        inclusion : the defect that starts the main crack
        method : ``"recursion"`` or ``"series"``; see the module ``coalescence``

        Returns
        -------
        effective crack length, µm
        """
        particle_size = self.constants.particle_size
        end = min(self.final_crack, SMALL_CRACK_END)
        if not self.localisation:
            return end
        # At the percolation strain, 1 % of the particles are fractured, 113 µm apart in tension.
        # A higher strain fractures more of them, so they lie closer together.
        fractured_share = 0.01 + 0.8 * (self.strain - self.constants.percolation_strain)
        # In the paper, fractured particles are 107 µm further apart in torsion than in tension.
        # For a combined load we interpolate by torsion's share of J₂, which the paper does not do.
        torsion_spacing = 107 * 3 * (self.loading.torsion / self.loading.mises) ** 2
        spacing = 113 * math.sqrt(0.01 / fractured_share) + torsion_spacing
        if inclusion.type == "A":
            joined_length = (inclusion.size + spacing) / 2  # Eq. 40
        else:
            pore_size = max(inclusion.size, particle_size)
            joined_length = coalescence.METHODS[method](pore_size, particle_size, spacing, end)
        return end + self.localisation * (min(joined_length, end) - end)

    def stages(self, inclusion: Inclusion, coalesce: coalescence.Method | None = None) -> Stages:
        """Return the life of a part with one defect, stage by stage.

        Parameters
        ----------
        inclusion : the defect that starts the crack
        coalesce : ``"recursion"`` or ``"series"`` to let cracks join up; ``None`` for one crack

        Returns
        -------
        cycles in each stage
        """
        small_end = self.coalesced_end(inclusion, coalesce) if coalesce else None
        small, long = self.growth(inclusion.first_crack(self.constants), small_end)
        incubation = self.incubation(inclusion.type, inclusion.size, inclusion.depth)
        return Stages(float(incubation), float(small), float(long))

    def pore_lives(self, sizes: Floats, depth: float | None = None) -> Floats:
        """Return the total life for many pores at once, each classified as by ``Inclusion.pore``.

        Parameters
        ----------
        sizes : pore diameters, µm
        depth : distance from the surface to each pore's edge, µm; ``None`` if they are far inside

        Returns
        -------
        cycles to failure for each pore; 0 if the pore or its first crack already counts as failure
        """
        constants = self.constants
        sizes = np.maximum(sizes, constants.particle_size)
        is_large = sizes > LARGE_PORE * constants.dendrite_cell_size
        distance_to_surface = np.inf if depth is None else depth
        is_near_surface = is_large & (sizes > distance_to_surface)
        masks: dict[InclusionType, NDArray[np.bool_]] = {
            "B": ~is_large,  # Type A has the same equations.
            "C": is_large & ~is_near_surface,
            "D": is_near_surface,
        }
        lives = np.zeros(sizes.shape)
        for kind, mask in masks.items():
            start = first_crack(kind, sizes[mask], depth or 0, constants)
            total = self.incubation(kind, sizes[mask], depth or 0) + sum(self.growth(start))
            is_small_enough = (start < self.final_crack) & (sizes[mask] <= self.final_crack)
            lives[mask] = np.where(is_small_enough, total, 0)
        return lives


def _plastic_zone(strain: float, constants: Constants) -> float:
    """Return ℓ/D at a strain amplitude (Eq. 3)."""
    if strain <= constants.percolation_strain:
        excess_strain = max(strain - constants.plastic_zone_strain, 0)
        return min(excess_strain / constants.plastic_zone_span, 0.3)
    decay: float = (constants.percolation_strain / strain) ** (1 / constants.transition_shape)
    return 1 - 0.7 * decay


def _cycles_left(step_cycles: Floats, is_counted: NDArray[np.bool_]) -> Floats:
    """Return the cycles left at the start of each step, and a last 0 for the final crack.

    Only the steps for which ``is_counted`` is true contribute.
    """
    counted = step_cycles * is_counted  # Unlike np.where, this does not hide a NaN.
    return np.append(np.cumsum(counted[::-1])[::-1], 0)


def fatigue_limit(
    loading: Loading, inclusion: Inclusion, constants: Constants, final_crack: float = 1000
) -> float:
    """Return the load below which no crack forms, or one forms and then stops growing.

    Parameters
    ----------
    loading : gives the stress ratio and the proportion of tension to torsion
    inclusion : the defect that starts the crack
    constants : the material
    final_crack : crack length that counts as failure, µm

    Returns
    -------
    amplitude of the larger load component, MPa
    """

    def never_fails(amplitude: float) -> bool:
        model = Multistage(loading.at(amplitude), constants, final_crack)
        return math.isinf(model.stages(inclusion).cycles)

    # Search from 0.01 MPa up to twice the tensile strength.
    return largest_where(never_fails, 0.01, 2 * constants.tensile_strength)


def thresholds(loading: Loading, length: float, constants: Constants) -> tuple[float, float, float]:
    """Return the three threshold loads of the paper's section 8.

    Parameters
    ----------
    loading : gives the stress ratio and the proportion of tension to torsion
    length : crack length, µm
    constants : the material

    Returns
    -------
    the loads above which a crack forms, a small crack grows, and a long crack grows. Each is the
    amplitude of the larger load component, MPa.
    """

    def highest_load(is_safe: Callable[[Multistage], object]) -> float:
        # Search from 0.01 to 10,000 MPa.
        return largest_where(
            lambda amplitude: is_safe(Multistage(loading.at(amplitude), constants)), 0.01, 1e4
        )

    threshold_strain = constants.microplasticity_strain * (1 - loading.ratio)
    threshold_intensity = constants.long_crack_threshold
    return (
        highest_load(lambda model: model.strain <= threshold_strain),
        highest_load(lambda model: model.slope * length + model.offset <= 0),
        highest_load(lambda model: model.effective_intensity(length) <= threshold_intensity),
    )

"""The multistage fatigue model of cast A356-T6: incubation, small-crack and long-crack growth.

Stresses are in MPa and lengths in µm. Equation numbers are the paper's.

References
----------
McDowell, D. L., Gall, K., Horstemeyer, M. F. and Fan, J. (2003), Engineering Fracture Mechanics
70, 49-80.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import coalescence
from .errors import DomainError
from .power_sum import Floats, solve
from .roots import largest_where

InclusionType = Literal["A", "B", "C", "D", "E"]

METRE = 1e6  # µm
SMALL_CRACK_END = 1000.0  # As in the paper's section 5, the first millimetre is all small crack.
LARGE_PORE = 3  # dendrite cells
SHAPE_FACTOR = 2 / math.pi  # The paper gives none; this is a penny-shaped crack's.
LONG_CRACK_STEPS = 2000
NEVER = 1e30  # cycles


@dataclass(frozen=True)
class Constants:
    """Table 1: the horizontally cast plate."""

    elastic_modulus: float = 71000
    tensile_strength: float = 310
    cyclic_strength_coefficient: float = 430
    cyclic_strain_hardening_exponent: float = 0.065
    dendrite_cell_size: float = 30
    reference_cell_size: float = 30
    porosity: float = 0.15  # %
    porosity_threshold: float = 0.01  # %
    porosity_factor: float = 2  # ω
    particle_size: float = 12
    nucleation_coefficient: float = 0.24  # Cn at R ≤ 0
    matrix_ductility: float = 0.03  # Cm
    incubation_exponent: float = -0.5  # α
    notch_coefficient: float = 0.1666  # Y at R = 0
    notch_ratio_coefficient: float = 0.0266  # Y's slope in R
    notch_exponent: float = 2.45  # q
    microplasticity_strain: float = 0.00025  # εth at R = 0
    plastic_zone_strain: float = 0.0006  # Where ℓ/D starts to rise.
    plastic_zone_span: float = 0.00567
    percolation_strain: float = 0.0023
    transition_shape: float = 0.1  # r
    strain_intensification: float = 9  # ζ
    irreversibility: float = 0.32  # G
    plastic_growth_coefficient: float = 0.31  # CI, in metres
    elastic_growth_coefficient: float = 1.88e-3  # CII
    growth_exponent: float = 4.8  # n
    displacement_threshold: float = 2.86e-4  # ΔCTDth
    stress_state_factor: float = 0.4  # θ
    long_crack_coefficient: float = 1.5e-11  # Ap, in metres per cycle
    long_crack_exponent: float = 4.2  # M
    long_crack_threshold: float = 1.3  # MPa·√m
    opening_intensity: float = 3.4  # Kop at R = 0, MPa·√m
    opening_ratio_coefficient: float = 3.8

    def plastic_strain(self, stress: float) -> float:
        ratio = min(stress / self.cyclic_strength_coefficient, 10)
        return float(ratio ** (1 / self.cyclic_strain_hardening_exponent))

    @cached_property
    def percolation_stress(self) -> float:
        return self.stress(self.percolation_strain)

    def stress(self, strain: float) -> float:
        inverse_n = 1 / self.cyclic_strain_hardening_exponent
        log_plastic = -inverse_n * math.log(self.cyclic_strength_coefficient)
        return float(
            solve(np.array(strain), -math.log(self.elastic_modulus), 1, log_plastic, inverse_n)
        )


@dataclass(frozen=True)
class Loading:
    """In-phase amplitudes of normal and shear stress, and the largest principal one's ratio."""

    tension: float
    torsion: float = 0
    ratio: float = -1

    @property
    def mises(self) -> float:
        return math.sqrt(self.tension**2 + 3 * self.torsion**2)

    @property
    def largest_shear(self) -> float:
        return math.hypot(self.tension / 2, self.torsion)

    @property
    def principal(self) -> float:
        return self.tension / 2 + self.largest_shear

    def at(self, amplitude: float) -> "Loading":
        """Return this loading with its larger component at ``amplitude``."""
        scale = amplitude / max(self.tension, self.torsion)
        return Loading(self.tension * scale, self.torsion * scale, self.ratio)


@dataclass(frozen=True)
class Inclusion:
    """A: silicon particle. B: small pore. C: large pore. D: C near the surface. E: oxide film."""

    type: InclusionType
    size: float  # Diameter, or an oxide's length.
    depth: float = 0  # From the surface to a type D pore's edge.

    @classmethod
    def pore(cls, size: float, constants: Constants, depth: float | None = None) -> "Inclusion":
        """Classify a pore. If it is smaller than the largest particle, that particle governs."""
        if size <= constants.particle_size:
            return cls("A", constants.particle_size)
        if size <= LARGE_PORE * constants.dendrite_cell_size:
            return cls("B", size)
        return cls("D", size, depth) if depth is not None and depth < size else cls("C", size)

    def check(self, constants: Constants, final_crack: float) -> None:
        large = LARGE_PORE * constants.dendrite_cell_size
        limit = f"three dendrite cells, {large:g} µm"
        faults = {
            f"Type {self.type} is at most {limit}. A larger pore is type C.": self.type in "AB"
            and self.size > large,
            f"Type {self.type} is larger than {limit}. A smaller pore is type B.": self.type in "CD"
            and self.size < large,
            (
                f"Type B is larger than the largest particle, {constants.particle_size:g} "
                "µm. Use type A."
            ): self.type == "B" and self.size < constants.particle_size,
            (
                f"It starts a crack of {self.first_crack(constants):g} µm, which is not shorter "
                "than the final crack."
            ): self.first_crack(constants) >= final_crack,
            f"The defect is larger than the final crack, {final_crack:g} µm.": self.size
            > final_crack,
        }
        if message := next((text for text, holds in faults.items() if holds), ""):
            raise DomainError("inclusion_size", message)
        if self.type == "D" and self.depth >= self.size:
            raise DomainError(
                "depth", "Type D lies less than its diameter deep. A deeper pore is type C."
            )

    def first_crack(self, constants: Constants) -> float:
        return float(first_crack(self.type, self.size, self.depth, constants))


def first_crack(kind: InclusionType, size: ArrayLike, depth: float, constants: Constants) -> Floats:
    """Return the crack length at the end of incubation (Eq. 11, 19, 21, 23 and 24)."""
    sizes, root = np.asarray(size, dtype=float), constants.dendrite_cell_size / 4
    lengths = {"C": sizes / 2 + root, "D": sizes + root + depth, "E": sizes / 2}
    return np.asarray(lengths.get(kind, 0.5625 * sizes))


@dataclass(frozen=True)
class Stages:
    """Cycles in each stage; infinite where a crack never forms, or arrests."""

    incubation: float
    small_crack: float
    long_crack: float

    @property
    def cycles(self) -> float:
        return self.incubation + self.small_crack + self.long_crack


class Multistage:
    """The model under one constant-amplitude loading.

    >>> plate = Constants()
    >>> stages = Multistage(Loading(plate.stress(0.0018))).stages(Inclusion("B", 50))
    >>> round(stages.incubation, -1), round(stages.small_crack, -2)
    (64540.0, 144400.0)
    """

    def __init__(
        self, loading: Loading, constants: Constants | None = None, final_crack: float = 1000
    ) -> None:
        self.constants = c = constants or Constants()
        self.loading, self.final_crack = loading, final_crack
        stress, ratio = loading.mises, loading.ratio
        plastic = c.plastic_strain(stress)
        self.strain = stress / c.elastic_modulus + plastic
        if self.strain <= c.percolation_strain:  # Eq. 3
            self.plastic_zone = min(
                max(self.strain - c.plastic_zone_strain, 0) / c.plastic_zone_span, 0.3
            )
        else:
            self.plastic_zone = 1 - 0.7 * (c.percolation_strain / self.strain) ** (
                1 / c.transition_shape
            )
        self.localisation = max(self.plastic_zone - 0.3, 0) / 0.7  # z

        # Eq. 13, 14 and 46: the crack tip's displacement is slope × length + offset.
        cells = c.dendrite_cell_size / c.reference_cell_size
        voids = 1 + c.porosity_factor * (1 - math.exp(-c.porosity / (2 * c.porosity_threshold)))
        stress_range = 2 * (
            c.stress_state_factor * stress + (1 - c.stress_state_factor) * loading.principal
        )
        open_range = stress_range / (1 - min(ratio, 0))
        self.slope = (
            voids
            * c.elastic_growth_coefficient
            * cells
            * (open_range / c.tensile_strength) ** c.growth_exponent
        )
        shear = 3 * plastic * loading.largest_shear / stress if stress else 0  # 1.5 εp in tension
        self.offset = (
            c.plastic_growth_coefficient * METRE * cells * shear**2 - c.displacement_threshold
        )

    def incubation(self, kind: InclusionType, size: ArrayLike, depth: float = 0) -> Floats:
        """Eq. 4 to 10, 20 and 22."""
        c, ratio, z, sizes = (
            self.constants,
            self.loading.ratio,
            self.localisation,
            np.asarray(size, dtype=float),
        )
        if kind == "E":
            return np.zeros(sizes.shape)
        excess = min(self.strain, c.percolation_strain) - c.microplasticity_strain * (1 - ratio)
        severity = c.notch_coefficient + c.notch_ratio_coefficient * ratio
        if excess <= 0 or severity <= 0:
            return np.full(sizes.shape, np.inf)
        shear = np.full(
            sizes.shape,
            severity * (100 * excess) ** c.notch_exponent * (1 + z * c.strain_intensification),
        )
        if kind in "CD":
            shear = shear * sizes / (LARGE_PORE * c.dendrite_cell_size)
        if kind == "D":
            shear = shear * (1 + 10 * self.plastic_zone * np.exp(-5 * depth / sizes))
        nucleation = c.nucleation_coefficient * (1 - max(ratio, 0))
        with np.errstate(over="ignore", divide="ignore"):
            return np.asarray(
                (shear / (nucleation + z * (c.matrix_ductility - nucleation)))
                ** (1 / c.incubation_exponent)
            )

    def small_rate(self, length: ArrayLike) -> Floats:
        """Eq. 12, in µm per cycle."""
        driving = np.maximum(self.slope * np.asarray(length) + self.offset, 0)
        return np.asarray(self.constants.irreversibility * driving)

    def effective_intensity(self, length: ArrayLike) -> Floats:
        """Return ΔKeff in MPa·√m."""
        c, ratio = self.constants, self.loading.ratio
        peak = (
            SHAPE_FACTOR
            * 2
            * self.loading.principal
            / (1 - ratio)
            * np.sqrt(math.pi * np.asarray(length) / METRE)
        )
        opening = (
            c.opening_intensity * max(1 + min(ratio, 0), 0)
            + c.opening_ratio_coefficient * max(ratio, 0) ** 2
        )
        return np.asarray(np.maximum(peak - np.maximum(opening, ratio * peak), 0))

    def long_rate(self, length: Floats) -> Floats:
        """Eq. 15, and 0 where Eq. 17 finds the crack too short for it."""
        c, intensity = self.constants, self.effective_intensity(length)
        open_stress = intensity / (SHAPE_FACTOR * np.sqrt(math.pi * length / METRE))
        is_long = length * open_stress**2 > 30 * c.dendrite_cell_size * c.percolation_stress**2
        excess = np.maximum(
            intensity**c.long_crack_exponent - c.long_crack_threshold**c.long_crack_exponent, 0
        )
        return np.asarray(is_long * c.long_crack_coefficient * METRE * excess)

    def small_cycles(self, start: ArrayLike, end: float) -> Floats:
        """Eq. 45."""
        first = np.asarray(start, dtype=float)
        driving = self.slope * first + self.offset
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            cycles = np.log1p(self.slope * (end - first) / driving) / (
                self.constants.irreversibility * self.slope
            )
        return np.where(first >= end, 0, np.where((driving > 0) & (self.slope > 0), cycles, np.inf))

    @cached_property
    def beyond(self) -> tuple[Floats, Floats, Floats]:
        """Return lengths past 1 mm, and the small- and long-crack cycles left at each."""
        if self.final_crack <= SMALL_CRACK_END:
            return np.array([self.final_crack]), np.zeros(1), np.zeros(1)
        edges = np.geomspace(SMALL_CRACK_END, self.final_crack, LONG_CRACK_STEPS + 1)
        middles = np.sqrt(edges[1:] * edges[:-1])
        small, long = self.small_rate(middles), self.long_rate(middles)
        steps = np.diff(edges) / np.maximum(np.maximum(small, long), 1 / NEVER**2)  # Eq. 16
        left = (
            np.append(np.cumsum((steps * own)[::-1])[::-1], 0)
            for own in (long <= small, long > small)
        )
        return edges, next(left), next(left)

    @property
    def transition(self) -> float | None:
        """Return the length at which long-crack growth takes over, if it does."""
        edges, _, long = self.beyond
        return float(edges[np.argmax(long < long[0]) - 1]) if long[0] else None

    def growth(self, start: ArrayLike, small_end: float | None = None) -> tuple[Floats, Floats]:
        """Return the small- and long-crack cycles from a length to the final crack."""
        edges, small, long = self.beyond
        start = np.asarray(start, float)
        cycles = self.small_cycles(start, small_end or edges[0]) + np.interp(start, edges, small)
        return np.where(cycles < NEVER, cycles, np.inf), np.asarray(np.interp(start, edges, long))

    def coalesced_end(self, inclusion: Inclusion, method: coalescence.Method) -> float:
        """Return the length that stands in for the end of small-crack growth (Eq. 26 to 28, 44)."""
        c, end = self.constants, min(self.final_crack, SMALL_CRACK_END)
        if not self.localisation:
            return end
        fractured = 0.01 + 0.8 * (self.strain - c.percolation_strain)
        # The paper gives tension and torsion; between them, torsion's share of J2 is our choice.
        spacing = (
            113 * math.sqrt(0.01 / fractured)
            + 107 * 3 * (self.loading.torsion / self.loading.mises) ** 2
        )
        if inclusion.type == "A":
            joined = (inclusion.size + spacing) / 2  # Eq. 40
        else:
            joined = coalescence.METHODS[method](
                max(inclusion.size, c.particle_size), c.particle_size, spacing, end
            )
        return end + self.localisation * (min(joined, end) - end)

    def stages(self, inclusion: Inclusion, coalesce: coalescence.Method | None = None) -> Stages:
        small_end = self.coalesced_end(inclusion, coalesce) if coalesce else None
        small, long = self.growth(inclusion.first_crack(self.constants), small_end)
        incubation = self.incubation(inclusion.type, inclusion.size, inclusion.depth)
        return Stages(float(incubation), float(small), float(long))

    def pore_lives(self, sizes: Floats, depth: float | None = None) -> Floats:
        """Return a life for each pore, typed as ``Inclusion.pore`` does; 0 if too large."""
        c = self.constants
        sizes, lives = np.maximum(sizes, c.particle_size), np.zeros(sizes.shape)
        is_large = sizes > LARGE_PORE * c.dendrite_cell_size
        is_near = is_large & (sizes > (np.inf if depth is None else depth))
        groups: dict[InclusionType, NDArray[np.bool_]] = {
            "B": ~is_large,
            "C": is_large & ~is_near,
            "D": is_near,
        }
        for kind, own in groups.items():
            start = first_crack(kind, sizes[own], depth or 0, c)
            total = self.incubation(kind, sizes[own], depth or 0) + sum(self.growth(start))
            lives[own] = np.where(
                (start < self.final_crack) & (sizes[own] <= self.final_crack), total, 0
            )
        return lives


def fatigue_limit(
    loading: Loading, inclusion: Inclusion, constants: Constants, final_crack: float = 1000
) -> float:
    """Return the larger load component below which no crack forms, or one forms and arrests."""

    def lasts(amplitude: float) -> bool:
        return math.isinf(
            Multistage(loading.at(amplitude), constants, final_crack).stages(inclusion).cycles
        )

    return largest_where(lasts, 0.01, 2 * constants.tensile_strength)


def thresholds(loading: Loading, length: float, constants: Constants) -> tuple[float, float, float]:
    """Return the amplitudes of microplasticity, and of small- and long-crack growth (section 8)."""

    def limit(is_safe: Callable[[Multistage], object]) -> float:
        return largest_where(lambda s: is_safe(Multistage(loading.at(s), constants)), 0.01, 1e4)

    return (
        limit(lambda model: model.strain <= constants.microplasticity_strain * (1 - loading.ratio)),
        limit(lambda model: model.slope * length + model.offset <= 0),
        limit(lambda model: model.effective_intensity(length) <= constants.long_crack_threshold),
    )

"""The inputs of the multistage model: the material's constants, the loading and the defect.

Users import these from ``multistage``. Equation numbers refer to the paper by McDowell et al.
(2003), Engineering Fracture Mechanics 70, 49-80. Incubation is the stage in which a crack forms.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .power_sum import solve
from .type_aliases import Floats

InclusionType = Literal["A", "B", "C", "D", "E"]  # See ``Inclusion``.

LARGE_PORE = 3  # A pore is large if its diameter exceeds this many dendrite cells.


@dataclass(frozen=True)
class Constants:
    """The material. The defaults are the paper's horizontally cast A356-T6 plate (Table 1).

    R is the stress ratio. An inclusion is any defect that starts a crack, including a pore. ℓ/D is
    the size of the plastic zone at an inclusion, relative to the inclusion. ΔCTD is the range of
    the crack tip's displacement.

    Parameters
    ----------
    elastic_modulus : E, MPa
    tensile_strength : Su, MPa
    cyclic_strength_coefficient : K′, MPa
    cyclic_strain_hardening_exponent : n′, dimensionless
    dendrite_cell_size : DCS, µm
    reference_cell_size : DCS₀, the cell size at which CI and CII apply, µm
    porosity : average volume of pores, %
    porosity_threshold : the porosity at which pores start to speed up crack growth, %
    porosity_factor : ω; high porosity multiplies CII by 1 + ω (Eq. 14), dimensionless
    particle_size : diameter of the largest silicon particle, µm
    nucleation_coefficient : Cn, the incubation coefficient in high-cycle fatigue at R ≤ 0, a ratio
    matrix_ductility : Cm, the incubation coefficient once the whole matrix yields, a ratio
    incubation_exponent : α (Eq. 4), dimensionless and negative
    notch_coefficient : Y at R = 0, which scales the plastic shear strain at an inclusion,
        dimensionless
    notch_ratio_coefficient : the increase in Y per unit of R, dimensionless
    notch_exponent : q, the exponent of the applied strain in the equation for that shear strain,
        dimensionless
    microplasticity_strain : εth at R = 0, the strain amplitude below which no crack forms, a ratio
    plastic_zone_strain : the strain amplitude at which ℓ/D starts to rise (Eq. 3), a ratio
    plastic_zone_span : the increase in strain amplitude per unit of ℓ/D (Eq. 3), a ratio
    percolation_strain : the strain amplitude at which the plastic zones join up, a ratio
    transition_shape : r, dimensionless. The smaller it is, the faster ℓ/D approaches 1 above the
        percolation strain.
    strain_intensification : ζ, which multiplies the shear strain above percolation, dimensionless
    irreversibility : G, a small crack's growth per cycle divided by its ΔCTD above the threshold,
        dimensionless
    plastic_growth_coefficient : CI, the coefficient of plastic strain in ΔCTD (Eq. 13), m
    elastic_growth_coefficient : CII, the coefficient of stress in ΔCTD (Eq. 13), dimensionless
    growth_exponent : n, the exponent of stress in ΔCTD, dimensionless
    displacement_threshold : ΔCTDth, below which a small crack does not grow, µm
    stress_state_factor : θ, the weight of von Mises stress against principal stress, 0 to 1
    long_crack_coefficient : Ap (Eq. 15), m per cycle with ΔK in MPa·√m
    long_crack_exponent : M (Eq. 15), dimensionless
    long_crack_threshold : ΔKeff,th, below which a long crack does not grow, MPa·√m
    opening_intensity : Kop at R = 0, the stress intensity at which a crack opens, MPa·√m
    opening_ratio_coefficient : the increase in Kop per unit of R² where R > 0, MPa·√m
    """

    elastic_modulus: float = 71000
    tensile_strength: float = 310
    cyclic_strength_coefficient: float = 430
    cyclic_strain_hardening_exponent: float = 0.065
    dendrite_cell_size: float = 30
    reference_cell_size: float = 30
    porosity: float = 0.15
    porosity_threshold: float = 0.01
    porosity_factor: float = 2
    particle_size: float = 12
    nucleation_coefficient: float = 0.24
    matrix_ductility: float = 0.03
    incubation_exponent: float = -0.5
    notch_coefficient: float = 0.1666
    notch_ratio_coefficient: float = 0.0266
    notch_exponent: float = 2.45
    microplasticity_strain: float = 0.00025
    plastic_zone_strain: float = 0.0006
    plastic_zone_span: float = 0.00567
    percolation_strain: float = 0.0023
    transition_shape: float = 0.1
    strain_intensification: float = 9
    irreversibility: float = 0.32
    plastic_growth_coefficient: float = 0.31
    elastic_growth_coefficient: float = 1.88e-3
    growth_exponent: float = 4.8
    displacement_threshold: float = 2.86e-4
    stress_state_factor: float = 0.4
    long_crack_coefficient: float = 1.5e-11
    long_crack_exponent: float = 4.2
    long_crack_threshold: float = 1.3
    opening_intensity: float = 3.4
    opening_ratio_coefficient: float = 3.8

    def plastic_strain(self, stress: float) -> float:
        """Return the plastic strain on the cyclic stress-strain curve, ``(σ/K′)**(1/n′)``.

        Parameters
        ----------
        stress : stress amplitude σ, MPa; it is capped at ten times K′

        Returns
        -------
        plastic strain amplitude, a ratio
        """
        ratio = min(stress / self.cyclic_strength_coefficient, 10)
        return float(ratio ** (1 / self.cyclic_strain_hardening_exponent))

    @cached_property
    def percolation_stress(self) -> float:
        """The stress amplitude at ``percolation_strain`` in MPa, used as the cyclic yield point."""
        return self.stress(self.percolation_strain)

    def stress(self, strain: float) -> float:
        """Return the stress on the cyclic stress-strain curve.

        Parameters
        ----------
        strain : total strain amplitude, a ratio

        Returns
        -------
        stress amplitude, MPa
        """
        # Solve strain = σ/E + (σ/K′)**(1/n′). ``solve`` takes each term as the logarithm of its
        # coefficient, followed by its exponent.
        inverse_n = 1 / self.cyclic_strain_hardening_exponent
        log_elastic = -math.log(self.elastic_modulus)
        log_plastic = -inverse_n * math.log(self.cyclic_strength_coefficient)
        return float(solve(np.array(strain), log_elastic, 1, log_plastic, inverse_n))


@dataclass(frozen=True)
class Loading:
    """Tension and torsion, in phase and at constant amplitude.

    Parameters
    ----------
    tension : normal stress amplitude, MPa
    torsion : shear stress amplitude, MPa
    ratio : stress ratio R of the largest principal stress, its minimum divided by its maximum
    """

    tension: float
    torsion: float = 0
    ratio: float = -1

    @property
    def mises(self) -> float:
        """The von Mises stress amplitude, in MPa."""
        return math.sqrt(self.tension**2 + 3 * self.torsion**2)

    @property
    def largest_shear(self) -> float:
        """The amplitude of the largest shear stress, in MPa."""
        return math.hypot(self.tension / 2, self.torsion)

    @property
    def principal(self) -> float:
        """The amplitude of the largest principal stress, in MPa."""
        return self.tension / 2 + self.largest_shear

    def at(self, amplitude: float) -> "Loading":
        """Scale this loading to another amplitude.

        Parameters
        ----------
        amplitude : the new amplitude of the larger component, tension or torsion, MPa

        Returns
        -------
        a loading with the same proportions and the same stress ratio
        """
        scale = amplitude / max(self.tension, self.torsion)
        return Loading(self.tension * scale, self.torsion * scale, self.ratio)


@dataclass(frozen=True)
class Inclusion:
    """The defect at which the crack starts.

    Parameters
    ----------
    type : ``"A"`` for a silicon particle, ``"B"`` a small pore, ``"C"`` a large pore, ``"D"`` a
        large pore near the surface, or ``"E"`` an oxide film
    size : diameter, or an oxide film's length, µm
    depth : distance from the surface to the edge of a type D pore, µm
    """

    type: InclusionType
    size: float
    depth: float = 0

    @classmethod
    def pore(cls, size: float, constants: Constants, depth: float | None = None) -> "Inclusion":
        """Classify a pore by its size and depth.

        Parameters
        ----------
        size : the pore's diameter, µm
        constants : the material
        depth : distance from the surface to the pore's edge, µm; ``None`` if it is far inside

        Returns
        -------
        the pore as type B, C or D; or the largest particle, type A, if the pore is no larger
        """
        if size <= constants.particle_size:
            return cls("A", constants.particle_size)
        if size <= LARGE_PORE * constants.dendrite_cell_size:
            return cls("B", size)
        if depth is not None and depth < size:
            return cls("D", size, depth)
        return cls("C", size)

    def check(self, constants: Constants, final_crack: float) -> None:
        """Raise DomainError if the size or depth does not suit the type or the final crack.

        Parameters
        ----------
        constants : the material
        final_crack : crack length that counts as failure, µm
        """
        if message := self._size_error(constants, final_crack):
            raise DomainError("inclusion_size", message)
        if self.type == "D" and self.depth >= self.size:
            raise DomainError(
                "depth",
                "The depth of a type D pore must be less than its diameter. A deeper pore is "
                "type C.",
            )

    def _size_error(self, constants: Constants, final_crack: float) -> str:
        """Return what is wrong with the size, or an empty string."""
        large_pore_size = LARGE_PORE * constants.dendrite_cell_size
        limit = f"three dendrite cells ({large_pore_size:g} µm)"
        if self.type in ("A", "B") and self.size > large_pore_size:
            return f"Type {self.type} must be no larger than {limit}. A larger pore is type C."
        if self.type in ("C", "D") and self.size < large_pore_size:
            return f"Type {self.type} must be larger than {limit}. A smaller pore is type B."
        if self.type == "B" and self.size < constants.particle_size:
            return (
                "Type B must be larger than the largest silicon particle "
                f"({constants.particle_size:g} µm). For a smaller defect, use type A."
            )
        initial_crack = self.first_crack(constants)
        if initial_crack >= final_crack:
            return (
                f"This defect starts a crack of {initial_crack:g} µm, which is at least as long "
                "as the final crack. Give a smaller defect or a longer final crack."
            )
        if self.size > final_crack:
            return f"The defect is larger than the final crack, {final_crack:g} µm."
        return ""

    def first_crack(self, constants: Constants) -> float:
        """Return the length of this defect's crack at the end of incubation.

        Parameters
        ----------
        constants : the material

        Returns
        -------
        crack length, µm
        """
        return float(first_crack(self.type, self.size, self.depth, constants))


def first_crack(kind: InclusionType, size: ArrayLike, depth: float, constants: Constants) -> Floats:
    """Return the crack length at the end of incubation (Eq. 11, 19, 21, 23 and 24).

    Parameters
    ----------
    kind : the inclusion's type, ``"A"`` to ``"E"``
    size : diameter, or an oxide film's length, µm
    depth : distance from the surface to the edge of a type D pore, µm
    constants : the material

    Returns
    -------
    crack length for each size, µm
    """
    sizes = np.asarray(size, dtype=float)
    quarter_cell = constants.dendrite_cell_size / 4
    if kind == "C":
        return np.asarray(sizes / 2 + quarter_cell)
    if kind == "D":
        return np.asarray(sizes + quarter_cell + depth)
    if kind == "E":
        return np.asarray(sizes / 2)
    # Types A and B: the radius plus a sixteenth of the diameter.
    return np.asarray(0.5625 * sizes)

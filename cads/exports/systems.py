"""Consistent unit systems for solvers whose input files hold numbers without units."""

from dataclasses import dataclass

from django.utils.functional import cached_property

from alloys.properties.card_values import Constant, Pairs
from alloys.units import KINDS, System
from alloys.units.table import INCH_M, POUND_FORCE_N


@dataclass(frozen=True)
class UnitSystem:
    """A unit system, defined by its units of length, force and temperature. Time is in seconds."""

    key: str
    metres: float  # Metres per unit of length.
    newtons: float  # Newtons per unit of force.
    temperature_units: System  # "si" for °C, or "us" for °F.
    description: str  # For the comments in the solver's input file.

    def temperature(self, celsius: float) -> float:
        """Convert a temperature from °C."""
        return KINDS["temperature"].unit(self.temperature_units).from_si(celsius)

    def stress(self, megapascals: float) -> float:
        """Convert a stress or a modulus from MPa."""
        return megapascals * self._factors["stress"]

    def number_of(self, constant: Constant) -> float:
        """Return a material property's single value, converted to this system."""
        return constant.number * self._factors[constant.kind]

    def table_of(self, constant: Constant) -> Pairs:
        """Return a material property's rows of (temperature, number), converted to this system."""
        factor = self._factors[constant.kind]
        return tuple(
            (self.temperature(celsius), number * factor) for celsius, number in constant.table
        )

    @cached_property
    def _factors(self) -> dict[str, float]:
        """The factor from the catalogue's SI unit to this system's, by kind of quantity."""
        metres, newtons = self.metres, self.newtons
        kelvins = KINDS["temperature"].unit(self.temperature_units).factor  # Kelvins per degree.
        # The catalogue's stresses are in MPa, and its expansions in 10⁻⁶/K: hence 1e6 and 1e-6.
        # The unit of mass is force × s² / length, which gives the factor for density.
        return {
            "stress": 1e6 * metres**2 / newtons,
            "modulus": 1e6 * metres**2 / newtons,
            "density": metres**4 / newtons,
            "conductivity": kelvins / newtons,
            "specific_heat": kelvins / metres**2,
            "expansion": 1e-6 * kelvins,
            "number": 1,
        }


DEFAULT_SYSTEM = "mm-t-s"
UNIT_SYSTEMS = {
    system.key: system
    for system in (
        UnitSystem(
            key="mm-t-s",
            metres=1e-3,
            newtons=1,
            temperature_units="si",
            description="mm, tonne, s, N, °C. Stress in MPa, density in t/mm³, "
            "conductivity in mW/(mm·K), specific heat in mJ/(t·K), expansion in 1/K.",
        ),
        UnitSystem(
            key="m-kg-s",
            metres=1,
            newtons=1,
            temperature_units="si",
            description="m, kg, s, N, °C. Stress in Pa, density in kg/m³, "
            "conductivity in W/(m·K), specific heat in J/(kg·K), expansion in 1/K.",
        ),
        UnitSystem(
            key="in-lbf-s",
            metres=INCH_M,
            newtons=POUND_FORCE_N,
            temperature_units="us",
            description="in, lbf, s, °F. Stress in psi, mass density in lbf·s²/in⁴, "
            "conductivity in lbf/(s·°F), specific heat in in²/(s²·°F), expansion in 1/°F.",
        ),
    )
}
BASE_SI = UNIT_SYSTEMS["m-kg-s"]

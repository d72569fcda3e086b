"""Consistent unit systems for solvers whose cards hold bare numbers."""

from dataclasses import dataclass

from django.utils.functional import cached_property

from alloys.units import KINDS, System
from alloys.units.table import INCH_M, POUND_FORCE_N


@dataclass(frozen=True)
class UnitSystem:
    """Its units of length, force and temperature settle all the others; time is in seconds."""

    key: str
    metres: float
    newtons: float
    degrees: System
    description: str

    def temperature(self, celsius: float) -> float:
        return KINDS["temperature"].unit(self.degrees).from_si(celsius)

    def convert(self, number: float, kind: str) -> float:
        """Convert from the catalogue's SI unit of a kind."""
        return number * self._per_si_unit[kind]

    def stress(self, megapascals: float) -> float:
        return megapascals * self._per_si_unit["stress"]

    @cached_property
    def _per_si_unit(self) -> dict[str, float]:
        metres, newtons = self.metres, self.newtons
        kelvins = KINDS["temperature"].unit(self.degrees).factor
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
            "mm-t-s",
            1e-3,
            1,
            "si",
            "mm, tonne, s, N, °C. Stress in MPa, density in t/mm³, conductivity in mW/(mm·K), "
            "specific heat in mJ/(t·K), expansion in 1/K.",
        ),
        UnitSystem(
            "m-kg-s",
            1,
            1,
            "si",
            "m, kg, s, N, °C. Stress in Pa, density in kg/m³, conductivity in W/(m·K), "
            "specific heat in J/(kg·K), expansion in 1/K.",
        ),
        UnitSystem(
            "in-lbf-s",
            INCH_M,
            POUND_FORCE_N,
            "us",
            "in, lbf, s, °F. Stress in psi, mass density in lbf·s²/in⁴, conductivity in "
            "lbf/(s·°F), specific heat in in²/(s²·°F), expansion in 1/°F.",
        ),
    )
}
BASE_SI = UNIT_SYSTEMS["m-kg-s"]

"""Abaqus and CalculiX input. Only keywords that both understand are written."""

from collections.abc import Iterable, Iterator

from cads.exports.material import Material
from cads.exports.systems import UnitSystem

from .decks import comments, deck, number_in, real, table_in

KEYWORDS = {
    "density": "*DENSITY",
    "thermal_expansion": "*EXPANSION",
    "thermal_conductivity": "*CONDUCTIVITY",
    "specific_heat": "*SPECIFIC HEAT",
}


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    return (deck(_lines(material, system)) for material in materials)


def _lines(material: Material, system: UnitSystem) -> Iterator[str]:
    def row(*numbers: float, at: float | None = None) -> str:
        return ", ".join(map(real, numbers if at is None else (*numbers, system.temperature(at))))

    yield from comments("**", material.notes(system.description))
    yield f"*MATERIAL, NAME={material.name}"
    if material.is_elastic:
        yield "*ELASTIC"
        for temperature, modulus, poisson_ratio in material.elastic_rows:
            yield row(system.stress(modulus), poisson_ratio, at=temperature)

    plasticity = material.plasticity
    if plasticity.room:
        yield "*PLASTIC"
        for at, points in plasticity.curves:
            yield from (row(system.stress(stress), strain, at=at) for strain, stress in points)

    for key, keyword in KEYWORDS.items():
        if constant := material.constants.get(key):
            zero = f", ZERO={real(system.temperature(constant.reference))}"
            yield keyword + (zero if key == "thermal_expansion" else "")
            rows = [row(number, t) for t, number in table_in(system, constant)]
            yield from rows or [row(number_in(system, constant))]

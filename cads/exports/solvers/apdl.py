"""Ansys Mechanical APDL commands."""

from collections.abc import Iterable, Iterator

from alloys.properties.card_values import Table
from cads.exports.hardening import levelled
from cads.exports.material import Material
from cads.exports.systems import UnitSystem

from .decks import comments, deck, number_in, real, table_in

LABELS = {
    "elastic_modulus": "EX",
    "poisson_ratio": "PRXY",
    "density": "DENS",
    "thermal_expansion": "ALPX",
    "thermal_conductivity": "KXX",
    "specific_heat": "C",
}
PER_LINE = 6


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    return (deck(_lines(material, system)) for material in materials)


def _lines(material: Material, system: UnitSystem) -> Iterator[str]:
    number, expansion = material.number, material.constants.get("thermal_expansion")
    reference = "REFT is where the mean expansion is measured from; use MPAMOD if you change it."
    notes = material.notes(
        system.description, "Read inside /PREP7.", reference if expansion else ""
    )
    yield from comments("!", notes)
    for key, label in LABELS.items():
        if (constant := material.constants.get(key)) and constant.table:
            yield from _table(label, number, table_in(system, constant))
        elif constant:
            yield f"MP,{label},{number},{real(number_in(system, constant))}"
    if expansion:
        yield f"MP,REFT,{number},{real(system.temperature(expansion.reference))}"

    plasticity = material.plasticity
    if plasticity.room:
        every = [(temperature, levelled(points)) for temperature, points in plasticity.curves]
        yield f"TB,PLAS,{number},{len(every)},{max(len(points) for _, points in every)},MISO"
        for temperature, points in every:
            if temperature is not None:
                yield f"TBTEMP,{real(system.temperature(temperature))}"
            for strain, stress in points:
                yield f"TBPT,DEFI,{real(strain)},{real(system.stress(stress))}"


def _table(label: str, number: int, table: Table) -> Iterator[str]:
    yield "MPTEMP"  # Clears the one temperature table that all properties share.
    for column, command in enumerate(("MPTEMP", f"MPDATA,{label},{number}")):
        for start in range(0, len(table), PER_LINE):
            cells = (real(row[column]) for row in table[start : start + PER_LINE])
            yield f"{command},{start + 1},{','.join(cells)}"
    yield "MPTEMP"

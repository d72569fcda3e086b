"""Nastran bulk data, in large fields."""

from collections.abc import Iterable, Iterator

from alloys.properties.card_values import Table
from cads.exports.hardening import levelled
from cads.exports.material import Material
from cads.exports.systems import UnitSystem

from .decks import comments, deck, number_in, real, table_in, with_flat_ends

Field = float | int | str | None

IDS_PER_MATERIAL = 100
VON_MISES, ISOTROPIC = 1, 1
STRUCTURAL = ("elastic_modulus", "shear_modulus", "poisson_ratio", "density", "thermal_expansion")
THERMAL = ("thermal_conductivity", "specific_heat")


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    for material in materials:
        yield deck((_lines if material.is_elastic else _thermal_only)(material, system))


def _card(name: str, *fields: Field) -> Iterator[str]:
    cells = [real(f, 15) if isinstance(f, float) else "" if f is None else str(f) for f in fields]
    while not cells[-1]:
        cells.pop()
    cells += [""] * (-len(cells) % 8)  # Large-field lines come in pairs.
    for start in range(0, len(cells), 4):
        head = "*" if start else f"{name}*"
        yield f"{head:8}" + "".join(f"{cell:>16}" for cell in cells[start : start + 4])


def _table(name: str, table_id: int, table: Table, shift: float | None = None) -> Iterator[str]:
    numbers = (float(number) for row in table for number in row)
    return _card(name, table_id, shift, *[None] * 6, *numbers, "ENDT")


def _lines(material: Material, system: UnitSystem) -> Iterator[str]:
    mid, constants = material.number, material.constants
    own = {key: float(number_in(system, c)) for key, c in constants.items() if key != "elongation"}
    expansion = constants.get("thermal_expansion")
    yield from comments("$", material.notes(system.description, *_choices(material)))
    yield from _card(
        "MAT1",
        mid,
        own["elastic_modulus"],
        None,  # G follows from E and NU.
        *map(own.get, ("poisson_ratio", "density", "thermal_expansion")),
        float(system.temperature(expansion.reference)) if expansion else None,
        None,
        *map(own.get, ("uts", "compressive_strength", "shear_strength")),
    )
    if material.plasticity.room:
        yield from _plasticity(material, system, own["elastic_modulus"])

    tables = {key: table_in(system, c) for key, c in constants.items() if c.table and key in own}
    if len(rows := material.elastic_rows) > 1:
        # Nastran does not update G from the other two tables.
        tables["shear_modulus"] = tuple(
            (system.temperature(t or 0), system.stress(e / (2 + 2 * nu))) for t, e, nu in rows
        )
    keys = [key for key in STRUCTURAL if key in tables]
    ids = {key: mid * IDS_PER_MATERIAL + place for place, key in enumerate(keys, start=2)}
    if ids:
        yield from _card("MATT1", mid, *map(ids.get, STRUCTURAL))
    for key, table_id in ids.items():
        yield from _table("TABLEM1", table_id, with_flat_ends(tables[key]))
    if "thermal_conductivity" in own:
        yield from _thermal(material, system, first_table=2 + len(ids))


def _thermal_only(material: Material, system: UnitSystem) -> Iterator[str]:
    yield from comments("$", material.notes(system.description, _factors(material)))
    yield from _thermal(material, system, first_table=2)


def _thermal(material: Material, system: UnitSystem, first_table: int) -> Iterator[str]:
    """Write tables as factors: some solvers multiply a MAT4 value by a TABLEM1, and all by this."""
    mid, constants = material.number, material.constants
    own = {
        key: float(number_in(system, constants[key]))
        for key in (*THERMAL, "density")
        if key in constants
    }
    tabled = [key for key in THERMAL if key in constants and constants[key].table]
    ids = {key: mid * IDS_PER_MATERIAL + place for place, key in enumerate(tabled, first_table)}
    yield from _card("MAT4", mid, *map(own.get, (*THERMAL, "density")))
    if ids:
        yield from _card("MATT4", mid, *map(ids.get, THERMAL))
    for key, table_id in ids.items():
        table = tuple((t, number / own[key]) for t, number in table_in(system, constants[key]))
        yield from _table("TABLEM2", table_id, with_flat_ends(table), shift=0.0)


def _factors(material: Material) -> str:
    is_tabled = any(
        constant.table for key, constant in material.constants.items() if key in THERMAL
    )
    return "Each TABLEM2 holds factors on the MAT4 value, and ends flat." if is_tabled else ""


def _plasticity(material: Material, system: UnitSystem, modulus: float) -> Iterator[str]:
    points = [
        (strain, system.stress(stress)) for strain, stress in levelled(material.plasticity.room)
    ]
    table_id = material.number * IDS_PER_MATERIAL + 1
    yield from _card(
        "MATS1",
        material.number,
        table_id,
        "PLASTIC",
        None,
        VON_MISES,
        ISOTROPIC,
        float(points[0][1]),
    )
    total = ((strain + stress / modulus, stress) for strain, stress in points)
    yield from _table("TABLES1", table_id, ((0, 0), *total))


def _choices(material: Material) -> Iterator[str]:
    first = material.number * IDS_PER_MATERIAL + 1
    yield f"Tables are numbered from {first}, and end flat so that none is extrapolated."
    if "thermal_conductivity" in material.constants:
        yield _factors(material)
    if "uts" in material.constants:
        yield "The stress limits of MAT1, used only for margins, are ultimate strengths."
    if material.plasticity.by_temperature:
        yield "Only the room-temperature hardening curve is written."
    if "specific_heat" in material.constants and "thermal_conductivity" not in material.constants:
        yield "Specific heat is left out, as MAT4 needs a conductivity."

"""LS-DYNA keywords."""

from collections.abc import Iterable, Iterator

from alloys.properties.card_values import Constant, Table
from cads.exports.hardening import levelled
from cads.exports.material import Material
from cads.exports.systems import UnitSystem

from .decks import comments, deck, number_in, real, table_in, with_flat_ends

IDS_PER_MATERIAL = 100
CURVE_INTERVALS = 1000  # The solver resamples a curve evenly; its default of 100 blunts the knee.
THERMAL = ("specific_heat", "thermal_conductivity")
STRUCTURAL = ("elastic_modulus", "poisson_ratio", "density", "thermal_expansion", "yield_strength")


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    yield deck(["*KEYWORD"])
    for material in materials:
        yield deck((_lines if material.is_elastic else _thermal_only)(material, system))
    yield deck(["*END"])


def _card(**fields: float | int) -> list[str]:
    cells = (real(field, 9) if isinstance(field, float) else field for field in fields.values())
    heading = "".join(f"{name:>10}" for name in fields)
    return [f"${heading[1:]}", "".join(f"{cell:>10}" for cell in cells)]


def _curve(curve_id: int, points: Table) -> Iterator[str]:
    yield "*DEFINE_CURVE"
    yield from _card(
        lcid=curve_id, sidr=0, sfa=1.0, sfo=1.0, offa=0.0, offo=0.0, dattyp=0, lcint=CURVE_INTERVALS
    )
    yield from (f"{real(x):>20}{real(y):>20}" for x, y in points)


def _lines(material: Material, system: UnitSystem) -> Iterator[str]:
    mid, constants = material.number, material.constants
    elastic = {
        "mid": mid,
        "ro": float(number_in(system, constants["density"])),
        "e": float(system.stress(material.modulus)),
        "pr": float(material.poisson_ratio),
    }
    yield from comments("$", material.notes(system.description, *_choices(material)))
    if curve := material.plasticity.room:
        points = tuple((strain, system.stress(stress)) for strain, stress in levelled(curve))
        curve_id = mid * IDS_PER_MATERIAL + 1
        yield from ("*MAT_PIECEWISE_LINEAR_PLASTICITY_TITLE", material.name)
        yield from _card(**elastic, sigy=float(points[0][1]))
        yield from _card(c=0.0, p=0.0, lcss=curve_id, lcsr=0, vp=0.0)
        for prefix in ("eps", "es"):
            yield from _card(**{f"{prefix}{place}": 0.0 for place in range(1, 9)})
        yield from _curve(curve_id, points)
    else:
        yield from ("*MAT_ELASTIC_TITLE", material.name, *_card(**elastic))
    if all(key in constants for key in THERMAL):
        yield from _thermal(mid, elastic["ro"], [constants[key] for key in THERMAL], system)
    if expansion := constants.get("thermal_expansion"):
        yield "$ To add expansion, put your part's number for PID and uncomment two lines:"
        yield "$*MAT_ADD_THERMAL_EXPANSION"
        yield f"${'PID':>10}{0:>10}{real(number_in(system, expansion), 9):>10}"


def _thermal_only(material: Material, system: UnitSystem) -> Iterator[str]:
    constants, first = material.constants, material.number * IDS_PER_MATERIAL + 2
    numbered = f"Curves are numbered from {first}." if material.tabled(THERMAL) else ""
    yield from comments("$", material.notes(system.description, numbered))
    density = float(number_in(system, constants["density"]))
    yield from _thermal(material.number, density, [constants[key] for key in THERMAL], system)


def _thermal(mid: int, density: float, pair: list[Constant], system: UnitSystem) -> Iterator[str]:
    span = [system.temperature(t) for constant in pair for t, _ in constant.table]
    yield "*MAT_THERMAL_ISOTROPIC" + ("_TD_LC" if span else "")
    yield from _card(tmid=mid, tro=density)
    if not span:
        yield from _card(hc=float(number_in(system, pair[0])), tc=float(number_in(system, pair[1])))
        return
    ids = [mid * IDS_PER_MATERIAL + place for place in (2, 3)]
    yield from _card(hclc=ids[0], tclc=ids[1])
    for curve_id, constant in zip(ids, pair, strict=True):
        level = tuple((t, number_in(system, constant)) for t in (min(span), max(span)))
        yield from _curve(curve_id, with_flat_ends(table_in(system, constant) or level))


def _choices(material: Material) -> Iterator[str]:
    first = material.number * IDS_PER_MATERIAL + 1
    yield f"Curves are numbered from {first}. No failure strain or strain-rate effect is set."
    if tabled := material.tabled(STRUCTURAL):
        yield f"This material model takes no temperature table of {tabled}."
    if sum(key in material.constants for key in THERMAL) == 1:
        yield "No thermal material is written: it needs both conductivity and specific heat."

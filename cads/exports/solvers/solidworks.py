"""A SolidWorks material library, in SI units."""

import codecs
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile

from alloys.spreadsheets.writing import without_controls
from cads.exports.hardening import levelled
from cads.exports.material import Material
from cads.exports.systems import BASE_SI, UnitSystem

from .decks import number_in
from .markup import Lines, branch, leaf, opening, piece

ROOT = {"xmlns:mstns": "http://www.solidworks.com/sldmaterials", "version": "2008.03"}
FINISH = {"name": "cast carbon steel", "path": r"\metal\steel\cast carbon steel.p2m"}
IN_MEMORY = 2**20  # bytes
# SolidWorks is reported to refuse a library whose properties stand in another order.
PROPERTIES = {
    "elastic_modulus": ("EX", "Elastic Modulus"),
    "poisson_ratio": ("NUXY", "Poisson's Ratio"),
    "shear_modulus": ("GXY", "Shear Modulus"),
    "thermal_expansion": ("ALPX", "Thermal Expansion Coefficient"),
    "density": ("DENS", "Mass Density"),
    "thermal_conductivity": ("KX", "Thermal Conductivity"),
    "specific_heat": ("C", "Specific Heat"),
    "uts": ("SIGXT", "Tensile Strength"),
    "compressive_strength": ("SIGXC", "Compressive Strength"),
    "yield_strength": ("SIGYLD", "Yield Strength"),
}
VON_MISES_PLASTICITY, STRESS_STRAIN_CURVE, S_N_CURVE = "4", "100", "19"


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    # The library is grouped by family and a search is not, so the entries wait on disk.
    families: dict[str, list[tuple[int, int]]] = {}
    with SpooledTemporaryFile(IN_MEMORY) as entries:
        for material in materials:
            extent = (entries.tell(), entries.write(_encoded(_entry(material), 2)))
            families.setdefault(without_controls(material.subject.family), []).append(extent)
        head = ['<?xml version="1.0" encoding="UTF-16"?>', opening("mstns:materials", **ROOT)]
        yield codecs.BOM_UTF16_LE + _encoded(head, 0)
        constant = (leaf("point", x=x, y="1.0") for x in ("1.0", "2.0", "3.0"))
        yield _encoded(branch("curves", constant, id="curve0"), 1)
        for family, extents in families.items():
            yield _encoded([opening("classification", name=family)], 1)
            for start, size in extents:
                entries.seek(start)
                yield entries.read(size)
            yield _encoded(["</classification>"], 1)
        yield _encoded(["</mstns:materials>"], 0)


def _encoded(lines: Lines, level: int) -> bytes:
    return piece(lines, level).replace("\n", "\r\n").encode("utf-16-le")


def _entry(material: Material) -> Lines:
    tabled = material.tabled()
    notes = material.notes(
        "SI; SolidWorks converts them.",
        "The shear modulus follows from the elastic modulus and Poisson's ratio."
        * material.is_elastic,
        *material.fatigue.s_n_notes,
        tabled and f"No temperature table is written for {tabled}.",
    )
    parts = [
        *branch("shaders", [leaf("pwshader2", **FINISH)]),
        leaf("xhatch", name="ISO (Steel)", angle="0.0", scale="1.0"),
        *branch("physicalproperties", [*_properties(material), *_curves(material)]),
    ]
    return branch(
        "material",
        parts,
        name=material.name,
        description=without_controls(" ".join(" ".join(notes).split())),
        propertysource=without_controls(material.subject.citation),
        appdata="",
    )


def _properties(material: Material) -> Iterator[str]:
    own = {key: number_in(BASE_SI, c) for key, c in material.constants.items() if key in PROPERTIES}
    if material.is_elastic:
        own["shear_modulus"] = own["elastic_modulus"] / (2 + 2 * material.poisson_ratio)
    for key, (tag, label) in PROPERTIES.items():
        if key in own:
            yield leaf(tag, displayname=label, value=f"{own[key]:.9G}", usepropertycurve="0")


def _curves(material: Material) -> Iterator[str]:
    if points := material.plasticity.room:
        yield leaf("RK", displayname="Hardening Factor", value="0", usepropertycurve="0")
        yield leaf("materialmodel", name="Material Model Name", type=VON_MISES_PLASTICITY)
        totals = [
            (strain + stress / material.modulus, stress) for strain, stress in levelled(points)
        ]
        named = {"id": "1000", "name": "Stress Strain curve", "type": STRESS_STRAIN_CURVE}
        yield from branch("materialcurve", _data(totals), **named)
    if s_n := material.fatigue.s_n:
        lines = [*_data(s_n), leaf("data", extraparam="-1")]
        yield from branch("materialcurve", lines, id="0", name="SN curve", type=S_N_CURVE)


def _data(points: Iterable[tuple[float, float]]) -> Lines:
    return [f'<data points="{x:.9G} {BASE_SI.stress(stress):.9G}" />' for x, stress in points]

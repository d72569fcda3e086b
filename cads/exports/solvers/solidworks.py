"""A SolidWorks material library, in SI units."""

import codecs
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile
from xml.etree.ElementTree import Element, SubElement

from alloys.spreadsheets import without_controls
from cads.exports.hardening import levelled
from cads.exports.material import Material
from cads.exports.systems import BASE_SI, UnitSystem

from .decks import number_in
from .markup import GAP, around_gaps, piece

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
    namespace = {"xmlns:mstns": "http://www.solidworks.com/sldmaterials"}
    root = Element("mstns:materials", namespace, version="2008.03")
    constant = SubElement(root, "curves", id="curve0")
    for x in ("1.0", "2.0", "3.0"):
        SubElement(constant, "point", x=x, y="1.0")
    # The library is grouped by family and a search is not, so the entries wait on disk.
    families: dict[str, list[tuple[int, int]]] = {}
    with SpooledTemporaryFile(IN_MEMORY) as entries:
        for material in materials:
            family = without_controls(material.subject.family)
            if family not in families:
                SubElement(SubElement(root, "classification", name=family), GAP)
            extent = (entries.tell(), entries.write(_encoded(piece(_entry(material), 2))))
            families.setdefault(family, []).append(extent)
        head, *rest = around_gaps(root)
        yield codecs.BOM_UTF16_LE + _encoded(f'<?xml version="1.0" encoding="UTF-16"?>\n{head}')
        for extents, after in zip(families.values(), rest, strict=True):
            for start, size in extents:
                entries.seek(start)
                yield entries.read(size)
            yield _encoded(after)


def _encoded(text: str) -> bytes:
    return text.replace("\n", "\r\n").encode("utf-16-le")


def _entry(material: Material) -> Element:
    tabled = material.tabled()
    notes = material.notes(
        "SI; SolidWorks converts them.",
        "The shear modulus follows from the elastic modulus and Poisson's ratio."
        * material.is_elastic,
        *material.fatigue.s_n_notes,
        tabled and f"No temperature table is written for {tabled}.",
    )
    entry = Element(
        "material",
        name=material.name,
        description=without_controls(" ".join(" ".join(notes).split())),
        propertysource=without_controls(material.subject.citation),
        appdata="",
    )
    finish = {"name": "cast carbon steel", "path": r"\metal\steel\cast carbon steel.p2m"}
    SubElement(SubElement(entry, "shaders"), "pwshader2", finish)
    SubElement(entry, "xhatch", name="ISO (Steel)", angle="0.0", scale="1.0")

    physical = SubElement(entry, "physicalproperties")
    own = {key: number_in(BASE_SI, c) for key, c in material.constants.items() if key in PROPERTIES}
    if material.is_elastic:
        own["shear_modulus"] = own["elastic_modulus"] / (2 + 2 * material.poisson_ratio)
    for key, (tag, label) in PROPERTIES.items():
        if key in own:
            SubElement(
                physical, tag, displayname=label, value=f"{own[key]:.9G}", usepropertycurve="0"
            )
    _add_curves(physical, material)
    return entry


def _add_curves(physical: Element, material: Material) -> None:
    if points := material.plasticity.room:
        SubElement(physical, "RK", displayname="Hardening Factor", value="0", usepropertycurve="0")
        SubElement(physical, "materialmodel", name="Material Model Name", type=VON_MISES_PLASTICITY)
        curve = SubElement(
            physical,
            "materialcurve",
            id="1000",
            name="Stress Strain curve",
            type=STRESS_STRAIN_CURVE,
        )
        for strain, stress in levelled(points):
            total = strain + stress / material.modulus
            SubElement(curve, "data", points=f"{total:.9G} {BASE_SI.stress(stress):.9G}")
    if s_n := material.fatigue.s_n:
        curve = SubElement(physical, "materialcurve", id="0", name="SN curve", type=S_N_CURVE)
        for cycles, stress in s_n:
            SubElement(curve, "data", points=f"{cycles:.9G} {BASE_SI.stress(stress):.9G}")
        SubElement(curve, "data", extraparam="-1")

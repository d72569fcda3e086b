"""Ansys Workbench Engineering Data (MatML), in SI units."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from alloys.spreadsheets.writing import without_controls
from cads.exports.hardening import levelled
from cads.exports.material import Material
from cads.exports.systems import BASE_SI, UnitSystem

from .decks import number_in, table_in
from .markup import Lines, branch, leaf, opening, piece

ROOT = {"version": "23.1.0.209", "versiondate": "11/7/2022 3:26:00 PM"}
DEPTH = 3  # Of a material in the document.
NO_TEMPERATURE = "7.88860905221012e-31"  # Workbench's mark for an empty cell.
EXPANSION = "Coefficient of Thermal Expansion"
ZERO_STRAIN = "Zero-Thermal-Strain Reference Temperature"
ISOTROPIC, SECANT = {"Behavior": "Isotropic"}, {"Definition": "Secant", "Behavior": "Isotropic"}
TABLED = {
    "density": ("Density", {}),
    "thermal_expansion": (EXPANSION, SECANT),
    "thermal_conductivity": ("Thermal Conductivity", ISOTROPIC),
    "specific_heat": ("Specific Heat", {"Definition": "Constant Pressure"}),
}
STRENGTHS = {
    "yield_strength": "Tensile Yield Strength",
    "uts": "Tensile Ultimate Strength",
    "compressive_yield_strength": "Compressive Yield Strength",
    "compressive_strength": "Compressive Ultimate Strength",
}
STRESSES = (
    *STRENGTHS.values(),
    *("Young's Modulus", "Bulk Modulus", "Shear Modulus", "Stress", "Alternating Stress"),
    *("Mean Stress", "Strength Coefficient", "Cyclic Strength Coefficient"),
)
UNITS: dict[str, tuple[str, list[tuple[str, int]]]] = {
    **{name: ("Stress", [("Pa", 1)]) for name in STRESSES},
    **{name: ("Temperature", [("C", 1)]) for name in ("Temperature", ZERO_STRAIN)},
    "Density": ("Density", [("kg", 1), ("m", -3)]),
    "Plastic Strain": ("Strain", [("m", 1), ("m", -1)]),
    EXPANSION: ("InvTemp1", [("C", -1)]),
    "Thermal Conductivity": ("Thermal Conductivity", [("W", 1), ("m", -1), ("C", -1)]),
    "Specific Heat": ("Specific Heat Capacity", [("J", 1), ("kg", -1), ("C", -1)]),
}
INDEPENDENT = ("Temperature", "Plastic Strain", "Cycles", "Mean Stress")


@dataclass(frozen=True)
class Block:
    """One property: a table whose columns are named parameters."""

    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[float | None]]
    qualifiers: dict[str, str] = field(default_factory=dict)


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    head = ["<?xml version='1.0' encoding='UTF-8'?>", opening("EngineeringData", **ROOT)]
    yield piece([*head, "  <Notes />", "  <Materials>", "    <MatML_Doc>"], 0).encode()
    properties: dict[str, str] = {}
    parameters: dict[str, str] = {}
    for material in materials:
        fatigue = material.fatigue
        tabled = material.tabled(STRENGTHS)
        notes = material.notes(
            "SI, named in the file; Workbench converts them.",
            *fatigue.law_notes,
            *fatigue.s_n_notes,
            tabled and "The strength entries are room-temperature values.",
        )
        details = [
            leaf("Name", material.name),
            leaf("Description", without_controls("\n".join(notes))),
        ]
        for block in _blocks(material):
            details += _property(block, properties, parameters)
        yield piece(branch("Material", branch("BulkDetails", details)), DEPTH).encode()
    yield piece(branch("Metadata", _metadata(properties, parameters)), DEPTH).encode()
    yield piece(["    </MatML_Doc>", "  </Materials>", "</EngineeringData>"], 0).encode()


def _blocks(material: Material) -> Iterator[Block]:
    constants, plasticity, pa = material.constants, material.plasticity, BASE_SI.stress
    if material.is_elastic:
        yield Block(
            "Elasticity",
            ("Young's Modulus", "Poisson's Ratio", "Bulk Modulus", "Shear Modulus", "Temperature"),
            [
                (pa(e), nu, pa(e / (3 - 6 * nu)), pa(e / (2 + 2 * nu)), t)
                for t, e, nu in material.elastic_rows
            ],
            ISOTROPIC | {"Derive from": "Young's Modulus and Poisson's Ratio"},
        )
    for key, (name, qualifiers) in TABLED.items():
        if constant := constants.get(key):
            rows = [(number, t) for t, number in table_in(BASE_SI, constant)]
            single = [(number_in(BASE_SI, constant), None)]
            yield Block(name, (name, "Temperature"), rows or single, qualifiers)
    if expansion := constants.get("thermal_expansion"):
        yield Block(ZERO_STRAIN, [ZERO_STRAIN], [[expansion.reference]], SECANT)
    for key, name in STRENGTHS.items():
        if key in constants:
            yield Block(name, [name], [[pa(constants[key].number)]])
    if plasticity.room:
        yield Block(
            "Isotropic Hardening",
            ("Stress", "Plastic Strain", "Temperature"),
            [
                (pa(stress), strain, t)
                for t, points in plasticity.curves
                for strain, stress in levelled(points)
            ],
            {"Definition": "Multilinear"},
        )
    yield from _fatigue_blocks(material)


def _fatigue_blocks(material: Material) -> Iterator[Block]:
    pa = BASE_SI.stress
    if s_n := material.fatigue.s_n:
        yield Block(
            "S-N Curve",
            ("Alternating Stress", "Cycles", "Mean Stress"),
            [(pa(stress), cycles, 0) for cycles, stress in s_n],
            {"Interpolation": "Log-Log"},
        )
    if law := material.fatigue.law:
        named = {
            "Strength Coefficient": pa(law.fatigue_strength_coefficient),
            "Strength Exponent": law.fatigue_strength_exponent,
            "Ductility Coefficient": law.fatigue_ductility_coefficient,
            "Ductility Exponent": law.fatigue_ductility_exponent,
            "Cyclic Strength Coefficient": pa(law.cyclic_strength_coefficient),
            "Cyclic Strain Hardening Exponent": law.cyclic_strain_hardening_exponent,
        }
        qualifiers = {"Display Curve Type": "Strain-Life"}
        yield Block("Strain-Life Parameters", list(named), [list(named.values())], qualifiers)


def _property(block: Block, properties: dict[str, str], parameters: dict[str, str]) -> Lines:
    def parameter(name: str, form: str, content: str, *more: str) -> Lines:
        own_id = parameters.setdefault(name, f"pa{len(parameters)}")
        inner = [leaf("Data", content), *more]
        return branch("ParameterValue", inner, parameter=own_id, format=form)

    lines = [leaf("Data", "-", format="string")]
    lines += (leaf("Qualifier", text, name=name) for name, text in block.qualifiers.items())
    for name, cells in zip(block.columns, zip(*block.rows, strict=True), strict=True):
        numbers = [NO_TEMPERATURE if cell is None else f"{cell:.9g}" for cell in cells]
        roles = ["Independent" if name in INDEPENDENT else "Dependent"] * len(cells)
        qualifier = leaf("Qualifier", ",".join(roles), name="Variable Type")
        lines += parameter(name, "float", ",".join(numbers), qualifier)
    if block.name == ZERO_STRAIN:
        lines += parameter("Material Property", "string", EXPANSION)
    own_id = properties.setdefault(block.name, f"pr{len(properties)}")
    return branch("PropertyData", lines, property=own_id)


def _metadata(properties: dict[str, str], parameters: dict[str, str]) -> Iterator[str]:
    for name, own_id in parameters.items():
        yield from branch("ParameterDetails", [leaf("Name", name), *_units(name)], id=own_id)
    for name, own_id in properties.items():
        yield from branch("PropertyDetails", [leaf("Unitless"), leaf("Name", name)], id=own_id)


def _units(parameter: str) -> Lines:
    if parameter not in UNITS:
        return [leaf("Unitless")]
    name, factors = UNITS[parameter]
    lines = []
    for symbol, power in factors:
        raised = {} if power == 1 else {"power": str(power)}
        lines += branch("Unit", [leaf("Name", symbol)], **raised)
    return branch("Units", lines, name=name)

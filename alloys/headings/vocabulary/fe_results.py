"""The columns of finite element results."""

from dataclasses import replace

from alloys.headings.meaning import Meaning

from .loads import STRESS

# Abaqus writes “S.Mises @Loc 1”.
_SOLVER_WORDS = "S, Loc 1, nodal, FE, FEA, linear, solid"

NODE = Meaning(
    "node",
    "text",
    names="nodes, node id, NID, id, label, grid, element, elem, EID, point, location, hot spot, "
    "Knoten, Knotennummer, Elementnummer, nœud, noeud",
    extra_words="number, no, #, Nr, Nummer, part",
)
POSITION = Meaning(
    "position",
    "text",
    names="x, y, z, coordinate, coordinates, coord, location, integration point, int pt, part, "
    "instance, position, CSys ID, Koordinate",
    extra_words="mm, cm, m, name",
)
LOAD_STEP = Meaning("load step", "text", names="step, frame, increment, time, load case, Lastfall")
FE_STRESS = replace(
    STRESS,
    qualified_names={
        **STRESS.qualified_names,
        "maximum principal": "σ1, sigma 1, Hauptspannung",
        "minimum principal": "σ3, sigma 3",
    },
    extra_words=f"{STRESS.extra_words}, {_SOLVER_WORDS}",
)
LOAD_CASE_STRESS = Meaning("stress in one of two load cases", "stress")
KT = Meaning("Kt", "number", names="SCF, stress concentration, Formzahl", extra_words="factor")


def _component(*subscripts: str) -> Meaning:
    letters = ("S", "T", "σ", "τ", "sigma", "sig", "tau", "stress")
    names = [f"{letter} {subscript}" for letter in letters for subscript in subscripts]
    for name in ("stress", "normal stress", "shear stress"):
        names += [f"{subscript} {name}" for subscript in subscripts]
    return Meaning(
        f"stress {subscripts[0]}",
        "stress",
        names=", ".join(names),
        extra_words=f"stress, normal, component, {_SOLVER_WORDS}",
    )


# In the order of ``fatigue.laws.principal_stresses``.
TENSOR_COMPONENTS = (
    _component("xx", "11", "x"),
    _component("yy", "22", "y"),
    _component("zz", "33", "z"),
    _component("xy", "12", "yx"),
    _component("xz", "13", "zx"),
    _component("yz", "23", "zy"),
)

"""Cards read by other people's software, or else by hand, against hand-converted values."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

TESTS = Path(__file__).parents[2]
PYTHON = TESTS.parent / ".venv-readers" / "bin" / "python"
PSI = 145.0377
TRUE_PEAK = 500 * (1 + 0.10 + 500 / 170_000)  # MPa, at the demo iron's elongation
BASQUIN_AT_A_MILLION = 281.945e6  # Pa: 900 MPa × (2e6)^−0.08


def close(expected):
    return pytest.approx(expected, rel=1e-4, abs=0)


@pytest.fixture
def read_back(tmp_path):
    if not PYTHON.exists():
        pytest.skip("needs the independent readers: run make readers")

    def read(suffix, *cards):
        paths = [tmp_path / f"{place}.{suffix}" for place in range(len(cards))]
        for path, card in zip(paths, cards, strict=True):
            path.write_bytes(card)
        run = subprocess.run(
            [PYTHON, TESTS / "readers/read_back.py", *paths], capture_output=True, text=True
        )
        assert run.returncode == 0, run.stderr
        return json.loads(run.stdout.splitlines()[-1])

    return read


@pytest.fixture
def library(export):
    """Every bundled steel, as one file."""
    return lambda format_key: export("", format_key, family="steel", fill="true", system="in-lbf-s")


def test_pynastran_reads_the_values(export, demo, read_back, library):
    cards = (
        export(demo, "nastran", system=system, material_id=7) for system in ("mm-t-s", "in-lbf-s")
    )

    metric, inch, steels = read_back("bdf", *cards, library("nastran"))

    own = metric["7"]
    names = ("e", "nu", "rho", "a", "tref", "St", "limit", "k", "cp")
    assert [own[n] for n in names] == close(
        [170e3, 0.28, 7.1e-9, 11.5e-6, 20, 500, 320, 35, 5.15e8]
    )
    assert own["strain"][:2] == close([0, 320 / 170e3])
    assert own["stress"][:2] + own["stress"][-2:] == close([0, 320, TRUE_PEAK, TRUE_PEAK])
    assert own["e_table"] == [[19, 170e3], [20, 170e3], [400, 150e3], [401, 150e3]]
    # Autodesk Nastran's manual, MATT4, remark 1: the table multiplies the MAT4 value.
    assert [(t, own["k"] * f) for t, f in own["k_table"][1:3]] == [(20, 35), (400, close(30))]
    own = inch["7"]
    assert [own[n] for n in names[:5]] == close([170e3 * PSI, 0.28, 6.6437e-4, 6.3889e-6, 68])
    assert own["e_table"][2] == close([752, 150e3 * PSI])
    assert len(steels) == 150


def test_ansys_dyna_core_reads_the_values(export, demo, read_back, library):
    cards = (
        export(demo, "ls-dyna", system=system, material_id=7) for system in ("m-kg-s", "in-lbf-s")
    )

    si, inch, steels = read_back("k", *cards, library("ls-dyna"))

    own = si["materials"]["7"]
    assert [own[name] for name in ("ro", "e", "pr", "sigy")] == close([7100, 170e9, 0.28, 320e6])
    curve = si["curves"][str(own["lcss"])]
    assert curve[0] == [0, 320e6]
    assert [curve[-2][1], curve[-1][1]] == close([TRUE_PEAK * 1e6] * 2)
    assert si["curves"][str(si["thermal"]["7"]["tclc"])][1:3] == [[20, 35], [400, 30]]
    assert si["curves"][str(si["thermal"]["7"]["hclc"])][1] == [20, 515]
    assert [inch["materials"]["7"][name] for name in ("ro", "e")] == close([6.6437e-4, 170e3 * PSI])
    assert len(steels["materials"]) == 150
    assert all(
        str(m["lcss"]) in steels["curves"] for m in steels["materials"].values() if m["lcss"]
    )


def test_ansys_materials_manager_reads_the_values(export, demo, read_back, library):
    read, steels = read_back("xml", export(demo, "ansys-workbench"), library("ansys-workbench"))

    own = read["DEMO"]
    assert own["Elasticity"]["Young's Modulus"] == [[170e9, 150e9], "Pa"]
    assert own["Elasticity"]["Temperature"] == [[20, 400], "C"]
    assert own["Density"]["Density"] == [7100, "kg m^-3"]
    expansion = own["Coefficient of Thermal Expansion"]["Coefficient of Thermal Expansion"]
    assert expansion == [[11.5e-6, 12.5e-6], "C^-1"]
    assert own["Specific Heat"]["Specific Heat"] == [515, "J kg^-1 C^-1"]
    assert own["Tensile Ultimate Strength"]["Tensile Ultimate Strength"] == [500e6, "Pa"]
    stresses = own["Isotropic Hardening"]["Stress"][0]
    assert [stresses[0], max(stresses)] == close([320e6, TRUE_PEAK * 1e6])
    constants = [value for value, _ in own["Strain-Life Parameters"].values()]
    assert constants == close([900e6, -0.08, 0.3, -0.64, 1046.17e6, 0.125])
    s_n = dict(
        zip(own["S-N Curve"]["Cycles"][0], own["S-N Curve"]["Alternating Stress"][0], strict=True)
    )
    assert s_n[1e6] == close(BASQUIN_AT_A_MILLION)
    assert len(steels) == 150


def test_a_yaml_parser_reads_the_freecad_card(export, demo, read_back):
    (card,) = read_back("FCMat", export(demo, "freecad"))

    assert (
        card["Models"]["LinearElastic"].items()
        >= {
            "YoungsModulus": "170000 MPa",
            "PoissonRatio": "0.28",
            "Density": "7100 kg/m^3",
            "YieldStrength": "320 MPa",
        }.items()
    )
    assert card["Models"]["Thermal"]["ThermalExpansionCoefficient"] == "1.15e-05 m/m/K"


def test_the_solidworks_library_has_its_encoding_order_and_values(export, demo):
    card = export(demo, "solidworks")

    assert card.startswith(b"\xff\xfe<\x00")
    physical = ElementTree.fromstring(card).find("classification/material/physicalproperties")
    values = {child.tag: float(child.get("value")) for child in physical if child.get("value")}
    assert list(values) == ["EX", "NUXY", "GXY", "ALPX", "DENS", "KX", "C", "SIGXT", "SIGYLD", "RK"]
    assert list(values.values()) == close(
        [170e9, 0.28, 66.406e9, 11.5e-6, 7100, 35, 515, 500e6, 320e6, 0]
    )
    hardening, s_n = (
        [list(map(float, row.get("points").split())) for row in curve if row.get("points")]
        for curve in physical.iter("materialcurve")
    )
    assert hardening[0] == close([320 / 170e3, 320e6])
    assert dict(s_n)[1e6] == close(BASQUIN_AT_A_MILLION)


def test_apdl_commands_hold_the_values(export, demo):
    card = export(demo, "ansys-apdl", material_id=3).decode()

    commands = re.sub(r"^!.*\n", "", card, flags=re.MULTILINE)
    assert commands.startswith("MPTEMP\nMPTEMP,1,20.,400.\nMPDATA,EX,3,1,170000.,150000.\nMPTEMP\n")
    for expected in (
        "MP,PRXY,3,0.28\nMP,DENS,3,7.1E-9\n",
        "MPTEMP,1,100.,400.\nMPDATA,ALPX,3,1,1.15E-5,1.25E-5\n",
        "MP,C,3,515000000.\nMP,REFT,3,20.\nTB,PLAS,3,2,",
        ",MISO\nTBTEMP,20.\nTBPT,DEFI,0.,320.\n",
        "TBTEMP,400.\nTBPT,DEFI,0.,200.\n",
    ):
        assert expected in commands


def test_a_long_apdl_table_continues_six_to_a_line(export):
    card = export("wcb-warriner", "ansys-apdl", fill="true").decode()

    assert re.findall(r"MPDATA,KXX,1,(\d+),", card) == ["1", "7", "13"]

"""A mold material's cards and tables: solved, read back, and compared with hand values."""

import csv
import io
import json
import math
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from cads.exports.formats import CARDS
from mmds.models import MoldMaterial
from tests.mmds.molds import H13, TABLED, TEXTBOOK_SAND, ZIRCON, make_mold
from tests.sweeps import sweep

from .calculix import Cube
from .readers import close, run_reader

EXPANSION = (
    ("thermal_expansion", "10 um/m/K", {"temperature_from": 25, "temperature": 100}),
    ("thermal_expansion", "14 um/m/K", {"temperature_from": 25, "temperature": 500}),
)


@pytest.fixture
def export(client, db):
    """Return a function that gives the bytes of a mold material's export, or its errors."""

    def download(slug, format_key, status=200, **params):
        response = client.get(f"/api/v1/molds/{slug}/export/{format_key}/", params)
        assert response.status_code == status, response.getvalue()
        return response.getvalue() if status == 200 else response.json()

    return download


@pytest.fixture
def sand(db):
    """The slug of an invented sand with temperature tables."""
    return make_mold("demo", *TABLED, *EXPANSION).slug


def card_text(card):
    """Return a CalculiX card on one line, without its comment markers."""
    return " ".join(card.decode().replace("** |", "").split())


@pytest.mark.parametrize(
    ("system", "degrees", "conductivity", "heat_capacity"),
    [
        pytest.param("m-kg-s", 300, 1.5, 1600 * 1350, marks=pytest.mark.exhaustive),
        pytest.param("mm-t-s", 300, 1.5, 1.6e-9 * 1.35e9, marks=pytest.mark.exhaustive),
        ("in-lbf-s", 572, 1.5 * 0.1248938573, 1600 * 9.357254687e-8 * 1350 * 861.1128333),
    ],
)
def test_calculix_finds_the_values_midway_along_the_tables(
    export, sand, system, degrees, conductivity, heat_capacity
):
    cube = Cube(export(sand, "calculix", system=system), degrees)

    assert cube.conductivity(conductivity) == pytest.approx(conductivity, rel=0.005)
    assert cube.heat_capacity(heat_capacity) == pytest.approx(heat_capacity, rel=0.005)


def test_calculix_conducts_what_kirchhoffs_integral_gives(export, sand):
    """With k = 1 + (T − 100) / 400, a flow of 600 W through the cube lifts its top by 400 K."""
    cube = Cube(export(sand, "calculix", system="m-kg-s"), 100)

    assert 600 / cube.conductivity(600) == pytest.approx(400, rel=0.005)


@pytest.mark.exhaustive
def test_calculix_finds_the_chilling_power_of_the_textbook_sand(export):
    cube = Cube(export(TEXTBOOK_SAND, "abaqus", system="m-kg-s"), 28)

    power = math.sqrt(cube.conductivity(10) * cube.heat_capacity(1e7))

    assert power == pytest.approx(1272.9, rel=0.001)


def test_pynastran_reads_factors_on_the_mat4_values(export, sand, tmp_path):
    path = tmp_path / "mold.bdf"
    path.write_bytes(export(sand, "nastran", material_id=7))

    k, cp, rho, (k_table, cp_table) = run_reader("read_thermal_nastran.py", path)

    assert [k, cp, rho] == close([1, 9e8, 1.6e-9])
    assert k_table == ["TABLEM2", [99, 100, 500, 501], [1, 1, 2, 2]]
    assert [cp * factor for factor in cp_table[2]] == close([9e8, 9e8, 1.8e9, 2e9, 2e9])


@pytest.mark.exhaustive  # The reader takes seconds to import.
def test_ansys_dyna_core_reads_the_values(export, sand, read_back):
    cards = (export(slug, "ls-dyna", system="m-kg-s") for slug in (sand, TEXTBOOK_SAND))

    tabled, constant = read_back("k", *cards)

    material = tabled["thermal"]["1"]
    assert tabled["materials"] == {}
    assert tabled["curves"][str(material["tclc"])] == [[99, 1], [100, 1], [500, 2], [501, 2]]
    assert tabled["curves"][str(material["hclc"])][1:4] == [[100, 900], [500, 1800], [900, 2000]]
    assert [constant["thermal"]["1"][name] for name in ("hc", "tc")] == [1170, 0.8655]
    assert "         1     1600." in export(sand, "ls-dyna", system="m-kg-s").decode()


@pytest.mark.exhaustive
def test_ansys_materials_manager_reads_the_values(export, sand, read_back):
    (materials,) = read_back("xml", export(sand, "ansys-workbench"))

    material = materials["MOLD_DEMO"]
    assert "Elasticity" not in material
    assert material["Density"]["Density"] == [1600, "kg m^-3"]
    assert material["Thermal Conductivity"]["Thermal Conductivity"] == [[1, 2], "W m^-1 C^-1"]
    assert material["Specific Heat"]["Temperature"] == [[100, 500, 900], "C"]


def test_freecad_and_solidworks_take_constants_at_a_temperature(export, sand, read_back):
    (card,) = read_back("FCMat", export(sand, "freecad", temperature=300))
    library = ElementTree.fromstring(export(sand, "solidworks", temperature="572 F"))

    assert card["Models"]["Density"]["Density"] == "1600 kg/m^3"
    assert card["Models"]["Thermal"]["ThermalConductivity"] == "1.5 W/m/K"
    assert "INTERPOLATED at 300" in card["General"]["Description"]
    properties = library.find(".//physicalproperties")
    numbers = {element.tag: float(element.get("value")) for element in properties}
    assert numbers == close({"ALPX": 12e-6, "DENS": 1600, "KX": 1.5, "C": 1350})


def test_apdl_holds_the_tables_and_the_reference_temperature(export, sand):
    lines = export(sand, "ansys-apdl", system="m-kg-s").decode().splitlines()

    assert [line for line in lines if line.startswith(("MP,", "MPDATA"))] == [
        "MP,DENS,1,1600.",
        "MPDATA,ALPX,1,1,1.E-5,1.4E-5",
        "MPDATA,KXX,1,1,1.,2.",
        "MPDATA,C,1,1,900.,1800.,2000.",
        "MP,REFT,1,25.",
    ]


def test_a_card_says_what_is_held_constant(export):
    card = card_text(export(H13, "calculix"))

    assert "Density: 7.80 g/cm^3, typical; HELD CONSTANT" in card
    assert "2 values from 215 to 475 degC, typical; the end values are HELD CONSTANT" in card
    assert "WARNING: Confidence in this source is low" in card


def test_a_missing_constant_is_refused_until_supplied(export):
    assert list(export(ZIRCON, "calculix", 400)) == ["thermal_conductivity", "specific_heat"]

    card = card_text(
        export(ZIRCON, "calculix", thermal_conductivity=1.1, specific_heat="0.7 kJ/kg/K")
    )

    assert "1.1 W/(m*K), SUPPLIED by the user" in card
    assert "*SPECIFIC HEAT 700000000." in card


def test_a_table_that_a_format_cannot_hold_is_refused(export, sand):
    densities = (
        ("density", f"{density} kg/m3", {"temperature": celsius})
        for celsius, density in ((20, 1600), (900, 1500))
    )
    make_mold("swelling", *densities, *TABLED[1:])
    rows = (
        ("specific_heat", "900 J/kg/K", {"temperature": celsius}) for celsius in range(100, 201)
    )
    make_mold("long", *TABLED[:3], *rows)

    assert "cannot hold" in export(sand, "freecad", 400)["specific_heat"][0]
    assert (
        "not extrapolated"
        in export(sand, "freecad", 400, temperature=700)["thermal_conductivity"][0]
    )
    for key in ("nastran", "ls-dyna"):
        assert list(export("swelling", key, 400)) == ["density"]
        assert b"replaces the record's" in export("swelling", key, density=1550)
    assert "at most 100 rows" in export("long", "ansys-apdl", 400)["specific_heat"][0]


@pytest.mark.parametrize(
    ("format_key", "params", "field"),
    [
        ("pdf", {}, "format"),
        ("abaqus", {"temperature": "1e29"}, "temperature"),
        ("csv", {"density": 1500}, "density"),
        ("nastran", {"thermal_expansion": 12}, "thermal_expansion"),
        *(("abaqus", {"density": bad}, "density") for bad in ("nan", "1e308", "\0", 1.6, -1)),
        *(("abaqus", {name: "x"}, name) for name in ("system", "temperature", "fill", "uts")),
    ],
)
def test_bad_input_is_refused_by_field(export, format_key, params, field):
    assert list(export(TEXTBOOK_SAND, format_key, 400, **params)) == [field]


@pytest.mark.parametrize(
    "format_key", sweep(sorted(CARDS.keys() - {"solidworks", "freecad"}), quick=["ansys-workbench"])
)
def test_every_record_is_written_or_refused_for_what_it_lacks(client, db, format_key):
    for mold in MoldMaterial.objects.published().prefetch_related("values__property"):
        keys = {value.property.key for value in mold.values.all()}
        missing_keys = {"density", "thermal_conductivity", "specific_heat"} - keys

        response = client.get(f"/api/v1/molds/{mold.slug}/export/{format_key}/")

        errors = {} if response.status_code == 200 else response.json()
        assert set(errors) == missing_keys


def test_the_table_interpolates_but_does_not_extrapolate(export):
    make_mold("a", *TABLED, ("thermal_conductivity", "1.25 W/m/K", {"temperature": 300}))

    _, cold, middle, _, hot = csv.reader(export("a", "csv").decode("utf-8-sig").splitlines())

    assert cold[:5] == ["100.0", "1600.0", "1.0", "900.0", "1200.0"]
    assert "held" in cold[5]
    assert (middle[3], middle[7]) == ("1350.0", "measured; interpolated")
    assert middle[8].startswith("derived as √(kρc)")
    assert hot[:5] == ["900.0", "1600.0", "", "2000.0", ""]


@pytest.mark.parametrize("format_key", ["csv", "json"])
def test_a_table_says_when_it_passes_over_a_value_of_another_series(export, sand, format_key):
    other_series = ("thermal_conductivity", "3-4 W/m/K", {"temperature": 300, "basis": "typical"})
    make_mold("a", *TABLED, other_series)

    assert b"other values of conductivity, which are not used" in export("a", format_key)
    assert b"not used" not in export(sand, format_key)


def test_the_workbook_and_json_hold_the_table_in_us_units(export, sand):
    sheet = load_workbook(io.BytesIO(export(sand, "xlsx", units="us")))["Table"]
    first = json.loads(export(sand, "json", units="us"))["table"][0]

    assert sheet["C1"].value == "Conductivity (Btu/(h·ft·°F))"
    assert [sheet["A2"].value, sheet["C2"].value] == close([212, 0.57779])
    conductivity = first["properties"]["thermal_conductivity"]["number"]
    assert [first["temperature"], conductivity] == close([212, 0.57779])


def test_a_records_text_stays_text(export):
    make_mold("a", *TABLED, name="=1+1", note="x\n*STEP\n$/EXIT")

    assert ",'=1+1," in export("a", "csv").decode()
    assert load_workbook(io.BytesIO(export("a", "xlsx")))["Pedigree"]["B1"].data_type == "s"
    assert b"\n*STEP" not in export("a", "calculix")
    assert b"$" not in export("a", "ansys-apdl")


def test_the_panel_previews_the_download_and_asks_for_what_is_missing(client, db):
    params = {"format": "ls-dyna", "thermal_conductivity": 1.1, "specific_heat": 700}

    assert "has no conductivity" in client.get(f"/molds/{ZIRCON}/").text
    response = client.get(f"/molds/{ZIRCON}/", params)

    download = client.get(response.context["download_url"]).getvalue().decode()
    assert download == response.context["preview"]
    assert "*MAT_THERMAL_ISOTROPIC" in download

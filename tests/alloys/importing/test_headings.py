"""Headings as laboratories write them, and symbols that only look like elements."""

import pytest

from alloys.importing.heading_reader import HeadingReader
from alloys.importing.kinds import IMPORT_KINDS
from tests.alloys.importing.reading import ALUMINUM, IRON, Reading

pytestmark = pytest.mark.django_db

MAGNESIUM = IRON | {"family": "magnesium"}
STEEL = IRON | {"family": "carbon steel"}


def one_column(heading, cell, given=IRON, **choices):
    return Reading(f"Heat\t{heading}\nH1\t{cell}\n", given, **choices)


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Zugfestigkeit Rm in N/mm²", "540", "uts 540 MPa"),
        ("Résistance à la traction [MPa]", "540", "uts 540 MPa"),
        ("Rm/ksi", "70", "uts 70 ksi"),
        ("UTS (1000 psi)", "70", "uts 70 x10^3 psi"),
        ("E ×10³ MPa", "170", "elastic_modulus 170 ×10^3 MPa"),
        ("YOUNG'S MODULUS (GPA)", "170", "elastic_modulus 170 GPa"),
        ("Dehngrenze Rp 0,2 [MPa]", "340", "yield_strength 340 MPa"),
        ("Yield strength, 0.2% offset (ksi)", "45", "yield_strength 45 ksi"),
        ("Streckgrenze ReL MPa", "330", "yield_strength 330 MPa lower yield, ReL"),
        ("Rp1,0 (MPa)", "360", "yield_strength 360 MPa 1.0 % offset"),
        ("Rp0,2 bei 300 °C (MPa)", "250", "yield_strength 250 MPa 300"),
        ("Re", "330 MPa", "yield_strength 330 MPa"),
        ("Bruchdehnung A5 %", "12", "elongation 12 %"),
        ("A50 (%)", "12", "elongation 12 % gauge length 50 mm"),
        ("Elongation (% in 2 in.)", "12", "elongation 12 % gauge length 2 in"),
        ("Striction Z/%", "40", "reduction_of_area 40 %"),
        ("KV2 -40 °C [J]", "12", "charpy_energy 12 J -40 V-notch"),
        ("Kerbschlagarbeit KU (J)", "12", "charpy_energy 12 J U-notch"),
        ("Härte HBW 2,5/187,5", "180", "hardness_brinell 180 HB"),
        ("Rm Soll (MPa)", "500", "uts 500 MPa minimum"),
        ("HB specified maximum", "230", "hardness_brinell 230 maximum"),
        ("Poisson's ratio (10⁻³)", "275", "poisson_ratio 275 10^-3"),
        ("CTE (/K)", "0.000012", "thermal_expansion 0.000012 1/K"),
        ("Gießtemperatur °C", "1400", "pouring_temperature 1400 °C"),
        ("Kohlenstoff Gew.-%", "3.6", "C 3.6"),
        ("B (mg/kg)", "5", "B 5 ppm"),
        ("C.E.", "4.3", "carbon_equivalent 4.3 %"),
        ("Ceq", "4.3", "carbon_equivalent 4.3 %"),
        ("CEL (%)", "4.2", "carbon_equivalent 4.2 % CEL"),
        ("Ce", "0.01", "Ce 0.01"),
        ("CE", "0.01", "Ce 0.01"),
        ("CE (ppm)", "80", "Ce 80 ppm"),
    ],
)
def test_a_heading_is_read_without_a_question(heading, cell, expected):
    reading = one_column(heading, cell)

    assert (reading.rows, reading.questions) == ([[expected]], {})


@pytest.mark.parametrize(
    ("given", "heading", "cell", "expected"),
    [
        (STEEL, "CEV", "0.42", ["carbon_equivalent 0.42 % CEV"]),
        (STEEL, "CE", "0.42", ["carbon_equivalent 0.42 %"]),
        (MAGNESIUM, "CE", "2.5", ["Ce 2.5"]),
        (ALUMINUM, "Sc", "0.7", ["Sc 0.7"]),
        (IRON, "Sc", "0.95", []),
    ],
)
def test_the_metal_decides_what_a_symbol_means(given, heading, cell, expected):
    assert one_column(heading, cell, given).rows == [expected]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("S/N", "0.12"),
        ("N.B.", "1"),
        ("Sr. No.", "1"),
        ("Nr", "1"),
        ("Ti (°C)", "1420"),
        ("V (cm³)", "0.8"),
        ("W (mm)", "12"),
        ("P (kN)", "0.5"),
        ("Mn/S", "12"),
        ("Ce + La", "0.02"),
        ("Sn+In", "0.02"),
        ("Si (at%)", "4"),
        ("Ra", "6.3"),
        ("Rz (µm)", "40"),
        ("A", "78.5"),
        ("A (mm²)", "78.5"),
        ("Ag (%) uniform", "9"),
        ("Rp0,2/Rm", "0.7"),
        ("UTS SD (MPa)", "12"),
        ("UTS 2 (MPa)", "500"),
        ("Notched tensile strength (MPa)", "600"),
        ("KV (J)", "45/47"),
    ],
)
def test_a_column_that_is_not_understood_is_named_and_left_out(heading, cell):
    reading = one_column(heading, cell)

    assert reading.rows == [[]]
    assert heading in reading.warnings
    assert reading.upload.report.read_as[1] == {"heading": heading, "meaning": None, "unit": None}


@pytest.mark.parametrize(
    ("given", "heading", "cell", "cause"),
    [
        (ALUMINUM, "Ca", "12", "12 % calcium is too much for aluminum"),
        (IRON, "Ce", "4.3", "Is it the carbon equivalent, CE?"),
        (IRON, "E (GPa)", "14", "14.0 GPa is too low for cast iron"),
        (IRON, "Density (lb/ft³)", "7.1", "too low for cast iron"),
        (ALUMINUM, "UTS (MPa) @ 720 C", "200", "would melt aluminum"),
        (IRON, "P x1000", "35", "multiply the numbers or to divide"),
        (IRON, "log UTS (MPa)", "2.7", "Logarithms"),
    ],
)
def test_a_number_that_makes_no_sense_is_refused(given, heading, cell, cause):
    reading = one_column(heading, cell, given)

    assert cause in reading.errors
    assert reading.upload.report.columns[1].is_refused


def test_an_unlikely_number_stops_the_page_and_warns_a_command():
    assert one_column("UTS (MPa)", "65").warnings.startswith("Heading “UTS (MPa)”: A tensile")
    assert "too low" in one_column("UTS (MPa)", "65", stops_at_questions=True).errors


def test_a_correction_overrules_the_sense_check():
    assert one_column("Ca", "12", ALUMINUM, columns={"Ca": "Calcium (%)"}).rows == [["Ca 12"]]
    assert one_column("Ca", "12", ALUMINUM, columns={"Ca": "Ca (ppm)"}).rows == [["Ca 12 ppm"]]


def test_a_correction_keeps_the_unit_basis_and_temperature():
    heading = "Zugf. min. (ksi) 300 °C"

    reading = one_column(heading, "50", columns={heading: "Tensile strength"})

    assert reading.rows == [["uts 50 ksi minimum 300"]]
    assert reading.upload.report.read_as[1]["meaning"] == "Tensile strength, minimum, at 300 °C"


def test_a_documented_name_is_preferred_to_another_of_the_same_meaning():
    reading = Reading("Material,Grade,Zugfestigkeit (ksi),UTS (MPa)\nIron,GJS-500,72,500\n")

    assert reading.rows == [["uts 500 MPa"]]
    assert reading.parsed.entries[0].fields["grade"] == "GJS-500"
    assert list(reading.questions) == ["Zugfestigkeit (ksi)"]


@pytest.mark.parametrize("kind", IMPORT_KINDS.values(), ids=IMPORT_KINDS)
def test_every_choice_is_read_back_as_itself(kind):
    reader = HeadingReader(kind)
    labels = [choice.label for choice in reader.choices]

    assert [reader.read(label).label for label in labels] == labels
    assert len(set(labels)) == len(labels)


@pytest.mark.parametrize(
    ("table", "correction", "expected"),
    [
        ("Heat,Max. stress (MPa)\nH1,500", "Tensile strength", "uts 500 MPa"),
        ("Heat,Zugf. (MPa) annealed at 900 °C\nH1,500", "Tensile strength", "uts 500 MPa"),
        (",Composition (%)\nHeat,Blei ges. (ppm)\nH1,20", "Lead", "Pb 20 ppm"),
    ],
)
def test_a_correction_keeps_only_what_is_true_of_its_column(table, correction, expected):
    assert Reading(table, columns={"column B": correction}).rows == [[expected]]

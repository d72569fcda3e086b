"""Titles, columns of units, signatures and footnotes in test reports. Figures are made up."""

import pytest

from alloys.models import Dataset

from .reading import Reading

pytestmark = pytest.mark.django_db

HOT = "{};;\nWerkstoff;Rp0,2 in MPa bei einer Temperatur in °C von;\n;100;200\nG1;212;177\n"
HARDNESS = "Heat,Scale,Reading 1,Average\nK1,HRC,60,61\nK2,HBW,495,505\nK3,{},735,741\n"
BRINELL = {"Average": "Brinell hardness"}


@pytest.mark.parametrize("columns", [{}, {"column B": "Rp0,2 (MPa) @ 100 C"}])
@pytest.mark.parametrize(
    ("title", "basis"),
    [
        ("Stahlguss - Mindestwerte der 0,2%-Dehngrenze bei erhöhten Temperaturen", "minimum"),
        ("Table 7  Typical elevated-temperature tensile properties of steel", "typical"),
        ("Minimum values to EN 10213", "minimum"),
    ],
)
def test_a_clear_title_gives_the_basis(title, basis, columns):
    reading = Reading(HOT.format(title), columns=columns)

    assert reading.rows == [
        [f"yield_strength 212 MPa {basis} 100", f"yield_strength 177 MPa {basis} 200"]
    ]
    assert "gave the basis" in reading.warnings


@pytest.mark.parametrize(
    "title",
    [
        "Minimum wall thickness of the castings",
        "Minimum values of the elongation to EN 10213",
        "Minimum values are met",
        "Typical and minimum properties",
        "Test report - minimum values to EN 10213",
    ],
)
def test_a_correction_does_not_silence_a_doubt_about_the_basis(title):
    columns = {"column B": "Rp0,2 (MPa) @ 100 C", "column C": None}

    reading = Reading(HOT.format(title), columns=columns)

    assert reading.rows == [["yield_strength 212 MPa 100"]]
    assert "read as test results" in reading.parsed.notes[0].message


@pytest.mark.parametrize(
    ("title", "correction", "doubt"),
    [
        ("Trace elements in ppm", "Pb", "mentions ppm"),
        ("Tested at 200 °C and 300 °C", "UTS (MPa)", "read at room temperature"),
    ],
)
def test_a_correction_does_not_silence_a_titles_other_doubts(title, correction, doubt):
    reading = Reading(f"{title},,\n,,\nHeat,Wert,Si (%)\nH1,0.5,2\n", columns={"Wert": correction})

    assert doubt in reading.parsed.notes[0].message


@pytest.mark.parametrize("columns", [BRINELL, BRINELL | {"Scale": None}, {"Average": "HV"}])
def test_each_row_has_its_own_hardness_scale(columns):
    reading = Reading(HARDNESS.format("HV30"), columns=columns)

    assert reading.rows == [["hardness_brinell 505"], ["hardness_vickers 741"]]
    assert "“61”: The catalogue keeps no Rockwell hardness" in reading.warnings


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        (
            "Heat,UTS,Yield,Unit\nA,500,320,MPa\nB,72,46,ksi",
            [["uts 500 MPa", "yield_strength 320 MPa"], ["uts 72 ksi", "yield_strength 46 ksi"]],
        ),
        ("Heat,UTS,Unit,Yield,Unit\nA,500,MPa,46,ksi", [["uts 500 MPa", "yield_strength 46 ksi"]]),
        ("Heat,HB,Rockwell,Scale\nA,200,93,HRB", [["hardness_brinell 200"]]),
    ],
)
def test_a_column_of_units_applies_to_its_own_values(table, rows):
    assert Reading(table).rows == rows


@pytest.mark.parametrize(
    ("table", "columns", "cause"),
    [
        (HARDNESS.format("Shore"), BRINELL, "“Shore”, is not one for this column"),
        ("Heat,Scale,Average\nK1,HSD,80", BRINELL, "“HSD”, is not one for this column"),
        (HARDNESS.format(""), BRINELL, "gives no unit or scale"),
        ("Heat,UTS (MPa),Unit\nA,72,ksi", {}, "the heading names another unit"),
    ],
)
def test_a_doubtful_unit_in_a_row_stops_the_import(table, columns, cause):
    assert cause in Reading(table, columns=columns).errors


def test_a_column_of_rockwell_hardness_is_named_as_not_kept():
    reading = Reading("Heat,HB,Hardness (HRC)\nA,300,32")

    assert reading.rows == [["hardness_brinell 300"]]
    assert "keeps no Rockwell hardness" in reading.warnings


def test_the_first_warning_says_that_no_values_were_understood():
    reading = Reading(HARDNESS.format("HV30"))

    assert reading.rows == [[], [], []]
    assert reading.parsed.notes[0].message.startswith("No column was understood")


@pytest.mark.parametrize("footer", ["Tested by,R. Singh,,\nDate,2025-03-04,,", "Witness,Singh,,"])
def test_a_signature_is_not_a_dataset(footer):
    reading = Reading(f"Heat,Specimen,Test temp. (°C),KV (J)\nW1,1,-20,14\n,,,\n{footer}\n")

    assert reading.rows == [["charpy_energy 14 J -20 V-notch"]]
    assert reading.questions == {}


@pytest.mark.parametrize("columns", [{}, {"Copper Alloy": "Grade"}])
def test_a_second_line_of_headings_may_start_with_a_name(columns):
    table = (
        "Copper Alloy     Tensile Strength,     Elongation in 2 in.,\n"
        "UNS No.          min, ksi (MPa)        min, %\n"
        "C83600           30 (207)              20\n"
        "C90500           40 (276)              20\n"
    )

    reading = Reading(table, {"family": "copper", "source": "Lab"}, columns=columns)

    assert reading.rows[0] == ["uts 30 ksi minimum", "elongation 20 % minimum gauge length 2 in"]
    assert reading.parsed.entries[0].fields["grade"] == "C83600"


def test_pairs_of_units_and_a_footnote_mark():
    reading = Reading(
        "Temperature,,Tensile strength,,Yield strength (a),\n°C,°F,MPa,ksi,MPa,ksi\n"
        "150,300,414,60,276,40\n(a) 0.2% offset,,,,,\n"
    )

    assert reading.rows == [["uts 414 MPa 150", "yield_strength 276 MPa 150"]]
    assert "“(a) 0.2% offset”" in reading.questions["Yield strength (a) (MPa)"]


def test_the_first_of_a_sample_and_a_heat_names_the_dataset():
    reading = Reading("Sample ID,Heat No,C\nF1,H1,3.6\n")

    assert (reading.rows, reading.parsed.entries[0].fields["sample"]) == ([["C 3.6"]], "F1")
    assert "“Heat No”: The column “Sample ID” is read as sample" in reading.warnings


def test_a_gauge_length_in_inches_below_a_group_heading():
    reading = Reading('Heat;Tensile Properties;\n;UTS (MPa);Elong. in 2" (%)\nA;500;12\n')

    assert reading.rows == [["uts 500 MPa", "elongation 12 % gauge length 2 in"]]
    assert reading.questions == {}


def test_french_and_german_names_of_processes(load):
    names = ["Coquille", "Sable", "Kokille", "Sandguss", "Druckguss", "Feinguss"]
    rows = "".join(f"aluminum,A356.0,Lab,{name},{name},250\n" for name in names)

    result = load(f"Family,Grade,Source,Heat,Moulage,Rm (MPa)\n{rows}")

    assert [Dataset.objects.get(slug=each.slug).process.key for each in result.outcomes] == [
        *["permanent-mold", "sand"] * 2,
        "die-casting",
        "investment",
    ]

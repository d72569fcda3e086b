"""Test reports: requirements, repeated specimens, temperature series and usual headings."""

import pytest

from alloys.importing.analysis import read_analysis
from alloys.models import Dataset
from tests.alloys.importing.reading import IRON, Reading

pytestmark = pytest.mark.django_db

HEAD = "Family,Grade,Source,Heat,"
LINE = "carbon steel,Trial steel,Trial lab,"


@pytest.mark.parametrize(
    ("lower", "upper"),
    [
        ("Soll min.", "Soll max."),
        ("Min. required", "Spec (max)"),
        ("Spec. A536 min", "Soll ≤"),
        ("Exigé mini", "Exigé maxi"),
        ("EN 10293 min", "Upper limit"),
    ],
)
def test_rows_of_requirements_are_one_dataset_of_limits(lower, upper):
    table = f"Heat,C,Rm (MPa)\n{lower},0.17,500\n{upper},0.23,650\nSpec 2,0.19,561"

    reading = Reading(table, IRON | {"basis": "measured"})

    assert reading.rows == [
        ["uts 500 MPa minimum", "uts 650 MPa maximum", "C >=0.17", "C <=0.23"],
        ["uts 561 MPa measured", "C 0.19"],
    ]
    assert {element.role for element in reading.parsed.entries[0].chemistry} == {"specified"}


def test_min_and_max_beside_actual_are_limits():
    reading = Reading("Element,Min,Max,Actual\nSi,2.2,2.8,2.5")

    assert reading.rows == [["Si >=2.2", "Si <=2.8"], ["Si 2.5"]]


def test_a_requirement_that_may_be_either_limit_is_left_out():
    reading = Reading("Heat,Rm (MPa),HB,A (%),P\nRequirement,500 min,250,10-20,<0.03\nH1,561,,,")

    assert reading.rows[0] == ["uts 500 MPa min", "elongation 10-20 % minimum", "P <0.03"]
    assert reading.parsed.entries[0].chemistry[0].role == "specified"
    assert "This limit was not imported" in reading.warnings
    assert "was read as test results" not in reading.warnings


@pytest.mark.parametrize(
    "table", ["Heat,HB\nTarget,180\nSoll,190\nH1,170", "Grade,HB\nSoll,180\nGJS,170"]
)
def test_an_aim_or_a_requirement_that_cannot_be_stored_is_left_out(table):
    assert Reading(table).rows == [["hardness_brinell 170"]]


@pytest.mark.parametrize(
    ("table", "value"),
    [
        ("Heat,KV1 (J),KV2 (J),KV3 (J)\nH1,45,47,44", "charpy_energy 45.3 J V-notch"),
        ("Heat,KV1 (J),KV2 (J),KV3 (J),Avg\nH1,45,47,44,45", "charpy_energy 45 J V-notch"),
        ("Heat,KV1 (J),KV2 (J),KV mean (J)\nH1,45,48,", "charpy_energy 46.5 J V-notch"),
        (
            "Heat,KV bei -40 °C,,,\n,1 [J],2 [J],3 [J],Mittel [J]\nH1,54,61,58,58",
            "charpy_energy 58 J -40 V-notch",
        ),
        ("Heat,CVN #1 (J),CVN #2 (J),Ø (J)\nH1,45,48,47", "charpy_energy 47 J"),
        (
            "Heat,Impact test at -20 °C,,\n,KV1 (J),KV2 (J),Ø (J)\nH1,45,48,47",
            "charpy_energy 47 J -20 V-notch",
        ),
        ("Heat,KV (J)\nH1,45/47/44", "charpy_energy 45.3 J V-notch"),
        ("Heat,Charpy (J)\nH1,45 / 47 / 44 (45)", "charpy_energy 45 J"),
        ("Heat,HB 1,HB 2\nH1,170,180", "hardness_brinell 175"),
    ],
)
def test_repeated_specimens_give_their_mean(table, value):
    reading = Reading(table)

    assert reading.rows == [[value]]
    assert "mean" in reading.warnings


def test_the_mean_of_a_sample_replaces_its_burns():
    table = "Sample,Burn,Si\nH1,1,2.48\nH1,2,2.52\nH1,Avg,2.50\nH1,SD,0.03\nH2,1,2.41"

    assert Reading(table).rows == [["Si 2.50"], ["Si 2.41"]]


def test_a_title_gives_the_notch():
    reading = Reading("Charpy V-notch impact\nHeat,Absorbed energy (J)\nH1,68")

    assert reading.rows == [["charpy_energy 68 J V-notch"]]


@pytest.mark.parametrize(
    ("heading", "cell", "value"),
    [
        ("TC", "3.3", "C 3.3"),
        ("Bar Tensile (ksi)", "67", "uts 67 ksi"),
        ("Yld (ksi)", "47", "yield_strength 47 ksi"),
        ('Elong. (% in 2")', "8.5", "elongation 8.5 % gauge length 2 in"),
    ],
)
def test_usual_headings_are_known(heading, cell, value):
    assert Reading(f"Heat\t{heading}\nH1\t{cell}").rows == [[value]]


@pytest.mark.parametrize(
    "heading",
    ["Diameter (in)", "Width (in)", "Area (in2)", "Lateral Expansion (mils)", "Shear (%)", "Burn"],
)
def test_a_column_without_a_property_is_left_out_without_a_question(heading):
    reading = Reading(f"Heat,HB,{heading}\nH1,170,2")

    assert (reading.rows, reading.questions) == ([["hardness_brinell 170"]], {})


def test_a_standard_gives_its_wall_thickness_as_an_inequality(load):
    result = load(
        "Family;Source;Werkstoffnummer;Maßgebende Wanddicke t mm;Rm MPa min.\n"
        "ductile iron;Trial;5.9999;t ≤ 30;400\nductile iron;Trial;5.9999;30 < t ≤ 60;390"
    )

    assert result.errors == []
    sections = Dataset.objects.filter(grade__name="5.9999").values_list(
        "section_low", "section_high"
    )
    assert sorted(sections) == [(0, 30), (30, 60)]


def test_comments_are_kept_but_do_not_make_a_second_dataset(load):
    load(f"{HEAD}HB\n{LINE}H1,170")

    assert load(f"{HEAD}HB,Comments\n{LINE}H1,170,retest").summary.endswith("1 unchanged")
    assert Reading("HB,Comments\n170,retest").parsed.entries[0].fields["note"] == "retest"


def test_one_heat_at_several_temperatures_is_one_dataset():
    table = "Heat,Test temp (°C),Rm (MPa),Si\nA,RT,500,2.4\nA,300,450,2.4\nB,300,440,\nA,300,455,"

    assert Reading(table).rows == [
        ["uts 500 MPa", "uts 450 MPa 300", "Si 2.4"],
        ["uts 440 MPa 300"],
        ["uts 455 MPa 300"],
    ]


def test_a_duplicate_has_the_same_hot_values_and_is_named_by_its_row(load):
    result = load(f"{HEAD}UTS (MPa) @ 300 C\n{LINE}A,400\n{LINE}A,420\n{LINE}A,400")

    assert [str(warning) for warning in result.warnings] == [
        "Row 4: This looks like a duplicate of row 2."
    ]


def test_a_sound_steel_may_be_far_more_ductile_than_its_minimums(load):
    assert load(f"{HEAD}Z (%)\n{LINE}A,62").warnings == []


@pytest.mark.parametrize("text", ["C 3.6, C.E. 4.3, Si 2.4", "C C.E. Si\n3.6 4.3 2.4"])
def test_an_analysis_may_write_its_carbon_equivalent_with_stops(text):
    assert read_analysis(text).contents == {"C": "3.6", "Si": "2.4"}

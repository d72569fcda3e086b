"""Sheets with one table below another, such as a certificate's chemistry and its strengths."""

import pytest

from tests.alloys.importing.reading import Reading

pytestmark = pytest.mark.django_db

CHEMISTRY = "Heat,C,Si\nK1,3.5,2.4\nK2,3.6,2.5\n"


@pytest.mark.parametrize(
    "table",
    [
        "Chemistry (wt %)\n,C,Si\nActual,3.5,2.4\n\nMechanical\n,Rm (MPa),A (%)\nActual,500,7",
        "C,Si\n3.5,2.4\nRm (MPa),A (%)\n500,7",
        "Heat,C,Si\nK1,3.5,2.4\n\nSpecimen,Rm,A\n,MPa,%\nT1,500,7",
        "Rm (MPa),A (%)\n500,7\n\nHeat,C,Si,Mn,P\nK1,3.5,2.4,,",
        "Heat,C,Si\nK1,3.5,2.4\n\nTensile strength (MPa),500\nElongation (%),7",
        "Element,Actual\nC,3.5\nSi,2.4\nMn,\nCu,\n\nRm (MPa),A (%)\n500,7",
    ],
)
def test_tables_with_one_row_of_results_each_are_one_dataset(table):
    reading = Reading(table)

    assert reading.rows == [["uts 500 MPa", "elongation 7 %", "C 3.5", "Si 2.4"]]
    assert "The 2 tables were joined" in reading.warnings


def test_a_transposed_table_is_not_read_under_the_labels_of_another():
    table = "Element,Min,Max,Actual\nC,3.3,3.8,3.5\nSi,2.2,2.8,2.4\n"
    table += "Test,Actual,Min\nRm (MPa),500,450\nHB,180,170\n"

    assert ["uts 500 MPa", "hardness_brinell 180", "C 3.5", "Si 2.4"] in Reading(table).rows


def test_tables_are_joined_by_heat_and_not_by_order():
    reading = Reading(f"{CHEMISTRY}\nHeat No.,Rm (MPa)\nK2,520\nK1,500\nK1,505\nK3,490\n")

    assert {
        (entry.fields["sample"], *row)
        for entry, row in zip(reading.parsed.entries, reading.rows, strict=True)
    } == {
        ("K1", "uts 500 MPa", "C 3.5", "Si 2.4"),
        ("K1", "uts 505 MPa", "C 3.5", "Si 2.4"),
        ("K2", "uts 520 MPa", "C 3.6", "Si 2.5"),
        ("K3", "uts 490 MPa"),
    }


def test_an_error_names_its_cell_in_the_second_table():
    reading = Reading(f"{CHEMISTRY}\nHeat,Rm (MPa)\nK1,500\nK2,3 Jan\n")

    assert "Row 7, column B" in reading.errors


def test_a_title_applies_to_its_own_table():
    table = "Heat,Rm (MPa)\nK1,500\n\nTested at 300 °C\nHeat,Rp0.2 (MPa)\nK1,250\n"

    assert Reading(table).rows == [["uts 500 MPa", "yield_strength 250 MPa 300"]]


def test_a_title_above_all_the_tables_is_asked_about():
    table = "Tested at 300 °C\nHeat,Rm (MPa)\nK1,450\n\nHeat,Rp0.2 (MPa)\nK1,250\n"

    assert "applied to its own table" in Reading(table).questions["Rp0.2 (MPa)"]


def test_the_temperature_of_an_impact_table_stays_with_it():
    table = "Heat,Rm (MPa)\nK1,500\n\nHeat,Test temperature (°F),KV (J)\nK1,-4,12\n"

    assert Reading(table).rows == [["uts 500 MPa", "charpy_energy 12 J -20 V-notch"]]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (f"{CHEMISTRY}\nBar,Rm (MPa)\n1,500\n2,520", "no column of heats in common"),
        ("Heat,C,Si\nK1,3.5,2.4\n\nSchmelze,Rm (MPa)\nK2,500", "no heat in common"),
        (f"{CHEMISTRY}\nHeat,Zugf.,Dehn.\nK1,3,2", "no known heading"),
        ("Heat,Rm,Rp0.2\n,MPa,MPa\nK1,500,320\nHeat,Rm,Rp0.2\n,ksi,ksi\nK2,70,45", ""),
        ("Heat,HB\nK1,180\n\nHeat,Test temperature (°C),Rm (MPa)\nK1,300,450", "temperature"),
        ("Heat,Grade,C\nK1,A,3.5\n\nHeat,Grade,HB\nK1,B,180", "says “A” where another says “B”"),
    ],
)
def test_tables_that_cannot_be_joined_are_refused(table, cause):
    errors = Reading(table).errors

    assert "There are 2 tables" in errors
    assert cause in errors


@pytest.mark.parametrize(
    ("heading_row", "expected"),
    [(1, [["C 3.5", "Si 2.4"], ["C 3.6", "Si 2.5"]]), (5, [["uts 500 MPa"], ["uts 520 MPa"]])],
)
def test_a_chosen_table_is_read_alone(heading_row, expected):
    reading = Reading(f"{CHEMISTRY}\nBar,Rm (MPa)\n1,500\n2,520", heading_row=heading_row)

    assert reading.rows == expected
    assert "another table" in reading.warnings


@pytest.mark.parametrize("between", ["Heat,C,Si", "\nPage 2\nHeat,C,Si", "K9,-,-", ""])
def test_repeated_headings_and_blank_lines_start_no_table(between):
    assert Reading(f"{CHEMISTRY}{between}\nK3,3.4,2.3\n").rows[-1] == ["C 3.4", "Si 2.3"]


def test_each_table_from_a_pdf_has_columns_of_its_own():
    text = """\
Heat No.   C      Si     Mn     P       S
K1         3.51   2.45   0.22   0.014   0.008
K2         3.53   2.41   0.19   0.016   0.009

Heat No.   Yield strength     Tensile strength
           MPa                MPa
K1         321                512
K2         332                524

Impact test
Heat No.    Test temperature (°C)    KV (J)
K1          -20                      11
K2          -20                      12

Signed: J. Weber     Date: 14.03.2025
"""
    assert Reading(text).rows[1][:4] == [
        "yield_strength 332 MPa",
        "uts 524 MPa",
        "charpy_energy 12 J -20 V-notch",
        "C 3.53",
    ]


def test_signatures_are_not_a_table():
    reading = Reading(f"{CHEMISTRY}\nInspector,Date\nJ. Smith,14.03.2025\n")

    assert len(reading.rows) == 2
    assert "“J. Smith 14.03.2025”: This text lies outside" in reading.warnings


def test_a_row_for_each_value_is_one_table():
    table = "Property,Value,Unit\nSi,2.4,%\n\nTensile strength,500,MPa\n"

    assert Reading(table).rows == [["uts 500 MPa", "Si 2.4 %"]]

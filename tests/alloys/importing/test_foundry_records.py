"""Test logs, mill certificates and tables from standards, as foundries keep them."""

import pytest

from .reading import Reading
from .test_workbook_layout import workbook

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("heading", ["T.C.", "T.C", "T. C.", "T.C. (%)", "% T.C."])
def test_total_carbon_beside_other_elements_is_carbon(heading):
    reading = Reading(f"Heat,UTS (MPa),{heading},Si,Mn\nG1,250,3.31,2.05,0.66")
    assert reading.rows == [["uts 250 MPa", "C 3.31", "Si 2.05", "Mn 0.66"]]


@pytest.mark.parametrize(
    "table", ["UTS (MPa),T.C.,Si,Mn\n250,300,2.05,0.66", "Heat,UTS (MPa),T.C.\nG1,250,5"]
)
def test_a_temperature_is_not_taken_for_total_carbon(table):
    assert "seems to be a test temperature" in Reading(table).errors


def test_settings_above_a_table_do_not_turn_it_sideways():
    rows = [
        ["Material:", "ASTM A352 LCC"],
        ["Test temperature:", "-46 °C"],
        [],
        ["Heat No.", "Absorbed energy (J)", None, None, None, "Shear (%)"],
        [None, 1, 2, 3, "Avg"],
        ["L5521", 34, 38, 30, 34, 45],
        ["L5522", 41, 44, 38, 41, 55],
    ]
    content = workbook(rows, "A4:A5", "B4:E4", "F4:F5")
    reading = Reading(content)
    assert reading.rows == [["impact_energy 34 J -46"], ["impact_energy 41 J -46"]]
    assert "sideways" not in reading.warnings


def test_a_table_that_is_read_sideways_says_so():
    reading = Reading("Heat,H1,H2\nUTS (MPa),500,510\nElongation (%),12,14")
    assert reading.rows == [
        ["uts 500 MPa", "elongation 12 %"],
        ["uts 510 MPa", "elongation 14 %"],
    ]
    assert "Column A: The table was read sideways" in reading.warnings


@pytest.mark.parametrize("heading_row", [None, 1])
@pytest.mark.parametrize("below_grade", ["Symbol", ""])
def test_rows_of_names_symbols_units_and_limits_are_one_heading(below_grade, heading_row):
    table = (
        "Material designation;0,2 % proof strength;Tensile strength;Elongation\n"
        f"{below_grade};Rp0,2;Rm;A\n;MPa;MPa;%\n;min.;min.;min.\nEN-GJS-400-15;250;400;15"
    )
    assert Reading(table, heading_row=heading_row).rows == [
        ["yield_strength 250 MPa minimum", "uts 400 MPa minimum", "elongation 15 % minimum"]
    ]


@pytest.mark.parametrize("above", ["", "C      Mn     Si\n0.23   0.78   0.44\n\n"])
def test_commas_in_aligned_headings_and_numbers_do_not_split_them(above):
    table = (
        "Tensile Strength, psi     Yield Strength, psi     Reduction of Area, %\n"
        "78,400                    47,900                  52.5\n"
    )
    (row,) = Reading(above + table).rows
    assert row[:3] == ["uts 78400 psi", "yield_strength 47900 psi", "reduction_of_area 52.5 %"]


def test_commas_with_padding_still_split_cells():
    table = "UTS (MPa),   Yield strength (MPa)\n500,         320\n"
    assert Reading(table).rows == [["uts 500 MPa", "yield_strength 320 MPa"]]


def test_a_question_about_many_columns_is_one_warning():
    reading = Reading(
        "Warmdehngrenze von warmfestem Stahlguss, Mindestwerte\n"
        "Werkstoff;Rp0,2 (MPa) 100 °C;Rp0,2 (MPa) 200 °C;Rp0,2 (MPa) 300 °C\nGP240GH;210;175;145"
    )
    assert reading.rows == [
        ["yield_strength 210 MPa 100", "yield_strength 175 MPa 200", "yield_strength 145 MPa 300"]
    ]
    assert reading.warnings.count("were read as test results") == 1
    assert len(reading.questions) == 3

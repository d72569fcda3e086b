"""Tables as handbooks, standards and spectrometers lay them out."""

import pytest

from tests.alloys.importing.reading import ALUMINUM, Reading

pytestmark = pytest.mark.django_db

NO_GRADE = {"family": "ductile iron", "source": "Standard"}
BRONZE = {"family": "copper", "grade": "CuSn12-C", "source": "Lab"}
HOT_ROWS = """\
   °C      °F         MPa       ksi         MPa      ksi
   24      75         262       38          186      27
   150     300        159       23          138      20
"""


@pytest.mark.parametrize(
    "headings",
    [
        "   Test temperature   Tensile strength      Yield strength",
        "   Temperature        Tensile Strength      Yield Strength",
        "   Temp               UTS                   YS",
        " Temperature        Tensile strength    0.2 % proof strength",
    ],
)
def test_an_aligned_heading_belongs_to_the_columns_below_it(headings):
    reading = Reading(f"Table 7  Cast bars\n\n{headings}\n{HOT_ROWS}", ALUMINUM)

    assert reading.rows[0][2:4] == ["uts 159 MPa 150", "yield_strength 138 MPa 150"]
    assert "in another unit" in reading.warnings


def test_aligned_headings_that_stand_above_no_column_are_refused():
    reading = Reading(f"   Temperature            UTS      Yield\n{HOT_ROWS}", ALUMINUM)

    assert "not clear which columns the headings in row 1 stand above" in reading.errors


def test_an_aligned_line_of_units_can_start_with_a_blank():
    table = """\
Table 3. Sand cast copper alloys

UNS No.    Tensile strength, min    Elongation in 2 in., min    Brinell hardness
           ksi (MPa)                %                           (3000 kg)
C95400     75 (515)                 12                          150
C95200     65 (450)                 20                          110
C95800     85 (585)                 15                          ...
"""
    _, first, second = Reading(table, BRONZE).rows

    assert "hardness_brinell 110" in first
    assert second == ["uts 85 ksi minimum", "elongation 15 % minimum gauge length 2 in"]


@pytest.mark.parametrize("heading_row", [None, 2])
@pytest.mark.parametrize(
    "title", ["Probe:;B-55;Legierung:;CuSn12-C", "Probe:;B-55", "Probe;B-55;Prüfer;JM"]
)
def test_a_setting_does_not_name_the_columns_of_a_transposed_table(title, heading_row):
    table = f"{title}\nElement;Einheit;Messung 1;Messung 2;Mittelwert;s\n"
    table += "Sn;%;11,62;11,56;11,59;0,04\nPb;%;0,41;0,43;0,42;0,01\nP;ppm;410;430;420;14\n"

    reading = Reading(table, BRONZE, heading_row=heading_row)

    assert reading.rows[1:] == [["Sn 11.56", "Pb 0.43", "P 430 ppm"]]
    assert reading.parsed.entries[1].fields["sample"] == "Messung 2"


@pytest.mark.parametrize(
    "line", ["Operator: JM,Date: 03/14/2025", "Operator: JM,Shift: B", "Operator,JM,2025-03-14"]
)
def test_a_line_of_settings_is_not_a_row_of_group_headings(line):
    reading = Reading(f"{line}\nSample ID,Burn,C,Si\n,,%,%\nH1,1,3.61,2.48\n")

    assert (reading.rows, reading.questions) == ([["C 3.61", "Si 2.48"]], {})


@pytest.mark.parametrize(
    "headings",
    [
        "Heat;Rp0.2 (MPa) at temperature (°C);;A (%)\n;100;300;",
        ";Rp0,2 in MPa bei °C;;\nHeat;100;300;A (%)",
        "Heat;Yield strength (MPa) at test temperature, °F;;A (%)\n;212;572;",
        "Heat;Rp0,2 in MPa bei einer Temperatur von;;A (%)\n;100 °C;300 °C;",
        "Heat;Rp0.2 (MPa);;A (%)\n;Temperature (°C);;\n;100;300;",
    ],
)
def test_numbers_below_a_heading_can_be_temperatures(headings):
    assert Reading(f"{headings}\nH1;310;245;12\n").rows == [
        ["yield_strength 310 MPa 100", "yield_strength 245 MPa 300", "elongation 12 %"]
    ]


def grades(reading):
    return [entry.fields.get("grade") for entry in reading.parsed.entries]


def test_a_grade_is_filled_down_its_sections():
    table = "Grade,Section (mm),Rm (MPa)\n400-15,25,400\n,50,390\n,100,370\n500-7,25,500\n,50,450"

    reading = Reading(table, NO_GRADE)

    assert grades(reading) == ["400-15"] * 3 + ["500-7"] * 2
    assert "Rows 3, 4 and 6: The grade is not given" in reading.warnings
    assert reading.questions == {}


def test_a_grade_is_filled_down_to_another_heat_only_with_a_question():
    reading = Reading("Grade,Heat,Rm (MPa)\n400-15,H1,420\n,H2,430", NO_GRADE)

    assert grades(reading) == ["400-15"] * 2
    assert "row 3" in reading.questions["Grade"]


@pytest.mark.parametrize("rest", [",25,520", "\n,50,520"])
def test_a_row_that_continues_no_series_gets_no_grade(rest):
    reading = Reading(f"Grade,Section (mm),Rm (MPa)\n400-15,25,420\n{rest}", NO_GRADE)

    assert grades(reading) == ["400-15", None]

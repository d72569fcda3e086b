"""A title or a footnote that gives a unit, a scale or a temperature is applied or asked about."""

import pytest

from alloys.headings import HeadingParser
from alloys.headings.vocabulary.loads import CYCLES, FORCE, STRAIN, STRESS
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.upload import TableUpload
from alloys.units import KINDS
from fatigue.readers.histories import read_history

PARSER = HeadingParser([STRESS, STRAIN, CYCLES, FORCE])
TABLE = "Stress,Cycles,Strain,Load\n30,42,0.2,5\n28,98,0.1,4"
MPA_PER_KSI = 6.894757


def read(content, **choices):
    """Return what differs from plain SI headings, and the questions."""
    upload = TableUpload(content, **choices)
    table = read_columns(upload)
    changes = []
    for column, heading in enumerate(table.parse_headings(PARSER)):
        unit = heading.unit or KINDS[heading.meaning.kind].units[0]
        upload.use(column, heading, heading.label, unit)
        changes += [heading.unit and unit.symbol, str(heading.scale), *heading.qualifiers]
    return list(filter(None, changes)), " ".join(map(str, upload.open_questions()))


@pytest.mark.parametrize(
    ("title", "changes"),
    [
        ("All stresses in ksi", ["ksi"]),
        ("# Units: ksi", ["ksi"]),
        ("Unit,ksi", ["ksi"]),
        ("Table 3. Fatigue results for A356 (ksi)", ["ksi"]),
        ("Alle Spannungen in N/mm²", ["MPa"]),
        ("Stresses in 1000 psi", ["psi", "× 10^3"]),
        ("Lives in thousands of cycles", ["× 10^3"]),
        ("Fatigue life of heat 7 in millions", ["× 10^6"]),
        ("Life x10^5", ["× 10^5"]),
        ("Lives in 1000 cycles", ["× 10^3"]),
        ("Life in kcycles", ["× 10^3"]),
        ("Stress against cycles (thousands)", ["× 10^3"]),
        ('"Stress in ksi, life in thousands of cycles"', ["ksi", "× 10^3"]),
        ("Stress in ksi, life in thousands of cycles", ["ksi", "× 10^3"]),
        ("Strains in % and loads in kN", ["%", "kN"]),
        ("All stresses are ranges", ["range"]),
        ("S-N data", []),
        ("Runout at 10^7 cycles", []),
        ("Runout = 10 million cycles", []),
        ("Runout after 2 x 10^6 cycles", []),
        ("Magnification x100", []),
        ("Sample rate,1000", []),
        ("Iron with 3.5 % carbon", []),
        ("Maximum Load,22840,N", []),
        ("Tested at 23 °C", []),
        ("Austenitized at 900 C", []),
        ("Scale factor,1.0", []),
    ],
)
def test_a_clear_title_is_applied_and_a_harmless_one_is_not(title, changes):
    assert read(f"{title}\n{TABLE}") == (changes, "")


def test_a_footnote_is_applied_too():
    assert read(f"{TABLE}\nNote: all stresses in ksi") == (["ksi"], "")


@pytest.mark.parametrize("comment", ["# R = 0.1", "# stresses in ksi from here"])
def test_a_comment_that_may_start_another_series_is_a_question(comment):
    assert "whole table" in read(f"{TABLE}\n{comment}\n26,210,0.1,3")[1]


def test_a_heading_outranks_a_title():
    assert read("All stresses in ksi\nStress (MPa)\n1\n2") == (["MPa"], "")


@pytest.mark.parametrize(
    "title",
    [
        "Tested at 300 °C",
        "Temperature,300",
        "Test temperature (F):,600",
        "Aged at 155 C and tested at 250 C",
        "Yield strength,45,ksi",
        "Bars that broke in 1000 cycles were retested",
        "All values x1000",
        "The laboratory reports stress ranges",
        "Scale factor,2.5",
    ],
)
def test_a_doubtful_title_is_a_question_that_stops_a_page_until_it_is_answered(title):
    content = f"{title}\n{TABLE}"
    answers = {"Stress": "stress (MPa)", "Cycles": "cycles"}

    assert title.replace(",", " ") in read(content)[1]
    with pytest.raises(TableError, match=title[:4]):
        read(content, stops_at_questions=True)
    read(content, stops_at_questions=True, columns=answers)


@pytest.mark.parametrize(
    ("correction", "factor", "note"),
    [("cycles", 1000, "was applied"), ("cycles (cycles)", 1, "read as corrected, without")],
)
def test_only_a_correction_with_a_unit_overrules_a_scale(correction, factor, note):
    upload = TableUpload("Lives in thousands\nLfe (cycles)\n1\n2", columns={"Lfe": correction})
    table = read_columns(upload)
    (heading,) = table.parse_headings(PARSER)

    upload.use(0, heading, "cycles", heading.unit)

    assert (heading.scale.factor, note in str(table.finish()[-1])) == (factor, True)


def test_titles_that_disagree_are_refused():
    with pytest.raises(TableError, match="was not applied"):
        read(f"Stresses in ksi\nStresses in psi\n{TABLE}")


@pytest.mark.parametrize("repeats", [1, 3000])  # A long history has a fast path.
@pytest.mark.parametrize("heading", ["Time,Stress\n", "Time,Value\n", ""])
def test_a_history_takes_its_unit_from_a_title(heading, repeats):
    rows = "".join(f"{time},{(-1) ** time * 10}\n" for time in range(4 * repeats))

    loads, warnings = read_history(f"All stresses in ksi\n{heading}{rows}", "stress", "si")

    assert loads[0] == pytest.approx(10 * MPA_PER_KSI)
    assert "“All stresses in ksi” was applied to" in " ".join(map(str, warnings))

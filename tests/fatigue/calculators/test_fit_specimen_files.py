"""Tables of fatigue tests as laboratories write them."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from alloys.headings.stated_temperatures import stated_temperatures
from alloys.models import Dataset
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.lab_tests.conditions import stated_stress_ratios
from alloys.spreadsheets.lab_tests.outcomes import read_remark
from alloys.spreadsheets.lab_tests.specimens import read_specimens
from alloys.spreadsheets.upload import TableUpload

CASES = Path(__file__).parents[2] / "cases"
AMPLITUDES = (300, 280, 260, 240)
LIVES = (90_000, 200_000, 500_000, 1_300_000)


def table(headings, *columns):
    """Return text with semicolons. A column is a sequence, or one cell to repeat."""
    cells = [column if isinstance(column, tuple | list) else [column] * 4 for column in columns]
    return "\n".join([headings, *(";".join(map(str, row)) for row in zip(*cells, strict=True))])


def times(numbers, factor):
    return [f"{number * factor:.8e}" for number in numbers]


def on_page(content):
    """Read a table as a page does, where a question is an error."""
    return read_specimens(TableUpload(content, stops_at_questions=True), "si")[0]


@pytest.fixture
def fit_case(post):
    return lambda name: post("fit", file=(CASES / name).read_text())


def strength(answer):
    return answer["constants"]["fatigue_strength_coefficient"]


@pytest.mark.parametrize(
    "name",
    [
        "life-reference-ok",
        "life-x10e5",
        "life-1000s",
        "life-Mcycles",
        "life-logN",
        "fit-scale-in-unit-row",
        "fit-two-row-heading",
    ],
)
def test_a_scaled_life_gives_the_reference_fit(fit_case, name):
    assert strength(fit_case(f"tables/{name}.csv")) == pytest.approx(693.7, abs=0.1)


@pytest.mark.parametrize("name", ["runout-dnf", "runout-comments", "runout-remarks", "fit-sigma-a"])
def test_a_runout_in_a_comment_is_censored(fit_case, post, name):
    plain = (CASES / "tables/runout-dnf.csv").read_text().replace("10000000,DNF", ">1e7,")

    answer = fit_case(f"tables/{name}.csv")

    assert answer["runouts"] == 1
    assert answer["constants"] == post("fit", file=plain)["constants"]


def test_stopped_and_no_crack_are_runouts(fit_case):
    answer = fit_case("fatigue/s1-runout-in-comment.csv")

    assert list(answer["constants"].values()) == pytest.approx([821, -0.0833], rel=0.001)
    assert answer["runouts"] == 2


def test_a_maximum_stress_is_turned_into_an_amplitude(fit_case):
    answer = fit_case("fatigue/s2-smax-and-r.csv")

    assert strength(answer) == pytest.approx(369.5, abs=0.1)
    assert answer["stress_ratio"] == 0.1
    assert answer["warnings"][0] == "These constants are for R = 0.1, not fully reversed loading."
    assert answer["read_as"] == [
        {"heading": "Stress Smax (MPa)", "meaning": "maximum stress", "unit": "MPa"},
        {"heading": "R", "meaning": "stress ratio", "unit": None},
        {"heading": "Cycles", "meaning": "cycles", "unit": "cycles"},
    ]


MAXIMA = times(AMPLITUDES, 2.5)  # At R = 0.2.


@pytest.mark.parametrize(
    "content",
    [
        table("σa/MPa;Schwingspielzahl N", AMPLITUDES, LIVES),
        table("Amplitude de contrainte (MPa);Nombre de cycles à rupture", AMPLITUDES, LIVES),
        table("Δσ [N/mm²];2Nf", times(AMPLITUDES, 2), times(LIVES, 2)),
        table("Sa (ksi);Life (reversals)", times(AMPLITUDES, 1 / 6.894757), times(LIVES, 2)),
        table("log Sa (MPa);ln N", list(np.log10(AMPLITUDES)), list(np.log(LIVES))),
        table("Sa (MPa);Nf;2Nf;log N", AMPLITUDES, LIVES, times(LIVES, 2), list(np.log10(LIVES))),
        table("Sa (MPa);Stress range (MPa);N", AMPLITUDES, times(AMPLITUDES, 2), LIVES),
        table("Sa (MPa);N", [f"±{each}" for each in AMPLITUDES], ("9e4", "200k", "5x10^5", "1.3M")),
        table("Stress range at Nf/2 (MPa);Half cycles", times(AMPLITUDES, 2), times(LIVES, 2)),
        table("Smax (MPa), R = 0.2;N", MAXIMA, LIVES),
        table("Wöhlerversuch, R=0,2\nOberspannung [MPa];Lastwechsel", MAXIMA, LIVES),
        table("Stress ratio;0.2\n\nMax. stress (MPa);Cycles", MAXIMA, LIVES),
        table("Smax (MPa);Smin (MPa);N", MAXIMA, times(AMPLITUDES, 0.5), LIVES),
        table("Smax (MPa);Sm (MPa);N", MAXIMA, times(AMPLITUDES, 1.5), LIVES),
        table("Smax (MPa);Sa (MPa);R;N", MAXIMA, AMPLITUDES, 0.2, LIVES),
        table("Lives in thousands of cycles\nSa (MPa);N", AMPLITUDES, (90, 200, 500, 1300)),
        table("All stresses in ksi\nSa;N", times(AMPLITUDES, 1 / 6.894757), LIVES),
        table("No.;Sa (MPa);Load (N);N;f (Hz)", (1, 2, 3, 4), AMPLITUDES, LIVES, LIVES, AMPLITUDES),
    ],
    ids=lambda content: content.split("\n")[0],
)
def test_loads_and_lives_are_read_however_they_are_given(content):
    tests = on_page(content)

    assert [test.stress_amplitude for test in tests] == pytest.approx(AMPLITUDES, rel=1e-6)
    assert [test.cycles for test in tests] == pytest.approx(LIVES, rel=1e-6)


def with_last(heading, last, others=""):
    return table(f"Sa (MPa);Cycles;{heading}", AMPLITUDES, LIVES, [others] * 3 + [last])


def with_last_life(life, title=""):
    return table(f"{title}Sa (MPa);Cycles", AMPLITUDES, [*LIVES[:3], life])


@pytest.mark.parametrize(
    "content",
    [
        with_last("Durchläufer", "ja", "nein"),
        with_last("Run-out?", "x"),
        with_last("No failure", "1", "0"),
        with_last("Bruch", "nein", "ja"),
        with_last("Status (1 = failure, 0 = run-out)", "0", "1"),
        with_last("Failure (0) / Runout (1)", "1", "0"),
        with_last("Résultat", "non rompue", "rompue"),
        with_last("Failure location", "did not fail", "surface pore"),
        with_last("Notes", "→", "failed at a shrinkage pore"),
        with_last("Failure", "none", "surface"),
        with_last("Ergebnis", "D", "B"),
        with_last("Test", "runout", "failure"),
        with_last_life("1300000*") + "\n\n* did not fail",
        with_last_life("> 1 300 000"),
        with_last_life("1300000+"),
        with_last_life("1.3e6 →"),
        with_last_life("1300000 (no failure)"),
        with_last_life("1300000*", title="* = run-out\n"),
        with_last_life("1300000", title="Run-out at 1.3x10^6 cycles\n"),
    ],
    ids=range(19),
)
def test_a_runout_is_read_in_any_form(content):
    tests = on_page(content)

    assert [test.runout for test in tests] == [False, False, False, True]
    assert tests[-1].cycles == LIVES[-1]


@pytest.mark.parametrize(
    ("remark", "outcome", "is_understood"),
    [
        ("R/O", "run-out", True),
        ("Didn't break", "run-out", True),
        ("kein Bruch", "run-out", True),
        ("pas de rupture", "run-out", True),
        ("test stopped at 1e7 cycles", "run-out", True),
        ("stopped at 50 % load drop", "failure", True),
        ("not a run-out", "failure", True),
        ("run-out, retested and failed", "run-out", False),
        ("Bruch in der Einspannung", "invalid", True),
        ("stopped, power failure", "invalid", True),
        ("failed, not in grip", "failure", False),
        ("shoulder radius 20 mm", None, False),
        ("> 200", None, False),
        ("OK", None, False),
        ("R = 0.1", None, False),
    ],
)
def test_a_remark_is_understood_wholly_or_doubted(remark, outcome, is_understood):
    assert read_remark(remark)[:2] == (outcome, is_understood)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (with_last("Comment", "see report"), "“see report” (did not change the fit)"),
        (with_last("Info", "run-out"), "read as comments"),
        (with_last_life("1300000;run-out"), "read as comments"),
        (with_last("Failed", "", "x"), "empty cell was taken as a run-out"),
        (with_last_life("1300000*"), "“*” (taken as a run-out)"),
        (with_last("R", "0.1", "-1"), "different stress ratios (R = -1, 0.1)"),
        (with_last("Mean stress (MPa)", "200", "0"), "different stress ratios"),
        (with_last("T (°C)", "250", "RT"), "range from 20 °C to 250 °C"),
        (with_last("Finish", "as cast", "machined"), "do not belong on one curve"),
        (with_last("Net stress (MPa)", "250", "330"), "could be the stress"),
        (table("Sa (MPa);Cycles, rig B", AMPLITUDES, LIVES), "“rig B” was not understood"),
        (table("Stress (MPa);R;N", AMPLITUDES, 0.1, LIVES), "often list the maximum"),
        (table("Sa (MPa);Smax (MPa);R;N", AMPLITUDES, AMPLITUDES, 0.1, LIVES), "does not fit"),
        (with_last("Failure mode", "n/a", "pore"), "may be a run-out"),
        (with_last_life("1300000") + "\n\nNote: bar 4 did not fail", "no test is marked"),
        (table("Sa (MPa);Cycles to crack initiation", AMPLITUDES, LIVES), "was not understood"),
        (table("Pulsating tension\nStress (MPa);N", AMPLITUDES, LIVES), "often list the maximum"),
        (table("τa (MPa);N", AMPLITUDES, LIVES), "shear"),
        (table("Sa (MPa);N", AMPLITUDES, (4.95, 5.3, 5.7, 6.1)), "logarithms"),
    ],
    ids=range(19),
)
def test_a_doubt_stops_the_page_and_leads_the_api_s_warnings(post, content, doubt):
    with pytest.raises(TableError) as question:
        on_page(content)

    assert doubt in str(question.value)
    assert doubt in post("fit", file=content)["warnings"][0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (table("Smax (MPa);N", AMPLITUDES, LIVES), "Enter the stress ratio"),
        (table("R = 0.1 and R = -1\nSmax (MPa);N", AMPLITUDES, LIVES), "Enter the stress ratio"),
        (table("Smax (MPa);R;N", AMPLITUDES, (0, 0, "", 0), LIVES), "Row 4"),
        (table("Sa;N", times(AMPLITUDES, 1e6), LIVES), "Pa or psi"),
        (table("εa (%);Sa (MPa);N", 30, AMPLITUDES, LIVES), "10 % or more"),
        (table("Sa (MPa);N", AMPLITUDES, (0.09, 0.2, 0.6, 1.3)), "less than one cycle"),
        (table("Sa (MPa);log N", AMPLITUDES, LIVES), "too large to be logarithms"),
        (table("Sa (MPa);Life (h)", AMPLITUDES, LIVES), "“cycles” or “reversals”"),
        (table("Sa (MPa);N, R=0;N, R=-1", AMPLITUDES, LIVES, times(LIVES, 3)), "not clear which"),
        (table("Load amplitude (N);Cycles", AMPLITUDES, LIVES), "This is a force"),
        ("Sa (MPa)\tN\n300\t90.000\n280\t200.000\n260\t500.000", "ambiguous"),
        (with_last_life("DNF"), "Give the life at which"),
        (with_last_life("1300000 approx"), "Row 5"),
    ],
    ids=range(13),
)
def test_a_table_that_would_give_a_wrong_fit_is_refused(content, cause):
    with pytest.raises(TableError, match=cause):
        read_specimens(content, "si")


def test_an_invalid_test_is_left_out_by_name(post):
    answer = post("fit", file=with_last("Remarks", "broke in grip"))

    slope = stats.linregress(np.log10(AMPLITUDES[:3]), np.log10(LIVES[:3])).slope
    assert answer["slope"] == pytest.approx(-slope, rel=1e-4)
    assert answer["excluded"] == [
        {"specimen": "row 5", "reason": "an invalid test, “broke in grip”"}
    ]
    assert "Left out as invalid tests: row 5" in answer["warnings"][0]


def test_the_stress_ratio_can_be_entered_but_cannot_contradict_the_file(post):
    content = table("Smax (MPa);N", AMPLITUDES, LIVES)

    assert strength(post("fit", file=content, stress_ratio=0.1)) == pytest.approx(369.5, abs=0.1)
    assert "another stress ratio" in str(
        post("fit", file=f"R = -1\n{content}", stress_ratio=0.1, status=400)
    )


def test_the_constants_say_which_mean_stress_and_temperature_they_are_for(post):
    answer = post("fit", file=table("Sa at 200 °C (MPa);Sm (MPa);N", AMPLITUDES, 100, LIVES))

    assert (answer["mean_stress"], answer["temperature"]) == (100, 200)
    assert "for a mean stress of 100 MPa and 200 °C" in answer["warnings"][0]


def test_corrections_give_unknown_columns_a_meaning(post):
    content = table("Carico;Cicli;Lotto", MAXIMA, (90, 200, 500, 1300), (1, 1, 2, 2))
    columns = {"Carico": "maximum stress (MPa), R = 0.2", "Cicli": "cycles × 10^3", "Lotto": None}

    answer = post("fit", file=content, columns=json.dumps(columns))

    assert strength(answer) == pytest.approx(821, abs=0.5)


def test_a_negated_heading_is_reported_as_it_was_read(post):
    answer = post("fit", file=with_last("Not run-out", "0", "1"))

    assert (answer["runouts"], answer["read_as"][2]["meaning"]) == (1, "failed")


def test_mixed_ratios_are_still_named_after_the_user_confirms_them(post):
    answer = post("fit", file=with_last("R", "0.1", "-1"), columns={"R": "stress ratio"})

    assert "several stress ratios" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("title", "ratios", "temperatures"),
    [
        ("Axial tests, R = −1, 20 Hz, 150 °C", [-1], [150]),
        ("Rotating bending", [-1], []),
        ("Notch radius R = 0.5 mm, rig R2", [], []),
        ("A356, aged at 155 °C", [], []),
        ("Solution treated, 540 °C, tested at 392 °F", [], [200]),
        ("R = 0.1, 0.5 and -1", [0.1, 0.5, -1], []),
    ],
)
def test_titles_give_the_conditions(title, ratios, temperatures):
    assert stated_stress_ratios([title]) == ratios
    assert stated_temperatures(title).not_of_treatment == temperatures


def test_an_sae_file_reports_its_columns_and_reads_its_comments(post):
    lines = "0.02 400 650\n0.01 2200 555\n0.006 9200 480\n0.002 1e7 330 # did not fail"

    answer = post("fit", file=f"#Stress_units= mpa\n{lines}", elastic_modulus="216 GPa")

    assert answer["runouts"] == 1
    assert answer["read_as"][1]["meaning"] == "reversals"


def test_a_saved_fit_keeps_its_stress_ratio_and_temperature(editor):
    content = table("Smax (MPa);R;Temperature (°C);N", AMPLITUDES, 0.1, 200, LIVES)
    names = {"family": "carbon-steel", "grade": "Trial", "source": "Lab"}

    editor.post("/fatigue/fit/", {"pasted": content, "save": "", **names})

    draft = Dataset.objects.get(grade__name="Trial")
    assert draft.curves.values_list("stress_ratio", "temperature").get() == (0.1, 200)
    assert {value.temperature for value in draft.values.all()} == {200}
    assert draft.specimens.first().mean_stress == pytest.approx(165)  # 300 × (1 + 0.1)/2

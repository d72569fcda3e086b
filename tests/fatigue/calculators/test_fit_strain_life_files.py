"""Half-life headings, several columns of lives, and a modulus above the table."""

import pytest

from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.lab_tests.conditions import stated_moduli
from alloys.spreadsheets.lab_tests.outcomes import read_remark
from alloys.spreadsheets.lab_tests.specimens import read_specimens
from alloys.spreadsheets.upload import TableUpload

from .test_fit_specimen_files import AMPLITUDES, LIVES, on_page, table

STRAINS = (0.6, 0.5, 0.4, 0.3)  # %
HALF_LIVES = [life // 2 for life in LIVES]


@pytest.mark.parametrize(
    "headings",
    [
        "S/N;At midlife (N50%) Δε/2, %;At midlife (N50%) Δσ/2, MPa;Nf",
        "Probe;εa,t [%];σa bei NA/2 [MPa];Anrissschwingspielzahl NA",
        "Probe;εa [%];σa bei halber Lebensdauer [MPa];NB",
        "Éprouvette;Δεt/2 (%);Δσ/2 à mi-vie (MPa);NR (cycles)",
        "Serial no.;Strain amplitude (%);Stress amplitude (Nf/2) (MPa);Cycles",
    ],
)
def test_half_life_phrases_are_understood(headings):
    first = on_page(table(headings, list("abcd"), STRAINS, AMPLITUDES, LIVES))[0]

    assert (first.label, first.strain_amplitude) == ("a", 0.006)
    assert (first.stress_amplitude, first.cycles) == (300, 90_000)


@pytest.mark.parametrize("heading", ["Cycles at half life", "Cycles at Nf/2", "Half-life cycles"])
def test_the_cycles_at_half_life_are_not_silently_the_life(heading):
    with pytest.raises(TableError, match="was not understood"):
        on_page(table(f"Sa (MPa);{heading}", AMPLITUDES, HALF_LIVES))


@pytest.mark.parametrize(
    "lives", ["Ni (cycles);Nf (cycles)", "Anrissschwingspielzahl;Bruchschwingspielzahl"]
)
def test_the_life_to_failure_goes_first_and_the_other_is_asked_about(lives):
    tests, warnings = read_specimens(table(f"Sa (MPa);{lives}", AMPLITUDES, HALF_LIVES, LIVES))

    assert tests[0].cycles == 90_000
    assert "could be the life" in warnings[0].message


def test_each_of_two_equal_candidates_is_marked():
    upload = TableUpload(table("Sa (MPa);Cycles;Lastwechsel", AMPLITUDES, HALF_LIVES, LIVES))

    with pytest.raises(TableError):
        read_specimens(upload)

    assert [column.is_refused for column in upload.report.columns] == [False, True, True]


@pytest.mark.parametrize("groups", [";Half-life;Half-life;;", ";Half-life;;Life;"])
def test_a_group_heading_does_not_cover_the_comments(groups):
    headings = f"{groups}\nSpecimen;Max stress (MPa);Min stress (MPa);Nf;Comments"
    upload = TableUpload(table(headings, list("abcd"), AMPLITUDES, -200, LIVES, "failed"))

    read_specimens(upload)

    assert upload.report.columns[-1].heading == "Comments"


@pytest.mark.parametrize(
    ("heading", "meaning", "advice", "settled"),
    [
        ("Q x5 (MPa)", "stress amplitude", "give its unit", "stress amplitude (MPa)"),
        ("Q x5", "cycles", "× 10\\^0", "cycles × 10^0"),
        ("Q x5", "reversals", "× 10\\^0", "reversals × 10^0"),
    ],
)
def test_a_refused_correction_says_what_settles_it(heading, meaning, advice, settled):
    headings = f"{heading};Cycles" if "stress" in meaning else f"Sa (MPa);{heading}"
    content = table(headings, AMPLITUDES, LIVES)

    with pytest.raises(TableError, match=advice):
        read_specimens(TableUpload(content, columns={heading: meaning}))
    tests, _ = read_specimens(TableUpload(content, columns={heading: settled}))

    assert tests[0].stress_amplitude == 300


def test_an_unknown_column_in_mpa_could_be_the_stress():
    with pytest.raises(TableError, match="could be the stress") as caught:
        on_page(table("εa (%);Tensión estable (MPa);Nf", STRAINS, AMPLITUDES, LIVES))

    assert "run-out" not in str(caught.value)


@pytest.mark.parametrize(
    ("line", "moduli"),
    [
        ("E = 170 GPa", [170_000]),
        ("Module d'Young : 170 000 MPa", [170_000]),
        ("E-Modul [MPa] 170.000", [170_000]),
        ("Elastizitätsmodul E = 169,5 GPa, R = -1", [169_500]),
        ("Modulus: 170,000 N/mm2", [170_000]),
        ("Young's modulus 25 x 10^6 psi", [172_369]),
        ("Shear modulus 65 GPa", []),
        ("Grade E 350 MPa", []),
        ("ASTM E 606", []),
    ],
)
def test_a_stated_modulus(line, moduli):
    assert list(stated_moduli([line])) == pytest.approx(moduli, abs=1)


def test_a_modulus_above_the_table_is_used_unless_one_is_entered(post):
    file = table("E = 170 GPa\nεa (%);σa (MPa);Nf", STRAINS, AMPLITUDES, LIVES)

    answer = post("fit", file=file)

    assert answer["constants"]["elastic_modulus"] == 170_000
    assert any("The file says “E = 170 GPa”" in warning for warning in answer["warnings"])
    assert (
        post("fit", file=file, elastic_modulus="160 GPa")["constants"]["elastic_modulus"] == 160e3
    )


@pytest.mark.parametrize(
    ("heading", "failures", "runouts"),
    [
        ("Cycles at run-out", [*LIVES[:3], ""], ["", "", "", "1e7"]),
        ("Run-out (cycles)", [*LIVES[:3], "-"], ["-", "-", "-", "1e7"]),
        ("Run-out cycles", [*LIVES[:3], "1e7"], "1e7"),
        ("Run-out (10^7 cycles)", [*LIVES[:3], "1e7"], ["no", "no", "no", "yes"]),
    ],
)
def test_runouts_in_a_column_of_their_own(heading, failures, runouts):
    tests = on_page(table(f"Sa (MPa);Cycles to failure;{heading}", AMPLITUDES, failures, runouts))

    assert [test.cycles for test in tests] == [*LIVES[:3], 1e7]
    assert [test.runout for test in tests] == [False, False, False, True]


@pytest.mark.parametrize(
    ("remark", "outcome"),
    [
        ("retest of run-out 12", None),
        ("hochgesetzter Durchläufer", None),
        ("replaces invalid test 4", None),
        ("previously run-out at 200 MPa, failed", "failure"),
        ("retest, run-out", "run-out"),
        ("run-out, retested at 320 MPa", "run-out"),
    ],
)
def test_the_end_of_an_earlier_test_is_not_this_ones(remark, outcome):
    assert read_remark(remark)[:2] == (outcome, False)


@pytest.mark.parametrize("heading", ["Rupture", "Résultat"])
def test_french_r_and_nr(heading):
    tests = on_page(table(f"σa (MPa);Cycles;{heading}", AMPLITUDES, LIVES, ["R", "R", "R", "NR"]))

    assert [test.runout for test in tests] == [False, False, False, True]

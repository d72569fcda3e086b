"""Substitutes, certificates and section size. Expected figures are worked from the sources'."""

import pytest

from alloys.choosing.certificates import read_analysis
from alloys.choosing.specifications import judged
from alloys.datasheet.thickness_plots import section_plots
from alloys.models import Dataset
from alloys.search.index import reindex
from alloys.units import Amount, QuantityError
from tests.factories import HUB_IRON, make_dataset

pytestmark = pytest.mark.django_db

SPECIFIED = "65-45-12-leth-iron"  # 65,000 psi, 45,000 psi and 12 %, as minima.


@pytest.fixture
def similar(api):
    return lambda slug, **params: api(f"datasets/{slug}/similar/", **params)["results"]


@pytest.mark.parametrize(
    ("grade", "wanted"), [("65-45-12", {"EN-GJS-450-10"}), ("LM25", {"356.0", "A356.0"})]
)
def test_every_dataset_of_a_grade_finds_its_known_counterpart(similar, grade, wanted):
    slugs = Dataset.objects.filter(grade__name=grade).values_list("slug", flat=True)
    assert len(slugs) > 8

    for slug in slugs:
        grades = [own["grade"] for own in similar(slug, page_size=5)]
        assert wanted & set(grades), slug
        assert len(set(grades) - {grade}) == 5


def test_a_match_says_how_it_differs_and_what_it_rests_on(similar):
    found = similar(SPECIFIED, units="us")
    first = found[0]["similarity"]

    assert {"uts", "yield_strength", "elongation"} < set(first["properties"])
    assert first["differences"][0] == {
        "key": "uts",
        "unit": "ksi",
        "value": pytest.approx(450 / 6.894757),
        "basis": "minimum",
        "baseline": pytest.approx(65),
        "baseline_basis": "minimum",
        "from_grade": False,
    }
    distances = [own["similarity"]["distance"] for own in found]
    assert distances == sorted(distances)


def test_only_a_guarantee_is_at_least_as_strong_as_a_guarantee(similar):
    found = similar(SPECIFIED, at_least="true")

    assert found
    for own in found:
        for key, least in (("uts", 448.1), ("yield_strength", 310.2), ("elongation", 12)):
            assert own["properties"][key] >= least
            assert own["bases"][key] in ("minimum", "design")


def test_a_large_catalogue_is_narrowed_by_strength_first(similar, monkeypatch):
    monkeypatch.setattr("alloys.choosing.similarity.MOST_READ", 60)

    found = similar(SPECIFIED)

    assert found[0]["grade"] == "EN-GJS-450-10"
    assert len(found) < 15 < len(similar(SPECIFIED, other_standard="true"))


def test_in_another_standard(similar):
    assert not {"", "ASTM A536"} & {o["standard"] for o in similar(SPECIFIED, other_standard=1)}
    assert {o["standard"][:3] for o in similar(SPECIFIED, standard="en")} == {"EN "}


def test_stated_equivalents_are_kept_apart_and_work_both_ways(api):
    stated = api(f"datasets/{SPECIFIED}/similar/")["stated_equivalents"]
    other = Dataset.objects.filter(grade__name="D4512").first()

    assert [(own["name"], own["grade"]) for own in stated] == [
        ("SAE J434 D4512", other.grade.slug),
        ("UNS F33100", None),
    ]
    back = api(f"datasets/{other.slug}/similar/")["stated_equivalents"]
    assert "65-45-12" in [own["name"] for own in back]


def test_a_draft_is_no_substitute_and_has_none(similar, api, client):
    Dataset.objects.filter(grade__name="EN-GJS-450-10").update(status="draft")
    reindex()

    assert "EN-GJS-450-10" not in [own["grade"] for own in similar(SPECIFIED)]
    api("datasets/en-gjs-450-10-dandong-en1563/similar/", 404)
    assert client.get("/datasets/en-gjs-450-10-dandong-en1563/similar/").status_code == 404


def test_the_page_of_substitutes(client, django_assert_max_num_queries, monkeypatch):
    monkeypatch.setattr(
        "alloys.web.throttling.seconds_to_wait", lambda request: 0
    )  # Not its queries.
    with django_assert_max_num_queries(14):
        page = client.get(f"/datasets/{SPECIFIED}/similar/").text

    assert "Tensile strength <b>+0.4 %</b>" in page  # 450 over 448.16 MPa
    assert client.get(f"/datasets/{HUB_IRON}/similar/?at_least=maybe").status_code == 400


@pytest.mark.parametrize(
    "text",
    [
        "C 3.6, Si 2.45, S <0.01",
        "c=3,6; si: 2,45 %; S < 0,01",
        "Carbon 3.6\nSilicon 2.45\nS <100 ppm\nFe bal.",
        "C %\tSi %\tS %\n3,6\t2,45\t< 0,01",
        "C,Si,S\r\n3.6,2.45,<.01",
        "C3.6,Si2.45,S<0.01",
    ],
)
def test_an_analysis_is_read_however_it_is_written(text):
    read = {symbol: (own.value, own.high) for symbol, own in read_analysis(text).items()}

    assert read == {"C": (3.6, None), "Si": (2.45, None), "S": (None, 0.01)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("C 3.4-3.8", "“-3.8” is not an element"),
        ("C 3.6 Xx 1", "not a known element"),
        ("C 3.6 c 3.5", "given twice"),
        ("C Si\n3.6", "2 elements above 1 figures"),
        ("Cr 180", "adds up to 180"),
        ("C 1,234", "ambiguous"),
        ("C 3.6 Si 2.4 CE 4.4", "carbon equivalent"),
        ("C 3.6.1", "is not an element"),
    ],
)
def test_a_doubtful_analysis_is_refused(text, cause):
    with pytest.raises(QuantityError, match=cause):
        read_analysis(text)


@pytest.mark.parametrize(
    ("limit", "given", "outcome", "margin"),
    [
        (Amount(low=10), Amount(10), "pass", 0),
        (Amount(low=10, exclusive=True), Amount(10), "fail", 0),
        (Amount(low=10, high=20), Amount(19), "pass", 1),
        (Amount(low=10, high=20), Amount(22), "fail", -2),
        (Amount(high=5), Amount(high=4, exclusive=True), "pass", 1),
        (Amount(high=5), Amount(high=6, exclusive=True), "untested", None),
        (Amount(low=2, high=9), Amount(high=6, exclusive=True), "untested", None),
        (Amount(low=2), Amount(high=2, exclusive=True), "fail", 0),
        (Amount(low=2), None, "untested", None),
    ],
)
def test_a_result_against_a_limit(limit, given, outcome, margin):
    check = judged("uts", "", "stress", limit, given)

    assert (check.outcome, check.margin) == (outcome, margin)


@pytest.fixture
def identify(api):
    def by_grade(**params):
        found = api("identify/", page_size=500, **params)["results"]
        return {own["dataset"]["grade"]: own for own in reversed(found)}

    return by_grade


def test_a_certificate_meets_some_grades_and_fails_others_by_a_margin(identify):
    found = identify(family="iron", uts=70, yield_strength=45, elongation=14, units="us")

    def margins(grade):
        return {own["key"]: round(own["margin"], 6) for own in found[grade]["checks"]}

    assert found["65-45-12"]["outcome"] == "meets"
    assert margins("65-45-12") == {"uts": 5, "yield_strength": 0, "elongation": 2}
    assert found["70-50-05"]["outcome"] == found["EN-GJS-400-15"]["outcome"] == "fails"
    assert margins("70-50-05")["yield_strength"] == -5


def test_tensile_results_alone_never_meet_a_grade_that_limits_its_chemistry(api):
    results = {"family": "steel", "uts": 600, "yield_strength": 300, "elongation": 40}

    def outcomes(**more):
        found = api("identify/", page_size=500, **results, **more)["results"]
        return {own["outcome"] for own in found if own["dataset"]["grade"] == "CF8M"}

    assert outcomes() == {"incomplete"}
    assert outcomes(analysis="C 0.22 Cr 0.1") == {"fails"}


STAINLESS = {"family": "steel", "uts": 540, "yield_strength": 280, "elongation": 40}
STAINLESS["analysis"] = "C 0.05 Mn 0.7 Si 0.5 P 0.02 S 0.01 Cr 19 Ni 10 Mo 2.3"
ALUMINUM = {"family": "aluminum", "uts": 270, "yield_strength": 200, "elongation": 5}
ALUMINUM["analysis"] = "Si 0.1 Mg 0.35 Fe 0.12 Cu 0.02 Mn 0.02 Zn 0.02 Ti 0.12"
FERRITIC = {"family": "iron", "uts": 420, "yield_strength": 270, "elongation": 23}


@pytest.fixture
def verdicts(api):
    def by_slug(**params):
        found = api("identify/", page_size=500, **params)["results"]
        return {own["dataset"]["slug"]: (own["outcome"], " ".join(own["gaps"])) for own in found}

    return by_slug


@pytest.mark.parametrize(
    ("certificate", "slug", "gap"),
    [
        (STAINLESS, "g260-freecad-cards", "no chemical limits"),
        (STAINLESS | {"reduction_of_area": 50}, "70-40-ksh-steels", "no limit on Cr, Mo, Ni."),
        (ALUMINUM, "208-0-f-sand-ee-al-sand", "no chemical limits"),
        (ALUMINUM, "356-0-t6-sand-afs-cads-2017", "no limit on Si."),
        (FERRITIC, "en-gjs-400-18-lt-sn-castiron-gjs", "no limit on impact energy"),
        ({"family": "iron", "uts": 215}, "en-gjl-300-80-150mm-brackelsberg", "section thickness"),
        (
            {"family": "steel", "uts": 200, "analysis": "C 0.2 Mn 0.6 Si 0.4 P 0.02 S 0.01"},
            "sc-1020-ansi-a958",
            "no mechanical limits",
        ),
    ],
)
def test_passing_too_few_limits_does_not_meet_a_grade(verdicts, certificate, slug, gap):
    outcome, gaps = verdicts(**certificate)[slug]

    assert outcome == "incomplete"
    assert gap in gaps


def test_the_page_counts_what_is_met_apart_from_what_is_unconfirmed(client):
    page = client.get("/identify/", STAINLESS).text

    assert "It meets 3 of" in page  # CF8M in A743, and in A351 with and without a condition.
    assert "Not tested: Reduction of area. We hold no limit on Cr, Mo, Ni." in page


def test_an_iron_for_pressure_parts_needs_its_chemistry_checked(api):
    found = api("identify/", family="iron", uts=430, yield_strength=290, elongation=19)["results"]

    irons = [own for own in found if own["dataset"]["grade"] == "60-40-18"]
    outcomes = {own["dataset"]["standard"]: own["outcome"] for own in irons}
    assert outcomes == {"ASTM A536": "meets", "ASTM A395": "incomplete"}


def test_a_full_certificate_leaves_no_gap(verdicts):
    thick = verdicts(family="iron", uts=215, section_thickness=100, analysis="C 3.1 Si 1.6 Fe 94")

    assert thick["en-gjl-300-80-150mm-brackelsberg"] == ("meets", "")  # 210 MPa in EN 1561.
    assert verdicts(**STAINLESS)["cf8m-valvespec-a351"] == ("meets", "")


def test_one_limit_in_two_units_is_one_limit(identify):
    """ASTM A48 asks 30 ksi, or 206.84 MPa, of Class 30. One source rounds that to 207."""
    assert identify(family="iron", uts="30 ksi")["Class 30"]["outcome"] == "meets"
    assert identify(family="iron", uts="29.99 ksi")["Class 30"]["outcome"] == "fails"


def test_a_source_s_two_tables_are_judged_apart(verdicts):
    """A206.0-T4 needs 50 ksi in designated areas of a casting, and 45 ksi elsewhere."""
    found = verdicts(family="aluminum", uts=47, yield_strength=31, elongation=11, units="us")

    assert found["a206-0-t4-eck-a206"][0] == "fails"
    assert found["a206-0-t4-eck-a206-2"][0] == "incomplete"


def test_a_limit_is_not_rounded_to_the_result_that_fails_it(client):
    page = client.get("/identify/", {"family": "ductile-iron", "uts": 448, "elongation": 12}).text

    assert "≥ 448.159" in page  # 65 ksi × 6.894757
    assert "fails on: Tensile strength" in page


@pytest.mark.parametrize(
    ("params", "field"),
    [
        ({"uts": 400}, "family"),
        ({"family": "iron"}, "analysis"),
        ({"family": "iron", "uts": 65000}, "uts"),
        ({"family": "iron", "uts": 400, "yield_strength": 500}, "yield_strength"),
        ({"family": "iron", "uts": 400, "section_thickness": 0}, "section_thickness"),
    ],
)
def test_a_doubtful_certificate_is_refused(api, client, params, field):
    assert list(api("identify/", 400, **params)) == [field]
    assert client.get("/identify/", params).status_code == 400


def test_the_page_opens_on_an_example_in_either_units(client):
    assert "31.8 inside (7.1 %)" in client.get("/identify/").text  # 480 − 448.16 MPa
    assert "4.62 inside (7.1 %)" in client.get("/identify/?units=us").text


def test_a_grade_s_page_plots_strength_against_thickness(client):
    page = client.get("/grades/ductile-iron-65-45-12/").text
    assert "Section size" not in page

    page = client.get("/grades/gray-iron-en-gjl-350/").text
    table = client.get("/grades/gray-iron-en-gjl-350/plots/uts.csv").text
    assert "Tensile strength against section" in page
    assert ",40.0,290.0" in table


@pytest.mark.parametrize(
    ("typed", "offered"), [("a35", "A356.0"), ("nodul", "nodular iron"), ("cf8n", "CF8")]
)
def test_names_are_suggested_while_typing(client, typed, offered):
    assert offered in dict(client.get("/", {"q": typed}).context["suggestions"])


def test_a_typical_value_beside_a_minimum_does_not_hide_it(similar):
    def made(slug, typical, minimum):
        values = [("uts", f"{typical} MPa", {"basis": "typical"})]
        values += [("uts", f"{minimum} MPa", {"basis": "minimum"})]
        make_dataset(slug, *values, grade=slug, family="zinc", standard="Made")

    made("target", 260, 230)
    made("weaker-guarantee", 270, 200)
    made("stronger", 270, 240)
    minimum = ("uts", "235 MPa", {"basis": "minimum"})
    make_dataset("specified", minimum, grade="specified", family="zinc")

    for slug in ("target", "specified"):
        assert [o["slug"] for o in similar(slug, at_least="true", standard="Made")] == ["stronger"]


def made(slug, *values, grade=None):
    return make_dataset(slug, *values, grade=grade or slug, family="zinc", standard="Made")


def test_a_range_is_as_ductile_only_if_its_low_end_is(similar, client, api):
    for slug, elongation in (("target", "7 %"), ("straddles", "6-10 %"), ("above", "7-10 %")):
        made(slug, ("uts", "300 MPa"), ("elongation", elongation))

    assert [o["slug"] for o in similar("target", at_least="true", standard="Made")] == ["above"]
    page = client.get("/datasets/target/similar/?at_least=true&standard=Made").text
    assert "Elongation <b>≈ +1.5 points</b>" in page
    assert "gives none: yield strength." in page
    assert api("datasets/target/similar/", at_least="true")["unchecked"] == ["yield_strength"]


def test_a_grade_does_not_hide_its_weakness_behind_a_dataset_without_strength(similar, client):
    physics = [("density", "6600 kg/m³"), ("elastic_modulus", "85 GPa")]
    made("target", ("uts", "400 MPa"), *physics)
    made("weak-physics", *physics, grade="weak")
    made("weak-tensile", ("uts", "200 MPa"), grade="weak")
    made("unknown", *physics)

    assert [o["slug"] for o in similar("target", standard="Made")] == ["unknown", "weak-tensile"]
    page = client.get("/datasets/target/similar/?standard=Made").text
    assert "Tensile strength <b>−50 %</b>" in page
    assert page.count("Strength not compared") == 1


def test_a_thick_section_is_compared_by_its_own_minimum(similar):
    """EN-GJL-250 must reach 190 MPa in a 40–80 mm wall, not the 250 of a separate bar."""
    found = similar("en-gjl-250-40-80mm-brackelsberg", at_least="true")

    strengths = [own["similarity"]["differences"][0] for own in found]
    baselines = {(own["baseline_basis"], own["baseline"]) for own in strengths}
    assert baselines == {("minimum", 190), ("typical", 170)}
    assert all(own["value"] >= own["baseline"] for own in strengths)


def test_a_grade_s_fullest_specification_supplies_the_ductility_to_meet(similar):
    """This dataset leaves out the 15 % that the grade's name promises."""
    found = similar("en-gjs-400-15-freecad-cards", at_least="true")

    assert found
    assert all(own["properties"]["elongation"] >= 15 for own in found)


def test_a_substitute_tested_another_way_is_flagged(client):
    made("target", ("yield_strength", "200 MPa"))
    made("other", ("yield_strength", "220 MPa", {"note": "0.5% extension under load"}))

    page = client.get("/datasets/target/similar/?standard=Made").text
    assert "<b>+10 %</b> (other test conditions)" in page


def test_a_section_plot_explains_steps_only_if_it_has_them():
    thin = make_dataset("thin", ("uts", "300 MPa"), section="10 mm")
    thick = make_dataset("thick", ("uts", "200 MPa"), section="40 mm")
    span = make_dataset("span", ("uts", "150-190 MPa"), section="50-80 mm")

    assert section_plots([thin, thick], "si")["uts"].caption == ""
    assert "level step" in section_plots([thin, span], "si")["uts"].caption
    assert "at its middle" in section_plots([thin, span], "si")["uts"].caption


def section_lines(*datasets):
    return {(own.label, own.x) for own in section_plots(datasets, "si")["uts"].lines}


@pytest.mark.parametrize(
    ("thin", "thick"),
    [({"process": "permanent-mold"}, {"process": "sand"}), ({"standard": "A"}, {"standard": "B"})],
)
def test_a_section_curve_does_not_join_processes_or_standards(thin, thick):
    lines = section_lines(
        make_dataset("thin", ("uts", "300 MPa"), section="10 mm", **thin),
        make_dataset("thick", ("uts", "200 MPa"), section="40 mm", **thick),
    )

    assert sorted(x for _, x in lines) == [(10,), (40,)]
    assert len({label for label, _ in lines}) == 2


def test_a_section_plot_says_what_it_leaves_out():
    datasets = [
        make_dataset(f"s{n}", ("uts", "300 MPa"), section=f"{n + 1} mm", condition=f"T{n}")
        for n in range(14)
    ]

    assert "12 of 14 series" in section_plots(datasets, "si")["uts"].caption

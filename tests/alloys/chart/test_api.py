"""The chart's points, box and ranking, through its API. Expected values are hand calculations."""

import pytest
from django.http import QueryDict

from alloys.chart.envelopes import convex_hull
from alloys.chart.indices import INDICES
from tests.factories import make_dataset

MINIMUM = {"basis": "minimum"}
STRENGTHS = {"x": "elongation", "y": "uts"}


@pytest.fixture
def chart(api):
    """Return a function that charts the synthetic datasets alone."""
    return lambda status=200, **params: api("chart/", status, source="test", **params)


def make_tensile(slug, uts, elongation, *more, **fields):
    return make_dataset(slug, ("uts", uts), ("elongation", elongation), *more, **fields)


def make_elastic(slug, modulus, density):
    return make_dataset(slug, ("elastic_modulus", modulus), ("density", density))


def slugs(answer, flag=None):
    """Return the points' slugs; with ``flag``, only of those in which that field is set."""
    return [point["slug"] for point in answer["results"] if not flag or point[flag]]


def finder_slugs(client, answer):
    found = client.get(answer["box"]["finder"] + "&page_size=500").json()
    return sorted(row["slug"] for row in found["results"])


HAND_CALCULATED = {
    "light-stiff-tie": 32,  # 64000 / 2000
    "light-stiff-beam": 0.126491,  # √64000 = 252.982
    "light-stiff-panel": 0.02,  # ∛64000 = 40
    "light-strong-tie": 0.3645,  # 729 / 2000
    "light-strong-beam": 0.0405,  # 9² = 81
    "light-strong-panel": 0.0135,  # √729 = 27
    "light-durable-tie": 0.032,
    "light-durable-beam": 0.008,  # 4² = 16
    "light-durable-panel": 0.004,
    "spring": 8.303766,  # 531441 / 64000
    "flexure": 0.01139063,
    "yield-before-break": 0.0493827,  # 36 / 729
    "thermal-stability": 7.5,
    "ratio": 145.8,  # 729 MPa over 5 %
    "product": 3645,
}


@pytest.mark.parametrize("key", INDICES)
def test_index_matches_a_hand_calculation(chart, key):
    make_dataset(
        "made",
        ("elastic_modulus", "64 GPa"),
        ("density", "2000 kg/m³"),
        ("yield_strength", "729 MPa"),
        ("endurance_limit", "64 MPa"),
        ("elongation", "5 %"),
        ("fracture_toughness", "36 MPa·√m"),
        ("thermal_conductivity", "150 W/(m·K)"),
        ("thermal_expansion", "20 µm/(m·K)"),
    )

    (point,) = chart(index=key)["results"]

    assert point["index"]["number"] == pytest.approx(HAND_CALCULATED[key], rel=1e-5)


def test_index_in_us_units(chart):
    make_elastic("made", "10 Msi", "0.1 lb/in³")

    answer = chart(index="light-stiff-beam", units="us")

    assert answer["results"][0]["index"]["number"] == pytest.approx(1000)  # √10000 / 0.1
    assert answer["index"]["unit"] == "ksi^(1/2)/(lb/in³)"


def test_the_line_ranks_what_lies_on_or_beyond_it(chart):
    make_elastic("steel", "250 GPa", "8000 kg/m³")  # 500 / 8000 = 0.0625
    make_elastic("aluminum", "90 GPa", "3000 kg/m³")  # 0.1
    make_elastic("equal", "40 GPa", "2000 kg/m³")  # 0.1
    make_elastic("best", "40 GPa", "1600 kg/m³")  # 0.125

    answer = chart(index="light-stiff-beam", line="0.1")

    ranks = {point["slug"]: point["rank"] for point in answer["results"]}
    assert ranks == {"best": 1, "aluminum": 2, "equal": 2, "steel": None}
    assert (slugs(answer)[0], answer["index"]["beyond"]) == ("best", 3)


def test_an_index_known_only_as_an_upper_bound_is_not_ranked(chart):
    make_tensile("bound", "900 MPa", "<9 %")
    make_tensile("plain", "100 MPa", "1 %")

    answer = chart(index="product", line="1", **STRENGTHS)

    assert slugs(answer, "rank") == ["plain"]
    assert "1 point is not ranked" in " ".join(answer["notes"])


@pytest.mark.parametrize(
    ("uts", "elongation", "expected"),
    [
        ("400-600 MPa", "2-8 %", {"number": 100, "low": 50, "high": 300}),
        ("400 MPa", "<2 %", {"number": 200, "low": 200, "high": None}),
        ("<400 MPa", "2-8 %", {"number": 200, "low": None, "high": 200}),
    ],
)
def test_a_ratio_carries_ranges_and_bounds(chart, uts, elongation, expected):
    make_tensile("made", uts, elongation)

    assert chart(x="uts", y="uts", y_per="elongation")["results"][0]["y"] == expected


def test_every_match_is_accounted_for(chart):
    hard = ("hardness_brinell", "200 HB")
    make_tensile("drawn", "400 MPa", "4 %", hard)
    make_tensile("lacks-hardness", "400 MPa", "4 %")
    make_tensile("zero-divisor", "400 MPa", "0 %", hard)
    make_tensile("two-bounds", "<400 MPa", "<4 %", hard)

    ratio = chart(x="hardness_brinell", y="uts", y_per="elongation")
    log = chart(x="elongation", y="hardness_brinell", x_scale="log")

    assert (ratio["matches"], slugs(ratio)) == (4, ["drawn"])
    assert ratio["omitted"] == {"lacking_data": 1, "undefined_ratio": 2, "off_log_axis": 0}
    assert log["omitted"] == {"lacking_data": 1, "undefined_ratio": 0, "off_log_axis": 1}
    assert "A log axis cannot show 1 point at or below zero." in log["notes"]


@pytest.mark.parametrize(
    ("params", "number", "basis"),
    [
        ({}, 500, "measured"),
        ({"basis": "minimum"}, 450, "minimum"),
        ({"uts_max": "460"}, 450, "minimum"),
        ({"temperature": "120"}, 400, "measured"),  # Halfway from 20 °C to 220 °C.
    ],
)
def test_the_search_decides_which_value_is_plotted(chart, params, number, basis):
    hot = ("uts", "300 MPa", {"temperature": 220})
    make_dataset("made", ("uts", "450 MPa", MINIMUM), ("uts", "500 MPa"), hot)

    (point,) = chart(x="uts", y="uts", **params)["results"]

    assert point["y"]["number"] == point["values"]["uts"]["value"] == pytest.approx(number)
    assert point["values"]["uts"]["basis"] == basis


def test_a_box_holds_whole_ranges_and_shows_second_values(chart, client):
    make_tensile("inside", "450 MPa", "10 %")
    make_tensile("on-the-edge", "500 MPa", "5 %")
    make_tensile("cut", "380-480 MPa", "10 %")
    make_tensile("second", "600 MPa", "10 %", ("uts", "420 MPa", MINIMUM))
    make_tensile("outside", "600 MPa", "10 %")

    answer = chart(y_from="400", y_to="500", x_from="5", **STRENGTHS)

    assert sorted(slugs(answer, "in_box")) == ["inside", "on-the-edge", "second"]
    assert finder_slugs(client, answer) == ["inside", "on-the-edge", "second"]
    (second,) = (point for point in answer["results"] if point["second_value"])
    assert (second["y"]["number"], second["values"]["uts"]["basis"]) == (420, "minimum")
    assert "Left out: 1 point" in " ".join(answer["notes"])


@pytest.mark.parametrize(
    "query",
    [
        "x=elongation&y=uts&x_from=3&x_to=12&y_from=300&y_to=700",
        "x=elongation&y=uts&y_from=40&y_to=90&units=us&uts_min=50&basis=minimum",
        "x=Si&y=hardness_brinell&x_to=3&y_from=120&family=ferrous",
        "x=density&y=elastic_modulus&y_from=60 GPa&y_to=180 GPa",
        "x=yield_strength&y=uts&temperature=200&x_from=50",
    ],
)
def test_the_finder_lists_what_the_box_holds(api, client, query):
    answer = api("chart/", page_size=500, **QueryDict(query).dict())

    assert sorted(slugs(answer, "in_box")) == finder_slugs(client, answer) != []


def test_a_box_on_a_ratio_says_what_the_finder_adds(chart, client):
    make_tensile("a", "400 MPa", "4 %")
    make_tensile("b", "800 MPa", "8 %")
    make_tensile("between", "800 MPa", "4 %")  # A ratio of 200, though each part is in range.

    answer = chart(x="uts", y="uts", y_per="elongation", y_from="90", y_to="110")

    assert slugs(answer, "in_box") == ["a", "b"]
    assert finder_slugs(client, answer) == ["a", "b", "between"]
    assert "also lists 1 from outside the box" in answer["notes"][-1]


def test_drafts_are_not_charted(chart):
    make_tensile("public", "400 MPa", "4 %")
    make_tensile("draft", "400 MPa", "4 %", status="draft")

    answer = chart(**STRENGTHS)

    assert (answer["matches"], slugs(answer)) == (1, ["public"])


@pytest.mark.parametrize(
    ("query", "name", "words"),
    [
        ("x=utz", "x", "Did you mean “uts”"),
        ("y=matrix_structure", "y", "numeric property"),
        ("y=%00", "y", "not a known"),
        ("x=uts&x=density", "x", "once"),
        ("y=uts&y_per=uts", "y_per", "always 1"),
        ("y_per=solidus", "y_per", "°F"),
        ("x=solidus&x_scale=log", "x_scale", "°F"),
        ("x=solidus&index=ratio", "index", "°F"),
        ("x_scale=cubic", "x_scale", "linear"),
        ("index=light-stiff-beam&y=uts", "index", "y=elastic_modulus"),
        ("line=3", "line", "needs an index"),
        ("index=ratio&line=0", "line", "above 0"),
        ("index=ratio&line=NaN", "line", "not a number"),
        ("index=ratio&line=1e308", "line", "outside the range"),
        ("x_from=%00", "x_from", "Null"),
        ("x_from=9&x_to=2", "x_from", "above its end"),
        ("y=elastic_modulus&y_from=70", "y_from", "70 GPa"),
        ("colour=red", "colour", "not a known parameter"),
        ("uts_min=strong", "uts_min", "not a number"),
    ],
)
def test_bad_input_is_refused_by_name(client, db, query, name, words):
    routes = ("api/v1/chart", "api/v1/chart/export/csv", "chart")
    answer, download, page = (client.get(f"/{route}/?{query}") for route in routes)

    assert (answer.status_code, download.status_code, page.status_code) == (400, 400, 400)
    assert words in answer.json()[name][0]
    assert words in page.text


def test_hull_leaves_out_inner_and_collinear_points():
    square = [(0, 0), (2, 0), (2, 2), (0, 2)]

    assert convex_hull([*square, (1, 1), (1, 0), (0, 0)]) == square

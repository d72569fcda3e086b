"""The ways to give a mean stress, and the warnings about it."""

import json
from pathlib import Path

import pytest

from tests.factories import GRAY_IRON, HUB_IRON, MATERIAL_M

CASES = Path(__file__).parents[2] / "cases" / "fatigue"
A356 = "a356-0-t6-shah-tartaglia-2015"
NOTCH = {"dataset": A356, "kt": 3, "mean_stress_method": "swt"}
NOTCH_LIFE = 40_774  # From 0 to 70 MPa at that notch, by a separate SciPy solution.


def case(name):
    return json.loads((CASES / f"{name}.json").read_text())


def mentions(answer, words):
    return any(words in warning for warning in answer["warnings"])


def test_a_local_mean_is_not_scaled_by_kt_and_the_answer_says_so(post):
    answer = post("life", **case("l1-kt-and-mean"))

    assert answer["cycles"] == pytest.approx(196_824, abs=1)
    assert answer["warnings"][0].startswith("Kt does not multiply the mean stress")


@pytest.mark.parametrize(
    "load",
    [
        {"elastic_stress_amplitude": 35, "elastic_mean_stress": 35},
        {"elastic_stress_amplitude": 35, "stress_ratio": 0},
        {"elastic_maximum_stress": 70, "elastic_minimum_stress": 0},
        {"elastic_maximum_stress": 70, "stress_ratio": 0},
    ],
)
def test_kt_scales_an_elastic_mean_however_it_is_given(post, load):
    answer = post("life", **NOTCH, **load)

    assert answer["cycles"] == pytest.approx(NOTCH_LIFE, abs=1)
    assert not mentions(answer, "Kt does not")


@pytest.mark.parametrize(
    ("load", "amplitude", "mean"),
    [
        ({"maximum_stress": 300, "minimum_stress": -100}, 200, 100),
        ({"maximum_stress": 300, "stress_ratio": 0.1}, 135, 165),
        ({"maximum_stress": -30, "stress_ratio": 10}, 135, -165),
        ({"stress_amplitude": 100, "stress_ratio": 0.5}, 100, 300),
    ],
)
def test_extremes_and_ratios_give_the_amplitude_and_the_mean(post, load, amplitude, mean):
    answer = post("life", constants=MATERIAL_M, mean_stress_method="morrow", **load)

    assert [answer["stress_amplitude"], answer["mean_stress"]] == pytest.approx([amplitude, mean])


@pytest.mark.parametrize("mean", [{"elastic_mean_stress": 35}, {"stress_ratio": 0}])
def test_the_allowable_amplitude_and_the_margin_follow_the_mean(post, mean):
    load = {"elastic_stress_amplitude": 20, "kt": 3, "mean_stress_method": "swt", **mean}

    life = post("life", dataset=A356, target_life=NOTCH_LIFE, **load)
    checked = post("candidates", datasets=[A356], load_cases=[load | {"design_life": NOTCH_LIFE}])

    assert life["allowable"]["elastic_stress_amplitude"] == pytest.approx(35, rel=1e-5)
    assert checked["results"][0]["margin"] == pytest.approx(35 / 20, rel=1e-5)


def test_a_margin_at_a_stress_ratio_stops_at_the_tensile_strength(post):
    load = {"maximum_stress": 300, "stress_ratio": 0.9, "mean_stress_method": "morrow"}

    answer = post("candidates", datasets=[GRAY_IRON], load_cases=[load | {"design_life": 10}])

    (result,) = answer["results"]
    assert (result["passes"], result["margin"]) == (False, pytest.approx(287 / 300))


@pytest.mark.exhaustive
@pytest.mark.parametrize("method", ["morrow", "swt"])
@pytest.mark.parametrize(
    "mean",
    [
        *({"elastic_mean_stress": stress} for stress in (-5000, -150, 150, 5000)),
        *({"stress_ratio": ratio} for ratio in (-5, 0.1, 0.99, 10)),
    ],
)
def test_every_dataset_passes_exactly_when_its_margin_is_at_least_1(post, method, mean):
    load = {"elastic_stress_amplitude": 90, "kt": 2, "mean_stress_method": method, **mean}

    for result in post("candidates", load_cases=[load | {"design_life": 1e5}])["results"]:
        assert result["passes"] == (result["margin"] >= 1), result


def test_the_sensitivity_varies_an_elastic_mean(post):
    load = {"elastic_stress_amplitude": 35, "elastic_mean_stress": 35 / 1.1}

    rows = post("sensitivity", **NOTCH, **load)["rows"]

    (row,) = (row for row in rows if row["parameter"] == "elastic_mean_stress")
    assert row["up"] == pytest.approx(NOTCH_LIFE, abs=1)


@pytest.mark.parametrize(
    ("load", "field"),
    [
        ({"stress_amplitude": 50, "elastic_mean_stress": 5}, "elastic_mean_stress"),
        ({"strain_amplitude": 0.001, "stress_ratio": 0}, "stress_ratio"),
        ({"stress_amplitude": 50, "mean_stress": 5, "stress_ratio": 0}, "mean_stress"),
        ({"stress_amplitude": 50, "stress_ratio": 1}, "stress_ratio"),
        ({"maximum_stress": 50}, "minimum_stress"),
        ({"maximum_stress": 50, "minimum_stress": 60}, "minimum_stress"),
        ({"maximum_stress": 50, "stress_ratio": 2}, "stress_ratio"),
        ({"maximum_stress": 50, "minimum_stress": 0, "kt": 2}, "kt"),
        ({"elastic_stress_amplitude": 50, "elastic_mean_stress": 5}, "mean_stress_method"),
    ],
)
def test_fields_that_do_not_go_together_are_refused(post, load, field):
    assert field in post("life", 400, constants=MATERIAL_M, **load)


def test_morrows_method_is_warned_against_for_aluminum_only(post):
    body = case("l2-morrow-aluminum")

    by_morrow = post("life", **body)
    by_swt = post("life", **body | {"mean_stress_method": "swt"})
    by_constants = post("life", **body | {"dataset": None, "constants": by_morrow["constants"]})

    assert by_morrow["cycles"] == pytest.approx(2.58e6, rel=0.002)
    assert by_swt["cycles"] == pytest.approx(149_476, abs=1)
    assert mentions(by_morrow, "Morrow")
    assert mentions(by_constants, "Morrow")
    assert not mentions(by_swt, "Morrow")
    assert not mentions(post("life", **body | {"dataset": HUB_IRON}), "Morrow")


@pytest.mark.parametrize(
    ("route", "load"),
    [
        ("damage", {"history": [0, 150]}),
        ("nodes", {"file": "Node,Stress amplitude (MPa),Mean stress (MPa)\n1,75,75"}),
    ],
)
def test_histories_and_nodes_warn_against_morrow_too(post, route, load):
    assert mentions(post(route, dataset=A356, mean_stress_method="morrow", **load), "Morrow")


def test_gray_iron_is_three_times_as_strong_in_compression(post):
    body = case("l3-gray-iron-compression")
    crushing = body["load_cases"][0] | {"mean_stress": -820}

    (result,) = post("candidates", **body | {"load_cases": [*body["load_cases"], crushing]})[
        "results"
    ]

    bearable, crushed = result["load_cases"]
    assert bearable["passes"] is True
    assert mentions(bearable, "3 times the tensile strength, which gives 861 MPa")
    assert (crushed["passes"], crushed["margin"]) == (False, pytest.approx((3 * 287 - 820) / 60))

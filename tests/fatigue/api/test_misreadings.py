"""Inputs that could give a life that only looks safe. Each must get an error or a warning."""

import re

import pytest
from django.utils.html import strip_tags

from alloys.models import Dataset
from tests.factories import GRAY_IRON, HUB_IRON, MATERIAL_M

pytestmark = pytest.mark.django_db

MPA_PER_KSI = 6.894757


def warnings_text(answer):
    return " ".join(answer["warnings"])


def test_a_variation_with_an_unlimited_life_is_not_the_worst(post):
    # 10 % less amplitude, or 10 % more compression, keeps this cycle out of tension.
    answer = post(
        "sensitivity",
        constants=MATERIAL_M,
        stress_amplitude=300,
        mean_stress=-285,
        mean_stress_method="swt",
    )

    single_lives = [row[side] for row in answer["rows"] for side in ("up", "down") if row[side]]
    assert answer["together"]["worst"] < min(single_lives)
    assert answer["together"]["best"] is None


def test_a_candidate_crushed_by_its_mean_stress_fails(post):
    case = {"stress_amplitude": 100, "mean_stress": -500, "mean_stress_method": "swt"}

    answer = post("candidates", datasets=[HUB_IRON], load_cases=[case | {"design_life": 1e6}])

    (result,) = answer["results"]
    assert (result["passes"], result["margin"]) == (False, pytest.approx((579 - 500) / 100))


@pytest.mark.parametrize(("units", "stress"), [("si", 290), ("us", 290 / MPA_PER_KSI)])
def test_a_margin_stops_at_the_tensile_strength(post, units, stress):
    case = {"stress_amplitude": stress, "design_life": 10}

    (result,) = post("candidates", datasets=[GRAY_IRON], load_cases=[case], units=units)["results"]

    assert (result["passes"], result["margin"]) == (False, pytest.approx(287 / 290))


@pytest.mark.parametrize(
    ("history", "peak"),
    [([-6000, -5900], "peak compressive stress"), ([6000, 6000], "peak stress")],
)
def test_a_history_without_damage_is_still_checked_against_the_strength(post, history, peak):
    answer = post("damage", dataset=HUB_IRON, history=history)

    assert answer["blocks"] is None
    assert f"The {peak}," in warnings_text(answer)


def test_a_crushed_node_is_not_called_undamaged(post):
    table = "Node,Stress amplitude (MPa),Mean stress (MPa)\n1,50,-6000\n2,50,-200"

    answer = post("nodes", dataset=HUB_IRON, file=table)

    remarks = {row["node"]: row["remark"] for row in answer["worst"]}
    assert remarks == {"1": "compressed beyond the strength", "2": "no damage"}
    assert "1 of 2 rows" in warnings_text(answer)


@pytest.mark.parametrize(
    "table",
    [
        "Stress amplitude (MPa),Cycles\n300,1000\n200,50000\n250,100",
        "Count,Stress (MPa)\n10,300\n500,200\n9000,100",
        "Stress range\n300\n200\n250",
    ],
)
def test_counted_cycles_are_not_counted_again(post, table):
    assert "counted cycles" in post("rainflow", 400, file=table)["file"][0]


@pytest.mark.parametrize("headings", ["Time,Cycles,Stress (MPa)", "Time,Step,Amplitude (MPa)"])
def test_a_timed_record_is_a_history_whatever_else_it_holds(post, headings):
    rows = (f"{time},{time // 2},{load}" for time, load in enumerate([-900, 300, -100, 300]))

    answer = post("damage", constants=MATERIAL_M, file="\n".join([headings, *rows]))

    assert answer["blocks"] == pytest.approx(2583, rel=1e-3)
    assert "was read" not in warnings_text(answer)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Force", "“Force”: It was read as stress"),
        ("Stress amplitude (MPa)", "not as a whole cycle"),
    ],
)
def test_a_doubtful_history_column_is_named(post, heading, words):
    assert words in warnings_text(
        post("damage", constants=MATERIAL_M, file=f"{heading}\n300\n-200\n250")
    )


def test_a_strain_scaled_twice_is_noticed(post):
    body = {"constants": MATERIAL_M, "quantity": "strain", "file": "Strain (%)\n0.2\n-0.2"}

    assert "Check the scale" in warnings_text(post("damage", **body, scale=0.01))
    assert "Check the scale" not in warnings_text(post("damage", **body))


@pytest.mark.parametrize("heading", ["Average stress", "Static stress", "Kt"])
def test_an_unused_column_of_fe_results_is_named(post, heading):
    table = f"Node,X,Stress amplitude (MPa),{heading}\n1,0,300,2"

    answer = post("nodes", constants=MATERIAL_M, file=table)

    assert f"Columns not used: “{heading}”." in warnings_text(answer)


def test_smean_is_a_mean_stress(post):
    answer = post("nodes", constants=MATERIAL_M, file="Node,Sa (MPa),Smean\n1,100,50")

    assert answer["worst"][0]["mean_stress"] == pytest.approx(50, abs=0.1)  # Still elastic.


@pytest.mark.parametrize("mean", [{"stress_ratio": 0.1}, {"mean_stress": 60}])
def test_blocks_take_the_mean_of_the_request(post, mean):
    constant = post("multistage", inclusion_size=200, stress_amplitude=100, **mean)

    answer = post(
        "multistage", inclusion_size=200, blocks=[{"stress_amplitude": 100, "cycles": 10}], **mean
    )

    assert answer["block_cycles"] == pytest.approx(constant["cycles"], rel=1e-3)
    assert "only under fully reversed" in warnings_text(answer)


def test_with_blocks_the_headline_is_their_life(client):
    table = "Stress amplitude (MPa),Cycles\n110,100000\n140,5000"

    page = client.get("/fatigue/multistage/", {"inclusion_size": 200, "block_table": table})

    assert re.search(r'role="status">\s*Life under the blocks', page.text)
    assert "the rest is for the first" in page.text


AC4B = {"stress_amplitude": 160, "elastic_modulus": 74000, "yield_strength": 292, "diameter": 8}


@pytest.mark.parametrize(
    ("route", "name", "body"),
    [
        ("defect", "defect_size", {"stress_amplitude": 80}),
        ("multistage", "inclusion_size", {"stress_amplitude": 80}),
        ("kitagawa", "sqrt_area", {}),
        ("porosity", "sqrt_area", AC4B),
    ],
)
def test_a_defect_size_that_looks_like_millimetres_is_questioned(post, route, name, body):
    assert "write 0.3 mm" in warnings_text(post(route, **body, **{name: 0.3}))
    assert "millimetres" not in warnings_text(post(route, **body, **{name: "0.3 mm"}))


def test_a_reliability_that_cannot_apply_is_not_dropped_in_silence(post):
    answer = post("porosity", **AC4B, sqrt_area=180, reliability=0.99)

    assert answer["cycles"] == pytest.approx(289_880, rel=1e-3)
    assert "reliability is not applied" in warnings_text(answer)


def test_the_end_of_the_search_is_not_passed_off_as_the_largest_defect(post):
    models = post("defect", stress_amplitude=20, target_life=1e6)["models"]

    by_name = {model["model"]: model for model in models}
    assert len(by_name) == len(models)
    assert "search stops" in warnings_text(by_name["murakami"])
    assert "search stops" not in warnings_text(by_name["lefm"])


@pytest.mark.parametrize(
    ("extra", "words"),
    [({"kt": 2}, "Kt applies only"), ({"strain_amplitude": 0.002}, "exactly one")],
)
def test_a_link_does_not_lose_part_of_its_load(client, extra, words):
    page = client.get("/fatigue/", {"dataset": HUB_IRON, "stress_amplitude": 200, **extra})

    assert page.status_code == 400
    assert words in page.text


def test_the_form_ignores_the_inputs_that_it_hides(client):
    params = {"load": "stress_amplitude", "stress_amplitude": 186, "kt": 2, "utm_source": "mail"}

    page = client.get("/fatigue/", {"dataset": GRAY_IRON, **params})

    assert "Life 10100 cycles" in " ".join(strip_tags(page.text).split())
    assert "was not used" not in page.text


@pytest.mark.parametrize(
    ("path", "name"), [("/fatigue/", "mean_stres"), ("/fatigue/defects/", "stress_ratio")]
)
def test_a_page_names_a_parameter_that_it_does_not_use(client, path, name):
    params = {"dataset": HUB_IRON, "stress_amplitude": 200, "target_life": 1e6, name: 0.1}

    assert f"“{name}” is not a known input" in client.get(path, params).text


def test_the_candidates_example_opens_without_a_withdrawn_dataset(client):
    Dataset.objects.filter(slug=GRAY_IRON).update(status="withdrawn")

    page = client.get("/fatigue/candidates/")

    assert (page.status_code, len(page.context["candidates"])) == (200, 5)

"""The life and curve routes, and the datasheet's fatigue plots."""

import math
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.factories import GRAY_IRON, HUB_IRON, MATERIAL_M, make_dataset

# Shah and Tartaglia (2015): the published transition life, then that life and the two braking
# cases (stress in MPa, cycles) as a separate implementation computes them from the same constants.
HUB = [
    ("a356-0-t6", 9, 8.651, (87.6, 2.652e6), (174.3, 1.449e4)),
    ("0050a-as-cast", 2929, 2948, (100.3, 1.009e9), (200.6, 1.594e6)),
    ("class-40-as-cast", 20, 19.84, (93.0, 1.724e7), (186, 1.009e4)),
    ("80-55-06-as-cast", 441, 438.9, (96.3, 5.745e12), (192.4, 2.143e8)),
    ("65-45-12-as-cast", 1385, 1384, (96.9, 4.452e13), (193.1, 9.340e8)),
    ("125-80-10-austempered", 264, 263.6, (91.1, 4.355e13), (191.3, 7.806e9)),
]


@pytest.mark.parametrize(("name", "published", "transition", "normal", "emergency"), HUB)
def test_the_hub_study_comes_out_of_the_bundled_data(
    post, api, name, published, transition, normal, emergency
):
    slug = f"{name}-shah-tartaglia-2015"

    computed = post("curve", dataset=slug)["transition_life"]
    assert computed == pytest.approx(transition, rel=1e-3)
    assert computed == pytest.approx(published, rel=0.01, abs=0.5)
    properties = api(f"datasets/{slug}/")["properties"]
    assert properties["transition_life"] == pytest.approx(transition, rel=1e-3)
    for stress, cycles in (normal, emergency):
        life = post("life", dataset=slug, stress_amplitude=stress)
        assert life["cycles"] == pytest.approx(cycles, rel=1e-3)


def test_a_life_names_cycles_and_reversals(post):
    life = post("life", constants=MATERIAL_M, strain_amplitude="0.2 %")

    assert (round(life["cycles"]), round(life["reversals"])) == (168_019, 336_038)
    assert life["stress_amplitude"] == pytest.approx(325.19, abs=0.005)
    assert life["warnings"] == []


def test_an_elastic_stress_goes_through_kt_and_neuber(post):
    life = post("life", constants=MATERIAL_M, elastic_stress_amplitude=300, kt=2)

    assert life["stress_amplitude"] == pytest.approx(471.849, abs=0.001)
    assert life["strain_amplitude"] == pytest.approx(0.00448798, rel=1e-5)


def test_a_target_life_gives_the_allowable_amplitudes(post):
    answer = post(
        "life", constants=MATERIAL_M, elastic_stress_amplitude=100, kt=2, target_life=168_019
    )

    elastic = (325.19 * 0.002 * 170000) ** 0.5 / 2
    assert list(answer["allowable"].values()) == pytest.approx([0.002, 325.19, elastic], rel=1e-4)


def test_us_units_apply_in_and_out(post):
    life = post("life", dataset=GRAY_IRON, stress_amplitude=186 / 6.894757, units="us")

    assert life["cycles"] == pytest.approx(1.009e4, rel=1e-3)
    assert life["stress_amplitude"] == pytest.approx(26.977, abs=0.001)


def test_constants_override_the_dataset(post):
    stronger = {"fatigue_strength_coefficient": 464 * 1.1}

    life = post("life", dataset=GRAY_IRON, constants=stronger, stress_amplitude=186)

    assert life["cycles"] == pytest.approx(17722, rel=1e-3)


def test_compression_under_swt_is_unlimited_and_says_why(post):
    life = post(
        "life",
        constants=MATERIAL_M,
        strain_amplitude=0.002,
        mean_stress=-375.19,
        mean_stress_method="swt",
    )

    assert (life["cycles"], life["reversals"]) == (None, None)
    assert "no damage" in life["warnings"][0]


@pytest.mark.parametrize(
    ("body", "warning"),
    [
        ({"dataset": HUB_IRON, "stress_amplitude": 96.9}, "extrapolation"),
        ({"dataset": HUB_IRON, "stress_amplitude": 590}, "above the tensile strength"),
        (
            {
                "dataset": HUB_IRON,
                "stress_amplitude": 300,
                "mean_stress": -400,
                "mean_stress_method": "morrow",
            },
            "compressive",
        ),
        (
            {
                "dataset": HUB_IRON,
                "stress_amplitude": 300,
                "constants": {"fatigue_ductility_coefficient": 4.48},
            },
            "far from",
        ),
        ({"dataset": GRAY_IRON, "stress_amplitude": 186}, "not a direct fit"),
        (
            {"dataset": "80-55-06-as-cast-shah-tartaglia-2015", "strain_amplitude": 0.003},
            "disagree",
        ),
        ({"constants": dict(list(MATERIAL_M.items())[:5]), "strain_amplitude": 0.002}, "derived"),
    ],
)
def test_a_doubtful_life_gets_a_warning(post, body, warning):
    assert warning in " ".join(post("life", **body)["warnings"])


@pytest.mark.parametrize(
    ("body", "field", "cause"),
    [
        ({"strain_amplitude": 0.4}, "strain_amplitude", "percent"),
        ({"elastic_stress_amplitude": 200, "kt": 0.5}, "kt", "from 1"),
        ({"strain_amplitude": True}, "strain_amplitude", "Give a number"),
        ({"stress_amplitude": -5}, "stress_amplitude", "negative"),
        ({"stress_amplitude": 1e20}, "stress_amplitude", "one reversal"),
        ({"elastic_stress_amplitude": 3e8}, "elastic_stress_amplitude", "Pa"),
        ({}, "strain_amplitude", "exactly one"),
        ({"strain_amplitude": 0.002, "stress_amplitude": 1}, "stress_amplitude", "exactly one"),
        ({"stress_amplitude": 200, "kt": 2}, "kt", "only to elastic"),
        ({"stress_amplitude": 200, "mean_stress": 50}, "mean_stress_method", "morrow or swt"),
        ({"stress_amplitude": 200, "mean_stres": 50}, "mean_stres", "mean_stress"),
        ({"stress_amplitude": 200, "units": "metric"}, "units", "si, us"),
        ({"stress_amplitude": 200, "dataset": "nothing"}, "dataset", "no published dataset"),
        ({"stress_amplitude": 200, "constants": {"elastic_modulus": 170}}, "constants", "GPa"),
        (
            {"stress_amplitude": 200, "constants": {"elastic_modulus": 2e5}},
            "constants",
            "Also give",
        ),
        ({"stress_amplitude": 200, "constants": MATERIAL_M | {"b": 1}}, "constants", "not a known"),
        (
            {"stress_amplitude": 200, "constants": None, "dataset": "a356-0-t6-fde-a356"},
            "dataset",
            "lacks fatigue_ductility_coefficient",
        ),
    ],
)
def test_bad_requests_name_the_field(post, body, field, cause):
    errors = post("life", status=400, **{"constants": MATERIAL_M, **body})

    (message,) = errors[field]
    assert cause in message


@pytest.mark.parametrize(
    "body", ["[1]", "{", '{"kt": NaN}', "[" * 100_000, '{"\\ud800": 1}'], ids=range(5)
)
def test_malformed_json_is_a_bad_request(client, db, body):
    response = client.post("/api/v1/fatigue/life/", body, content_type="application/json")

    assert response.status_code == 400


@given(
    st.dictionaries(
        st.sampled_from(sorted(MATERIAL_M)), st.floats(-2, 2) | st.floats(-1e9, 1e9), max_size=2
    ),
    st.sampled_from(["strain_amplitude", "stress_amplitude", "elastic_stress_amplitude"]),
    st.floats(0, 1e4) | st.floats(0, 0.01),
    st.floats(-1e4, 1e4),
    st.sampled_from(["morrow", "swt"]),
)
def test_any_numbers_give_a_life_or_an_error(client, db, changes, kind, amplitude, mean, method):
    body = {
        "constants": MATERIAL_M | changes,
        kind: amplitude,
        "mean_stress": mean,
        "mean_stress_method": method,
    }

    response = client.post("/api/v1/fatigue/life/", body, content_type="application/json")

    if response.status_code != 400:
        cycles = response.json()["cycles"]
        assert cycles is None or 0.5 <= cycles < math.inf


def test_the_curve_follows_the_equation(post):
    curve = post("curve", constants=MATERIAL_M)

    index = curve["reversals"].index(10_000)
    # 900/170000 × 10^−0.32
    assert curve["elastic_strain"][index] == pytest.approx(0.00253392, rel=1e-5)
    assert curve["plastic_strain"][index] == pytest.approx(0.00082627, rel=1e-5)  # 0.3 × 10^−2.56
    assert curve["total_strain"][index] == pytest.approx(0.00336019, rel=1e-5)
    assert curve["stress"][index] == pytest.approx(430.767, rel=1e-5)  # 900 × 10^−0.32


@pytest.mark.exhaustive
def test_every_dataset_with_constants_gives_a_curve(post, find):
    for slug in find(has="strain_life"):
        assert post("curve", dataset=slug)["transition_life"] > 0


def test_the_datasheet_plot_marks_the_transition_life(client, db):
    drawing = client.get(f"/fatigue/datasets/{GRAY_IRON}/strain-life.svg").content

    text = " ".join(ElementTree.fromstring(drawing).itertext())
    for label in ("Total", "Elastic", "Plastic", "Transition: 19.8 cycles"):
        assert label in text


def test_a_datasheet_says_why_it_has_no_curve(client, db):
    assert "lacks these constants" in client.get("/datasets/a356-0-t6-fde-a356/").text


def test_a_draft_has_no_life_and_no_plot(post, client):
    values = [
        (key, f"{number} MPa" if number > 1 else str(number)) for key, number in MATERIAL_M.items()
    ]
    make_dataset("made", *values, status="draft")

    post("curve", status=400, dataset="made")
    assert client.get("/fatigue/datasets/made/cyclic.svg").status_code == 404

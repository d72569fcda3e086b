"""The Kitagawa models. Expected limits are from a separate implementation of Roy et al."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fatigue.defects.roy_specimens import SPECIMENS
from fatigue.laws.kitagawa import DIRECTIONS, MODELS, Direction, Kitagawa
from fatigue.laws.void import stress_near_void
from tests.factories import HUB_IRON

A356 = Kitagawa()
FAR_FIELD_STRESS = np.array([[1.0, 0.7, -0.2], [0.7, -0.4, 0.3], [-0.2, 0.3, 0.5]])
# Defect-free, LEFM, Murakami, critical distance and gradient, before the cap.
EXPECTED_LIMITS = {
    "T6": (90, 77.2, 109.3, 85.5, 90.0),
    "A1": (90, 74.6, 108.1, 85.0, 85.4),
    "A2": (90, 65.6, 103.6, 82.8, 70.6),
    "A4": (90, 54.0, 97.0, 77.5, 59.0),
    "A5": (80, 69.0, 81.6, 72.6, 66.3),
    "M4": (80, 64.6, 79.8, 71.8, 60.1),
    "A6": (80, 55.9, 76.1, 69.4, 50.4),
    "T2": (55.6, 56.5, 66.9, 53.4, 55.6),
    "T3": (55.6, 53.1, 65.5, 53.0, 55.6),
    "T4": (55.6, 41.3, 60.3, 50.7, 43.5),
}
COMPARED_SPECIMENS = [specimen for specimen in SPECIMENS if specimen.name in EXPECTED_LIMITS]


def uncapped_limits(specimen):
    """Return a specimen's limits, in the order of a row of EXPECTED_LIMITS."""
    load = Direction(specimen.tension, specimen.torsion)
    return [
        A356.defect_free(load),
        *(float(getattr(A356, name)(specimen.sqrt_area, load)) for name in MODELS[:4]),
    ]


@pytest.mark.parametrize("specimen", COMPARED_SPECIMENS, ids=lambda specimen: specimen.name)
def test_limits_match_the_computed_table(specimen):
    limits = uncapped_limits(specimen)
    expected = EXPECTED_LIMITS[specimen.name]

    assert limits[:3] == pytest.approx(expected[:3], abs=0.051)
    assert limits[3:] == pytest.approx(expected[3:], rel=0.015)


def test_calibration_and_mean_errors():
    errors = []
    for specimen in COMPARED_SPECIMENS:
        _, *model_limits = uncapped_limits(specimen)
        tested_limit = max(specimen.tension, specimen.torsion)
        errors.append(np.abs(np.array(model_limits) / tested_limit - 1))

    assert len(SPECIMENS) == 25
    assert (A356.half_length, A356.gradient_length) == pytest.approx((362.5, 376.7), rel=1e-3)
    assert 100 * np.mean(errors, axis=0) == pytest.approx([16, 20, 14, 11], abs=0.6)


@given(st.floats(0, 0.49))
def test_the_voids_surface_is_free_of_traction(poisson_ratio):
    stress = stress_near_void(FAR_FIELD_STRESS, DIRECTIONS, 1, poisson_ratio)
    pulled = stress_near_void(np.diag([0.0, 0, 1]), DIRECTIONS, 1, poisson_ratio)

    assert np.abs(np.einsum("nij,nj->ni", stress, DIRECTIONS)).max() < 1e-12
    assert pulled[:, 2, 2].max() == pytest.approx(
        (27 - 15 * poisson_ratio) / (14 - 10 * poisson_ratio)
    )


def test_the_field_around_the_void_is_in_equilibrium():
    def stress(point):
        distance = np.linalg.norm(point)
        return stress_near_void(FAR_FIELD_STRESS, point[None] / distance, 1 / distance, 0.33)[0]

    point = np.array([0.9, -0.7, 0.5])
    divergence = sum(
        (stress(point + step) - stress(point - step))[axis] / 2e-5
        for axis, step in enumerate(1e-5 * np.eye(3))
    )

    assert np.abs(divergence).max() < 1e-7


@pytest.mark.parametrize("load", [Direction(), Direction(0, 1), Direction(1, 1), Direction(1, 0.3)])
@pytest.mark.parametrize("name", MODELS)
def test_a_larger_defect_never_raises_the_limit(name, load):
    limits = A356.limit(name, np.geomspace(5, 1e4, 60), load)

    assert np.all(np.diff(limits) <= 1e-6)
    assert limits.max() <= A356.defect_free(load)


def test_the_api_caps_the_limits(post):
    answer = post("kitagawa", sqrt_area=496, tension=60, torsion=60)

    expected = dict(
        zip(MODELS, (41.3, 55.6, 50.7, 43.5, (55.6**-2 + 41.3**-2) ** -0.5), strict=True)
    )
    assert answer["defect_free"] == pytest.approx(55.6, abs=0.05)
    assert answer["limits"] == pytest.approx(expected, rel=0.015)


def test_only_murakami_takes_a_location_and_a_stress_ratio(post):
    limits = post("kitagawa", sqrt_area=729, location="internal", stress_ratio=0.5)["limits"]

    assert limits["murakami"] == pytest.approx(1.56 * 205 / 3 * 0.25**0.2345)
    assert limits["lefm"] is None


def test_a_users_own_limits_calibrate_the_void_models(post):
    calibration = {
        "tension_limit": 250,
        "torsion_limit": 200,
        "reference_sqrt_area": 300,
        "reference_limit": 190,
    }

    limits = post("kitagawa", sqrt_area=300, **calibration)["limits"]

    assert (limits["critical_distance"], limits["gradient"]) == pytest.approx((190, 190), rel=1e-5)
    above_defect_free = calibration | {"reference_limit": 260}
    assert "reference_limit" in post("kitagawa", status=400, sqrt_area=300, **above_defect_free)


def test_aluminum_constants_never_pass_silently_for_an_iron(post):
    assert "NOT VALID" in post("kitagawa", sqrt_area=300, dataset=HUB_IRON)["warnings"][0]

    answer = post(
        "defect", dataset=HUB_IRON, stress_amplitude=200, defect_size=729, measured_as="sqrt_area"
    )
    models = {model["model"]: model for model in answer["models"]}
    assert [name for name in models if not models[name]["obstacle"]] == ["porosity", "murakami"]
    assert models["murakami"]["endurance_limit"] == pytest.approx(1.43 * (186 + 120) / 3)
    assert all(model["obstacle"] or model["warnings"] for model in models.values())


def test_the_largest_acceptable_defect_just_meets_the_requirement(post):
    body = {
        "stress_amplitude": 78,
        "target_life": 1e6,
        "elastic_modulus": 71000,
        "yield_strength": 200,
    }

    for largest in post("defect", **body)["models"]:
        answer = post("defect", **body, defect_size=largest["largest_diameter"])
        (result,) = (model for model in answer["models"] if model["model"] == largest["model"])
        assert answer["sqrt_area"] == pytest.approx(0.8862 * answer["diameter"], rel=1e-4)
        if result["model"] in MODELS:
            assert result["endurance_limit"] == pytest.approx(78, rel=1e-4)
        else:
            assert result["cycles"] == pytest.approx(1e6, rel=1e-4)

"""Estimated strain-life constants, through the API."""

import re

import pytest

from tests.factories import HUB_IRON, make_dataset


@pytest.mark.parametrize(
    ("family", "expected"),  # σ′f, b, ε′f and c
    [("ductile-iron", [600, -0.08, 0.04, -0.52]), ("carbon-steel", [750, -0.09, 0.45, -0.59])],
)
def test_an_estimate_is_given_only_on_request_marked_and_not_stored(post, family, expected):
    dataset = make_dataset("made", ("uts", "500 MPa"), family=family)

    assert "estimate" in post("curve", status=400, dataset="made")["dataset"][0]
    answer = post("curve", dataset="made", estimate=True)

    assert answer["estimated"] is True
    assert list(answer["constants"].values())[1:5] == pytest.approx(expected)
    assert re.search(r"^ESTIMATE.*Against \d+ measured datasets.*factor of", answer["warnings"][0])
    assert "BORROWED" in answer["warnings"][1]
    assert dataset.values.count() == 1


def test_aluminum_is_never_estimated_and_measurements_beat_estimates(post):
    make_dataset("made", ("uts", "300 MPa"), family="aluminum")

    errors = post("curve", status=400, dataset="made", estimate=True)

    assert "Only irons and steels" in errors["estimate"][0]
    assert post("curve", dataset=HUB_IRON, estimate=True)["estimated"] is False

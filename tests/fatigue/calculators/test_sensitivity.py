"""The sensitivity study, through the API."""

import pytest

from tests.factories import GRAY_IRON

# Class 40 at 186 MPa, with each input 10 % up and down. From a separate implementation.
EXPECTED_LIVES = {
    "stress_amplitude": (3602, 31449),
    "elastic_modulus": (10131, 10054),
    "fatigue_strength_coefficient": (17722, 5752),
    "fatigue_strength_exponent": (6294, 17957),
    "fatigue_ductility_coefficient": (11831, 8521),
    "fatigue_ductility_exponent": (6567, 17045),
    "cyclic_strength_coefficient": (15652, 5503),
    "cyclic_strain_hardening_exponent": (2397, 27950),
}


def test_sensitivity_matches_the_hub_study(post):
    answer = post("sensitivity", dataset=GRAY_IRON, stress_amplitude=186)

    rows = {row["parameter"]: (row["up"], row["down"]) for row in answer["rows"]}
    assert rows == {name: pytest.approx(lives, rel=1e-3) for name, lives in EXPECTED_LIVES.items()}
    raised_constants = {key: 1.1 * number for key, number in answer["constants"].items()}
    all_raised = post("life", constants=raised_constants, stress_amplitude=204.6)
    assert answer["together"]["up"] == pytest.approx(all_raised["cycles"])
    assert answer["together"]["worst"] < 2397 < 31449 < answer["together"]["best"]

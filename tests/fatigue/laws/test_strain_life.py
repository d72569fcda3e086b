"""The strain-life law against independent calculations, and the inputs that it refuses."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from fatigue.calculators.life import disagreement_warnings, first_disagreement_warnings
from fatigue.laws import DomainError, StrainLife
from tests.factories import MATERIAL_M

IRON = StrainLife(**MATERIAL_M)


@pytest.mark.parametrize(
    ("strain", "mean", "method", "cycles"),
    [
        (0.004, 0, "none", 2420.1),
        (0.002, 0, "none", 168_019),
        (0.002, 100, "morrow", 63_601),
        (0.002, 400 - 325.19, "swt", 57_424),
        (0.002, -50 - 325.19, "swt", math.inf),
        (0, 0, "none", math.inf),
    ],
)
def test_lives_match_an_independent_implementation(strain, mean, method, cycles):
    assert IRON.cycles(strain, mean, method) == pytest.approx(cycles, rel=1e-4)


def test_stress_comes_from_the_cyclic_curve_not_from_the_modulus():
    assert IRON.stress(0.002) == pytest.approx(325.19, abs=0.005)


def test_neuber_converges_at_small_and_huge_loads():
    stress, strain = IRON.neuber([600, 5000, -600, 0])

    assert stress == pytest.approx([471.849, 838.584, -471.849, 0], abs=0.001)
    assert strain[0] == pytest.approx(0.00448798, rel=1e-5)


def test_a_missing_cyclic_constant_derives_both():
    law = StrainLife(
        **MATERIAL_M
        | {"cyclic_strength_coefficient": None, "cyclic_strain_hardening_exponent": 0.2}
    )

    assert law.cyclic_curve_is_derived
    assert law.cyclic_strain_hardening_exponent == 0.08 / 0.64
    assert law.cyclic_strength_coefficient == pytest.approx(1046.17, abs=0.01)


@given(
    st.floats(200, 5000),
    st.floats(-0.21, -0.04),
    st.floats(0.002, 1.5),
    st.floats(-0.9, -0.22),
    st.floats(1.1, 30),
)
def test_life_agrees_with_a_bracketing_solver(strength, b, ductility, c, log_life):
    def curve(log_reversals):
        return strength / 1e5 * math.exp(b * log_reversals) + ductility * math.exp(
            c * log_reversals
        )

    strain = 1.01 * curve(log_life)
    expected = math.exp(brentq(lambda x: curve(x) - strain, 0, 40, xtol=1e-13)) / 2

    assert StrainLife(1e5, strength, b, ductility, c).cycles(strain) == pytest.approx(
        expected, rel=1e-9
    )


def test_arrays_keep_their_shape_across_blocks():
    strains = np.full((3, 7000), 0.004)

    assert IRON.cycles(strains) == pytest.approx(np.full((3, 7000), 2420.1), rel=1e-4)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"elastic_modulus": 170}, "GPa"),
        ({"fatigue_strength_exponent": 0.08}, "negative"),
        ({"fatigue_strength_exponent": -0.64, "fatigue_ductility_exponent": -0.08}, "swapped"),
        ({"fatigue_ductility_coefficient": math.nan}, "between"),
        ({"cyclic_strain_hardening_exponent": 0}, "between"),
    ],
)
def test_impossible_constants_are_refused(change, cause):
    with pytest.raises(DomainError, match=cause):
        StrainLife(**MATERIAL_M | change)


@pytest.mark.parametrize(
    ("load", "cause"),
    [
        ((0.4,), "percent"),
        ((-0.002,), "negative"),
        (([0.002, math.nan],), "finite"),
        ((0.002, 100), "needs a method"),
        ((0.002, 900, "morrow"), "below σ′f"),
    ],
)
def test_impossible_loads_are_refused(load, cause):
    with pytest.raises(DomainError, match=cause):
        IRON.cycles(*load)


def test_the_laws_load_without_django():
    script = "import sys, fatigue.laws; sys.exit('django' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@given(st.floats(300, 3000), st.floats(0.05, 0.35), st.floats(0.02, 1), st.floats(-0.14, -0.05))
def test_screening_stresses_finds_the_disagreement_that_solving_each_does(k, n, ductility, b):
    law = StrainLife(170000, 900, b, ductility, -0.6, k, n)
    stresses = [900 * (2 * cycles) ** b for cycles in (1e3, 1e4, 1e5, 1e6, 5e6)]

    for first in range(len(stresses)):
        solved = (disagreement_warnings(law, stress) for stress in stresses[first:])
        assert first_disagreement_warnings(law, stresses[first:]) == next(filter(None, solved), [])

"""Rainflow counting, hysteresis loops, and the inverses of the strain-life equations."""

import math
from collections import Counter

import numpy as np
import pytest
import rainflow as reference
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from fatigue.laws import DomainError, StrainLife, counting, rainflow
from fatigue.laws.memory import loops
from tests.factories import MATERIAL_M

IRON = StrainLife(**MATERIAL_M)
ASTM_EXAMPLE = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def tally(keys, counts):
    total = Counter()
    for key, count in zip(keys, counts, strict=True):
        total[key] += count
    return dict(total)


def by_range_and_mean(cycles):
    return tally(zip(cycles.range, cycles.mean, strict=True), cycles.count)


def count_with_reference_package(history):
    """Count with the ``rainflow`` package, leaving out its cycles of zero range."""
    total = Counter()
    for load_range, mean, count, *_ in reference.extract_cycles(history):
        if load_range:
            total[load_range, mean] += count
    return dict(total)


@pytest.mark.parametrize(
    ("history", "repeating", "expected"),
    [
        (ASTM_EXAMPLE, False, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (ASTM_EXAMPLE, True, {3: 1, 4: 1, 7: 1, 9: 1}),
        ([3, 3, 3, 3], False, {}),
        ([3, 3, 3, 3], True, {}),
        ([], True, {}),
        ([1, 2, 3, 4, 5], False, {4: 0.5}),
        ([0, 0, 5, 5, 1, 1, 3, 3, 4, 4, -2, -2], False, {3: 1, 5: 0.5, 7: 0.5}),
    ],
)
def test_counts_match_astm_e1049(history, repeating, expected):
    cycles = rainflow(history, repeating)

    assert tally(cycles.range, cycles.count) == expected


def test_a_gap_is_refused_by_its_row():
    with pytest.raises(DomainError, match="Row 3"):
        rainflow([0, 5, math.nan, -5, 3, 0])


@given(st.lists(st.integers(-6, 6), min_size=3, max_size=80), st.sampled_from([4, 7, 2**16]))
def test_counts_match_the_rainflow_package(monkeypatch, history, block):
    monkeypatch.setattr(counting, "BLOCK", block)

    assert by_range_and_mean(rainflow(history)) == count_with_reference_package(history)


@pytest.mark.parametrize("shape", ["noise", "ties", "ring-down"])
def test_long_histories_match_the_rainflow_package(shape):
    random = np.random.default_rng(1)
    size = 140_000
    history = {
        "noise": random.integers(-(10**6), 10**6, size),
        "ties": random.integers(-2, 3, size),
        "ring-down": np.append(np.arange(size, 0, -1) * (-1) ** np.arange(size), [10**6, -(10**6)]),
    }[shape]

    assert by_range_and_mean(rainflow(history)) == count_with_reference_package(history.tolist())


@given(st.lists(st.integers(-900, 900), min_size=1, max_size=60))
def test_the_loops_are_the_repeating_cycles_wherever_the_block_starts(history):
    closed_loops = loops(IRON, history)

    assert Counter(zip(closed_loops.range, closed_loops.mean, strict=True)) == by_range_and_mean(
        rainflow(history, True)
    )
    assert IRON.blocks(history[3:] + history[:3]) == pytest.approx(closed_loops.blocks, rel=1e-9)


def test_memory_starts_from_the_largest_magnitude_even_if_compressive():
    assert IRON.blocks([-900, 300, -100, 300]) == pytest.approx(2583, abs=0.5)


def test_a_branch_resumes_the_one_that_a_closed_loop_interrupted():
    def neuber(elastic):
        return brentq(
            lambda s: s * (s / 170000 + (s / 1046.17) ** 8) - elastic**2 / 170000, 0, 2000
        )

    closed_loops = loops(IRON, [800, -200, 300, -600, 100, -100])

    valley = neuber(800) - 2 * neuber(700)  # −600 is reached from 800, not from 300.
    small_mean = valley + 2 * neuber(350) - neuber(100)
    assert closed_loops.mean_stress[closed_loops.range == 200] == pytest.approx([small_mean])


def test_a_constant_amplitude_history_lasts_as_long_as_its_cycle():
    assert loops(IRON, [0.002, -0.002], "strain").blocks == pytest.approx(168_019, rel=1e-4)


@given(st.floats(1.5, 12), st.floats(-250, 250), st.sampled_from(["morrow", "swt"]))
def test_the_allowable_strain_undoes_the_life(log_cycles, mean, method):
    strain = IRON.allowable_strain(10**log_cycles, mean, method)

    assert IRON.cycles(strain, mean, method) == pytest.approx(10**log_cycles, rel=1e-7)


@given(st.floats(0.02, 0.5), st.floats(300, 4000), st.sampled_from([50, 9000]))
def test_stress_and_neuber_undo_the_cyclic_curve(exponent, coefficient, size):
    law = StrainLife(170000, 900, -0.08, 0.3, -0.64, coefficient, exponent)
    stress = coefficient * np.geomspace(1e-6, 0.9, size)
    strain = stress / 170000 + (stress / coefficient) ** (1 / exponent)

    np.testing.assert_allclose(law.stress(strain), stress, rtol=1e-10)
    np.testing.assert_allclose(
        law.neuber(np.sqrt(stress * strain * 170000)), (stress, strain), rtol=1e-9
    )


@given(st.floats(-0.21, -0.03), st.floats(-1.2, -0.22))
def test_long_arrays_of_lives_undo_the_life_curve(b, c):
    reversals = np.geomspace(1.01, 1e25, 9000)
    strain = 900 / 170000 * reversals**b + 0.3 * reversals**c

    np.testing.assert_allclose(
        StrainLife(170000, 900, b, 0.3, c).cycles(strain), reversals / 2, rtol=1e-10
    )

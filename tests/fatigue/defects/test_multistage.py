"""The multistage model. Expected lives are from a separate implementation of the paper."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from fatigue.laws.coalescence import by_recursion, by_series
from fatigue.laws.multistage import Constants, Inclusion, Loading, Multistage, thresholds
from fatigue.laws.sequences import _remaining_life, life_in_blocks
from tests.factories import HUB_IRON

PLATE = Constants()  # The cast plate of McDowell et al. (2003).
PORE = Inclusion("B", 50)
# By (type, size, depth): the incubation and small-crack cycles at strains of 0.0014, 0.0018 and
# 0.003. None is unlimited.
LIVES = {
    ("A", 12, None): [(391200, None), (64540, 224100), (5.186, 17310)],
    ("B", 50, None): [(391200, 535400), (64540, 144400), (5.186, 12360)],
    ("C", 200, None): [(79210, 304300), (13070, 88130), (1.050, 7715)],
    ("C", 400, None): [(19800, 211000), (3267, 61850), (0.2625, 5440)],
    ("D", 200, 50): [(40170, 181300), (5065, 53300), (0.0757, 4693)],
    ("E", 500, None): [(0, 185400), (0, 54470), (0, 4795)],
}


def model_at_strain(strain):
    return Multistage(Loading(PLATE.stress(strain)))


@pytest.mark.parametrize(("kind", "size", "depth"), LIVES)
def test_the_stages_match_the_computed_table(post, kind, size, depth):
    for strain, expected in zip((0.0014, 0.0018, 0.003), LIVES[kind, size, depth], strict=True):
        answer = post(
            "multistage", strain_amplitude=strain, inclusion=kind, inclusion_size=size, depth=depth
        )

        for stage, cycles in zip(("incubation", "small_crack"), expected, strict=True):
            if cycles:
                assert answer[stage] == pytest.approx(cycles, rel=1e-3)
            else:
                assert answer[stage] == cycles
        assert (answer["cycles"] is None) == ("arrests" in " ".join(answer["warnings"]))


def test_the_published_checks(post):
    default = post("multistage", strain_amplitude=0.0018)
    large_pores = [
        post("multistage", strain_amplitude=0.0018, inclusion_size=size) for size in (200, 400)
    ]
    shortening = [default["cycles"] / answer["cycles"] for answer in large_pores]
    long = post("multistage", stress_amplitude=90, final_crack=5)

    assert default["fatigue_limit"] == pytest.approx(83.1, abs=0.05)  # published: 84
    assert shortening == pytest.approx([2.1, 3.2], abs=0.05)  # about 2 and 3
    assert default["incubation"] / default["cycles"] == pytest.approx(0.31, abs=0.005)  # about 0.5
    assert long["transition_crack"] == pytest.approx(2.96, abs=0.01)
    assert long["long_crack"] > 0
    intensity = Multistage(Loading(90)).effective_intensity(2960)
    assert intensity == pytest.approx(5.5, abs=0.05)  # about 6


@pytest.mark.parametrize(("particle", "spacing"), [(12, 70), (12, 100), (50, 200)])
def test_the_series_follows_the_recursion(particle, spacing):
    """The three cases of the paper's Figure 3, where its 10 % holds; see docs/validation.md."""
    for pore in range(160, 501, 10):
        assert by_series(pore, particle, spacing, 1000) == pytest.approx(
            by_recursion(pore, particle, spacing, 1000), rel=0.1
        )


def test_the_series_falls_short_of_the_published_length_for_equal_sizes(post):
    answer = post(
        "multistage", strain_amplitude=0.005, coalescence=True, coalescence_method="series"
    )

    assert by_recursion(12, 12, 96, 1000) == pytest.approx(54)  # The paper's example.
    # By hand: 6 + 0.665 × 0.75 × 102 × (1/2 + 1/8 + …).
    assert by_series(12, 12, 96, 1000) == pytest.approx(39.915, abs=0.001)
    assert "The series" in " ".join(answer["warnings"])


@pytest.mark.parametrize("method", ["recursion", "series"])
def test_with_coalescence_particles_give_the_shortest_low_cycle_life(method):
    model = model_at_strain(0.005)
    particle = model.stages(Inclusion("A", 12), method).cycles
    pores = [model.stages(pore, method).cycles for pore in (PORE, Inclusion("C", 150))]

    assert particle < min(pores) < model.stages(PORE).cycles
    assert model_at_strain(0.0018).stages(PORE, method) == model_at_strain(0.0018).stages(PORE)


@given(st.floats(90, 260), st.floats(30, 900), st.sampled_from([1000, 8000]))
def test_the_closed_form_equals_numerical_integration(stress, start, final):
    model = Multistage(Loading(stress), final_crack=final)

    def cycles_per_micron(length):
        long_rate = model.long_rate(np.array(length)) if length > 1000 else 0
        return 1 / max(model.small_rate(length), long_rate)

    steps = [length for length in (1000, model.transition) if length and length < final]
    expected, _ = quad(
        cycles_per_micron, start, final, points=steps or None, limit=200, epsrel=1e-5
    )
    assert sum(model.growth(start)) == pytest.approx(expected, rel=1e-3)


@given(st.floats(30, 155), st.floats(0, 1), st.floats(-1, 0.5), st.sampled_from([None, 0, 80]))
def test_a_larger_defect_or_load_never_lengthens_high_cycle_life(stress, shear, ratio, depth):
    sizes = np.geomspace(5, 1200, 120)
    load = Loading(1, shear, ratio)
    lives = Multistage(load.at(stress / load.mises)).pore_lives(sizes, depth)
    lives_at_higher_load = Multistage(load.at(1.03 * stress / load.mises)).pore_lives(sizes, depth)

    assert np.all(lives[1:] <= lives[:-1] * (1 + 1e-12))
    assert np.all(lives_at_higher_load <= lives)


def test_torsion_and_mean_stress_follow_the_equations():
    tension = Multistage(Loading(120))
    torsion = Multistage(Loading(0, 120 / math.sqrt(3)))

    assert torsion.stages(PORE).incubation == pytest.approx(tension.stages(PORE).incubation)
    assert torsion.slope / tension.slope == pytest.approx((0.4 + 0.6 / math.sqrt(3)) ** 4.8)
    assert Multistage(Loading(120, 0, 0)).slope / tension.slope == pytest.approx(2**4.8)


def test_the_three_thresholds():
    # 0.0005 × 71000; the fatigue limit; 1.3 / ((2/π) √(π × 28.125 µm))
    assert thresholds(Loading(1), 28.125, PLATE) == pytest.approx((35.5, 83.1, 217.2), abs=0.06)


def test_the_order_of_blocks_matters():
    high = model_at_strain(0.003)
    low = model_at_strain(0.0018)

    # Six high cycles finish incubation; after 64,540 low ones they would have found it finished.
    assert life_in_blocks([(high, 6), (low, 1)], PORE) == pytest.approx(144_400, rel=1e-3)
    expected = 64_540 + 6 + 144_400 * (1 - 6 / 12_360)
    assert life_in_blocks([(low, 64_540), (high, 6), (low, 1)], PORE) == pytest.approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize("final", [1000, 6000])
@pytest.mark.parametrize("cycles", [1, 30_000])
def test_repeating_one_level_gives_its_constant_amplitude_life(cycles, final):
    level = Multistage(Loading(125), final_crack=final)
    idle = Multistage(Loading(20), final_crack=final)  # Too low to do any damage.

    repeated_life = life_in_blocks([(level, cycles)], PORE, repeating=True)

    assert repeated_life == pytest.approx(level.stages(PORE).cycles, rel=1e-5)
    assert life_in_blocks([(idle, cycles)], PORE, repeating=True) == math.inf
    assert life_in_blocks([(level, 1), (idle, 1)], PORE) == math.inf


def test_a_distribution_is_seeded_and_centred_on_the_median_pore(post):
    body = {"strain_amplitude": 0.0018, "inclusion_size": 200, "pore_spread": 0.3}

    first, again, other = (
        post("multistage", seed=seed, **body)["distribution"] for seed in (1, 1, 2)
    )

    assert first == again != other
    assert first[2]["cycles"] == pytest.approx(13070 + 88130, rel=0.01)


def test_constants_can_be_overridden_and_a_dataset_fills_in(post):
    halved = post("multistage", strain_amplitude=0.0018, constants={"irreversibility": 0.64})
    filled = post("multistage", stress_amplitude=120, dataset="e357-0-t6-50mm-afs-cads-2017")

    assert halved["small_crack"] == pytest.approx(144_400 / 2, rel=1e-3)
    assumptions = {assumption["name"]: assumption for assumption in filled["assumptions"]}
    assert assumptions["tensile_strength"]["value"] == 348
    assert assumptions["tensile_strength"]["origin"].startswith("dataset:")
    assert assumptions["inclusion_size"]["value"] == 50
    assert assumptions["inclusion_size"]["origin"].startswith("assumed:")
    assert "not A356-T6" in filled["warnings"][0]
    iron = post("multistage", stress_amplitude=120, dataset=HUB_IRON)
    assert "NOT VALID for ductile iron" in iron["warnings"][0]


@pytest.mark.parametrize(
    ("body", "field", "cause"),
    [
        ({"inclusion": "B", "inclusion_size": 200}, "inclusion_size", "type C"),
        ({"inclusion": "C", "inclusion_size": 50}, "inclusion_size", "type B"),
        ({"inclusion": "C"}, "inclusion_size", "Give"),
        ({"inclusion": "E", "inclusion_size": 1500}, "inclusion_size", "final crack"),
        ({"inclusion": "D", "inclusion_size": 200, "depth": 300}, "depth", "type C"),
        ({"inclusion": "C", "inclusion_size": 200, "depth": 10}, "depth", "Only"),
        ({"stress_amplitude": 900}, "stress_amplitude", "beyond"),
        ({"strain_amplitude": 0.002}, "strain_amplitude", "not both"),
        ({"stress_ratio": 1}, "stress_ratio", "0.95"),
    ],
)
def test_a_contradiction_is_refused(post, body, field, cause):
    assert cause in post("multistage", status=400, **{"stress_amplitude": 120, **body})[field][0]


@pytest.mark.parametrize("stress", [10, 60, 125, 220])
@pytest.mark.parametrize("final_crack", [500, 1000, 20_000])
def test_block_loading_steps_by_the_models_own_growth(stress, final_crack):
    level = Multistage(Loading(stress), final_crack=final_crack)
    for length in (2.0, 30.0, 499.0, 500.0, 1000.0, 5000.0, 30_000.0):
        assert _remaining_life(level, length) == pytest.approx(sum(level.growth(length)), rel=1e-12)

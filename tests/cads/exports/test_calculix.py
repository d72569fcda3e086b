"""Cards solved by CalculiX. Expected values are typed in, never read from a card."""

import pytest

from tests.factories import HUB_IRON, make_dataset
from tests.sweeps import sweep

from .calculix import Cube

# What one MPa, kg/m³, W/(m·K) and J/(kg·K) are in each system, and its 20 °C and 400 °C.
SYSTEMS = {
    "mm-t-s": (1, 1e-12, 1, 1e6, 20, 400),
    "m-kg-s": (1e6, 1, 1, 1, 20, 400),
    "in-lbf-s": (145.0377, 9.357255e-8, 0.1248939, 861.1128, 68, 752),
}


def within_one_percent(expected):
    return pytest.approx(expected, rel=0.01, abs=0)


@pytest.mark.parametrize("system", sweep(list(SYSTEMS), quick=["in-lbf-s"]))
def test_a_card_returns_its_datasheet_in_every_unit_system(export, demo, system):
    mpa, density, conductivity, specific_heat, room, hot = SYSTEMS[system]
    card = export(demo, "calculix", system=system)
    cube = Cube(card, room)

    assert cube.tensile_test(0.11) == within_one_percent((170e3 * mpa, 0.28, 320 * mpa, 500 * mpa))
    assert Cube(card, hot).tensile_test(0.21) == within_one_percent(
        (150e3 * mpa, 0.28, 200 * mpa, 300 * mpa)
    )
    assert cube.density(gravity=mpa / density / 1000) == within_one_percent(7100 * density)
    assert cube.thermal_strain(hot) == within_one_percent(12.5e-6 * 380)
    assert cube.conductivity(flow=35 * conductivity) == within_one_percent(35 * conductivity)
    capacity = 7100 * density * 515 * specific_heat
    assert cube.heat_capacity(heat=10 * capacity) == within_one_percent(capacity)


@pytest.mark.exhaustive
@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize(
    ("slug", "modulus", "proof", "strength", "elongation"),
    [  # Shah and Tartaglia (2015), Table 1
        (HUB_IRON, 173e3, 340, 579, 0.13),
        ("80-55-06-as-cast-shah-tartaglia-2015", 165e3, 383, 690, 0.107),
    ],
)
def test_bundled_cards_return_the_published_strengths(
    export, system, slug, modulus, proof, strength, elongation
):
    mpa, density, _conductivity, _specific_heat, room, _hot = SYSTEMS[system]
    cube = Cube(export(slug, "abaqus", system=system), room)

    found_modulus, _, *strengths = cube.tensile_test(elongation + 0.01)

    assert [found_modulus, *strengths] == within_one_percent(
        [modulus * mpa, proof * mpa, strength * mpa]
    )
    published_density = 7197 * density  # 0.26 lb/in³
    assert cube.density(gravity=mpa / density / 1000) == within_one_percent(published_density)


def test_an_alloy_that_necks_early_does_not_exceed_its_tensile_strength(export, db):
    make_dataset("made", ("yield_strength", "900 MPa"), ("uts", "1000 MPa"), ("elongation", "18 %"))
    card = export("made", "calculix", elastic_modulus="205 GPa", poisson_ratio=0.3)

    assert Cube(card, 20).tensile_test(0.18)[2:] == within_one_percent((900, 1000))


def test_the_cyclic_curve_gives_the_cyclic_yield_strength(export, demo):
    proof = Cube(export(demo, "calculix", curve="cyclic"), 20).tensile_test(0.012)[2]

    assert proof == within_one_percent(481.1)  # 1046.17 × 0.002^0.125

"""Chvorinov's rule against hand calculations, as a function, a route and a page."""

import math
import subprocess
import sys

import pytest

from mmds.chvorinov import modulus_of, solidification_seconds
from tests.factories import HUB_IRON, make_dataset

from .molds import A356, CLAY_MIX, COPPER, TABLED, TEXTBOOK_SAND, ZIRCON, make_mold

STEEL = {"density": 7850, "latent_heat": 272, "freezing_temperature": 1540}
SAND = {"density": 1600, "thermal_conductivity": 0.8655, "specific_heat": 1170}
SLAB = {"modulus": 50, "metal": STEEL, "mold": SAND, "superheat": 0, "mold_temperature": 28}
PAGE = "/molds/solidification/"


@pytest.fixture
def solve(client, db):
    """Return a function that posts the steel slab with some changes. ``None`` removes a field."""

    def post(status=200, **changes):
        body = {name: value for name, value in (SLAB | changes).items() if value is not None}
        response = client.post("/api/v1/molds/solidification/", body, "application/json")
        assert response.status_code == status, response.content
        return response.json()

    return post


def test_the_rule_needs_no_django():
    code = "import sys, mmds.chvorinov; sys.exit('django' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    ("shape", "sizes", "volume", "area"),
    [
        ("block", {"length": 100, "width": 50, "thickness": 20}, 100_000, 16_000),
        ("cylinder", {"diameter": 100, "length": 200}, 500_000 * math.pi, 25_000 * math.pi),
        ("sphere", {"diameter": 60}, 36_000 * math.pi, 3600 * math.pi),
        ("bar", {"diameter": 40}, 400 * math.pi, 40 * math.pi),
    ],
)
def test_a_modulus_is_volume_over_area(shape, sizes, volume, area):
    assert modulus_of(shape, **sizes) == pytest.approx(volume / area)


@pytest.mark.parametrize(
    "change",
    [{"density": math.nan}, {"mold_temperature": 1540}, {"superheat": -1}, {"superheat": 50}],
)
def test_the_function_refuses_what_is_outside_its_domain(change):
    arguments = STEEL | {"mold_diffusivity": 1273, "mold_temperature": 28} | change

    with pytest.raises(ValueError, match="must"):
        solidification_seconds(50, **arguments)


@pytest.mark.parametrize(
    "change",
    [{}, {"mold": TEXTBOOK_SAND}, {"modulus": None, "shape": "slab", "thickness": "0.1 m"}],
)
def test_the_steel_slab_takes_2417_seconds(solve, change):
    assert solve(**change)["seconds"] == pytest.approx(2417, abs=0.5)


def test_typed_sand_needs_no_warning(solve):
    assert solve()["warnings"] == []


def test_a_sphere_of_the_slabs_modulus_takes_as_long_with_a_warning(solve):
    answer = solve(modulus=None, shape="sphere", diameter=300)

    assert round(answer["seconds"]) == 2417
    assert "curved faces" in answer["warnings"][0]


def test_the_slab_takes_as_long_in_us_units(solve):
    answer = solve(
        units="us",
        modulus=1.9685,
        metal={"density": 0.28360, "latent_heat": 116.94, "freezing_temperature": 2804},
        mold={"density": 0.057804, "thermal_conductivity": 0.50008, "specific_heat": 0.27945},
        mold_temperature=82.4,
    )

    assert answer["seconds"] == pytest.approx(2417, abs=1)
    assert answer["metal"]["latent_heat"]["unit"] == "Btu/lb"


@pytest.mark.parametrize("superheat", [100, "100 K", "100 °C", "180 °F", "180F"])
def test_superheat_is_a_difference_that_adds_to_the_latent_heat(solve, superheat):
    answer = solve(metal=STEEL | {"specific_heat": 680}, superheat=superheat)

    assert answer["seconds"] == pytest.approx(2417 * (340 / 272) ** 2, abs=1)


def test_a_bare_us_superheat_is_in_fahrenheit_degrees(solve):
    metal = {"density": "7850 kg/m3", "latent_heat": "272 kJ/kg", "specific_heat": "680 J/kg/K"}
    answer = solve(
        units="us",
        modulus="50 mm",
        metal=metal | {"freezing_temperature": "1540 C"},
        mold=TEXTBOOK_SAND,
        mold_temperature="28 C",
        superheat=180,
    )

    assert answer["seconds"] == pytest.approx(2417 * 1.25**2, abs=1)


def test_a_dataset_gives_its_liquidus_and_warns_of_its_freezing_range(solve):
    answer = solve(metal=None, dataset=A356, modulus=10)

    # 2680 kg/m³ × 389 kJ/kg / (613 − 28) K = 1.78209e6; × 0.01 m, squared, × π/4 / 1.620216e6.
    assert answer["seconds"] == pytest.approx(153.95, abs=0.02)
    assert "from 613 °C to 557 °C" in " ".join(answer["warnings"])


def test_what_a_dataset_lacks_is_asked_for_and_can_be_given(solve):
    slug = make_dataset("steel", ("density", "7850 kg/m3"), ("liquidus", "1540 C")).slug

    assert solve(400, metal=None, dataset=slug) == {
        "metal": ["latent_heat: Testalloy states no latent heat. Give it."]
    }
    assert round(solve(metal={"latent_heat": 272}, dataset=slug)["seconds"]) == 2417


def test_a_typed_number_that_replaces_the_datasets_says_so(solve):
    warnings = solve(metal={"latent_heat": 400}, dataset=A356)["warnings"]

    assert "The latent heat that you gave replaces the dataset's 389 kJ/kg." in warnings


def test_tables_are_read_at_the_mean_temperature(solve):
    make_mold("tabled", *TABLED)

    answer = solve(mold="tabled", metal=STEEL | {"freezing_temperature": 580}, mold_temperature=20)

    assert answer["property_temperature"] == 300
    assert answer["mold"]["heat_diffusivity"]["value"] == pytest.approx(1800)  # √(1.5·1600·1350)
    assert "interpolated" in answer["mold"]["thermal_conductivity"]["origin"]


def test_past_a_table_the_end_value_is_held_with_a_warning(solve):
    make_mold("tabled", *TABLED)

    answer = solve(mold="tabled")

    assert answer["mold"]["thermal_conductivity"]["value"] == 2
    assert "no values of density and conductivity at 784 °C" in answer["warnings"][0]


@pytest.mark.parametrize(
    "mold", [COPPER, {"density": 7800, "thermal_conductivity": 50, "specific_heat": 450}]
)
def test_a_metal_mold_gives_only_a_lower_bound(solve, mold):
    answer = solve(mold=mold)

    assert answer["is_lower_bound"]
    assert "interface" in answer["warnings"][0]


def test_a_published_diffusivity_serves_alone_and_a_disagreeing_one_is_named(solve):
    make_mold("only", ("heat_diffusivity", "1272.9 W s^0.5/m2 K"))

    assert round(solve(mold="only")["seconds"]) == 2417
    assert "6 % above the 1510" in " ".join(solve(mold=CLAY_MIX)["warnings"])


def test_an_incomplete_mold_is_refused_until_its_gaps_are_given(solve):
    assert len(solve(400, mold=ZIRCON)["mold"]) == 2

    answer = solve(mold={"slug": ZIRCON, "thermal_conductivity": 1, "specific_heat": 700})

    assert answer["mold"]["density"]["value"] == 2900
    assert "softens" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        *(({"modulus": bad}, "modulus") for bad in (None, 0, -1, 1e308, "NaN", "5 kg", True, [])),
        *(({"mold": bad}, "mold") for bad in (None, "", "a\0b", "\ud800", 5, [], {}, {"k": 1})),
        *(({"superheat": bad}, "superheat") for bad in (-5, 1e308, "inf", "5 mm", "\0", "1-2 K")),
        ({"metal": STEEL | {"latent_heat": 272_000}}, "metal"),
        ({"metal": STEEL | {"density": 7.85}}, "metal"),
        ({"metal": "steel"}, "metal"),
        ({"superheat": 50}, "metal"),
        ({"mold_temperature": 1540}, "mold_temperature"),
        ({"dataset": "a\0"}, "dataset"),
        ({"shape": "sphere", "diameter": 10}, "modulus"),
        ({"shape": "sphere", "modulus": None}, "diameter"),
        ({"moduls": 5}, "moduls"),
        ({"units": "cgs"}, "units"),
    ],
)
def test_bad_input_is_refused_by_field(solve, change, field):
    assert list(solve(400, **change)) == [field]


def test_the_route_is_throttled(solve, settings):
    settings.RATE_LIMIT = 1
    solve()

    assert "throttled" in solve(429)["detail"]


@pytest.mark.parametrize(
    "params", [{}, {"units": "us"}, {"mold": TEXTBOOK_SAND, "mold_temperature": 28}]
)
def test_the_page_opens_with_the_worked_slab(client, db, params):
    assert "<b>2417 s</b>" in client.get(PAGE, params).text


def test_the_example_leaves_no_number_to_override_a_dataset(client, db):
    page = client.get(PAGE, {"dataset": A356, "modulus": 10}).text

    assert "<b>154 s</b>" in page
    assert "7850" not in page


def test_the_page_compares_molds_fastest_first(client, db):
    results = [result for result, _ in client.get(PAGE).context["mold_results"]]

    times = {result.mold.slug: result.seconds for result in results}
    assert list(times.values()) == sorted(times.values())
    assert round(times[TEXTBOOK_SAND]) == 2417
    assert results[0].mold.slug == COPPER
    assert results[0].is_lower_bound


def test_the_page_asks_beside_the_box_for_what_is_missing(client, db):
    response = client.get(PAGE, {"dataset": HUB_IRON})

    assert response.status_code == 200
    assert "Freezes in" not in response.text
    assert "states no latent heat" in response.context["inputs"]["metal_latent_heat"]["errors"][0]


def test_switching_units_keeps_the_answer(client, db):
    params = {"modulus": 50, "superheat": 100, "metal_specific_heat": 680, "mold": TEXTBOOK_SAND}
    first = client.get(PAGE, params | {"dataset": "worked.example", "mold_temperature": 28})

    second = client.get(PAGE + first.context["unit_links"]["us"])

    assert "<b>3776 s</b>" in first.text
    assert "<b>3776 s</b>" in second.text
    assert "180 °F" in second.text


@pytest.mark.parametrize(
    "params",
    [
        {"shape": "cone"},
        {"modulus": "nan"},
        {"mold": "\0"},
        {"dataset": "\0"},
        {"x": 1},
        {"units": "x"},
    ],
)
def test_the_page_refuses_bad_input(client, db, params):
    response = client.get(PAGE, params)

    assert response.status_code == 400
    assert "There is no answer yet" in response.text


def test_a_time_says_when_it_passes_over_a_value_of_another_series(solve):
    make_mold("a", *TABLED, ("density", "1400 kg/m3", {"note": "loose"}))

    assert "other values of density, which are not used" in str(solve(mold="a")["warnings"])
    assert "not used" not in str(solve(mold={"slug": "a", "density": 1500})["warnings"])

"""The life from one pore, from pore statistics, and from pores counted on a section."""

from functools import cache

import numpy as np
import pytest

from alloys.spreadsheets.cells import TableError
from fatigue.laws.porosity import Pores
from fatigue.readers.sections import read_section

AC4B = {"stress_amplitude": 160, "elastic_modulus": 74000, "yield_strength": 292, "diameter": 8}
PORES = {"density": 10, "scale": 20, "shape": 0.8}


@cache
def cut_spheres(count):
    """Return the radii and depths of the spheres that one plane cuts, and its area in mm²."""
    random = np.random.default_rng(1)
    half_thickness = 600  # µm, of the slab that holds the spheres' centres.
    radii = PORES["scale"] * random.weibull(PORES["shape"], count)
    depths = random.uniform(-half_thickness, half_thickness, count)
    is_cut = np.abs(depths) < radii
    area = count / PORES["density"] / (2 * half_thickness / 1000)
    return radii[is_cut], depths[is_cut], area


def test_one_pore_matches_the_computed_life(post):
    answer = post("porosity", **AC4B, sqrt_area=180)

    assert answer["growth_constant"] == pytest.approx(0.11, abs=0.005)  # as published
    assert answer["cycles"] == pytest.approx(289_880, rel=1e-3)


@pytest.mark.parametrize(
    ("reliability", "sqrt_area", "cycles"), [(0.5, 254.3, 259_770), (0.9, 399.6, 220_380)]
)
def test_statistics_match_the_computed_lives(post, reliability, sqrt_area, cycles):
    answer = post("porosity", **AC4B, pores=PORES, surface_area=60, reliability=reliability)

    assert (answer["sqrt_area"], answer["cycles"]) == pytest.approx((sqrt_area, cycles), rel=1e-3)


def test_a_drilled_specimen_calibrates_the_constant(post):
    drilled = {"stress_amplitude": 160, "sqrt_area": 180, "cycles": 289_880 * 0.10746 / 0.14}

    answer = post("porosity", **AC4B, sqrt_area=300, drilled=drilled)

    assert answer["growth_constant"] == pytest.approx(0.14, rel=1e-3)


@pytest.mark.parametrize("size", [10, 50, 120])
def test_the_statistics_agree_with_a_monte_carlo_count(size):
    radii, depths, area = cut_spheres(3_000_000)
    chords = np.sqrt(radii**2 - depths**2)
    segment = radii**2 * np.arccos(np.abs(depths) / radii) - np.abs(depths) * chords
    projected = np.where(depths > 0, np.pi / 2 * radii**2 + 2 * radii * depths, segment)

    assert Pores(**PORES).on_surface(size) == pytest.approx(
        np.sum(projected > size**2) / area, rel=0.025
    )
    assert Pores(**PORES).on_section(size / 2) == pytest.approx(
        np.sum(chords > size / 2) / area, rel=0.025
    )


@pytest.mark.parametrize("layout", ["individual", "classes", "cumulative"])
def test_a_counted_section_gives_back_its_distribution(post, layout):
    radii, depths, area = cut_spheres(600_000)
    diameters = 2 * np.sqrt(radii**2 - depths**2)
    edges = np.array([10, 20, 40, 70, 110, 160, 240, 350, 500])
    counts = np.histogram(diameters, [*edges, np.inf])[0]
    tables = {
        "individual": ("Diameter (µm)", [[diameter] for diameter in diameters[diameters > 10]]),
        "classes": ("Diameter (mm),Count", zip(edges / 1000, counts, strict=True)),
        "cumulative": (
            "Radius (µm),Count larger",
            zip(edges / 2, counts[::-1].cumsum()[::-1], strict=True),
        ),
    }
    heading, rows = tables[layout]
    lines = [",".join(f"{cell:.6g}" for cell in row) for row in rows]
    file = "\n".join([heading, *lines])

    answer = post(
        "porosity", **AC4B, file=file, section_area=area, surface_area=60, reliability=0.9
    )

    assert answer["pores"] == pytest.approx(PORES, rel=0.08)
    assert answer["sqrt_area"] == pytest.approx(399.6, rel=0.03)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"sqrt_area": 6000}, "sqrt_area"),
        ({}, "sqrt_area"),
        ({"pores": PORES}, "surface_area"),
        ({"pores": PORES, "surface_area": 60, "reliability": 90}, "reliability"),
        ({"file": "Size\n1\n2", "section_area": 1}, "file"),
    ],
)
def test_what_is_missing_or_impossible_is_named(post, body, field):
    assert field in post("porosity", status=400, **AC4B, **body)


def test_a_count_that_could_be_misread_is_refused_or_explained():
    with pytest.raises(TableError, match="per area"):
        read_section("Diameter (µm),Count per mm²\n20,3\n40,1", 100)

    (question,) = read_section("Diameter (µm),Aantal\n20,3\n40,1", 100).questions
    assert "one pore" in question.message

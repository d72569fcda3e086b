"""Counted pores: ImageJ's tables, ranges of sizes, and large pores that contradict the fit."""

import math
from pathlib import Path

import numpy as np
import pytest

from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.upload import TableUpload
from fatigue.laws.pore_tail import fit_tail
from fatigue.laws.porosity import fit_section
from fatigue.readers.sections import read_section
from tests.sweeps import sweep

CASES = Path(__file__).parents[2] / "cases"
MIXED = (CASES / "fatigue" / "p1-gas-and-shrinkage.csv").read_text(encoding="utf-8")
IMAGEJ = (CASES / "fatigue" / "p2-imagej.csv").read_text(encoding="utf-8")
RANGES = (CASES / "tables" / "pores-class-ranges.csv").read_text(encoding="utf-8")
GAS_DIAMETERS = [float(line) for line in MIXED.splitlines()[1:-3]]
PART = {
    "stress_amplitude": 120,
    "elastic_modulus": 72000,
    "yield_strength": 220,
    "diameter": 10,
    "surface_area": 300,
}
SQRT_AREA_PER_DIAMETER = math.sqrt(math.pi) / 2


def listed(diameters):
    return "\n".join(["Diameter (µm)", *(f"{diameter:.1f}" for diameter in diameters)])


def test_the_life_respects_the_largest_pore_counted(post):
    answer = post("porosity", **PART, section_area=100, file=MIXED)

    assert answer["sqrt_area"] >= 753
    assert 380_000 < answer["cycles"] <= 760_389
    assert "753 µm" in answer["warnings"][0]
    # The statistics in the answer are those that set the life.
    again = post("porosity", **PART, pores=answer["pores"])
    assert again["cycles"] == pytest.approx(answer["cycles"])


LARGE_PORES = {
    "one": [850],
    "one that is barely apart": [200],
    "of one size": [600] * 12,
    "two more kinds": [*range(200, 260, 3), 1100],
    "many": list(range(300, 500, 4)),
}


@pytest.mark.parametrize("mixture", sweep(list(LARGE_PORES), quick=["one", "two more kinds"]))
def test_a_surface_as_large_as_the_section_holds_the_largest_pore(post, mixture):
    file = listed(GAS_DIAMETERS + LARGE_PORES[mixture])
    largest = max(LARGE_PORES[mixture]) * SQRT_AREA_PER_DIAMETER

    answer = post("porosity", **PART, section_area=300, file=file)

    assert largest <= answer["sqrt_area"] < 4 * largest


def test_size_classes_respect_the_largest_pore_too(post):
    answer = post("porosity", **PART, section_area=100, file=f"{RANGES.strip()}\n900-1000,1")

    assert answer["sqrt_area"] >= 900 * SQRT_AREA_PER_DIAMETER


def test_a_surface_too_small_for_a_rare_pore_still_has_the_common_ones(post):
    answer = post("porosity", **PART | {"surface_area": 2}, section_area=100, file=MIXED)

    assert 20 < answer["sqrt_area"] < 100


def test_large_pores_that_leave_no_life_are_refused_with_their_cause(post):
    errors = post("porosity", 400, **PART | {"diameter": 2}, section_area=100, file=MIXED)

    assert "largest pores counted" in errors["file"][0]


@pytest.mark.exhaustive
def test_counts_from_one_population_seldom_get_a_second():
    tails = 0
    for seed in range(200):
        random = np.random.default_rng(seed)
        count, shape = int(10 ** random.uniform(1.7, 3.5)), random.uniform(0.6, 3)
        # A plane cuts a sphere with a probability that is proportional to its radius.
        radii = 20 * random.gamma(1 + 1 / shape, size=count) ** (1 / shape)
        diameters = 2 * radii * np.sqrt(1 - random.random(count) ** 2)
        section = read_section(listed(diameters[diameters > 5]), 1000)
        pores = fit_section(section.radii, section.counts, section.area)
        tails += fit_tail(pores, *section.largest_first, section.area) is not None

    print(f"{tails} of 200")
    assert tails <= 6


@pytest.mark.django_db
def test_the_page_shows_the_warning(client):
    page = client.post("/fatigue/porosity/", {**PART, "section_area": 100, "pasted": MIXED})

    assert "One distribution does not fit these pores" in page.text


def test_imagej_areas_are_read_and_their_unit_is_not_guessed_in_silence(post):
    answer = post("porosity", **PART, section_area=100, file=IMAGEJ)

    assert (answer["sqrt_area"], answer["cycles"]) == pytest.approx((80.2, 1.56e6), rel=0.003)
    assert "was read in µm²" in answer["warnings"][0]
    assert "√area of 107 µm" in answer["warnings"][1]  # A diameter of 121.1 µm.


@pytest.mark.parametrize(
    ("heading", "area"),
    [
        ("Area (µm²)", 1257),
        ("Area [um^2]", 1257),
        ("Area/µm2", 1257),
        ("Pore area in mm²", 0.001257),
    ],
)
def test_an_area_with_a_unit_gives_the_radius(heading, area):
    section = read_section(f"No.,{heading},%Area\n1,{area},100\n2,{4 * area},100", 100)

    assert section.pore_radii == pytest.approx([20, 40], rel=0.001)
    assert not section.questions


@pytest.mark.parametrize("sign", ["-", " to ", " à ", " bis ", "...", " … "])
def test_a_range_is_read_in_any_language(sign):
    section = read_section(f"Diameter (µm);Count\n20{sign}40;9\n40{sign}60;2", 100)

    assert (section.radii.tolist(), section.counts.tolist()) == ([10, 20], [9, 2])


@pytest.mark.parametrize(
    ("other_column", "words"),
    [
        ("Area (µm²),1257,5027", ""),  # Circles of the same diameters.
        ("Projected area (mm²),0.0005,0.002", "which gives other sizes"),
        ("Volume (mm³),0.0001,0.0003", "as a CT scan does"),
    ],
)
def test_a_second_size_that_disagrees_is_asked_about(other_column, words):
    heading, first, second = other_column.split(",")

    section = read_section(f"Diameter (µm),{heading}\n40,{first}\n80,{second}", 100)

    assert bool(section.questions) == bool(words)
    assert words in str(section.questions)


def test_the_summary_rows_of_imagej_are_not_pores():
    rows = ["1,,314.2", "2,,1256.6", "3,Mean,785.4", "4,SD,666.4", "5,Min,314.2", "6,Max,1256.6"]

    section = read_section("\n".join([" ,Label,Area", *rows]), 100)

    assert section.pore_radii == pytest.approx([10, 20], rel=0.001)


def test_ranges_give_the_life_of_the_same_classes_by_their_starts(post):
    starts = "Diameter (µm),Count\n20,1250\n40,610\n60,240\n80,95\n120,31\n160,9\n220,2"

    by_ranges = post("porosity", **PART, section_area=100, file=RANGES)

    assert by_ranges["cycles"] == post("porosity", **PART, section_area=100, file=starts)["cycles"]


@pytest.mark.parametrize(
    ("rows", "radii", "counts"),
    [
        ("<20;9|20 – 40;5|40 to 60;3|>60;1", [0, 10, 20, 30], [9, 5, 3, 1]),
        ("60+;1|20-39;5|40-59;3", [10, 20, 30], [5, 3, 1]),
        ("20-40;5|40-60;3|200-300;1", [10, 20, 30, 100], [5, 3, 0, 1]),
        (">20;9|>40;4|>60;1", [10, 20, 30], [5, 3, 1]),
        ("0,02-0,04 mm;5|0,04-0,06 mm;3", [10, 20], [5, 3]),
    ],
)
def test_ranges_are_read_as_people_write_them(rows, radii, counts):
    section = read_section("Diameter (µm);Count\n" + rows.replace("|", "\n"), 100)

    assert section.radii == pytest.approx(radii)
    assert section.counts == pytest.approx(counts)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Area\n962\n1479\n219", "may be pixels"),
        ("Area\n0.002\n0.013\n0.004", "µm² or in mm²"),
        ("Area (px²)\n962\n1479", "set the image's scale"),
        ("Area (µm)\n962\n1479", "not a unit of area"),
        ("Area (µm²)\n962\n-1479", "negative"),
        ("Area (mm²)\n962\n1479", "more than the section's"),
        ("Slice,Count,Total Area,%Area\na.tif,300,2.5,0.3", "Give one column of sizes"),
        ("Diameter (µm),Count\n20-50,3\n40-60,1", "overlap"),
        ("Diameter (µm),Count\n<20,3\n<40,5", "same size"),
        ("Diameter (µm),Count\n20-40,3\n50,1", "as a range too"),
        ("Diameter (µm),Aantal\n20-40,3\n40-60,1", "headed Count"),
    ],
)
def test_sizes_that_leave_doubt_are_refused(content, cause):
    with pytest.raises(TableError, match=cause):
        read_section(content, 100)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Diameter (µm),Frequency\n20,0.7\n40,0.3", "they are not whole"),
        ("Pores,Diameter (µm)\n1,35\n2,20\n3,41", "counts up by ones"),
        ("Diameter (µm),Count,Count section 2\n20,10,4\n40,3,1", "counts more pores"),
    ],
)
def test_doubtful_counts_are_asked_about(table, words):
    assert words in str(read_section(table, 100).questions[0])


def test_sizes_without_a_unit_are_not_shown_in_microns():
    """If the page showed µm already, choosing µm would not count as a correction."""
    upload = TableUpload("Diameter\n20\n35")

    with pytest.raises(TableError, match="has no unit"):
        read_section(upload, 100)

    assert upload.report.columns[0].unit is None

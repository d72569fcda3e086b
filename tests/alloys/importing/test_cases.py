"""The files in tests/cases that the importer used to misread or refuse."""

import pytest

from alloys.models import Dataset
from alloys.properties.representative import room_numbers
from tests.alloys.importing.reading import CASES

pytestmark = pytest.mark.django_db


@pytest.fixture
def case(load):
    """Return a function that imports a file, and returns its warnings and its datasets."""

    def run(name, **options):
        (path,) = CASES.glob(f"*/{name}.*")
        result = load(path.read_bytes(), **options)
        assert result.errors == []
        datasets = [Dataset.objects.get(slug=outcome.slug) for outcome in result.outcomes]
        return " ".join(map(str, result.warnings)), datasets

    return run


def values(dataset):
    return [
        (value.property.key, value.value, value.basis, value.temperature)
        for value in dataset.values.all()
    ]


def numbers(dataset):
    return room_numbers(dataset.values.all())


def chemistry(dataset):
    return {each.element: each.value or (each.low, each.high) for each in dataset.chemistry.all()}


@pytest.mark.parametrize(("name", "percent"), [("i1-carbon-equivalent", 4.02), ("ce", 4.37)])
def test_carbon_equivalent_is_not_cerium(case, name, percent):
    _, (dataset,) = case(name)

    assert numbers(dataset)["carbon_equivalent"] == percent
    assert "Ce" not in chemistry(dataset)


def test_summary_rows_are_not_heats(case):
    warnings, datasets = case("i2-spectrometer-burns")

    assert [dataset.sample for dataset in datasets] == ["Burn 1", "Burn 2"]
    assert "Row 4, “Average”" in warnings
    assert "Row 5, “SD”" in warnings


def test_a_certificate_with_iso_symbols(case):
    _, (dataset,) = case("i3-certificate")

    assert set(values(dataset)) == {
        ("yield_strength", 330, "measured", None),
        ("uts", 520, "measured", None),
        ("elongation", 26, "measured", None),
        ("reduction_of_area", 48, "measured", None),
        ("charpy_energy", 45, "measured", -20),
    }


def test_a_group_heading_gives_ppm(case):
    _, (dataset,) = case("ppm-group-heading")

    assert chemistry(dataset) == {"Si": 7, "Mg": 0.35, "Na": 0.0004, "Ca": 0.0012, "P": 0.0008}


def test_a_group_heading_gives_the_basis(case):
    _, (dataset,) = case("minimum-group-heading")

    assert [value[1:3] for value in values(dataset)] == [
        (500, "minimum"),
        (320, "minimum"),
        (7, "minimum"),
    ]


def test_headings_merged_down_beside_a_group(case):
    _, (dataset,) = case("merged-vertical-heading")

    assert numbers(dataset) == {
        "uts": 540,
        "yield_strength": 345,
        "elongation": 11.5,
        "hardness_brinell": 185,
    }


def test_min_and_max_below_a_merged_heading(case):
    _, (dataset,) = case("merged-min-max")

    assert [value[:3] for value in values(dataset)] == [
        ("uts", 500, "minimum"),
        ("uts", 600, "maximum"),
        ("hardness_brinell", 170, "minimum"),
        ("hardness_brinell", 230, "maximum"),
    ]
    assert chemistry(dataset) == {"Si": (2.3, 2.8)}


def test_an_element_on_a_row_of_minimums_is_a_lower_limit(case):
    _, (dataset,) = case("basis-minimum-chemistry")

    assert chemistry(dataset) == {"Cr": (18, None), "Ni": (8, None)}


def test_a_german_column_of_test_temperatures(case):
    _, (dataset,) = case("prueftemperatur")

    assert values(dataset) == [("uts", 510, "measured", 300)]


def test_european_headings(case):
    warnings, (dataset,) = case("european")

    assert numbers(dataset) == {
        "uts": 412,
        "yield_strength": 268,
        "elongation": 21.5,
        "reduction_of_area": 18,
        "hardness_brinell": 148,
    }
    assert ("charpy_energy", 14, "measured", -20) in values(dataset)
    assert (dataset.sample, chemistry(dataset)["Si"]) == ("H2417", 2.1)
    assert "“Date”" in warnings


def test_the_proof_stress_stands_for_the_yield_strength_beside_reh(case):
    _, (dataset,) = case("iso-headings")

    assert numbers(dataset) == {
        "uts": 540,
        "yield_strength": 345,
        "elongation": 11,
        "reduction_of_area": 9,
        "charpy_energy": 5,
    }
    assert dataset.values.get(note="upper yield, ReH").value == 350


def test_american_headings(case):
    _, (dataset,) = case("alloy-heading")

    assert (dataset.grade.name, dataset.sample) == ("65-45-12", "A123")
    assert numbers(dataset) == {  # 1 psi is 0.006894757 MPa.
        "uts": pytest.approx(499.87, abs=0.01),
        "yield_strength": pytest.approx(332.33, abs=0.01),
        "elongation": 14,
        "hardness_brinell": 179,
    }


def test_text_that_is_aligned_with_spaces(case):
    _, datasets = case("pdf-aligned")

    assert [(each.grade.name, *numbers(each).values()) for each in datasets] == [
        ("EN-GJS-400-15", 400, 250, 15),
        ("EN-GJS-500-7", 500, 320, 7),
    ]


def test_a_footer_is_named_and_left_out(case):
    warnings, (dataset,) = case("footer")

    assert numbers(dataset) == {"uts": 540, "hardness_brinell": 185}
    assert "Row 4, “Tested by: laboratory 2”" in warnings
    assert "Row 5, “Approved: 12 March 2024”" in warnings


def test_a_heat_treatment_in_a_title_is_not_a_test_temperature(case):
    warnings, (dataset,) = case("title-heat-treatment")

    assert numbers(dataset) == {"uts": 540, "hardness_brinell": 185}
    assert "austenitized at 900 C”: This seems to describe a heat treatment" in warnings


def test_bronze_is_a_copper_alloy(case):
    warnings, (dataset,) = case("bronze")

    assert dataset.grade.family.key == "copper"
    assert "“Bronze”: It was read as the family Copper" in warnings


def test_a_card_carries_a_hot_yield_strength_of_another_basis(case, client):
    _, (dataset,) = case("hot-yield", publish=True)

    card = client.get(f"/api/v1/datasets/{dataset.slug}/export/abaqus/").getvalue().decode()

    lines = card.partition("*PLASTIC\n")[2].partition("*")[0].splitlines()
    rows = [[float(number) for number in line.split(",")] for line in lines]
    first_yield = {celsius: stress for stress, strain, celsius in rows if strain == 0}
    # True stress: 180 (1 + 180 / 72,000) and 50 (1 + 50 / 72,000).
    assert first_yield == pytest.approx({20: 180.45, 250: 50.03}, rel=0.003)
    assert "50 MPa, measured" in card.replace("\n** ", " ")

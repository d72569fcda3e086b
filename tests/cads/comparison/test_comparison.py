"""Comparing datasets. Expected differences are worked by hand from the published values."""

import io
import re

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from alloys.choosing.differences import difference_text
from alloys.models import Dataset
from cads.comparison.plots import SHADING_CAPTIONS, overlaid_plots
from cads.comparison.table import ComparedCell
from tests.factories import HUB_IRON, MATERIAL_M, make_dataset

pytestmark = pytest.mark.django_db

SPECIFIED = "65-45-12-leth-iron"
ALUMINUM = "a356-0-t6-shah-tartaglia-2015"
THREE_DATASETS = {"dataset": [HUB_IRON, SPECIFIED, ALUMINUM]}


def differences(page, key):
    """Return the difference and the mismatch in each column of a property's row."""
    (row,) = (row for row in page.context["table"].rows if row.property.key == key)
    return [
        (cell.difference, cell.mismatch) if isinstance(cell, ComparedCell) else ("", "")
        for cell in row.cells
    ]


def test_differences_are_from_the_baseline_and_unlike_bases_are_flagged(client):
    page = client.get("/compare/", THREE_DATASETS)

    # 448.2 and 283 against 579 MPa; 12 against 13 %.
    assert differences(page, "uts") == [
        ("", ""),
        ("−23 %", "minimum against measured"),
        ("−51 %", ""),
    ]
    assert differences(page, "elongation")[1][0] == "−1 point"
    assert (
        differences(client.get("/compare/", THREE_DATASETS | {"baseline": ALUMINUM}), "uts")[0][0]
        == "+105 %"
    )


@pytest.mark.parametrize(
    ("number", "base", "kind", "system", "expected"),
    [
        (660, 600, "temperature", "us", "+108 °F"),
        (-0.08, -0.1, "number", "si", "+0.02"),
        (5000, 100, "cycles", "si", "×50.0"),
        (448.16, 448.2, "stress", "si", "same"),
    ],
)
def test_a_difference_suits_its_kind(number, base, kind, system, expected):
    assert difference_text(number, base, kind, system) == expected


def test_a_yield_strength_at_another_strain_is_flagged(client):
    notes = {"plain": "", "stated": "0.2 % offset", "lower": "0.1% offset"}
    for slug, note in notes.items():
        make_dataset(slug, ("yield_strength", "200 MPa", {"note": note}))

    page = client.get("/compare/", {"dataset": list(notes)})

    assert differences(page, "yield_strength")[1:] == [
        ("same", ""),
        ("same", "other test conditions"),
    ]


def test_a_lower_bound_is_not_passed_off_as_a_value(client):
    make_dataset("value", ("elongation", "10 %"))
    make_dataset("bound", ("elongation", ">10 %"))

    page = client.get("/compare/", {"dataset": ["value", "bound"]})

    assert differences(page, "elongation")[1][1] == "a lower bound against a value"


def test_the_note_that_tells_two_datasets_apart_is_shown(client):
    page = client.get("/compare/", {"dataset": ["a206-0-t4-eck-a206", "a206-0-t4-eck-a206-2"]})

    assert "For designated areas" in page.text


def test_chemistry_and_curves_are_laid_side_by_side(client):
    slugs = {"dataset": [HUB_IRON, ALUMINUM, "hk-kubota-hk", "hf-kubota-hf"]}
    page = client.get("/compare/", slugs)

    def plotted_columns(name):
        rows = client.get(f"/compare/plots/{name}.csv", slugs).text.splitlines()[1:]
        return {row.strip('"')[0] for row in rows}

    assert "Chromium (Cr)" in page.text
    assert plotted_columns("strain-life") == {"1", "2"}
    assert plotted_columns("thermal_expansion") == {"3", "4"}


def test_twelve_are_compared_and_thirteen_refused(client, api, django_assert_max_num_queries):
    slugs = list(Dataset.objects.values_list("slug", flat=True)[:13])

    with django_assert_max_num_queries(25):
        assert client.get("/compare/", {"dataset": slugs[:12]}).status_code == 200
    assert "At most 12" in client.get("/compare/", {"dataset": slugs}).text
    assert "At most 12" in api("compare/export/pdf/", 400, dataset=slugs)["dataset"][0]


def test_a_withdrawn_dataset_is_named_but_not_shown(client):
    Dataset.objects.filter(slug=ALUMINUM).update(status="withdrawn")

    page = client.get("/compare/", THREE_DATASETS)

    assert (page.status_code, len(differences(page, "uts"))) == (400, 2)
    assert f"There is no published dataset “{ALUMINUM}”" in page.text


@pytest.mark.parametrize("start", [0, 20])
def test_means_up_to_different_temperatures_are_flagged_as_unlike(client, start):
    for slug, end in (("first", 100), ("second", 100), ("third", 50)):
        span = {"temperature_from": start, "temperature": end}
        make_dataset(slug, ("thermal_expansion", "12 µm/(m·K)", span))

    page = client.get("/compare/", {"dataset": ["first", "second", "third"]})

    flags = [bool(mismatch) for _, mismatch in differences(page, "thermal_expansion")]
    assert flags == [False, False, True]


def test_the_baseline_s_column_is_marked_and_differences_are_shown_in_the_others(client):
    make_dataset("first", ("uts", "500 MPa"))
    make_dataset("second", ("uts", "400 MPa", {"basis": "typical"}))

    page = client.get("/compare/", {"dataset": ["first", "second"], "baseline": "second"}).text

    row = page.partition(">Tensile strength<")[2].partition("</tr>")[0]
    _, first, second = row.split("<td")
    assert "+25 %" in first
    assert "Unlike: measured against typical" in first
    assert "baseline" not in first
    assert 'class="number baseline"' in second
    assert "%" not in second


def test_a_dataset_is_added_by_name(client):
    page = client.get("/compare/", {"dataset": HUB_IRON, "q": "cf8m"})

    assert page.context["search_results"][0][1].startswith(f"?dataset={HUB_IRON}&dataset=cf8m")


def test_the_workbook_has_numbers_in_the_chosen_units(client):
    Dataset.objects.filter(slug=SPECIFIED).update(sample="=1+1")

    response = client.get("/api/v1/compare/export/xlsx/", THREE_DATASETS | {"units": "us"})

    book = load_workbook(io.BytesIO(response.getvalue()))
    rows = book["Figures"].values
    row = next(row for row in rows if row[:2] == ("Tensile strength", "2. 65-45-12"))
    assert row[2:7] == (pytest.approx(65), None, None, "ksi", "minimum")
    assert row[9:11] == ("−23 %", "minimum against measured")
    assert {cell.data_type for line in book["Side by side"] for cell in line} <= {"s", "n"}


def curves_in_each_plot(pdf_pages):
    """Count the curves in each of a PDF's plots, which are vector drawings.

    A plot's data lies between a clipping operator (W*) and the next restore (Q). A curve is a run
    of at least ten line segments (l) that is then stroked (S).
    """
    operators = " ".join(
        operator.decode() for page in pdf_pages for _, operator in page.get_contents().operations
    )
    plots = re.findall(r"W\* (.*?) Q", operators)
    return [len(re.findall(r"(?:l ){10,}S", plot)) for plot in plots]


def test_the_pdf_has_figures_flags_curves_and_sources(client):
    response = client.get("/api/v1/compare/export/pdf/", THREE_DATASETS)

    pages = PdfReader(io.BytesIO(response.getvalue())).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for expected in ("579 measured", "−23 %", "unlike: minimum against measured", "Leth Iron"):
        assert expected in text
    # There are two plots, each with a curve for the two datasets that have strain-life constants.
    assert curves_in_each_plot(pages) == [2, 2]
    assert text.count("Strain-life curve") == text.count("Reversals to failure, 2N") == 1
    assert text.count("Cyclic stress-strain curve") == 1


def figures_sheet(client, *slugs):
    response = client.get("/api/v1/compare/export/xlsx/", {"dataset": slugs})
    return list(load_workbook(io.BytesIO(response.getvalue()))["Figures"].values)[1:]


def test_the_workbook_puts_a_difference_beside_the_value_that_it_is_of(client):
    minimum = {"basis": "minimum"}
    make_dataset("base", ("uts", "400 MPa", minimum))
    make_dataset("other", ("uts", "600 MPa"), ("uts", "440 MPa", minimum))

    rows = figures_sheet(client, "base", "other")

    assert {row[2]: row[9] for row in rows[1:]} == {600: None, 440: "+10 % in the minimum value"}


def test_the_workbook_keeps_the_range_of_a_mean(client):
    span = {"temperature_from": 20, "temperature": 100}
    make_dataset("made", ("thermal_expansion", "11 µm/(m·K)", span))

    assert "20–100 °C" in figures_sheet(client, "made")[0][8]


def make_fatigue_dataset(slug, has_cyclic_curve=True, **changes):
    """Make a dataset with the strain-life constants of MATERIAL_M."""
    values = []
    for key, number in (MATERIAL_M | changes).items():
        if has_cyclic_curve or not key.startswith("cyclic"):
            is_stress = number > 100
            values.append((key, f"{number} MPa" if is_stress else str(number)))
    return make_dataset(slug, *values)


def test_overlaid_cyclic_curves_shade_what_any_of_them_extrapolates():
    ductile = make_fatigue_dataset("ductile")
    brittle = make_fatigue_dataset("brittle", fatigue_ductility_coefficient=0.01)

    for datasets in ([ductile, brittle], [brittle, ductile]):
        plot = overlaid_plots(datasets, "si")["cyclic"]
        # At 200 reversals: 900 / 170000 × 200^−0.08 + 0.01 × 200^−0.64 = 0.380 %.
        assert plot.shaded[0][0] == pytest.approx(0.380, abs=0.001)
        assert plot.shaded[0][1] == max(line.x[-1] for line in plot.lines) > 1
        assert SHADING_CAPTIONS["strain-life"] not in plot.caption


def test_an_overlaid_cyclic_curve_says_that_it_is_derived():
    datasets = [
        make_fatigue_dataset("stated"),
        make_fatigue_dataset("derived", has_cyclic_curve=False),
    ]

    lines = overlaid_plots(datasets, "si")["cyclic"].lines

    assert ["derived" in line.label for line in lines] == [False, True]


def test_an_overlaid_curve_keeps_its_test_conditions():
    dataset = make_dataset(condition="solution treated and artificially aged")
    points = [[1e4, 200], [1e6, 100]]
    dataset.curves.create(kind="s-n", points=points, temperature=250, stress_ratio=0.1)

    assert "At 250 °C. R = 0.1" in overlaid_plots([dataset], "si")["curve-s-n"].lines[0].label


def test_a_dataset_s_lines_of_different_bases_differ_in_style():
    values = [
        ("uts", f"{strength - degrees / 10} MPa", {"basis": basis, "temperature": degrees})
        for basis, strength, temperatures in (
            ("typical", 500, (20, 300)),
            ("design", 300, (20, 300)),
            ("minimum", 400, (20,)),
        )
        for degrees in temperatures
    ]

    lines = overlaid_plots([make_dataset("made", *values)], "si")["uts"].lines

    assert sorted(line.style for line in lines) == ["dashed", "dots", "joined"]

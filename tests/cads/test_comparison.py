"""Expected differences are worked by hand from the published figures."""

import io

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from alloys.choosing.comparison import difference_text
from alloys.models import Dataset
from tests.factories import HUB_IRON

pytestmark = pytest.mark.django_db

SPECIFIED, ALUMINUM = "65-45-12-leth-iron", "a356-0-t6-shah-tartaglia-2015"
THREE = {"dataset": [HUB_IRON, SPECIFIED, ALUMINUM]}


def cells(page, key):
    groups = page.context["comparison"].groups.values()
    (line,) = (line for lines in groups for line in lines if line.property.key == key)
    return [(cell.difference, cell.doubt) for cell in line.cells]


def test_differences_are_from_the_baseline_and_unlike_bases_are_flagged(client):
    page = client.get("/compare/", THREE)

    # 448.2 and 283 against 579 MPa; 12 against 13 %.
    assert cells(page, "uts") == [("", ""), ("−23 %", "minimum against measured"), ("−51 %", "")]
    assert cells(page, "elongation")[1][0] == "−1 points"
    assert cells(client.get("/compare/", THREE | {"baseline": ALUMINUM}), "uts")[0][0] == "+105 %"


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


def test_chemistry_and_curves_are_laid_side_by_side(client):
    slugs = {"dataset": [HUB_IRON, ALUMINUM, "hk-kubota-hk", "hf-kubota-hf"]}
    page = client.get("/compare/", slugs)

    def series(name):
        rows = client.get(f"/compare/plots/{name}.csv", slugs).text.splitlines()[1:]
        return {row.strip('"')[0] for row in rows}

    assert "Chromium (Cr)" in page.text
    assert (series("strain-life"), series("thermal_expansion")) == ({"1", "2"}, {"3", "4"})


def test_twelve_are_compared_and_thirteen_refused(client, api, django_assert_max_num_queries):
    slugs = list(Dataset.objects.values_list("slug", flat=True)[:13])

    with django_assert_max_num_queries(25):
        assert client.get("/compare/", {"dataset": slugs[:12]}).status_code == 200
    assert "At most 12" in client.get("/compare/", {"dataset": slugs}).text
    assert "At most 12" in api("compare/export/pdf/", 400, dataset=slugs)["dataset"][0]


def test_a_withdrawn_dataset_is_named_but_not_shown(client):
    Dataset.objects.filter(slug=ALUMINUM).update(status="withdrawn")

    page = client.get("/compare/", THREE)

    assert (page.status_code, len(cells(page, "uts"))) == (400, 2)
    assert f"There is no published dataset “{ALUMINUM}”" in page.text


def test_a_dataset_is_added_by_name(client):
    page = client.get("/compare/", {"dataset": HUB_IRON, "q": "cf8m"})

    assert page.context["offers"][0][1].startswith(f"?dataset={HUB_IRON}&dataset=cf8m")


def test_the_workbook_has_numbers_in_the_chosen_units(client):
    Dataset.objects.filter(slug=SPECIFIED).update(sample="=1+1")

    answer = client.get("/api/v1/compare/export/xlsx/", THREE | {"units": "us"})

    book = load_workbook(io.BytesIO(answer.getvalue()))
    row = next(r for r in book["Figures"].values if r[:2] == ("Tensile strength", "2. 65-45-12"))
    assert row[2:7] == (pytest.approx(65), None, None, "ksi", "minimum")
    assert row[9:11] == ("−23 %", "minimum against measured")
    assert {cell.data_type for line in book["Side by side"] for cell in line} <= {"s", "n"}


def test_the_pdf_has_figures_flags_curves_and_sources(client):
    answer = client.get("/api/v1/compare/export/pdf/", THREE)

    pages = PdfReader(io.BytesIO(answer.getvalue())).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for expected in ("579 measured", "−23 %", "unlike: minimum against measured", "Leth Iron"):
        assert expected in text
    assert sum(len(page.images) for page in pages) == 2

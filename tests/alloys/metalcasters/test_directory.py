"""The directory. Every foundry here is made up."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from alloys.editing.history import Journal
from alloys.editing.saving import revert
from alloys.models import Change, Family, Metalcaster
from tests.staff import form_fields

pytestmark = pytest.mark.django_db

ADMIN = "/admin/alloys/metalcaster/"
LIST = """\
Name,Location,Contact,Email,Phone,Website,Metals,Processes,Weight (lb)
Test Iron Works,"Erie, PA",Sales,a@example.com,+1 555 0100,example.com,"grey iron, SG iron",green sand; no-bake,1-500
Test Light Metals,Lyon,,,,,aluminum and zinc,die casting,<=10 kg
Test Jobbing,Leeds,,,,,ferrous,sand,>=100
Test Quiet,Oslo,,,,,,,
"""  # noqa: E501


@pytest.fixture
def listed(load):
    result = load(LIST, kind="metalcaster", publish=True)
    assert (result.errors, result.warnings) == ([], [])


def test_it_ships_empty_and_says_so(client, api):
    assert api("metalcasters/")["count"] == 0
    assert "No foundry is listed yet" in client.get("/metalcasters/?family=zinc").text


def test_an_entry_has_its_contact_metals_processes_and_weight(listed, api):
    (entry,) = api("metalcasters/", q="ERIE works")["results"]

    assert entry == {
        "slug": "test-iron-works-erie-pa",
        "name": "Test Iron Works",
        "location": "Erie, PA",
        "contact": "Sales",
        "email": "a@example.com",
        "phone": "+1 555 0100",
        "url": "https://example.com",
        "families": ["gray-iron", "ductile-iron"],
        "processes": ["green-sand", "no-bake"],
        "weight": {"low": 0.45359237, "high": 226.796185, "unit": "kg", "as_published": "1-500 lb"},
        "note": "",
    }


@pytest.mark.parametrize(
    ("params", "expected"),
    [
        ({"family": "ductile-iron"}, "Iron Jobbing"),
        ({"family": "non-ferrous"}, "Light"),
        ({"family": ["zinc", "carbon-steel"]}, "Jobbing Light"),
        ({"process": "green-sand", "weight": "40 lb"}, "Iron"),
        ({"weight": 500, "units": "us"}, "Iron Jobbing"),
        ({"weight": 500}, "Jobbing"),
        ({"weight": "5 g"}, "Light"),
        ({"family": "titanium"}, ""),
        ({"family": "zinc", "weight": 1, "include_unstated": "true"}, "Light Quiet"),
    ],
)
def test_search(listed, api, params, expected):
    found = api("metalcasters/", **params)["results"]

    assert [entry["name"].split()[1] for entry in found] == expected.split()


@pytest.mark.parametrize("words", ["örebro", "OREBRO", "giesserei örebro", "Gießerei"])
def test_case_and_accents_do_not_hide_a_foundry(listed, load, api, words):
    load("Name,Location\nTest Gießerei,Örebro\n", kind="metalcaster", publish=True)

    found = api("metalcasters/", q=words)["results"]

    assert [entry["location"] for entry in found] == ["Örebro"]


@pytest.mark.parametrize(
    "params", [{"weight": "0"}, {"weight": "3 mm"}, {"family": "wood"}, {"q": "\0"}, {"x": "1"}]
)
def test_a_bad_search_is_refused(listed, api, client, params):
    assert api("metalcasters/", 400, **params).keys() == params.keys()
    assert client.get("/metalcasters/", params).status_code == 400


def test_the_page_offers_those_that_do_not_say(listed, client, django_assert_max_num_queries):
    with django_assert_max_num_queries(8):
        page = client.get("/metalcasters/?family=zinc&units=us").text

    assert "≤ 22 lb" in page
    assert "1 more foundry does not state" in page


@pytest.mark.parametrize(("weight", "status"), [("40", 200), ("0", 400)])
def test_the_directory_links_to_the_same_search_as_json(client, weight, status):
    page = client.get("/metalcasters/", {"weight": weight})

    url = f"/api/v1/metalcasters/?weight={weight}&units=si"
    assert page["Link"] == f'<{url}>; rel="alternate"; type="application/json"'
    assert page.status_code == client.get(url).status_code == status


def test_an_entry_links_to_no_json_since_the_api_has_no_route_for_one(listed, client):
    page = client.get("/metalcasters/test-quiet-oslo/")

    assert (page.status_code, page.has_header("Link")) == (200, False)
    assert client.get("/api/v1/metalcasters/test-quiet-oslo/").status_code == 404


def test_drafts_are_hidden(load, api, client):
    load(LIST, kind="metalcaster")

    assert api("metalcasters/")["count"] == 0
    assert client.get("/metalcasters/test-quiet-oslo/").status_code == 404


def test_importing_again_updates_and_keeps_what_is_left_blank(listed, load):
    result = load('Name,Place,Phone\ntest iron works,"Erie, PA",7\n', kind="metalcaster")

    entry = Metalcaster.objects.get(location="Erie, PA")
    assert result.summary == "0 created, 1 changed, 0 unchanged"
    assert (entry.phone, entry.weight, entry.families.count()) == ("7", "1-500 lb", 2)


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Weight", "1-500", "has no unit"),
        ("Weight", "500 kg", "Give a range"),
        ("Metals", '"zinc, wood"', "“wood” is not a known family"),
        ("Website", "ftp://example.com", "https://"),
        ("Website", "javascript:alert(1)", "URL"),
        ("Email", "nobody", "valid email"),
    ],
)
def test_one_bad_cell_stops_the_import(load, heading, cell, cause):
    result = load(f"Name,{heading}\nGood,\nBad,{cell}\n", kind="metalcaster")

    assert cause in str(result.errors[0])
    assert str(result.errors[0]).startswith("Row 3, column B")
    assert not Metalcaster.objects.exists()


def test_the_template_imports_once_filled_in(reviewer):
    book = load_workbook(io.BytesIO(reviewer.get(f"{ADMIN}import/template-rows.xlsx").content))
    book.active.append(["Test Works", "Erie", "", "", "", "", "Zinc", "Die casting", "1-5"])
    saved = io.BytesIO()
    book.save(saved)

    upload = {"file": SimpleUploadedFile("list.xlsx", saved.getvalue()), "publish": "on"}
    preview = reviewer.post(f"{ADMIN}import/", upload)
    assert not Metalcaster.objects.exists()
    reviewer.post(f"{ADMIN}import/confirm/", form_fields(preview))

    assert Metalcaster.objects.published().get().weight_high == 5


def test_an_editor_drafts_and_only_a_reviewer_publishes(editor, reviewer, client):
    zinc = Family.objects.get(key="zinc")
    editor.post(f"{ADMIN}add/", {"name": "<b>Test</b>", "families": [zinc.pk], "weight": "1-2 kg"})
    entry = Metalcaster.objects.get()
    publish = {"action": "publish", "_selected_action": [entry.pk]}

    editor.post(ADMIN, publish)
    assert client.get(entry.get_absolute_url()).status_code == 404
    reviewer.post(ADMIN, publish)
    assert "&lt;b&gt;Test" in client.get(entry.get_absolute_url()).text
    assert editor.post(f"{ADMIN}{entry.pk}/delete/", {"post": "yes"}).status_code == 403


def test_a_deletion_can_be_reverted(listed, reviewer):
    entry = Metalcaster.objects.get(location="Lyon")
    reviewer.post(f"{ADMIN}{entry.pk}/delete/", {"post": "yes"})

    revert(Journal(None, "Test"), [Change.objects.get(kind="metalcaster", after__isnull=True)])

    restored = Metalcaster.objects.get(location="Lyon")
    assert [family.key for family in restored.families.all()] == ["aluminum", "zinc"]

"""What the admin shows when it refuses a request."""

import pytest

from alloys.editing.history import Journal, differences
from alloys.editing.saving import set_status, store
from alloys.models import Change, Status
from tests.alloys.admin.test_admin import change_url, stored_record
from tests.factories import make_dataset
from tests.staff import form_fields

pytestmark = pytest.mark.django_db

TYPING = {"note": "My long note", "values-0-as_published": "512 MPa"}


@pytest.fixture
def draft(db):
    return make_dataset("made", ("uts", "500 MPa"), status="draft")


def publish(reviewer):
    set_status(Journal(reviewer.user, "Test"), ["made"], Status.PUBLISHED)


def test_typing_is_kept_when_the_draft_was_published_meanwhile(editor, reviewer, draft):
    opened = form_fields(editor.get(change_url(draft)))
    publish(reviewer)
    before = stored_record("made")

    page = editor.post(change_url(draft), opened | TYPING)

    assert "rex changed it" in page.text
    assert "Only a reviewer may change it now" in page.text
    assert TYPING.items() <= form_fields(page).items()
    assert "was not saved" in editor.post(change_url(draft), form_fields(page)).text
    assert (stored_record("made"), Change.objects.count()) == (before, 1)


def test_the_current_version_does_not_let_an_editor_change_published_data(editor, reviewer, draft):
    publish(reviewer)
    before = stored_record("made")

    page = editor.post(change_url(draft), form_fields(reviewer.get(change_url(draft))) | TYPING)

    assert "Only a reviewer may change it now" in page.text
    assert (stored_record("made"), Change.objects.count()) == (before, 1)


def test_typing_is_kept_when_a_grade_became_visible_meanwhile(editor, reviewer, draft):
    opened = form_fields(editor.get(change_url(draft.grade)))
    publish(reviewer)

    page = editor.post(change_url(draft.grade), opened | {"name": "Renamed"})

    draft.grade.refresh_from_db()
    assert "Only a reviewer may change it now" in page.text
    assert (form_fields(page)["name"], draft.grade.name) == ("Renamed", "Testalloy")


@pytest.mark.exhaustive
def test_a_change_that_was_undone_meanwhile_is_a_conflict(editor, reviewer, draft):
    opened, before = form_fields(editor.get(change_url(draft))), stored_record("made")
    for state in (before | {"sample": "other"}, before):
        store(Journal(reviewer.user, "Test"), "dataset", "made", state)

    page = editor.post(change_url(draft), opened | TYPING)

    assert "rex changed it" in page.text
    assert TYPING.items() <= form_fields(page).items()
    assert stored_record("made") == before


@pytest.mark.parametrize(
    ("page", "status"),
    [
        ("alloys/dataset/add/?grade=abc", 200),
        (f"alloys/dataset/add/?source={10**30}&process=abc&grade=", 200),
        ("alloys/grade/add/?family=abc", 200),
        ("alloys/dataset/add/?copy=%00", 400),
        ("alloys/change/?key=%00", 400),
        ("alloys/change/?key=%2500", 200),
        ("alloys/dataset/?status__exact=%00", 400),
        ("autocomplete/?term=%00&app_label=alloys&model_name=dataset&field_name=grade", 400),
    ],
)
def test_a_malformed_address_is_not_a_server_error(editor, page, status):
    assert editor.get(f"/admin/{page}").status_code == status


def test_a_grade_in_the_address_is_filled_in(editor, draft):
    page = editor.get("/admin/alloys/dataset/add/", {"grade": draft.grade_id})

    assert form_fields(page)["grade"] == str(draft.grade_id)


def test_differences_are_put_in_words():
    value = {"value": "300 MPa", "basis": "typical", "basis_inferred": True}

    assert differences(None, {"values.yield_strength": [value]}) == [
        ("yield strength", "", "300 MPa (basis typical, basis inferred)")
    ]


def test_the_source_of_a_draft_is_unknown_to_a_search(client, api, reviewer, draft, find):
    assert "Did you mean" not in str(api("datasets/", 400, source="tes"))
    assert "not a known source" in str(api("datasets/", 400, source="test"))
    assert "Synthetic" not in client.get("/?source=test").text

    publish(reviewer)

    assert "Did you mean" in str(api("datasets/", 400, source="tes"))
    assert find(source="test") == ["made"]

"""Saving the form of a record that a colleague has deleted since it was opened."""

import pytest
from django.contrib.auth.models import Permission

from alloys.editing.history import Journal
from alloys.editing.saving import revert, store
from alloys.models import Change, Dataset
from alloys.records import RECORD_TYPES
from tests.contract.site import make_records
from tests.factories import make_dataset
from tests.staff import form_fields
from tests.sweeps import sweep

pytestmark = pytest.mark.django_db

KINDS = ["dataset", "moldmaterial", "processstatement", "metalcaster"]


def list_url(record):
    return f"/admin/{record._meta.app_label}/{record._meta.model_name}/"


def open_then_delete(client, colleague, record):
    """Return the URL and the fields of a record's form, which the colleague then deletes."""
    url = f"{list_url(record)}{record.pk}/change/"
    fields = form_fields(client.get(url))
    store(Journal(colleague.user, "Test"), record._meta.model_name, record.slug, None)
    return url, fields


@pytest.mark.parametrize("kind", sweep(KINDS, quick=["processstatement"]))
def test_what_was_entered_is_kept_and_a_second_save_creates_the_record(editor, reviewer, kind):
    records = make_records("gone", "draft")
    records["dataset"].attachments.filter(kind="micrograph").delete()
    before = RECORD_TYPES[kind].stored_record("gone")
    url, fields = open_then_delete(editor, reviewer, records[kind])

    page = editor.post(url, fields | {"note": "My long note"})

    add_url = f"{list_url(records[kind])}add/"
    assert "rex deleted it" in page.text
    assert f'action="{add_url}"' in page.text
    assert RECORD_TYPES[kind].stored_record("gone") is None

    assert editor.post(add_url, form_fields(page)).status_code == 302
    assert RECORD_TYPES[kind].stored_record("gone") == before | {"note": "My long note"}
    assert [(change.author, change.action) for change in Change.objects.all()] == [
        ("edith", "created"),
        ("rex", "deleted"),
    ]


@pytest.mark.exhaustive
def test_a_row_that_was_marked_for_deletion_does_not_come_back(editor, reviewer):
    draft = make_dataset("gone", ("uts", "500 MPa"), ("elongation", "9 %"), status="draft")
    url, fields = open_then_delete(editor, reviewer, draft)

    page = editor.post(url, fields | {"values-0-DELETE": "on", "values-1-as_published": "11 %"})
    editor.post(f"{list_url(draft)}add/", form_fields(page))

    assert Dataset.objects.get(slug="gone").values.get().as_published == "11 %"


@pytest.mark.exhaustive
def test_a_record_that_was_restored_is_not_created_twice(editor, reviewer):
    draft = make_dataset("gone", status="draft")
    url, fields = open_then_delete(editor, reviewer, draft)
    revert(Journal(reviewer.user, "Test"), Change.objects.all())

    page = editor.post(url, fields | {"note": "My long note"})
    second_page = editor.post(f"{list_url(draft)}add/", form_fields(page))

    assert "has since been restored" in page.text
    assert "already exists" in second_page.text
    assert form_fields(second_page)["note"] == "My long note"


@pytest.mark.exhaustive
def test_a_user_who_may_not_add_sees_what_they_entered_but_cannot_save_it(editor, reviewer):
    editor.user.groups.get().permissions.remove(Permission.objects.get(codename="add_dataset"))
    draft = make_dataset("gone", ("uts", "500 MPa"), status="draft")
    url, fields = open_then_delete(editor, reviewer, draft)

    page = editor.post(url, fields | {"values-0-as_published": "512 MPa"})

    shown_fields = form_fields(page)
    assert shown_fields["values-0-as_published"] == "512 MPa"
    assert "Ask a colleague" in page.text
    assert editor.post(f"{list_url(draft)}add/", shown_fields).status_code == 403
    editor.post(f"{list_url(draft)}add/", shown_fields | {"_deleted_key": "gone"})
    assert not Dataset.objects.filter(slug="gone").exists()


@pytest.mark.exhaustive
def test_a_deleted_grade_keeps_what_was_entered(editor, reviewer):
    draft = make_dataset("gone", status="draft")
    draft.delete()
    url, fields = open_then_delete(editor, reviewer, draft.grade)

    page = editor.post(url, fields | {"name": "Renamed"})

    assert "rex deleted it" in page.text
    assert form_fields(page)["name"] == "Renamed"


@pytest.mark.exhaustive
@pytest.mark.parametrize("version", ["", "x", "x:\0", "x:" + "y" * 500])
def test_a_malformed_form_for_an_unknown_record_is_not_a_server_error(editor, version):
    fields = {"version": version, "values-TOTAL_FORMS": "x", "values-99999-note": "A note"}

    page = editor.post("/admin/alloys/dataset/999999/change/", fields)

    assert "it was deleted" in page.text

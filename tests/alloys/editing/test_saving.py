"""``saving_edits``, which every way to save a record goes through."""

import pytest
from django.core.exceptions import PermissionDenied

from alloys.editing.history import Journal
from alloys.editing.saving import Edit, saving_edits
from alloys.models import Change, Dataset, IndexEntry
from tests.factories import make_dataset

pytestmark = pytest.mark.django_db

DRAFT = {"status": "draft"}
PUBLISHED = {"status": "published"}


def test_one_forbidden_edit_stops_the_batch_before_anything_is_written(editor):
    edits = [Edit("allowed", None, DRAFT), Edit("forbidden", DRAFT, PUBLISHED)]

    with (
        pytest.raises(PermissionDenied, match="forbidden"),
        saving_edits(Journal(editor.user, "Test"), "dataset", edits),
    ):
        pytest.fail("The rows would have been written.")

    assert not Change.objects.exists()


def test_the_history_gets_the_record_that_the_block_stored():
    edit = Edit("made", None, DRAFT)

    with saving_edits(Journal(None, "Test"), "dataset", [edit]):
        edit.after = DRAFT | {"note": "As stored"}

    assert Change.objects.get().after == {"status": "draft", "note": "As stored"}


@pytest.mark.parametrize(
    ("update_index", "expected"), [("all", []), ("except drafts", []), ("none", ["made"])]
)
def test_a_return_to_draft_reaches_the_index_unless_that_is_turned_off(update_index, expected):
    make_dataset("made", ("uts", "500 MPa"))
    edits = [Edit("made", PUBLISHED, DRAFT)]

    with saving_edits(Journal(None, "Test"), "dataset", edits, update_index=update_index):
        Dataset.objects.filter(slug="made").update(status="draft")

    indexed = IndexEntry.objects.filter(dataset__slug="made", key="uts")
    assert list(indexed.values_list("dataset__slug", flat=True)) == expected

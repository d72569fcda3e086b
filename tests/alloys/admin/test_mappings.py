"""Staff change and delete the importer's remembered mappings."""

import pytest
from django.contrib.auth.models import Permission

from alloys.admin.mappings import input_name_of
from alloys.models import ColumnMapping
from tests.staff import form_fields


@pytest.fixture
def address(db):
    mapping = ColumnMapping.objects.create(
        kind="dataset",
        headings=["Heat", "<Wert 1>", "Remarks", ""],
        columns={"<Wert 1>": "UTS (ksi)", "Remarks": None, "column D": "HB"},
        file_name="january.csv",
    )
    return f"/admin/alloys/columnmapping/{mapping.pk}/"


def change(client, address, correction, **changes):
    fields = form_fields(client.get(f"{address}change/")) | changes
    fields[input_name_of("<Wert 1>")] = correction
    return client.post(f"{address}change/", fields)


def test_one_correction_is_changed_and_the_others_stay(editor, address):
    assert change(editor, address, "UTS (MPa)", heading_row="3").status_code == 302

    mapping = ColumnMapping.objects.get()
    assert mapping.columns == {"<Wert 1>": "UTS (MPa)", "Remarks": None, "column D": "HB"}
    assert (mapping.heading_row, mapping.author) == (3, "edith")


@pytest.mark.parametrize("text", ["Wibble", "UTS (kg)"])
def test_a_heading_that_the_importer_would_refuse_is_not_saved(editor, address, text):
    page = change(editor, address, text)

    assert "errorlist" in page.text
    assert "<Wert 1>" not in page.text
    assert ColumnMapping.objects.get().columns["<Wert 1>"] == "UTS (ksi)"


def test_a_mapping_is_deleted(editor, address):
    editor.post(f"{address}delete/", {"post": "yes"})

    assert not ColumnMapping.objects.exists()


def test_permission_to_view_allows_nothing_else(editor, address):
    writing = Permission.objects.filter(
        codename__in=["change_columnmapping", "delete_columnmapping"]
    )
    editor.user.groups.get().permissions.remove(*writing)

    assert "is UTS (ksi)" in editor.get(f"{address}change/").text
    assert change(editor, address, "UTS (MPa)").status_code == 403
    assert editor.post(f"{address}delete/", {"post": "yes"}).status_code == 403

"""The pages show how a table was read, and take corrections without a second upload.

The forms are sent as a browser without JavaScript sends them. The expected lives and constants
are those of independent solutions for the files in tests/cases.
"""

import os
import time
from pathlib import Path

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from alloys.web.uploads.store import CALCULATOR_UPLOADS
from tests.alloys.spreadsheets.workbooks import workbook_bytes
from tests.factories import GRAY_IRON
from tests.staff import form_fields

pytestmark = pytest.mark.django_db

CASES = Path(__file__).parents[2] / "cases"
FIT, HISTORY, NODES, POROSITY = (
    f"/fatigue/{name}/" for name in ("fit", "history", "nodes", "porosity")
)
STRESSES = [[300], [-300], [200], [-100]]


@pytest.fixture(autouse=True)
def _empty_store(settings, tmp_path):
    settings.UPLOAD_DIR = tmp_path


def case(name):
    return (CASES / name).read_bytes()


def workbook(**rows_by_sheet):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in rows_by_sheet.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return workbook_bytes(book)


def submit(page, **changes):
    """Send the page's form again, with some inputs changed or a button pressed."""
    fields = form_fields(page, page.status_code) | changes
    return page.client.post(page.request["PATH_INFO"], fields)


def upload(client, path, content, **changes):
    return submit(client.get(path), upload=SimpleUploadedFile("run 7.dat", content), **changes)


def confirm(page, **changes):
    return submit(page, reading_confirm="", **changes)


def read_as(page):
    columns = page.context["reading"]["report"].columns
    return [(column.heading, column.meaning, column.unit) for column in columns]


def largest_range(page):
    return max(loop["range"] for loop in page.context["worst_loops"])


# The kept file.


def test_another_material_needs_no_second_upload(client):
    first = upload(client, HISTORY, workbook(Run=[["Stress (MPa)"], [150], [-150]]))

    second = submit(first, dataset=GRAY_IRON, scale="0.5")

    assert second.context["material"].dataset.slug == GRAY_IRON
    assert largest_range(second) == 150
    assert "the file run 7.dat" in second.text


def test_editing_the_copy_of_a_file_replaces_the_file(client):
    first = upload(client, HISTORY, b"Stress (MPa)\n300\n-300\n")

    second = submit(first, pasted="Stress (MPa)\r\n200\r\n-200")

    assert largest_range(second) == 400
    assert "used in place of the file “run 7.dat”" in second.text


def test_removing_a_file_deletes_it(client):
    page = submit(upload(client, HISTORY, b"Stress (MPa)\n300\n-300\n"), remove_file="")

    assert form_fields(page, 400)["pasted"] == ""
    assert list(CALCULATOR_UPLOADS.folder.iterdir()) == []


def test_another_browser_cannot_use_a_kept_file(client):
    fields = form_fields(upload(client, HISTORY, workbook(Run=[["Stress (MPa)"], *STRESSES])))

    page = Client().post(HISTORY, fields)
    Client().post(HISTORY, fields | {"remove_file": ""})

    assert page.status_code == 400
    assert "no longer kept" in page.text
    assert client.post(HISTORY, fields).status_code == 200


def test_a_kept_file_expires(client):
    first = upload(client, HISTORY, workbook(Run=[["Stress (MPa)"], *STRESSES]))
    (path,) = CALCULATOR_UPLOADS.folder.iterdir()
    os.utime(path, (0, time.time() - 4.1 * 3600))

    second = submit(first)

    assert "“run 7.dat” is no longer kept" in second.text
    assert not path.exists()


def test_a_file_over_the_limit_is_not_kept(client, monkeypatch):
    monkeypatch.setattr("alloys.spreadsheets.reading.MAX_UPLOAD_BYTES", 10)

    page = upload(client, HISTORY, b"Stress (MPa)\n300\n-300\n")

    assert page.status_code == 400
    assert list(CALCULATOR_UPLOADS.folder.glob("*")) == []


def test_markup_in_a_file_stays_text(client):
    page = upload(client, HISTORY, workbook(Run=[["Stress (MPa)", "<i>x</i>"], [1, "<i>y</i>"]]))

    assert "&lt;i&gt;x" in page.text
    assert "<i>x" not in page.text
    assert "<i>y" not in page.text

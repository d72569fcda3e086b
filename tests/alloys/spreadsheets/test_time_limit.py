"""The time limit and the queue for uploaded files. The clock is faked, so nothing is timed."""

import io
import itertools
import threading

import openpyxl
import pytest

from alloys.spreadsheets import time_limit
from alloys.spreadsheets.tables import read_columns
from tests.factories import HUB_IRON

from .workbooks import workbook_bytes

RAINFLOW = "/api/v1/fatigue/rainflow/"
LONG_TABLE = "Stress\n" + "1000.5\n-1 000.5\n" * 5000


@pytest.fixture
def slow_clock(monkeypatch):
    """Make the CPU clock advance by a second each time that it is read."""
    monkeypatch.setattr(time_limit.time, "thread_time", itertools.count().__next__)


def long_workbook():
    book = openpyxl.Workbook()
    for number in range(12_000):
        book.active.append([(-1) ** number])
    return workbook_bytes(book)


@pytest.mark.parametrize("build", [LONG_TABLE.encode, long_workbook], ids=["text", "xlsx"])
def test_a_file_that_takes_too_long_is_refused_with_the_cause(client, db, slow_clock, build):
    response = client.post(RAINFLOW, {"file": io.BytesIO(build())})

    assert response.status_code == 400
    assert "limit of 20 seconds" in response.json()["file"][0]
    assert not time_limit._large_file_lock.locked()


@pytest.mark.parametrize(("cell", "status"), [("1000.5", 200), ("1 000.5", 400)])
def test_only_a_regular_table_is_given_twice_the_time(client, db, monkeypatch, cell, status):
    times = itertools.chain([0], itertools.repeat(15))
    monkeypatch.setattr(time_limit.time, "thread_time", times.__next__)
    table = "Stress (MPa)\n" + f"{cell} MPa\n-{cell} MPa\n" * 15_000
    form = {"dataset": HUB_IRON, "file": table}

    response = client.post("/api/v1/fatigue/damage/", form | {"scale": 0.3})

    assert (response.status_code, "limit of 10 seconds" in response.text) == (status, status == 400)


@pytest.mark.parametrize(
    ("path", "field"), [("/api/v1/fatigue/nodes/", "file"), ("/fatigue/nodes/", "pasted")]
)
def test_a_download_that_takes_too_long_is_refused_whole(client, db, slow_clock, path, field):
    table = "Node,Stress amplitude (MPa),Note\n" + "1,200,=A1\n" * 100
    response = client.post(path, {"dataset": HUB_IRON, field: table, "download": "true"})
    assert (response.status_code, "limit of 20 seconds" in response.text) == (400, True)


def test_a_page_says_so_too(client, db, slow_clock):
    form = {"dataset": HUB_IRON, "pasted": LONG_TABLE}
    assert "limit of 20 seconds" in client.post("/fatigue/history/", form).text


def test_an_operator_can_allow_longer(client, db, slow_clock, settings):
    settings.READING_SECONDS = 10**6
    response = client.post(RAINFLOW, {"file": LONG_TABLE, "repeating": "true"})
    assert response.json()["cycles"][0]["range"] == 2001


def test_the_command_line_and_staff_imports_have_no_limit(admin_client, slow_clock):
    assert len(read_columns(LONG_TABLE).rows) == 10_000

    table = b"Family,Grade,Source,UTS (MPa)\ngray iron,Test,Lab,250" + b"\n" * 20_000
    page = admin_client.post("/admin/alloys/dataset/import/", {"file": io.BytesIO(table)})
    assert "1 created" in page.text


def test_large_files_are_read_one_at_a_time_and_a_small_one_does_not_wait():
    def read(size):
        with time_limit.time_limit(10):
            time_limit.check_time_limit(size=size)

    large, small = (threading.Thread(target=read, args=[size]) for size in (50 * 10**6, 1000))
    with time_limit.time_limit(10):
        time_limit.check_time_limit(size=50 * 10**6)
        large.start()
        small.start()
        small.join(60)
        large.join(0.1)
        assert (small.is_alive(), large.is_alive()) == (False, True)
    large.join(60)
    assert not large.is_alive()


@pytest.mark.parametrize(
    ("path", "field"), [(RAINFLOW, "file"), ("/fatigue/history/", "upload")], ids=["API", "page"]
)
@pytest.mark.parametrize("slots", [0, 1], ids=["no room to wait", "waited too long"])
def test_a_large_file_that_cannot_be_queued_is_asked_to_come_back(
    client, db, settings, monkeypatch, path, field, slots
):
    settings.READING_SECONDS = 1
    monkeypatch.setattr(time_limit, "LARGE_FILE_BYTES", 10)
    monkeypatch.setattr(time_limit, "_queue_slots", threading.Semaphore(slots))
    form = {field: io.BytesIO(b"Stress\n100\n-100\n")}
    if path != RAINFLOW:
        form["dataset"] = HUB_IRON

    with time_limit._large_file_lock:
        response = client.post(path, form)

    assert (response.status_code, response["Retry-After"]) == (429, "1")
    assert "reading other large files" in response.text

"""What reading a visitor's file may cost. The clock is a stand-in, so nothing here is timed."""

import io
import itertools
import threading

import openpyxl
import pytest

from alloys.spreadsheets import time_limit
from alloys.spreadsheets.columns import read_columns
from tests.factories import HUB_IRON

from .test_fast_paths import saved

RAINFLOW = "/api/v1/fatigue/rainflow/"
LONG_TABLE = "Stress\n" + "1000.5\n-1 000.5\n" * 5000


@pytest.fixture
def slow_clock(monkeypatch):
    """Every look at the clock costs a second."""
    monkeypatch.setattr(time_limit.time, "thread_time", itertools.count().__next__)


def long_workbook():
    book = openpyxl.Workbook()
    for number in range(12_000):
        book.active.append([(-1) ** number])
    return saved(book)


@pytest.mark.parametrize("content", [LONG_TABLE.encode(), long_workbook()], ids=["text", "xlsx"])
def test_a_file_that_takes_too_long_is_refused_with_the_cause(client, db, slow_clock, content):
    answer = client.post(RAINFLOW, {"file": io.BytesIO(content)})

    assert answer.status_code == 400
    assert "limit of 20 seconds" in answer.json()["file"][0]
    assert not time_limit._turn.locked()


@pytest.mark.parametrize(("cell", "status"), [("1000.5", 200), ("1 000.5", 400)])
def test_only_a_regular_table_is_given_twice_the_time(client, db, monkeypatch, cell, status):
    times = itertools.chain([0], itertools.repeat(15))
    monkeypatch.setattr(time_limit.time, "thread_time", times.__next__)
    table = "Stress (MPa)\n" + f"{cell} MPa\n-{cell} MPa\n" * 15_000
    given = {"dataset": HUB_IRON, "file": table}

    answer = client.post("/api/v1/fatigue/damage/", given | {"scale": 0.3})

    assert (answer.status_code, "limit of 10 seconds" in answer.text) == (status, status == 400)


@pytest.mark.parametrize(
    ("path", "field"), [("/api/v1/fatigue/nodes/", "file"), ("/fatigue/nodes/", "pasted")]
)
def test_a_download_that_takes_too_long_is_refused_whole(client, db, slow_clock, path, field):
    table = "Node,Stress amplitude (MPa),Note\n" + "1,200,=A1\n" * 100
    answer = client.post(path, {"dataset": HUB_IRON, field: table, "download": "true"})
    assert (answer.status_code, "limit of 20 seconds" in answer.text) == (400, True)


def test_a_page_says_so_too(client, db, slow_clock):
    given = {"dataset": HUB_IRON, "pasted": LONG_TABLE}
    assert "limit of 20 seconds" in client.post("/fatigue/history/", given).text


def test_an_operator_can_allow_longer(client, db, slow_clock, settings):
    settings.READING_SECONDS = 10**6
    answer = client.post(RAINFLOW, {"file": LONG_TABLE, "repeating": "true"})
    assert answer.json()["cycles"][0]["range"] == 2001


def test_the_command_line_and_staff_imports_have_no_limit(admin_client, slow_clock):
    assert len(read_columns(LONG_TABLE).rows) == 10_000

    table = b"Family,Grade,Source,UTS (MPa)\ngray iron,Test,Lab,250" + b"\n" * 20_000
    page = admin_client.post("/admin/alloys/dataset/import/", {"file": io.BytesIO(table)})
    assert "1 created" in page.text


def test_large_files_take_turns_and_a_small_one_waits_for_none():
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
@pytest.mark.parametrize("places", [0, 1], ids=["no room to wait", "waited too long"])
def test_a_large_file_that_gets_no_turn_is_asked_to_come_back(
    client, db, settings, monkeypatch, path, field, places
):
    settings.READING_SECONDS = 1
    monkeypatch.setattr(time_limit, "LARGE", 10)
    monkeypatch.setattr(time_limit, "_waiting", threading.Semaphore(places))
    given = {field: io.BytesIO(b"Stress\n100\n-100\n")} | (
        {} if path == RAINFLOW else {"dataset": HUB_IRON}
    )

    with time_limit._turn:
        answer = client.post(path, given)

    assert (answer.status_code, answer["Retry-After"]) == (429, "1")
    assert "reading other large files" in answer.text

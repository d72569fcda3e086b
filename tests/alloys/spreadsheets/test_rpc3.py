"""RPC III time histories. The files are built here, one point at a time."""

import struct

import pytest

from alloys.spreadsheets import rpc3
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.reading import read_table_file
from fatigue.readers.histories import read_history

# Three frames of two points, in groups of four points. The nines are padding.
STORED = [1, -2, 3, -4, 10, 20, 30, 40, 5, -6, 9, 9, 50, 60, 9, 9]
KEYWORDS = {
    "FILE_TYPE": "TIME_HISTORY",
    "CHANNELS": 2,
    "PTS_PER_FRAME": 2,
    "PTS_PER_GROUP": 4,
    "FRAMES": 3,
    "DESC.CHAN_1": "Point 1",
    "UNITS.CHAN_1": "ksi",
    "SCALE.CHAN_1": "5.0E-01",
    "DESC.CHAN_2": "Hub",
    "UNITS.CHAN_2": "µm/m",
    "SCALE.CHAN_2": 2,
}


def rpc3_file(changes=None, stored=STORED, packing="<h", file_format="BINARY"):
    keywords = {key: value for key, value in (KEYWORDS | (changes or {})).items() if value != ""}
    first = {"FORMAT": file_format, "NUM_HEADER_BLOCKS": 5, "NUM_PARAMS": len(keywords) + 3}
    header = b"".join(
        struct.pack("32s96s", key.encode(), str(value).encode("cp1252"))
        for key, value in (first | keywords).items()
    )
    return header.ljust(5 * 512, b"\0") + b"".join(struct.pack(packing, each) for each in stored)


def columns_of(content):
    (sheet,) = read_table_file(content).sheets.values()
    return list(zip(*(row.cells for row in sheet), strict=True))


@pytest.mark.parametrize(
    "content", [rpc3_file(), rpc3_file(packing=">h", file_format="BINARY_IEEE_BIG_END")], ids="<>"
)
def test_each_channel_is_a_column_under_its_name_and_unit(content):
    assert columns_of(content) == [
        ("Point 1 (ksi)", "0.5", "-1", "1.5", "-2", "2.5", "-3"),
        ("Hub (µm/m)", "20", "40", "60", "80", "100", "120"),
    ]


def test_floating_point_values_are_not_scaled():
    content = rpc3_file({"DATA_TYPE": "FLOATING_POINT", "SAMPLES": 5}, packing="<f")
    assert columns_of(content)[0] == ("Point 1 (ksi)", "1", "-2", "3", "-4", "5")
    assert "not applied" in str(read_table_file(content).notes[0])


def test_a_channel_named_by_a_number_is_not_taken_for_data():
    content = rpc3_file({"DESC.CHAN_1": "101", "UNITS.CHAN_1": "", "DESC.CHAN_2": ""})
    assert [column[0] for column in columns_of(content)] == ["Channel 1 101", "Channel 2 (µm/m)"]


@pytest.mark.parametrize("kind", ["stress", "number"])
def test_no_channel_is_chosen_by_guessing(kind):
    content = rpc3_file({"UNITS.CHAN_2": "MPa"})

    with pytest.raises(TableError, match=r"which column .*“Point 1 \(ksi\)”, “Hub \(MPa\)”"):
        read_history(content, kind, "si")


def test_the_channel_of_the_quantity_is_read_and_the_others_are_listed():
    loads, notes = read_history(rpc3_file({"DESC.CHAN_2": "Strain"}), "strain", "si")
    assert loads == pytest.approx([20e-6, 40e-6, 60e-6, 80e-6, 100e-6, 120e-6])
    assert list(map(str, notes)) == ["Columns not used: “Point 1 (ksi)”."]


@pytest.mark.parametrize(("used", "other"), [("Stress (MPa)", "SG2"), ("Hub (MPa)", "Point 2")])
def test_other_channels_of_a_text_file_are_listed_too(used, other):
    _, notes = read_history(f"Time,{used},{other}\n0,1,5\n1,-1,4\n2,1,6", "stress", "si")
    assert str(notes[0]).startswith(f"Heading “{used}”: Only this column was read")
    assert f"“{other}” can be left out" in str(notes[0])


def test_zeros_at_the_end_get_a_warning():
    content = rpc3_file(stored=STORED[:8] + [0] * 8)
    assert "last 2 points are zero" in str(read_table_file(content).notes[0])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (rpc3_file()[:-2], "30 bytes of data, but its header describes 32"),
        (rpc3_file()[:1000], "header is incomplete"),
        (rpc3_file()[:200], "no valid NUM_HEADER_BLOCKS|no valid NUM_PARAMS"),
        (rpc3_file({"PTS_PER_GROUP": 256}, [1] * 512, "<f"), "2,048 bytes of data"),
        (rpc3_file({"FRAMES": 10**30}), "its header describes"),
        (rpc3_file({"PTS_PER_GROUP": 0}), "no valid PTS_PER_GROUP"),
        (rpc3_file({"SCALE.CHAN_2": ""}), "no valid SCALE.CHAN_2"),
        (rpc3_file({"SCALE.CHAN_1": "nan"}), "no valid SCALE.CHAN_1"),
        (rpc3_file({"FILE_TYPE": "MATRIX"}), "FILE_TYPE “MATRIX”"),
        (rpc3_file({"HALF_FRAMES": 1}), "HALF_FRAMES “1”"),
        (rpc3_file(file_format="ASCII"), "FORMAT “ASCII”"),
    ],
    ids=range(11),
)
def test_a_file_that_cannot_be_read_for_certain_is_refused(content, cause):
    with pytest.raises(TableError, match=cause):
        columns_of(content)


def test_a_value_that_is_not_a_number_is_an_error():
    changes = {"DATA_TYPE": "FLOATING_POINT", "DESC.CHAN_1": "Stress"}
    content = rpc3_file(changes, [1, float("nan"), *STORED[2:]], "<f")
    with pytest.raises(TableError, match="Row 3, column A"):
        read_history(content, "stress", "si")


def test_the_limits_on_size_hold(monkeypatch):
    with pytest.raises(TableError, match="limit of 5 rows"):
        read_history(rpc3_file(), "stress", "si", max_points=5)
    monkeypatch.setattr(rpc3, "MAX_VALUES", 11)
    with pytest.raises(TableError, match="limit of 11 values"):
        columns_of(rpc3_file())

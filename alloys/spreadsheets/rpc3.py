"""Read an RPC III time history, as test rigs write it, as a sheet with a column for each channel.

The header is a list of keywords and values, in blocks of 512 bytes. The data follow in *groups*: a
run of points of the first channel, then as many of the second, and so on. The header counts the
points in *frames*, and the last group is padded to its full length.
"""

import math
import struct
from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .cells import FileMessage, NumberText, Row, TableError
from .limits import MAX_COLUMNS
from .sheets import TableSheet
from .time_limit import check_time_limit

BLOCK_BYTES = 512
MAX_VALUES = 10**7  # In all channels together. As text they need as much memory as a full workbook.
BATCH_VALUES = 200_000  # How many values are converted to text between checks of the time limit.
CACHED_NUMBERS = 2**16  # For each channel. That is every number that 16 bits can hold.
BYTE_ORDERS = {"BINARY": "<", "BINARY_IEEE_LITTLE_END": "<", "BINARY_IEEE_BIG_END": ">"}
DATA_TYPES = {"SHORT_INTEGER": "i2", "FLOATING_POINT": "f4"}

_RECORD = struct.Struct("32s96s")  # One record of the header: a keyword and its value.
_EXPORT_AGAIN = "Export it again, or as CSV."


def is_rpc3(content: bytes) -> bool:
    """Tell whether a file starts with the two keywords that RPC III requires."""
    return content.startswith(b"FORMAT") and content.startswith(b"NUM_HEADER_BLOCKS", _RECORD.size)


def read_rpc3(content: bytes) -> tuple[TableSheet, list[FileMessage]]:
    """Return a sheet that is headed by each channel's name and unit, and notes on reading it."""
    header = _Header(content)
    points = _read_points(content, header)
    channels = range(1, points.shape[1] + 1)
    notes = _padding_notes(points) if "SAMPLES" not in header.values else []
    if points.dtype.kind == "i":  # Integers.
        scales = [header.scale(channel) for channel in channels]
    else:
        scales = [1.0] * len(channels)
        scaled = [channel for channel in channels if f"SCALE.CHAN_{channel}" in header.values]
        if any(header.scale(channel) != 1 for channel in scaled):
            message = "The file holds floating-point values, so its SCALE factors were not applied."
            notes.append(FileMessage(message))
    return TableSheet(_rows(_headings(header, channels), points, scales)), notes


class _Header:
    """The keywords at the start of a file, and their values."""

    def __init__(self, content: bytes) -> None:
        # The first three records give the format and the size of the whole header.
        self.values = _read_records(content[: 3 * _RECORD.size])
        self.size = self.count("NUM_HEADER_BLOCKS") * BLOCK_BYTES
        record_count = self.count("NUM_PARAMS")
        if not record_count * _RECORD.size <= self.size <= len(content):
            raise TableError(f"The RPC III file's header is incomplete. {_EXPORT_AGAIN}")
        self.values = _read_records(content[: record_count * _RECORD.size])

    def count(self, keyword: str) -> int:
        text = self.values.get(keyword, "")
        if not text.isdecimal() or int(text) == 0:
            raise _bad_keyword(keyword)
        return int(text)

    def scale(self, channel: int) -> float:
        keyword = f"SCALE.CHAN_{channel}"
        try:
            scale = float(self.values.get(keyword, ""))
        except ValueError:
            raise _bad_keyword(keyword) from None
        if not math.isfinite(scale):
            raise _bad_keyword(keyword)
        return scale

    def choice(self, keyword: str, default: str, supported: list[str]) -> str:
        value = self.values.get(keyword, default)
        if value not in supported:
            raise TableError(
                f"The RPC III file has {keyword} “{value}”, but only {' or '.join(supported)} can "
                "be read. Export the history as CSV."
            )
        return value


def _bad_keyword(keyword: str) -> TableError:
    return TableError(f"The RPC III file's header has no valid {keyword}. {_EXPORT_AGAIN}")


def _read_records(content: bytes) -> dict[str, str]:
    whole_records = content[: len(content) - len(content) % _RECORD.size]
    return {_text(keyword): _text(value) for keyword, value in _RECORD.iter_unpack(whole_records)}


def _text(field: bytes) -> str:
    field = field.partition(b"\0")[0]
    try:
        text = field.decode()
    except UnicodeDecodeError:
        text = field.decode("cp1252", errors="replace")
    return text.strip().strip('"')


def _read_points(content: bytes, header: _Header) -> NDArray[Any]:
    """Return the stored numbers, with a row for each point and a column for each channel."""
    header.choice("FILE_TYPE", "TIME_HISTORY", ["TIME_HISTORY"])
    header.choice("HALF_FRAMES", "0", ["0"])
    byte_order = BYTE_ORDERS[header.choice("FORMAT", "", list(BYTE_ORDERS))]
    data_type = DATA_TYPES[header.choice("DATA_TYPE", "SHORT_INTEGER", list(DATA_TYPES))]
    number_type = np.dtype(byte_order + data_type)
    channel_count = header.count("CHANNELS")
    if channel_count > MAX_COLUMNS:
        raise _bad_keyword("CHANNELS")
    group_length = header.count("PTS_PER_GROUP")
    length = header.count("FRAMES") * header.count("PTS_PER_FRAME")
    group_count = (length + group_length - 1) // group_length  # Rounded up.
    value_count = group_count * group_length * channel_count

    # Too much data is an error too: the numbers may be floats that the header does not declare.
    size = len(content) - header.size
    expected_size = value_count * number_type.itemsize
    if not expected_size <= size < expected_size + BLOCK_BYTES:
        raise TableError(
            f"The RPC III file has {size:,} bytes of data, but its header describes "
            f"{expected_size:,}. {_EXPORT_AGAIN}"
        )
    if "SAMPLES" in header.values:  # Some programs state the length without the padding.
        length = min(length, header.count("SAMPLES"))
    if length * channel_count > MAX_VALUES:
        raise TableError(
            f"The RPC III file has more than the limit of {MAX_VALUES:,} values. Export only the "
            "channels that are needed."
        )
    values = np.frombuffer(content, number_type, value_count, offset=header.size)
    groups = values.reshape(-1, channel_count, group_length)
    return groups.transpose(0, 2, 1).reshape(-1, channel_count)[:length]


def _padding_notes(points: NDArray[Any]) -> list[FileMessage]:
    """Warn of zeros that fill the last frame. After a high mean load, they add a large cycle."""
    # Counting back from the end, the position of the first point with a channel that is not zero.
    zero_count = int(np.argmax(points[::-1].any(axis=1)))
    if zero_count < 2:
        return []
    message = (
        f"The last {zero_count:,} points are zero, and were read as loads. If they only fill the "
        "last frame, export the history as CSV without them."
    )
    return [FileMessage(message)]


def _headings(header: _Header, channels: range) -> tuple[str, ...]:
    names = [header.values.get(f"DESC.CHAN_{channel}", "") for channel in channels]
    uses = Counter(names)
    headings = []
    for channel, name in zip(channels, names, strict=True):
        # A name such as “101” would be taken for data, and a repeated one could not be chosen.
        if not name[:1].isalpha() or uses[name] > 1:
            name = f"Channel {channel} {name}".strip()
        unit = header.values.get(f"UNITS.CHAN_{channel}", "")
        headings.append(f"{name} ({unit})" if unit else name)
    return tuple(headings)


def _rows(headings: tuple[str, ...], points: NDArray[Any], scales: list[float]) -> Iterator[Row]:
    yield Row(1, headings)
    writers = [_number_writer(scale) for scale in scales]
    batch_length = BATCH_VALUES // len(headings)
    for start in range(0, len(points), batch_length):
        check_time_limit()
        channels = points[start : start + batch_length].T.tolist()
        columns = [list(map(write, each)) for write, each in zip(writers, channels, strict=True)]
        row_numbers = count(start + 2)  # Row 1 holds the headings.
        yield from map(Row, row_numbers, zip(*columns, strict=True))


def _number_writer(scale: float) -> Callable[[float], str]:
    """Return a function that scales a number and formats it. Equal numbers share one string."""
    return lru_cache(CACHED_NUMBERS)(lambda number: NumberText(f"{number * scale:.12g}"))

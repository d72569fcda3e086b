"""Fast path for a long text file whose cells are bare numbers: NumPy reads them."""

import io
import re
import warnings

import numpy as np

from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.columns import Columns
from fatigue.laws.type_aliases import Floats

_NON_DECIMAL_COMMA = re.compile(r",(?![0-9])")


def read_with_numpy(text: str, sample: Columns, max_points: int | None) -> Floats | None:
    """Return the table's rows of numbers, or ``None`` if the file needs the full reader.

    ``sample`` is the table at the start of ``text``, which shows its layout.
    """
    lines_above_data = sample.rows[0].number - 1
    if sample.delimiter == ";" or "," in sample.style.marks:
        data = _data_with_decimal_points(text, sample, lines_above_data)
        if data is None:
            return None
        text = data
        lines_above_data = 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rows = np.loadtxt(
                io.StringIO(text, newline=None),
                delimiter=sample.delimiter.strip(" ") or None,  # None means any white space.
                skiprows=lines_above_data,
                comments=None,
                ndmin=2,
                max_rows=None if max_points is None else max_points + 1,
            )
    except ValueError:
        return None
    if max_points is not None and len(rows) > max_points:
        raise TableError(f"The history has more than the limit of {max_points:,} points.")
    if rows.shape[1] != len(sample.headings):
        return None
    return rows


def _data_with_decimal_points(text: str, sample: Columns, lines_above_data: int) -> str | None:
    """Return the lines of data with commas replaced by points, or ``None`` if that is not safe.

    It is safe only if the data do not mix points and commas, and ``sample`` (the start of the
    table) proves that the one they use is the decimal mark.
    """
    *title_lines, data = text.split("\n", lines_above_data)
    marks = {mark for mark in ".," if mark in data}
    if sample.delimiter == "," or len(marks) > 1 or marks != sample.style.marks:
        return None
    # A lone carriage return also ends a line, so the split would have been in the wrong place.
    if len(title_lines) != lines_above_data or any("\r" in line[:-1] for line in title_lines):
        return None
    if _NON_DECIMAL_COMMA.search(data):
        return None
    return data.replace(",", ".")

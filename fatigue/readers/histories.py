"""Read a load history from a column of a table, or from a channel of an RPC III file."""

import io
import re
import warnings
from collections.abc import Iterable

import numpy as np

from alloys.spreadsheets.cells import FileMessage, TableError, column_letters
from alloys.spreadsheets.columns import Columns, heading_words
from alloys.spreadsheets.fast_numbers import parse_simple_numbers
from alloys.spreadsheets.reading import decode, is_workbook
from alloys.spreadsheets.rpc3 import is_rpc3
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.upload import TableSource, as_upload
from alloys.units import KINDS, System, Unit
from fatigue.laws.type_aliases import Floats

MAX_POINTS_OVER_HTTP = 2_000_000
SAMPLE_CHARACTERS = 20_000  # The headings are looked for in this many leading characters.
SAMPLE_ROWS = 1000  # Whether a column rises or falls is judged from this many leading rows.
MAX_HEADINGS_LISTED = 10

# Words that identify a column by its heading.
TIME_WORDS = {"time", "t", "s", "sec", "seconds", "index", "step", "sample", "point", "no"}
LOAD_WORDS = {"stress": {"stress", "σ"}, "strain": {"strain", "ε", "microstrain"}, "number": set()}
COUNT_WORDS = {"cycles", "count", "counts", "repeats", "repetitions", "occurrences"}

# A single heading, then two lines of numbers that may have a comma: “Stress\n1,5\n-2,5\n”.
_SINGLE_HEADING = re.compile(r"\s*[^\d,;\t\s-][^,;\t\n]*\n(\s*-?\d+(,\d+)?[ \r]*\n){2}")
_NON_DECIMAL_COMMA = re.compile(r",(?![0-9])")


def read_history(
    source: TableSource, kind: str, system: System, max_points: int | None = None
) -> tuple[Floats, list[FileMessage]]:
    """Return the loads in SI units, and notes on how they were read.

    ``kind`` is "stress", "strain", or "number" to take the loads as they are, in any unit.
    """
    notes: list[FileMessage] = []
    content = as_upload(source).content
    if isinstance(content, bytes) and not is_workbook(content):
        content, notes = decode(content)
    if isinstance(content, str):
        fast_result = _read_with_numpy(content, kind, system, max_points)
        if fast_result:
            loads, table_notes = fast_result
            return loads, notes + table_notes

    table = _read_table(content, max_points)
    if isinstance(content, bytes) and is_rpc3(content):
        column = _find_channel(table, kind)
    else:
        column = _find_load_column(table, kind)
    _check_load_heading(table, column, kind)
    loads = table.required_numbers(column, kind, _load_unit(table, column, kind, system))
    table.raise_if_errors()
    return loads, notes + table.notes


def _read_table(content: bytes | str, max_rows: int | None) -> Columns:
    """Read the table. Under a single heading, “1,5” is one number with a decimal comma.

    But if the number before the comma rises on every line, it is a time, and the comma separates
    two columns.
    """
    if isinstance(content, str) and _SINGLE_HEADING.match(content):
        line_end = content.find("\n", SAMPLE_CHARACTERS)
        sample = content if line_end < 0 else content[: line_end + 1]
        # Naming the semicolon as the delimiter keeps commas from splitting the lines.
        if not _first_column_rises(read_columns(sample, delimiter=";"), cut_at=","):
            return read_columns(content, max_rows, delimiter=";")
    return read_columns(content, max_rows)


def _first_column_rises(table: Columns, cut_at: str | None = None) -> bool:
    """Tell whether the first column always rises, as time does.

    If ``cut_at`` is given, only the part of each cell before that character is compared.
    """
    texts = [row.text(0) for row in table.rows[:SAMPLE_ROWS]]
    if cut_at:
        texts = [text.partition(cut_at)[0] for text in texts]
    try:
        times = [float(table.style.normalize(text)) for text in texts]
    except ValueError:
        return False
    return bool(np.all(np.diff(times) > 0))


def _find_load_column(table: Columns, kind: str) -> int:
    if len(table.headings) == 1:
        return 0
    non_time_columns = [
        column
        for column, heading in enumerate(table.headings)
        if TIME_WORDS.isdisjoint(heading_words(heading))
    ]
    column = table.find_column(LOAD_WORDS[kind].intersection, kind)
    if column is None and len(non_time_columns) == 1:
        column = non_time_columns[0]
    if column is not None:
        load_columns = [each for each in range(len(table.headings)) if _may_be_load(table, each)]
        _note_unused_columns(table, column, load_columns)
        return column
    if len(table.headings) == 2 and _first_column_rises(table):
        table.notes.append(
            FileMessage("The first column was read as time, and the second as the load.")
        )
        return 1
    name = "load" if kind == "number" else kind
    raise TableError(
        f"It is not clear which column is the {name}. Give one column, or time and {name}."
    )


def _may_be_load(table: Columns, column: int) -> bool:
    """Tell a load from a time or a counter.

    A column whose heading suggests a counter, such as “Point 2”, is a load if it ever decreases.
    """
    if (TIME_WORDS | COUNT_WORDS).isdisjoint(heading_words(table.headings[column])):
        return True
    texts = [row.text(column) for row in table.rows[:SAMPLE_ROWS]]
    numbers = parse_simple_numbers(texts, table.style, "number", KINDS["number"].units[0])
    return bool(np.any(np.diff(numbers) < 0))


def _find_channel(table: Columns, kind: str) -> int:
    """Return the column to read from an RPC III file. None of its channels is a time."""
    if len(table.headings) == 1:
        return 0
    column = table.find_column(LOAD_WORDS[kind].intersection, kind)
    if column is None:
        raise TableError(
            f"The file has {len(table.headings)} channels: {_list_headings(table.headings)}. "
            "Give a file with only the channel to use."
        )
    _note_unused_columns(table, column, range(len(table.headings)))
    return column


def _note_unused_columns(table: Columns, used_column: int, load_columns: Iterable[int]) -> None:
    """Add a note if other columns could be loads too."""
    unused = [
        table.headings[column] or f"column {column_letters(column)}"
        for column in load_columns
        if column != used_column
    ]
    if unused:
        used = table.headings[used_column]
        table.notes.append(
            FileMessage(f"Only “{used}” was read. Columns not used: {_list_headings(unused)}.")
        )


def _list_headings(headings: list[str]) -> str:
    names = ", ".join(f"“{heading}”" for heading in headings[:MAX_HEADINGS_LISTED])
    if len(headings) > MAX_HEADINGS_LISTED:
        return f"{names} and {len(headings) - MAX_HEADINGS_LISTED:,} more"
    return names


def _check_load_heading(table: Columns, column: int, kind: str) -> None:
    """Raise TableError if the column is clearly not a ``kind`` history. Add a note if unsure."""
    heading = table.headings[column]
    words = set(heading_words(heading))
    other_kind = {"stress": "strain", "strain": "stress"}.get(kind)
    if other_kind and words & LOAD_WORDS[other_kind]:
        raise TableError(
            f"The column “{heading}” is a {other_kind}. Choose {other_kind} as the quantity."
        )

    # A table of counted cycles, if read as points in time, would give far too long a life.
    all_words = {word for text in table.headings for word in heading_words(text)}
    has_time_column = bool(all_words & {"time", "sec", "seconds"})
    has_count_column = bool((all_words - words) & COUNT_WORDS)
    if "range" in words or (has_count_column and not has_time_column):
        raise TableError(
            "This looks like a table of counted cycles. A history lists the load itself, in "
            "order: for an amplitude of 300 about zero, write 300 and then -300."
        )
    if "amplitude" in words and not has_time_column:
        note = f"Each row of “{heading}” was read as one point in time, not as a whole cycle."
        table.notes.append(FileMessage(note))
    elif words and kind != "number":
        confirms_kind = words & LOAD_WORDS[kind] or table.heading_unit(column, kind)
        if not confirms_kind:
            table.notes.append(FileMessage(f"The column “{heading}” was read as {kind}."))


def _load_unit(table: Columns, column: int, kind: str, system: System) -> Unit | None:
    if kind == "stress":
        return table.stress_unit(column, system)
    si_unit = KINDS[kind].units[0]
    if kind == "strain":
        return table.heading_unit(column, kind) or si_unit
    return si_unit


def _read_with_numpy(
    text: str, kind: str, system: System, max_points: int | None
) -> tuple[Floats, list[FileMessage]] | None:
    """Fast path for a long file whose cells are bare numbers. Return ``None`` if it does not apply.

    ``_read_table`` works out the layout from the start of the file, and NumPy reads the numbers.
    """
    if len(text) <= SAMPLE_CHARACTERS:
        return None
    line_end = text.rfind("\n", 0, SAMPLE_CHARACTERS)
    sample_length = SAMPLE_CHARACTERS if line_end < 0 else line_end + 1
    try:
        sample = _read_table(text[:sample_length], None)
    except TableError:
        return None  # With long lines, the first numbers may come after the sample.
    column = _find_load_column(sample, kind)
    _check_load_heading(sample, column, kind)
    unit = _load_unit(sample, column, kind, system)
    if unit is None:
        return None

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
    if rows.shape[1] != len(sample.headings) or not np.isfinite(rows[:, column]).all():
        return None
    return rows[:, column] * unit.factor, sample.notes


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

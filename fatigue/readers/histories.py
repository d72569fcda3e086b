"""Read a load history: one column of values, or time and values."""

import io
import re
import warnings

import numpy as np

from alloys.spreadsheets.cells import Problem, TableError
from alloys.spreadsheets.columns import Columns, read_columns, words
from alloys.spreadsheets.reading import decode, is_workbook
from alloys.units import KINDS, System, Unit
from fatigue.laws.power_sum import Floats

MOST_POINTS_OVER_HTTP = 2_000_000
HEAD = 20_000  # Characters that are enough to find the headings.
TIME_WORDS = {"time", "t", "s", "sec", "seconds", "index", "step", "sample", "point", "no"}
VALUE_WORDS = {"stress": {"stress", "σ"}, "strain": {"strain", "ε", "microstrain"}, "number": set()}
COUNT_WORDS = {"cycles", "count", "counts", "repeats", "repetitions", "occurrences"}
# Under a lone heading, commas in the numbers are decimal commas.
_LONE_HEADING = re.compile(r"\s*[^\d,;\t\s-][^,;\t\n]*\n(\s*-?\d+(,\d+)?[ \r]*\n){2}")
_STRAY_COMMA = re.compile(r",(?![0-9])")


def read_history(
    content: bytes | str, kind: str, system: System, most: int | None = None
) -> tuple[Floats, list[Problem]]:
    """Return the values in SI, with notes. ``kind`` is stress, strain, or number for any unit."""
    notes: list[Problem] = []
    if isinstance(content, bytes) and not is_workbook(content):
        content, notes = decode(content)
    if isinstance(content, str) and (quickly := _read_plain(content, kind, system, most)):
        return quickly[0], notes + quickly[1]

    table = _table(content, most)
    column = _value_column(table, kind)
    unit = _unit(table, column, kind, system)
    values = table.required_column(column, kind, unit)
    table.finish()
    return values, notes + table.notes


def _table(content: bytes | str, most: int | None) -> Columns:
    if isinstance(content, str) and _LONE_HEADING.match(content):
        head = content[: content.find("\n", HEAD) + 1 or None]
        if not _has_time(read_columns(head, delimiter=";"), split_at=","):
            return read_columns(content, most, delimiter=";")
    return read_columns(content, most)


def _has_time(table: Columns, split_at: str = "\0") -> bool:
    """Tell whether the first column, or what stands before ``split_at`` in it, only ever rises."""
    try:
        texts = (row.text(0).partition(split_at)[0] for row in table.rows[:1000])
        times = [float(table.style.plain(text)) for text in texts]
    except ValueError:
        return False
    return bool(np.all(np.diff(times) > 0))


def _value_column(table: Columns, kind: str) -> int:
    if len(table.headings) == 1:
        return 0
    if (named := table.find(VALUE_WORDS[kind].intersection, kind)) is not None:
        return named
    untimed = [
        c for c, heading in enumerate(table.headings) if not TIME_WORDS & set(words(heading))
    ]
    if len(untimed) == 1:
        return untimed[0]
    if len(table.headings) == 2 and _has_time(table):
        table.notes.append(
            Problem("The first column was read as time, and the second as the load.")
        )
        return 1
    name = "load" if kind == "number" else kind
    raise TableError(
        f"It is not clear which column is the {name}. Give one column, or time and {name}."
    )


def _unit(table: Columns, column: int, kind: str, system: System) -> Unit | None:
    other = {"stress": "strain", "strain": "stress"}.get(kind)
    if other and VALUE_WORDS[other] & set(words(table.headings[column])):
        raise TableError(
            f"The column “{table.headings[column]}” is a {other}. Choose that quantity."
        )
    _check_meaning(table, column, kind)
    if kind == "stress":
        return table.stress_unit(column, system)
    return (table.unit(column, kind) if kind == "strain" else None) or KINDS[kind].units[0]


def _check_meaning(table: Columns, column: int, kind: str) -> None:
    """A table of counted cycles, read as points in time, would give far too long a life."""
    heading = table.headings[column]
    own, every = set(words(heading)), {word for text in table.headings for word in words(text)}
    is_timed = bool({"time", "sec", "seconds"} & every)
    if "range" in own or (COUNT_WORDS & (every - own) and not is_timed):
        raise TableError(
            "This looks like a table of counted cycles. A history lists the load itself, in "
            "order: for an amplitude of 300 about zero, write 300 and then -300."
        )
    if "amplitude" in own and not is_timed:
        doubt = f"Each row of “{heading}” was read as one point in time, not as a whole cycle."
        table.notes.append(Problem(doubt))
    elif own and kind != "number" and not (own & VALUE_WORDS[kind] or table.unit(column, kind)):
        table.notes.append(Problem(f"The column “{heading}” was read as {kind}."))


def _read_plain(
    text: str, kind: str, system: System, most: int | None
) -> tuple[Floats, list[Problem]] | None:
    """Read a long file of plain numbers at once. Anything odd is left to the careful reader."""
    if len(text) <= HEAD:
        return None
    try:
        head = _table(text[: text.rfind("\n", 0, HEAD) + 1 or HEAD], None)
    except TableError:
        return None  # Long lines can put the first numbers beyond the head.
    column, width = _value_column(head, kind), len(head.headings)
    first = head.rows[0].number
    if (unit := _unit(head, column, kind, system)) is None:
        return None
    if head.delimiter == ";" or "," in head.style.marks:
        # Only if the numbers hold one kind of mark, and the first rows prove it to be decimal.
        *titles, body = text.split("\n", first - 1)
        marks = {mark for mark in ".," if mark in body}
        is_cut_right = not any("\r" in title[:-1] for title in titles)
        if head.delimiter == "," or len(marks) > 1 or marks != head.style.marks:
            return None
        if len(titles) != first - 1 or not is_cut_right or _STRAY_COMMA.search(body):
            return None
        text, first = body.replace(",", "."), 1
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rows = np.loadtxt(
                io.StringIO(text, newline=None),
                delimiter=head.delimiter.strip(" ") or None,
                skiprows=first - 1,
                comments=None,
                ndmin=2,
                max_rows=None if most is None else most + 1,
            )
    except ValueError:
        return None
    if most is not None and len(rows) > most:
        raise TableError(f"The history has more than the limit of {most:,} points.")
    if rows.shape[1] != width or not np.isfinite(rows[:, column]).all():
        return None
    return rows[:, column] * unit.factor, head.notes

"""Read a table of finite element (FE) results.

It holds node ids, elastic stress amplitudes, and perhaps mean stresses.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alloys.spreadsheets.cells import FileMessage, TableError, looks_like_number
from alloys.spreadsheets.columns import Columns, heading_words
from alloys.spreadsheets.specimens import (
    AMPLITUDE_WORDS,
    DIVIDED_BY_TWO,
    NOT_AMPLITUDE_WORDS,
    RANGE_WORDS,
)
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.time_limit import check_time_limit
from alloys.spreadsheets.upload import TableSource
from alloys.spreadsheets.writing import csv_line
from alloys.units import KINDS, System
from fatigue.laws.type_aliases import Floats

# Words that identify a column by its heading.
ID_WORDS = {"node", "nodes", "nodeid", "nid", "id", "element", "label"}
STRESS_WORDS = {"stress", "mises", "seqv", "σ", "s"}
MEAN_WORDS = {"mean", "sm", "smean", "σm", "σmean"}
COORDINATE_WORDS = {"x", "y", "z"}
OTHER_QUANTITY_WORDS = {"strain", "local", "displacement", "temperature"}

_EXPONENT = r"(?:[eE][-+]?[0-9]{1,2})?"
_SIMPLE_TEXT = r'[A-Za-z][^,"\r\n\0]*+'  # Needs no quotes in CSV, and cannot be a formula.


class SizeLimits(NamedTuple):
    """The largest table to accept."""

    rows: int
    cells: int  # Empty cells count too, since they are written to the CSV of results.


HTTP_LIMITS = SizeLimits(rows=500_000, cells=30_000_000)  # The command line has no limits.


@dataclass(frozen=True)
class NodeTable:
    """A user's FE results. ``ids``, ``amplitudes`` and ``means`` have one entry for each row."""

    columns: Columns  # The whole table, as it was read.
    ids: list[str]
    amplitudes: Floats  # MPa
    means: Floats  # MPa; zeros if the table has no mean stress.

    def csv_lines(self) -> Iterator[str]:
        """Yield the user's rows as lines of CSV, with any decimal commas changed to points."""
        style = self.columns.style  # How the file writes its numbers.
        width = len(self.columns.headings)
        has_decimal_commas = "," in style.marks
        number_pattern = style.simple_number_pattern if has_decimal_commas else r"[-+]?[0-9.]++"
        # A row of numbers, simple text and empty cells needs no quoting or escaping.
        # Its cells are joined with NUL characters, so that one regex match checks them all.
        is_simple_row = re.compile(
            rf"(?:(?:{number_pattern}{_EXPONENT}|{_SIMPLE_TEXT}|)\0)++"
        ).fullmatch
        for _, cells in self.columns.rows:
            if len(cells) != width:
                padding = [""] * (width - len(cells))
                cells = [*cells[:width], *padding]
            joined = "\0".join(cells)
            if is_simple_row(joined + "\0"):
                yield joined.replace(",", ".").replace("\0", ",")
                continue
            check_time_limit(slow_cells=width)
            if has_decimal_commas:
                cells = [_with_decimal_point(self.columns, text) for text in cells]
            yield csv_line(cells)


def _with_decimal_point(table: Columns, text: str) -> str:
    """Write a number with a decimal point, and return any other cell unchanged."""
    if text.isdecimal():
        return text
    try:
        return table.style.normalize(text) if looks_like_number(text) else str(text)
    except ValueError:
        return str(text)


def read_nodes(source: TableSource, system: System, limits: SizeLimits | None = None) -> NodeTable:
    """Read a file of FE results. Stresses that name no unit are in the unit of ``system``."""
    table = read_columns(source, limits.rows if limits else None)
    if not any(table.headings):
        _assume_headings(table)
    if limits and len(table.rows) * len(table.headings) > limits.cells:
        raise TableError(
            f"The table spans more than the limit of {limits.cells:,} cells. Remove "
            "unused columns, or run “cads life” on it."
        )
    amplitude_column, amplitude_factor = _find_amplitude_column(table)
    mean_column = table.find_column(_is_mean_heading, "mean stress")
    _note_unused_columns(table, amplitude_column, mean_column)

    unit = table.stress_unit(amplitude_column, system)
    mean_unit = None
    if mean_column is not None:
        mean_unit = (
            table.heading_unit(mean_column, "stress") or unit or KINDS["stress"].unit(system)
        )
    amplitudes = table.simple_numbers(amplitude_column, "stress", unit) * amplitude_factor
    if mean_column is None:
        means = np.zeros(len(table.rows))
    else:
        means = table.simple_numbers(mean_column, "stress", mean_unit)

    # ``simple_numbers`` gives NaN for a cell that it cannot read. Read those rows one by one, and
    # also the rows with a negative amplitude, so that their errors are recorded.
    needs_checking = np.isnan(amplitudes) | (amplitudes < 0) | np.isnan(means)
    for index in np.flatnonzero(needs_checking).tolist():
        row = table.rows[index]
        amplitude = table.required_number(row, amplitude_column, "stress", unit) * amplitude_factor
        if amplitude < 0:
            message = "An amplitude is half a range, so it cannot be negative."
            table.add_error(row, amplitude_column, message)
        amplitudes[index] = amplitude
        if mean_column is not None:
            means[index] = table.required_number(row, mean_column, "stress", mean_unit)
    table.raise_if_errors()
    return NodeTable(table, _read_ids(table), amplitudes, means)


def _assume_headings(table: Columns) -> None:
    """Give the usual headings to a table of two or three columns that has none."""
    if len(table.headings) not in (2, 3):
        raise TableError(
            "Add column headings, such as: Node, Stress amplitude (MPa), Mean stress (MPa)."
        )
    table.headings = ["Node", "Stress amplitude", "Mean stress"][: len(table.headings)]
    table.notes.append(FileMessage(f"The columns were read as: {', '.join(table.headings)}."))


def _is_mean_heading(words: set[str]) -> bool:
    return bool(words & MEAN_WORDS) and not words & OTHER_QUANTITY_WORDS


def _find_amplitude_column(table: Columns) -> tuple[int, float]:
    """Return the column of stress, and the factor that converts it to an amplitude."""

    def find(wanted: set[str], unwanted: set[str], label: str) -> int | None:
        return table.find_column(lambda words: words & wanted and not words & unwanted, label)

    excluded_words = MEAN_WORDS | OTHER_QUANTITY_WORDS | ID_WORDS
    column = find(AMPLITUDE_WORDS, excluded_words, "stress amplitude")
    if column is not None:
        return column, 1
    column = find(RANGE_WORDS, excluded_words, "stress amplitude")
    if column is not None:
        return column, 1 if DIVIDED_BY_TWO.search(table.headings[column]) else 0.5

    # Accept a plain or an elastic stress, but not one such as “Max stress”.
    column = find(STRESS_WORDS, excluded_words | (NOT_AMPLITUDE_WORDS - {"elastic"}), "stress")
    if column is None:
        raise TableError("No column is headed “stress amplitude” or “stress range”.")
    heading = table.headings[column]
    note = f"“{heading}” was read as an amplitude. If it is a range, say so in its heading."
    table.notes.append(FileMessage(note))
    return column, 1


def _note_unused_columns(table: Columns, amplitude_column: int, mean_column: int | None) -> None:
    """Add a note that lists the ignored columns, in case one holds a mean stress or a Kt."""
    unused = [
        f"“{heading}”"
        for column, heading in enumerate(table.headings)
        if heading
        and column not in (amplitude_column, mean_column)
        and (ID_WORDS | COORDINATE_WORDS).isdisjoint(heading_words(heading))
    ]
    if not unused:
        return
    note = f"Columns not used: {', '.join(unused[:10])}."
    if mean_column is None:
        note += " A mean stress needs the heading “Mean stress”."
    table.notes.append(FileMessage(note))


def _read_ids(table: Columns) -> list[str]:
    """Return the first column of ids, or the row numbers if there is none."""
    for column, heading in enumerate(table.headings):
        if ID_WORDS.intersection(heading_words(heading)):
            return [str(row.text(column)) for row in table.rows]
    return [f"row {row.number}" for row in table.rows]

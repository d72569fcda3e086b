"""Read a table of FE results: node ids, elastic stress amplitudes, and perhaps means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alloys.spreadsheets.cells import Problem, TableError
from alloys.spreadsheets.columns import Columns, is_number, read_columns, words
from alloys.spreadsheets.specimens import AMPLITUDE, NOT_AN_AMPLITUDE
from alloys.spreadsheets.time_limit import check_time_limit
from alloys.spreadsheets.writing import csv_line
from alloys.units import KINDS, System
from fatigue.laws.power_sum import Floats

MOST_NODES_OVER_HTTP = 500_000
MOST_CELLS_OVER_HTTP = 30_000_000  # Empty ones count, as the download writes each.
ID_WORDS = {"node", "nodes", "nodeid", "nid", "id", "element", "label"}
MEAN_WORDS = {"mean", "sm", "smean", "σm", "σmean"}
PLACE_WORDS = {"x", "y", "z"}
OTHER_QUANTITIES = {"strain", "local", "displacement", "temperature"}
_EXPONENT = r"(?:[eE][-+]?[0-9]{1,2})?"
_WORDS = r'[A-Za-z][^,"\r\n\0]*+'


@dataclass(frozen=True)
class NodeTable:
    columns: Columns
    ids: list[str]
    amplitudes: Floats  # MPa
    means: Floats

    def csv_lines(self) -> Iterator[str]:
        """Yield the user's own rows, for a file with decimal points."""
        table = self.columns
        width, has_commas = len(table.headings), "," in table.style.marks
        number = table.style.certain if has_commas else r"[-+]?[0-9.]++"
        # Such cells need no quotes, and no spreadsheet takes one for a formula.
        is_simple = re.compile(rf"(?:(?:{number}{_EXPONENT}|{_WORDS}|)\0)++").fullmatch
        for _, cells in table.rows:
            if len(cells) != width:
                cells = [*cells[:width], *[""] * (width - len(cells))]
            if is_simple(joined := "\0".join(cells) + "\0"):
                yield joined[:-1].replace(",", ".").replace("\0", ",")
            else:
                check_time_limit(slow_cells=width)
                yield csv_line([_plain(table, text) for text in cells] if has_commas else cells)


def read_nodes(content: bytes | str, system: System, most: int | None = None) -> NodeTable:
    table = read_columns(content, most)
    if not any(table.headings):
        if len(table.headings) not in (2, 3):
            raise TableError(
                "Head the columns, as in: Node, Stress amplitude (MPa), Mean stress (MPa)."
            )
        table.headings = ["Node", "Stress amplitude", "Mean stress"][: len(table.headings)]
        table.notes.append(Problem(f"The columns were read as: {', '.join(table.headings)}."))
    if most and len(table.rows) * len(table.headings) > MOST_CELLS_OVER_HTTP:
        raise TableError(
            f"The table spans more than the limit of {MOST_CELLS_OVER_HTTP:,} cells. Remove "
            "unused columns, or run “cads life” on it."
        )
    amplitude, half = _amplitude_column(table)
    mean = table.find(lambda w: w & MEAN_WORDS and not w & OTHER_QUANTITIES, "mean stress")
    node = next(
        (c for c, heading in enumerate(table.headings) if ID_WORDS & set(words(heading))), None
    )
    # A mean stress or a Kt under a heading that we do not know must not vanish unnoticed.
    if unused := [
        f"“{heading}”"
        for column, heading in enumerate(table.headings)
        if column not in (amplitude, mean)
        and heading
        and not (ID_WORDS | PLACE_WORDS) & set(words(heading))
    ]:
        advice = " A mean stress needs the heading “Mean stress”." * (mean is None)
        table.notes.append(Problem(f"Not used in the lives: {', '.join(unused[:10])}.{advice}"))

    unit = table.stress_unit(amplitude, system)
    mean_unit = (
        None if mean is None else table.unit(mean, "stress") or unit or KINDS["stress"].unit(system)
    )
    amplitudes = table.at_once(amplitude, "stress", unit) * half
    means = np.zeros(len(table.rows)) if mean is None else table.at_once(mean, "stress", mean_unit)
    for place in np.flatnonzero(~(amplitudes >= 0) | np.isnan(means)).tolist():
        row = table.rows[place]
        amplitudes[place] = number = table.required(row, amplitude, "stress", unit) * half
        if number < 0:
            table.complain(
                row, amplitude, "An amplitude is half a range, so it cannot be negative."
            )
        if mean is not None:
            means[place] = table.required(row, mean, "stress", mean_unit)
    table.finish()

    ids = [f"row {row.number}" if node is None else str(row.text(node)) for row in table.rows]
    return NodeTable(table, ids, amplitudes, means)


def _plain(table: Columns, text: str) -> str:
    if text.isdecimal():
        return text
    try:
        return table.style.plain(text) if is_number(text) else str(text)
    except ValueError:
        return str(text)


def _amplitude_column(table: Columns) -> tuple[int, float]:
    """Return the column, and the factor that makes it an amplitude."""
    excluded = MEAN_WORDS | OTHER_QUANTITIES | ID_WORDS

    def naming(wanted: set[str]) -> int | None:
        return table.find(lambda w: w & wanted and not w & excluded, "stress amplitude")

    for wanted, half in ((AMPLITUDE, 1), ({"range", "delta"}, 0.5)):
        if (column := naming(wanted)) is not None:
            return column, 1 if re.search(r"/ ?2(?!\d)", table.headings[column]) else half
    peaks = NOT_AN_AMPLITUDE - {"elastic"}
    column = table.find(
        lambda w: w & {"stress", "mises", "seqv", "σ", "s"} and not w & (excluded | peaks), "stress"
    )
    if column is None:
        raise TableError("No column is headed “stress amplitude” or “stress range”.")
    table.notes.append(
        Problem(
            f"“{table.headings[column]}” was read as an amplitude. If it is a range, say so in "
            "its heading."
        )
    )
    return column, 1

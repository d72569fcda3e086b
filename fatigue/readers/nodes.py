"""Read a table of finite element (FE) results: node ids, and an elastic load cycle for each."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from alloys.headings import HeadingParser
from alloys.headings.vocabulary.fe_results import (
    FE_STRESS,
    KT,
    LOAD_CASE_STRESS,
    LOAD_STEP,
    NODE,
    POSITION,
    TENSOR_COMPONENTS,
)
from alloys.headings.vocabulary.histories import OTHER_LOAD
from alloys.headings.vocabulary.loads import COMMENT, FORCE, STRAIN, STRESS_RATIO, TEMPERATURE
from alloys.spreadsheets.cells import FileMessage, TableError, looks_like_number
from alloys.spreadsheets.columns import Columns
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.time_limit import check_time_limit
from alloys.spreadsheets.upload import Choice, TableSource, as_upload
from alloys.spreadsheets.writing import csv_line
from alloys.units import System
from fatigue.laws.tensors import Equivalent
from fatigue.laws.type_aliases import Floats

from .cycles import cycle_choices
from .load_table import LoadTable
from .node_stresses import FULLY_REVERSED, read_stresses

PARSER = HeadingParser(
    [
        *TENSOR_COMPONENTS,
        FE_STRESS,
        LOAD_CASE_STRESS,
        STRESS_RATIO,
        KT,
        NODE,
        POSITION,
        LOAD_STEP,
        STRAIN,
        FORCE,
        OTHER_LOAD,
        TEMPERATURE,
        COMMENT,
    ]
)
CHOICES = [
    Choice(NODE.label, NODE.kind),
    *cycle_choices("stress"),
    Choice(FULLY_REVERSED, "stress"),
    Choice("shear stress amplitude", "stress"),
    *(
        Choice(meaning.label, meaning.kind)
        for meaning in (STRESS_RATIO, KT, LOAD_CASE_STRESS, *TENSOR_COMPONENTS)
    ),
]

_SEVERAL_STEPS = (
    "Each row was read as a cycle by itself, so any range between load steps is missed. To count "
    "it, give each node a maximum and a minimum stress."
)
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
    headings: list[str]  # As in the file, or as assumed if it has none.
    ids: list[str]
    amplitudes: Floats  # MPa
    means: Floats  # MPa; zeros if the table has no mean stress.
    warnings: list[FileMessage]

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


def read_nodes(
    source: TableSource,
    system: System,
    limits: SizeLimits | None = None,
    *,
    equivalent: Equivalent | None = None,
    is_brittle: bool = False,
) -> NodeTable:
    """Read a file of FE results. Stresses that name no unit are in the unit of ``system``.

    ``equivalent`` says how to reduce a stress tensor. By default ``is_brittle`` decides.
    """
    upload = as_upload(source)
    upload.report.choices = CHOICES
    # A solver's report has a table for each part, and the worst node may be in any of them.
    columns = read_columns(upload, limits.rows if limits else None, joins_parts=True)
    if limits and len(columns.rows) * len(columns.headings) > limits.cells:
        raise TableError(
            f"The table spans more than the limit of {limits.cells:,} cells. Remove "
            "unused columns, or run “cads life” on it."
        )
    table = LoadTable(columns, PARSER, FE_STRESS, system)
    headings = [column.heading for column in upload.report.columns]
    if not any(headings):
        headings = _assume_headings(table)

    ids = _read_ids(table)
    amplitudes, means = read_stresses(table, equivalent, is_brittle)
    _ask_about_load_steps(table, ids)
    warnings = table.finish(table.with_meaning(NODE, POSITION))
    return NodeTable(columns, headings, ids, amplitudes, means, warnings)


def _read_ids(table: LoadTable) -> list[str]:
    """Return each row's node id, or its row number if the table has no ids."""
    id_columns = table.with_meaning(NODE)
    if not id_columns:
        return [f"row {row.number}" for row in table.columns.rows]
    column = (table.upload.corrected_among(id_columns) or id_columns)[0]
    table.report_as(column, NODE.label)
    return [str(row.text(column)) for row in table.columns.rows]


def _assume_headings(table: LoadTable) -> list[str]:
    """Give the usual headings to a table of two or three columns that has none."""
    corrections = [column.correction or "" for column in table.upload.report.columns]
    if any(corrections):
        return corrections
    if len(corrections) not in (2, 3) or table.upload.columns:
        raise TableError(
            "Add column headings, such as: Node, Stress amplitude (MPa), Mean stress (MPa). Or "
            "choose the meaning of each column."
        )
    headings = ["Node", "Stress amplitude", "Mean stress"][: len(corrections)]
    table.headings = [PARSER.parse(heading) for heading in headings]
    for index, heading in enumerate(headings):
        table.upload.ask(index, f"It has no heading, and was read as “{heading}”.")
    return headings


def _ask_about_load_steps(table: LoadTable, ids: list[str]) -> None:
    rows = table.columns.rows
    # Headings that are repeated for each load step leave gaps in the rows' numbers.
    has_gaps = rows[-1].number - rows[0].number >= len(rows)
    if has_gaps and min(Counter(ids).values()) > 1:
        table.upload.doubts.append(FileMessage(f"Every node is listed again. {_SEVERAL_STEPS}"))
    for index in table.with_meaning(LOAD_STEP):
        if not table.headings[index].is_understood:
            continue
        if len({row.text(index) for row in table.columns.rows}) > 1:
            table.upload.ask(index, f"The table has several load steps. {_SEVERAL_STEPS}")

"""Read the pores counted on a polished section.

Each row is either one pore, or a size class with the number of pores in it.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from alloys.spreadsheets.cells import FileMessage, TableError
from alloys.spreadsheets.columns import Columns, heading_words, read_columns
from alloys.units import Unit
from fatigue.laws.type_aliases import Floats

MAX_PORES = 200_000
CLASS_COUNT = 20  # Single pores are grouped into this many size classes.

# Words that identify a column by its heading.
COUNT_WORDS = {"count", "counts", "pores", "frequency"}
SIZE_WORDS = {"radius", "diameter", "area"}
CUMULATIVE_WORDS = {"larger", "over", "above", "cumulative", "exceeding", "greater"}
_SHARE_OR_DENSITY = re.compile(r"/|%|\bper\b|mm", re.IGNORECASE)


@dataclass(frozen=True)
class SectionCount:
    """The pores on a section, by size class."""

    radii: Floats  # The radius at which each class starts, in µm and in ascending order.
    counts: Floats  # The number of pores in each class.
    area: float  # The area of the section, in mm².
    notes: list[FileMessage]  # How the file was read.

    @property
    def larger_per_area(self) -> Floats:
        """For each of the radii, the number of pores per mm² that are at least that large."""
        return np.cumsum(self.counts[::-1])[::-1] / self.area


def read_section(content: bytes | str, area: float) -> SectionCount:
    """Read a file of the pores found on ``area`` mm²."""
    table = read_columns(content, MAX_PORES)
    size_column, size_per_radius = _find_size_column(table)
    count_column = _find_count_column(table)
    radii, counts = _read_sorted_rows(table, size_column, size_per_radius, count_column)

    if count_column is None:
        radii, counts = _group_into_classes(radii)
    elif np.any(np.diff(radii) == 0):
        raise TableError("Two classes start at the same size. Combine them into one row.")
    elif CUMULATIVE_WORDS.intersection(heading_words(table.headings[count_column])):
        counts = -np.diff(counts, append=0)
        if counts.min() < 0:
            raise TableError("A cumulative count must fall as the size rises.")
    else:
        table.notes.append(
            FileMessage("Each count was read as the number of pores from that size up to the next.")
        )
    return SectionCount(radii, counts, area, table.notes)


def _find_size_column(table: Columns) -> tuple[int, float]:
    """Return the column of sizes, and the ratio of such a size to the pore's radius."""
    for column, heading in enumerate(table.headings):
        if "√" in heading or "sqrt" in heading.lower():
            return column, math.sqrt(math.pi)
    for word, size_per_radius in (("radius", 1), ("diameter", 2)):
        size_column = table.find_column({word}.intersection, word)
        if size_column is not None:
            return size_column, size_per_radius
    raise TableError(
        "Give the column of sizes the heading “Radius (µm)”, “Diameter (µm)” or “√area (µm)”."
    )


def _find_count_column(table: Columns) -> int | None:
    """Return the column of counts, or ``None`` if each row is one pore."""
    column = table.find_column(
        lambda words: words & COUNT_WORDS and not words & SIZE_WORDS, "count"
    )
    if column is not None and _SHARE_OR_DENSITY.search(table.headings[column]):
        raise TableError("Give the number of pores counted, not a share or a number per area.")
    if column is None and len(table.headings) > 1:
        table.notes.append(
            FileMessage("Each row was read as one pore, because no column is headed Count.")
        )
    return column


def _read_sorted_rows(
    table: Columns, size_column: int, size_per_radius: float, count_column: int | None
) -> tuple[Floats, Floats]:
    """Return each row's radius in µm and its count, smallest radius first."""
    unit = table.heading_unit(size_column, "micro_length")
    radii = []
    counts = []
    for row in table.rows:
        radius = table.required_number(row, size_column, "micro_length", unit) / size_per_radius
        count = 1.0
        if count_column is not None:
            count = table.required_number(row, count_column, "number", Unit(""))
        if not 0 <= radius < 1e5 or not 0 <= count < 1e12:
            message = "The size or the count in this row is negative or too large."
            table.add_error(row, size_column, message)
        radii.append(radius)
        counts.append(count)
    table.raise_if_errors()
    order = np.argsort(radii)
    return np.array(radii)[order], np.array(counts)[order]


def _group_into_classes(sorted_radii: Floats) -> tuple[Floats, Floats]:
    """Return the radius at which each size class starts, and the number of pores in it.

    The classes have equal widths on a logarithmic scale, so that the few large pores are not all
    put in one class.
    """
    smallest = max(sorted_radii[0], 0.01)
    largest = max(sorted_radii[-1], 0.01)
    starts = np.unique(np.geomspace(smallest, largest, CLASS_COUNT + 1)[:-1])
    counts, _ = np.histogram(sorted_radii, [*starts, np.inf])
    return starts, counts.astype(float)

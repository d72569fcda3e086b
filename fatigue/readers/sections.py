"""Read the pores counted on a polished section: one size in each row, or classes with counts."""

import math
import re
from dataclasses import dataclass

import numpy as np

from alloys.spreadsheets.cells import Problem, TableError
from alloys.spreadsheets.columns import Columns, read_columns, words
from alloys.units import Unit
from fatigue.laws.power_sum import Floats

MOST_PORES = 200_000
CLASSES = 20
CUMULATIVE = {"larger", "over", "above", "cumulative", "exceeding", "greater"}


@dataclass(frozen=True)
class SectionCount:
    radii: Floats  # Where each class starts, µm.
    counts: Floats
    area: float  # mm²
    notes: list[Problem]

    @property
    def larger_per_area(self) -> Floats:
        return np.cumsum(self.counts[::-1])[::-1] / self.area


def read_section(content: bytes | str, area: float) -> SectionCount:
    table = read_columns(content, MOST_PORES)
    size, per_radius = _size_column(table)
    count = table.find(
        lambda w: (
            w & {"count", "counts", "pores", "frequency"} and not w & {"radius", "diameter", "area"}
        ),
        "count",
    )
    if count is not None and re.search(r"/|%|\bper\b|mm", table.headings[count], re.IGNORECASE):
        raise TableError("Give the number of pores counted, not a share or a number per area.")
    if count is None and len(table.headings) > 1:
        table.notes.append(Problem("Each row was read as one pore: no column is headed Count."))
    unit = table.unit(size, "micro_length")
    sizes, counts = [], []
    for row in table.rows:
        sizes.append(table.required(row, size, "micro_length", unit) / per_radius)
        counts.append(1.0 if count is None else table.required(row, count, "number", Unit("")))
        if not 0 <= sizes[-1] < 1e5 or not 0 <= counts[-1] < 1e12:
            table.complain(row, size, "A size and a count cannot be negative, nor this large.")
    table.finish()

    order = np.argsort(sizes)
    radii, numbers = np.array(sizes)[order], np.array(counts)[order]
    if count is None:
        # Classes of even width in the logarithm keep the few large pores apart.
        edges = np.unique(np.geomspace(max(radii[0], 0.01), max(radii[-1], 0.01), CLASSES + 1)[:-1])
        return SectionCount(
            edges, np.histogram(radii, [*edges, np.inf])[0].astype(float), area, table.notes
        )
    if np.any(np.diff(radii) == 0):
        raise TableError("Two classes start at the same size.")
    if CUMULATIVE & set(words(table.headings[count])):
        numbers = -np.diff(numbers, append=0)
        if numbers.min() < 0:
            raise TableError("A cumulative count must fall as the size rises.")
    else:
        table.notes.append(
            Problem("Each count was read as the pores from that size up to the next.")
        )
    return SectionCount(radii, numbers, area, table.notes)


def _size_column(table: Columns) -> tuple[int, float]:
    """Return the column, and its size over the radius."""
    for column, heading in enumerate(table.headings):
        if "√" in heading or "sqrt" in heading.lower():
            return column, math.sqrt(math.pi)
    for word, per_radius in (("radius", 1), ("diameter", 2)):
        if (found := table.find({word}.intersection, word)) is not None:
            return found, per_radius
    raise TableError("Head the sizes “Radius (µm)”, “Diameter (µm)” or “√area (µm)”.")

"""Read the pores counted on a polished section.

Each row is either one pore, or a size class with the number of pores in it. A class is given by
the size at which it starts, or as a range.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from alloys.spreadsheets.cells import MAX_NUMBER_LENGTH, FileMessage, Row, TableError
from alloys.spreadsheets.columns import Columns, heading_words
from alloys.spreadsheets.tables import read_columns
from alloys.spreadsheets.time_limit import check_time_limit
from alloys.spreadsheets.upload import TableSource
from alloys.units import QuantityError, Unit, parse_amount, parse_unit
from fatigue.laws.type_aliases import Floats

MAX_PORES = 200_000
CLASS_COUNT = 20  # Single pores are grouped into this many size classes.

# Words that identify a column by its heading.
COUNT_WORDS = {"count", "counts", "pores", "frequency"}
SIZE_WORDS = {"radius", "diameter", "area"}
CUMULATIVE_WORDS = {"larger", "over", "above", "cumulative", "exceeding", "greater"}
_SHARE_OR_DENSITY = re.compile(r"/|%|\bper\b|mm", re.IGNORECASE)
# A heading that names each pore's area and at most a unit. “%Area” and “Total Area” do not.
_AREA_HEADING = re.compile(
    r"(?:pore[ _])?area"
    r"(?:[ _]?[(\[](?P<bracketed>[^()\[\]]{1,20})[)\]]|[ _,/]{1,3}(?:in )?(?P<bare>\S{1,20}[²2]))?",
    re.IGNORECASE,
)
_SQUARED = re.compile(r"(.+?)\s*(?:²|\^?2)")
# A size such as “20-40”, “20 to 40”, “>100” or “100+”, but not the exponent in “1e-3”.
_RANGE_OR_BOUND = re.compile(r"[<>≤≥]|[^eE\s]\s*(?:[-–—]|to)\s*[\d.,]|\+$")
IMAGEJ_SUMMARY_LABELS = {"Mean", "SD", "Min", "Max"}
MAX_RADIUS = 1e5  # µm
MAX_COUNT = 1e12  # Of the pores in one class.
SMALLEST_CLASS_START = 0.01  # µm. A logarithmic scale cannot start at 0.


@dataclass(frozen=True)
class SectionCount:
    """The pores on a section, by size class."""

    radii: Floats  # The radius at which each class starts, in µm and in ascending order.
    counts: Floats  # The number of pores in each class.
    area: float  # The area of the section, in mm².
    notes: list[FileMessage]  # How the file was read.
    pore_radii: Floats | None = None  # In ascending order, if the file lists single pores.
    unit_warning: str = ""  # Only if the unit of the sizes was inferred.

    @property
    def largest_first(self) -> tuple[Floats, Floats]:
        """Return the counted radii, largest first, and the number of pores at least that large."""
        if self.pore_radii is not None:
            return self.pore_radii[::-1], np.arange(1.0, self.pore_radii.size + 1)
        is_filled = self.counts > 0
        return self.radii[is_filled][::-1], np.cumsum(self.counts[is_filled][::-1])

    @property
    def larger_per_area(self) -> Floats:
        """For each of the radii, the number of pores per mm² that are at least that large."""
        return np.cumsum(self.counts[::-1])[::-1] / self.area


def read_section(source: TableSource, area: float) -> SectionCount:
    """Read a file of the pores found on ``area`` mm²."""
    table = read_columns(source, MAX_PORES)
    size_column, size_per_radius = _find_size_column(table)
    count_column = _find_count_column(table)
    upper_radii = None
    unit_warning = ""
    if size_per_radius is None:  # The sizes are areas.
        _drop_imagej_summary(table)
        radii, unit_warning = _read_areas_as_radii(table, size_column, area)
    elif _has_ranges(table, size_column):
        if count_column is None:
            raise TableError(
                "Some sizes are ranges or bounds. Give one size for each pore, or the number of "
                "pores in each range in a column headed Count."
            )
        radii, upper_radii = _read_ranges(table, size_column) / size_per_radius
    else:
        unit = table.heading_unit(size_column, "micro_length")
        radii = table.required_numbers(size_column, "micro_length", unit) / size_per_radius
    counts = np.ones(radii.size)
    if count_column is not None:
        counts = table.required_numbers(count_column, "number", Unit(""))
    _check_rows(table, size_column, radii, counts)
    order = np.argsort(radii)
    radii, counts = radii[order], counts[order]

    if count_column is None:
        _check_pores_fit(radii, counts, area)
        return SectionCount(*_group_into_classes(radii), area, table.notes, radii, unit_warning)
    if np.any(np.diff(radii) == 0):
        raise TableError("Two classes start at the same size. Combine them into one row.")
    # Rows such as “>20” and “>40” say that the counts are cumulative, whatever their heading.
    has_only_bounds = upper_radii is not None and np.isinf(upper_radii).all()
    heading = heading_words(table.headings[count_column])
    if has_only_bounds or CUMULATIVE_WORDS.intersection(heading):
        counts = -np.diff(counts, append=0)
        if counts.min() < 0:
            raise TableError("A cumulative count must fall as the size rises.")
    elif upper_radii is not None:
        radii, counts = _with_empty_classes(radii, upper_radii[order], counts)
    else:
        table.notes.append(
            FileMessage("Each count was read as the number of pores from that size up to the next.")
        )
    _check_pores_fit(radii, counts, area)
    return SectionCount(radii, counts, area, table.notes, unit_warning=unit_warning)


def _find_size_column(table: Columns) -> tuple[int, float | None]:
    """Return the column of sizes, and a size divided by its radius, or ``None`` for areas."""
    for column, heading in enumerate(table.headings):
        if "√" in heading or "sqrt" in heading.lower():
            return column, math.sqrt(math.pi)  # A circle's √area is √π times its radius.
    for word, size_per_radius in (("radius", 1), ("diameter", 2)):
        size_column = table.find_column({word}.intersection, word)
        if size_column is not None:
            return size_column, size_per_radius
    area_columns = [
        column for column, heading in enumerate(table.headings) if _AREA_HEADING.fullmatch(heading)
    ]
    if len(area_columns) == 1:
        return area_columns[0], None
    raise TableError(
        "Give one column of sizes the heading “Radius (µm)”, “Diameter (µm)”, “√area (µm)” or "
        "“Area (µm²)”."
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


def _drop_imagej_summary(table: Columns) -> None:
    """Leave out the four rows that ImageJ's Summarize command adds below the pores."""
    labels = {cell for row in table.rows[-4:] for cell in row.cells[:2]}
    if labels >= IMAGEJ_SUMMARY_LABELS and len(table.rows) > 4:
        del table.rows[-4:]
        table.notes.append(FileMessage("The summary rows Mean, SD, Min and Max were left out."))


def _read_areas_as_radii(table: Columns, column: int, section_area: float) -> tuple[Floats, str]:
    """Return the radius in µm of a circle of each area, and a warning if no unit is stated."""
    heading = table.headings[column]
    areas = table.required_numbers(column, "number", Unit(""))
    table.raise_if_errors()
    match = _AREA_HEADING.fullmatch(heading)
    unit_text = match and (match["bracketed"] or match["bare"])
    warning = ""
    if unit_text:
        microns_per_unit = _microns_per_side(unit_text, heading)
    else:
        _check_only_microns_fit(areas, section_area, heading)
        microns_per_unit = 1
        warning = (
            f"“{heading}” has no unit, and was read in µm²: in mm² the pores would not fit on the "
            "section, and pixels would be whole numbers. Check the image's scale, and write the "
            "unit in the heading, as in “Area (µm²)”."
        )
    # A negative area gives a negative radius, which is reported with its row.
    return microns_per_unit * np.sign(areas) * np.sqrt(np.abs(areas) / math.pi), warning


def _microns_per_side(unit_text: str, heading: str) -> float:
    """Return the side, in µm, of a unit of area such as “mm²”."""
    squared = _SQUARED.fullmatch(unit_text.strip())
    try:
        return parse_unit(squared[1] if squared else "?", "micro_length").factor
    except QuantityError:
        message = (
            f"“{unit_text}” is not a unit of area that can be used. Give each pore's area in µm² "
            "or mm². If it is in pixels, set the image's scale and measure again."
        )
        raise TableError([FileMessage(message, f"heading “{heading}”")]) from None


def _check_only_microns_fit(areas: Floats, section_area: float, heading: str) -> None:
    """Ask for the unit of ``areas`` unless their values rule out both pixels and mm²."""
    if np.all(areas == np.round(areas)):
        doubt = "are whole numbers, so they may be pixels"
    elif areas.sum() <= section_area:
        doubt = "could be in µm² or in mm²"
    else:
        return
    message = (
        f"These areas have no unit, and {doubt}. Write the unit in the heading: “Area (µm²)” or "
        "“Area (mm²)”. If they are in pixels, set the image's scale and measure again."
    )
    raise TableError([FileMessage(message, f"heading “{heading}”")])


def _has_ranges(table: Columns, column: int) -> bool:
    texts = (row.text(column)[:MAX_NUMBER_LENGTH] for row in table.rows)
    return any(map(_RANGE_OR_BOUND.search, texts))


def _read_ranges(table: Columns, column: int) -> Floats:
    """Return the lower and the upper end of each class in µm, as two rows of an array."""
    unit = table.heading_unit(column, "micro_length")
    return np.array([_read_range(table, row, column, unit) for row in table.rows]).T


def _read_range(table: Columns, row: Row, column: int, unit: Unit | None) -> tuple[float, float]:
    check_time_limit(slow_cells=1)
    text = row.text(column)
    if text.endswith("+"):
        text = f"≥{text[:-1]}"
    try:
        amount = parse_amount(table.style.normalize(text), "micro_length", unit)
        if amount.low is None and amount.high is None:
            raise QuantityError("Other classes are ranges, so give this one as a range too.")
    except QuantityError as error:
        table.add_error(row, column, str(error))
        return 0, 0
    return amount.low or 0, math.inf if amount.high is None else amount.high


def _with_empty_classes(
    radii: Floats, upper_radii: Floats, counts: Floats
) -> tuple[Floats, Floats]:
    """Add a class with no pores wherever the ranges leave a gap."""
    gaps = radii[1:] - upper_radii[:-1]
    if np.any(gaps < -1e-6):
        raise TableError("The size classes overlap. Give each size to only one class.")
    # A small gap, as between “20-39” and “40-59”, comes from rounding. A gap counts only if it is
    # over 1 µm, and over a quarter of the width of the class before it.
    widths = (upper_radii - radii)[:-1]
    before_gaps = np.flatnonzero(gaps > np.maximum(widths / 4, 1))
    return (
        np.insert(radii, before_gaps + 1, upper_radii[before_gaps]),
        np.insert(counts, before_gaps + 1, 0),
    )


def _check_rows(table: Columns, size_column: int, radii: Floats, counts: Floats) -> None:
    is_possible = (radii >= 0) & (radii < MAX_RADIUS) & (counts >= 0) & (counts < MAX_COUNT)
    for index in np.flatnonzero(~is_possible).tolist():
        message = "The size or the count in this row is negative or too large."
        table.add_error(table.rows[index], size_column, message)
    table.raise_if_errors()


def _check_pores_fit(radii: Floats, counts: Floats, section_area: float) -> None:
    covered = float(np.sum(counts * math.pi * (radii / 1000) ** 2))  # mm²
    if covered > section_area:
        raise TableError(
            f"These pores cover {covered:,.4g} mm², more than the section's {section_area:,.4g} "
            "mm². Check the unit of their sizes, and the area of the section."
        )


def _group_into_classes(sorted_radii: Floats) -> tuple[Floats, Floats]:
    """Return the radius at which each size class starts, and the number of pores in it.

    The classes have equal widths on a logarithmic scale, so that the few large pores are not all
    put in one class.
    """
    smallest = max(sorted_radii[0], SMALLEST_CLASS_START)
    largest = max(sorted_radii[-1], SMALLEST_CLASS_START)
    starts = np.unique(np.geomspace(smallest, largest, CLASS_COUNT + 1)[:-1])
    counts, _ = np.histogram(sorted_radii, [*starts, np.inf])
    return starts, counts.astype(float)

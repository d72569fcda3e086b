"""Read a curve: two columns, whose headings give the units."""

import numpy as np

from alloys.units import KINDS, System, Unit

from .cells import FileMessage, TableError
from .columns import Columns, heading_words
from .tables import read_columns

MAX_CURVE_POINTS = 10_000
PEAK_WORDS = {"max", "maximum", "peak", "upper", "smax", "σmax"}
# The words in a heading that identify each kind of axis.
AXIS_WORDS = {
    "stress": {"stress", "σ", "mpa", "ksi", "psi"},
    "strain": {"strain", "ε", "%"},
    "cycles": {"cycles", "reversals", "life", "n", "nf"},
}


def read_curve(
    content: bytes | str,
    x_kind: str,
    y_kind: str,
    system: System | None = None,
    max_points: int = MAX_CURVE_POINTS,
) -> tuple[list[list[float]], list[FileMessage]]:
    """Return a file's ``[x, y]`` points in SI units, and notes on how they were read.

    ``x_kind`` and ``y_kind`` are kinds of quantity, such as "stress". A stress without a unit is
    read in the unit of ``system``, and is an error if ``system`` is None.
    """
    return curve_from_columns(read_columns(content, max_points), x_kind, y_kind, system)


def curve_from_columns(
    table: Columns, x_kind: str, y_kind: str, system: System | None
) -> tuple[list[list[float]], list[FileMessage]]:
    """Like ``read_curve``, for a table that has been read already."""
    x_column, y_column = _find_axis_columns(table, x_kind, y_kind)
    y_heading = table.headings[y_column]
    is_life_curve = x_kind == "cycles"
    if is_life_curve and PEAK_WORDS.intersection(heading_words(y_heading)):
        message = (
            "This column holds the maximum stress. Give the stress amplitude, which is the "
            "maximum times (1 − R)/2."
        )
        raise TableError([FileMessage(message, f"heading “{y_heading}”")])
    x_unit = _axis_unit(table, x_column, x_kind, system)
    y_unit = _axis_unit(table, y_column, y_kind, system)

    xs = table.simple_numbers(x_column, x_kind, x_unit)
    ys = table.simple_numbers(y_column, y_kind, y_unit)
    # NaN marks the cells that ``simple_numbers`` could not read. Read those row by row, so that
    # errors are listed in the file's order.
    for index in np.flatnonzero(np.isnan(xs) | np.isnan(ys)).tolist():
        xs[index] = table.required_number(table.rows[index], x_column, x_kind, x_unit)
        ys[index] = table.required_number(table.rows[index], y_column, y_kind, y_unit)
    if is_life_curve and "range" in heading_words(y_heading):
        ys *= 0.5  # A life curve holds amplitudes, and an amplitude is half a range.
    points = np.column_stack([xs, ys]).tolist()

    if is_life_curve:
        message = "This is less than one reversal. Give the number of cycles, not a scaled value."
        for row, (cycles, _) in zip(table.rows, points, strict=True):
            if 0 < cycles < 0.5:  # One reversal is half a cycle.
                table.add_error(row, x_column, message)
    table.raise_if_errors()
    # Round off the floating-point error from converting units.
    return [[float(f"{x:.12g}"), float(f"{y:.12g}")] for x, y in points], table.notes


def _find_axis_columns(table: Columns, x_kind: str, y_kind: str) -> tuple[int, int]:
    """Find the x and y columns by their headings. With two columns, x is the first by default."""
    x_column = table.find_column(AXIS_WORDS.get(x_kind, set()).intersection, x_kind)
    y_column = table.find_column(AXIS_WORDS.get(y_kind, set()).intersection, y_kind)
    if x_column is not None and y_column is not None and x_column != y_column:
        return x_column, y_column
    if len(table.headings) != 2:
        raise TableError(f"Give two columns, or use the headings {x_kind} and {y_kind}.")
    is_swapped = x_column == 1 or y_column == 0
    return (1, 0) if is_swapped else (0, 1)


def _axis_unit(table: Columns, column: int, kind: str, system: System | None) -> Unit | None:
    if kind == "stress":
        return table.stress_unit(column, system)
    si_unit = KINDS[kind].units[0]
    if kind == "number":
        return si_unit
    return table.heading_unit(column, kind) or si_unit

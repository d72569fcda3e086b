"""Read a curve: two columns, whose headings give the units."""

import numpy as np

from alloys.units import KINDS, System

from .cells import Problem, TableError
from .columns import Columns, read_columns, words

MOST_POINTS = 10_000
PEAK_WORDS = {"max", "maximum", "peak", "upper", "smax", "σmax"}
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
    most: int = MOST_POINTS,
) -> tuple[list[list[float]], list[Problem]]:
    """Return the points in SI, and notes on how they were read."""
    return curve_in(read_columns(content, most), x_kind, y_kind, system)


def curve_in(
    table: Columns, x_kind: str, y_kind: str, system: System | None
) -> tuple[list[list[float]], list[Problem]]:
    x, y = _axes(table, x_kind, y_kind)
    if x_kind == "cycles" and PEAK_WORDS.intersection(words(table.headings[y])):
        message = "Give the stress amplitude, which is the maximum times (1 − R)/2."
        raise TableError([Problem(message, f"heading “{table.headings[y]}”")])
    units = {}
    for column, kind in ((x, x_kind), (y, y_kind)):
        if kind == "stress":
            units[column] = table.stress_unit(column, system)
        else:
            named = table.unit(column, kind) if kind != "number" else None
            units[column] = named or KINDS[kind].units[0]
    half = 0.5 if x_kind == "cycles" and "range" in words(table.headings[y]) else 1
    xs, ys = table.at_once(x, x_kind, units[x]), table.at_once(y, y_kind, units[y])
    for place in np.flatnonzero(np.isnan(xs) | np.isnan(ys)).tolist():
        xs[place] = table.required(table.rows[place], x, x_kind, units[x])
        ys[place] = table.required(table.rows[place], y, y_kind, units[y])
    points = np.column_stack([xs, ys * half]).tolist()
    for row, (life, _) in zip(table.rows, points, strict=True):
        if x_kind == "cycles" and 0 < life < 0.5:
            table.complain(row, x, "This is less than one reversal. Give cycles in full.")
    table.finish()
    return [[float(f"{number:.12g}") for number in point] for point in points], table.notes


def _axes(table: Columns, x_kind: str, y_kind: str) -> tuple[int, int]:
    x, y = (table.find(AXIS_WORDS.get(kind, set()).intersection, kind) for kind in (x_kind, y_kind))
    if x is not None and y is not None and x != y:
        return x, y
    if len(table.headings) != 2:
        raise TableError(f"Give two columns, or head two of them {x_kind} and {y_kind}.")
    return (1, 0) if x == 1 or y == 0 else (0, 1)

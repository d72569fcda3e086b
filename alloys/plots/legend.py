"""Lay out a legend, inside the axes or below them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from .placement import Obstacles
from .shapes import Label, Point, Rect, Shape
from .text import HALF_TEXT_HEIGHT, size_to_fit, text_width, wrap

# Sizes in points.
FONT_SIZE = 9
LINE_HEIGHT = 13.5
SAMPLE_WIDTH = 18  # Of the piece of line or the marker that stands before each label.
TEXT_INDENT = SAMPLE_WIDTH + 7
COLUMN_GAP = 14
INSET = 7  # From the edge of the plot's area.
CLEARANCE = 3  # From the data.

# Where a legend may go inside the axes, best first, as fractions of the free width and height.
# (0, 0) is the bottom left, and (1, 1) the top right.
POSITIONS = ((1, 1), (0, 1), (1, 0), (0, 0), (1, 0.5), (0, 0.5), (0.5, 1), (0.5, 0))


@dataclass(frozen=True)
class LegendEntry:
    """A series's label, and a function that draws a sample of the series around a point."""

    label: str
    draw_sample: Callable[[Point], Iterable[Shape]]


@dataclass(frozen=True)
class Legend:
    """A legend's shapes, and the rectangle that they take up."""

    shapes: list[Shape]
    bounds: Rect


def legend_inside(
    entries: Sequence[LegendEntry], area: Rect, obstacles: Obstacles
) -> Legend | None:
    """Return a legend in a free part of ``area``, or None if no free part is large enough."""
    width = _column_width(entries)
    height = LINE_HEIGHT * len(entries)
    room = area.padded(-INSET)
    if width > room.width or height > room.height:
        return None
    for x_fraction, y_fraction in POSITIONS:
        left = room.left + x_fraction * (room.width - width)
        bottom = room.bottom + y_fraction * (room.height - height)
        bounds = Rect(left, bottom, left + width, bottom + height)
        if not obstacles.count_in(bounds.padded(CLEARANCE)):
            return legend_in_columns(entries, (left, bounds.top), width)
    return None


def legend_in_columns(entries: Sequence[LegendEntry], top_left: Point, width: float) -> Legend:
    """Return a legend in as many columns as fit in ``width``. Wider labels are wrapped."""
    left, top = top_left
    column_width = min(_column_width(entries), width)
    column_count = max(int((width + COLUMN_GAP) / (column_width + COLUMN_GAP)), 1)
    entries_per_column = math.ceil(len(entries) / column_count)

    shapes: list[Shape] = []
    bottom = top
    for column, first in enumerate(range(0, len(entries), entries_per_column)):
        x = left + column * (column_width + COLUMN_GAP)
        y = top
        for entry in entries[first : first + entries_per_column]:
            shapes += entry.draw_sample((x + SAMPLE_WIDTH / 2, y - LINE_HEIGHT / 2))
            for text_line in wrap(entry.label, FONT_SIZE, column_width - TEXT_INDENT):
                size = size_to_fit(text_line, FONT_SIZE, column_width - TEXT_INDENT)
                baseline = y - LINE_HEIGHT / 2 - HALF_TEXT_HEIGHT * size
                shapes.append(Label(text_line, (x + TEXT_INDENT, baseline), size))
                y -= LINE_HEIGHT
        bottom = min(bottom, y)
    return Legend(shapes, Rect(left, bottom, left + width, top))


def _column_width(entries: Sequence[LegendEntry]) -> int:
    """Return the width of the widest entry, rounded up so that float error cannot make it wrap."""
    widest = max(text_width(entry.label, FONT_SIZE) for entry in entries)
    return TEXT_INDENT + math.floor(widest) + 1

"""Lay out a pair of axes: their grid, ticks, tick labels and titles."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from .scales import Scale, Tick
from .shapes import END, MIDDLE, Label, Point, Rect, Shape, Stroke
from .style import GRID, INK
from .text import HALF_TEXT_HEIGHT, size_to_fit, text_width

MAX_TICKS = 9

# Sizes in points.
FONT_SIZE = 10
BAR_LABEL_FONT_SIZE = 9
AXIS_WIDTH = 0.8
GRID_WIDTH = 0.7
TICK_LENGTH = 3.5
MINOR_TICK_LENGTH = 2
MINOR_TICK_WIDTH = 0.6
X_LABEL_OFFSET = 15  # From the x axis down to the baseline of its tick labels.
X_TITLE_OFFSET = 30  # From the x axis down to the baseline of its title.
X_LABEL_GAP = 10  # The least space between two tick labels.
Y_LABEL_GAP = 7  # From the y axis to its tick labels.
Y_TITLE_GAP = 6  # From the y tick labels to the baseline of the y title.
MAX_Y_LABEL_WIDTH = 150  # Longer labels get a smaller font.
RIGHT_OVERHANG = 14  # How far a tick label may reach beyond the end of the x axis.


class Axes:
    """Two scales, placed on the page."""

    def __init__(self, x: Scale, y: Scale, area: Rect, bar_labels: Sequence[str] = ()) -> None:
        """Use ``area`` for the data, moving its left edge if the y labels need more room.

        For a bar plot, ``bar_labels`` are written at y = 0, 1, 2 and so on, in place of numbers.
        """
        self.x = x
        self.y = y
        self._is_bar_plot = bool(bar_labels)
        if bar_labels:
            self._y_ticks = [Tick(y.fraction(i), label) for i, label in enumerate(bar_labels)]
        else:
            self._y_ticks = y.ticks(MAX_TICKS)

        size = BAR_LABEL_FONT_SIZE if bar_labels else FONT_SIZE
        labels = [tick.label for tick in self._y_ticks]
        widest = max(labels, key=lambda label: text_width(label, size), default="")
        self._y_label_size = size_to_fit(widest, size, MAX_Y_LABEL_WIDTH)
        label_width = text_width(widest, self._y_label_size)
        self._y_title_offset = Y_LABEL_GAP + label_width + Y_TITLE_GAP
        title_height = 0 if bar_labels else FONT_SIZE  # A bar plot has no y title.
        self.area = replace(area, left=max(area.left, self._y_title_offset + title_height))
        self._x_ticks = self._choose_x_ticks()

    def point(self, x: float, y: float) -> Point:
        """Return the position on the page of a pair of data values."""
        return self.area.point_at(self.x.fraction(x), self.y.fraction(y))

    def grid(self) -> Iterator[Shape]:
        """Yield a grid line for each labelled tick. A bar plot gets only the vertical ones."""
        x_fractions = [tick.fraction for tick in self._x_ticks]
        y_fractions = [] if self._is_bar_plot else [tick.fraction for tick in self._y_ticks]
        return self._grid_lines(x_fractions, y_fractions)

    def minor_grid(self) -> Iterator[Shape]:
        """Yield a grid line for each unlabelled tick of a log axis."""
        return self._grid_lines(self.x.minor_ticks(), self.y.minor_ticks())

    def _grid_lines(self, x_fractions: list[float], y_fractions: list[float]) -> Iterator[Shape]:
        point_at = self.area.point_at
        for fraction in x_fractions:
            yield Stroke([point_at(fraction, 0), point_at(fraction, 1)], GRID, GRID_WIDTH)
        for fraction in y_fractions:
            yield Stroke([point_at(0, fraction), point_at(1, fraction)], GRID, GRID_WIDTH)

    def frame(self, x_title: str, y_title: str) -> Iterator[Shape]:
        """Yield both axes with their ticks and titles. A bar plot has no y title."""
        point_at = self.area.point_at
        yield Stroke([point_at(0, 1), point_at(0, 0), point_at(1, 0)], INK, AXIS_WIDTH)
        yield from self._x_axis(x_title)
        yield from self._y_axis(y_title)

    def _x_axis(self, title: str) -> Iterator[Shape]:
        for tick in self._x_ticks:
            x, y = self.area.point_at(tick.fraction, 0)
            yield Stroke([(x, y), (x, y - TICK_LENGTH)], INK, AXIS_WIDTH)
            left, right = self._x_label_edges(tick)
            yield Label(tick.label, ((left + right) / 2, y - X_LABEL_OFFSET), FONT_SIZE, MIDDLE)
        for fraction in self.x.minor_ticks():
            x, y = self.area.point_at(fraction, 0)
            yield Stroke([(x, y), (x, y - MINOR_TICK_LENGTH)], INK, MINOR_TICK_WIDTH)
        x, y = self.area.point_at(0.5, 0)
        size = size_to_fit(title, FONT_SIZE, self.area.width)
        yield Label(title, (x, y - X_TITLE_OFFSET), size, MIDDLE)

    def _y_axis(self, title: str) -> Iterator[Shape]:
        size = self._y_label_size
        for tick in self._y_ticks:
            x, y = self.area.point_at(0, tick.fraction)
            yield Stroke([(x, y), (x - TICK_LENGTH, y)], INK, AXIS_WIDTH)
            yield Label(tick.label, (x - Y_LABEL_GAP, y - HALF_TEXT_HEIGHT * size), size, END)
        for fraction in self.y.minor_ticks():
            x, y = self.area.point_at(0, fraction)
            yield Stroke([(x, y), (x - MINOR_TICK_LENGTH, y)], INK, MINOR_TICK_WIDTH)
        if not self._is_bar_plot:
            x, y = self.area.point_at(0, 0.5)
            size = size_to_fit(title, FONT_SIZE, self.area.height)
            yield Label(title, (x - self._y_title_offset, y), size, MIDDLE, is_vertical=True)

    def _choose_x_ticks(self) -> list[Tick]:
        """Return as many ticks as there is room to label, from left to right."""
        if self.x.is_short_log:
            return self._roundest_x_ticks_that_fit()
        # If no number of labels fits, the loop ends with at most three.
        for max_count in range(MAX_TICKS, 2, -1):
            ticks = self.x.ticks(max_count)
            if self._x_labels_fit(ticks):
                break
        if len(ticks) <= 3 and not self.x.is_log:
            # Steps of 4 are less usual, but better than three labels on the whole axis.
            in_fours = self.x.ticks(MAX_TICKS, steps=(4, 40))
            if len(in_fours) > len(ticks) and self._x_labels_fit(in_fours):
                return in_fours
        return ticks

    def _roundest_x_ticks_that_fit(self) -> list[Tick]:
        """Choose the ticks of a short log axis one at a time, starting with the roundest number.

        Such an axis is too short for ticks at 1, 2, 5 and so on, so its ticks are at equal steps.
        These are crowded only at the high end, and a larger step throughout would leave too few
        labels at the low end.
        """
        chosen: list[Tick] = []
        for tick in self.x.ticks_roundest_first(MAX_TICKS):
            with_tick = sorted([*chosen, tick])
            if self._x_labels_fit(with_tick):
                chosen = with_tick
        return chosen

    def _x_labels_fit(self, ticks: list[Tick]) -> bool:
        """Return whether neighbouring labels are all at least ``X_LABEL_GAP`` apart."""
        edges = map(self._x_label_edges, ticks)
        gaps = (next_left - right for (_, right), (next_left, _) in pairwise(edges))
        return all(gap >= X_LABEL_GAP for gap in gaps)

    def _x_label_edges(self, tick: Tick) -> tuple[float, float]:
        """Return a label's left and right edges. It is centred unless it would leave the page."""
        centre, _ = self.area.point_at(tick.fraction, 0)
        width = text_width(tick.label, FONT_SIZE)
        right = min(centre + width / 2, self.area.right + RIGHT_OVERHANG)
        return right - width, right

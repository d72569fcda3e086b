"""Find free space on a plot, and label a marked point there."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .shapes import END, MIDDLE, START, Dot, Label, Point, Polygon, Rect, Shape, Stroke
from .style import INK
from .text import size_to_fit, text_width

MAX_SAMPLES = 1000  # Along one line.

# Sizes in points.
SAMPLE_SPACING = 3
FONT_SIZE = 9
LEADER_WIDTH = 0.7  # The leader is the line from a marked point to its label.
LEADER_GAP = 3  # From the leader to the label.
CLEARANCE = 3  # From a label to the data.
LEADER_RISES = (22, 38, 58, 85)  # The vertical lengths to try for a leader, shortest first.

# The directions to try, best first. Each has the factors that turn a rise into the leader's x and
# y offsets, and then the label's anchor: the part of the text that is at the leader's end.
LEADER_DIRECTIONS = (
    (0.6, 1, START),
    (0.6, -1, START),
    (-0.6, 1, END),
    (-0.6, -1, END),
    (0, 1, MIDDLE),
    (0, -1, MIDDLE),
    (0, 1, START),
    (0, -1, START),
    (0, 1, END),
    (0, -1, END),
    (3, 1, START),
    (3, -1, START),
    (-3, 1, END),
    (-3, -1, END),
)
# The fractions of a leader's length at which to check whether it crosses data. The start is
# skipped, because the marked point usually lies on a curve.
LEADER_CHECK_FRACTIONS = [tenths / 10 for tenths in range(3, 11)]


class Obstacles:
    """The parts of a plot that legends and labels should not cover, as many small rectangles."""

    def __init__(self, shapes: Iterable[Shape]) -> None:
        rects = [np.empty((0, 4))]
        for shape in shapes:
            if isinstance(shape, Dot):
                rects.append(_squares(np.array([shape.centre]), shape.radius))
            elif isinstance(shape, Stroke):
                rects.append(_squares(_points_along(shape.points), shape.width / 2))
            elif isinstance(shape, Polygon):
                rects.append(_squares(_points_along([*shape.points, shape.points[0]]), 0))
        self._rects = np.concatenate(rects)  # The columns are left, bottom, right and top.

    def add(self, rect: Rect) -> None:
        self._rects = np.vstack([self._rects, (rect.left, rect.bottom, rect.right, rect.top)])

    def count_in(self, rect: Rect) -> int:
        """Return how many obstacles overlap a rectangle."""
        left, bottom, right, top = self._rects.T
        overlaps_x = (left <= rect.right) & (right >= rect.left)
        overlaps_y = (bottom <= rect.top) & (top >= rect.bottom)
        return int(np.count_nonzero(overlaps_x & overlaps_y))


def _points_along(path: Sequence[Point]) -> NDArray[np.float64]:
    """Return evenly spaced points along a path, as an array of (x, y) pairs."""
    x, y = np.array(path).T
    distances = np.concatenate([[0], np.hypot(np.diff(x), np.diff(y)).cumsum()])
    count = min(int(distances[-1] / SAMPLE_SPACING) + 2, MAX_SAMPLES)
    samples = np.linspace(0, distances[-1], count)
    return np.column_stack([np.interp(samples, distances, x), np.interp(samples, distances, y)])


def _squares(centres: NDArray[np.float64], half_side: float) -> NDArray[np.float64]:
    """Return the left, bottom, right and top of a square around each centre."""
    return np.hstack([centres - half_side, centres + half_side])


@dataclass(frozen=True)
class Callout:
    """A label, the leader that joins it to its point, and the rectangle around the label."""

    label: Label
    leader: Stroke
    bounds: Rect


def place_callout(text: str, point: Point, area: Rect, obstacles: Obstacles) -> Callout:
    """Put a point's label in the nearest free space in ``area``, or where it hides least data."""
    # A label no wider than half the area fits on at least one side of any point.
    size = size_to_fit(text, FONT_SIZE, area.width / 2)
    x, y = point
    scored = []
    for rise in LEADER_RISES:
        for x_factor, y_factor, anchor in LEADER_DIRECTIONS:
            leader_end = (x + x_factor * rise, y + y_factor * rise)
            callout = _callout(text, size, anchor, point, leader_end)
            collisions = _count_collisions(callout, area, obstacles)
            if not any(collisions):
                return callout
            scored.append((collisions, callout))
    _, best = min(scored, key=lambda pair: pair[0])
    return best


def _callout(text: str, size: float, anchor: float, point: Point, leader_end: Point) -> Callout:
    x, y = leader_end
    height = 0.75 * size  # Of a capital letter.
    is_above = y > point[1]
    baseline = y + LEADER_GAP if is_above else y - LEADER_GAP - height
    width = text_width(text, size)
    left = x - anchor * width
    return Callout(
        Label(text, (x, baseline), size, anchor),
        Stroke([point, leader_end], INK, LEADER_WIDTH),
        Rect(left, baseline, left + width, baseline + height),
    )


def _count_collisions(callout: Callout, area: Rect, obstacles: Obstacles) -> tuple[int, int, int]:
    """Return three counts by which to compare callouts, starting with the most important.

    They are the label's corners outside ``area``, the obstacles under the label, and the
    obstacles that the leader crosses.
    """
    bounds = callout.bounds.padded(CLEARANCE)
    corners_outside = sum(not area.contains(corner) for corner in bounds.corners)
    (x, y), (end_x, end_y) = callout.leader.points
    checked_points = (
        (x + fraction * (end_x - x), y + fraction * (end_y - y))
        for fraction in LEADER_CHECK_FRACTIONS
    )
    crossed = sum(obstacles.count_in(Rect.around(point, CLEARANCE)) for point in checked_points)
    return corners_outside, obstacles.count_in(bounds), crossed

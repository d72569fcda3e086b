"""Compute the outline around an alloy family's points on the property chart."""

import math
from collections.abc import Iterable

Position = tuple[float, float]  # Fractions of the chart's width and height, from the lower left.

# The space between the points and their outline, as fractions of the width and the height.
X_CLEARANCE = 0.013
Y_CLEARANCE = 0.02
CIRCLE_STEPS = 16  # How many straight pieces make up a full turn of the rounded corners.


def envelope(positions: Iterable[Position]) -> list[Position]:
    """Return the convex hull, widened so that even one point or a straight line has an area."""
    angles = [2 * math.pi * step / CIRCLE_STEPS for step in range(CIRCLE_STEPS)]
    return convex_hull(
        (x + X_CLEARANCE * math.cos(angle), y + Y_CLEARANCE * math.sin(angle))
        for x, y in convex_hull(positions)
        for angle in angles
    )


def convex_hull(positions: Iterable[Position]) -> list[Position]:
    """Return the hull's corners anticlockwise, by Andrew's monotone chain algorithm."""
    ordered = sorted(set(positions))
    if len(ordered) < 2:
        return ordered
    lower = _half_hull(ordered)
    upper = _half_hull(ordered[::-1])
    return lower[:-1] + upper[:-1]  # Each half ends where the other starts.


def _half_hull(positions: list[Position]) -> list[Position]:
    corners: list[Position] = []
    for x, y in positions:
        while len(corners) > 1:
            (x0, y0), (x1, y1) = corners[-2:]
            turns_left = (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0)
            if turns_left:
                break
            corners.pop()
        corners.append((x, y))
    return corners

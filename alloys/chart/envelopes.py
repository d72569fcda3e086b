"""The outline around a family's points."""

import math
from collections.abc import Iterable

Place = tuple[float, float]

CLEARANCE = (0.013, 0.02)  # Of the chart's width and height.
CORNER_STEPS = 16


def envelope(places: Iterable[Place]) -> list[Place]:
    """Return the convex hull, widened so that one point or a row of them has an outline too."""
    angles = [2 * math.pi * step / CORNER_STEPS for step in range(CORNER_STEPS)]
    return hull(
        (x + CLEARANCE[0] * math.cos(angle), y + CLEARANCE[1] * math.sin(angle))
        for x, y in hull(places)
        for angle in angles
    )


def hull(places: Iterable[Place]) -> list[Place]:
    """Return the corners of the convex hull, anticlockwise, by the monotone chain."""
    ordered = sorted(set(places))
    return _chain(ordered)[:-1] + _chain(ordered[::-1])[:-1] or ordered


def _chain(places: list[Place]) -> list[Place]:
    chain: list[Place] = []
    for x, y in places:
        while len(chain) > 1:
            (x0, y0), (x1, y1) = chain[-2:]
            if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                break
            chain.pop()
        chain.append((x, y))
    return chain

"""Rainflow counting.

References
----------
ASTM E1049-85, Standard Practices for Cycle Counting in Fatigue Analysis, 5.4.4 and 5.4.5.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .power_sum import Floats

BLOCK = 2**16  # Points stripped together while they are in the processor's cache.
FEWEST_PER_PASS = 0.05  # A pass that closes a smaller share of the points is not worth another.
LARGEST = 1e150

Pairs = list[tuple[Floats, Floats]]


@dataclass(frozen=True)
class Cycles:
    """Each cycle's range and mean. ``count`` is 1, or 0.5 for a half cycle."""

    range: Floats
    mean: Floats
    count: Floats


def checked(history: ArrayLike) -> Floats:
    points = np.asarray(history, dtype=float)
    if points.ndim != 1:
        raise DomainError("history", "A history is one list of numbers.")
    if points.size and not -LARGEST < points.min() <= points.max() < LARGEST:
        gap = int(np.argmin(np.abs(points) < LARGEST))
        raise DomainError("history", f"Row {gap + 1} of the history is not a finite number.")
    return points


def reversals(points: Floats) -> Floats:
    """Return the peaks and valleys, with the first and last point."""
    moves = points[1:] != points[:-1]
    if not moves.all():
        points = points[np.concatenate(([True], moves))]
    if points.size < 3:
        return points
    rises, keep = points[1:] > points[:-1], np.ones(points.size, dtype=bool)
    np.not_equal(rises[1:], rises[:-1], out=keep[1:-1])
    return np.compress(keep, points)


def closed_block(points: Floats) -> Floats:
    """Return a repeating history's reversals, from its largest magnitude round to it again."""
    start = int(np.argmax(np.abs(points))) if points.size else 0
    return reversals(np.concatenate((points[start:], points[: start + 1])))


def rainflow(history: ArrayLike, repeating: bool = False) -> Cycles:
    """Count cycles. What never closes counts as half cycles, unless the history repeats.

    Examples
    --------
    >>> cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2], repeating=True)
    >>> sorted(cycles.range.tolist())
    [3.0, 4.0, 7.0, 9.0]
    """
    points = closed_block(checked(history)) if repeating else checked(history)
    closed: Pairs = []
    # A cycle that closes inside a block closes in the whole history too.
    rests = [
        _strip(reversals(points[at : at + BLOCK]), closed, 500)
        for at in range(0, points.size, BLOCK)
    ]
    residue = _by_stack(_strip(reversals(np.concatenate(rests or [points])), closed, 4), closed)
    if repeating and residue.size:
        # It runs from the extreme to the opposite one and back: one whole cycle.
        closed.append((residue[:-1:2], residue[1::2]))
        residue = residue[:0]

    whole = sum(first.size for first, _ in closed)
    starts, ends = (
        np.concatenate(side) for side in zip(*closed, (residue[:-1], residue[1:]), strict=True)
    )
    count = np.ones(starts.size)
    count[whole:] = 0.5
    ranges = ends - starts
    starts += ends
    starts *= 0.5
    return Cycles(np.abs(ranges, out=ranges), starts, count)


def _strip(points: Floats, closed: Pairs, fewest: int) -> Floats:
    """Remove, many at a time, each pair whose range is within both its neighbours'."""
    while points.size >= fewest:
        ranges = np.abs(points[1:] - points[:-1])
        inner = ranges[1:-1]
        within = (inner <= ranges[:-2]) & (inner <= ranges[2:])
        if (within[1:] & within[:-1]).any():
            within[1::2] &= ~(within[:-1:2] | np.append(within[2::2], False)[: within.size // 2])
        first = np.flatnonzero(within) + 1
        closed.append((points.take(first), points.take(first + 1)))
        keep = np.ones(points.size, dtype=bool)
        keep[1:-2] = stays = ~within
        keep[2:-1] &= stays
        points = np.compress(keep, points)
        if 2 * first.size < FEWEST_PER_PASS * points.size:
            break
    return points


def _by_stack(points: Floats, closed: Pairs) -> Floats:
    """Close the rest one by one, which stays linear where cycles nest deeply, as in a ring-down."""
    ranges = np.abs(np.diff(points))
    if not np.any((ranges[1:-1] <= ranges[:-2]) & (ranges[1:-1] <= ranges[2:])):
        return points
    stack: list[float] = []
    ends: list[float] = []
    for point in points.tolist():
        while len(stack) >= 3:
            inner = abs(stack[-1] - stack[-2])
            if inner > abs(point - stack[-1]) or inner > abs(stack[-2] - stack[-3]):
                break
            ends += stack[-2:]
            del stack[-2:]
        stack.append(point)
    closed.append((np.array(ends[::2]), np.array(ends[1::2])))
    return np.array(stack)

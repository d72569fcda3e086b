"""Rainflow counting: split a load history into cycles.

Two neighbouring reversals form a closed cycle when the range between them is no larger than the
ranges on either side. Such pairs are removed until none is left. What remains is the residue.

References
----------
ASTM E1049-85, Standard Practices for Cycle Counting in Fatigue Analysis, 5.4.4 and 5.4.5.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .errors import DomainError
from .type_aliases import Floats

BLOCK = 2**16  # Long histories are counted in chunks of this many points, to fit the CPU cache.
# ``_remove_cycles_in_passes`` stops when a pass removes fewer points than this share of those left.
FEWEST_PER_PASS = 0.05
LARGEST = 1e150  # A load of this magnitude or more is refused, like an infinite one.

Pairs = list[tuple[Floats, Floats]]  # Closed cycles in batches: (start loads, end loads).


@dataclass(frozen=True)
class Cycles:
    """The counted cycles. Each array has one entry for each cycle or half cycle.

    Parameters
    ----------
    range : peak minus valley, in the history's unit
    mean : average of peak and valley, in the history's unit
    count : 1 for a whole cycle, 0.5 for a half cycle
    """

    range: Floats
    mean: Floats
    count: Floats


def checked(history: ArrayLike) -> Floats:
    """Convert a history to an array. Raise DomainError unless it is one list of finite numbers.

    Parameters
    ----------
    history : loads in time order, in any unit

    Returns
    -------
    the same loads as a one-dimensional array
    """
    points = np.asarray(history, dtype=float)
    if points.ndim != 1:
        raise DomainError("history", "A history must be one list of numbers.")
    if points.size and not -LARGEST < points.min() <= points.max() < LARGEST:
        first_bad = int(np.argmin(np.abs(points) < LARGEST))
        raise DomainError("history", f"Row {first_bad + 1} of the history is not a finite number.")
    return points


def reversals(points: Floats) -> Floats:
    """Reduce a history to the points at which the load changes direction.

    Parameters
    ----------
    points : loads in time order, in any unit

    Returns
    -------
    the first point, the peaks and valleys, and the last point, in the same unit
    """
    changes = points[1:] != points[:-1]
    if not changes.all():
        points = points[np.concatenate(([True], changes))]
    if points.size < 3:
        return points
    rises = points[1:] > points[:-1]
    keep = np.ones(points.size, dtype=bool)
    np.not_equal(rises[1:], rises[:-1], out=keep[1:-1])
    return np.compress(keep, points)


def closed_block(points: Floats) -> Floats:
    """Rotate a repeating history so that all its cycles close.

    Parameters
    ----------
    points : loads of one repetition in time order, in any unit

    Returns
    -------
    the reversals, starting and ending at the load of largest magnitude, in the same unit
    """
    start = int(np.argmax(np.abs(points))) if points.size else 0
    return reversals(np.concatenate((points[start:], points[: start + 1])))


def rainflow(history: ArrayLike, repeating: bool = False) -> Cycles:
    """Count the cycles in a load history.

    Parameters
    ----------
    history : loads in time order, in any unit
    repeating : whether the history repeats, so that every cycle closes. Otherwise the ranges
        that never close count as half cycles.

    Returns
    -------
    each cycle's range and mean, in the history's unit, and its count

    Examples
    --------
    >>> cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2], repeating=True)
    >>> sorted(cycles.range.tolist())
    [3.0, 4.0, 7.0, 9.0]
    """
    points = checked(history)
    if repeating:
        points = closed_block(points)
    closed: Pairs = []
    residue = _remove_cycles(points, closed)
    if repeating and residue.size:
        # The residue runs from one extreme to the opposite one and back: one whole cycle.
        closed.append((residue[:-1:2], residue[1::2]))
        residue = residue[:0]

    # Whole cycles come first, then a half cycle for each range in the residue.
    starts = np.concatenate([*(batch for batch, _ in closed), residue[:-1]])
    ends = np.concatenate([*(batch for _, batch in closed), residue[1:]])
    whole_cycle_count = sum(batch.size for batch, _ in closed)
    count = np.ones(starts.size)
    count[whole_cycle_count:] = 0.5

    # A history may have millions of cycles, so the arrays are reused in place.
    ranges = ends - starts
    np.abs(ranges, out=ranges)
    means = np.add(starts, ends, out=starts)
    means *= 0.5
    return Cycles(ranges, means, count)


def _remove_cycles(points: Floats, closed: Pairs) -> Floats:
    """Append every closed cycle to ``closed``, and return the residue."""
    if not points.size:
        return points
    # A cycle that closes inside a chunk closes in the whole history too.
    chunk_residues = [
        _remove_cycles_in_passes(reversals(points[start : start + BLOCK]), closed, min_points=500)
        for start in range(0, points.size, BLOCK)
    ]
    remaining = reversals(np.concatenate(chunk_residues))
    remaining = _remove_cycles_in_passes(remaining, closed, min_points=4)
    return _remove_cycles_one_by_one(remaining, closed)


def _remove_cycles_in_passes(points: Floats, closed: Pairs, min_points: int) -> Floats:
    """Move many cycles at a time to ``closed``, and return the remaining reversals.

    This is the fast path. It stops when few points are left, or when a pass finds few cycles.
    """
    while points.size >= min_points:
        ranges = np.abs(points[1:] - points[:-1])
        inner = ranges[1:-1]
        is_cycle = (inner <= ranges[:-2]) & (inner <= ranges[2:])
        if (is_cycle[1:] & is_cycle[:-1]).any():
            # Neighbouring cycles share a point, so only the one at the even index is taken now.
            previous_is_cycle = is_cycle[:-1:2]
            next_is_cycle = np.append(is_cycle[2::2], False)[: is_cycle.size // 2]
            is_cycle[1::2] &= ~(previous_is_cycle | next_is_cycle)
        starts = np.flatnonzero(is_cycle) + 1
        closed.append((points.take(starts), points.take(starts + 1)))

        is_open = ~is_cycle
        keep = np.ones(points.size, dtype=bool)
        keep[1:-2] = is_open  # Drop the start of each cycle.
        keep[2:-1] &= is_open  # Drop the end of each cycle.
        points = np.compress(keep, points)
        if 2 * starts.size < FEWEST_PER_PASS * points.size:
            break
    return points


def _remove_cycles_one_by_one(points: Floats, closed: Pairs) -> Floats:
    """Move all remaining cycles to ``closed``, and return the residue.

    A stack takes linear time even where cycles nest deeply, as in a decaying vibration.
    """
    ranges = np.abs(np.diff(points))
    if not np.any((ranges[1:-1] <= ranges[:-2]) & (ranges[1:-1] <= ranges[2:])):
        return points
    stack: list[float] = []
    cycle_points: list[float] = []  # Start, end, start, end, ...
    for point in points.tolist():
        while len(stack) >= 3:
            inner = abs(stack[-1] - stack[-2])
            if inner > abs(point - stack[-1]) or inner > abs(stack[-2] - stack[-3]):
                break
            cycle_points += stack[-2:]
            del stack[-2:]
        stack.append(point)
    closed.append((np.array(cycle_points[::2]), np.array(cycle_points[1::2])))
    return np.array(stack)

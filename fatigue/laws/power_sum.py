"""Invert a sum of two power laws, the form of every equation in the strain-life method.

With ``u`` the logarithm of the second term over the first, ``a x**p + b x**q = total`` becomes

    r u + log(1 + exp(u)) = t,    r = p / (q - p),    t = log(total / a) + r log(b / a).

The left side rises and is convex, so Newton's method converges from any start. For long arrays a
table of that one curve gives a start so close that a single step of Halley's method finishes.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

BLOCK = 8192  # Values solved together; larger blocks fall out of the processor's cache.
TABLE_STEPS = 8192
STRAIGHT_BEYOND = 16  # Past this |u| one term dominates, and the curve is a straight line.
LARGEST_U = 40  # Here exp(u) + 1 is exp(u) to rounding error.
LAST_NEWTON_STEP, LAST_HALLEY_STEP = 1e-7, 1e-4  # The error left is its square, or its cube.
MOST_STEPS = 100


def solve(total: Floats, log_a: ArrayLike, p: float, log_b: float, q: float) -> Floats:
    """Return ``x`` such that ``a * x**p + b * x**q = total``; a total of 0 gives the limit.

    The exponents share their sign, and ``q`` is the larger in size.

    >>> float(solve(np.array(12.0), 0.0, 1, 0.0, 2).round(9))  # 3 + 3**2
    3.0
    """
    r, gap = p / (q - p), log_b - np.asarray(log_a)
    shape = np.broadcast_shapes(total.shape, gap.shape)
    totals = np.broadcast_to(total, shape).reshape(-1)
    shifts, gaps = (np.broadcast_to(own, shape).reshape(-1) for own in (r * gap - log_a, gap))
    roots = np.empty(totals.shape)
    with np.errstate(over="ignore", under="ignore"):
        for start in range(0, totals.size, BLOCK):
            block = slice(start, start + BLOCK)
            is_zero = None if totals[block].min() > 0 else totals[block] <= 0
            t = np.log(totals[block] if is_zero is None else np.where(is_zero, 1, totals[block]))
            t += shifts[block]
            u = _from_table(t, r) if totals.size > BLOCK else _newton(_one_term(t, r), t, r)
            u -= gaps[block]
            u *= 1 / (q - p)
            np.exp(u, out=roots[block])
            if is_zero is not None:
                roots[block][is_zero] = 0 if p > 0 else np.inf
    return roots.reshape(shape)


def _one_term(t: Floats, r: float) -> Floats:
    return np.minimum(t / r, t / (1 + r))


def _residual(u: Floats, t: Floats, r: float) -> tuple[Floats, Floats]:
    """Return the left side less ``t``, and the second term's share of the total."""
    share = np.exp(np.minimum(u, LARGEST_U))
    whole = share + 1
    share /= whole
    residual = np.maximum(np.log(whole, out=whole), u, out=whole)
    residual += r * u
    residual -= t
    return residual, share


def _newton(u: Floats, t: Floats, r: float) -> Floats:
    for _ in range(MOST_STEPS):
        residual, share = _residual(u, t, r)
        step = residual / (r + share)
        u -= step
        if np.all(np.abs(step) <= LAST_NEWTON_STEP + 1e-14 * np.abs(u)):
            return u
    raise ArithmeticError("The strain-life equation did not converge.")


@lru_cache(maxsize=16)
def _table(r: float) -> tuple[float, float, Floats, Floats]:
    """Return the first ``t``, the steps per unit of ``t``, and each step's intercept and slope."""
    t = np.linspace(-STRAIGHT_BEYOND * r, STRAIGHT_BEYOND * (1 + r), TABLE_STEPS + 1)
    u = _newton(_one_term(t, r), t, r)
    slopes = np.diff(u) / np.diff(t)
    return t[0], TABLE_STEPS / (t[-1] - t[0]), u[:-1] - slopes * t[:-1], slopes


def _from_table(t: Floats, r: float) -> Floats:
    first, scale, intercepts, slopes = _table(r)
    places = ((t - first) * scale).astype(np.intp)
    u = slopes.take(places, mode="clip")
    u *= t
    u += intercepts.take(places, mode="clip")

    residual, share = _residual(u, t, r)
    slope = share + r
    step = np.divide(residual, slope, out=residual)
    if max(step.max(), -step.min()) > LAST_HALLEY_STEP:
        return _newton(u - step, t, r)
    # Halley's correction to first order: half the curvature over the slope, times the step squared.
    share *= 1 - share
    share *= step
    share /= slope
    share *= 0.5
    share += 1
    share *= step
    u -= share
    return u

"""Invert a sum of two power laws, the form of every equation in the strain-life method.

Let ``u = log(second term / first term)``. Then ``a x**p + b x**q = total`` becomes

    r u + log(1 + exp(u)) = t,    r = p / (q - p),    t = log(total / a) + r log(b / a).

The left side rises and is convex, so Newton's method converges from any start. For long arrays a
lookup table of ``u`` against ``t`` gives a start so close that one step of Halley's method is
enough. These arrays may hold millions of values, so much of the arithmetic is done in place.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .type_aliases import Floats as Floats  # Users may import it from here.

BLOCK = 8192  # Values solved together; larger blocks fall out of the processor's cache.
TABLE_STEPS = 8192  # Straight segments in the lookup table.
STRAIGHT_BEYOND = 16  # Past this |u| one term dominates, and the curve is a straight line.
LARGEST_U = 40  # From here on, exp(u) + 1 equals exp(u) to rounding error.
# Iteration stops after a step this small. The remaining error is about the square of a Newton
# step, or the cube of a Halley step.
LAST_NEWTON_STEP = 1e-7
LAST_HALLEY_STEP = 1e-4
MOST_STEPS = 100  # The maximum number of Newton steps.


def solve(total: Floats, log_a: ArrayLike, p: float, log_b: float, q: float) -> Floats:
    """Solve ``a * x**p + b * x**q = total`` for ``x``.

    Parameters
    ----------
    total : the right side, in any unit
    log_a : natural logarithm of ``a``, either one for all totals or one for each
    p : exponent of the first term, dimensionless
    log_b : natural logarithm of ``b``
    q : exponent of the second term, with the sign of ``p`` and a larger magnitude

    Returns
    -------
    ``x``, in the unit for which ``a`` and ``b`` are given. A total of 0 or less gives 0 if the
    exponents are positive, and infinity if they are negative.

    Examples
    --------
    >>> float(solve(np.array(12.0), 0.0, 1, 0.0, 2).round(9))  # 3 + 3**2
    3.0
    """
    r = p / (q - p)
    log_ratio = log_b - np.asarray(log_a)  # log(b / a)
    shape = np.broadcast_shapes(total.shape, log_ratio.shape)
    totals = np.broadcast_to(total, shape).reshape(-1)
    shifts = np.broadcast_to(r * log_ratio - log_a, shape).reshape(-1)  # t - log(total)
    log_ratios = np.broadcast_to(log_ratio, shape).reshape(-1)
    roots = np.empty(totals.shape)
    with np.errstate(over="ignore", under="ignore"):
        for start in range(0, totals.size, BLOCK):
            block = slice(start, start + BLOCK)
            if totals[block].min() > 0:
                is_zero = None
                t = np.log(totals[block])
            else:
                # Zero has no logarithm. Solve for 1 instead, and overwrite that root below.
                is_zero = totals[block] <= 0
                t = np.log(np.where(is_zero, 1, totals[block]))
            t += shifts[block]
            if totals.size > BLOCK:
                u = _solve_from_table(t, r)
            else:
                u = _solve_by_newton(_first_guess(t, r), t, r)
            # x = exp((u - log(b / a)) / (q - p))
            u -= log_ratios[block]
            u *= 1 / (q - p)
            np.exp(u, out=roots[block])
            if is_zero is not None:
                roots[block][is_zero] = 0 if p > 0 else np.inf
    return roots.reshape(shape)


def _first_guess(t: Floats, r: float) -> Floats:
    """Return the ``u`` at which the larger term alone would equal the total."""
    return np.minimum(t / r, t / (1 + r))


def _residual(u: Floats, t: Floats, r: float) -> tuple[Floats, Floats]:
    """Return the left side minus ``t``, and the second term's share of the total."""
    share = np.exp(np.minimum(u, LARGEST_U))
    both_terms = share + 1
    share /= both_terms
    # log(1 + exp(u)), which is u itself past LARGEST_U.
    residual = np.maximum(np.log(both_terms, out=both_terms), u, out=both_terms)
    residual += r * u
    residual -= t
    return residual, share


def _solve_by_newton(u: Floats, t: Floats, r: float) -> Floats:
    """Refine the guess ``u`` in place until it solves the equation, and return it."""
    for _ in range(MOST_STEPS):
        residual, share = _residual(u, t, r)
        step = residual / (r + share)
        u -= step
        rounding_error = 1e-14 * np.abs(u)
        if np.all(np.abs(step) <= LAST_NEWTON_STEP + rounding_error):
            return u
    raise ArithmeticError("The strain-life equation did not converge.")


@lru_cache(maxsize=16)
def _lookup_table(r: float) -> tuple[float, float, Floats, Floats]:
    """Approximate ``u`` as a function of ``t`` by straight segments of equal width.

    Return the first ``t``, the segments per unit of ``t``, and each segment's intercept and slope.
    """
    t = np.linspace(-STRAIGHT_BEYOND * r, STRAIGHT_BEYOND * (1 + r), TABLE_STEPS + 1)
    u = _solve_by_newton(_first_guess(t, r), t, r)
    slopes = np.diff(u) / np.diff(t)
    intercepts = u[:-1] - slopes * t[:-1]
    return t[0], TABLE_STEPS / (t[-1] - t[0]), intercepts, slopes


def _solve_from_table(t: Floats, r: float) -> Floats:
    """Fast path for long arrays: look up ``u``, then correct it with one step."""
    first_t, segments_per_unit, intercepts, slopes = _lookup_table(r)
    segments = ((t - first_t) * segments_per_unit).astype(np.intp)
    u = slopes.take(segments, mode="clip")
    u *= t
    u += intercepts.take(segments, mode="clip")

    residual, share = _residual(u, t, r)
    slope = share + r
    step = np.divide(residual, slope, out=residual)  # Newton's step.
    if max(step.max(), -step.min()) > LAST_HALLEY_STEP:
        return _solve_by_newton(u - step, t, r)
    # Halley's step to first order is step * (1 + step * curvature / slope / 2),
    # where the curvature is share * (1 - share).
    halley_step = np.multiply(share, 1 - share, out=share)
    halley_step *= step
    halley_step /= slope
    halley_step *= 0.5
    halley_step += 1
    halley_step *= step
    u -= halley_step
    return u

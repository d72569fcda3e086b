"""Invert a sum of two power laws, the form of every equation in the strain-life method."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

BLOCK = 8192  # Values solved together; larger blocks fall out of the processor's cache.
TOLERANCE = 1e-13
MOST_STEPS = 100


def solve_log(total: ArrayLike, log_a: ArrayLike, p: float, log_b: ArrayLike, q: float) -> Floats:
    """Return ``log(x)`` such that ``a * x**p + b * x**q = total``, for a positive total.

    The exponents must share their sign. In logarithms the sum is convex, and each term alone
    reaches the total on the same side of the root, so Newton's method started at the nearer of
    those two points cannot overshoot.

    >>> float(np.exp(solve_log(12.0, 0.0, 1, 0.0, 2)).round(9))  # 3 + 3**2
    3.0
    """
    arrays = np.broadcast_arrays(np.log(total), log_a, log_b)
    target, first, second = (np.ravel(array) for array in arrays)
    root = np.empty(target.shape)
    for start in range(0, target.size, BLOCK):
        block = slice(start, start + BLOCK)
        root[block] = _newton(first[block] - target[block], p, second[block] - target[block], q)
    return root.reshape(arrays[0].shape)


def _newton(log_a: Floats, p: float, log_b: Floats, q: float) -> Floats:
    """Solve ``a * x**p + b * x**q = 1``. Neither term exceeds 1 on the way, so none overflows."""
    nearer = np.minimum if p > 0 else np.maximum
    log_x: Floats = nearer(-log_a / p, -log_b / q)
    for _ in range(MOST_STEPS):
        first, second = np.exp(log_a + p * log_x), np.exp(log_b + q * log_x)
        total = first + second
        error = np.log(total)
        log_x -= error * total / (p * first + q * second)
        if np.all(np.abs(error) <= TOLERANCE * (1 + np.abs(p * log_x))):
            return log_x
    raise ArithmeticError("The strain-life equation did not converge.")

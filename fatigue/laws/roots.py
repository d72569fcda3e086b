from collections.abc import Callable

HALVINGS = 32


def largest_where(holds: Callable[[float], object], low: float, high: float) -> float:
    """Return the largest positive number up to which something holds, or ``low`` if it never does.

    Bisection on the logarithm needs no smoothness, and these models have steps and infinities.

    >>> round(largest_where(lambda x: x * x <= 2, 0.1, 100), 6)
    1.414214
    """
    if holds(high):
        return high
    for _ in range(HALVINGS):
        middle = float((low * high) ** 0.5)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low

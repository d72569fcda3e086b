"""Find by bisection the point at which a condition stops being true."""

from collections.abc import Callable

HALVINGS = 32  # The number of bisection steps.


def largest_where(holds: Callable[[float], object], low: float, high: float) -> float:
    """Return the largest number for which a condition is true, by bisection on its logarithm.

    Bisection needs no smooth function, which suits models that have steps and infinities.

    Parameters
    ----------
    holds : the condition, true up to some number and false above it
    low : lower end of the search, above 0, in any unit
    high : upper end of the search, in the same unit

    Returns
    -------
    that number, in the same unit; ``low`` if the condition is never true

    Examples
    --------
    >>> round(largest_where(lambda x: x * x <= 2, 0.1, 100), 6)
    1.414214
    """
    if holds(high):
        return high
    for _ in range(HALVINGS):
        middle = float((low * high) ** 0.5)
        if holds(middle):
            low = middle
        else:
            high = middle
    return low

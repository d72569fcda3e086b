"""Find by bisection the point at which a predicate stops being true."""

from collections.abc import Callable

HALVINGS = 32  # The number of bisection steps.


def largest_where(holds: Callable[[float], object], low: float, high: float) -> float:
    """Return the largest number for which a predicate is true, by bisection on its logarithm.

    Bisection does not need a smooth function, so it suits models that have steps and infinities.

    Parameters
    ----------
    holds : the predicate, true up to some number and false above it
    low : lower end of the search, above 0, in any unit
    high : upper end of the search, in the same unit

    Returns
    -------
    that number, in the same unit; ``low`` if the predicate is never true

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

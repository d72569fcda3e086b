"""Round the coordinates of a plot that need no unit conversion."""

from collections.abc import Iterable

from alloys.datasheet.plots import to_shown_unit


def rounded(numbers: Iterable[float]) -> tuple[float, ...]:
    """Return the numbers as a tuple, rounded in the same way as converted coordinates."""
    # The kind "number" has no unit, so this conversion only rounds.
    return to_shown_unit(numbers, "number", "si")

"""A value on the chart, which may be a range or a bound, and arithmetic on such values."""

from typing import NamedTuple

from alloys.units import Amount

# Values of ``Span.direction``.
AT_MOST = -1
CLOSED = 0  # Not a bound: a single number or a range.
AT_LEAST = 1


class Span(NamedTuple):
    """A single number, a range, or a bound such as "at most 5". Only a range has low < high."""

    number: float  # Where the point is drawn.
    low: float
    high: float
    direction: int = CLOSED  # For a bound, the side on which the true value may lie.

    @classmethod
    def at(cls, number: float, direction: int = CLOSED) -> "Span":
        """Return a single number, or a bound if it has a direction."""
        return cls(number, number, number, direction)

    @property
    def amount(self) -> Amount:
        if self.direction == AT_LEAST:
            return Amount(low=self.low)
        if self.direction == AT_MOST:
            return Amount(high=self.high)
        if self.low == self.high:
            return Amount(self.number)
        return Amount(low=self.low, high=self.high)

    def scaled(self, factor: float) -> "Span":
        """Return the span multiplied by a positive factor."""
        return Span(self.number * factor, self.low * factor, self.high * factor, self.direction)


def power(span: Span, exponent: float) -> Span | None:
    """Raise a span to a power.

    Returns None if the span reaches zero or below. There are two exceptions: the exponent 1 is
    always allowed, and the exponent -1 is allowed for a span that is wholly negative.
    """
    if exponent == 1:
        return span
    is_negative_reciprocal = exponent == -1 and span.high < 0
    if span.low <= 0 and not is_negative_reciprocal:
        return None
    low, high = sorted((span.low**exponent, span.high**exponent))
    direction = span.direction if exponent > 0 else -span.direction
    return Span(span.number**exponent, low, high, direction)


def product(first: Span | None, second: Span | None) -> Span | None:
    """Multiply two spans.

    Returns None if either is None, or if they are bounds that move the product in opposite
    directions, since it could then be anything.
    """
    if first is None or second is None:
        return None
    # Multiplying a bound by a negative number reverses its direction.
    directions = {
        first.direction if second.number >= 0 else -first.direction,
        second.direction if first.number >= 0 else -second.direction,
    }
    if AT_LEAST in directions and AT_MOST in directions:
        return None
    ends = [a * b for a in (first.low, first.high) for b in (second.low, second.high)]
    if AT_LEAST in directions:
        return Span.at(min(ends), AT_LEAST)
    if AT_MOST in directions:
        return Span.at(max(ends), AT_MOST)
    return Span(first.number * second.number, min(ends), max(ends))

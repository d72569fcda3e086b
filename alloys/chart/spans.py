"""A figure as the chart sees it, and what becomes of ranges and bounds in a ratio or an index."""

from typing import NamedTuple

from alloys.units import Amount

AT_MOST, CLOSED, AT_LEAST = -1, 0, 1


class Span(NamedTuple):
    """The number that is marked, the ends of its bar, and the way that a bound is open."""

    number: float
    low: float
    high: float
    opens: int = CLOSED

    @property
    def amount(self) -> Amount:
        if self.opens:
            return Amount(low=self.low) if self.opens == AT_LEAST else Amount(high=self.high)
        return Amount(self.number) if self.low == self.high else Amount(None, self.low, self.high)

    def scaled(self, factor: float) -> "Span":
        return Span(self.number * factor, self.low * factor, self.high * factor, self.opens)


def power(span: Span, exponent: float) -> Span | None:
    """Return ``None`` where there is no such power: 1/x across zero, or a root below it."""
    if exponent == 1:
        return span
    if span.low <= 0 and not (exponent == -1 and span.high < 0):
        return None
    low, high = sorted((span.low**exponent, span.high**exponent))
    return Span(span.number**exponent, low, high, span.opens if exponent > 0 else -span.opens)


def product(first: Span | None, second: Span | None) -> Span | None:
    """Return ``None`` if two bounds pull opposite ways, for then the product can be anything."""
    if first is None or second is None:
        return None
    ways = {
        first.opens if second.number >= 0 else -first.opens,
        second.opens if first.number >= 0 else -second.opens,
    } - {CLOSED}
    if len(ways) > 1:
        return None
    corners = [a * b for a in (first.low, first.high) for b in (second.low, second.high)]
    low, high = min(corners), max(corners)
    if not ways:
        return Span(first.number * second.number, low, high)
    end = low if AT_LEAST in ways else high
    return Span(end, end, end, ways.pop())

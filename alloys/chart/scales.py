"""Adapt the plots' ``Scale``, which works in displayed units, to the chart's SI values."""

from collections.abc import Iterable
from dataclasses import dataclass

from alloys.plots.scales import Scale
from alloys.units import Unit

from .spans import Span

MARGIN = 0.06  # Beyond the data at each end, as a fraction of their range.
# Values closer than this count as equal, so that a rounding difference is not magnified.
MIN_SPREAD = 0.001


@dataclass(frozen=True)
class UnitScale:
    """A scale and the unit that it displays. Its methods take and return SI numbers."""

    scale: Scale
    unit: Unit

    @classmethod
    def around(cls, spans: Iterable[Span], is_log: bool, unit: Unit) -> "UnitScale":
        """Return a scale that shows all the spans (single numbers, ranges or bounds).

        A log scale ignores numbers at or below 0.
        """
        numbers = [number for span in spans for number in (span.number, span.low, span.high)]
        if is_log:
            numbers = [number for number in numbers if number > 0]
        ends = [unit.from_si(min(numbers, default=1)), unit.from_si(max(numbers, default=1))]
        return cls(Scale.around(ends, is_log, MARGIN, min_spread=MIN_SPREAD), unit)

    def fraction(self, number: float) -> float:
        """Return where a number lies: 0 at the start of the axis and 1 at its end."""
        # ``Unit.from_si`` also rounds, which is too slow for tens of thousands of points.
        return self.scale.fraction((number - self.unit.offset) / self.unit.factor)

    def clamped_fraction(self, number: float) -> float:
        """Return the fraction, or the nearer end of the axis for a number beyond it."""
        return min(max(self.fraction(number), 0), 1)

    def number_at(self, fraction: float) -> float:
        return self.unit.to_si(self.scale.number_at(fraction))

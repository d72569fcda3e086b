"""Place numbers along an axis, from 0 at its start to 1 at its end, and choose its ticks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from alloys.units import Unit, format_quantity

from .spans import Span

MARGIN = 0.06
MOST_TICKS = 8  # As many labels as fit across a phone.
FAR = 100  # Off the chart, yet small enough for any renderer.


@dataclass(frozen=True)
class Scale:
    """``start`` and ``end`` are in ``unit``; on a log scale they are its powers of ten."""

    start: float
    end: float
    log: bool
    unit: Unit

    @classmethod
    def around(cls, spans: Iterable[Span], log: bool, unit: Unit) -> "Scale":
        ends = [end for span in spans for end in span[:3] if end > 0 or not log] or [1]
        low, high = unit.from_si(min(ends)), unit.from_si(max(ends))
        if log:
            low, high = math.log10(low), math.log10(high)
        least = 0.1 if log else abs(high) / 10 or 1  # For a single value, or nearly.
        margin = MARGIN * (high - low) if high - low > least / 100 else least
        return cls(low - margin, high + margin, log, unit)

    def place(self, si: float) -> float:
        return self._place_shown((si - self.unit.offset) / self.unit.factor)

    def place_within(self, si: float) -> float:
        return min(max(self.place(si), 0), 1)

    def number_at(self, place: float) -> float:
        along = self.start + place * (self.end - self.start)
        return self.unit.to_si(10**along if self.log else along)

    def ticks(self) -> list[tuple[float, str]]:
        """Return each grid line's place with its label, which may be blank."""
        if self.log and self.end - self.start > 0.75:
            labelled, others = self._log_ticks()
        else:
            ends = (10**self.start, 10**self.end) if self.log else (self.start, self.end)
            labelled, others = _round_numbers(*ends), []
        texts = dict.fromkeys(others, "")
        texts |= {number: format_quantity(number, "number", figures=8) for number in labelled}
        return [(self._place_shown(number), text) for number, text in sorted(texts.items())]

    def _place_shown(self, number: float) -> float:
        if self.log and number <= 0:
            return -FAR
        along = math.log10(number) if self.log else number
        return min(max((along - self.start) / (self.end - self.start), -FAR), FAR)

    def _log_ticks(self) -> tuple[list[float], list[float]]:
        decades = range(math.floor(self.start), math.ceil(self.end) + 1)

        def multiples(digits: Iterable[int]) -> list[float]:
            numbers = (float(f"{digit}e{decade}") for digit in digits for decade in decades)
            return [number for number in numbers if 0 <= self._place_shown(number) <= 1]

        for digits in ((1, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
            if len(labelled := multiples(digits)) <= MOST_TICKS:
                return labelled, multiples(range(1, 10))
        return labelled[:: math.ceil(len(labelled) / MOST_TICKS)], labelled


def _round_numbers(low: float, high: float) -> list[float]:
    rough = (high - low) / (MOST_TICKS - 1)
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(digit * decade for digit in (1, 2, 5, 10, 20) if digit * decade >= rough)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]

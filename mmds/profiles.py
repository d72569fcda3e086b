"""One property of one record against temperature, read with the words that say how."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from alloys.models import Basis
from alloys.models.datasets import ROOM, PropertyValue
from alloys.properties import representative
from alloys.search.index import SAME_TEMPERATURE
from alloys.units import Amount, System, format_quantity

EXPANSION = "thermal_expansion"


class How(StrEnum):
    """How a number was had for a temperature, from the surest to the least sure."""

    STATED = "stated"
    MEAN = "mean"
    INTERPOLATED = "interpolated"
    HELD = "held constant"


@dataclass(frozen=True)
class Reading:
    kind: str
    amount: Amount
    number: float  # Of a range, the middle.
    basis: str
    basis_inferred: bool = False
    how: How = How.STATED
    note: str = ""

    @classmethod
    def of(cls, value: PropertyValue, how: How = How.STATED, note: str = "") -> "Reading":
        words = "; ".join(filter(None, [note, value.note]))
        return cls(
            value.kind, value.amount, _number(value), value.basis, value.basis_inferred, how, words
        )

    @property
    def is_held(self) -> bool:
        return self.how == How.HELD

    @property
    def choice(self) -> str:
        """Say which number stands for a range or a bound, or nothing of a plain number."""
        if self.amount.value is not None:
            return ""
        if len(self.amount.numbers) == 1:
            return "the bound itself"
        return f"the {'low end' if self.basis == Basis.MINIMUM else 'middle'} of the range"


@dataclass(frozen=True)
class Profile:
    values: Sequence[PropertyValue]  # One for each temperature, from cold to hot.
    left_out: int = 0  # The record's other values of the property.

    @property
    def kind(self) -> str:
        return self.values[0].kind

    @property
    def is_table(self) -> bool:
        return len(self.values) > 1

    @property
    def points(self) -> tuple[tuple[float, float], ...]:
        return tuple((position_of(value), _number(value)) for value in self.values)

    def covers(self, temperature: float) -> bool:
        first, last = position_of(self.values[0]), position_of(self.values[-1])
        return first - SAME_TEMPERATURE <= temperature <= last + SAME_TEMPERATURE

    def at(self, temperature: float, system: System = "si") -> Reading:
        """Interpolate inside the data. Outside it, hold the nearest value and say so."""
        nearest = min(self.values, key=lambda value: abs(position_of(value) - temperature))
        is_there = abs(position_of(nearest) - temperature) <= SAME_TEMPERATURE
        for cold, hot in () if is_there else pairwise(self.values):
            if position_of(cold) < temperature < position_of(hot):
                return _between(cold, hot, temperature)

        span = nearest.temperature_amount
        where = format_quantity(span, "temperature", system) if span else ""
        is_room = nearest.is_room and ROOM[0] <= temperature <= ROOM[1]
        if span is None or span.value is not None:
            if is_there or is_room or not nearest.property.varies_with_temperature:
                return Reading.of(nearest)
            reason = f"held from {where}" if where else "held, as no temperature is stated"
            return Reading.of(nearest, How.HELD, reason)
        if is_room or span.numbers[0] <= temperature <= span.numbers[-1]:
            return Reading.of(nearest, How.MEAN, f"mean over {where}")
        return Reading.of(nearest, How.HELD, f"held from the mean over {where}")


def position_of(value: PropertyValue) -> float:
    """Return the temperature at which a value stands in a table.

    Solvers take expansion as a mean up to a temperature. They take everything else as it is at a
    temperature, which a mean is nearest to in the middle of its range.
    """
    end = representative.temperature_of(value)
    if value.temperature_from is None or value.property.key == EXPANSION:
        return end
    return (value.temperature_from + end) / 2


def profile_of(key: str, values: Iterable[PropertyValue]) -> Profile | None:
    """Return the series with the most temperatures, and of equal ones that of the best basis."""
    own = representative.best_first(v for v in values if v.property.key == key and not v.text)
    series: dict[object, dict[float, PropertyValue]] = {}
    for value in own:
        # A note can name another condition, such as loose or rammed, so it parts two series.
        start = value.temperature_from if key == EXPANSION else None
        same = series.setdefault((value.basis, value.note, start), {})
        same.setdefault(round(position_of(value), 2), value)
    if not series:
        return None
    longest = max(series.values(), key=len)
    return Profile([longest[t] for t in sorted(longest)], len(own) - len(longest))


def _number(value: PropertyValue) -> float:
    return representative.number_of(value) or 0.0


def _between(cold: PropertyValue, hot: PropertyValue, temperature: float) -> Reading:
    share = (temperature - position_of(cold)) / (position_of(hot) - position_of(cold))

    def blend(start: float, end: float) -> float:
        return start + share * (end - start)

    number, note = blend(_number(cold), _number(hot)), "interpolated"
    amount = Amount(number)
    ends = [value.amount.numbers for value in (cold, hot)]
    if any(len(own) == 2 for own in ends):
        amount = Amount(low=blend(ends[0][0], ends[1][0]), high=blend(ends[0][-1], ends[1][-1]))
    elif cold.value is None or hot.value is None:
        note += " from a bound"
    inferred = cold.basis_inferred or hot.basis_inferred
    return Reading(cold.kind, amount, number, cold.basis, inferred, How.INTERPOLATED, note)

"""Read one property of a mold material at any temperature, and say how the number was obtained.

A *record* is one source's data on one mold material. A value's *basis* says whether it is, for
example, a minimum, typical or measured.
"""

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


class ReadingMethod(StrEnum):
    """How a number was obtained for a temperature, from the most reliable to the least."""

    STATED = "stated"
    MEAN = "mean"  # Stated as a mean over a range of temperature.
    INTERPOLATED = "interpolated"
    HELD = "held constant"


@dataclass(frozen=True)
class Reading:
    """A property's value at one temperature, in SI."""

    kind: str  # The kind of quantity, such as "density".
    amount: Amount  # May be a range or a bound.
    number: float  # The one number that stands for the amount in calculations.
    basis: str
    basis_inferred: bool = False
    how: ReadingMethod = ReadingMethod.STATED
    note: str = ""

    @classmethod
    def from_value(
        cls, value: PropertyValue, how: ReadingMethod = ReadingMethod.STATED, note: str = ""
    ) -> "Reading":
        """Make a reading from a stored value. ``note`` goes in front of the value's note."""
        return cls(
            kind=value.kind,
            amount=value.amount,
            number=_number(value),
            basis=value.basis,
            basis_inferred=value.basis_inferred,
            how=how,
            note="; ".join(filter(None, [note, value.note])),
        )

    @property
    def is_held(self) -> bool:
        """Whether the value is from another temperature, and is assumed not to change."""
        return self.how == ReadingMethod.HELD

    @property
    def number_description(self) -> str:
        """How ``number`` was chosen from a range or a bound, in words. Blank for a single value."""
        if self.amount.value is not None:
            return ""
        if len(self.amount.numbers) == 1:
            return "the bound itself"
        if self.basis == Basis.MINIMUM:
            return "the low end of the range"
        return "the middle of the range"


@dataclass(frozen=True)
class Profile:
    """One property of one record against temperature: a single value, or a table of them."""

    values: Sequence[PropertyValue]  # One for each temperature, from cold to hot.
    unused_count: int = 0  # How many other values of the property the record has.

    @property
    def kind(self) -> str:
        return self.values[0].kind

    @property
    def is_table(self) -> bool:
        return len(self.values) > 1

    @property
    def points(self) -> tuple[tuple[float, float], ...]:
        """Pairs of temperature and number, in SI."""
        return tuple((table_temperature(value), _number(value)) for value in self.values)

    def covers(self, temperature: float) -> bool:
        """Return whether a temperature, in °C, lies within the table."""
        coldest = table_temperature(self.values[0])
        hottest = table_temperature(self.values[-1])
        return coldest - SAME_TEMPERATURE <= temperature <= hottest + SAME_TEMPERATURE

    def at(self, temperature: float, system: System = "si") -> Reading:
        """Read the property at a temperature in °C. ``system`` is for the units in the note.

        Within the table this interpolates. Outside it, the nearest value is held constant.
        """
        nearest = min(self.values, key=lambda value: abs(table_temperature(value) - temperature))
        if not _is_at(nearest, temperature):
            for cold, hot in pairwise(self.values):
                if table_temperature(cold) < temperature < table_temperature(hot):
                    return _interpolate(cold, hot, temperature)
        return _read_single_value(nearest, temperature, system)


def table_temperature(value: PropertyValue) -> float:
    """Return the temperature, in °C, at which a value is listed in a table.

    A mean over a range is listed at the middle of the range, where it is closest to the true
    value. Mean expansion is listed at the upper end instead, because solvers expect that.
    """
    upper_end = representative.temperature_of(value)
    if value.temperature_from is None or value.property.key == EXPANSION:
        return upper_end
    return (value.temperature_from + upper_end) / 2


def profile_of(key: str, values: Iterable[PropertyValue]) -> Profile | None:
    """Return the profile of the property ``key``, or ``None`` if it has no numeric value.

    A record may have several series of values for a property. The one with the most temperatures
    is used, and in a tie the one with the best basis.
    """
    numeric = [value for value in values if value.property.key == key and not value.text]
    if not numeric:
        return None
    all_series: dict[object, dict[float, PropertyValue]] = {}
    for value in representative.best_first(numeric):
        mean_from = value.temperature_from if key == EXPANSION else None
        # Values with different notes, such as "loose" and "rammed", belong to different series.
        series = all_series.setdefault((value.basis, value.note, mean_from), {})
        series.setdefault(round(table_temperature(value), 2), value)
    longest = max(all_series.values(), key=len)
    cold_to_hot = [longest[temperature] for temperature in sorted(longest)]
    return Profile(cold_to_hot, unused_count=len(numeric) - len(longest))


def _number(value: PropertyValue) -> float:
    return representative.number_of(value) or 0.0


def _is_at(value: PropertyValue, temperature: float) -> bool:
    return abs(table_temperature(value) - temperature) <= SAME_TEMPERATURE


def _read_single_value(value: PropertyValue, temperature: float, system: System) -> Reading:
    """Use a value unchanged. Mark it as held constant if it is for a different temperature."""
    stated_for = value.temperature_amount
    stated_for_text = format_quantity(stated_for, "temperature", system) if stated_for else ""
    both_at_room = value.is_room and ROOM[0] <= temperature <= ROOM[1]

    if stated_for is not None and stated_for.value is None:  # A mean over a range of temperature.
        if both_at_room or stated_for.numbers[0] <= temperature <= stated_for.numbers[-1]:
            return Reading.from_value(value, ReadingMethod.MEAN, f"mean over {stated_for_text}")
        return Reading.from_value(
            value, ReadingMethod.HELD, f"held from the mean over {stated_for_text}"
        )

    if _is_at(value, temperature) or both_at_room or not value.property.varies_with_temperature:
        return Reading.from_value(value)
    if stated_for is None:
        return Reading.from_value(value, ReadingMethod.HELD, "held, as no temperature is stated")
    return Reading.from_value(value, ReadingMethod.HELD, f"held from {stated_for_text}")


def _interpolate(cold: PropertyValue, hot: PropertyValue, temperature: float) -> Reading:
    """Interpolate linearly between two values. If either is a range, so is the result."""
    cold_temperature = table_temperature(cold)
    fraction = (temperature - cold_temperature) / (table_temperature(hot) - cold_temperature)

    def between(start: float, end: float) -> float:
        return start + fraction * (end - start)

    number = between(_number(cold), _number(hot))
    amount = Amount(number)
    note = "interpolated"
    cold_ends = cold.amount.numbers
    hot_ends = hot.amount.numbers
    if len(cold_ends) == 2 or len(hot_ends) == 2:
        low = between(cold_ends[0], hot_ends[0])
        high = between(cold_ends[-1], hot_ends[-1])
        amount = Amount(low=low, high=high)
    elif cold.value is None or hot.value is None:
        note += " from a bound"
    return Reading(
        kind=cold.kind,
        amount=amount,
        number=number,
        basis=cold.basis,
        basis_inferred=cold.basis_inferred or hot.basis_inferred,
        how=ReadingMethod.INTERPOLATED,
        note=note,
    )

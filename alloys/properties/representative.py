"""The one number that stands for a property in a dataset, and the properties computed from them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from alloys.models import Basis
from alloys.models.datasets import PropertyValue

ASSUMED_ROOM = 20.0  # °C, where a source states no temperature
BASIS_RANK = {basis: rank for rank, basis in enumerate(Basis.values)}
LIFE_CONSTANTS = (
    "elastic_modulus",
    "fatigue_strength_coefficient",
    "fatigue_strength_exponent",
    "fatigue_ductility_coefficient",
    "fatigue_ductility_exponent",
)

V = TypeVar("V", bound=PropertyValue)


def number_of(value: PropertyValue) -> float | None:
    """Of a range return the middle, or the low end of a specified minimum; of words, ``None``."""
    if value.value is not None:
        return value.value
    numbers = value.amount.numbers
    if not numbers:
        return None
    return numbers[0] if value.basis == Basis.MINIMUM else (numbers[0] + numbers[-1]) / 2


def temperature_of(value: PropertyValue) -> float:
    return ASSUMED_ROOM if value.temperature is None else value.temperature


def best_first(values: Iterable[V]) -> list[V]:
    return sorted(
        values, key=lambda v: (BASIS_RANK[v.basis], abs(temperature_of(v) - ASSUMED_ROOM))
    )


def room_values(values: Iterable[V]) -> dict[str, V]:
    """Return the numeric value that represents each property at room temperature."""
    chosen: dict[str, V] = {}
    for value in best_first(values):
        if (value.is_room or not value.property.varies_with_temperature) and not value.text:
            chosen.setdefault(value.property.key, value)
    return chosen


def room_numbers(values: Iterable[PropertyValue]) -> dict[str, float]:
    numbers = {key: number_of(value) for key, value in room_values(values).items()}
    return {key: number for key, number in numbers.items() if number is not None}


def temperature_series(values: Iterable[V]) -> list[list[V]]:
    """Group values that differ only in temperature, each group from cold to hot."""
    groups: dict[tuple[object, ...], list[V]] = {}
    for value in values:
        if value.property.varies_with_temperature and not value.text:
            life = getattr(value, "cycles", None)
            same = (value.property.key, value.basis, value.note, value.temperature_from, life)
            groups.setdefault(same, []).append(value)
    return [sorted(group, key=temperature_of) for group in groups.values()]


def melts_between(low: float, high: float, numbers: Mapping[str, float]) -> bool:
    """Tell whether a span of temperature reaches into the freezing range, where properties jump."""
    marks = [numbers[key] for key in ("solidus", "melting_point", "liquidus") if key in numbers]
    return bool(marks) and low < max(marks) and high > min(marks)


@dataclass(frozen=True)
class Formula:
    kind: str
    inputs: tuple[str, ...]
    compute: Callable[..., float]  # Takes the inputs' room-temperature numbers, in order.


@dataclass(frozen=True)
class Computed:
    key: str
    kind: str
    number: float
    note: str


# An app adds its own formula here when it starts.
FORMULAS = {
    "specific_strength": Formula(
        "specific_strength", ("uts", "density"), lambda uts, rho: 1000 * uts / rho
    )
}


def computed_values(values: Iterable[PropertyValue]) -> list[Computed]:
    chosen = room_values(values)
    results = []
    for key, formula in FORMULAS.items():
        if not all(name in chosen for name in formula.inputs):
            continue
        inputs = [chosen[name] for name in formula.inputs]
        try:
            number = formula.compute(*map(number_of, inputs))
        except (ArithmeticError, ValueError):
            continue  # Inputs outside the formula's domain leave the property missing.
        bases = " and ".join(dict.fromkeys(value.basis for value in inputs))
        results.append(
            Computed(key, formula.kind, number, f"computed from {bases} values of this dataset")
        )
    return results

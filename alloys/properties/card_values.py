"""A card's constants, each with its temperature table and the words that say where it is from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from alloys.models import Basis, Value
from alloys.models.datasets import PropertyValue
from alloys.units import format_quantity

from . import representative

Table = tuple[tuple[float, float], ...]

THERMAL = ("density", "thermal_expansion", "thermal_conductivity", "specific_heat")
MELTING = ("solidus", "melting_point", "liquidus")


@dataclass(frozen=True)
class Constant:
    """Numbers are in the catalogue's SI units, and temperatures in °C."""

    kind: str
    number: float  # At room temperature, or else at the nearest temperature with a value.
    origin: str
    basis: str = ""
    table: Table = ()  # Temperature and number, rising; empty unless there are two or more.
    reference: float = representative.ASSUMED_ROOM  # Where a mean expansion is measured from.
    is_borrowed: bool = False

    def at(self, temperature: float) -> float | None:
        """Return the number that the source gives for exactly this temperature."""
        return next((number for own, number in self.table if abs(own - temperature) < 1), None)

    def interpolated(self, temperature: float) -> float:
        """Return the number as a solver reads the table: linear inside it, and flat outside."""
        if not self.table:
            return self.number
        temperatures, numbers = zip(*self.table, strict=True)
        return float(np.interp(temperature, temperatures, numbers))


def describe(value: PropertyValue) -> str:
    """Say what a value is, as in “170-207 HB, typical; the middle of the range is used”."""
    words = f"{value.as_published}, {value.basis}"
    if value.basis_inferred:
        words += " (our reading)"
    if temperature := value.temperature_amount:
        lead = "at" if value.temperature_from is None else "mean over"
        words += f", {lead} {format_quantity(temperature, 'temperature')}"
    if value.note:
        words += f" ({value.note})"
    if len(value.amount.numbers) == 2:
        words += (
            f"; the {'low end' if value.basis == Basis.MINIMUM else 'middle'} of the range is used"
        )
    elif value.value is None:
        words += "; the bound itself is used"
    return words


def own_constants(keys: Iterable[str], values: Iterable[Value]) -> dict[str, Constant]:
    """Return ``own_constant`` for each key that has one, reading the values once."""
    by_key: dict[str, list[Value]] = {}
    for value in values:
        by_key.setdefault(value.property.key, []).append(value)
    melting = [value for key in MELTING for value in by_key.get(key, ())]
    found = {key: own_constant(key, by_key[key] + melting) for key in keys if key in by_key}
    return {key: constant for key, constant in found.items() if constant}


def own_constant(key: str, values: Sequence[Value]) -> Constant | None:
    """Return a dataset's room value of a property, with the values that continue it when hot."""
    own = [value for value in values if value.property.key == key and not value.text]
    if not own:
        return None
    lead = representative.room_values(own).get(key)
    if lead is None and key in THERMAL:
        lead = representative.best_first(own)[0]
    melting = representative.room_numbers(
        value for value in values if value.property.key in MELTING
    )
    melts = min(melting.values(), default=1e9)
    if lead is None or representative.temperature_of(lead) > melts:
        return None

    series = next(
        (series for series in representative.temperature_series(own) if lead in series), [lead]
    )
    solid = [value for value in series if representative.temperature_of(value) <= melts]
    # Of two values at one temperature the later entry wins, and the room value always does.
    table = {round(representative.temperature_of(v), 2): _number(v) for v in [*solid, lead]}
    origin = describe(lead)
    if len(table) > 1:
        origin += f"; the dataset has values from {min(table):g} to {max(table):g} °C"
    if len(solid) < len(series):
        origin += "; values above the solidus are left out"
    if key == "thermal_expansion" and lead.temperature_from is None:
        origin += f"; taken as a mean from {representative.ASSUMED_ROOM:g} °C"
    return Constant(
        lead.kind,
        _number(lead),
        origin,
        lead.basis,
        tuple(sorted(table.items())) if len(table) > 1 else (),
        representative.ASSUMED_ROOM if lead.temperature_from is None else lead.temperature_from,
    )


def _number(value: Value) -> float:
    return representative.number_of(value) or 0.0

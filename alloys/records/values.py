"""The ``values.KEY`` parts of a record, which datasets and mold materials share."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from alloys.models import Property
from alloys.models.datasets import PropertyValue

from .types import Lookups, Record, RecordError, parts, stated

VALUE_FIELDS = ("basis", "basis_inferred", "temperature", "temperature_from", "cycles", "note")
V = TypeVar("V", bound=PropertyValue)


def _fields_of(model: type[PropertyValue]) -> list[str]:
    return [name for name in VALUE_FIELDS if hasattr(model, name)]


def flat_values(listed: Iterable[Record]) -> Record:
    flat: Record = {}
    for value in listed:
        own = {name: given for name, given in value.items() if name != "property"}
        flat.setdefault(f"values.{value.get('property')}", []).append(own)
    return flat


def described_values(values: Iterable[PropertyValue]) -> Record:
    return flat_values(
        {
            "property": value.property.key,
            "value": str(value.as_published),
            **stated(value, _fields_of(type(value))),
        }
        for value in values
    )


def built_values(model: type[V], flat: Record, lookups: Lookups) -> Iterator[V]:
    """Yield the rows, with their text not yet read."""
    names = _fields_of(model)
    for property_key, values in parts(flat, "values.").items():
        prop = lookups.get(Property, property_key)
        for own in values:
            if unknown := own.keys() - {"value", *names}:
                raise RecordError(f"Unknown field: {', '.join(sorted(unknown))}.")
            fields = {name: own[name] for name in names if name in own}
            yield model(property=prop, as_published=own.get("value", ""), **fields)

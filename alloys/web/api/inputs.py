"""Serializer parts for what a client sends."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.units import QuantityError, format_quantity, parse_quantity
from alloys.utils import printable
from alloys.web.forms import unknown_names


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses a field that it would otherwise ignore: a misspelt load must not go unnoticed."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := unknown_names(data, "field", self.fields)):
            raise ValidationError(unknown)
        return super().to_internal_value(data)


class BoundedList(serializers.ListField):
    """Counts its items before it reads them, which DRF's own list does only afterwards."""

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and self.max_length and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        return super().to_internal_value(data)


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class QuantityInput(serializers.Field[float, Any, Any, Any]):
    """A number in the request's units, or text that carries its own unit. Gives SI."""

    def __init__(
        self, kind: str, within: tuple[float, float] | None = None, **options: Any
    ) -> None:
        super().__init__(**{"required": False, "allow_null": True, **options})
        self.kind, self.within = kind, within

    def parse(self, given: str | float) -> float:
        return parse_quantity(given, self.kind, self.context["system"])

    def to_internal_value(self, data: Any) -> float:
        if (
            isinstance(data, bool)
            or not isinstance(data, str | int | float)
            or len(str(data)) > 100
        ):
            raise ValidationError("Give a number, or a number with its unit as text.")
        try:
            number = self.parse(printable(data) if isinstance(data, str) else data)
        except QuantityError as error:
            raise ValidationError(str(error)) from None
        if self.within and not self.within[0] <= number <= self.within[1]:
            raise ValidationError(self.outside(*self.within))
        return number

    def outside(self, low: float, high: float) -> str:
        ends = (
            format_quantity(end, self.kind, self.context["system"], figures=5)
            for end in (low, high)
        )
        return f"Give a number from {' to '.join(ends)}."

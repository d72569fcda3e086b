"""Serializer base classes and fields for request bodies."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.units import QuantityError, format_quantity, parse_quantity
from alloys.utils import printable
from alloys.web.forms import MAX_QUANTITY_LENGTH, unknown_name_errors


class StrictSerializer(serializers.Serializer[Any]):
    """Rejects unknown fields. DRF ignores them, so a misspelt field would go unnoticed."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            errors = unknown_name_errors(data, "field", self.fields)
            if errors:
                raise ValidationError(errors)
        return super().to_internal_value(data)


class BoundedList(serializers.ListField):
    """Checks ``max_length`` before it validates the items. DRF's ListField checks afterwards."""

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and self.max_length and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        return super().to_internal_value(data)


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class QuantityInput(serializers.Field[float, Any, Any, Any]):
    """A number in the request's units, or text with a unit such as "50 ksi". Returns SI."""

    def __init__(
        self, kind: str, within: tuple[float, float] | None = None, **options: Any
    ) -> None:
        super().__init__(**{"required": False, "allow_null": True, **options})
        self.kind = kind  # The kind of quantity, such as "stress".
        self.within = within  # The lowest and highest value allowed, in SI.

    def parse(self, value: str | float) -> float:
        return parse_quantity(value, self.kind, self.context["system"])

    def to_internal_value(self, data: Any) -> float:
        is_number_or_text = isinstance(data, str | int | float) and not isinstance(data, bool)
        if not is_number_or_text or len(str(data)) > MAX_QUANTITY_LENGTH:
            raise ValidationError("Give a number, or a number with its unit as text.")
        try:
            number = self.parse(printable(data) if isinstance(data, str) else data)
        except QuantityError as error:
            raise ValidationError(str(error)) from None
        if self.within and not self.within[0] <= number <= self.within[1]:
            raise ValidationError(self.out_of_range_message(*self.within))
        return number

    def out_of_range_message(self, low: float, high: float) -> str:
        """Return the error message for a number outside the allowed range."""
        ends = (
            format_quantity(end, self.kind, self.context["system"], figures=5)
            for end in (low, high)
        )
        return f"Give a number from {' to '.join(ends)}."

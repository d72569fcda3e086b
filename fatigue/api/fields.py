"""Input fields that the fatigue serializers share."""

from typing import Any, get_args

import numpy as np
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.spreadsheets.reading import check_size
from alloys.spreadsheets.upload import TableUpload
from alloys.units import parse_strain_amplitude
from alloys.web.api.inputs import QuantityInput
from alloys.web.api.parsers import bounded_json
from fatigue.laws.power_sum import Floats
from fatigue.laws.strain_life import MeanStressMethod
from fatigue.readers.histories import MAX_POINTS_OVER_HTTP


class KtInput(QuantityInput):
    """A stress concentration factor."""

    def __init__(self) -> None:
        allowed_range = (1, 100)
        super().__init__(
            "number", allowed_range, help_text="Stress concentration factor; 1 by default."
        )


class LifeInput(QuantityInput):
    """A life in cycles, of at least one reversal."""

    def __init__(self, **options: Any) -> None:
        allowed_range = (0.5, 1e20)  # One reversal is half a cycle.
        super().__init__("cycles", allowed_range, **options)


class RatioInput(QuantityInput):
    """A ratio, or text such as ``95 %``."""

    def __init__(self, **options: Any) -> None:
        # It is parsed as a strain, because a strain too is written as a ratio or in percent.
        super().__init__("strain", **options)

    def out_of_range_message(self, low: float, high: float) -> str:
        """Return the error message for a ratio outside the allowed range."""
        return f"Give a ratio from {low:g} to {high:g}, or a percentage with its % sign."


class StrainInput(QuantityInput):
    """A strain amplitude. A number without a unit is rejected if it looks like a percentage."""

    def parse(self, strain: str | float) -> float:
        return parse_strain_amplitude(strain)


class MeanStressMethodInput(serializers.ChoiceField):
    """An optional choice of how to correct for a mean stress."""

    def __init__(self, **options: Any) -> None:
        super().__init__(get_args(MeanStressMethod), required=False, allow_null=True, **options)


@extend_schema_field({"type": "string", "format": "binary"})
class TableInput(serializers.Field[Any, Any, Any, Any]):
    """An uploaded file, or the same table as text."""

    def to_internal_value(self, data: Any) -> TableUpload:
        if isinstance(data, TableUpload):  # From a page, which keeps it to show how it was read.
            return data
        if isinstance(data, str):
            return TableUpload(data.encode(errors="replace").decode())  # JSON can hold bad Unicode.
        if not hasattr(data, "read"):
            raise ValidationError("Send a file, or the table as text.")
        check_size(data.size)
        return TableUpload(bytes(data.read()))


@extend_schema_field({"type": "array", "items": {"type": "number"}})
class HistoryInput(serializers.Field[Any, Any, Any, Any]):
    """A list of numbers. A multipart form sends it as JSON text."""

    def to_internal_value(self, data: Any) -> Floats:
        try:
            points = bounded_json(data) if isinstance(data, str) else data
        except ValueError as error:
            raise ValidationError(f"Give a list of numbers. {error}") from None
        if not isinstance(points, list) or not points:
            raise ValidationError("Give a list of numbers.")
        if len(points) > MAX_POINTS_OVER_HTTP:
            raise ValidationError(
                f"The history has more than the limit of {MAX_POINTS_OVER_HTTP:,} points."
            )
        for row, point in enumerate(points, start=1):
            # ``type`` rejects booleans, which ``isinstance`` would accept. ``not <`` rejects NaN.
            if type(point) not in (int, float) or not abs(point) < 1e30:
                raise ValidationError(f"Row {row} of the history is not a finite number.")
        return np.array(points, dtype=float)

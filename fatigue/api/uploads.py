"""What the routes that take a file or a history accept. The pages validate with these too."""

from typing import Any, get_args

import numpy as np
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.spreadsheets.reading import check_size
from alloys.units import KINDS, SYSTEMS
from alloys.web.api.inputs import QuantityInput, StrictSerializer
from alloys.web.api.parsers import bounded_json
from fatigue.calculators.fits import Settings, fit_file
from fatigue.laws.counting import checked
from fatigue.laws.fitting import Regression
from fatigue.laws.memory import Quantity
from fatigue.laws.power_sum import Floats
from fatigue.readers.histories import MOST_POINTS_OVER_HTTP, read_history
from fatigue.readers.nodes import MOST_NODES_OVER_HTTP, read_nodes

from .inputs import KtInput, MaterialSerializer, MethodInput, ShareInput


@extend_schema_field({"type": "string", "format": "binary"})
class TableInput(serializers.Field[Any, Any, Any, Any]):
    """An uploaded file, or the same table as text."""

    def to_internal_value(self, data: Any) -> bytes | str:
        if isinstance(data, str):
            return data.encode(errors="replace").decode()
        if not hasattr(data, "read"):
            raise ValidationError("Send a file, or the table as text.")
        check_size(data.size)
        return bytes(data.read())


@extend_schema_field({"type": "array", "items": {"type": "number"}})
class HistoryInput(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Floats:
        try:
            points = bounded_json(data) if isinstance(data, str) else data
        except ValueError as error:
            raise ValidationError(f"Give a list of numbers. {error}") from None
        if not isinstance(points, list) or not points:
            raise ValidationError("Give a list of numbers.")
        if len(points) > MOST_POINTS_OVER_HTTP:
            raise ValidationError(
                f"The history has more than the limit of {MOST_POINTS_OVER_HTTP:,} points."
            )
        for row, point in enumerate(points, start=1):
            if type(point) not in (int, float) or not abs(point) < 1e30:
                raise ValidationError(f"Row {row} of the history is not a finite number.")
        return np.array(points, dtype=float)


class HistorySerializer(StrictSerializer):
    history = HistoryInput(required=False)
    file = TableInput(
        required=False, help_text="In place of `history`: one column, or time and value."
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def points(self, attrs: dict[str, Any], kind: str) -> tuple[Floats, list[str]]:
        system = self.context["system"]
        if ("history" in attrs) == ("file" in attrs):
            raise ValidationError({"history": "Give either a history or a file."})
        if "history" in attrs:
            return attrs["history"] * KINDS[kind].unit(system).factor, []
        points, notes = read_history(attrs["file"], kind, system, MOST_POINTS_OVER_HTTP)
        return checked(points), list(map(str, notes))


class RainflowSerializer(HistorySerializer):
    repeating = serializers.BooleanField(default=False, help_text="If so, every cycle closes.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        points, notes = self.points(attrs, "number")
        return {"history": points, "notes": notes, "repeating": attrs["repeating"]}


class DamageSerializer(HistorySerializer, MaterialSerializer):
    quantity = serializers.ChoiceField(get_args(Quantity), default="elastic_stress")
    scale = QuantityInput("number", help_text="Multiplies the history; 1 by default.")
    kt = KtInput()
    mean_stress_method = MethodInput(help_text="swt by default.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        is_strain, kt = attrs["quantity"] == "strain", attrs.get("kt") or 1
        if is_strain and kt != 1:
            raise ValidationError(
                {"kt": "kt applies only to an elastic stress; a strain is local."}
            )
        if attrs.get("scale") == 0:
            raise ValidationError({"scale": "A scale of 0 leaves no load."})
        material = super().validate(attrs)
        points, notes = self.points(attrs, "strain" if is_strain else "stress")
        return material | {
            "history": points * ((attrs.get("scale") or 1) * kt),
            "notes": notes,
            "quantity": attrs["quantity"],
            "method": attrs.get("mean_stress_method") or "swt",
        }


class NodesSerializer(MaterialSerializer):
    file = TableInput(help_text="Node, elastic stress amplitude and perhaps mean stress.")
    kt = KtInput()
    mean_stress_method = MethodInput(help_text="swt by default if the table has means.")
    download = serializers.BooleanField(
        default=False, help_text="Answer with the whole table as CSV."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return super().validate(attrs) | {
            "table": read_nodes(
                attrs["file"],
                self.context["system"],
                self.context.get("most", MOST_NODES_OVER_HTTP),
            ),
            "kt": attrs.get("kt") or 1,
            "method": attrs.get("mean_stress_method"),
            "download": attrs["download"],
        }


class FitSerializer(StrictSerializer):
    file = TableInput(
        help_text="Specimens, in a table or the SAE exchange format; or a tensile curve."
    )
    elastic_modulus = QuantityInput(
        "modulus", within=(1000, 5e5), help_text="Unless the file has a column for it."
    )
    regression = serializers.ChoiceField(
        get_args(Regression), required=False, help_text="The dependent variable."
    )
    smallest_plastic_strain = QuantityInput(
        "strain", within=(0, 0.01), help_text="0.0004 by default."
    )
    reliability = ShareInput(
        within=(0.5, 0.99999), help_text="Of the design curve; 0.95 by default."
    )
    confidence = ShareInput(within=(0.5, 0.999), help_text="Of it and the bands; 0.95 by default.")
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        chosen = {
            name: own
            for name, own in attrs.items()
            if own is not None and name not in ("file", "units")
        }
        return {"fit": fit_file(attrs["file"], Settings(**chosen), self.context["system"])}

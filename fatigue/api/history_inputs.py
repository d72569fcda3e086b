"""Request serializers of the routes that take a load history. Their page uses them too.

Validation reads the data, and returns it in place of the raw fields.
"""

from typing import Any, get_args

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.units import KINDS, SYSTEMS
from alloys.web.api.inputs import QuantityInput
from fatigue.laws.counting import checked
from fatigue.laws.memory import Quantity
from fatigue.laws.power_sum import Floats
from fatigue.readers.histories import MAX_POINTS_OVER_HTTP, read_history

from .fields import HistoryInput, KtInput, MeanStressMethodInput, TableInput
from .inputs import MaterialSerializer
from .tables import TableChoicesSerializer


class HistorySerializer(TableChoicesSerializer):
    """A load history, as a list of numbers or as a file."""

    history = HistoryInput(required=False)
    file = TableInput(
        required=False,
        help_text="Use instead of `history`. A column of values, with an optional time column.",
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def read_points(self, attrs: dict[str, Any], kind: str) -> tuple[Floats, list[str]]:
        """Return the history in the SI unit of ``kind``, and notes on how the file was read."""
        system = self.context["system"]
        if "history" in attrs and "file" not in attrs:
            return attrs["history"] * KINDS[kind].unit(system).factor, []
        if "file" in attrs and "history" not in attrs:
            points, notes = read_history(attrs["file"], kind, system, MAX_POINTS_OVER_HTTP)
            return checked(points), [str(note) for note in notes]
        raise ValidationError({"history": "Give either a history or a file."})


class RainflowSerializer(HistorySerializer):
    """A history whose cycles are to be counted."""

    repeating = serializers.BooleanField(
        default=False,
        help_text="Whether the history repeats. If it does, there are no half cycles.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        points, notes = self.read_points(attrs, "number")
        return {"history": points, "notes": notes, "repeating": attrs["repeating"]}


class DamageSerializer(HistorySerializer, MaterialSerializer):
    """A material, and one block of a repeating history of elastic stress or local strain."""

    quantity = serializers.ChoiceField(get_args(Quantity), default="elastic_stress")
    scale = QuantityInput("number", help_text="Multiplies the history; 1 by default.")
    kt = KtInput()
    mean_stress_method = MeanStressMethodInput(help_text="swt by default.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        kind = "strain" if attrs["quantity"] == "strain" else "stress"
        kt = attrs.get("kt") or 1
        if kind == "strain" and kt != 1:
            raise ValidationError(
                {"kt": "kt applies only to an elastic stress. A strain history is already local."}
            )
        if attrs.get("scale") == 0:
            raise ValidationError(
                {"scale": "The scale cannot be 0, because that would remove the load."}
            )
        scale = attrs.get("scale") or 1
        material = super().validate(attrs)["material"]
        points, notes = self.read_points(attrs, kind)
        return {
            "material": material,
            "history": points * (scale * kt),
            "notes": notes,
            "quantity": attrs["quantity"],
            "method": attrs.get("mean_stress_method") or "swt",
        }

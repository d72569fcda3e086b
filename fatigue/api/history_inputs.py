"""Request serializers of the routes that take a load history. Their page uses them too.

Validation reads the data, and returns it in place of the raw fields.
"""

from typing import Any, get_args

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.spreadsheets.cells import FileMessage
from alloys.units import KINDS, SYSTEMS
from alloys.web.api.inputs import QuantityInput
from fatigue.laws.counting import checked
from fatigue.laws.memory import Quantity
from fatigue.readers.block_programs import BlockProgram
from fatigue.readers.histories import MAX_POINTS_OVER_HTTP, Loading, read_history, read_loading

from .fields import HistoryInput, KtInput, MeanStressMethodInput, TableInput
from .inputs import MaterialSerializer
from .tables import TableChoicesSerializer

KIND_BY_QUANTITY = {"elastic_stress": "stress", "strain": "strain"}


class HistorySerializer(TableChoicesSerializer):
    """A load history, as a list of numbers or as a file."""

    history = HistoryInput(required=False)
    file = TableInput(
        required=False,
        help_text="Use instead of `history`. A column of values, with an optional time column. "
        "`damage/` also takes a table of load levels with their counts.",
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def check_one_source(self, attrs: dict[str, Any]) -> None:
        if ("history" in attrs) == ("file" in attrs):
            raise ValidationError({"history": "Give either a history or a file."})


class RainflowSerializer(HistorySerializer):
    """A history whose cycles are to be counted."""

    repeating = serializers.BooleanField(
        default=False,
        help_text="Whether the history repeats. If it does, there are no half cycles.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        self.check_one_source(attrs)
        points = attrs.get("history")
        notes: list[FileMessage] = []
        if points is None:
            system = self.context["system"]
            points, notes = read_history(attrs["file"], "number", system, MAX_POINTS_OVER_HTTP)
        return {
            "history": checked(points),
            "notes": [str(note) for note in notes],
            "repeating": attrs["repeating"],
        }


class DamageSerializer(HistorySerializer, MaterialSerializer):
    """A material, and one block of a repeating history of elastic stress or local strain."""

    quantity = serializers.ChoiceField(
        [*get_args(Quantity), "from_headings"],
        default="elastic_stress",
        help_text="`from_headings` is strain if the file's headings say so, and otherwise stress.",
    )
    scale = QuantityInput(
        "number",
        help_text="Multiplies the loads; 1 by default. For a force or another signal, it is the "
        "stress or strain for each unit of that signal.",
    )
    kt = KtInput()
    mean_stress_method = MeanStressMethodInput(help_text="swt by default.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("scale") == 0:
            raise ValidationError(
                {"scale": "The scale cannot be 0, because that would remove the load."}
            )
        material = super().validate(attrs)["material"]
        loads, kind, notes = self._read_loading(attrs)
        kt = attrs.get("kt") or 1
        if kind == "strain" and kt != 1:
            raise ValidationError(
                {"kt": "kt applies only to an elastic stress. A strain history is already local."}
            )
        factor = (attrs.get("scale") or 1) * kt
        return {
            "material": material,
            "history": loads.scaled(factor) if isinstance(loads, BlockProgram) else loads * factor,
            "notes": [str(note) for note in notes],
            "quantity": "strain" if kind == "strain" else "elastic_stress",
            "method": attrs.get("mean_stress_method") or "swt",
        }

    def _read_loading(self, attrs: dict[str, Any]) -> Loading:
        self.check_one_source(attrs)
        system = self.context["system"]
        kind = KIND_BY_QUANTITY.get(attrs["quantity"])
        if "file" in attrs:
            has_scale = attrs.get("scale") is not None
            return read_loading(
                attrs["file"], kind, system, MAX_POINTS_OVER_HTTP, has_scale=has_scale
            )
        kind = kind or "stress"
        return Loading(attrs["history"] * KINDS[kind].unit(system).factor, kind, [])

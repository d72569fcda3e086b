"""Request serializers of the routes that take a file or a history. Web pages also use them.

Each ``validate`` reads the file or history, and returns the parsed data in place of the raw fields.
"""

from typing import Any, get_args

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.units import KINDS, SYSTEMS
from alloys.web.api.inputs import QuantityInput, StrictSerializer
from fatigue.calculators.fits import FitSettings, fit_file
from fatigue.laws.counting import checked
from fatigue.laws.fitting import Regression
from fatigue.laws.memory import Quantity
from fatigue.laws.power_sum import Floats
from fatigue.readers.histories import MAX_POINTS_OVER_HTTP, read_history
from fatigue.readers.nodes import HTTP_LIMITS, read_nodes

from .fields import HistoryInput, KtInput, MeanStressMethodInput, RatioInput, TableInput
from .inputs import MaterialSerializer


class HistorySerializer(StrictSerializer):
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


class NodesSerializer(MaterialSerializer):
    """A material and a table of elastic finite element results."""

    file = TableInput(
        help_text="Columns: node, elastic stress amplitude and, optionally, mean stress."
    )
    kt = KtInput()
    mean_stress_method = MeanStressMethodInput(
        help_text="swt by default if the table has mean stresses."
    )
    download = serializers.BooleanField(default=False, help_text="Return the whole table as CSV.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return super().validate(attrs) | {
            "table": read_nodes(attrs["file"], self.context["system"], HTTP_LIMITS),
            "kt": attrs.get("kt") or 1,
            "method": attrs.get("mean_stress_method"),
            "download": attrs["download"],
        }


class FitSerializer(StrictSerializer):
    """A file of test data, and the settings of the fit."""

    file = TableInput(
        help_text="Specimens, in a table or the SAE exchange format; or a tensile curve."
    )
    elastic_modulus = QuantityInput(
        "modulus",
        within=(1000, 5e5),
        help_text="Needed for strain-life specimens, unless the file has a modulus column.",
    )
    regression = serializers.ChoiceField(
        get_args(Regression), required=False, help_text="The dependent variable."
    )
    smallest_plastic_strain = QuantityInput(
        "strain",
        within=(0, 0.01),
        help_text="Specimens below this are left out of the plastic fit; 0.0004 by default.",
    )
    reliability = RatioInput(
        within=(0.5, 0.99999),
        help_text="The fraction of parts that outlive the design curve; 0.95 by default.",
    )
    confidence = RatioInput(
        within=(0.5, 0.999),
        help_text="The confidence level of the design curve and the bands; 0.95 by default.",
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        settings = {
            name: setting
            for name, setting in attrs.items()
            if setting is not None and name not in ("file", "units")
        }
        return {"fit": fit_file(attrs["file"], FitSettings(**settings), self.context["system"])}

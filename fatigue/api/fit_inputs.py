"""The request serializer of the route that fits test data. Its page uses it too.

Validation reads the data, and returns it in place of the raw fields.
"""

from typing import Any, get_args

from rest_framework import serializers

from alloys.units import SYSTEMS
from alloys.web.api.inputs import QuantityInput
from fatigue.calculators.fits import FitSettings, fit_file
from fatigue.laws.fitting import Regression

from .fields import RatioInput, TableInput
from .tables import TableChoicesSerializer


class FitSerializer(TableChoicesSerializer):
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
    stress_ratio = QuantityInput(
        "number",
        within=(-100, 100),
        help_text="R of the specimens, if the file does not state it. It turns a maximum stress "
        "into an amplitude.",
    )
    area = QuantityInput(
        "area",
        within=(1e-4, 1e6),
        help_text="The specimen's cross-section, for a tensile test that gives force. By default, "
        "from the dimensions above the file's table.",
    )
    gauge_length = QuantityInput(
        "length",
        within=(0.01, 1e4),
        help_text="For a tensile test that gives extension. By default, from the file.",
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        settings = {
            name: setting
            for name, setting in attrs.items()
            if setting is not None and name not in ("file", "units")
        }
        return {"fit": fit_file(attrs["file"], FitSettings(**settings), self.context["system"])}

"""What the solidification route accepts. The page validates with it too."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.models import Dataset
from alloys.properties.representative import ASSUMED_ROOM
from alloys.units import KINDS, SYSTEMS, System, parse_quantity, parse_unit
from alloys.utils import echo
from alloys.web.api.inputs import QuantityInput, StrictSerializer
from mmds.chvorinov import SHAPES, dimensions_of, modulus_of
from mmds.listings import group_of, published_alloy, published_mold
from mmds.models import MoldMaterial
from mmds.solidification import Freezing, InputError, Pour, freezing, metal_inputs
from mmds.thermal import NEEDED

DIMENSIONS = ("thickness", "diameter", "length", "width")
SIZES = (0.01, 100_000)  # mm
CORNER_WARNING = (
    "Corners and curved faces lose heat faster than the flat face that the rule assumes, so this "
    "shape freezes somewhat sooner."
)


class DifferenceInput(QuantityInput):
    """A difference of temperature: 90 °F of superheat is 50 K, not 32 °C."""

    def parse(self, given: str | float) -> float:
        written = re.fullmatch(r"(.*[\d.])\s*([^\d.]+)", str(given).strip())
        if not written:
            unit = KINDS["temperature"].unit(self.context["system"])
            return parse_quantity(given, "number") * unit.factor
        return parse_quantity(written[1], "number") * parse_unit(written[2], "temperature").factor

    def outside(self, low: float, high: float) -> str:
        unit = KINDS["temperature"].unit(self.context["system"])
        return f"Give a number from {low:g} to {high / unit.factor:g} {unit.symbol}."


class MetalSerializer(StrictSerializer):
    density = QuantityInput("density", (500, 23_000))
    latent_heat = QuantityInput("latent_heat", (10, 2500), help_text="kJ/kg or Btu/lb.")
    specific_heat = QuantityInput(
        "specific_heat", (50, 10_000), help_text="Of the liquid. Needed only with superheat."
    )
    freezing_temperature = QuantityInput("temperature", (30, 3500))


class MoldInputSerializer(StrictSerializer):
    slug = serializers.CharField(required=False, max_length=200)
    density = QuantityInput("density", (10, 23_000))
    thermal_conductivity = QuantityInput("conductivity", (0.01, 1000))
    specific_heat = QuantityInput("specific_heat", (50, 10_000))

    def validate_slug(self, slug: str) -> MoldMaterial:
        if mold := published_mold(slug):
            return mold
        raise ValidationError(f"There is no published mold material {echo(slug)}.")


_MOLD_OBJECT = {
    "type": "object",
    "additionalProperties": False,
    "properties": {
        "slug": {"type": "string", "description": "A record, which the other fields override."},
        **{key: {"oneOf": [{"type": "number"}, {"type": "string"}]} for key in NEEDED},
    },
}


@extend_schema_field({"oneOf": [{"type": "string"}, _MOLD_OBJECT]})
class MoldInput(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str | Mapping):
            raise ValidationError("Give a mold material's slug, or an object of its properties.")
        own = MoldInputSerializer(context=self.context)
        return own.run_validation({"slug": data} if isinstance(data, str) else data)


class SolidificationInputSerializer(StrictSerializer):
    modulus = QuantityInput("length", SIZES, help_text="Volume over cooled area, in mm or in.")
    shape = serializers.ChoiceField(
        list(SHAPES),
        required=False,
        allow_null=True,
        help_text="In place of modulus: "
        + "; ".join(f"{shape} with {', '.join(dimensions_of(shape))}" for shape in SHAPES),
    )
    thickness = QuantityInput("length", SIZES)
    diameter = QuantityInput("length", SIZES)
    length = QuantityInput("length", SIZES)
    width = QuantityInput("length", SIZES)
    dataset = serializers.CharField(
        required=False, allow_null=True, max_length=200, help_text="An alloy dataset's slug."
    )
    metal = MetalSerializer(
        required=False, allow_null=True, help_text="It adds to and overrides the dataset."
    )
    mold = MoldInput(help_text="A mold material's slug, or its properties.")
    superheat = DifferenceInput(
        "temperature", (0, 1000), help_text="Degrees above the freezing temperature; 0 by default."
    )
    mold_temperature = QuantityInput(
        "temperature", (-200, 3500), help_text=f"Before pouring; {ASSUMED_ROOM:g} °C by default."
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_dataset(self, slug: str | None) -> Dataset | None:
        dataset = published_alloy(slug) if slug else None
        if slug and not dataset:
            raise ValidationError(f"There is no published dataset {echo(slug)}.")
        return dataset

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = _without_nulls(attrs)
        shape = given.get("shape")
        needed = dimensions_of(shape) if shape else ("modulus",)
        errors = {}
        for name in ("modulus", *DIMENSIONS):
            if name in needed and name not in given:
                errors[name] = f"Give the {shape}'s {name}." if shape else "Give it, or a shape."
            elif name in given and name not in needed:
                errors[name] = f"A {shape} takes no {name}." if shape else "It needs a shape."
        if errors:
            raise ValidationError(errors)
        if shape:
            given["modulus"] = modulus_of(shape, **{name: given[name] for name in needed})
        return given


@dataclass(frozen=True)
class Answer:
    pour: Pour
    freezing: Freezing
    is_flat: bool

    @property
    def warnings(self) -> list[str]:
        # Against a chill the interface outweighs the corners, and the two warnings would clash.
        corners = [] if self.is_flat or self.freezing.is_lower_bound else [CORNER_WARNING]
        return [*self.freezing.warnings, *self.pour.warnings, *corners]


def answer_to(body: Mapping[str, Any], system: System) -> Answer:
    """Validate a question and answer it, or raise a ``ValidationError`` by field."""
    question = SolidificationInputSerializer(data=body, context={"system": system})
    question.is_valid(raise_exception=True)
    given = question.validated_data
    superheat, typed = given.get("superheat", 0), _without_nulls(given["mold"])
    record = typed.pop("slug", None)
    try:
        metal, warnings = metal_inputs(
            given.get("dataset"), _without_nulls(given.get("metal", {})), superheat, system
        )
        start = given.get("mold_temperature", ASSUMED_ROOM)
        pour = Pour(given["modulus"], metal, superheat, start, warnings)
        if start >= pour.freezing_temperature:
            message = "The mold must start colder than the metal's freezing temperature."
            raise InputError({"mold_temperature": [message]})
        result = freezing(pour, record, typed, system, group_of(record) if record else ())
        return Answer(pour, result, is_flat=given.get("shape", "slab") == "slab")
    except InputError as error:
        raise ValidationError(error.errors) from None


def _without_nulls(given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: own for name, own in given.items() if own is not None}

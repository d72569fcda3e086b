"""What the defect routes accept. The pages validate with these too."""

from collections.abc import Mapping
from typing import Any, get_args

from rest_framework import serializers

from alloys.models import Dataset
from alloys.units import SYSTEMS
from alloys.web.api.inputs import BoundedList, QuantityInput, StrictSerializer
from fatigue.defects.parameters import MULTISTAGE_CONSTANTS, PARAMETERS, Inputs, Parameter
from fatigue.laws.coalescence import Method
from fatigue.laws.multistage import InclusionType

from .inputs import ShareInput, StrainInput, published
from .uploads import TableInput

LOAD = ("strain_amplitude", "stress_amplitude", "torsion_amplitude", "stress_ratio", "mean_stress")
CALIBRATION = (
    "hardness",
    "threshold",
    "tension_limit",
    "torsion_limit",
    "reference_sqrt_area",
    "reference_limit",
)
MOST_BLOCKS = 20


def _choice(options: Any) -> serializers.ChoiceField:
    return serializers.ChoiceField(options, required=False, allow_null=True)


class Numbers(StrictSerializer):
    """Has a field for each of its ``numbers``, as the table of parameters describes it."""

    numbers: tuple[str, ...] = ()
    required_numbers: tuple[str, ...] = ()
    table: Mapping[str, Parameter] = PARAMETERS

    def get_fields(self) -> dict[str, Any]:
        own = {}
        for name in (*self.required_numbers, *self.numbers):
            parameter, is_required = self.table[name], name in self.required_numbers
            own[name] = (StrainInput if name == "strain_amplitude" else QuantityInput)(
                parameter.kind,
                (parameter.low, parameter.high),
                help_text=parameter.label,
                required=is_required,
                allow_null=not is_required,
            )
        return own | super().get_fields()


class DefectSerializer(Numbers):
    dataset = serializers.SlugField(
        required=False, allow_null=True, help_text="Supplies what it has."
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_dataset(self, slug: str | None) -> Dataset | None:
        return published(slug) if slug else None

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {"inputs": Inputs(attrs, attrs.get("dataset"))}


class MultistageConstantsSerializer(Numbers):
    numbers, table = tuple(MULTISTAGE_CONSTANTS), MULTISTAGE_CONSTANTS


class BlockSerializer(Numbers):
    numbers, required_numbers = LOAD, ("cycles",)


class MultistageSerializer(DefectSerializer):
    numbers = (
        *LOAD,
        "inclusion_size",
        "depth",
        "dendrite_cell_size",
        "porosity",
        "final_crack",
        "pore_spread",
    )
    inclusion = _choice(get_args(InclusionType))
    coalescence = serializers.BooleanField(default=False)
    coalescence_method = _choice(get_args(Method))
    constants = MultistageConstantsSerializer(required=False, allow_null=True)
    blocks = BoundedList(child=BlockSerializer(), required=False, max_length=MOST_BLOCKS)
    repeating = serializers.BooleanField(
        default=False, help_text="Otherwise the last block runs on."
    )
    seed = serializers.IntegerField(required=False, min_value=0, max_value=2**32)
    samples = serializers.IntegerField(required=False, min_value=100, max_value=100_000)


class PoresSerializer(Numbers):
    required_numbers = ("density", "scale", "shape")


class DrilledSerializer(Numbers):
    numbers, required_numbers = ("diameter",), ("stress_amplitude", "sqrt_area", "cycles")

    def validate_stress_amplitude(self, stress: float) -> float:
        if stress < 1:
            raise serializers.ValidationError("Give a stress amplitude of at least 1 MPa.")
        return stress


class PorositySerializer(DefectSerializer):
    numbers = (
        *("stress_amplitude", "elastic_modulus", "yield_strength", "diameter", "sqrt_area"),
        *("surface_area", "section_area", "growth_constant"),
    )
    pores = PoresSerializer(required=False, allow_null=True)
    drilled = DrilledSerializer(
        required=False, allow_null=True, help_text="A test that calibrates C₅."
    )
    reliability = ShareInput(within=(1e-6, 0.999999), help_text="A ratio; 0.5 by default.")
    file = TableInput(
        required=False, help_text="Pores counted on `section_area`, in place of `pores`."
    )


class KitagawaSerializer(DefectSerializer):
    numbers = (
        "sqrt_area",
        "tension",
        "torsion",
        "stress_ratio",
        *CALIBRATION,
        "shape_factor",
        "poisson_ratio",
    )
    location = _choice(("surface", "internal"))


class AssessmentSerializer(DefectSerializer):
    numbers = (
        *("stress_amplitude", "defect_size", "target_life", "elastic_modulus", "yield_strength"),
        *(
            "tensile_strength",
            "dendrite_cell_size",
            "porosity",
            "final_crack",
            "diameter",
            *CALIBRATION,
        ),
    )
    measured_as = _choice(("diameter", "sqrt_area"))
    location = _choice(("surface", "internal"))

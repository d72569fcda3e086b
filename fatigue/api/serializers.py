from typing import Any, get_args

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.api.inputs import QuantityInput, StrictSerializer
from alloys.api.serializers import QuantityOutput
from alloys.forms import echo
from alloys.models import Dataset
from alloys.units import SYSTEMS, parse_strain_amplitude
from fatigue.laws import DomainError
from fatigue.laws.strain_life import MeanStressMethod
from fatigue.life import Load, LoadKind
from fatigue.materials import CONSTANT_KINDS, material_from

LOAD_KINDS = get_args(LoadKind)


class StrainInput(QuantityInput):
    def parse(self, given: str | float) -> float:
        return parse_strain_amplitude(given)


class ConstantsSerializer(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return {key: QuantityInput(kind) for key, kind in CONSTANT_KINDS.items()}


class MaterialSerializer(StrictSerializer):
    dataset = serializers.SlugField(required=False, allow_null=True, help_text="A dataset's slug.")
    constants = ConstantsSerializer(
        required=False, allow_null=True, help_text="They override those of the dataset."
    )
    units = serializers.ChoiceField(SYSTEMS, required=False)

    def validate_dataset(self, slug: str | None) -> Dataset | None:
        dataset: Dataset | None = (
            Dataset.objects.published().with_figures().filter(slug=slug).first()
        )
        if slug and dataset is None:
            raise ValidationError(f"There is no published dataset {echo(slug)}.")
        return dataset

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        constants = attrs.get("constants") or {}
        typed = {key: number for key, number in constants.items() if number is not None}
        if not typed and not attrs.get("dataset"):
            raise ValidationError({"dataset": "Give a dataset's slug, or constants."})
        try:
            return {"material": material_from(attrs.get("dataset"), typed)}
        except DomainError as error:
            if error.parameter in CONSTANT_KINDS:
                raise ValidationError({"constants": {error.parameter: [str(error)]}}) from None
            raise ValidationError({error.parameter: str(error)}) from None


class LoadedMaterialSerializer(MaterialSerializer):
    strain_amplitude = StrainInput("strain", help_text="A ratio, or text such as `0.4 %`.")
    stress_amplitude = QuantityInput("stress", help_text="The true local stress.")
    elastic_stress_amplitude = QuantityInput(
        "stress", help_text="Times `kt`, through Neuber's rule."
    )
    kt = QuantityInput("number", help_text="Stress concentration factor; 1 by default.")
    mean_stress = QuantityInput("stress", help_text="The local mean stress.")
    mean_stress_method = serializers.ChoiceField(
        get_args(MeanStressMethod), required=False, allow_null=True
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = [kind for kind in LOAD_KINDS if attrs.get(kind) is not None]
        if len(given) != 1:
            message = f"Give exactly one of {', '.join(LOAD_KINDS)}."
            raise ValidationError(dict.fromkeys(given or LOAD_KINDS[:1], message))
        kt = 1 if attrs.get("kt") is None else attrs["kt"]
        if kt < 1:
            raise ValidationError({"kt": "A stress concentration factor is at least 1."})
        if kt != 1 and given != ["elastic_stress_amplitude"]:
            raise ValidationError({"kt": "kt applies only to elastic_stress_amplitude."})
        method: MeanStressMethod = attrs.get("mean_stress_method") or "none"
        load = Load(given[0], attrs[given[0]], kt, attrs.get("mean_stress") or 0, method)
        return super().validate(attrs) | {"load": load}


class ConstantsUsedSerializer(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        return {key: QuantityOutput(kind) for key, kind in CONSTANT_KINDS.items()}


class AnswerSerializer(serializers.Serializer[Any]):
    transition_life = serializers.FloatField(help_text="Cycles.")
    constants = ConstantsUsedSerializer(help_text="Those that the calculation used.")
    warnings = serializers.ListField(child=serializers.CharField())


class LifeSerializer(AnswerSerializer):
    cycles = serializers.FloatField(allow_null=True, help_text="Null if unlimited.")
    reversals = serializers.FloatField(allow_null=True)
    strain_amplitude = serializers.FloatField()
    stress_amplitude = QuantityOutput("stress")


class LifeCurveSerializer(AnswerSerializer):
    reversals = serializers.ListField(child=serializers.FloatField())
    total_strain = serializers.ListField(child=serializers.FloatField())
    elastic_strain = serializers.ListField(child=serializers.FloatField())
    plastic_strain = serializers.ListField(child=serializers.FloatField())
    stress = serializers.ListField(
        child=serializers.FloatField(), help_text="On the cyclic curve, at each total strain."
    )

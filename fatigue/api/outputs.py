"""What the fatigue routes answer. Stresses are in the units of the context's ``system``."""

from typing import Any

from rest_framework import serializers

from alloys.api.serializers import QuantityOutput
from fatigue.calculators.materials import CONSTANT_KINDS


def _numbers(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), **options)


def _life() -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text="Cycles; null if unlimited.")


class Shape(serializers.Serializer[Any]):
    pass


class Warned(Shape):
    warnings = serializers.ListField(child=serializers.CharField())


class ConstantsUsed(Shape):
    def get_fields(self) -> dict[str, Any]:
        return {key: QuantityOutput(kind) for key, kind in CONSTANT_KINDS.items()}


class MaterialAnswer(Warned):
    transition_life = serializers.FloatField(help_text="Cycles.")
    constants = ConstantsUsed(help_text="Those that the calculation used.")
    estimated = serializers.BooleanField(help_text="Whether they are estimates, not test data.")


class Allowable(Shape):
    strain_amplitude = serializers.FloatField()
    stress_amplitude = QuantityOutput("stress")
    elastic_stress_amplitude = QuantityOutput("stress")


class LifeAnswer(MaterialAnswer):
    cycles = _life()
    reversals = serializers.FloatField(allow_null=True)
    strain_amplitude = serializers.FloatField()
    stress_amplitude = QuantityOutput("stress")
    elastic_strain = serializers.FloatField()
    plastic_strain = serializers.FloatField()
    allowable = Allowable(allow_null=True, help_text="The amplitudes that last `target_life`.")


class CurveAnswer(MaterialAnswer):
    reversals, total_strain, elastic_strain, plastic_strain = (_numbers() for _ in range(4))
    stress = _numbers(help_text="On the cyclic curve, at each total strain.")


class SensitivityRow(Shape):
    parameter = serializers.CharField()
    up, down = _life(), _life()


class Together(Shape):
    up, down, worst, best = (_life() for _ in range(4))


class SensitivityAnswer(MaterialAnswer):
    baseline = _life()
    rows = SensitivityRow(many=True)
    together = Together(
        help_text="All inputs up, all down, and each in its worst or best direction."
    )


class CaseVerdict(Warned):
    name = serializers.CharField()
    cycles = _life()
    passes = serializers.BooleanField()
    margin = serializers.FloatField(help_text="The allowable amplitude over the applied one.")


class CandidateResult(Shape):
    dataset = serializers.CharField(source="dataset.slug")
    name = serializers.CharField(source="dataset.name")
    passes = serializers.BooleanField()
    margin = serializers.FloatField()
    specific_strength = QuantityOutput("specific_strength")
    transition_life = serializers.FloatField(source="material.law.transition_life")
    estimated = serializers.BooleanField(source="material.is_estimate")
    load_cases = CaseVerdict(source="verdicts", many=True)
    warnings = serializers.ListField(source="material.warnings", child=serializers.CharField())


class CandidatesAnswer(Warned):
    results = CandidateResult(many=True)


class CountedCycle(Shape):
    range, mean, count = (
        serializers.FloatField(),
        serializers.FloatField(),
        serializers.FloatField(),
    )


class RainflowAnswer(Warned):
    cycles = CountedCycle(many=True)


class DamagingLoop(Shape):
    strain_amplitude = serializers.FloatField()
    stress_amplitude, mean_stress = QuantityOutput("stress"), QuantityOutput("stress")
    cycles = serializers.FloatField()
    share = serializers.FloatField(help_text="Of the block's damage.")


class DamageAnswer(MaterialAnswer):
    blocks = serializers.FloatField(allow_null=True, help_text="Null if unlimited.")
    damage = serializers.FloatField(help_text="Of one block.")
    loops = serializers.IntegerField()
    worst = DamagingLoop(many=True)


class Excluded(Shape):
    specimen, reason = serializers.CharField(), serializers.CharField()


class FittedLine(Shape):
    scatter = serializers.FloatField(help_text="Standard deviation of log10 life.")
    amplitude = _numbers()
    lower, upper = _numbers(help_text="Reversals."), _numbers(help_text="Reversals.")


class FitAnswer(Warned):
    kind = serializers.CharField(help_text="strain-life, stress-life or tensile")
    constants = serializers.DictField(child=serializers.FloatField())
    design_constants = serializers.DictField(child=serializers.FloatField())
    slope = serializers.FloatField(allow_null=True, help_text="Of the S-N line: −1/b.")
    specimens, runouts = serializers.IntegerField(), serializers.IntegerField()
    excluded = Excluded(many=True)
    lines = serializers.DictField(
        child=FittedLine(), help_text="Each line's scatter and confidence band."
    )


class NodeLife(Shape):
    node = serializers.CharField()
    elastic_stress_amplitude, stress_amplitude, mean_stress = (
        QuantityOutput("stress") for _ in range(3)
    )
    strain_amplitude = serializers.FloatField()
    cycles = _life()
    remark = serializers.CharField()


class NodesAnswer(MaterialAnswer):
    rows = serializers.IntegerField()
    worst = NodeLife(many=True)

"""The routes of the defect models, with the shapes of their answers."""

import math
from dataclasses import asdict
from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.api.serializers import QuantityOutput, UnitSymbol
from fatigue.defects import assessment, kitagawa, multistage, porosity
from fatigue.defects.parameters import Inputs
from fatigue.laws.kitagawa import MODELS

from . import defect_inputs
from .outputs import Shape, Warned
from .views import Calculation, documented


class Number(serializers.FloatField):
    """A number that is null where it is unlimited or does not apply."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"allow_null": True, **options})

    def to_representation(self, value: float) -> Any:
        return float(value) if math.isfinite(value) else None


class Assumed(Shape):
    name, origin = serializers.CharField(), serializers.CharField()
    value, unit = QuantityOutput(), UnitSymbol()


class DefectAnswer(Warned):
    assumptions = Assumed(
        many=True, help_text="Each input, and whether it was given, read or assumed."
    )
    validated_on = serializers.CharField()


class LifeAtReliability(Shape):
    reliability, cycles = Number(), Number()


class MultistageAnswer(DefectAnswer):
    incubation, small_crack, long_crack, cycles = (Number() for _ in range(4))
    fatigue_limit, stress_amplitude = QuantityOutput("stress"), QuantityOutput("stress")
    strain_amplitude = Number(help_text="Von Mises equivalent.")
    inclusion = serializers.CharField()
    transition_crack = QuantityOutput("length", help_text="Where long-crack growth takes over.")
    block_cycles = Number(help_text="The life under `blocks`.")
    distribution = LifeAtReliability(many=True)


class PorosityAnswer(DefectAnswer):
    cycles, sqrt_area, growth_constant, reliability = (Number() for _ in range(4))
    pores = serializers.DictField(child=serializers.FloatField(), allow_null=True)


class Limits(Shape):
    def get_fields(self) -> dict[str, Any]:
        return {name: QuantityOutput("stress") for name in MODELS}


class KitagawaAnswer(DefectAnswer):
    defect_free = QuantityOutput("stress")
    limits = Limits()


class ModelOpinion(Warned):
    model = serializers.CharField()
    cycles = Number()
    endurance_limit = QuantityOutput("stress")
    largest_diameter, largest_sqrt_area = Number(help_text="µm"), Number(help_text="µm")
    obstacle = serializers.CharField(help_text="Why the model does not apply; blank if it does.")


class AssessmentAnswer(Warned):
    assumptions = Assumed(many=True)
    diameter, sqrt_area = Number(help_text="µm"), Number(help_text="µm")
    models = ModelOpinion(many=True)


def _with_assumptions(inputs: Inputs, **content: Any) -> dict[str, Any]:
    return content | {"assumptions": list(inputs.assumptions.values())}


@documented(
    defect_inputs.MultistageSerializer,
    MultistageAnswer,
    {"strain_amplitude": 0.0018, "inclusion": "C", "inclusion_size": 200},
)
class MultistageView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute the multistage life of cast A356-T6 (McDowell et al. 2003)."""
        inputs = self.read(defect_inputs.MultistageSerializer)["inputs"]
        found = multistage.answer(inputs)
        transition = found.model.transition
        content = _with_assumptions(
            inputs,
            **asdict(found.stages),
            cycles=found.stages.cycles,
            fatigue_limit=found.fatigue_limit,
            stress_amplitude=found.model.loading.tension,
            strain_amplitude=found.model.strain,
            inclusion=found.inclusion.type,
            transition_crack=transition and transition / 1000,
            block_cycles=found.block_cycles,
            distribution=found.distribution,
            validated_on=multistage.VALIDATED_ON,
            warnings=found.warnings,
        )
        return self.answer(MultistageAnswer, content)


@documented(
    defect_inputs.PorositySerializer,
    PorosityAnswer,
    {
        "stress_amplitude": 160,
        "elastic_modulus": 74000,
        "yield_strength": 292,
        "diameter": 8,
        "sqrt_area": 180,
    },
)
class PorosityView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute a life from a pore, or from pore statistics (Noguchi and Miyazaki)."""
        inputs = self.read(defect_inputs.PorositySerializer)["inputs"]
        found = porosity.answer(inputs)
        content = _with_assumptions(
            inputs,
            cycles=found.cycles,
            sqrt_area=found.sqrt_area,
            growth_constant=found.law.growth_constant,
            reliability=found.reliability,
            pores=found.pores and asdict(found.pores),
            validated_on=porosity.VALIDATED_ON,
            warnings=found.warnings,
        )
        return self.answer(PorosityAnswer, content)


@documented(
    defect_inputs.KitagawaSerializer, KitagawaAnswer, {"sqrt_area": 500, "tension": 1, "torsion": 1}
)
class KitagawaView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute the endurance limit with a defect, by five models (Roy et al.)."""
        inputs = self.read(defect_inputs.KitagawaSerializer)["inputs"]
        size, diagram = inputs.number("sqrt_area"), kitagawa.diagram_of(inputs)
        content = _with_assumptions(
            inputs,
            defect_free=diagram.model.defect_free(diagram.load),
            limits=dict.fromkeys(MODELS)
            | {name: float(diagram.limit(name, size)) for name in diagram.names},
            validated_on=kitagawa.VALIDATED_ON,
            warnings=diagram.warnings + kitagawa.size_warnings(size),
        )
        return self.answer(KitagawaAnswer, content)


@documented(
    defect_inputs.AssessmentSerializer,
    AssessmentAnswer,
    {"stress_amplitude": 80, "defect_size": 400, "target_life": 1e6},
)
class AssessmentView(Calculation):
    def post(self, request: Request) -> Response:
        """Ask every model what a defect costs, and how large a one lasts `target_life`."""
        inputs = self.read(defect_inputs.AssessmentSerializer)["inputs"]
        question = assessment.question_of(inputs)
        models = assessment.opinions(inputs, question)
        warnings = assessment.shared_warnings(inputs)
        sizes = {"diameter": question.diameter, "sqrt_area": question.sqrt_area}
        return self.answer(
            AssessmentAnswer, _with_assumptions(inputs, **sizes, models=models, warnings=warnings)
        )

"""API views of the defect models. Their docstrings appear in the OpenAPI schema."""

from dataclasses import asdict

from rest_framework.request import Request
from rest_framework.response import Response

from fatigue.defects import assessment, kitagawa, multistage, porosity
from fatigue.laws.kitagawa import MODELS

from . import defect_inputs, defect_outputs
from .base import CalculationView, with_schema


@with_schema(
    defect_inputs.MultistageSerializer,
    defect_outputs.MultistageAnswer,
    {"strain_amplitude": 0.0018, "inclusion": "C", "inclusion_size": 200},
)
class MultistageView(CalculationView):
    """Compute the multistage life of cast A356-T6 (McDowell et al. 2003)."""

    def post(self, request: Request) -> Response:
        inputs = self.validated_body(defect_inputs.MultistageSerializer)["inputs"]
        result = multistage.calculate(inputs)
        transition = result.model.transition
        content = {
            **asdict(result.stages),
            "cycles": result.stages.cycles,
            "fatigue_limit": result.fatigue_limit,
            "stress_amplitude": result.model.loading.tension,
            "strain_amplitude": result.model.strain,
            "inclusion": result.inclusion.type,
            "transition_crack": transition / multistage.MICRONS_PER_MM if transition else None,
            "block_cycles": result.block_cycles,
            "distribution": result.distribution,
            "assumptions": list(inputs.assumptions.values()),
            "validated_on": multistage.VALIDATED_ON,
            "warnings": result.warnings,
        }
        return self.respond(defect_outputs.MultistageAnswer, content)


@with_schema(
    defect_inputs.PorositySerializer,
    defect_outputs.PorosityAnswer,
    {
        "stress_amplitude": 160,
        "elastic_modulus": 74000,
        "yield_strength": 292,
        "diameter": 8,
        "sqrt_area": 180,
    },
)
class PorosityView(CalculationView):
    """Compute a life from a pore, or from pore statistics (Noguchi and Miyazaki)."""

    def post(self, request: Request) -> Response:
        inputs = self.validated_body(defect_inputs.PorositySerializer)["inputs"]
        result = porosity.calculate(inputs)
        content = {
            "cycles": result.cycles,
            "sqrt_area": result.sqrt_area,
            "growth_constant": result.law.growth_constant,
            "reliability": result.reliability,
            "pores": asdict(result.pores) if result.pores else None,
            "assumptions": list(inputs.assumptions.values()),
            "validated_on": porosity.VALIDATED_ON,
            "warnings": result.warnings,
        }
        return self.respond(defect_outputs.PorosityAnswer, content)


@with_schema(
    defect_inputs.KitagawaSerializer,
    defect_outputs.KitagawaAnswer,
    {"sqrt_area": 500, "tension": 1, "torsion": 1},
)
class KitagawaView(CalculationView):
    """Compute the endurance limit with a defect, by five models (Roy et al.)."""

    def post(self, request: Request) -> Response:
        inputs = self.validated_body(defect_inputs.KitagawaSerializer)["inputs"]
        result = kitagawa.calculate(inputs)
        content = {
            "defect_free": result.diagram.defect_free_limit,
            "limits": {name: result.limits.get(name) for name in MODELS},
            "assumptions": list(inputs.assumptions.values()),
            "validated_on": kitagawa.VALIDATED_ON,
            "warnings": result.warnings,
        }
        return self.respond(defect_outputs.KitagawaAnswer, content)


@with_schema(
    defect_inputs.AssessmentSerializer,
    defect_outputs.AssessmentAnswer,
    {"stress_amplitude": 80, "defect_size": 400, "target_life": 1e6},
)
class AssessmentView(CalculationView):
    """Assess a defect with every model, and find the largest one that lasts `target_life`."""

    def post(self, request: Request) -> Response:
        inputs = self.validated_body(defect_inputs.AssessmentSerializer)["inputs"]
        result = assessment.calculate(inputs)
        content = {
            "diameter": result.case.diameter,
            "sqrt_area": result.case.sqrt_area,
            "models": result.models,
            "assumptions": list(inputs.assumptions.values()),
            "warnings": result.warnings,
        }
        return self.respond(defect_outputs.AssessmentAnswer, content)

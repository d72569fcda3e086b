import io
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.http import FileResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from alloys.models import Property
from alloys.units import System, convert
from alloys.web.api.base import StrictView, requested_units
from alloys.web.throttling import RateLimit
from fatigue.calculators.curves import CURVE_WARNING, life_curve
from fatigue.calculators.damage import damage_of
from fatigue.calculators.life import allowable, life_under, target_doubts
from fatigue.calculators.materials import Material
from fatigue.calculators.nodes import NodeLives, node_lives, write_lives
from fatigue.calculators.sensitivity import sensitivity
from fatigue.laws import rainflow
from fatigue.plots.fits import band_of

from . import inputs, outputs, uploads
from .refusals import REFUSALS, errors_of

HUB = {"dataset": "class-40-as-cast-shah-tartaglia-2015"}
HISTORY = {"history": [-200, 100, -150, 250, -50, 150, -200]}
MOST_LISTED = 20


def documented(request: Any, response: Any, example: dict[str, Any] | None = None) -> Any:
    examples = [OpenApiExample("Example", example, request_only=True)] if example else []
    return extend_schema(request=request, responses=response, examples=examples)


def lives_as_csv(lives: NodeLives, material: Material, system: System) -> FileResponse:
    output = io.BytesIO()
    write_lives(lives, material, system, output)
    output.seek(0)
    return FileResponse(
        output, as_attachment=True, filename="lives.csv", content_type="text/csv; charset=utf-8"
    )


class Calculation(StrictView):
    throttle_classes = [RateLimit]

    def read(self, serializer: type[Serializer[Any]]) -> dict[str, Any]:
        """Validate the body. ``units`` may stand in it or in the address."""
        body = self.request.data
        if not isinstance(body, Mapping):
            raise ValidationError({"body": ["Send a JSON object."]})
        if "units" in body:
            in_body = requested_units(body["units"])
            if self.request.query_params.get("units", in_body) != in_body:
                raise ValidationError({"units": ["The address and the body name different units."]})
            self.system = in_body
        given = serializer(data=inputs.from_form(body), context=self.get_serializer_context())
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)

    def answer(
        self,
        shape: type[Serializer[Any]],
        content: dict[str, Any],
        material: Material | None = None,
    ) -> Response:
        if material:
            law = material.law
            content |= {
                "transition_life": law.transition_life,
                "constants": material.constants,
                "estimated": material.is_estimate,
            }
        return Response(shape(content, context=self.get_serializer_context()).data)

    def handle_exception(self, exc: Exception) -> Response:
        is_ours = isinstance(exc, REFUSALS) and not isinstance(exc, ValidationError)
        return super().handle_exception(ValidationError(errors_of(exc)) if is_ours else exc)


@documented(inputs.LifeSerializer, outputs.LifeAnswer, HUB | {"stress_amplitude": "186 MPa"})
class LifeView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute the life under a constant-amplitude load, and the amplitude for a target life."""
        given = self.read(inputs.LifeSerializer)
        material, load, target = given["material"], given["load"], given["target_life"]
        life = life_under(material, load, self.system)
        inverse = allowable(material, load, target) if target else None
        content: dict[str, Any] = asdict(life) | {
            "reversals": life.reversals,
            "plastic_strain": life.plastic_strain,
            "allowable": inverse,
        }
        content["warnings"] += target_doubts(material, load, target, self.system) if target else []
        return self.answer(outputs.LifeAnswer, content, material)


@documented(inputs.MaterialSerializer, outputs.CurveAnswer, HUB)
class CurveView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute the strain-life curve from 1 to 10⁸ reversals."""
        material = self.read(inputs.MaterialSerializer)["material"]
        curve = life_curve(material.law)
        stresses = [convert(stress, "stress", self.system) for stress in curve.stress]
        content = asdict(curve) | {
            "stress": stresses,
            "warnings": [*material.warnings, CURVE_WARNING],
        }
        return self.answer(outputs.CurveAnswer, content, material)


@documented(
    inputs.SensitivitySerializer, outputs.SensitivityAnswer, HUB | {"stress_amplitude": 186}
)
class SensitivityView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute the life with each input raised and lowered by `change`."""
        given = self.read(inputs.SensitivitySerializer)
        result = sensitivity(given["material"], given["load"], given["change"], self.system)
        return self.answer(outputs.SensitivityAnswer, asdict(result), given["material"])


@documented(
    inputs.CandidatesSerializer,
    outputs.CandidatesAnswer,
    {"load_cases": [{"design_life": 1e6, "stress_amplitude": 200}]},
)
class CandidatesView(Calculation):
    def post(self, request: Request) -> Response:
        """Check datasets against load cases; with no `datasets`, rank the whole catalogue."""
        results = self.read(inputs.CandidatesSerializer)["candidates"]
        warnings = ["Lives are medians of laboratory specimens, with no safety factor."]
        return self.answer(outputs.CandidatesAnswer, {"results": results, "warnings": warnings})


@documented(uploads.RainflowSerializer, outputs.RainflowAnswer, HISTORY)
class RainflowView(Calculation):
    def post(self, request: Request) -> Response:
        """Count cycles by ASTM E1049, in the history's own unit."""
        given = self.read(uploads.RainflowSerializer)
        found = rainflow(given["history"], given["repeating"])
        columns = zip(found.range.tolist(), found.mean.tolist(), found.count.tolist(), strict=True)
        # A million rows are too many to pass through a serializer.
        cycles = [{"range": size, "mean": mean, "count": count} for size, mean, count in columns]
        return Response({"cycles": cycles, "warnings": given["notes"]})


@documented(uploads.DamageSerializer, outputs.DamageAnswer, HUB | HISTORY)
class DamageView(Calculation):
    def post(self, request: Request) -> Response:
        """Compute the damage of one block of a repeating history, and the blocks to failure."""
        given = self.read(uploads.DamageSerializer)
        found = damage_of(
            given["material"], given["history"], given["quantity"], given["method"], self.system
        )
        content = {
            "blocks": found.blocks,
            "damage": found.loops.damage,
            "loops": found.loops.cycles.size,
            "worst": found.worst(MOST_LISTED),
            "warnings": given["notes"] + found.warnings,
        }
        return self.answer(outputs.DamageAnswer, content, given["material"])


@documented(uploads.FitSerializer, outputs.FitAnswer)
class FitView(Calculation):
    def post(self, request: Request) -> Response:
        """Fit constants to strain-life or stress-life specimens, or to a tensile curve."""
        fit = self.read(uploads.FitSerializer)["fit"]
        kinds = dict(Property.objects.values_list("key", "kind"))
        content = {
            name: {
                key: convert(number, kinds[key], self.system)
                for key, number in getattr(fit, name).items()
            }
            for name in ("constants", "design_constants")
        }
        lines = {}
        for name, line in fit.lines.items():
            amplitudes, lower, upper = band_of(fit, name)
            shown = [
                convert(own, "stress" if name == "stress" else "strain", self.system)
                for own in amplitudes
            ]
            lines[name] = {
                "scatter": line.scatter,
                "amplitude": shown,
                "lower": lower,
                "upper": upper,
            }
        others = {
            "kind": fit.kind,
            "slope": -1 / fit.lines["stress"].exponent if fit.lines else None,
            "specimens": len(fit.tests),
            "runouts": len(fit.runouts),
            "excluded": [
                {"specimen": test.label, "reason": reason} for test, reason in fit.excluded
            ],
            "lines": lines,
            "warnings": fit.warnings,
        }
        return self.answer(outputs.FitAnswer, {**content, **others})


@documented(
    uploads.NodesSerializer,
    {(200, "application/json"): outputs.NodesAnswer, (200, "text/csv"): OpenApiTypes.BINARY},
)
class NodesView(Calculation):
    def post(self, request: Request) -> HttpResponseBase:
        """Compute a life for each row of FE results: the worst as JSON, or all as CSV."""
        given = self.read(uploads.NodesSerializer)
        lives = node_lives(
            given["material"], given["table"], given["kt"], given["method"], self.system
        )
        if given["download"]:
            return lives_as_csv(lives, given["material"], self.system)
        content = {
            "rows": lives.cycles.size,
            "worst": lives.worst(MOST_LISTED),
            "warnings": lives.warnings,
        }
        return self.answer(outputs.NodesAnswer, content, given["material"])

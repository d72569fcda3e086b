from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import AnonRateThrottle

from alloys.api.base import StrictView, requested_units
from alloys.units import convert
from fatigue.curves import CURVE_WARNING, life_curve
from fatigue.laws import DomainError
from fatigue.life import life_under

from . import serializers

HUB = {"dataset": "class-40-as-cast-shah-tartaglia-2015"}


class Calculation(StrictView):
    throttle_classes = [AnonRateThrottle]

    def read(self, serializer: type[serializers.MaterialSerializer]) -> dict[str, Any]:
        """Validate the body. ``units`` may stand in it or in the address."""
        body = self.request.data
        if not isinstance(body, Mapping):
            raise ValidationError({"body": ["Send a JSON object."]})
        if "units" in body:
            in_body = requested_units(body["units"])
            if self.request.query_params.get("units", in_body) != in_body:
                raise ValidationError({"units": ["The address and the body name different units."]})
            self.system = in_body
        given = serializer(data=body, context=self.get_serializer_context())
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, DomainError):
            exc = ValidationError({exc.parameter: [str(exc)]})
        return super().handle_exception(exc)


class LifeView(Calculation):
    @extend_schema(
        request=serializers.LoadedMaterialSerializer,
        responses=serializers.LifeSerializer,
        examples=[OpenApiExample("Hub", HUB | {"stress_amplitude": "186 MPa"}, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        """Compute the life under a constant-amplitude load. Give exactly one amplitude."""
        given = self.read(serializers.LoadedMaterialSerializer)
        life = life_under(given["material"], given["load"], self.system)
        answer = asdict(life) | {
            "reversals": life.reversals,
            "constants": given["material"].constants,
        }
        return Response(
            serializers.LifeSerializer(answer, context=self.get_serializer_context()).data
        )


class CurveView(Calculation):
    @extend_schema(
        request=serializers.MaterialSerializer,
        responses=serializers.LifeCurveSerializer,
        examples=[OpenApiExample("Hub", HUB, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        """Compute the strain-life curve from 1 to 10⁸ reversals."""
        material = self.read(serializers.MaterialSerializer)["material"]
        curve = life_curve(material.law)
        answer = asdict(curve) | {
            "stress": [convert(stress, "stress", self.system) for stress in curve.stress],
            "transition_life": material.law.transition_life,
            "constants": material.constants,
            "warnings": [*material.warnings, CURVE_WARNING],
        }
        context = self.get_serializer_context()
        return Response(serializers.LifeCurveSerializer(answer, context=context).data)

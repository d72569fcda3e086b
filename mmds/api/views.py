from collections.abc import Iterator, Mapping
from typing import Any

from django.http import QueryDict
from django.utils.functional import cached_property
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.generics import ListAPIView, RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.api.schema import Schema
from alloys.units import KINDS, convert
from alloys.utils import echo
from alloys.web.api.base import StrictView, requested_units
from alloys.web.api.pagination import StrictPagination
from alloys.web.forms import PAGE_PARAMETERS, KeysField
from alloys.web.throttling import RateLimit
from mmds.example import SLAB
from mmds.filtersets import MoldFilter
from mmds.listings import published_mold
from mmds.models import MoldMaterial
from mmds.solidification import Used

from . import serializers
from .inputs import SolidificationInputSerializer, answer_to


def mold_or_404(slug: str) -> MoldMaterial:
    if mold := published_mold(slug):
        return mold
    raise NotFound(f"There is no published mold material {echo(slug)}.")


class FilterSchema(Schema):
    def get_override_parameters(self) -> list[Any]:
        return [*super().get_override_parameters(), *self._filters()]

    def _filters(self) -> Iterator[OpenApiParameter]:
        for name, field in MoldFilter(QueryDict()).form.fields.items():
            words = str(field.help_text)
            if type(field) is KeysField:
                keys = list(field.keys)
                yield OpenApiParameter(name, description=words, enum=keys, many=True, explode=True)
            elif name != "units":
                yield OpenApiParameter(name, description=words)


class WarnedPagination(StrictPagination):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        whole = super().get_paginated_response_schema(schema)
        whole["properties"] |= {
            "liquidus": {"type": "number", "nullable": True, "description": "That of `softening`."},
            "warnings": {"type": "array", "items": {"type": "string"}},
        }
        return whole


class MoldList(StrictView, ListAPIView[MoldMaterial]):
    """Search the mold materials. The records of one material come together."""

    schema = FilterSchema()
    queryset = MoldMaterial.objects.none()
    serializer_class = serializers.MoldResultSerializer
    pagination_class = WarnedPagination

    @cached_property
    def search(self) -> MoldFilter:
        return MoldFilter(self.request.query_params, also_known=PAGE_PARAMETERS)

    def check_parameters(self, request: Request) -> None:
        if self.search.errors:
            raise ValidationError(self.search.errors)

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        matches = {match.mold: match for match in self.search.matches}
        context = self.get_serializer_context() | {"matches": matches}
        page = self.paginate_queryset([*matches])
        response = self.get_paginated_response(
            self.get_serializer(page, many=True, context=context).data
        )
        response.data["liquidus"] = convert(self.search.liquidus, "temperature", self.system)
        response.data["warnings"] = self.search.warnings
        return response


class MoldDetail(StrictView, RetrieveAPIView[MoldMaterial]):
    """Read one record of a mold material whole, each value with its pedigree."""

    serializer_class = serializers.MoldDetailSerializer

    def get_object(self) -> MoldMaterial:
        return mold_or_404(self.kwargs["slug"])


class Solidification(StrictView):
    throttle_classes = [RateLimit]

    @extend_schema(
        request={"application/json": SolidificationInputSerializer},
        responses=serializers.SolidificationSerializer,
        examples=[OpenApiExample("A 100 mm steel slab in sand", SLAB, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        """Estimate a casting's solidification time by Chvorinov's rule."""
        answer = answer_to(self._body(), self.system)
        pour, system = answer.pour, self.system
        degrees = KINDS["temperature"].unit(system)
        return Response(
            {
                "seconds": answer.freezing.seconds,
                "is_lower_bound": answer.freezing.is_lower_bound,
                "modulus": convert(pour.modulus, "length", system),
                "superheat": round(pour.superheat / degrees.factor, 9),
                "mold_temperature": degrees.from_si(pour.mold_temperature),
                "property_temperature": degrees.from_si(pour.property_temperature),
                "metal": self._described(pour.metal),
                "mold": self._described(answer.freezing.inputs),
                "units": system,
                "warnings": answer.warnings,
            }
        )

    def _body(self) -> Mapping[str, Any]:
        """``units`` may stand in the body or in the address."""
        body = self.request.data
        if not isinstance(body, Mapping):
            raise ValidationError({"body": ["Send a JSON object."]})
        if "units" in body:
            self.system = requested_units(body["units"])
            if self.request.query_params.get("units", self.system) != self.system:
                raise ValidationError({"units": ["The address and the body name different units."]})
        return dict(body.items())

    def _described(self, inputs: Mapping[str, Used]) -> dict[str, Any]:
        return {
            key: {
                "value": convert(used.number, used.kind, self.system),
                "unit": KINDS[used.kind].unit(self.system).symbol,
                "origin": used.origin,
            }
            for key, used in inputs.items()
        }

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.generics import ListAPIView
from rest_framework.request import Request

from alloys.api.base import StrictView
from alloys.models import Metalcaster
from alloys.units import KINDS, convert

from .search import DirectorySearch


class WeightRangeSerializer(serializers.Serializer[Any]):
    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)
    unit = serializers.CharField()
    as_published = serializers.CharField()


class MetalcasterSerializer(serializers.ModelSerializer[Metalcaster]):
    families: Any = serializers.SlugRelatedField("key", many=True, read_only=True)
    processes: Any = serializers.SlugRelatedField("key", many=True, read_only=True)
    weight = serializers.SerializerMethodField()
    # Either may be blank, which the formats of an address would not allow.
    email = serializers.CharField()
    url = serializers.CharField()

    class Meta:
        model = Metalcaster
        fields = [
            "slug",
            "name",
            "location",
            "contact",
            "email",
            "phone",
            "url",
            "families",
            "processes",
            "weight",
            "note",
        ]

    @extend_schema_field(WeightRangeSerializer(allow_null=True))
    def get_weight(self, metalcaster: Metalcaster) -> dict[str, object] | None:
        if not metalcaster.weight:
            return None
        system = self.context["system"]
        return {
            "low": convert(metalcaster.weight_low, "mass", system),
            "high": convert(metalcaster.weight_high, "mass", system),
            "unit": KINDS["mass"].unit(system).symbol,
            "as_published": metalcaster.weight,
        }


@extend_schema(
    parameters=[
        OpenApiParameter("q", description="Words of the name, place, contact or note."),
        OpenApiParameter("family", many=True, explode=True, description="A family's key."),
        OpenApiParameter("process", many=True, explode=True, description="A process's key."),
        OpenApiParameter("weight", description="Of one casting, in kg or lb."),
        OpenApiParameter(
            "include_unstated", bool, description="Also keep entries that do not say."
        ),
    ]
)
class MetalcasterList(StrictView, ListAPIView[Metalcaster]):
    """Search the directory of metalcasters."""

    serializer_class = MetalcasterSerializer

    @cached_property
    def search(self) -> DirectorySearch:
        return DirectorySearch(self.request.query_params)

    def check_parameters(self, request: Request) -> None:
        if self.search.problems:
            raise ValidationError(self.search.problems)

    def get_queryset(self) -> QuerySet[Any]:
        return self.search.matches()

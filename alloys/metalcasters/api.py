"""The API route that searches the directory of metalcasters."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView

from alloys.models import Metalcaster
from alloys.units import KINDS, convert
from alloys.web.api.base import FormView

from .search import DirectorySearch


class WeightRangeSerializer(serializers.Serializer[Any]):
    """The lightest and the heaviest casting that a foundry makes."""

    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)
    unit = serializers.CharField()
    as_published = serializers.CharField()


class MetalcasterSerializer(serializers.ModelSerializer[Metalcaster]):
    """A foundry in the directory."""

    families: Any = serializers.SlugRelatedField("key", many=True, read_only=True)
    processes: Any = serializers.SlugRelatedField("key", many=True, read_only=True)
    weight = serializers.SerializerMethodField()
    # Plain text, because the schema's email and URI formats would forbid a blank value.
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


class MetalcasterList(FormView, ListAPIView[Metalcaster]):
    """Search the directory of metalcasters."""

    serializer_class = MetalcasterSerializer
    form_class = DirectorySearch

    def get_queryset(self) -> QuerySet[Any]:
        matches: QuerySet[Any] = self.form.matches()
        return matches

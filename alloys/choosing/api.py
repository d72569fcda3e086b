from typing import Any

from django.http import QueryDict
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.api.serializers import (
    AmountSerializer,
    DatasetSerializer,
    QuantityOutput,
    UnitSymbol,
    amount_json,
)
from alloys.api.views import published_dataset
from alloys.models import Dataset
from alloys.units import convert
from alloys.web.api.base import FormView
from alloys.web.api.pagination import StrictPagination
from alloys.web.forms import StrictForm
from alloys.web.throttling import RateLimit

from .certificates import Certificate
from .specifications import (
    FAIL,
    FAILS,
    MEETS,
    OPEN,
    PASS,
    UNTESTED,
    Check,
    Named,
    specifications,
    with_datasets,
)
from .substitutes import Difference, SubstituteSearch, stated_equivalents


class DifferenceSerializer(serializers.Serializer[Difference]):
    key = serializers.CharField(help_text="A property's key or an element's symbol.")
    unit = UnitSymbol()
    value = serializers.SerializerMethodField("get_other")
    basis = serializers.CharField(source="other.basis")
    baseline = serializers.SerializerMethodField(help_text="Of the dataset asked about.")
    baseline_basis = serializers.CharField(source="own.basis")
    from_grade = serializers.BooleanField(
        source="is_from_grade", help_text="One figure is from another dataset of its grade."
    )

    def get_other(self, own: Difference) -> float | None:
        return convert(own.other.number, own.kind, self.context["system"])

    def get_baseline(self, own: Difference) -> float | None:
        return convert(own.own.number, own.kind, self.context["system"])


class SimilaritySerializer(serializers.Serializer[Any]):
    distance = serializers.FloatField(source="match.distance")
    properties = serializers.ListField(source="match.properties", child=serializers.CharField())
    elements = serializers.ListField(source="match.elements", child=serializers.CharField())
    differences = DifferenceSerializer(many=True)


class SimilarDatasetSerializer(DatasetSerializer):
    similarity = serializers.SerializerMethodField(help_text="What the match rests on.")

    class Meta(DatasetSerializer.Meta):
        fields = [*DatasetSerializer.Meta.fields, "similarity"]

    @extend_schema_field(SimilaritySerializer)
    def get_similarity(self, dataset: Dataset) -> Any:
        return SimilaritySerializer(self.context["found"][dataset.pk], context=self.context).data


class SimilarPagination(StrictPagination):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        fields = {
            name: {"type": "string", "nullable": name != "name"}
            for name in ("name", "grade", "source")
        }
        page["properties"]["stated_equivalents"] = {
            "type": "array",
            "description": "What sources call this grade, with the slug of any such grade here.",
            "items": {"type": "object", "properties": fields},
        }
        page["properties"]["unchecked"] = {
            "type": "array",
            "description": "The properties that `at_least` could not check: the dataset has none.",
            "items": {"type": "string"},
        }
        return page


class SimilarList(FormView, ListAPIView[Dataset]):
    """List the nearest dataset of each other grade, nearest first."""

    serializer_class = SimilarDatasetSerializer
    pagination_class = SimilarPagination
    throttle_classes = [RateLimit]

    @classmethod
    def blank_form(cls) -> StrictForm:
        return SubstituteSearch(QueryDict(), Dataset())

    def form_for(self, request: Request) -> StrictForm:
        return SubstituteSearch(request.query_params, published_dataset(self.kwargs["slug"]))

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        found = {own.dataset.pk: own for own in self.form.substitutes}
        datasets: Any = [own.dataset for own in found.values()]
        context = self.get_serializer_context() | {"found": found}
        listed = self.get_serializer(self.paginate_queryset(datasets), many=True, context=context)
        response = self.get_paginated_response(listed.data)
        response.data["stated_equivalents"] = [
            {
                "name": own.name,
                "grade": own.grade and own.grade.slug,
                "source": own.source and own.source.key,
            }
            for own in stated_equivalents(self.form.dataset.grade)
        ]
        response.data["unchecked"] = list(self.form.unchecked)
        return response


class CheckSerializer(serializers.Serializer[Check]):
    key = serializers.CharField(help_text="A property's key or an element's symbol.")
    limit = serializers.SerializerMethodField()
    temperature = QuantityOutput("temperature", help_text="Null at room temperature.")
    outcome = serializers.ChoiceField([PASS, FAIL, UNTESTED])
    margin = QuantityOutput(help_text="To the nearer end of the limit; negative outside it.")
    basis_inferred = serializers.BooleanField(source="is_inferred")
    note = serializers.CharField()

    @extend_schema_field(AmountSerializer)
    def get_limit(self, check: Check) -> dict[str, Any]:
        return amount_json(check.limit, check.kind, self.context["system"])


class SpecificationSerializer(serializers.Serializer[Any]):
    dataset = DatasetSerializer()
    also_from = serializers.SerializerMethodField(help_text="Other sources' datasets of it.")
    outcome = serializers.ChoiceField([MEETS, OPEN, FAILS], source="specification.verdict")
    checks = CheckSerializer(many=True, source="specification.checks")
    gaps = serializers.ListField(
        source="specification.gaps",
        child=serializers.CharField(),
        help_text="What the limits held leave open. With any, it is at best incomplete.",
    )
    chemistry_of = serializers.CharField(
        source="chemistry_of.slug",
        allow_null=True,
        help_text="The dataset of the same grade whose chemistry was checked, if not its own.",
    )

    def get_also_from(self, named: Named) -> list[str]:
        return [dataset.slug for dataset in named.also_from]


class SpecificationList(FormView, ListAPIView[Any]):
    """Check a certificate's results against each specification of its metal, likeliest first."""

    serializer_class = SpecificationSerializer
    throttle_classes = [RateLimit]
    form_class = Certificate

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        found: Any = specifications(self.form)
        page = with_datasets(self.paginate_queryset(found) or [])
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

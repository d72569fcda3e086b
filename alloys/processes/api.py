"""The processes, and their ranking for a part, as JSON."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.api.serializers import QuantityOutput, UnitSymbol
from alloys.api.views import ReferenceList
from alloys.models import Process, Source
from alloys.units import KINDS, SYSTEMS, System
from alloys.web.api.base import StrictView

from .criteria import CRITERIA, METAL, Part, Verdict
from .evidence import Evidence
from .figures import Figure
from .findings import Finding
from .forms import DIMENSION_MEANING, PARAMETERS, QUANTITY_KINDS, ROUND_MEANING, PartForm
from .limits import Limit
from .selection import select


def _parameter(name: str, meaning: str) -> OpenApiParameter:
    kind = KINDS[QUANTITY_KINDS.get(name, "text")]
    symbols = " or ".join(filter(None, (kind.unit(system).symbol for system in SYSTEMS)))
    return OpenApiParameter(name, description=f"{meaning}{symbols and f', in {symbols}'}.")


PART_PARAMETERS = [
    *(_parameter(own.key, own.meaning) for own in (METAL, *CRITERIA.values())),
    _parameter("dimension", DIMENSION_MEANING),
    _parameter("round", ROUND_MEANING),
]


def requested_part(request: Request, evidence: Evidence, system: System) -> Part:
    form = PartForm(request.query_params, evidence.families, system)
    if problems := form.problems():
        raise ValidationError(problems)
    return form.part()


class ProcessSerializer(serializers.ModelSerializer[Process]):
    parent = serializers.SlugRelatedField[Process](  # type: ignore[assignment]
        slug_field="key", read_only=True, allow_null=True
    )

    class Meta:
        model = Process
        fields = ["key", "name", "parent"]


class ProcessSourceSerializer(serializers.ModelSerializer[Source]):
    class Meta:
        model = Source
        fields = ["key", "citation", "confidence"]


class ProcessLineSerializer(serializers.Serializer[Any]):
    limit = serializers.CharField()
    as_published = serializers.CharField()
    reach = serializers.CharField(help_text="`typical`, `extreme`, or blank if it is not labelled.")
    family = serializers.CharField(source="family.key", allow_null=True)
    up_to = serializers.CharField(help_text="The longest dimension that a tolerance holds for.")
    note = serializers.CharField()


class ProcessPracticeSerializer(serializers.Serializer[Any]):
    as_published = serializers.CharField()
    note = serializers.CharField(source="qualifiers")
    source = serializers.CharField(source="statement.source.key")  # type: ignore[assignment]


class ProcessStatementSerializer(serializers.Serializer[Any]):
    slug = serializers.CharField(source="statement.slug")
    source = ProcessSourceSerializer(source="statement.source")  # type: ignore[assignment]
    locator = serializers.CharField(source="statement.locator")
    note = serializers.CharField(source="statement.note")
    warnings = serializers.ListField(child=serializers.CharField(), source="doubts")
    limits = ProcessLineSerializer(many=True, source="rows")


class ProcessFigureSerializer(serializers.Serializer[Figure]):
    value = QuantityOutput(source="number", allow_null=False)
    as_published = serializers.CharField(source="cited.row.as_published")
    statement = serializers.CharField(source="statement.slug")
    source = serializers.CharField(source="statement.source.key")  # type: ignore[assignment]
    indicative = serializers.BooleanField(source="is_indicative")


class ProcessLimitSerializer(serializers.Serializer[Limit]):
    limit = serializers.CharField(source="key")
    unit = UnitSymbol()
    typical = ProcessFigureSerializer(allow_null=True)
    extreme = ProcessFigureSerializer()
    firm = serializers.BooleanField(
        source="is_firm", help_text="Past it, the process is unsuitable."
    )


class ProcessFindingSerializer(serializers.Serializer[Any]):
    criterion = serializers.CharField(source="criterion.key", help_text="The parameter's name.")
    verdict = serializers.ChoiceField(Verdict.choices)
    reason = serializers.CharField()
    beyond = serializers.BooleanField(
        source="is_beyond", help_text="Past every applicable figure, none of which is firm."
    )
    limits = ProcessLimitSerializer(many=True)
    sources = serializers.SerializerMethodField(help_text="Keys; `statements` cites them in full.")

    def get_sources(self, finding: Finding) -> list[str]:
        return [source.key for source in finding.sources]


class ProcessResultSerializer(serializers.Serializer[Any]):
    process = serializers.CharField(source="process.key")
    name = serializers.CharField(source="process.name")
    verdict = serializers.ChoiceField(Verdict.choices)
    summary = serializers.CharField(source="explanation")
    criteria = ProcessFindingSerializer(many=True, source="asked", help_text="Those given.")
    draft = ProcessPracticeSerializer(many=True)
    lead_time = ProcessPracticeSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    statements = ProcessStatementSerializer(many=True, source="quotations")


class ProcessSelectionSerializer(serializers.Serializer[Any]):
    dimension = QuantityOutput("length", help_text="The length that tolerances are given on.")
    results = ProcessResultSerializer(many=True)


class ProcessList(ReferenceList):
    """List the casting processes, which form a tree."""

    queryset = Process.objects.select_related("parent")
    serializer_class = ProcessSerializer


class ProcessSelection(StrictView):
    parameters = PARAMETERS

    @extend_schema(parameters=PART_PARAMETERS, responses=ProcessSelectionSerializer)
    def get(self, request: Request) -> Response:
        """Rank every process for a part, best first. Any requirement may be left out."""
        evidence = Evidence()
        part = requested_part(request, evidence, self.system)
        answer = {
            "dimension": part.toleranced_length,
            "results": select(evidence, part, self.system),
        }
        context = self.get_serializer_context()
        return Response(ProcessSelectionSerializer(answer, context=context).data)

"""API routes that list the casting processes and rank them for a part."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.api.serializers import QuantityOutput, UnitSymbol
from alloys.api.views import ReferenceList
from alloys.models import Process, ProcessLimit, Source
from alloys.units import KINDS, SYSTEMS
from alloys.web.api.base import StrictView

from .criteria import CRITERIA, METAL, Part, Verdict
from .evidence import Evidence
from .findings import Finding
from .forms import PARAMETERS, QUANTITY_KINDS, PartForm
from .limits import CombinedLimit
from .selection import Quotation, Result, rank_processes
from .values import LimitValue


def _schema_parameter(name: str, description: str) -> OpenApiParameter:
    """Describe a query parameter for the schema, with its units if it has any."""
    kind = KINDS[QUANTITY_KINDS.get(name, "text")]
    symbols = [kind.unit(system).symbol for system in SYSTEMS]
    if any(symbols):
        description += f", in {' or '.join(symbols)}"
    return OpenApiParameter(name, description=f"{description}.")


PART_PARAMETERS = [
    _schema_parameter(METAL.key, METAL.description),
    *(_schema_parameter(key, criterion.description) for key, criterion in CRITERIA.items()),
    _schema_parameter(
        "dimension", "The length that the tolerance applies to (default: the size, or else 1 in)"
    ),
    _schema_parameter(
        "round", "`true` if the part is round about one axis, as a tube or a ring is"
    ),
]


def read_part(request: Request, evidence: Evidence) -> Part:
    """Return the part that an API request describes, or raise ValidationError."""
    form = PartForm(request.query_params, evidence.families)
    if form.problems:
        raise ValidationError(form.problems)
    return form.part()


class ProcessSerializer(serializers.ModelSerializer[Process]):
    """A casting process. A variant, such as green sand, has a parent."""

    parent = serializers.SlugRelatedField[Process](  # type: ignore[assignment]
        slug_field="key", read_only=True, allow_null=True
    )

    class Meta:
        model = Process
        fields = ["key", "name", "parent"]


class ProcessSourceSerializer(serializers.ModelSerializer[Source]):
    """The source of a statement about a process."""

    class Meta:
        model = Source
        fields = ["key", "citation", "confidence"]


class ProcessLineSerializer(serializers.Serializer[ProcessLimit]):
    """One limit, as its source published it."""

    limit = serializers.CharField()
    as_published = serializers.CharField()
    reach = serializers.CharField(help_text="`typical`, `extreme`, or blank if it is not labelled.")
    family = serializers.CharField(source="family.key", allow_null=True)
    up_to = serializers.CharField(help_text="The longest dimension that a tolerance holds for.")
    note = serializers.CharField()


class ProcessPracticeSerializer(serializers.Serializer[ProcessLimit]):
    """A draft angle or a lead time, as its source published it."""

    as_published = serializers.CharField()
    note = serializers.CharField(source="qualifiers")
    source = serializers.CharField(source="statement.source.key")  # type: ignore[assignment]


class ProcessStatementSerializer(serializers.Serializer[Quotation]):
    """What one source says about the process and the metal."""

    slug = serializers.CharField(source="statement.slug")
    source = ProcessSourceSerializer(source="statement.source")  # type: ignore[assignment]
    locator = serializers.CharField(source="statement.locator")
    note = serializers.CharField(source="statement.note")
    warnings = serializers.ListField(child=serializers.CharField())
    limits = ProcessLineSerializer(many=True)


class ProcessFigureSerializer(serializers.Serializer[LimitValue]):
    """One source's number for a limit. If it is only indicative, it rules no process out."""

    value = QuantityOutput(source="number", allow_null=False)
    as_published = serializers.CharField(source="source_limit.process_limit.as_published")
    statement = serializers.CharField(source="statement.slug")
    source = serializers.CharField(source="statement.source.key")  # type: ignore[assignment]
    indicative = serializers.BooleanField(source="is_indicative")


class ProcessLimitSerializer(serializers.Serializer[CombinedLimit]):
    """One limit of a process, combined from all sources."""

    limit = serializers.CharField(source="key")
    unit = UnitSymbol()
    typical = ProcessFigureSerializer(allow_null=True)
    extreme = ProcessFigureSerializer()
    firm = serializers.BooleanField(
        source="is_firm",
        help_text="If true, a part beyond this limit makes the process unsuitable.",
    )


class ProcessFindingSerializer(serializers.Serializer[Finding]):
    """How a process does on one requirement of the part."""

    criterion = serializers.CharField(source="criterion.key", help_text="The parameter's name.")
    verdict = serializers.ChoiceField(Verdict.choices)
    reason = serializers.CharField()
    beyond = serializers.BooleanField(
        source="exceeds_known_limits",
        help_text="The part exceeds every known limit, but none of those limits is firm.",
    )
    limits = ProcessLimitSerializer(many=True)
    sources = serializers.SerializerMethodField(
        help_text="Source keys. `statements` has the full citations."
    )

    def get_sources(self, finding: Finding) -> list[str]:
        return [source.key for source in finding.sources]


class ProcessResultSerializer(serializers.Serializer[Result]):
    """How one process suits the part."""

    process = serializers.CharField(source="process.key")
    name = serializers.CharField(source="process.name")
    verdict = serializers.ChoiceField(Verdict.choices)
    summary = serializers.CharField(source="explanation")
    criteria = ProcessFindingSerializer(
        many=True, source="required_findings", help_text="One finding for each requirement given."
    )
    draft = ProcessPracticeSerializer(many=True)
    lead_time = ProcessPracticeSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    statements = ProcessStatementSerializer(many=True, source="quotations")


class ProcessSelectionSerializer(serializers.Serializer[Any]):
    """Every process, best first."""

    dimension = QuantityOutput("length", help_text="The length that tolerances apply to.")
    results = ProcessResultSerializer(many=True)


class ProcessList(ReferenceList):
    """List the casting processes, which form a tree."""

    queryset = Process.objects.select_related("parent")
    serializer_class = ProcessSerializer


class ProcessSelection(StrictView):
    """Ranks the processes for a part."""

    parameters = PARAMETERS

    @extend_schema(parameters=PART_PARAMETERS, responses=ProcessSelectionSerializer)
    def get(self, request: Request) -> Response:
        """Rank every process for a part, best first. Any requirement may be left out."""
        evidence = Evidence()
        part = read_part(request, evidence)
        selection = {
            "dimension": part.toleranced_length,
            "results": rank_processes(evidence, part, self.system),
        }
        context = self.get_serializer_context()
        return Response(ProcessSelectionSerializer(selection, context=context).data)

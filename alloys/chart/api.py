"""The chart for programs: its points as JSON, and its downloads."""

from collections.abc import Collection
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.plots.responses import MEDIA_TYPES
from alloys.spreadsheets.writing import csv_bytes
from alloys.utils import not_known
from alloys.web.api.base import StrictView
from alloys.web.api.pagination import StrictPagination
from alloys.web.forms import PAGE_PARAMETERS
from alloys.web.throttling import RateLimit

from . import table
from .charts import Chart
from .evidence import evidence_for
from .indices import INDICES
from .query import PARAMETERS, SCALES, ChartQuery
from .scene import Scene
from .serializers import ChartSerializer, point_json, summary_json

CHOICES: dict[str, Collection[str]] = {"index": INDICES, "x_scale": SCALES, "y_scale": SCALES}
DOCUMENTED = [
    OpenApiParameter(name, description=text, enum=list(CHOICES.get(name, ())) or None)
    for name, text in PARAMETERS.items()
]


class ChartView(StrictView):
    takes_search = True
    throttle_classes = [RateLimit]

    def check_parameters(self, request: Request) -> None:
        self.query = ChartQuery(request.query_params, self.parameters)
        if self.query.errors:
            raise ValidationError(self.query.errors)


class ChartPoints(ChartView):
    parameters = PAGE_PARAMETERS

    @extend_schema(
        operation_id="chart",
        parameters=[*DOCUMENTED, *(OpenApiParameter(name, int) for name in PAGE_PARAMETERS)],
        responses=ChartSerializer,
    )
    def get(self, request: Request) -> Response:
        """Plot a search. Points that are ranked, or in the box, come first. None is thinned."""
        chart, pages = Chart(self.query), StrictPagination()
        points: Any = chart.in_order
        page = evidence_for(chart, pages.paginate_queryset(points, request, self) or [])
        listing = pages.get_paginated_response([point_json(each, chart) for each in page]).data
        results = listing.pop("results")
        return Response({**listing, **summary_json(chart), "results": results})


class ChartExport(ChartView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # The address picks the format, so Accept: image/png is no reason to refuse.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="chart_export",
        parameters=[
            OpenApiParameter("export_format", location="path", enum=list(MEDIA_TYPES)),
            *DOCUMENTED,
        ],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, export_format: str) -> HttpResponse:
        """Download the chart as a picture, or its points with their bases and sources."""
        if export_format not in MEDIA_TYPES:
            raise NotFound(not_known(export_format, "format", MEDIA_TYPES))
        chart = Chart(self.query)
        if not chart.points:
            raise ValidationError({"datasets": ["No match of the search can be plotted."]})
        if export_format != "csv":
            from .downloads import picture

            content = picture(Scene(chart), export_format)
        elif len(chart.points) > table.MOST_ROWS:
            limit = f"One CSV holds at most {table.MOST_ROWS:,} points"
            advice = f"this chart has {len(chart.points):,}. Narrow the search."
            raise ValidationError({"datasets": [f"{limit}, and {advice}"]})
        else:
            content = csv_bytes(table.rows(chart))
        name = f"cads-{self.query.y.measure.key}-{self.query.x.measure.key}.{export_format}"
        headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
        return HttpResponse(content, MEDIA_TYPES[export_format], headers=headers)

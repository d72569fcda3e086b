"""The chart's page."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.units import SYSTEMS
from alloys.web.forms import PAGE_PARAMETERS, page_size_of
from alloys.web.links import link, page_links
from alloys.web.middleware import page_units
from alloys.web.pages import TRACKING_PARAMETERS, with_json_twin

from . import captions
from .charts import Chart
from .controls import controls, without
from .evidence import Evidence, computed_text, evidence_for, measures_of
from .indices import typeset
from .query import BOX, PARAMETERS, ChartQuery
from .scene import Scene
from .svg import svg_context
from .table import MOST_ROWS

ROWS = 25


@require_safe
def chart_page(request: HttpRequest) -> HttpResponse:
    query = _query(request)
    params = query.params
    try:
        size = page_size_of(params.get("page_size"), ROWS)
    except ValueError as error:
        size, query.errors["page_size"] = ROWS, [str(error)]
    context: dict[str, Any] = controls(query) | {
        "query": query,
        "params": params,
        "units": query.system,
        "unit_links": {system: link(query.in_units(system)) for system in SYSTEMS},
        "finder_link": reverse("finder") + without(params, *PARAMETERS),
        "json_link": reverse("api-chart") + without(params),
        "problems": [
            (name, messages, link(params, **{name: None}))
            for name, messages in query.errors.items()
        ],
    }
    if not query.errors:
        chart = Chart(query)
        context |= _chart_context(chart) | _box_context(chart) | _table_context(chart, size)
    response = render(
        request, "alloys/chart/chart.html", context, status=400 if query.errors else 200
    )
    if "HX-Request" in request.headers:
        response["HX-Push-Url"] = request.path + link(params)
    return with_json_twin(response, context["json_link"])


def _query(request: HttpRequest) -> ChartQuery:
    params = request.GET.copy()
    for name in request.GET:
        if name.startswith(TRACKING_PARAMETERS):
            del params[name]
    if not params.get("units"):
        # A link's bare numbers are SI, whatever the cookie says.
        params["units"] = "si"
        if (shown := page_units(request)) != "si":
            params = ChartQuery(params, PAGE_PARAMETERS).in_units(shown)
    return ChartQuery(params, PAGE_PARAMETERS)


def _chart_context(chart: Chart) -> dict[str, Any]:
    query, params, scene = chart.query, chart.query.params, Scene(chart)
    svg = svg_context(scene)
    for group in svg["groups"]:
        group["link"] = without(params, family=group["family"].key)
    return {
        "chart": chart,
        "svg": svg,
        "title": captions.title(chart),
        "x_title": query.x.title(query.system),
        "y_title": query.y.title(query.system),
        "scale_links": [
            (name, scale, without(params, **{f"{name}_scale": scale}), is_log == (scale == "log"))
            for name, is_log in (("y", chart.y_log), ("x", chart.x_log))
            for scale in ("linear", "log")
        ],
        "conditions": [(label, without(params, *names)) for label, names in query.search.stated],
        "coverage": [*captions.coverage(chart), *captions.thinning(scene)],
        "line_text": captions.line(chart),
        "line_value": f"{query.index_unit.from_si(chart.line):.10g}" if chart.line else "",
        "index_unit": typeset(query.index_unit.symbol),
        "ranking_notes": list(captions.ranking(chart)),
        "export_query": without(params),
        "has_csv": len(chart.points) <= MOST_ROWS,
        "most_rows": f"{MOST_ROWS:,}",
    }


def _box_context(chart: Chart) -> dict[str, Any]:
    query, selection = chart.query, chart.selection
    if not selection:
        return {}
    context: dict[str, Any] = {
        "box_sides": list(captions.sides(query)),
        "box_notes": list(captions.box(chart)),
    }
    if selection.search:
        bounded = selection.search.params
        # Bounds alone do not hold a ratio, so there the box stays.
        dropped = () if query.x.per or query.y.per else BOX
        own = {n: query.params.get(n) for n in PARAMETERS if n not in dropped}
        context["box_finder_link"] = reverse("finder") + link(bounded)
        context["zoom_link"] = without(bounded, **own)
    return context


def _table_context(chart: Chart, size: int) -> dict[str, Any]:
    query = chart.query
    page = Paginator(chart.listed, size).get_page(query.params.get("page"))
    evidence = evidence_for(chart, list(page))
    ratios = [(axis, axis.unit(query.system)) for axis in (query.y, query.x) if axis.per]

    def computed(each: Evidence) -> list[tuple[str, str]]:
        point = each.point
        cells = [(a.label, computed_text(getattr(point, a.name), unit)) for a, unit in ratios]
        if query.index and point.merit:
            cells.insert(0, ("Index", computed_text(point.merit, query.index_unit)))
        return cells

    headings = [(axis.label, unit.symbol) for axis, unit in ratios]
    if query.index:
        headings.insert(0, (query.index.typeset, typeset(query.index_unit.symbol)))
    footings = {each.footing == "limit" for each in evidence}
    return {
        "page": page,
        "page_links": {
            way: address and f"{address}#listed"
            for way, address in page_links(query.params, page).items()
        },
        "computed_headings": headings,
        "measures": measures_of(query),
        "rows": [(each.dataset, each, computed(each)) for each in evidence],
        "mixes_bases": len(footings) > 1,
    }

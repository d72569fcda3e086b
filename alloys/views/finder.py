"""The home page: a search form, facets and results."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.filtersets import DatasetFilter
from alloys.models import Basis
from alloys.search import empty_results
from alloys.search.facets import Choice, Facets
from alloys.search.results import shown_figures
from alloys.search.suggestions import completions
from alloys.search.survey import Survey
from alloys.search.vocabulary import Measure, quantity_kinds, vocabulary
from alloys.units import KINDS, shown_symbol
from alloys.web.forms import PAGE_PARAMETERS, PAGE_SIZE, page_size_of
from alloys.web.links import in_shown_units, link, page_links, unit_links
from alloys.web.middleware import page_units
from alloys.web.pages import TRACKING_PARAMETERS, with_json_twin

from . import finder_form, finder_rows
from .finder_rows import STRAIN_LIFE, Column


@require_safe
def finder(request: HttpRequest) -> HttpResponse:
    params = _search_parameters(request)
    search = DatasetFilter(params, also_known=PAGE_PARAMETERS)
    try:
        size = page_size_of(params.get("page_size"))
    except ValueError as error:
        size, search.errors["page_size"] = PAGE_SIZE, [str(error)]
    survey = Survey(search)
    page: Any = Paginator(range(survey.total), size).get_page(params.get("page"))
    page.object_list = survey.datasets_at(page.object_list)

    is_live_update = "HX-Request" in request.headers
    added = "" if is_live_update else request.GET.get("add", "")
    context = _form_context(search, survey, added) | _results_context(search, survey, page)
    response = render(request, "alloys/finder.html", context, status=400 if search.errors else 200)
    if is_live_update:
        response["HX-Replace-Url"] = request.path + link(params)
    return with_json_twin(response, reverse("api-datasets") + link(params))


def _search_parameters(request: HttpRequest) -> QueryDict:
    params = request.GET.copy()
    for name in request.GET:
        if name == "add" or name.startswith(TRACKING_PARAMETERS):
            del params[name]
    shown = page_units(request)
    must_pin = shown != "si" and not params.get("units")
    kinds = quantity_kinds(params, vocabulary()) if must_pin else {}
    return in_shown_units(params, shown, kinds)


def _form_context(search: DatasetFilter, survey: Survey, added: str) -> dict[str, Any]:
    params, system = search.params, search.system
    rows = finder_form.requirements(search, added)
    kinds = quantity_kinds(params, search.vocabulary)
    return {
        "params": params,
        "units": system,
        "unit_links": unit_links(params, system, kinds),
        "errors": search.errors,
        "problems": [
            (name, messages, link(params, **{name: None}))
            for name, messages in search.errors.items()
        ],
        "requirements": rows,
        "added": added,
        "addable": finder_form.addable(search.vocabulary, rows),
        "length_unit": KINDS["length"].unit(system).symbol,
        "temperature_unit": KINDS["temperature"].unit(system).symbol,
        "includes_unstated": search.cleaned.get("include_unstated"),
        "facets": Facets(survey).choices()
        | {
            "basis": [
                Choice(key, str(label), None, key in params.getlist("basis"))
                for key, label in Basis.choices
            ]
        },
    }


def _results_context(search: DatasetFilter, survey: Survey, page: Any) -> dict[str, Any]:
    if search.errors:
        return {}
    params, columns = search.params, _columns(search)
    keys = [column.measure.key for column in columns if column.measure]
    figures = shown_figures(search, page, [*keys, STRAIN_LIFE])

    def without(names: tuple[str, ...]) -> str:
        return link(params, page=None, **dict.fromkeys(names))

    is_empty = page.paginator.count == 0
    return {
        "page": page,
        "page_links": page_links(params, page),
        "columns": columns,
        "rows": finder_rows.rows(page, figures, columns, search.system),
        "active": [(label, without(names)) for label, names in search.stated],
        "left_out": survey.left_out(),
        "unstated_subjects": " or ".join(
            criterion.parameters[0].replace("_", " ")
            for criterion in search.criteria
            if criterion.unstated
        ),
        "include_unstated_link": link(params, page=None, include_unstated="true"),
        "query": link(params, page=None, page_size=None),
        "json_link": reverse("api-datasets") + link(params),
        "culprits": [
            (culprit, without(culprit.criterion.parameters))
            for culprit in (empty_results.culprits(survey) if is_empty else ())
        ],
        "suggestions": [
            (name, link(params, page=None, q=name)) for name in completions(search, page)
        ],
    }


def _columns(search: DatasetFilter) -> list[Column]:
    ordering, measures = search.cleaned["ordering"], search.vocabulary.measures
    asked = [*(bound.measure.key for bound in search.bounds), *search.cleaned["has"]]
    keys = dict.fromkeys([*finder_form.USUAL_KEYS, *asked, ordering.removeprefix("-")])

    def column(key: str, label: str, measure: Measure | None) -> Column:
        # Names sort upwards first, numbers largest first.
        first, second = (f"-{key}", key) if measure else (key, f"-{key}")
        return Column(
            measure,
            label,
            shown_symbol(measure.kind, search.system) if measure else "",
            link(search.params, page=None, ordering=second if ordering == first else first),
            {key: "ascending", f"-{key}": "descending"}.get(ordering, ""),
            shows_notes=key not in finder_form.USUAL_KEYS,
        )

    numeric = [column(key, measures[key].label, measures[key]) for key in keys if key in measures]
    return [column("name", "Dataset", None), *numeric]

"""The home page: a search form, facets and results."""

from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.filtersets import DatasetFilter
from alloys.forms import PAGE_PARAMETERS, PAGE_SIZE, page_size_of
from alloys.links import in_shown_units, link, page_links, unit_links
from alloys.middleware import page_units
from alloys.models import Basis
from alloys.search import facets, misses
from alloys.search.index import FEATURE_PREFIX
from alloys.search.results import shown_figures
from alloys.search.suggestions import completions
from alloys.search.vocabulary import Measure, Vocabulary
from alloys.units import KINDS, format_quantity, shown_symbol

from . import finder_form
from .twins import with_json_twin

TRACKING_PARAMETERS = ("utm_", "fbclid", "gclid")  # Added to shared links by other sites.
STRAIN_LIFE = f"{FEATURE_PREFIX}strain_life"


@dataclass(frozen=True)
class Column:
    measure: Measure | None
    label: str
    unit: str
    sort_link: str
    sorted: str
    shows_notes: bool = False


@require_safe
def finder(request: HttpRequest) -> HttpResponse:
    params = _search_parameters(request)
    search = DatasetFilter(params, also_known=PAGE_PARAMETERS)
    try:
        size = page_size_of(params.get("page_size"))
    except ValueError as error:
        size, search.errors["page_size"] = PAGE_SIZE, [str(error)]
    matches: Any = search.qs
    page = Paginator(matches.with_names(), size).get_page(params.get("page"))

    is_live_update = "HX-Request" in request.headers
    added = "" if is_live_update else request.GET.get("add", "")
    context = _form_context(search, added) | _results_context(search, page)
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
    kinds = finder_form.quantity_kinds(params, Vocabulary()) if must_pin else {}
    return in_shown_units(params, shown, kinds)


def _form_context(search: DatasetFilter, added: str) -> dict[str, Any]:
    params, system = search.params, search.system
    rows = finder_form.requirements(search, added)
    kinds = finder_form.quantity_kinds(params, search.vocabulary)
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
        "facets": facets.facets(search)
        | {
            "basis": [
                facets.Choice(key, str(label), None, key in params.getlist("basis"))
                for key, label in Basis.choices
            ]
        },
    }


def _results_context(search: DatasetFilter, page: Any) -> dict[str, Any]:
    if search.errors:
        return {}
    params, columns = search.params, _columns(search)
    keys = [column.measure.key for column in columns if column.measure]
    figures = shown_figures(search, page, [*keys, STRAIN_LIFE])

    def without(names: tuple[str, ...]) -> str:
        return link(params, page=None, **dict.fromkeys(names))

    active = [(criterion.label, without(criterion.parameters)) for criterion in search.criteria]
    if search.temperature is not None:
        at = format_quantity(search.temperature, "temperature", search.system, figures=5)
        active.append((f"At {at}", without(("temperature",))))
    if bases := search.cleaned["basis"]:
        active.append((f"Basis {' or '.join(bases)}", without(("basis",))))
    is_empty = page.paginator.count == 0
    return {
        "page": page,
        "page_links": page_links(params, page),
        "columns": columns,
        "rows": [
            (
                dataset,
                STRAIN_LIFE in figures[dataset.pk],
                [(c, figures[dataset.pk].get(c.measure.key)) for c in columns if c.measure],
            )
            for dataset in page
        ],
        "active": active,
        "left_out": facets.count_left_out(search, page.paginator.count),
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
            for culprit in (misses.culprits(search) if is_empty else ())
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

from functools import partial

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset
from alloys.plots.addresses import links_by_route
from alloys.plots.responses import plot_response
from alloys.web.links import link
from alloys.web.middleware import page_parameters

from .plots import overlays
from .table import MOST_COMPARED, Comparison

MOST_OFFERED = 8
EXAMPLE = (
    "65-45-12-as-cast-shah-tartaglia-2015",
    "65-45-12-leth-iron",
    "class-40-as-cast-shah-tartaglia-2015",
    "a356-0-t6-shah-tartaglia-2015",
)


class ComparisonPage(Comparison):
    also_known = ("q",)


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    comparison = ComparisonPage(page_parameters(request))
    datasets, words = comparison.datasets, request.GET.get("q", "")
    slugs = [dataset.slug for dataset in datasets]
    baseline = slugs[comparison.baseline_place] if slugs else ""

    def address(listed: list[str], base: str = baseline) -> str:
        query = QueryDict(mutable=True)
        query.setlist("dataset", listed)
        is_named = base in listed[1:]
        return link(query, baseline=base if is_named else None, units=comparison.system)

    query = address(slugs)
    example = Dataset.objects.published().filter(slug__in=EXAMPLE).values_list("slug", flat=True)
    context = {
        "comparison": comparison,
        "baseline": baseline,
        "columns": [
            (own, address(slugs, own.slug), address([slug for slug in slugs if slug != own.slug]))
            for own in datasets
        ],
        "query": query,
        "plots": [
            (plot, links_by_route("compare-plot", [name], query))
            for name, plot in overlays(datasets, comparison.system).items()
        ],
        "has_room": len(datasets) < MOST_COMPARED,
        "words": words,
        "offers": [(own, address([*slugs, own.slug])) for own in _found(words, slugs)],
        "example": not datasets and example and address(sorted(example, key=EXAMPLE.index)),
    }
    status = 400 if comparison.problems or "\0" in words else 200
    return render(request, "cads/comparison/compare.html", context, status=status)


def _found(words: str, besides: list[str]) -> list[Dataset]:
    if not words:
        return []
    search = DatasetFilter(QueryDict(link(QueryDict(), q=words)[1:]))
    return list(
        search.qs.exclude(slug__in=besides).select_related("grade__family", "source", "process")[
            :MOST_OFFERED
        ]
    )


@require_safe
def plot(request: HttpRequest, name: str, suffix: str) -> HttpResponse:
    asked = Comparison(request.GET)
    if "dataset" in asked.errors:  # A plot cannot say that it has left one out.
        raise Http404
    return plot_response(request, partial(overlays, asked.datasets), name, suffix, "comparison")

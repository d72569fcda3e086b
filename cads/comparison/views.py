"""The page that compares datasets, and its plots."""

from functools import partial

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_safe

from alloys.filtersets import DatasetFilter
from alloys.models import Dataset
from alloys.plots.links import links_by_route
from alloys.plots.responses import plot_response
from alloys.units import System
from alloys.web.links import to_query_string
from alloys.web.pages import PageRequest

from .forms import MAX_COMPARED, ComparisonForm
from .plots import overlaid_plots
from .table import fact_rows

MAX_SEARCH_RESULTS = 8
EXAMPLE_SLUGS = (
    "65-45-12-as-cast-shah-tartaglia-2015",
    "65-45-12-leth-iron",
    "class-40-as-cast-shah-tartaglia-2015",
    "a356-0-t6-shah-tartaglia-2015",
)


class ComparisonPageForm(ComparisonForm):
    """The page also takes ``q``, which searches for a dataset to add."""

    also_known = ("q",)


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    """Show datasets side by side, with their differences from a baseline and their curves."""
    page_request = PageRequest(request)
    form = ComparisonPageForm(page_request.params)
    system = form.system
    slugs = [dataset.slug for dataset in form.datasets]
    baseline = slugs[form.baseline_index] if slugs else ""
    query_string = _query_string(slugs, baseline, system)
    search_text = page_request.params.get("q", "")

    columns = []
    for dataset in form.datasets:
        other_slugs = [slug for slug in slugs if slug != dataset.slug]
        columns.append(
            {
                "dataset": dataset,
                "make_baseline_link": _query_string(slugs, dataset.slug, system),
                "remove_link": _query_string(other_slugs, baseline, system),
            }
        )
    context = {
        "form": form,
        "table": form.table,
        "columns": columns,
        "facts": fact_rows(form.datasets, system),
        "baseline": baseline,
        "query_string": query_string,
        "plots": [
            (plot, links_by_route("compare-plot", [name], query_string))
            for name, plot in overlaid_plots(form.datasets, system).items()
        ],
        "can_add": len(slugs) < MAX_COMPARED,
        "search_text": search_text,
        "search_results": [
            (dataset, _query_string([*slugs, dataset.slug], baseline, system))
            for dataset in _search(search_text, exclude=slugs)
        ],
        "example_link": "" if slugs else _example_link(system),
    }
    # There is no `json_url`, because the API gives a comparison only as XLSX or PDF.
    is_invalid = bool(form.problems) or "\0" in search_text
    return page_request.render("cads/comparison/compare.html", context, is_invalid=is_invalid)


def _query_string(slugs: list[str], baseline: str, system: System) -> str:
    """Return the query string of a comparison. The first dataset is the baseline by default."""
    params = QueryDict(mutable=True)
    params.setlist("dataset", slugs)
    if baseline in slugs[1:]:
        params["baseline"] = baseline
    return to_query_string(params, units=system)


def _example_link(system: System) -> str:
    """Return the example comparison's query string, or "" if none of its datasets is published."""
    datasets = Dataset.objects.published().filter(slug__in=EXAMPLE_SLUGS)
    slugs = sorted(datasets.values_list("slug", flat=True), key=EXAMPLE_SLUGS.index)
    return _query_string(slugs, slugs[0], system) if slugs else ""


def _search(text: str, exclude: list[str]) -> list[Dataset]:
    """Return the first datasets that match a text search, except the slugs in ``exclude``."""
    if not text:
        return []
    params = QueryDict(mutable=True)
    params["q"] = text
    matches = DatasetFilter(params).qs.exclude(slug__in=exclude)
    return list(matches.select_related("grade__family", "source", "process")[:MAX_SEARCH_RESULTS])


@require_safe
def plot(request: HttpRequest, name: str, suffix: str) -> HttpResponse:
    """Serve one of the comparison's plots, as an image or as CSV."""
    form = ComparisonForm(request.GET)
    if "dataset" in form.errors:  # Unlike the page, a plot cannot say that a dataset is missing.
        raise Http404
    make_plots = partial(overlaid_plots, form.datasets)
    return plot_response(request, make_plots, name, suffix, "comparison")

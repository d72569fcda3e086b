"""The drill-down from families to grades, and the list of sources."""

from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.datasheet.side_by_side import side_by_side
from alloys.datasheet.thickness_plots import section_plots
from alloys.models import Dataset, Family, Grade
from alloys.models.trees import Tree
from alloys.plots.addresses import links_by_route
from alloys.plots.responses import plot_response
from alloys.records import published
from alloys.web.middleware import page_units
from alloys.web.pages import with_json_twin

MOST_SIDE_BY_SIDE = 100


@require_safe
def browse(request: HttpRequest) -> HttpResponse:
    roots = [branch for branch in published.branches().values() if not branch.family.parent_id]
    response = render(request, "alloys/browse.html", {"roots": roots})
    return with_json_twin(response, reverse("api-families"))


@require_safe
def family(request: HttpRequest, key: str) -> HttpResponse:
    branch = published.branches().get(key)
    if branch is None:
        raise Http404
    grades = published.visible_grades().filter(family=branch.family)
    response = render(request, "alloys/family.html", {"branch": branch, "grades": grades})
    return with_json_twin(response, f"{reverse('api-datasets')}?family={key}")


def _grade_and_datasets(slug: str) -> tuple[Grade, list[Dataset]]:
    grade = get_object_or_404(published.visible_grades(), slug=slug)
    own = Dataset.objects.published().filter(grade=grade).with_figures()
    return grade, list(own.order_by("-fullness", "condition", "slug")[:MOST_SIDE_BY_SIDE])


@require_safe
def section_plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    _, datasets = _grade_and_datasets(slug)
    return plot_response(request, partial(section_plots, datasets), name, suffix, slug)


@require_safe
def grade(request: HttpRequest, slug: str) -> HttpResponse:
    (grade, datasets), system = _grade_and_datasets(slug), page_units(request)
    context = {
        "grade": grade,
        "lineage": Tree(Family.objects.all()).lineage(grade.family),
        "designations": grade.designations.select_related("source"),
        "datasets": datasets,
        "groups": side_by_side(datasets, system),
        "plots": [
            (plot, links_by_route("grade-plot", [slug, key], f"?units={system}"))
            for key, plot in section_plots(datasets, system).items()
        ],
    }
    return render(request, "alloys/grade.html", context)


@require_safe
def sources(request: HttpRequest) -> HttpResponse:
    listed = sorted(published.cited_sources(), key=lambda source: source.name.casefold())
    response = render(request, "alloys/sources.html", {"sources": listed})
    return with_json_twin(response, reverse("api-sources"))

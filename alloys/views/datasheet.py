from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.datasheet import sections
from alloys.middleware import page_units
from alloys.models import Dataset, Family
from alloys.plots.datasets import dataset_plots
from alloys.plots.responses import plot_response
from alloys.search.trees import Tree

from .twins import with_json_twin


def published_or_404(slug: str) -> Dataset:
    dataset: Dataset = get_object_or_404(Dataset.objects.published().with_everything(), slug=slug)
    return dataset


@require_safe
def datasheet(request: HttpRequest, slug: str) -> HttpResponse:
    dataset, system = published_or_404(slug), page_units(request)
    every_section = sections(dataset, system)
    wanted = request.GET.getlist("category")
    shown = [section for section in every_section if not wanted or section.key in wanted]
    if not shown:
        raise Http404
    json_link = f"{reverse('api-dataset', args=[slug])}?units={system}"
    context = {
        "dataset": dataset,
        "lineage": Tree(Family.objects.all()).lineage(dataset.grade.family),
        "every_section": every_section,
        "sections": shown,
        "is_excerpt": bool(wanted),
        "siblings": Dataset.objects.published().filter(grade=dataset.grade).count() - 1,
    }
    return with_json_twin(render(request, "alloys/datasheet.html", context), json_link)


@require_safe
def plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    return plot_response(
        request, partial(dataset_plots, published_or_404(slug)), name, suffix, slug
    )

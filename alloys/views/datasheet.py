from functools import partial

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from alloys import attachments
from alloys.datasheet import sections
from alloys.middleware import page_units
from alloys.models import Dataset, Family
from alloys.plots.datasets import dataset_plots
from alloys.plots.responses import plot_response
from alloys.search.trees import Tree

from .twins import with_json_twin


def is_preview(request: HttpRequest) -> bool:
    return "preview" in request.GET and request.user.has_perm("alloys.view_dataset")


def visible_or_404(request: HttpRequest, slug: str) -> Dataset:
    """Return a published dataset; or any dataset to staff who ask for a preview."""
    datasets = Dataset.objects.all() if is_preview(request) else Dataset.objects.published()
    dataset: Dataset = get_object_or_404(datasets.with_everything(), slug=slug)
    return dataset


@require_safe
def datasheet(request: HttpRequest, slug: str) -> HttpResponse:
    dataset, system = visible_or_404(request, slug), page_units(request)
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
        "siblings": Dataset.objects.published()
        .filter(grade=dataset.grade)
        .exclude(pk=dataset.pk)
        .count(),
        "is_preview": is_preview(request),
    }
    return with_json_twin(render(request, "alloys/datasheet.html", context), json_link)


@require_safe
def plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    return plot_response(
        request, partial(dataset_plots, visible_or_404(request, slug)), name, suffix, slug
    )


@require_safe
def attachment(request: HttpRequest, slug: str, name: str) -> HttpResponseBase:
    for attached in visible_or_404(request, slug).attachments.all():
        if attached.file_name == name:
            return attachments.file_response(name, slugify(attached.title) or slug)
    raise Http404

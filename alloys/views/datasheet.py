from functools import partial

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from alloys.datasheet.plots import dataset_plots
from alloys.datasheet.sections import sections
from alloys.models import Dataset, Family, attachments
from alloys.models.trees import Tree
from alloys.plots.responses import plot_response
from alloys.web.middleware import page_units
from alloys.web.pages import is_preview, visible_or_404, with_json_twin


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

from functools import partial

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.plots.responses import plot_response
from alloys.properties.representative import ASSUMED_ROOM
from alloys.web.middleware import page_units
from alloys.web.pages import with_json_twin
from mmds import gaps
from mmds.datasheet import sections
from mmds.listings import every_mold, group_of, published_molds
from mmds.models import MoldMaterial
from mmds.plots import mold_plots
from mmds.profiles import EXPANSION
from mmds.softening import SOFTENING
from mmds.thermal import DIFFUSIVITY, NEEDED, Thermal

from .compare import MOST_COMPARED


def is_preview(request: HttpRequest) -> bool:
    return "preview" in request.GET and request.user.has_perm("mmds.view_moldmaterial")


def visible_or_404(request: HttpRequest, slug: str) -> MoldMaterial:
    """Return a published record; or any record to staff who ask for a preview."""
    molds = every_mold() if is_preview(request) else published_molds()
    mold: MoldMaterial = get_object_or_404(molds, slug=slug)
    return mold


@require_safe
def datasheet(request: HttpRequest, slug: str) -> HttpResponse:
    mold, system = visible_or_404(request, slug), page_units(request)
    others = group_of(mold)
    context = {
        "mold": mold,
        "thermal": Thermal(mold, system),
        "sections": sections(mold, system),
        "others": [(other, _summary(other, Thermal(other, system))) for other in others],
        "compared": [mold, *others][:MOST_COMPARED],
        "missing": gaps.missing_properties([mold], (*NEEDED, EXPANSION, *gaps.MECHANICAL)),
        "has_softening": any(value.property.key in SOFTENING for value in mold.values.all()),
        "is_preview": is_preview(request),
    }
    json_link = f"{reverse('api-mold', args=[slug])}?units={system}"
    return with_json_twin(render(request, "mmds/datasheet.html", context), json_link)


def _summary(mold: MoldMaterial, thermal: Thermal) -> dict[str, object]:
    labels = dict.fromkeys(value.property.label for value in mold.values.all())
    return {"holds": list(labels), "diffusivity": thermal.at(ASSUMED_ROOM).get(DIFFUSIVITY)}


@require_safe
def plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    plots = partial(mold_plots, visible_or_404(request, slug))
    return plot_response(request, plots, name, suffix, slug)

"""A mold material's datasheet page, and its plots. A record is one ``MoldMaterial``."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.plots.responses import plot_response
from alloys.properties.representative import ASSUMED_ROOM
from alloys.units import System
from alloys.web.pages import PageRequest, is_preview
from mmds import gaps
from mmds.datasheet import mold_sections
from mmds.listings import all_molds, others_in_group, published_molds
from mmds.models import MoldMaterial
from mmds.plots import mold_plots
from mmds.profiles import EXPANSION
from mmds.softening import SOFTENING_KEYS
from mmds.thermal import DIFFUSIVITY, REQUIRED_KEYS, ThermalProperties

from .compare import MAX_COMPARED

PREVIEW_PERMISSION = "mmds.view_moldmaterial"
# If the record lacks any of these properties, the datasheet lists them as missing.
EXPECTED_KEYS = (*REQUIRED_KEYS, EXPANSION, *gaps.NON_THERMAL_KEYS)


@require_safe
def datasheet(request: HttpRequest, slug: str) -> HttpResponse:
    """Show a record's values, what it lacks, and the other records of the same material."""
    page_request = PageRequest(request)
    mold = _visible_mold_or_404(request, slug)
    others = others_in_group(mold)
    compared_slugs = [compared.slug for compared in [mold, *others]][:MAX_COMPARED]
    context = {
        "mold": mold,
        "thermal": ThermalProperties(mold, page_request.system),
        "sections": mold_sections(mold, page_request.system),
        "others": [_other_record_row(other, page_request.system) for other in others],
        "compare_url": reverse("molds-compare", query={"mold": compared_slugs}),
        "missing": gaps.missing_properties([mold], EXPECTED_KEYS),
        "has_softening": any(value.property.key in SOFTENING_KEYS for value in mold.values.all()),
        "is_preview": is_preview(request, PREVIEW_PERMISSION),
    }
    json_url = f"{reverse('api-mold', args=[slug])}?units={page_request.system}"
    return page_request.render("mmds/datasheet.html", context, json_url=json_url)


@require_safe
def plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    """Serve one of a datasheet's plots, as an image or as CSV."""
    plots_in_system = partial(mold_plots, _visible_mold_or_404(request, slug))
    return plot_response(request, plots_in_system, name, suffix, slug)


def _visible_mold_or_404(request: HttpRequest, slug: str) -> MoldMaterial:
    """Return a published record, or any record to staff who ask for a preview."""
    molds = all_molds() if is_preview(request, PREVIEW_PERMISSION) else published_molds()
    mold: MoldMaterial = get_object_or_404(molds, slug=slug)
    return mold


def _other_record_row(mold: MoldMaterial, system: System) -> dict[str, Any]:
    """Return a record's row in the table of other records."""
    labels = [value.property.label for value in mold.values.all()]
    return {
        "mold": mold,
        "property_labels": list(dict.fromkeys(labels)),
        "diffusivity": ThermalProperties(mold, system).at(ASSUMED_ROOM).get(DIFFUSIVITY),
    }

"""The export panels of the datasheets, and the downloads of a search."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import template
from django.http import QueryDict
from django.urls import reverse

from alloys.models import Dataset
from alloys.units import KINDS, System
from alloys.web.links import link
from alloys.web.middleware import page_parameters
from cads.exports.formats import CARDS, DOCUMENTS, Format
from cads.exports.material import LABELS, Material
from cads.exports.molds import card as mold_card
from cads.exports.molds.tables import TABLES
from cads.exports.options import CARD_PROPERTIES, OPTION_NAMES, ExportError, Options, read_options
from cads.exports.systems import UNIT_SYSTEMS
from cads.exports.writing import build_materials, card
from mmds.models import MoldMaterial
from mmds.thermal import Thermal

register = template.Library()


@register.inclusion_tag("cads/exports/export_panel.html", takes_context=True)
def export_panel(context: template.Context, dataset: Dataset) -> dict[str, Any]:
    key, params = _asked(context, (name for name in OPTION_NAMES if name != "category"))
    panel = _panel(key, params, context["units"], CARD_PROPERTIES) | {
        "dataset": dataset,
        "sections": context["every_section"],
        "documents": DOCUMENTS,
        "download": reverse("api-export", args=[dataset.slug, key]) + link(params),
    }
    try:
        entry, options = CARDS[key], read_options(params)
        (material,) = build_materials(entry, [dataset], options)
        return panel | _preview(dataset.slug, entry, material, options, entry.steps)
    except ExportError as error:
        return panel | {"errors": error.errors, "must_type": "Supply" in str(error)}


@register.inclusion_tag("cads/exports/mold_export_panel.html", takes_context=True)
def mold_export_panel(context: template.Context, mold: MoldMaterial) -> dict[str, Any]:
    key, params = _asked(context, ("system", "units", *mold_card.CARD_PARAMETERS))
    system, own = context["units"], Thermal(mold)
    panel = _panel(key, params, system, mold_card.KEYS)
    panel |= {
        "mold": mold,
        "degrees": KINDS["temperature"].unit(system).symbol,
        "has_tables": any(profile.is_table for profile in own.profiles.values()),
        "opens_inputs": panel["has_typed"] or own.lacks,
        "tables": {name: DOCUMENTS[name] for name in TABLES if own.profiles},
        "download": reverse("api-mold-export", args=[mold.slug, key]) + link(params),
    }
    try:
        options, temperature = mold_card.read_thermal_options(params)
        material = mold_card.thermal_material(mold, key, options, temperature)
    except ExportError as error:
        return panel | {"errors": error.errors}
    steps = mold_card.capacity_of(key).steps or CARDS[key].steps
    return panel | _preview(mold.slug, CARDS[key], material, options, steps)


def _asked(context: template.Context, names: Iterable[str]) -> tuple[str, QueryDict]:
    """Return the format that the page's address names, and its options."""
    asked, params = page_parameters(context["request"]), QueryDict(mutable=True)
    params.update({name: str(asked[name]) for name in names if name in asked})
    return str(asked["format"]) if asked.get("format") in CARDS else next(iter(CARDS)), params


def _panel(key: str, params: QueryDict, system: System, typable: Iterable[str]) -> dict[str, Any]:
    inputs = [
        (name, LABELS[name], KINDS[CARD_PROPERTIES[name]].unit(system).symbol, params.get(name, ""))
        for name in typable
    ]
    return {
        "units": system,
        "cards": CARDS,
        "key": key,
        "entry": CARDS[key],
        "params": params,
        "systems": UNIT_SYSTEMS,
        "inputs": inputs,
        "has_typed": any(text for *_, text in inputs),
    }


def _preview(
    slug: str, entry: Format, material: Material, options: Options, steps: Sequence[str]
) -> dict[str, Any]:
    content = card(entry, [material], options)
    names = {"file": f"{slug}.{entry.suffix}", "name": material.name, "number": material.number}
    return {
        "preview": content.decode("utf-16" if content.startswith(b"\xff\xfe") else "utf-8"),
        "material": material,
        "fills": options.fill,
        "steps": [step.format(**names) for step in steps],
    }


@register.inclusion_tag("cads/exports/search_downloads.html")
def search_downloads(query: str, count: int) -> dict[str, Any]:
    offered = {key: entry for key, entry in DOCUMENTS.items() if count <= entry.most_over_http}
    return {"query": query, "count": count, "documents": offered}

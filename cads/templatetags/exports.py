"""The export panel of a datasheet, and the downloads of a search."""

from typing import Any

from django import template
from django.http import QueryDict
from django.urls import reverse

from alloys.links import link
from alloys.middleware import page_parameters
from alloys.models import Dataset
from alloys.units import KINDS
from cads.exports.formats import CARDS, DOCUMENTS, Format
from cads.exports.material import LABELS
from cads.exports.options import CARD_PROPERTIES, OPTION_NAMES, ExportError, read_options
from cads.exports.systems import UNIT_SYSTEMS
from cads.exports.writing import build_materials, card

register = template.Library()


@register.inclusion_tag("cads/export_panel.html", takes_context=True)
def export_panel(context: template.Context, dataset: Dataset) -> dict[str, Any]:
    asked, system = page_parameters(context["request"]), context["units"]
    key = str(asked["format"]) if asked.get("format") in CARDS else next(iter(CARDS))
    params = QueryDict(mutable=True)
    params.update(
        {name: str(asked[name]) for name in OPTION_NAMES if name in asked and name != "category"}
    )
    panel = {
        "dataset": dataset,
        "units": system,
        "sections": context["every_section"],
        "cards": CARDS,
        "documents": DOCUMENTS,
        "key": key,
        "entry": CARDS[key],
        "params": params,
        "systems": UNIT_SYSTEMS,
        "inputs": [
            (name, LABELS[name], KINDS[kind].unit(system).symbol, params.get(name, ""))
            for name, kind in CARD_PROPERTIES.items()
        ],
        "has_typed": any(params.get(name) for name in CARD_PROPERTIES),
        "download": reverse("api-export", args=[dataset.slug, key]) + link(params),
    }
    try:
        return panel | _preview(dataset, CARDS[key], params)
    except ExportError as error:
        return panel | {"errors": error.errors, "must_type": "Supply" in str(error)}


def _preview(dataset: Dataset, entry: Format, params: QueryDict) -> dict[str, Any]:
    options = read_options(params)
    (material,) = build_materials(entry, [dataset], options)
    content = card(entry, [material], options)
    names = {
        "file": f"{dataset.slug}.{entry.suffix}",
        "name": material.name,
        "number": material.number,
    }
    return {
        "preview": content.decode("utf-16" if content.startswith(b"\xff\xfe") else "utf-8"),
        "material": material,
        "fills": options.fill,
        "steps": [step.format(**names) for step in entry.steps],
    }


@register.inclusion_tag("cads/search_downloads.html")
def search_downloads(query: str, count: int) -> dict[str, Any]:
    offered = {key: entry for key, entry in DOCUMENTS.items() if count <= entry.most_over_http}
    return {"query": query, "count": count, "documents": offered}

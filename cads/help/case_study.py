"""The hub case study, from requirements to life, run through the product on every visit."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from alloys.models import Dataset, Property, Source
from alloys.properties import representative
from alloys.units import Amount, System
from alloys.web.middleware import page_units
from cads.exports.formats import CARDS
from cads.exports.options import ExportError, read_options
from cads.exports.writing import build_materials, card
from fatigue.calculators import hub
from fatigue.calculators.candidates import Candidate
from fatigue.plots.candidates import candidate_plots

from . import hub_lives
from .examples import PREFERRED, address, search

SHOWN = ("elastic_modulus", "yield_strength", "uts", "elongation", "density")
CARD_FORMAT, COMMENT = "abaqus", "**"
CARD_SYSTEMS = {"si": "mm-t-s", "us": "in-lbf-s"}


@require_safe
def case_study(request: HttpRequest) -> HttpResponse:
    system = page_units(request)
    found = hub_lives.candidates(system)
    peak = max(case.load.amplitude for case in hub.CASES)
    needs = {"has": "strain_life", "yield_strength_min": f"{peak:g} MPa"}
    context: dict[str, Any] = {
        "source": Source.objects.filter(key=hub.SOURCE).first(),
        "cases": [
            (case, Amount(low=min(case.by_dataset.values()), high=case.load.amplitude, step=0.1))
            for case in hub.CASES
        ],
        "peak": hub_lives.as_reported(peak),
        "studied": len(hub.STRESSES),
        "missing": len(hub.STRESSES) - len(found),
        "everything": search(),
        "with_constants": search(has="strain_life"),
        "strong_enough": search(**needs),
        "shortlist": search(**needs, source=hub.SOURCE),
        "candidates": found,
    }
    if found:
        by_slug = {own.dataset.slug: own.dataset for own in found}
        chosen = by_slug.get(request.GET.get("dataset", "")) or by_slug.get(PREFERRED)
        context |= _properties(found) | _lives(found, system)
        context |= _card(chosen or found[0].dataset, system)
    return render(request, "cads/help/case_study.html", context)


def _properties(found: list[Candidate]) -> dict[str, Any]:
    known = Property.objects.in_bulk(SHOWN, field_name="key")
    columns = [known[key] for key in SHOWN if key in known]
    rows = []
    for candidate in found:
        values = representative.room_values(candidate.dataset.values.all())
        rows.append((candidate.dataset, [(prop, values.get(prop.key)) for prop in columns]))
    return {"columns": columns, "rows": rows}


def _card(dataset: Dataset, system: System) -> dict[str, Any]:
    entry, choices = CARDS[CARD_FORMAT], {"system": CARD_SYSTEMS[system]}
    options = read_options(QueryDict(urlencode(choices)))
    panel = address("dataset", dataset.slug, format=CARD_FORMAT, **choices) + "#export"
    shown = {"chosen": dataset, "solver": entry.label, "panel": panel}
    try:
        (material,) = build_materials(entry, [dataset], options)
    except ExportError as error:
        return shown | {"card_refusal": str(error)}
    lines = card(entry, [material], options).decode().splitlines()
    return shown | {
        "card": "\n".join(line for line in lines if not line.startswith(COMMENT)),
        "card_comments": "\n".join(line for line in lines if line.startswith(COMMENT)),
        "card_system": options.system.key,
        "warnings": material.warnings,
        "download": address("api-export", dataset.slug, CARD_FORMAT, **choices),
    }


def _lives(found: list[Candidate], system: System) -> dict[str, Any]:
    tables = hub_lives.by_case(found)
    lives = [life for table in tables for life in table.lives]
    tightest = min(lives, key=lambda life: life.verdict.margin)
    params = hub.as_parameters(own.dataset for own in found)
    return {
        "tables": tables,
        "summary": [(own, hub_lives.combined_damage(own)) for own in found],
        "failing": [own.dataset for own in found if not own.passes],
        "furthest": max(lives, key=lambda life: life.factor),
        "tightest": tightest,
        "overloaded": hub_lives.overloaded(tightest, system),
        "sensitivity": tightest.url("fatigue-sensitivity"),
        "workbench": address("fatigue-candidates", **params),
        "ranking": address("fatigue-candidates", **params, rank="all"),
        "plot": candidate_plots(found, system)[0],
    }

"""The selector's page."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.units import KINDS, System
from alloys.web.links import in_shown_units, link, unit_links, with_units_pinned
from alloys.web.middleware import page_units
from alloys.web.pages import with_json_twin

from .criteria import CRITERIA, Part
from .evidence import Evidence
from .forms import QUANTITY_KINDS, PartForm, without_notation
from .limits import INDICATIVE, RULE
from .selection import ASSUMPTIONS, Result, select

EXAMPLES = {
    "Ductile iron bracket, 40 lb": "family=ductile-iron&weight=40 lb&min_section=0.3 in"
    "&quantity=5000",
    "Thin zinc housing, 500,000 a year": "family=zinc&weight=0.2 lb&min_section=0.04 in"
    "&quantity=500000",
    "Stainless lever, 50 g": "family=stainless-steel&weight=50 g&size=80 mm&min_section=2 mm"
    "&tolerance=0.5 mm&surface_finish=3.2 µm",
}
LABELS = {key: own.label for key, own in CRITERIA.items()} | {
    "family": "Alloy family",
    "tolerance": "Tolerance, ±",
    "dimension": "on a length of",
    "surface_finish": "Surface finish, Ra",
    "size": "Size, longest",
}
ORDER = (
    *("weight", "size", "min_section", "max_section"),
    *("tolerance", "dimension", "surface_finish", "quantity"),
)


@require_safe
def selector(request: HttpRequest) -> HttpResponse:
    system, given, evidence = page_units(request), without_notation(request.GET), Evidence()
    params = in_shown_units(given, system, QUANTITY_KINDS)
    form = PartForm(params, evidence.families, system)
    problems, query = form.problems(), link(params)
    context: dict[str, Any] = {
        "inputs": _inputs(params, evidence, problems, system),
        "errors": [(LABELS.get(name, ""), messages) for name, messages in problems.items()],
        "examples": {name: link(QueryDict(own), units=system) for name, own in EXAMPLES.items()},
        "unit_links": unit_links(given, system, QUANTITY_KINDS),
        "is_round": form.cleaned_data.get("round"),
        "query": query,
        "rule": RULE,
        "indicative": INDICATIVE,
        "assumptions": ASSUMPTIONS,
    }
    if problems:
        return render(request, "alloys/processes/selector.html", context, status=400)

    part = form.part()
    results = select(evidence, part, system)
    weight = with_units_pinned(params, system, QUANTITY_KINDS).get("weight", "")
    context |= {
        "part": part,
        "requirements": part.described(system),
        "length": part.length_text(system),
        "results": [(result, _onward(result, part, weight)) for result in results],
        "has_candidates": results and results[0].is_candidate,
    }
    response = render(request, "alloys/processes/selector.html", context)
    return with_json_twin(response, reverse("api-process-selection") + query)


def _inputs(
    params: QueryDict, evidence: Evidence, problems: dict[str, list[str]], system: System
) -> list[dict[str, Any]]:
    families = [
        (own.key, "\N{EM SPACE}" * depth + own.name) for own, depth in evidence.families.walk()
    ]
    extras: dict[str, dict[str, Any]] = {"family": {"choices": [("", "Any"), *families]}}
    extras |= {name: {"unit": KINDS[QUANTITY_KINDS[name]].unit(system).symbol} for name in ORDER}
    return [
        {"name": name, "label": LABELS[name], "value": params.get(name, ""), **own}
        | {"errors": problems.get(name)}
        for name, own in extras.items()
    ]


def _onward(result: Result, part: Part, weight: str) -> dict[str, str]:
    """Return the query strings that carry a result on to the finder, molds and metalcasters."""
    shared = QueryDict(mutable=True)
    shared["family"] = part.family.key if part.family else ""
    shared["process"] = result.process.key
    return {
        "finder": link(shared, include_unstated="true"),
        "molds": link(shared),
        "metalcasters": link(shared, weight=weight.strip() or None),
    }

"""The process selector: a page that ranks the casting processes for a part."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.units import KINDS, System
from alloys.web.links import to_query_string, with_explicit_units
from alloys.web.pages import PageRequest

from .criteria import Part
from .evidence import Evidence
from .forms import QUANTITY_KINDS, PartForm, strip_drawing_notation
from .limits import INDICATIVE_NOTE, METHOD_PARAGRAPHS
from .selection import ASSUMPTIONS, Result, rank_processes

EXAMPLES = {
    "Ductile iron bracket, 40 lb": (
        "family=ductile-iron&weight=40 lb&min_section=0.3 in&quantity=5000"
    ),
    "Thin zinc housing, 500,000 a year": (
        "family=zinc&weight=0.2 lb&min_section=0.04 in&quantity=500000"
    ),
    "Stainless lever, 50 g": (
        "family=stainless-steel&weight=50 g&size=80 mm&min_section=2 mm"
        "&tolerance=0.5 mm&surface_finish=3.2 µm"
    ),
}
# In the order of the form on the page.
INPUT_LABELS = {
    "family": "Alloy family",
    "weight": "Weight",
    "size": "Size (longest)",
    "min_section": "Thinnest section",
    "max_section": "Thickest section",
    "tolerance": "Tolerance, ±",
    "dimension": "on a length of",
    "surface_finish": "Surface finish, Ra",
    "quantity": "Yearly quantity",
}


@require_safe
def selector(request: HttpRequest) -> HttpResponse:
    """Rank the processes for a part. With no requirements, show each one's typical limits."""
    page_request = PageRequest(request, QUANTITY_KINDS, strip_drawing_notation(request.GET))
    params = page_request.params
    system = page_request.system
    evidence = Evidence()  # What the sources say about the processes.
    form = PartForm(params, evidence.families)
    query_string = to_query_string(params)

    context: dict[str, Any] = {
        "inputs": _inputs(form, system),
        "errors": [
            (INPUT_LABELS.get(name, ""), messages) for name, messages in form.problems.items()
        ],
        "examples": {
            title: to_query_string(QueryDict(example), units=system)
            for title, example in EXAMPLES.items()
        },
        "is_round": form.cleaned_data.get("round"),
        "query_string": query_string,
        "method_paragraphs": (*METHOD_PARAGRAPHS, *ASSUMPTIONS),
        "indicative_note": INDICATIVE_NOTE,
    }
    if not form.problems:
        part = form.part()
        results = rank_processes(evidence, part, system)
        weight = with_explicit_units(params, system, QUANTITY_KINDS).get("weight", "")
        context |= {
            "part": part,
            "requirements": part.describe_requirements(system),
            "toleranced_length": part.length_text(system),
            "results": results,
            "result_cards": [
                (result, _next_step_query_strings(result, part, weight)) for result in results
            ],
            "has_candidates": any(result.is_candidate for result in results),
        }
    return page_request.render(
        "alloys/processes/selector.html",
        context,
        is_invalid=bool(form.problems),
        json_url=reverse("api-process-selection") + query_string,
    )


def _inputs(form: PartForm, system: System) -> list[dict[str, Any]]:
    """Describe the form's inputs for the template ``inputs.html``."""
    family_choices = [("", "Any")]
    for family, depth in form.families.walk():
        indent = "\N{EM SPACE}" * depth
        family_choices.append((family.key, indent + family.name))

    inputs = []
    for name, label in INPUT_LABELS.items():
        field: dict[str, Any] = {
            "name": name,
            "label": label,
            "value": form.params.get(name, ""),
            "errors": form.problems.get(name),
        }
        if name == "family":
            field["choices"] = family_choices
        else:
            field["unit"] = KINDS[QUANTITY_KINDS[name]].unit(system).symbol
        inputs.append(field)
    return inputs


def _next_step_query_strings(result: Result, part: Part, weight: str) -> dict[str, str]:
    """Return query strings that open other pages on this process and the part's metal."""
    params = QueryDict(mutable=True)
    params["family"] = part.family.key if part.family else ""
    params["process"] = result.process.key
    return {
        "finder": to_query_string(params, include_unstated="true"),
        "molds": to_query_string(params),
        "metalcasters": to_query_string(params, weight=weight.strip() or None),
    }

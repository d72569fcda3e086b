from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.models import Property
from alloys.search.requirements import Requirement
from alloys.search.vocabulary import Measure
from alloys.units import KINDS, format_quantity
from alloys.web.links import link
from alloys.web.pages import with_json_twin
from mmds import gaps
from mmds.filtersets import Match, MoldFilter
from mmds.listings import alloy_choices
from mmds.models import MoldMaterial
from mmds.profiles import Reading
from mmds.thermal import DIFFUSIVITY, NEEDED

from .compare import MOST_COMPARED
from .pages import page, parameters

USUAL_KEYS = (*NEEDED, DIFFUSIVITY)


@require_safe
def finder(request: HttpRequest) -> HttpResponse:
    kinds = {"temperature": "temperature", "liquidus": "temperature"} | {
        f"{prop.key}_{end}": prop.kind
        for prop in Property.objects.of_molds()
        for end in ("min", "max")
    }
    params = parameters(request, kinds)
    added = params.pop("add", [""])[-1]
    search = MoldFilter(params)
    context = _form(search, added) | {"search": search, "errors": search.errors}
    if search.errors:
        context["problems"] = [
            (name, messages, link(params, **{name: None}))
            for name, messages in search.errors.items()
        ]
    else:
        context |= _results(search)
    json_link = reverse("api-molds") + link(params)
    response = page(request, "finder", params, kinds, context | {"json_link": json_link})
    return with_json_twin(response, json_link)


def _form(search: MoldFilter, added: str) -> dict[str, Any]:
    params, measures = search.params, search.measures
    named = [name.rpartition("_")[0] for name in params if name.endswith(("_min", "_max"))]
    shown = [measures[k] for k in dict.fromkeys([*USUAL_KEYS, *named, added]) if k in measures]
    return {
        "added": added,
        "requirements": [_requirement(search, measure) for measure in shown],
        "addable": [measure for measure in measures.values() if measure not in shown],
        "datasets": alloy_choices(params.get("dataset", "")),
        "families": list(search.families.walk()),
        "processes": list(search.processes.walk()),
        "kinds": MoldMaterial.Kind.choices,
        "chosen": {name: params.getlist(name) for name in ("family", "process", "kind")},
    }


def _requirement(search: MoldFilter, measure: Measure) -> Requirement:
    names = (f"{measure.key}_min", f"{measure.key}_max")
    low, high = (str(search.params.get(name, "")) for name in names)
    errors = [message for name in names for message in search.errors.get(name, [])]
    return Requirement(measure, KINDS[measure.kind].unit(search.system).symbol, low, high, errors)


def _results(search: MoldFilter) -> dict[str, Any]:
    keys = dict.fromkeys([*USUAL_KEYS, *(bound.measure.key for bound in search.bounds)])
    columns = [search.measures[key] for key in keys if key in search.measures]
    matches, criteria = search.matches, list(_criteria(search))
    missing = gaps.missing_molds(search.molds, search.processes.by_key)
    return {
        "columns": columns,
        "groups": [[(m, _cells(search, m, columns)) for m in group] for group in search.groups],
        "count": len(matches),
        "unstated": sum(bool(match.unstated) for match in matches),
        "verdicts": Counter(match.softening.verdict for match in matches if match.softening),
        "active": [(label, address) for _, label, address in criteria],
        "left_out": list(_left_out(search, criteria)),
        "stated_only_link": link(search.params, include_unstated="false"),
        "missing_molds": missing,
        "asked_gaps": [gap for gap in missing if gap.process in search.cleaned["process"]],
        "missing_properties": gaps.missing_properties(search.molds, gaps.MECHANICAL),
        "complete": sum(not match.thermal.lacks for match in search.judged),
        "most_compared": MOST_COMPARED,
    }


def _cells(
    search: MoldFilter, match: Match, columns: list[Measure]
) -> list[tuple[Measure, Reading | None]]:
    readings = match.thermal.at(search.temperature) | match.matched
    return [(column, readings.get(column.key)) for column in columns]


def _criteria(search: MoldFilter) -> Iterator[tuple[str, str, str]]:
    """Yield each criterion's key, its words, and the address of the search without it."""

    def without(*names: str) -> str:
        rest: QueryDict = search.params.copy()
        for name in names:
            rest.pop(name, None)
        return link(rest)

    cleaned = search.cleaned
    if cleaned["q"]:
        yield "q", f"“{cleaned['q']}”", without("q")
    if search.alloys:
        names = " or ".join(map(str, search.alloys))
        label = f"{search.dataset} ({names})" if search.dataset else names
        yield "family", label, without("family", "dataset", "liquidus")
    if keys := cleaned["process"]:
        names = " or ".join(search.processes.by_key[key].name for key in keys)
        yield "process", f"Process: {names}", without("process")
    if keys := cleaned["kind"]:
        yield "kind", f"Kind: {' or '.join(keys)}", without("kind")
    for bound in search.bounds:
        key, label = bound.measure.key, bound.describe(search.system)
        if cleaned["temperature"] is not None and search.properties[key].varies_with_temperature:
            label += f" at {format_quantity(search.temperature, 'temperature', search.system)}"
        yield key, label, without(f"{key}_min", f"{key}_max")


def _left_out(search: MoldFilter, criteria: list[tuple[str, str, str]]) -> Iterator[dict[str, Any]]:
    """Count the records that one criterion alone keeps out, and those of them that lack data."""
    for key, label, address in criteria:
        if own := [match for match in search.judged if match.failed == [key]]:
            silent = sum(key in match.unstated for match in own)
            yield {"label": label, "link": address, "count": len(own), "silent": silent}

"""The lists from which a calculator's dataset is chosen. A long one gets a search box."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alloys.datasheet.sections import section_text
from alloys.filtersets import DatasetFilter
from alloys.models import Dataset
from alloys.models.cache import CatalogueCache
from alloys.search.conditions import has
from alloys.units import System
from alloys.web.middleware import page_units

MOST_LISTED = 300
LISTED_OF_MANY = 50
ORDER = ("grade__family__position", "grade__sort_key", "slug")
USABLE: dict[str, Callable[[], Q]] = {
    "life": lambda: has("strain_life"),
    "defects": lambda: (
        (has("uts") & (has("hardness_brinell") | has("hardness_vickers")))
        | has("dendrite_arm_spacing")
        | has("max_pore_size")
    ),
}


class Choices(dict[str, list[tuple[str, str]]]):
    """Labelled slugs by family. ``unlisted`` counts the datasets that only a search reaches."""

    purpose: str
    unlisted: int


def material_choices(system: System, also: Sequence[str], purpose: str = "life") -> Choices:
    """Return the usable datasets, or the first of many, and any others named."""
    usable = Dataset.objects.published().filter(USABLE[purpose]())
    ids, unlisted = CatalogueCache().get_or_set(
        ("materials", purpose), lambda: _first(usable.order_by(*ORDER))
    )
    return _choices(system, ids, also, purpose, unlisted)


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    """Answer a picker's search box with its new options, which keep the chosen one."""
    given, system = request.GET, page_units(request)
    purpose, text = given.get("for", "life"), given.get("q", "").strip()
    if purpose not in USABLE:
        return HttpResponseBadRequest("for must be life or defects.", content_type="text/plain")
    chosen = next((str(given[name]) for name in given if name.startswith("dataset")), "")
    refusal = ""
    if text:
        params = QueryDict(mutable=True)
        params["q"] = text
        asked = DatasetFilter(params)
        matches: Any = asked.qs
        refusal = " ".join(asked.errors.get("q", ()))
        ids, unlisted = _first(matches.filter(USABLE[purpose]()))
        choices = _choices(system, ids, [chosen], purpose, unlisted)
    else:
        choices = material_choices(system, [chosen], purpose)
    context = {"materials": choices, "chosen": chosen, "blank": refusal or given.get("blank", "")}
    return render(request, "fatigue/material_matches.html", context, status=400 if refusal else 200)


def _first(datasets: QuerySet[Dataset]) -> tuple[list[int], int]:
    ids = list(datasets.values_list("pk", flat=True))
    listed = ids if len(ids) <= MOST_LISTED else ids[:LISTED_OF_MANY]
    return listed, len(ids) - len(listed)


def _choices(
    system: System, ids: list[int], also: Sequence[str], purpose: str, unlisted: int
) -> Choices:
    named = Q(slug__in=[slug for slug in also if slug.isascii() and slug.isprintable()])
    datasets = Dataset.objects.published().filter(Q(pk__in=ids) | named).with_names()
    groups = Choices()
    groups.purpose, groups.unlisted = purpose, unlisted
    seen: Counter[str] = Counter()
    for dataset in datasets.order_by(*ORDER):
        facts = (
            dataset.name,
            dataset.sample or section_text(dataset, system),
            dataset.process,
            dataset.source,
        )
        label = " · ".join(map(str, filter(None, facts)))
        seen[label] += 1
        groups.setdefault(dataset.grade.family.name, []).append(
            (dataset.slug, label + f" ({seen[label]})" * (seen[label] > 1))
        )
    return groups

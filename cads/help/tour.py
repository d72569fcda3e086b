"""The five-minute tour."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fatigue.calculators import hub

from .examples import example_dataset, search

YIELD_STRENGTH, ELONGATION = 350, 6  # MPa and percent: an invented bracket's requirements.


@require_safe
def tour(request: HttpRequest) -> HttpResponse:
    needs = {
        "yield_strength_min": f"{YIELD_STRENGTH} MPa",
        "elongation_min": f"{ELONGATION} %",
        "family": "iron",
    }
    context = {
        "everything": search(),
        "by_name": search(q="a356 t6"),
        "by_need": search(**needs),
        "guaranteed": search(**needs, basis="minimum"),
        "with_constants": search(has="strain_life"),
        "yield_strength": YIELD_STRENGTH,
        "elongation": ELONGATION,
        "dataset": example_dataset(),
        "compared": hub.published_datasets()[-3:],
    }
    return render(request, "cads/help/tour.html", context)

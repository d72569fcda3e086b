"""The five-minute tour of the site."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from alloys.web.pages import PageRequest
from fatigue.calculators import hub

from .examples import comparison_url, example_dataset, finder_search

# The requirements of a made-up bracket.
YIELD_STRENGTH_MPA = 350
ELONGATION_PERCENT = 6


@require_safe
def tour(request: HttpRequest) -> HttpResponse:
    """Show the tour, with counts and links taken from the catalogue as it is now."""
    dataset = example_dataset()
    requirements = {
        "yield_strength_min": f"{YIELD_STRENGTH_MPA} MPa",
        "elongation_min": f"{ELONGATION_PERCENT} %",
        "family": "iron",
    }
    context = {
        "everything": finder_search(),
        "by_name": finder_search(q="a356 t6"),
        "by_requirements": finder_search(**requirements),
        "minimums_only": finder_search(**requirements, basis="minimum"),
        "with_constants": finder_search(has="strain_life"),
        "yield_strength": YIELD_STRENGTH_MPA,
        "elongation": ELONGATION_PERCENT,
        "dataset": dataset,
        "dataset_query": f"?dataset={dataset.slug}" if dataset else "",
        # The last three alloys of the fatigue example, a study of a wheel hub, are ductile irons.
        "comparison_url": comparison_url(hub.published_datasets()[-3:]),
    }
    return PageRequest(request).render("cads/help/tour.html", context)

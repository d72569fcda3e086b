"""Serve a dataset's strain-life and cyclic stress-strain plots as files."""

from functools import partial

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from alloys.plots.responses import plot_response
from alloys.web.pages import visible_or_404
from fatigue.calculators.curves import fatigue_plots


@require_safe
def dataset_plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    """Serve the plot that ``fatigue_plots`` returns under ``name``, in the format ``suffix``."""
    dataset = visible_or_404(request, slug)
    return plot_response(request, partial(fatigue_plots, dataset), name, suffix, slug)

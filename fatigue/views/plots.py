from functools import partial

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from alloys.plots.responses import plot_response
from alloys.web.pages import visible_or_404
from fatigue.calculators.curves import fatigue_plots


@require_safe
def plot(request: HttpRequest, slug: str, name: str, suffix: str) -> HttpResponse:
    return plot_response(
        request, partial(fatigue_plots, visible_or_404(request, slug)), name, suffix, slug
    )

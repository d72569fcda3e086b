"""Serve a calculator's plot, which arrives as a signed token in the URL."""

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from alloys.plots.links import plot_from_token
from alloys.plots.responses import plot_response


@require_safe
def signed_plot(request: HttpRequest, token: str, suffix: str) -> HttpResponse:
    plot = plot_from_token(token)
    if plot is None:
        raise Http404
    name = slugify(plot.title)
    # The token's numbers are already in the units to show, so the lambda ignores ``system``.
    return plot_response(request, lambda system: {name: plot}, name, suffix, slug="cads")

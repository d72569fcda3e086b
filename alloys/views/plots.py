from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from alloys.plots.addresses import plot_at
from alloys.plots.responses import plot_response


@require_safe
def signed_plot(request: HttpRequest, token: str, suffix: str) -> HttpResponse:
    plot = plot_at(token)
    if plot is None:
        raise Http404
    name = slugify(plot.title)
    return plot_response(request, lambda system: {name: plot}, name, suffix, "cads")

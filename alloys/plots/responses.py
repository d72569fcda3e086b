"""Serve a plot as a picture or as its data."""

import hashlib
from collections.abc import Callable, Iterator, Mapping

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header, quote_etag

from alloys.spreadsheets.writing import csv_bytes
from alloys.units import System
from alloys.web.forms import system_of

from .spec import Plot

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png", "csv": "text/csv; charset=utf-8"}


def plot_response(
    request: HttpRequest,
    plots: Callable[[System], Mapping[str, Plot]],
    name: str,
    suffix: str,
    slug: str,
) -> HttpResponse:
    """Answer with the plot ``name`` from those that ``plots`` gives for the request's units."""
    system = system_of(request.GET.get("units") or "si")
    if system is None:
        return HttpResponseBadRequest("units must be si or us.", content_type="text/plain")
    plot = plots(system).get(name)
    if plot is None or suffix not in MEDIA_TYPES:
        raise Http404
    etag = quote_etag(hashlib.sha256(repr(plot).encode()).hexdigest()[:32])
    response = get_conditional_response(request, etag) or HttpResponse(
        content_of(plot, suffix), content_type=MEDIA_TYPES[suffix]
    )
    response["ETag"] = etag
    response["Cache-Control"] = "private, no-cache"  # Asked for again, a withdrawn plot is gone.
    disposition = content_disposition_header(suffix == "csv", f"{slug}-{name}.{suffix}")
    response["Content-Disposition"] = disposition or "inline"
    return response


def content_of(plot: Plot, suffix: str) -> bytes:
    if suffix == "csv":
        return csv_bytes(_table(plot))
    from . import drawing

    return drawing.svg(plot) if suffix == "svg" else drawing.png(plot)


def _table(plot: Plot) -> Iterator[tuple[object, ...]]:
    if plot.bars:
        yield (plot.y.title, "Series", plot.x.title)
        yield from ((bar.label, bar.series, bar.end) for bar in plot.bars)
        return
    yield (
        "Series",
        plot.x.title,
        plot.y.title,
        *["Share"] * any(line.shares for line in plot.lines),
    )
    for line in plot.lines:
        columns = filter(None, (line.x, line.y, line.shares))
        yield from ((line.label, *point) for point in zip(*columns, strict=True))
    yield from ((mark.label, mark.x, mark.y) for mark in plot.marks)

"""Serve a plot as SVG, as PNG, or as a CSV file of its data."""

import hashlib
from collections.abc import Callable, Iterator, Mapping

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header, quote_etag

from alloys.spreadsheets.writing import csv_bytes
from alloys.units import System
from alloys.web.forms import system_of

from .layout import lay_out
from .png import paint_png
from .spec import Plot
from .svg import paint_svg

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png", "csv": "text/csv; charset=utf-8"}


def plot_response(
    request: HttpRequest,
    plots: Callable[[System], Mapping[str, Plot]],
    name: str,
    suffix: str,
    slug: str,
) -> HttpResponse:
    """Respond with one plot, in a file called ``slug-name.suffix``.

    ``plots`` is called with the request's unit system, and returns the available plots by name.
    """
    system = system_of(request.GET.get("units") or "si")
    if system is None:
        return HttpResponseBadRequest("units must be si or us.", content_type="text/plain")
    plot = plots(system).get(name)
    if plot is None or suffix not in MEDIA_TYPES:
        raise Http404

    etag = quote_etag(hashlib.sha256(repr(plot).encode()).hexdigest()[:32])
    response = get_conditional_response(request, etag)
    if response is None:
        response = HttpResponse(plot_file(plot, suffix), content_type=MEDIA_TYPES[suffix])
    response["ETag"] = etag
    # The browser must check each time, so that it stops showing a dataset that was unpublished.
    response["Cache-Control"] = "private, no-cache"
    disposition = content_disposition_header(
        as_attachment=suffix == "csv", filename=f"{slug}-{name}.{suffix}"
    )
    response["Content-Disposition"] = disposition or "inline"
    return response


def plot_file(plot: Plot, suffix: str) -> bytes:
    """Return the plot in one of the formats of ``MEDIA_TYPES``."""
    if suffix == "svg":
        return paint_svg(lay_out(plot))
    if suffix == "png":
        return paint_png(lay_out(plot))
    return csv_bytes(_bar_rows(plot) if plot.bars else _line_rows(plot))


def _bar_rows(plot: Plot) -> Iterator[tuple[object, ...]]:
    yield plot.y.title, "Series", plot.x.title
    for bar in plot.bars:
        yield bar.label, bar.series, bar.end


def _line_rows(plot: Plot) -> Iterator[tuple[object, ...]]:
    headings = ["Series", plot.x.title, plot.y.title]
    if any(line.shares for line in plot.lines):
        headings.append("Share")  # The size of each bubble in a bubble plot.
    yield tuple(headings)
    for line in plot.lines:
        columns = [line.x, line.y]
        if line.shares:
            columns.append(line.shares)
        for numbers in zip(*columns, strict=True):
            yield line.label, *numbers
    for mark in plot.marks:  # Labelled points.
        yield mark.label, mark.x, mark.y

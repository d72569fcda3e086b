"""Build the URLs from which a page loads a plot and offers its downloads.

A plot of stored data, such as a dataset's curve, has a route of its own. A calculator's plot is not
stored anywhere, so the whole plot is put into its URL as a signed token.
"""

import base64
from dataclasses import astuple
from typing import Any

from django.core import signing
from django.urls import reverse

from .responses import MEDIA_TYPES, plot_file
from .spec import Axis, Bar, Line, Mark, Plot

MAX_TOKEN_LENGTH = 3800  # Common servers refuse a request line of over 4 kB.
SALT = "plot"


def links_to(plot: Plot) -> dict[str, str]:
    """Return a calculated plot's URLs, by file suffix.

    A plot that is too large for a token gets ``data:`` URLs, which contain the file itself. Such
    a plot has no PNG.
    """
    fields = _rounded(astuple(plot))  # Rounding shortens the token.
    token = signing.Signer(salt=SALT).sign_object(fields, compress=True)
    if len(token) > MAX_TOKEN_LENGTH:
        return {suffix: _data_url(plot, suffix) for suffix in ("svg", "csv")}
    return {suffix: reverse("plot", args=[token, suffix]) for suffix in MEDIA_TYPES}


def links_by_route(route: str, route_args: list[str], query_string: str) -> dict[str, str]:
    """Return the URLs of a plot of stored data, by file suffix (the route's last argument)."""
    return {
        suffix: reverse(route, args=[*route_args, suffix]) + query_string for suffix in MEDIA_TYPES
    }


def plot_from_token(token: str) -> Plot | None:
    """Return the plot that ``links_to`` signed, or None if the signature is wrong."""
    try:
        fields = signing.Signer(salt=SALT).unsign_object(token)
    except signing.BadSignature:
        return None
    # A token from an earlier release may lack the later fields.
    title, x, y, lines, marks, shaded, caption, bars, *later_fields = _rounded(fields)
    return Plot(
        title,
        Axis(*x),
        Axis(*y),
        tuple(Line(*line) for line in lines),
        tuple(Mark(*mark) for mark in marks),
        shaded,
        caption,
        tuple(Bar(*bar) for bar in bars),
        *later_fields,
    )


def _rounded(value: Any) -> Any:
    """Round nested floats to five significant figures, and turn lists into tuples."""
    if isinstance(value, tuple | list):
        return tuple(map(_rounded, value))
    if isinstance(value, float):
        return float(f"{value:.5g}")
    return value


def _data_url(plot: Plot, suffix: str) -> str:
    media_type = MEDIA_TYPES[suffix].replace(" ", "")
    content = base64.b64encode(plot_file(plot, suffix)).decode()
    return f"data:{media_type};base64,{content}"

"""Give any plot an address, so that a calculator's page need not wait for its drawing.

The plot itself travels in the address, signed, which leaves the server with nothing to remember.
"""

import base64
from dataclasses import astuple
from typing import Any

from django.core import signing
from django.urls import reverse

from .responses import MEDIA_TYPES, content_of
from .spec import Axis, Bar, Line, Mark, Plot

LONGEST_ADDRESS = 3800  # Common servers refuse a request line of over 4 kB.
SALT = "plot"


def _rounded(content: Any) -> Any:
    if isinstance(content, tuple | list):
        return tuple(map(_rounded, content))
    return float(f"{content:.5g}") if isinstance(content, float) else content


def links_to(plot: Plot) -> dict[str, str]:
    """Return the plot's address by suffix. One too large for an address is drawn into the page."""
    token = signing.Signer(salt=SALT).sign_object(_rounded(astuple(plot)), compress=True)
    if len(token) <= LONGEST_ADDRESS:
        return {suffix: reverse("plot", args=[token, suffix]) for suffix in MEDIA_TYPES}
    encoded = {
        suffix: base64.b64encode(content_of(plot, suffix)).decode() for suffix in ("svg", "csv")
    }
    return {
        suffix: f"data:{MEDIA_TYPES[suffix].replace(' ', '')};base64,{own}"
        for suffix, own in encoded.items()
    }


def links_by_route(route: str, names: list[str], query: str) -> dict[str, str]:
    """Return the addresses of a plot that has a route of its own, which ends in the suffix."""
    return {suffix: reverse(route, args=[*names, suffix]) + query for suffix in MEDIA_TYPES}


def plot_at(token: str) -> Plot | None:
    try:
        title, x, y, lines, marks, shaded, caption, bars, *layout = _rounded(
            signing.Signer(salt=SALT).unsign_object(token)
        )
    except signing.BadSignature:
        return None
    return Plot(
        title,
        Axis(*x),
        Axis(*y),
        tuple(Line(*line) for line in lines),
        tuple(Mark(*mark) for mark in marks),
        shaded,
        caption,
        tuple(Bar(*bar) for bar in bars),
        *layout,
    )

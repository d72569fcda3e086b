"""Addresses that carry a page's state."""

from collections.abc import Mapping
from typing import Any

from django.core.paginator import Page
from django.http import QueryDict

from alloys.units import KINDS, SYSTEMS, System, is_bare

# The kind of each page parameter that is a quantity. An app adds its own when it starts.
QUANTITY_PARAMETERS = {"section_thickness": "length", "temperature": "temperature"}


def link(params: QueryDict, /, **changes: str | int | None) -> str:
    """Return a query string with some parameters replaced. Blanks and ``None`` are left out."""
    query = QueryDict(mutable=True)
    for name, given in params.lists():
        query.setlist(name, [text for text in given if text.strip()])
    for name, text in changes.items():
        query.setlist(name, [] if text is None else [str(text)])
    return f"?{query.urlencode()}"


def page_links(params: QueryDict, page: Page[Any]) -> dict[str, str]:
    return {
        "previous": link(params, page=page.number - 1) if page.has_previous() else "",
        "next": link(params, page=page.number + 1) if page.has_next() else "",
    }


def with_units_pinned(params: QueryDict, system: System, kinds: Mapping[str, str]) -> QueryDict:
    """Write the unit beside each bare number, so that a change of units keeps its meaning."""
    pinned = params.copy()
    for name, given in params.lists():
        kind = KINDS.get(kinds.get(name, ""))
        if kind and kind.us:
            symbol = kind.unit(system).symbol
            pinned.setlist(name, [f"{t.strip()} {symbol}" if is_bare(t) else t for t in given])
    return pinned


def in_shown_units(params: QueryDict, shown: System, kinds: Mapping[str, str]) -> QueryDict:
    """Return the parameters with ``units`` set to those that the page shows.

    A link must mean the same to everyone, so its bare numbers stay SI whatever the cookie says.
    """
    if params.get("units"):
        return params.copy()
    params = params.copy() if shown == "si" else with_units_pinned(params, "si", kinds)
    params["units"] = shown
    return params


def unit_links(params: QueryDict, shown: System, kinds: Mapping[str, str]) -> dict[System, str]:
    """Return the address of the same page in each system of units."""
    params = in_shown_units(params, shown, kinds)
    pinned = with_units_pinned(params, shown, kinds)
    return {to: link(params if to == shown else pinned, units=to) for to in SYSTEMS}

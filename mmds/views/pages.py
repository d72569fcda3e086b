"""What the pages share: their parameters in the units shown, and their frame."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from alloys.web.links import in_shown_units, link, unit_links
from alloys.web.middleware import page_units

TABS = {"molds": "Find", "molds-compare": "Compare", "molds-solidification": "Solidification time"}


def parameters(request: HttpRequest, kinds: Mapping[str, str]) -> QueryDict:
    return in_shown_units(request.GET, page_units(request), kinds)


def page(
    request: HttpRequest,
    template: str,
    params: QueryDict,
    kinds: Mapping[str, str],
    context: Mapping[str, Any],
) -> HttpResponse:
    links = unit_links(params, page_units(request), kinds)
    response = render(
        request,
        f"mmds/{template}.html",
        {"params": params, "tabs": TABS, "unit_links": links, **context},
        status=400 if context.get("errors") and not context.get("is_asking") else 200,
    )
    if "HX-Request" in request.headers:
        response["HX-Replace-Url"] = request.path + link(params)
    return response

"""The site's one navigation: sections in the header, and the tools of the alloys below it."""

from typing import Any

from django import template

register = template.Library()

SECTIONS = {
    "Alloys": "/",
    "Fatigue": "/fatigue/",
    "Processes": "/processes/",
    "Molds": "/molds/",
    "Foundries": "/metalcasters/",
    "Help": "/help/",
}
ALLOY_TOOLS = {
    "Find": ("/",),
    "Browse": ("/browse/", "/grades/"),
    "Chart": ("/chart/",),
    "Compare": ("/compare/",),
    "Identify": ("/identify/",),
    "Sources": ("/sources/",),
}


def _path(context: template.Context) -> str:
    return str(getattr(context.get("request"), "path", ""))


def _section(path: str) -> str:
    return next((name for name, start in reversed(SECTIONS.items()) if path.startswith(start)), "")


@register.inclusion_tag("links.html", takes_context=True)
def site_sections(context: template.Context) -> dict[str, Any]:
    current = _section(_path(context))
    return {"links": [(name, address, name == current) for name, address in SECTIONS.items()]}


@register.inclusion_tag("tabs.html", takes_context=True)
def alloy_tools(context: template.Context) -> dict[str, Any]:
    path = _path(context)
    links = [
        (name, starts[0], path == "/" if starts == ("/",) else path.startswith(starts))
        for name, starts in ALLOY_TOOLS.items()
    ]
    return {"links": links if _section(path) == "Alloys" else [], "label": "Alloy tools"}

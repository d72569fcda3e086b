from functools import cache
from html import escape
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from alloys.datasheet import sections
from alloys.models import Dataset, Property
from alloys.plots.addresses import links_by_route, links_to
from alloys.plots.spec import Plot
from alloys.units import Amount, System, format_amount, format_number, format_quantity, shown_symbol

register = template.Library()

BASIS_MARKS = {
    "measured": ("meas", "measured in a test"),
    "analysed": ("meas", "analysed"),
    "typical": ("typ", "typical, not guaranteed"),
    "derived": ("der", "derived from other values"),
    "design": ("des", "a design allowable"),
    "minimum": ("min", "specified minimum"),
    "maximum": ("max", "specified maximum"),
    "specified": ("spec", "specified"),
}


@register.simple_tag(takes_context=True)
def amount(context: template.Context, published: Amount, kind: str) -> str:
    return format_amount(published, kind, context["units"])


@register.filter
def unit_in(kind: str, system: System) -> str:
    return shown_symbol(kind, system)


@register.filter
def section_in(dataset: Dataset, system: System) -> str:
    return sections.section_text(dataset, system)


@register.filter
def symbol(text: str) -> str:
    """Typeset ``σ′_f`` with its subscript."""
    letter, _, subscript = text.partition("_")
    if not subscript:
        return format_html("<var>{}</var>", letter) if letter else ""
    return format_html("<var>{}<sub>{}</sub></var>", letter, subscript)


@register.filter
def explained(prop: Property) -> str:
    """Name a property, with its explanation at hand and a link to it in the glossary."""
    if not prop.explanation:
        return prop.label
    entry = f"/help/glossary/#{prop.key}"
    return format_html('<a class="term" href="{}" title="{}">{}</a>', entry, prop.explanation, prop)


@register.filter
def basis_mark(figure: Any) -> str:
    return _basis_mark(figure.basis, figure.basis_inferred)


@cache
def _basis_mark(basis: str, is_inferred: bool) -> str:
    short, meaning = BASIS_MARKS[basis]
    if is_inferred:
        short, meaning = f"{short}*", f"{meaning}; our reading, as the source does not say"
    return format_html('<abbr class="basis {}" title="{}">{}</abbr>', basis, meaning, short)


@register.filter
def dataset_line(dataset: Dataset, system: System) -> str:
    section = dataset.section and f"{sections.section_text(dataset, system)} section"
    parts = (dataset.grade.family, dataset.standard, dataset.process, section, dataset.sample)
    return " · ".join(map(str, filter(None, parts)))


@register.filter
def tick(dataset: Dataset) -> str:
    """The box that adds a dataset to the comparison. Live forms are not to refresh for it."""
    slug, name, source = map(escape, (dataset.slug, dataset.name, dataset.source.name))
    return SafeString(
        f'<input type="checkbox" class="tick" form="compare-tray" name="dataset" value="{slug}" '
        f'aria-label="Compare {name}, {source}" data-name="{name}" data-waits>'
    )


@register.inclusion_tag("alloys/plot.html", takes_context=True)
def plot_figure(context: template.Context, plot: Plot, route: str, name: str) -> dict[str, Any]:
    """Show a plot of the context's dataset. The browser fetches it beside the page."""
    slug, query = context["dataset"].slug, f"?units={context['units']}"
    query += "&preview=true" * bool(context.get("is_preview"))
    return {"plot": plot, "links": links_by_route(route, [slug, name], query)}


@register.inclusion_tag("alloys/plot.html")
def computed_plot(plot: Plot) -> dict[str, Any]:
    return {"plot": plot, "links": links_to(plot)}


@register.simple_tag(takes_context=True)
def quantity(context: template.Context, computed: Amount | float, kind: str) -> str:
    return format_quantity(computed, kind, context["units"])


@register.simple_tag(takes_context=True)
def number(context: template.Context, computed: float, kind: str) -> str:
    return format_number(computed, kind, context["units"])

from typing import Any

from django import template

from alloys.models import Dataset
from alloys.units import System, format_number, format_quantity

register = template.Library()

MINUTE, HOUR = 60, 3600


@register.inclusion_tag("mmds/dataset_links.html")
def mold_links(dataset: Dataset) -> dict[str, Any]:
    """Lead from an alloy's datasheet to its molds and its solidification time."""
    return {"dataset": dataset}


@register.filter
def seconds(time: float) -> str:
    """
    >>> seconds(2416.8), seconds(4.567)
    ('2417', '4.57')
    """
    return format_number(time, "number", "si", step=1 if time >= 100 else None)


@register.filter
def in_longer_units(time: float) -> str:
    """
    >>> in_longer_units(2417), in_longer_units(9000), in_longer_units(45)
    ('40.3 min', '2.50 h', '')
    """
    unit, length = ("h", HOUR) if time >= 2 * HOUR else ("min", MINUTE)
    return f"{format_number(time / length, 'number', 'si')} {unit}" if time >= MINUTE else ""


@register.simple_tag
def as_used(number: float, kind: str, system: System) -> str:
    """Show an input with enough figures to repeat the calculation by hand."""
    return format_quantity(number, kind, system, figures=4)

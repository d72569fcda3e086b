import math
from typing import Any

from django import template

from alloys.models import Dataset, Family, Property
from alloys.models.trees import Tree
from alloys.properties import representative
from alloys.units import System, format_number, format_quantity
from fatigue.calculators.curves import fatigue_plots
from fatigue.calculators.estimates import metal_of
from fatigue.calculators.materials import CONSTANT_KINDS, LABELS, Material, material_from
from fatigue.laws import DomainError

register = template.Library()


@register.inclusion_tag("fatigue/datasheet_panel.html", takes_context=True)
def strain_life_panel(context: template.Context, dataset: Dataset) -> dict[str, Any]:
    """Draw a dataset's curves on its datasheet, or say why there are none."""
    system = context["units"]
    stated = representative.room_numbers(dataset.values.all())
    if missing := [key for key in representative.LIFE_CONSTANTS if key not in stated]:
        labels = ", ".join(prop.label.lower() for prop in Property.objects.filter(key__in=missing))
        return {"obstacle": f"The dataset lacks these constants: {labels}."}
    try:
        law = material_from(dataset).law
    except DomainError as error:
        return {"obstacle": str(error)}
    return {
        "dataset": dataset,
        "units": system,
        "is_preview": context.get("is_preview"),
        "plots": fatigue_plots(dataset, system),
        "law": law,
        "modulus": format_quantity(law.elastic_modulus, "modulus", system, figures=4),
        "k": format_quantity(law.cyclic_strength_coefficient, "stress", system),
        "n": format_number(law.cyclic_strain_hardening_exponent, "number", system),
    }


@register.simple_tag
def can_estimate(dataset: Dataset) -> bool:
    stated = representative.room_numbers(dataset.values.all())
    is_complete = all(key in stated for key in representative.LIFE_CONSTANTS)
    return (
        "uts" in stated
        and not is_complete
        and bool(metal_of(dataset.grade.family, Tree(Family.objects.all())))
    )


@register.simple_tag(takes_context=True)
def constants_line(context: template.Context, material: Material) -> str:
    texts = {
        LABELS[key][1]: format_quantity(number, CONSTANT_KINDS[key], context["units"], figures=4)
        for key, number in material.constants.items()
    }
    return ", ".join(f"{symbol} = {text}" for symbol, text in texts.items())


@register.filter
def life(cycles: float | None, otherwise: str = "unlimited") -> str:
    return (
        otherwise if cycles is None or cycles == math.inf else format_number(cycles, "cycles", "si")
    )


@register.filter
def percent(ratio: float, figures: int | None = None) -> str:
    return format_quantity(100 * ratio, "percent", figures=figures)


@register.filter
def stress_in(stress: float, system: System) -> str:
    return format_number(round(stress, 3), "stress", system)

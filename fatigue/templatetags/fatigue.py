from typing import Any

from django import template

from alloys import figures
from alloys.models import Dataset, Property
from alloys.units import format_number, format_quantity
from fatigue.curves import fatigue_plots
from fatigue.laws import DomainError
from fatigue.materials import material_from

register = template.Library()


@register.inclusion_tag("fatigue/datasheet_panel.html", takes_context=True)
def strain_life_panel(context: template.Context, dataset: Dataset) -> dict[str, Any]:
    """Draw a dataset's curves on its datasheet, or say why there are none."""
    system = context["units"]
    stated = figures.room_numbers(dataset.values.all())
    if missing := [key for key in figures.LIFE_CONSTANTS if key not in stated]:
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

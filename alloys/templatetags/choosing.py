from django import template

from alloys.choosing.comparison import difference_text
from alloys.choosing.specifications import Check
from alloys.choosing.substitutes import Difference
from alloys.elements import ELEMENTS
from alloys.units import KINDS, System, format_amount, format_quantity

register = template.Library()


@register.filter
def change(difference: Difference, system: System) -> str:
    own, other = difference.own, difference.other
    if difference.key not in ELEMENTS:
        return difference_text(other.number, own.number, difference.kind, system)
    one, two = ("≤ " * f.is_ceiling + f"{f.number:.3g}" for f in (other, own))
    return f"{one} against {two} %"


@register.filter
def as_given(check: Check, system: System) -> str:
    if check.given is None:
        return ""
    if check.given.value is None:
        return format_amount(check.given, check.kind, system)
    return format_quantity(check.given.value, check.kind, system, figures=5).split()[0]


@register.filter
def margin(check: Check, system: System) -> str:
    if check.margin is None:
        return ""
    if check.margin == 0:
        return "at the limit"
    rounded = float(f"{abs(check.margin) / KINDS[check.kind].shown_unit(system).factor:.3g}")
    share = f" ({float(f'{100 * abs(check.share):.2g}'):g} %)" if check.share else ""
    return f"{rounded:g} {'inside' if check.margin > 0 else 'outside'}{share}"

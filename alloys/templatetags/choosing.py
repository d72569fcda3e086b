from django import template

from alloys.choosing.differences import difference_text
from alloys.choosing.specifications import Check
from alloys.choosing.substitutes import Difference
from alloys.elements import ELEMENTS
from alloys.units import KINDS, System, format_amount, format_quantity

register = template.Library()
CLOSE = 0.005  # The most that rounding to three figures moves a limit.


@register.filter
def change(difference: Difference, system: System) -> str:
    own, other = difference.own, difference.other
    if difference.key not in ELEMENTS:
        is_rough = any(figure.least != figure.number for figure in (own, other))
        return "≈ " * is_rough + difference_text(other.number, own.number, difference.kind, system)
    one, two = ("≤ " * f.is_ceiling + f"{f.number:.3g}" for f in (other, own))
    return f"{one} against {two} %"


@register.filter
def limit(check: Check, system: System) -> str:
    """65 ksi is written as 448 MPa, but not beside a result of 448 that fails it."""
    unit, ends = KINDS[check.kind].shown_unit(system), check.limit.numbers
    is_close = check.margin and check.share and abs(check.share) < CLOSE
    if not is_close or check.kind != "stress":
        return format_amount(check.limit, check.kind, system)
    figures = "–".join(f"{unit.from_si(end):.6g}" for end in ends)
    signs = "><" if check.limit.exclusive else "≥≤"
    return figures if len(ends) == 2 else f"{signs[check.limit.low is None]} {figures}"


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

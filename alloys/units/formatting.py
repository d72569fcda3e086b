"""SI numbers in, text for people out."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

from .parsing import Amount
from .table import KINDS, System

COMPUTED_FIGURES = 3
LARGEST_ROUNDING = 0.01
_WIDE = Context(prec=100, rounding=ROUND_HALF_UP)
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def convert(number: float | None, kind: str, system: System) -> float | None:
    """Return an SI number in the API's unit for ``system``."""
    return None if number is None else KINDS[kind].unit(system).from_si(number)


def shown_symbol(kind: str, system: System) -> str:
    return KINDS[kind].shown_unit(system).symbol


def format_number(number: float, kind: str, system: System, step: float | None = None) -> str:
    """Write a number to the precision ``step`` that its source gave, else to three figures.

    >>> format_number(579, "stress", "us", step=1), format_number(170000, "modulus", "si")
    ('84.0', '170')
    """
    unit = KINDS[kind].shown_unit(system)
    shown = unit.from_si(number)
    if step:
        place = math.floor(math.log10(step / unit.factor) + 1e-9)
        # A one-figure value such as 0.1 cal/(g·K) must not turn into 400 J/(kg·K).
        while kind != "temperature" and abs(round(shown, -place) - shown) > LARGEST_ROUNDING * abs(
            shown
        ):
            place -= 1
    elif kind == "temperature" or shown == 0:
        place = 0
    else:
        place = math.floor(math.log10(abs(shown))) - COMPUTED_FIGURES + 1
    rounded = Decimal(repr(shown)).quantize(Decimal(1).scaleb(place), context=_WIDE) or Decimal(0)
    if abs(rounded) >= 10**6:
        mantissa, _, exponent = f"{rounded.normalize():e}".partition("e")
        power = "10" + str(int(exponent)).translate(SUPERSCRIPT)
        text = power if mantissa == "1" else f"{mantissa}×{power}"
    else:
        text = f"{rounded:f}"
    return text.replace("-", "−")


def format_amount(amount: Amount, kind: str, system: System) -> str:
    """Write a number, range, bound or description, without its unit.

    >>> format_amount(Amount(high=0.35, step=0.01), "percent", "si")
    '≤ 0.35'
    """
    ends = [format_number(number, kind, system, amount.step) for number in amount.numbers]
    if not ends:
        return amount.text
    if len(ends) == 2:
        return (" to " if ends[0].startswith("−") else "–").join(ends)
    if amount.high is not None:
        return f"{'<' if amount.exclusive else '≤'} {ends[0]}"
    if amount.low is not None:
        return f"{'>' if amount.exclusive else '≥'} {ends[0]}"
    return ends[0]


def format_quantity(
    quantity: Amount | float, kind: str, system: System = "si", figures: int | None = None
) -> str:
    """Write a number or an amount with its unit. ``figures`` shows a number as it was typed.

    >>> format_quantity(100, "temperature", "us"), format_quantity(412.5, "stress", figures=5)
    ('212 °F', '412.5 MPa')
    """
    amount = quantity if isinstance(quantity, Amount) else Amount(value=quantity)
    if figures and amount.value is not None:
        unit = KINDS[kind].shown_unit(system)
        typed = Decimal(f"{unit.from_si(amount.value):.{figures}g}")
        amount = Amount(amount.value, step=10.0 ** int(typed.as_tuple().exponent) * unit.factor)
    symbol = "" if amount.text else shown_symbol(kind, system)
    return f"{format_amount(amount, kind, system)} {symbol}".strip()

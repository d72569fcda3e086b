"""What a cast metal can be like. A number outside these wide limits was probably misread.

The limits are screening bounds, set well outside the catalogue's values. They are not data.
A *metal* is a key of ``METALS``, and is also the key of a family.
"""

from typing import NamedTuple

from alloys.elements import ELEMENTS
from alloys.units import QuantityError, format_quantity, parse_amount

Span = tuple[float, float]
GROSS_FACTOR = 2  # This far outside a limit, a number is refused and not merely asked about.
WARM_CELSIUS = 100  # Above this, a metal may be weaker and less stiff than its lower limits.
DEFAULT_MAX_PERCENT = 1
# Elements that are never more than a trace, unless a metal's own limits say otherwise.
MAX_TRACE_PERCENT = {
    **dict.fromkeys(("H", "Na"), 0.1),
    **dict.fromkeys(("Ca", "Sr", "Ba", "Ce", "La", "Sc", "Te", "Th", "Li", "Y", "O", "B"), 0.5),
    **dict.fromkeys(("P", "S", "N"), 1),
}


class Metal(NamedTuple):
    """The limits of one metal, in SI units."""

    name: str
    elastic_modulus: Span
    density: Span
    uts: Span
    molten_above: float  # °C
    max_percent: dict[str, float]  # The elements that can exceed their usual limit.


def _up_to(percent: float, symbols: str) -> dict[str, float]:
    return dict.fromkeys(symbols.split(), percent)


_FERROUS = {
    "Fe": 100,
    **_up_to(70, "Cr Ni"),
    **_up_to(35, "Mn Al Co"),
    **_up_to(20, "Si Mo"),
    **_up_to(10, "Cu"),
    **_up_to(6, "C W V Nb Ti"),
    "P": 2.5,
}
METALS = {
    "iron": Metal("cast iron", (50e3, 240e3), (5500, 8300), (70, 2000), 1350, _FERROUS),
    "steel": Metal("steel", (130e3, 240e3), (6500, 8800), (250, 2600), 1550, _FERROUS),
    "aluminum": Metal(
        "aluminum",
        (50e3, 130e3),
        (2300, 3300),
        (50, 800),
        670,
        {
            "Al": 100,
            "Si": 30,
            **_up_to(15, "Cu Mg Zn Sn Ce RE Ni"),
            **_up_to(4, "Fe Mn Li La Ag Sc"),
        },
    ),
    "copper": Metal(
        "copper alloys",
        (50e3, 180e3),
        (6500, 10_000),
        (80, 1500),
        1250,
        {
            "Cu": 100,
            **_up_to(50, "Zn Pb Ni Mn"),
            **_up_to(25, "Sn Al"),
            **_up_to(8, "Fe Si Bi Be Co Cr Nb Se Sb Ti P"),
            "Te": 1,
        },
    ),
    "magnesium": Metal(
        "magnesium",
        (30e3, 70e3),
        (1300, 2300),
        (50, 550),
        660,
        {
            "Mg": 100,
            **_up_to(20, "Al Zn Gd Y Li"),
            **_up_to(8, "RE Ce La Nd Th Ag Cu Ca Sr Sn Si Mn"),
        },
    ),
    "zinc": Metal(
        "zinc",
        (40e3, 130e3),
        (4000, 7400),
        (50, 650),
        550,
        {"Zn": 100, "Al": 45, "Cu": 12, "Si": 5},
    ),
    "titanium": Metal(
        "titanium",
        (50e3, 190e3),
        (3600, 6500),
        (200, 1700),
        1750,
        {"Ti": 100, **_up_to(50, "Al Nb Ta Zr Mo V"), **_up_to(15, "Sn Cr Fe Cu Mn W Ni")},
    ),
    "nickel": Metal(
        "nickel alloys",
        (110e3, 260e3),
        (7000, 9600),
        (200, 1700),
        1480,
        {
            "Ni": 100,
            **_up_to(65, "Cr Fe Cu Mo Co"),
            **_up_to(20, "W Al Ti Nb Ta Si Re Ru"),
            **_up_to(6, "Mn C Hf Sn Bi B V Zr"),
        },
    ),
}
# The label and the quantity kind of each property that ``Metal`` has limits for.
_LIMITED = {
    "elastic_modulus": ("An elastic modulus", "modulus"),
    "density": ("A density", "density"),
    "uts": ("A tensile strength", "stress"),
}
_SOLID_PROPERTIES = ("uts", "yield_strength", "elongation", "hardness_brinell", "hardness_vickers")


class Doubt(NamedTuple):
    """Why a number is unlikely."""

    message: str
    is_certain: bool  # It cannot be right.


def element_doubt(metal: str, element: str, percent: float) -> Doubt | None:
    if metal not in METALS or percent > 100:  # Over 100 % is an error for any metal.
        return None
    limits = METALS[metal]
    limit = limits.max_percent.get(element) or MAX_TRACE_PERCENT.get(element, DEFAULT_MAX_PERCENT)
    if percent <= limit:
        return None
    if element == "Ce" and metal in ("iron", "steel"):
        advice = "Is it the carbon equivalent, CE?"
    else:
        advice = "Is it in ppm, or is it another quantity with the same symbol?"
    message = f"{percent:g} % {ELEMENTS[element].lower()} is too much for {limits.name}. {advice}"
    return Doubt(message, element in MAX_TRACE_PERCENT and percent > GROSS_FACTOR * limit)


def property_doubt(metal: str, key: str, text: str, temperature: float | None) -> Doubt | None:
    """Judge a value by its published text, such as “14 GPa”."""
    if metal not in METALS or key not in _LIMITED:
        return None
    label, kind = _LIMITED[key]
    try:
        numbers = parse_amount(text, kind).numbers
    except QuantityError:
        return None
    low, high = getattr(METALS[metal], key)
    if temperature is not None and temperature > WARM_CELSIUS:
        low = 0
    if numbers[0] <= 0 or (numbers[-1] >= low and numbers[0] <= high):
        return None
    side = "high" if numbers[0] > high else "low"
    message = (
        f"{label} of {format_quantity(numbers[0], kind)} is too {side} for "
        f"{METALS[metal].name}. Check its unit."
    )
    is_gross = numbers[0] > high * GROSS_FACTOR or numbers[-1] < low / GROSS_FACTOR
    return Doubt(message, is_gross and key != "uts")  # A bad casting can be very weak.


def temperature_doubt(metal: str, key: str, temperature: float | None) -> Doubt | None:
    if metal not in METALS or key not in _SOLID_PROPERTIES:
        return None
    if temperature is None or temperature <= METALS[metal].molten_above:
        return None
    message = (
        f"It cannot have been tested at {temperature:g} °C, which would melt {METALS[metal].name}. "
        "Is that the pouring temperature, or in °F?"
    )
    return Doubt(message, True)

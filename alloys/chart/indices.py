"""Performance indices: the figures of merit of Ashby's method. More is always better."""

import re
from dataclasses import dataclass

from django.utils.html import escape
from django.utils.safestring import mark_safe

from alloys.units import System, Unit

from .axes import Axis, grouped, quotient_symbol
from .spans import Span, power, product

EXPONENTS = {1: "", 2: "²", 1 / 2: "^(1/2)", 1 / 3: "^(1/3)", 2 / 3: "^(2/3)"}


def typeset(text: str) -> str:
    """Raise the exponents and lower the subscripts of a formula or a unit."""
    raised = re.sub(r"\^\((\d/\d)\)", r"<sup>\1</sup>", escape(text))
    return mark_safe(re.sub(r"_([A-Za-z]+)", r"<sub>\1</sub>", raised))


@dataclass(frozen=True)
class Index:
    """``y ** y_power * x ** x_power``, where ``x_power`` is 1 or -1."""

    key: str
    label: str
    purpose: str
    y: str = ""  # The keys of the axes that it needs, if it needs any.
    x: str = ""
    symbols: tuple[str, str] = ("y", "x")
    y_power: float = 1
    x_power: int = -1

    @property
    def formula(self) -> str:
        above, below = self.symbols
        return f"{above}{EXPONENTS[self.y_power]}{'/' if self.x_power < 0 else '·'}{below}"

    @property
    def typeset(self) -> str:
        return typeset(self.formula)

    def of(self, x: Span, y: Span) -> Span | None:
        if min(x.number, y.number) <= 0:
            return None
        return product(power(y, self.y_power), power(x, self.x_power))

    def y_on_line(self, x: float, level: float) -> float:
        return float((level / x**self.x_power) ** (1 / self.y_power))

    def factor(self, x: Unit, y: Unit) -> float:
        """Return the index, in SI, of the point (1, 1) in these units."""
        return float(y.factor**self.y_power * x.factor**self.x_power)

    def unit(self, x: Axis, y: Axis, system: System) -> Unit:
        across, up = x.unit(system), y.unit(system)
        above = grouped(up.symbol) + EXPONENTS[self.y_power] if self.y_power != 1 else up.symbol
        if self.x_power > 0:
            symbol = "·".join(map(grouped, filter(None, (above, across.symbol))))
        elif self.y_power == 2 and up.symbol == across.symbol:
            symbol = up.symbol
        else:
            symbol = quotient_symbol(above, across.symbol)
        return Unit(symbol, self.factor(across, up))


# Each shape: what the designer is free to change, and the exponents for stiffness and strength.
SHAPES = {
    "tie": ("A bar in tension of given length; its section is free.", 1, 1),
    "beam": ("A beam of given length and shape of section; its size is free.", 1 / 2, 2 / 3),
    "panel": ("A plate in bending of given length and width; its thickness is free.", 1 / 3, 1 / 2),
}
DEMANDS = {
    "stiff": ("elastic_modulus", "E", "stiffness"),
    "strong": ("yield_strength", "S_y", "load at yield"),
    "durable": ("endurance_limit", "S_e", "fatigue load"),
}
CAVEATS = {"durable": " Endurance limits differ in life and loading: check each datasheet."}
LIGHT = {
    demand: [
        Index(
            f"light-{demand}-{shape}",
            f"Light {demand} {shape}",
            f"The least mass for a given {given}. {freedom}{CAVEATS.get(demand, '')}",
            key,
            "density",
            (symbol, "ρ"),
            for_stiffness if demand == "stiff" else for_strength,
        )
        for shape, (freedom, for_stiffness, for_strength) in SHAPES.items()
    ]
    for demand, (key, symbol, given) in DEMANDS.items()
}
OTHERS = [
    Index(
        "spring",
        "Small spring",
        "The most elastic energy in a given volume.",
        "yield_strength",
        "elastic_modulus",
        ("S_y", "E"),
        y_power=2,
    ),
    Index(
        "flexure",
        "Elastic hinge",
        "The most strain before yield.",
        "yield_strength",
        "elastic_modulus",
        ("S_y", "E"),
    ),
    Index(
        "yield-before-break",
        "Yield before break",
        "The largest crack that stays stable up to yield.",
        "fracture_toughness",
        "yield_strength",
        ("K_Ic", "S_y"),
    ),
    Index(
        "thermal-stability",
        "Low thermal distortion",
        "The least distortion under a given flow of heat.",
        "thermal_conductivity",
        "thermal_expansion",
        ("k", "α"),
    ),
    Index("ratio", "Ratio of these axes", "The most of y for the least of x."),
    Index("product", "Product of these axes", "The most of both.", x_power=1),
]
INDICES = {index.key: index for row in (*LIGHT.values(), OTHERS) for index in row}

"""What an axis shows: a property, an element, or the ratio of two of them."""

from dataclasses import dataclass

from alloys.search.vocabulary import NumericAttribute
from alloys.units import KINDS, System, Unit


def bracketed(symbol: str) -> str:
    """Put brackets around a unit that would be misread beside a slash or under an exponent."""
    base = symbol.partition("^")[0]
    return f"({symbol})" if any(sign in base for sign in "/· ") else symbol


def quotient_symbol(numerator: str, denominator: str) -> str:
    """Return the symbol of one unit divided by another. Either may be blank."""
    if numerator == denominator:
        return ""
    if not denominator:
        return numerator
    return f"{bracketed(numerator) or 1}/{bracketed(denominator)}"


@dataclass(frozen=True)
class Axis:
    """One axis of the chart, as the request's parameters describe it."""

    name: str  # "x" or "y".
    attribute: NumericAttribute  # A numeric property, or the content of an element.
    per: NumericAttribute | None = None  # The divisor, if the axis is a ratio.
    scale: str = ""  # "linear" or "log". If blank, it is chosen from the data.

    @property
    def attributes(self) -> tuple[NumericAttribute, ...]:
        return (self.attribute, self.per) if self.per else (self.attribute,)

    @property
    def label(self) -> str:
        return " / ".join(attribute.label for attribute in self.attributes)

    @property
    def box_parameters(self) -> tuple[str, str]:
        """The query parameters for this axis's ends of the box that selects part of the chart."""
        return f"{self.name}_from", f"{self.name}_to"

    def unit(self, system: System) -> Unit:
        """Return the unit of the API's numbers, and of any parameter given without a unit."""
        numerator = KINDS[self.attribute.kind].unit(system)
        if not self.per:
            return numerator
        denominator = KINDS[self.per.kind].unit(system)
        symbol = quotient_symbol(numerator.symbol, denominator.symbol)
        return Unit(symbol, numerator.factor / denominator.factor)

    def shown_unit(self, system: System) -> Unit:
        """Return the unit that the chart displays, such as GPa where the API uses MPa."""
        return self.unit(system) if self.per else KINDS[self.attribute.kind].shown_unit(system)

    def title(self, system: System) -> str:
        symbol = self.shown_unit(system).symbol
        return f"{self.label}, {symbol}" if symbol else self.label

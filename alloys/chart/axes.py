"""What an axis measures: a property, an element, or one of them over another."""

from dataclasses import dataclass

from alloys.search.vocabulary import Measure
from alloys.units import KINDS, System, Unit


def grouped(symbol: str) -> str:
    """Bracket a unit that would be misread beside a slash or under an exponent."""
    base = symbol.partition("^")[0]
    return f"({symbol})" if any(sign in base for sign in "/· ") else symbol


def quotient_symbol(above: str, below: str) -> str:
    if above == below:
        return ""
    return f"{grouped(above) or 1}/{grouped(below)}" if below else above


@dataclass(frozen=True)
class Axis:
    name: str  # x or y
    measure: Measure
    per: Measure | None = None
    scale: str = ""  # Linear or log; if blank, the data decide.

    @property
    def measures(self) -> tuple[Measure, ...]:
        return (self.measure, self.per) if self.per else (self.measure,)

    @property
    def label(self) -> str:
        return " / ".join(measure.label for measure in self.measures)

    def unit(self, system: System) -> Unit:
        """Return the unit of bare numbers going in, and of API numbers coming out."""
        above = KINDS[self.measure.kind].unit(system)
        if not self.per:
            return above
        below = KINDS[self.per.kind].unit(system)
        return Unit(quotient_symbol(above.symbol, below.symbol), above.factor / below.factor)

    def shown_unit(self, system: System) -> Unit:
        return self.unit(system) if self.per else KINDS[self.measure.kind].shown_unit(system)

    def title(self, system: System) -> str:
        symbol = self.shown_unit(system).symbol
        return f"{self.label}, {symbol}" if symbol else self.label

"""Everything that a search may name, read once per search."""

from dataclasses import dataclass

from alloys.elements import ELEMENTS
from alloys.listings import visible_sources
from alloys.models import Category, Family, Process, Property

from .trees import Tree

FEATURES = {
    "strain_life": "Strain-life constants",
    "chemistry": "Chemistry",
    "temperature_data": "Values at temperature",
}


@dataclass(frozen=True)
class Measure:
    """Something that can be bounded and sorted: a numeric property or an element."""

    key: str
    label: str
    kind: str
    group: str
    explanation: str = ""


class Vocabulary:
    def __init__(self) -> None:
        self.properties = {prop.key: prop for prop in Property.objects.of_alloys()}
        self.families = Tree(Family.objects.all())
        self.processes = Tree(Process.objects.all())
        self.sources = {
            source.key: source for source in visible_sources().only("key", "name", "title")
        }
        self.measures = {
            key: Measure(
                key, prop.label, prop.kind, Category(prop.category).label, prop.explanation
            )
            for key, prop in self.properties.items()
            if prop.is_numeric
        } | {
            symbol: Measure(symbol, f"{name} ({symbol})", "percent", "Elements", "Weight percent.")
            for symbol, name in ELEMENTS.items()
        }

    def bounded_by(self, parameter: str) -> Measure | None:
        """Return the measure of a parameter such as ``uts_min``."""
        key, _, end = parameter.rpartition("_")
        return self.measures.get(key) if end in ("min", "max") else None

"""Everything that a search may name."""

from dataclasses import dataclass

from django.http import QueryDict

from alloys.elements import ELEMENTS
from alloys.models import Category, Family, Process, Property
from alloys.models.cache import CatalogueCache
from alloys.models.trees import Tree
from alloys.web.links import QUANTITY_PARAMETERS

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


GROUPS = {key: str(label) for key, label in Category.choices}
OF_ELEMENTS = {
    symbol: Measure(symbol, f"{name} ({symbol})", "percent", "Elements", "Weight percent.")
    for symbol, name in ELEMENTS.items()
}


class Vocabulary:
    def __init__(self) -> None:
        self.properties = {prop.key: prop for prop in Property.objects.of_alloys()}
        self.families = Tree(Family.objects.all())
        self.processes = Tree(Process.objects.all())
        self.measures = {
            key: Measure(
                key, prop.label, prop.kind, GROUPS.get(prop.category, ""), prop.explanation
            )
            for key, prop in self.properties.items()
            if prop.is_numeric
        } | OF_ELEMENTS

    def bounded_by(self, parameter: str) -> Measure | None:
        """Return the measure of a parameter such as ``uts_min``."""
        key, _, end = parameter.rpartition("_")
        return self.measures.get(key) if end in ("min", "max") else None


def vocabulary() -> Vocabulary:
    """Return the one that this process has kept since the catalogue last changed."""
    return CatalogueCache().get_or_set("vocabulary", Vocabulary)


def quantity_kinds(params: QueryDict, vocabulary: Vocabulary) -> dict[str, str]:
    bounds = {name: measure.kind for name in params if (measure := vocabulary.bounded_by(name))}
    return QUANTITY_PARAMETERS | bounds

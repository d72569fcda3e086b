"""Say why passing every limit that we hold may still not meet a specification."""

import re
from collections.abc import Iterable

from alloys.elements import ELEMENTS

from .certificates import Certificate
from .substitutes import NAMES

# These irons are ordered by their tensile results, and the foundry chooses the composition.
BY_STRENGTH = {
    "gray-iron": ("uts",),
    **dict.fromkeys(
        ("ductile-iron", "austempered-ductile-iron", "compacted-graphite-iron", "malleable-iron"),
        tuple(NAMES),
    ),
}
# A ductile iron for pressure parts, which limits C, Si and P.
ANALYSED_IRON = re.compile(r"\bA395")
ALLOYING, BASE_METAL = 1, 50  # %
# The LT and RT grades of EN 1563, and the low-temperature steels of ASTM A352.
IMPACT_TESTED = re.compile(r"-[LR]T\b|\bA352")
IMPACT = frozenset(("charpy_energy", "impact_energy"))


class Gaps:
    def __init__(self, certificate: Certificate) -> None:
        given, tree = certificate.cleaned_data, certificate.families
        self.has_section = given["section_thickness"] is not None
        self.alloying = {
            symbol
            for symbol, amount in given["analysis"].items()
            if ALLOYING <= (amount.value or 0) < BASE_METAL
        }
        self.tensile = {
            family: keys
            for name, keys in BY_STRENGTH.items()
            if name in tree.by_key
            for family in tree.branch_ids(tree.by_key[name])
        }

    def of(
        self, name: str, family: int, section: str, held: set[str], needed: Iterable[str]
    ) -> list[str]:
        """``held`` has the keys of its limits, and ``needed`` the elements its grade must have."""
        tensile, gaps = self.tensile.get(family, ()), []
        lacking = [NAMES[key] for key in tensile if key not in held]
        if (not tensile or ANALYSED_IRON.search(name)) and held.isdisjoint(ELEMENTS):
            gaps.append("We hold no chemical limits for it, so any composition would pass.")
        else:
            elements = {*needed, *(self.alloying - {"C", "Si"} if tensile else self.alloying)}
            lacking += sorted(elements - held)
        if held.issubset(ELEMENTS):
            gaps.append("We hold no mechanical limits for it.")
        if IMPACT_TESTED.search(name) and held.isdisjoint(IMPACT):
            lacking.append("impact energy")
        if lacking:
            gaps.append(f"We hold no limit on {', '.join(lacking)}.")
        if section and not self.has_section:
            gaps.append("Its limits are those of one section thickness, and none was given.")
        return gaps

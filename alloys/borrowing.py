"""Borrow a missing elastic or thermal constant from a related dataset. Strength never is."""

from dataclasses import dataclass

from alloys import figures
from alloys.constants import THERMAL, Constant, describe
from alloys.models import Dataset, Family, Status, Value
from alloys.search.trees import Tree
from alloys.units import format_quantity

BORROWABLE = ("elastic_modulus", "poisson_ratio", *THERMAL)
STEEL = "steel"
# Graphite sets both the strength and the stiffness of gray iron, so strength picks the lender.
BY_STRENGTH = "gray-iron"
# Austenitic steels expand half as much again as the others and conduct far less. These families
# hold them, so such constants pass neither into nor out of their grades.
AUSTENITIC = ("stainless-steel", "manganese-steel")
SET_BY_STRUCTURE = ("thermal_expansion", "thermal_conductivity")


@dataclass(frozen=True)
class Offer:
    value: Value
    number: float
    tensile_strength: float | None


class Lenders:
    """Reads each family's values once, however many cards borrow from it."""

    def __init__(self) -> None:
        self.families = Tree(Family.objects.all())
        self._offers: dict[int, dict[str, list[Offer]]] = {}

    def borrow(self, key: str, dataset: Dataset, tensile_strength: float | None) -> Constant | None:
        family = dataset.grade.family
        in_family = self._offers_of(family.pk).get(key, [])
        circles = {
            "the same grade": [
                o for o in in_family if o.value.dataset.grade_id == dataset.grade_id
            ],
            f"the family {family.name.lower()}": in_family,
        }
        lineage = {node.key: node for node in self.families.lineage(family)}
        if key in SET_BY_STRUCTURE and family.key in AUSTENITIC:
            circles.popitem()
        elif STEEL in lineage:
            steels = [
                pk
                for pk in sorted(self.families.branch_ids(lineage[STEEL]))
                if key not in SET_BY_STRUCTURE or self.families.by_id[pk].key not in AUSTENITIC
            ]
            circles["the other steels"] = [
                o for pk in steels for o in self._offers_of(pk).get(key, [])
            ]

        for circle, offers in circles.items():
            rated = [offer for offer in offers if offer.tensile_strength]
            if BY_STRENGTH in lineage and tensile_strength and rated:
                offer = min(rated, key=lambda o: abs((o.tensile_strength or 0) - tensile_strength))
                strength = format_quantity(offer.tensile_strength or 0, "stress")
                return _borrowed(offer, f"nearest tensile strength in {circle}, {strength}")
            if BY_STRENGTH in lineage and key == "elastic_modulus" and offers is in_family:
                return None
            if offers:
                return _median(offers, circle)
        return None

    def _offers_of(self, family_id: int) -> dict[str, list[Offer]]:
        if family_id not in self._offers:
            values = Value.objects.filter(
                dataset__status=Status.PUBLISHED,
                dataset__grade__family=family_id,
                property__key__in=(*BORROWABLE, "uts"),
            ).select_related("property", "dataset__grade", "dataset__source")
            by_slug: dict[str, list[Value]] = {}
            for value in values:
                by_slug.setdefault(value.dataset.slug, []).append(value)
            offers = self._offers[family_id] = {}
            for slug in sorted(by_slug):
                numbers = figures.room_numbers(by_slug[slug])
                for key, value in figures.room_values(by_slug[slug]).items():
                    offers.setdefault(key, []).append(
                        Offer(value, numbers[key], numbers.get("uts"))
                    )
        return self._offers[family_id]


def _median(offers: list[Offer], circle: str) -> Constant:
    """Take the middle lender's own value, not an average, so that the number has a source."""
    ranked = sorted(offers, key=lambda offer: offer.number)
    middle = ranked[(len(ranked) - 1) // 2]
    if len(ranked) == 1:
        return _borrowed(middle, f"the only value in {circle}")
    low, high = (format_quantity(o.number, middle.value.kind) for o in (ranked[0], ranked[-1]))
    spread = f"each {low}" if low == high else f"which span {low} to {high}"
    return _borrowed(middle, f"median of {len(ranked)} in {circle}, {spread}")


def _borrowed(offer: Offer, why: str) -> Constant:
    value, lender = offer.value, offer.value.dataset
    origin = (
        f"{describe(value)}. BORROWED from {lender.name} by {lender.source} [{lender.slug}]: {why}"
    )
    start = figures.ASSUMED_ROOM if value.temperature_from is None else value.temperature_from
    return Constant(
        value.kind, offer.number, origin, value.basis, reference=start, is_borrowed=True
    )

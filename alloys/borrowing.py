"""Borrow a missing elastic or thermal constant from a related dataset. Strength never is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alloys import figures
from alloys.constants import THERMAL, Constant, describe
from alloys.models import Dataset, Family, IndexEntry, Status, Value
from alloys.remembering import Memory
from alloys.search.conditions import entries_at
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
MOST_VALUES_KEPT = 500


class Offer(NamedTuple):
    dataset_id: int
    number: float
    tensile_strength: float | None


@dataclass(frozen=True)
class Circle:
    """The offers of one constant by some related datasets, in the order that settles a tie."""

    offers: Sequence[Offer]

    @cached_property
    def ranked(self) -> list[Offer]:
        return sorted(self.offers, key=lambda offer: offer.number)

    @cached_property
    def rated(self) -> list[Offer]:
        return [offer for offer in self.offers if offer.tensile_strength]

    @cached_property
    def _strengths(self) -> np.ndarray:
        return np.array([offer.tensile_strength for offer in self.rated])

    def nearest(self, tensile_strength: float) -> Offer:
        return self.rated[int(np.abs(self._strengths - tensile_strength).argmin())]


Offers = dict[tuple[str, int | None], list[Offer]]  # By key and grade; None is every grade.


class Lenders:
    """Chooses from the search index, read once for each family until the catalogue changes."""

    def __init__(self) -> None:
        self._memory = Memory()
        self._values: dict[tuple[int, str], Value | None] = {}

    @cached_property
    def families(self) -> Tree[Family]:
        return Tree(Family.objects.all())

    def borrow(self, key: str, dataset: Dataset, tensile_strength: float | None) -> Constant | None:
        for _ in range(2):
            if not (choice := self._choose(key, dataset, tensile_strength)):
                return None
            offer, circle, name = choice
            value = self._value_of(offer.dataset_id, key)
            if value and figures.number_of(value) == offer.number:
                return _borrowed(value, offer, _reason(value, offer, circle, name))
            self._memory, self._values = Memory(), {}  # The lender was edited just now.
        return None

    def can_lend(self, key: str, dataset: Dataset, tensile_strength: float | None) -> bool:
        """Where any relative will do, tell that there is one without reading them all."""
        lineage = {node.key: node for node in self.families.lineage(dataset.grade.family)}
        if BY_STRENGTH in lineage or key in SET_BY_STRUCTURE or key not in BORROWABLE:
            return self.borrow(key, dataset, tensile_strength) is not None
        own = {dataset.grade.family_id}
        relatives = self.families.branch_ids(lineage[STEEL]) if STEEL in lineage else own
        offers = entries_at(None).filter(
            key=key, number__isnull=False, dataset__grade__family__in=relatives
        )
        return self._memory.recall(("any", key, *sorted(relatives)), offers.exists)

    def _choose(
        self, key: str, dataset: Dataset, tensile_strength: float | None
    ) -> tuple[Offer, Circle | None, str] | None:
        """Return the offer, the circle if it is its median, and the circle's name."""
        lineage = {node.key: node for node in self.families.lineage(dataset.grade.family)}
        for place, (name, circle) in enumerate(self._circles(key, dataset, lineage)):
            if BY_STRENGTH in lineage and tensile_strength and circle.rated:
                return circle.nearest(tensile_strength), None, name
            if BY_STRENGTH in lineage and key == "elastic_modulus" and place:
                return None
            if circle.offers:
                # The middle lender's own value, not an average, so that the number has a source.
                return circle.ranked[(len(circle.offers) - 1) // 2], circle, name
        return None

    def _circles(
        self, key: str, dataset: Dataset, lineage: dict[str, Family]
    ) -> Iterator[tuple[str, Circle]]:
        family = dataset.grade.family
        yield "the same grade", Circle(self._offers(family.pk).get((key, dataset.grade_id), []))
        if key in SET_BY_STRUCTURE and family.key in AUSTENITIC:
            return
        yield f"the family {family.name.lower()}", self._circle(key, family.pk)
        if STEEL in lineage:
            steels = (
                pk
                for pk in sorted(self.families.branch_ids(lineage[STEEL]))
                if key not in SET_BY_STRUCTURE or self.families.by_id[pk].key not in AUSTENITIC
            )
            yield "the other steels", self._circle(key, *steels)

    def _circle(self, key: str, *family_ids: int) -> Circle:
        return self._memory.recall(
            ("circle", key, family_ids),
            lambda: Circle([o for pk in family_ids for o in self._offers(pk).get((key, None), [])]),
        )

    def _offers(self, family_id: int) -> Offers:
        return self._memory.recall(("offers", family_id), lambda: _read_offers(family_id))

    def _value_of(self, dataset_id: int, key: str) -> Value | None:
        if (dataset_id, key) not in self._values:
            if len(self._values) > MOST_VALUES_KEPT * len(BORROWABLE):
                self._values.clear()
            values = Value.objects.filter(dataset=dataset_id, dataset__status=Status.PUBLISHED)
            values = values.filter(property__key__in=BORROWABLE)
            own = figures.room_values(
                values.select_related("property", "dataset__grade", "dataset__source")
            )
            self._values |= {(dataset_id, name): own.get(name) for name in BORROWABLE}
        return self._values[dataset_id, key]


def _read_offers(family_id: int) -> Offers:
    datasets = Dataset.objects.published().filter(grade__family=family_id)
    entries = IndexEntry.objects.filter(
        dataset__in=datasets, key__in=(*BORROWABLE, "uts"), is_room=True, number__isnull=False
    )
    numbers: dict[int, dict[str, float]] = {}
    for pk, key, number in entries.order_by("rank", "pk").values_list("dataset", "key", "number"):
        numbers.setdefault(pk, {}).setdefault(key, number or 0.0)
    offers: Offers = {}
    # Sorted here, since databases differ in how they order a hyphen.
    for _, pk, grade_id in sorted(datasets.values_list("slug", "pk", "grade")):
        own = numbers.get(pk, {})
        strength = own.pop("uts", None)
        for key, number in own.items():
            offer = Offer(pk, number, strength)
            offers.setdefault((key, grade_id), []).append(offer)
            offers.setdefault((key, None), []).append(offer)
    return offers


def _reason(value: Value, offer: Offer, circle: Circle | None, name: str) -> str:
    if circle is None:
        strength = format_quantity(offer.tensile_strength or 0, "stress")
        return f"nearest tensile strength in {name}, {strength}"
    ranked = circle.ranked
    if len(ranked) == 1:
        return f"the only value in {name}"
    low, high = (format_quantity(o.number, value.kind) for o in (ranked[0], ranked[-1]))
    spread = f"each {low}" if low == high else f"which span {low} to {high}"
    return f"median of {len(ranked)} in {name}, {spread}"


def _borrowed(value: Value, offer: Offer, why: str) -> Constant:
    lender = value.dataset
    origin = (
        f"{describe(value)}. BORROWED from {lender.name} by {lender.source} [{lender.slug}]: {why}"
    )
    start = figures.ASSUMED_ROOM if value.temperature_from is None else value.temperature_from
    return Constant(
        value.kind, offer.number, origin, value.basis, reference=start, is_borrowed=True
    )

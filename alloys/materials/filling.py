"""Borrow a missing elastic or thermal constant from a related dataset. Strength never is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from django.db.models import F
from django.utils.functional import cached_property
from numpy.typing import NDArray

from alloys.models import Dataset, Family, Property, Status, Value
from alloys.models.cache import CatalogueCache
from alloys.models.trees import Tree
from alloys.properties import representative
from alloys.properties.card_values import THERMAL, Constant, describe
from alloys.search import snapshot
from alloys.search.conditions import entries_at
from alloys.search.snapshot import Snapshot
from alloys.units import format_quantity

BORROWABLE = ("elastic_modulus", "poisson_ratio", *THERMAL)
STEEL = "steel"
# Graphite sets both the strength and the stiffness of gray iron, so strength picks the lender.
BY_STRENGTH = "gray-iron"
# Austenitic steels expand half as much again as the others and conduct far less. These families
# hold them, so such constants pass neither into nor out of their grades.
AUSTENITIC = ("stainless-steel", "manganese-steel")
SET_BY_STRUCTURE = ("thermal_expansion", "thermal_conductivity")

Places = NDArray[np.intp]  # In the snapshot's arrays.


class Candidate(NamedTuple):
    dataset_id: int
    number: float
    tensile_strength: float  # NaN if it has none.


class RelatedValues:
    """The offers of one constant by some related datasets."""

    def __init__(self, index: Snapshot, key: str, relatives: Places) -> None:
        self._index, numbers = index, index.numbers(key)
        self._places = relatives[~np.isnan(numbers[relatives])]
        self.numbers = numbers[self._places]

    @cached_property
    def median(self) -> Candidate:
        """The middle lender's own value, not an average, so that the number has a source."""
        middle = (len(self.numbers) - 1) // 2
        number = np.partition(self.numbers, middle)[middle]
        return self._among(self.numbers == number, middle - int((self.numbers < number).sum()))

    @cached_property
    def span(self) -> tuple[float, float]:
        return float(self.numbers.min()), float(self.numbers.max())

    def nearest(self, tensile_strength: float) -> Candidate | None:
        gaps = np.abs(self._strengths - tensile_strength)
        least = np.fmin.reduce(gaps, initial=np.inf)
        return self._among(gaps == least, 0) if least < np.inf else None

    @cached_property
    def _strengths(self) -> snapshot.Table:
        return self._index.numbers("uts")[self._places]

    def _among(self, is_tied: snapshot.Mask, rank: int) -> Candidate:
        """Family and slug settle a tie, so that every database gives the same lender."""
        index, tied = self._index, np.flatnonzero(is_tied)
        places = self._places[tied]
        order = zip(
            index.families[places].tolist(), index.slugs[places], tied.tolist(), strict=True
        )
        own = sorted(order)[rank][2]
        pk = int(index.ids[self._places[own]])
        return Candidate(pk, float(self.numbers[own]), float(self._strengths[own]))


class Choice(NamedTuple):
    offer: Candidate
    circle: RelatedValues | None  # If the offer is its median.
    name: str  # Of the circle.


class ConstantBorrower:
    """Chooses from the search snapshot, and then reads the lender's own value."""

    def __init__(self) -> None:
        self._memory = CatalogueCache()
        self._forget()

    @cached_property
    def families(self) -> Tree[Family]:
        return Tree(Family.objects.all())

    def borrow(self, key: str, dataset: Dataset, tensile_strength: float | None) -> Constant | None:
        for _ in range(2):
            if not (choice := self._choose(key, dataset, tensile_strength)):
                return None
            if (key, choice) not in self._lent:
                self._read([choice.offer.dataset_id])
                value = self._values[choice.offer.dataset_id].get(key)
                if not value or representative.number_of(value) != choice.offer.number:
                    self._memory = CatalogueCache()  # The lender was edited just now.
                    self._forget()
                    continue
                self._lent[key, choice] = _borrowed(value, choice)
            return self._lent[key, choice]
        return None

    def expect(self, datasets: Iterable[Dataset]) -> None:
        """Read in one query the lenders that these will need, and let go of the earlier ones."""
        self._forget()
        choices = (
            self._choose(key, dataset, own.get("uts"))
            for dataset in datasets
            for own in [representative.room_numbers(dataset.values.all())]
            for key in BORROWABLE
            if key not in own
        )
        self._read(choice.offer.dataset_id for choice in choices if choice)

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
        return self._memory.get_or_set(("any", key, *sorted(relatives)), offers.exists)

    def _forget(self) -> None:
        self._choices: dict[tuple[str, int, float | None], Choice | None] = {}
        self._grades: dict[int, Places] = {}
        self._values: dict[int, dict[str, Value]] = {}
        self._lent: dict[tuple[str, Choice], Constant] = {}

    @property
    def _index(self) -> Snapshot:
        return self._memory.get_or_set("snapshot", snapshot.current)

    def _choose(self, key: str, dataset: Dataset, tensile_strength: float | None) -> Choice | None:
        asked = (key, dataset.grade_id, tensile_strength)
        if asked not in self._choices:
            self._choices[asked] = self._first_choice(key, dataset, tensile_strength)
        return self._choices[asked]

    def _first_choice(self, key: str, dataset: Dataset, strength: float | None) -> Choice | None:
        lineage = {node.key: node for node in self.families.lineage(dataset.grade.family)}
        for place, (name, circle) in enumerate(self._circles(key, dataset, lineage)):
            if BY_STRENGTH in lineage and strength and (offer := circle.nearest(strength)):
                return Choice(offer, None, name)
            if BY_STRENGTH in lineage and key == "elastic_modulus" and place:
                return None
            if len(circle.numbers):
                return Choice(circle.median, circle, name)
        return None

    def _circles(
        self, key: str, dataset: Dataset, lineage: dict[str, Family]
    ) -> Iterator[tuple[str, RelatedValues]]:
        family, index = dataset.grade.family, self._index
        if dataset.grade_id not in self._grades:
            self._grades[dataset.grade_id] = np.flatnonzero(index.grades == dataset.grade_id)
        yield "the same grade", RelatedValues(index, key, self._grades[dataset.grade_id])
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

    def _circle(self, key: str, *family_ids: int) -> RelatedValues:
        index = self._index
        return self._memory.get_or_set(
            ("circle", key, family_ids),
            lambda: RelatedValues(index, key, np.flatnonzero(np.isin(index.families, family_ids))),
        )

    def _read(self, dataset_ids: Iterable[int]) -> None:
        if not (unread := set(dataset_ids) - self._values.keys()):
            return
        # Given the status or the properties as plain conditions, SQLite starts from their indexes.
        lenders = Dataset.objects.select_related("grade", "source").in_bulk(unread)
        values = Value.objects.alias(which=F("property") + 0)
        by_dataset = defaultdict(list)
        for value in values.filter(dataset__in=lenders, which__in=self._properties):
            value.dataset = lenders[value.dataset_id]
            value.property = self._properties[value.property_id]
            if value.dataset.status == Status.PUBLISHED:
                by_dataset[value.dataset_id].append(value)
        self._values |= {pk: representative.room_values(by_dataset[pk]) for pk in unread}

    @cached_property
    def _properties(self) -> dict[int, Property]:
        return self._memory.get_or_set(
            "borrowable", Property.objects.filter(key__in=BORROWABLE).in_bulk
        )


def _reason(value: Value, choice: Choice) -> str:
    offer, circle, name = choice
    if circle is None:
        strength = format_quantity(offer.tensile_strength, "stress")
        return f"nearest tensile strength in {name}, {strength}"
    if len(circle.numbers) == 1:
        return f"the only value in {name}"
    low, high = (format_quantity(end, value.kind) for end in circle.span)
    spread = f"each {low}" if low == high else f"which span {low} to {high}"
    return f"median of {len(circle.numbers)} in {name}, {spread}"


def _borrowed(value: Value, choice: Choice) -> Constant:
    lender, why = value.dataset, _reason(value, choice)
    origin = (
        f"{describe(value)}. BORROWED from {lender.name} by {lender.source} [{lender.slug}]: {why}"
    )
    start = (
        representative.ASSUMED_ROOM if value.temperature_from is None else value.temperature_from
    )
    return Constant(
        value.kind, choice.offer.number, origin, value.basis, reference=start, is_borrowed=True
    )

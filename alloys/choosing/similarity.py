"""Find the datasets of other grades that are nearest to one, by properties and chemistry."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Case, F, QuerySet, When
from django.db.models.functions import Abs

from alloys.elements import ELEMENTS
from alloys.models import Basis, Dataset, Family, IndexEntry
from alloys.models.trees import Tree
from alloys.search.conditions import representative_number


class Measure(NamedTuple):
    step: float  # The ratio, as a logarithm, that counts as one step of distance.
    weight: float
    follows_grade: bool = False  # Heat treatment hardly changes it, so the grade's figure will do.


MEASURES = {
    "uts": Measure(0.15, 3),
    "yield_strength": Measure(0.15, 3),
    "elongation": Measure(0.5, 2),
    "hardness_brinell": Measure(0.15, 1),
    "endurance_limit": Measure(0.25, 0.5),
    "elastic_modulus": Measure(0.1, 0.5, follows_grade=True),
    "density": Measure(0.015, 1, follows_grade=True),
    "thermal_conductivity": Measure(0.15, 0.5, follows_grade=True),
    "thermal_expansion": Measure(0.05, 0.5, follows_grade=True),
    "solidus": Measure(0.03, 0.5, follows_grade=True),
    "liquidus": Measure(0.02, 0.5, follows_grade=True),
}
STRENGTH_AND_DUCTILITY = ("uts", "yield_strength", "elongation")
STRENGTHS = frozenset(("uts", "yield_strength"))
GUARANTEES = (Basis.MINIMUM, Basis.DESIGN)
CHEMISTRY_WEIGHT = 5
ELEMENT_STEP = 0.3  # Of √%, so that 0.3 % of chromium counts for more in 1 % than in 18 %.
CARBON_STEP = 0.15
ALLOYING = 0.5  # %. An element that only one of two analyses lists counts from here up.
UNKNOWN, FARTHEST = 1.5, 4.0  # Steps for a figure that the other lacks, and at most for any.
OTHER_FAMILY = 1.0
MOST_READ = 3000


class Figure(NamedTuple):
    number: float
    basis: str
    dataset_id: int
    is_ceiling: bool
    least: float  # Below the number only where that is the middle of a range.
    note: str

    def reaches(self, other: "Figure") -> bool:
        """The middle of 6–10 % is above 7 %, but its low end is not."""
        pairs = ((self.number, other.number), (self.least, other.least))
        return not self.is_ceiling and all(own >= its * (1 - 1e-9) for own, its in pairs)


@dataclass
class Profile:
    dataset_id: int
    grade_id: int
    family_id: int
    standard: str
    condition: str
    properties: dict[str, Figure] = field(default_factory=dict)
    chemistry: dict[str, Figure] = field(default_factory=dict)
    minima: dict[str, Figure] = field(default_factory=dict)  # Those that its grade specifies.
    guarantees: dict[str, Figure] = field(default_factory=dict)  # Its own, even beside a test.

    @property
    def strength_and_ductility(self) -> list[str]:
        return [key for key in STRENGTH_AND_DUCTILITY if key in self.properties | self.minima]

    def facing(self, other: "Profile", key: str) -> tuple[Figure, Figure]:
        """Set a minimum against a minimum: a test result is usually well above its own."""
        own, its = self.properties.get(key) or self.minima[key], other.properties[key]
        if own.basis in GUARANTEES:
            return own, other.guarantees.get(key, its)
        if its.basis == Basis.MINIMUM:
            own = self.minima.get(key, own)
        return (self.guarantees.get(key, own) if its.basis in GUARANTEES else own), its


@dataclass(frozen=True)
class Match:
    profile: Profile
    distance: float
    properties: list[str]  # The keys that both have.
    elements: list[str]

    @property
    def has_strength(self) -> bool:
        return not STRENGTHS.isdisjoint(self.properties)


def profiles(datasets: QuerySet[Dataset]) -> dict[int, Profile]:
    """Return each dataset's figures, filled out with its grade's chemistry and physics."""
    rows = datasets.order_by("-fullness", "slug").values_list(
        "pk", "grade", "grade__family", "standard", "condition"
    )
    found = {row[0]: Profile(*row) for row in rows}
    entries = IndexEntry.objects.filter(
        dataset__in=datasets, is_room=True, key__in=[*MEASURES, *ELEMENTS], number__isnull=False
    ).order_by("rank", "pk")
    for pk, key, number, lower, basis, shape, note in entries.values_list(
        "dataset", "key", "number", "lower", "basis", "shape", "note"
    ).iterator():
        if profile := found.get(pk):
            own = profile.properties if key in MEASURES else profile.chemistry
            least = lower if shape == IndexEntry.Shape.RANGE else number
            is_ceiling = shape == IndexEntry.Shape.AT_MOST
            figure = Figure(number or 0, basis, pk, is_ceiling, least or 0, note)
            own.setdefault(key, figure)
            if basis in GUARANTEES:
                profile.guarantees.setdefault(key, figure)
    by_grade: dict[int, list[Profile]] = {}
    for profile in found.values():
        by_grade.setdefault(profile.grade_id, []).append(profile)
    for siblings in by_grade.values():
        _share(siblings)
    return found


def _share(siblings: list[Profile]) -> None:
    chemistry = max(
        (profile.chemistry for profile in siblings),
        key=lambda own: (sum(not figure.is_ceiling for figure in own.values()), len(own)),
    )
    physics = {
        key: figure
        for profile in reversed(siblings)
        for key, figure in profile.properties.items()
        if MEASURES[key].follows_grade
    }
    minima: dict[str, dict[str, Figure]] = {}
    for profile in siblings:
        own = {key: f for key, f in profile.properties.items() if f.basis == Basis.MINIMUM}
        minima[profile.condition] = max(minima.get(profile.condition, {}), own, key=len)
    for profile in siblings:
        profile.minima = minima[profile.condition] or minima.get("", {})
        profile.chemistry = profile.chemistry or chemistry
        profile.properties = physics | profile.properties


def same_metal(dataset: Dataset) -> QuerySet[Any]:
    """Return the published datasets of its family or, for an iron or a steel, all ferrous ones."""
    tree = Tree(Family.objects.all())
    root = tree.lineage(dataset.grade.family)[0]
    metal = root if root.key == "ferrous" else dataset.grade.family
    return Dataset.objects.published().filter(grade__family__in=tree.branch_ids(metal))


def shortlist(datasets: QuerySet[Any], dataset: Dataset) -> QuerySet[Any]:
    """Keep a large catalogue's grades that are nearest in strength, its own family's first."""
    if not datasets[MOST_READ:].exists():
        return datasets
    rated = datasets.annotate(strength=representative_number("uts", None))
    own = rated.filter(pk=dataset.pk).values_list("strength", flat=True).first()
    ranked = rated.order_by(
        Case(When(grade__family=dataset.grade.family_id, then=0), default=1),
        Abs(F("strength") - own).asc(nulls_last=True) if own else "-fullness",
        "slug",
    )
    grades = set(ranked.values_list("grade", flat=True)[: MOST_READ // 4])
    return datasets.filter(grade__in=[dataset.grade_id, *grades])


def is_as_strong(other: Profile, target: Profile) -> bool:
    """A missing figure never passes, and only a guarantee meets a guarantee."""
    keys = target.strength_and_ductility
    return bool(keys) and all(_is_no_lower(other, target, key) for key in keys)


def _is_no_lower(other: Profile, target: Profile, key: str) -> bool:
    if key not in other.properties:
        return False
    held = target.properties.get(key) or target.minima[key]
    pairs = [(held, other.properties[key]), target.facing(other, key)]
    if promised := (held if held.basis in GUARANTEES else target.guarantees.get(key)):
        if key not in other.guarantees:
            return False
        pairs.append((promised, other.guarantees[key]))
    return all(its.reaches(own) for own, its in pairs)


def nearest(target: Profile, others: Iterable[Profile]) -> list[Match]:
    """Return the nearest dataset of each other grade, nearest first. One figure is no match."""
    matches = (match_of(target, other) for other in others if other.grade_id != target.grade_id)
    fewest = 2 if len(target.properties | target.minima | target.chemistry) > 2 else 1
    best: dict[int, Match] = {}
    # A grade half as strong would otherwise come near by a dataset that gives no strength.
    for match in sorted(matches, key=lambda match: (not match.has_strength, match.distance)):
        if len(match.properties) + len(match.elements) >= fewest:
            best.setdefault(match.profile.grade_id, match)
    return sorted(best.values(), key=lambda match: match.distance)


def match_of(target: Profile, other: Profile) -> Match:
    """The distance is the weighted root mean square of the steps, over all that the target has."""
    steps, shared = [], []
    for key in [key for key in MEASURES if key in target.properties or key in target.minima]:
        measure = MEASURES[key]
        pair = target.facing(other, key) if key in other.properties else None
        if pair and all(figure.number > 0 for figure in pair):
            ratio = pair[1].number / pair[0].number
            steps.append((abs(math.log(ratio)) / measure.step, measure.weight))
            shared.append(key)
        else:
            steps.append((UNKNOWN, measure.weight))
    elements = [symbol for symbol in target.chemistry if symbol in other.chemistry]
    if target.chemistry:
        unknown = UNKNOWN if other.family_id == target.family_id else FARTHEST
        apart = math.hypot(*_element_steps(target, other)) if elements else unknown
        steps.append((apart, CHEMISTRY_WEIGHT))
    squares = sum(weight * min(step, FARTHEST) ** 2 for step, weight in steps)
    distance = math.sqrt(squares / sum(weight for _, weight in steps)) if steps else 0
    return Match(
        other, distance + OTHER_FAMILY * (other.family_id != target.family_id), shared, elements
    )


def _element_steps(target: Profile, other: Profile) -> Iterator[float]:
    for symbol in target.chemistry | other.chemistry:
        pair = [profile.chemistry.get(symbol) for profile in (target, other)]
        # A ceiling marks an impurity, of which about half is to be expected.
        one, two = (own.number / (2 if own.is_ceiling else 1) if own else 0 for own in pair)
        is_base_metal = max(one, two) > 50
        if all(pair) or (max(one, two) >= ALLOYING and not is_base_metal):
            yield (math.sqrt(one) - math.sqrt(two)) / (
                CARBON_STEP if symbol == "C" else ELEMENT_STEP
            )

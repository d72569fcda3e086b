"""A dataset's substitutes: those that a source states, and those that we compute."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.elements import ELEMENTS
from alloys.models import Dataset, Designation, Grade, Property, Source
from alloys.search.terms import atoms
from alloys.units import SYSTEMS
from alloys.web.forms import PAGE_PARAMETERS, FlagField, KeyField, StrictForm

from . import similarity
from .differences import yield_test
from .similarity import Figure, Match, Profile

MOST = 50
NOTABLE_ELEMENT = 0.5  # %
NAMES = {"uts": "tensile strength", "yield_strength": "yield strength", "elongation": "elongation"}


@dataclass(frozen=True)
class Difference:
    key: str
    label: str
    kind: str
    own: Figure
    other: Figure
    is_from_grade: bool  # One of the two figures is another dataset's, of the same grade.

    @property
    def has_unlike_bases(self) -> bool:
        return self.key not in ELEMENTS and (
            (self.own.basis in similarity.GUARANTEES) != (self.other.basis in similarity.GUARANTEES)
        )

    @property
    def doubt(self) -> str:
        """Say why the difference is not one of like with like."""
        if self.has_unlike_bases:
            return f"{self.other.basis} against {self.own.basis}"
        own, its = self.own.note, self.other.note
        differs = {
            "endurance_limit": own != its,
            "yield_strength": yield_test(own) != yield_test(its),
        }
        return "other test conditions" if differs.get(self.key) else ""


@dataclass(frozen=True)
class Substitute:
    dataset: Dataset
    match: Match
    differences: list[Difference]


@dataclass(frozen=True)
class Equivalent:
    name: str
    grade: Grade | None  # If the catalogue holds it.
    source: Source | None


class SubstituteSearch(StrictForm):
    also_known = PAGE_PARAMETERS

    at_least = FlagField(
        required=False,
        help_text="Keep those at least as strong and as ductile. Only a specified minimum or a "
        "design value meets one.",
    )
    other_standard = FlagField(required=False, help_text="Keep those in another standard.")
    standard = forms.CharField(
        required=False, max_length=100, help_text="Keep standards that start so: EN, ASTM A536."
    )
    units = KeyField(required=False, keys=SYSTEMS, what="unit system")

    def __init__(self, params: QueryDict, dataset: Dataset) -> None:
        super().__init__(params)
        self.dataset = dataset
        self.target: Profile | None = None  # Known once the substitutes are.

    @property
    def unchecked(self) -> dict[str, str]:
        """Name what “at least as strong and as ductile” has no figure to go by."""
        if not (self.target and self.cleaned_data["at_least"]):
            return {}
        held = self.target.strength_and_ductility
        return {key: name for key, name in NAMES.items() if key not in held}

    @cached_property
    def substitutes(self) -> list[Substitute]:
        if self.problems:
            return []
        candidates = similarity.same_metal(self.dataset)
        # An option could rule out a whole shortlist. Without one this runs for every datasheet.
        if not any(self.cleaned_data[name] for name in ("at_least", "other_standard", "standard")):
            candidates = similarity.shortlist(candidates, self.dataset)
        profiles = similarity.profiles(candidates)
        if (target := profiles.get(self.dataset.pk)) is None:
            return []
        self.target = target
        wanted = (other for other in profiles.values() if self._keeps(other, target))
        matches = similarity.nearest(target, wanted)[:MOST]
        datasets = Dataset.objects.with_figures().in_bulk([m.profile.dataset_id for m in matches])
        properties = Property.objects.in_bulk(similarity.MEASURES, field_name="key")
        return [
            Substitute(datasets[m.profile.dataset_id], m, _differences(target, m, properties))
            for m in matches
            if m.profile.dataset_id in datasets
        ]

    def _keeps(self, other: Profile, target: Profile) -> bool:
        given = self.cleaned_data
        if given["other_standard"] and _standard(other) in ("", _standard(target)):
            return False
        if given["standard"] and not _standard(other).startswith("".join(atoms(given["standard"]))):
            return False
        return not given["at_least"] or similarity.is_as_strong(other, target)


def _standard(profile: Profile) -> str:
    """ASTM A897M is A897 in metric units."""
    parts = atoms(profile.standard)
    return "".join(parts[:-1] if parts[-1:] == ("m",) else parts)


def _differences(target: Profile, match: Match, properties: dict[str, Any]) -> list[Difference]:
    """Return every property compared, and the elements that differ notably."""
    other = match.profile

    def between(key: str, label: str, kind: str, own: Figure, its: Figure) -> Difference:
        is_borrowed = (own.dataset_id, its.dataset_id) != (target.dataset_id, other.dataset_id)
        return Difference(key, label, kind, own, its, is_borrowed)

    found = []
    for key in match.properties:
        prop = properties[key]
        found.append(between(key, prop.label, prop.kind, *target.facing(other, key)))
    for symbol in match.elements:
        own, its = target.chemistry[symbol], other.chemistry[symbol]
        if abs(own.number - its.number) >= (0.1 if symbol == "C" else NOTABLE_ELEMENT):
            found.append(between(symbol, symbol, "percent", own, its))
    return found


def stated_equivalents(grade: Grade) -> list[Equivalent]:
    """Return the grade's other designations, and the grades that name it as one of theirs."""
    family = Dataset.objects.published().filter(grade__family=grade.family_id)
    by_name = {
        "".join(atoms(spelling)): pk
        for pk, name, standard in family.values_list("grade", "grade__name", "standard").distinct()
        for spelling in (name, f"{standard} {name}")
    }
    designations = Designation.objects.filter(grade__in=family.values("grade"))
    found: list[tuple[str, int | None, int | None]] = []
    for owner, owner_name, name, source in designations.values_list(
        "grade", "grade__name", "name", "source"
    ):
        named = by_name.get("".join(atoms(name)))
        if owner == grade.pk:
            found.append((name, None if named == grade.pk else named, source))
        elif named == grade.pk:
            found.append((owner_name, owner, source))
    grades = Grade.objects.in_bulk([pk for _, pk, _ in found if pk])
    sources = Source.objects.in_bulk([pk for *_, pk in found if pk])
    once = {pk or name: (name, pk, source) for name, pk, source in found}
    return [
        Equivalent(name, grades.get(pk), sources.get(source)) for name, pk, source in once.values()
    ]

"""The one definition of a search for mold materials. The page and the API both run it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.filtersets import LIKELY_UNITS
from alloys.models import Category, Dataset, Family, Process, Property
from alloys.models.datasets import ROOM
from alloys.models.trees import Tree
from alloys.properties import representative
from alloys.records.checks.errors import HOTTEST
from alloys.search.conditions import Bound
from alloys.search.index import SAME_TEMPERATURE
from alloys.search.terms import atoms
from alloys.search.text import LONGEST_QUERY
from alloys.search.vocabulary import Measure
from alloys.units import KINDS, SYSTEMS, System, format_quantity, is_bare
from alloys.utils import echo
from alloys.web.forms import (
    FlagField,
    KeyField,
    KeysField,
    QuantityField,
    parameter_errors,
    system_of,
)

from .listings import by_group, group_key, published_alloy, published_molds
from .models import MoldMaterial
from .profiles import Reading, profile_of
from .softening import Softening, softening
from .thermal import Thermal

LIQUIDUS = (30, 3500)  # °C
REPEATABLE = ("family", "process", "kind")


@dataclass
class Match:
    """A record held against a search."""

    mold: MoldMaterial
    thermal: Thermal
    failed: list[str] = field(default_factory=list)  # Keys of the criteria that it does not meet.
    unstated: list[str] = field(default_factory=list)  # Those on which it says nothing.
    matched: dict[str, Reading] = field(default_factory=dict)  # The value that met each bound.
    softening: Softening | None = None


class MoldFilter:
    """A search over published records. If it is not valid it matches nothing.

    It runs in Python, not SQL: heat diffusivity is derived, and the records number in the dozens.
    """

    def __init__(self, params: QueryDict, *, also_known: Collection[str] = ()) -> None:
        self.params, self.also_known = params, also_known
        self.system: System = system_of(params.get("units")) or "si"
        self.families, self.processes = Tree(Family.objects.all()), Tree(Process.objects.all())
        self.properties = {p.key: p for p in Property.objects.of_molds() if p.is_numeric}
        self.measures = {
            key: Measure(key, p.label, p.kind, Category(p.category).label, p.explanation)
            for key, p in self.properties.items()
        }
        self.form = forms.Form(params)
        self.form.fields.update(self._fields())
        self.form.is_valid()
        self.cleaned: dict[str, Any] = self.form.cleaned_data

    def _fields(self) -> Iterator[tuple[str, forms.Field]]:
        def described(help_text: str) -> dict[str, Any]:
            return {"required": False, "help_text": help_text}

        def quantity(kind: str, help_text: str) -> QuantityField:
            return QuantityField(kind=kind, system=self.system, **described(help_text))

        words = "Words of the name, material, kind, aggregate, binder or process."
        yield "q", forms.CharField(max_length=LONGEST_QUERY, **described(words))
        for name, keys, words in (
            ("family", self.families.by_key, "The alloy family; a parent and its children match."),
            ("process", self.processes.by_key, "A parent and its children match."),
            ("kind", MoldMaterial.Kind.values, "The kind of material."),
        ):
            yield name, KeysField(keys=keys, what=name, **described(f"{words} Repeatable."))
        words = "An alloy dataset's slug. It gives the family, and the liquidus if it has one."
        yield "dataset", forms.CharField(max_length=200, **described(words))
        yield "liquidus", quantity("temperature", "Flags what softens or melts below it.")
        words = "Keep records that state no alloys or no process; true by default."
        yield "include_unstated", FlagField(**described(words))
        yield "temperature", quantity("temperature", "Where the bounds apply; room by default.")
        yield "units", KeyField(keys=SYSTEMS, what="unit system", required=False)
        for key, measure in self.measures.items():
            symbols = dict.fromkeys(KINDS[measure.kind].unit(system).symbol for system in SYSTEMS)
            unit = f", in {' or '.join(symbols)}" if any(symbols) else ""
            for end, words in (("min", "at least"), ("max", "at most")):
                yield f"{key}_{end}", quantity(measure.kind, f"{measure.label}, {words}{unit}.")

    @cached_property
    def errors(self) -> dict[str, list[str]]:
        errors = {name: list(map(str, own)) for name, own in self.form.errors.items()}
        errors |= {name: [message] for name, message in self._conflicts()}
        known = [*self.form.fields, *self.also_known]
        return errors | parameter_errors(self.params, known, REPEATABLE)

    def _conflicts(self) -> Iterator[tuple[str, str]]:
        if (slug := self.cleaned.get("dataset")) and not self.dataset:
            yield "dataset", f"There is no published dataset {echo(slug)}."
        if self.dataset and (chosen := self.cleaned.get("family")):
            family = self.dataset.grade.family
            if {above.key for above in self.families.lineage(family)}.isdisjoint(chosen):
                yield "family", f"The family of {self.dataset} is {family}. Clear one of the two."
        typed = self.cleaned.get("liquidus")
        if typed is not None and not LIQUIDUS[0] <= typed <= LIQUIDUS[1]:
            yield "liquidus", f"Give a liquidus from {LIQUIDUS[0]} to {LIQUIDUS[1]} °C."
        if self.temperature > HOTTEST:
            yield "temperature", f"Give a temperature of at most {HOTTEST} °C."
        for bound in self.bounds:
            key, kind = bound.measure.key, bound.measure.kind
            if bound.low is not None and bound.high is not None and bound.low > bound.high:
                yield f"{key}_min", "The minimum is above the maximum."
            floor = self.properties[key].plausible_min if kind in LIKELY_UNITS else None
            for name, number in ((f"{key}_min", bound.low), (f"{key}_max", bound.high)):
                text = str(self.params.get(name, "")).strip()
                if number and 0 < number < (floor or 0) and is_bare(text):
                    unit, meant = KINDS[kind].unit(self.system).symbol, LIKELY_UNITS[kind]
                    yield name, f"A bare number is read in {unit}. Did you mean {text} {meant}?"

    @cached_property
    def dataset(self) -> Dataset | None:
        slug = self.cleaned.get("dataset")
        return published_alloy(slug) if slug else None

    @cached_property
    def alloys(self) -> list[Family]:
        if self.dataset:
            return [self.dataset.grade.family]
        return [self.families.by_key[key] for key in self.cleaned.get("family", [])]

    @cached_property
    def liquidus(self) -> float | None:
        """Return the typed liquidus, else the top of the dataset's. None is ever borrowed."""
        typed: float | None = self.cleaned.get("liquidus")
        return self._stated_liquidus if typed is None else typed

    @cached_property
    def _stated_liquidus(self) -> float | None:
        values = self.dataset.values.all() if self.dataset else []
        stated = representative.room_values(values).get("liquidus")
        return stated.amount.numbers[-1] if stated else None

    @property
    def warnings(self) -> list[str]:
        if self.alloys and self.liquidus is None:
            lack = f"{self.dataset} states no" if self.dataset else "A family has no single"
            return [f"{lack} liquidus, so nothing is checked for softening. Give the liquidus."]
        if self._stated_liquidus not in (None, self.liquidus):
            stated = format_quantity(self._stated_liquidus or 0, "temperature", self.system)
            return [f"The liquidus that you gave replaces the dataset's {stated}."]
        return []

    @property
    def temperature(self) -> float:
        typed: float | None = self.cleaned.get("temperature")
        return representative.ASSUMED_ROOM if typed is None else typed

    @property
    def keeps_unstated(self) -> bool:
        return not self.params.get("include_unstated") or bool(self.cleaned.get("include_unstated"))

    @cached_property
    def bounds(self) -> list[Bound]:
        every = (
            Bound(measure, self.cleaned.get(f"{key}_min"), self.cleaned.get(f"{key}_max"))
            for key, measure in self.measures.items()
        )
        return [bound for bound in every if (bound.low, bound.high) != (None, None)]

    @cached_property
    def molds(self) -> list[MoldMaterial]:
        return list(published_molds())

    @cached_property
    def judged(self) -> list[Match]:
        """Return every published record, each with what it fails."""
        if self.errors:
            return []
        groups, judged = by_group(self.molds), [self._judge(mold) for mold in self.molds]
        if self.liquidus is not None:
            for match in judged:
                group = groups[group_key(match.mold)]
                match.softening = softening(match.mold, self.liquidus, self.system, group)
        return judged

    @cached_property
    def groups(self) -> list[list[Match]]:
        """Return the matches by material: stated matches first, then those fit to simulate."""

        def merit(match: Match) -> tuple[int, int]:
            return len(match.thermal.lacks), len(match.unstated)

        groups: dict[str, list[Match]] = {}
        for match in sorted((match for match in self.judged if not match.failed), key=merit):
            groups.setdefault(group_key(match.mold), []).append(match)
        kinds = MoldMaterial.Kind.values

        def order(key: str) -> tuple[object, ...]:
            best, unstated = groups[key][0], min(len(m.unstated) for m in groups[key])
            return unstated, kinds.index(best.mold.kind), bool(best.thermal.lacks), key

        return [groups[key] for key in sorted(groups, key=order)]

    @property
    def matches(self) -> list[Match]:
        return [match for group in self.groups for match in group]

    def _judge(self, mold: MoldMaterial) -> Match:
        match, cleaned = Match(mold, Thermal(mold, self.system)), self.cleaned
        if cleaned["q"] and not _has_words(mold, cleaned["q"]):
            match.failed.append("q")
        if cleaned["kind"] and mold.kind not in cleaned["kind"]:
            match.failed.append("kind")
        listed = {family.pk for family in mold.families.all()}
        for name, wanted, stated in (
            ("family", self._family_ids, listed),
            ("process", self._process_ids, {mold.process_id} if mold.process_id else set()),
        ):
            if wanted and not stated:
                match.unstated.append(name)
            if wanted and not wanted & stated and (stated or not self.keeps_unstated):
                match.failed.append(name)
        for bound in self.bounds:
            key = bound.measure.key
            readings = list(self._readings(match, key))
            if met := next((own for own in readings if bound.admits(own.amount)), None):
                match.matched[key] = met
            else:
                match.failed.append(key)
                match.unstated += [key] * (not readings)
        return match

    @cached_property
    def _family_ids(self) -> set[int]:
        return {pk for family in self.alloys for pk in self.families.related_ids(family)}

    @cached_property
    def _process_ids(self) -> set[int]:
        tree = self.processes
        return {pk for key in self.cleaned["process"] for pk in tree.related_ids(tree.by_key[key])}

    def _readings(self, match: Match, key: str) -> Iterator[Reading]:
        """Yield what holds at the search's temperature. A value held constant does not."""
        values, temperature = match.mold.values.all(), self.temperature
        profile = profile_of(key, values)
        lead = match.thermal.at(temperature).get(key) or (
            profile.at(temperature, self.system) if profile else None
        )
        if lead and not lead.is_held:
            yield lead
        for value in values:
            is_there = abs(representative.temperature_of(value) - temperature) <= SAME_TEMPERATURE
            is_room = value.is_room and ROOM[0] <= temperature <= ROOM[1]
            holds = is_there or is_room or not value.property.varies_with_temperature
            if value.property.key == key and holds:
                yield Reading.of(value)


def _has_words(mold: MoldMaterial, query: str) -> bool:
    """Each word must begin one of the record's, whatever its case and punctuation."""
    names = (mold.name, mold.group, mold.kind, mold.aggregate, mold.binder, mold.process or "")
    runs = ["".join(own[at:]) for own in map(atoms, map(str, names)) for at in range(len(own))]
    words = list(filter(None, ("".join(atoms(word)) for word in query.split())))
    return bool(words) and all(any(run.startswith(word) for run in runs) for word in words)

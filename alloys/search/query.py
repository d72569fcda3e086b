"""A search for datasets, and the SQL that runs it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils.functional import cached_property

from alloys.models import Dataset, Family, Process, Source
from alloys.units import System, format_quantity
from alloys.utils import batches

from . import conditions
from .bounds import Bound
from .text import TextQuery
from .vocabulary import FEATURES, Vocabulary

NAME_ORDER = ("grade__sort_key", "condition", "slug")
CRITERIA_PER_SUBQUERY = 10


@dataclass(frozen=True)
class Criterion:
    """One filter of a search. It stands alone so that a page can show the search without it."""

    label: str  # Such as "Elongation ≥ 8 %".
    parameters: tuple[str, ...]  # The query parameters that set it.
    # Selects the datasets that pass. A bound is often matched in memory, so it needs no SQL
    # until ``Search.condition_of`` builds that.
    test: Q | Bound
    unstated: Q | None = None  # Selects the datasets that state no process, or no section.
    allowed_ids: set[int] | None = None  # The families, processes or sources that pass.

    @property
    def name(self) -> str:
        """The first of its parameters, which identifies it within a search."""
        return self.parameters[0]

    @property
    def bound(self) -> Bound | None:
        return self.test if isinstance(self.test, Bound) else None


@dataclass(frozen=True)
class Search:
    """What to look for among the published datasets. ``DatasetFilter`` reads one from a request.

    A dataset must pass every filter. An empty list or ``None`` means no filter.
    """

    vocabulary: Vocabulary
    system: System  # For labels only. All numbers here are in SI.
    is_valid: bool  # If the request had errors, the search matches nothing.
    text: TextQuery | None
    families: list[Family]  # Any one of them will do, as with processes and sources.
    processes: list[Process]
    sources: list[Source]
    section_thickness: float | None  # mm
    include_unstated: bool  # Also match datasets that state no process or no section.
    required_keys: list[str]  # Properties and ``FEATURES`` that a dataset must all have.
    bounds: list[Bound]
    bases: list[str]  # Only a value on one of these bases can meet a bound.
    temperature: float | None  # °C at which the bounds apply. ``None`` is room temperature.
    ordering: str  # "name" or an attribute's key, after a "-" to reverse; "" for the default.

    @cached_property
    def criteria(self) -> list[Criterion]:
        """The filters, with the bounds last."""
        return list(self._build_criteria()) if self.is_valid else []

    def _build_criteria(self) -> Iterator[Criterion]:
        if self.text:
            yield Criterion(f"“{self.text.text}”", ("q",), self.text.condition())
        if self.families:
            yield self._family_criterion()
        if self.processes:
            yield self._process_criterion()
        if self.sources:
            ids = {source.pk for source in self.sources}
            yield Criterion(_any_of(self.sources), ("source",), Q(source__in=ids), allowed_ids=ids)
        if self.section_thickness:
            yield self._section_criterion(self.section_thickness)
        if self.required_keys:
            yield self._required_data_criterion()
        for bound in self.bounds:
            yield Criterion(bound.describe(self.system), bound.attribute.parameters, bound)

    def _family_criterion(self) -> Criterion:
        tree = self.vocabulary.families
        ids = {pk for family in self.families for pk in tree.branch_ids(family)}
        label = _any_of(self.families)
        return Criterion(label, ("family",), Q(grade__family__in=ids), allowed_ids=ids)

    def _process_criterion(self) -> Criterion:
        tree = self.vocabulary.processes
        ids = {pk for process in self.processes for pk in tree.related_ids(process)}
        return Criterion(
            _any_of(self.processes),
            ("process",),
            Q(process__in=ids),
            unstated=Q(process=None),
            allowed_ids=ids,
        )

    def _section_criterion(self, thickness: float) -> Criterion:
        return Criterion(
            f"Section {format_quantity(thickness, 'length', self.system, figures=4)}",
            ("section_thickness",),
            conditions.section_covers(thickness),
            unstated=Q(section_low=None),
        )

    def _required_data_criterion(self) -> Criterion:
        properties = self.vocabulary.properties
        labels = [FEATURES.get(key) or str(properties[key]) for key in self.required_keys]
        has_all = Q(*(conditions.has(key) for key in self.required_keys))
        return Criterion(f"With {' and '.join(labels).lower()}", ("has",), has_all)

    @property
    def active_filters(self) -> list[tuple[str, tuple[str, ...]]]:
        """The label and parameters of each criterion, then of the temperature and the bases."""
        active = [(criterion.label, criterion.parameters) for criterion in self.criteria]
        if self.temperature is not None:
            temperature = format_quantity(self.temperature, "temperature", self.system, figures=5)
            active.append((f"At {temperature}", ("temperature",)))
        if self.bases:
            active.append((f"Basis {_any_of(self.bases)}", ("basis",)))
        return active

    def entry_condition(self, bound: Bound) -> Q:
        """Select the index entries that meet a bound on one of the search's bases."""
        return bound.entry_condition() & conditions.basis_in(self.bases)

    def condition_of(self, criterion: Criterion, *, include_unstated: bool) -> Q:
        """Select the datasets that pass one criterion."""
        if isinstance(criterion.test, Bound):
            entries = conditions.entries_at(self.temperature)
            meeting = entries.filter(self.entry_condition(criterion.test))
            return Q(pk__in=meeting.values("dataset"))
        if include_unstated and criterion.unstated:
            return criterion.test | criterion.unstated
        return criterion.test

    def matching(
        self, *, without: Collection[str] = (), include_unstated: bool = False
    ) -> QuerySet[Dataset]:
        """Return the matches, unordered.

        ``without`` names criteria to skip. ``include_unstated`` turns that option on for this call.
        """
        if not self.is_valid:
            # Skipping only the bad filter would pass off too many datasets as matches.
            return Dataset.objects.none()
        filters = [
            self.condition_of(criterion, include_unstated=include_unstated or self.include_unstated)
            for criterion in self.criteria
            if criterion.name not in without
        ]
        first, rest = filters[:CRITERIA_PER_SUBQUERY], filters[CRITERIA_PER_SUBQUERY:]
        matches: QuerySet[Dataset] = Dataset.objects.published().filter(*first)
        # PostgreSQL takes seconds to plan a hundred joins. DISTINCT makes it plan each group apart.
        for group in batches(rest, CRITERIA_PER_SUBQUERY):
            matches = matches.filter(pk__in=Dataset.objects.filter(*group).values("pk").distinct())
        return matches

    def ordered_matches(self) -> QuerySet[Dataset]:
        return self.matching().order_by(*self._order_by())

    @property
    def sort_key(self) -> str:
        """The ordering without its direction."""
        return self.ordering.removeprefix("-")

    @property
    def is_descending(self) -> bool:
        return self.ordering.startswith("-")

    def _order_by(self) -> list[Any]:
        if self.sort_key == "name":
            sign = "-" if self.is_descending else ""
            return [sign + field for field in NAME_ORDER]
        if self.sort_key:
            number = conditions.representative_number(self.sort_key, self.temperature)
            if self.is_descending:
                return [number.desc(nulls_last=True), *NAME_ORDER]
            return [number.asc(nulls_last=True), *NAME_ORDER]
        # By default the best match for the text comes first, then the dataset with most properties.
        by_text = self.text.best_match_first() if self.text else []
        return [*by_text, F("fullness").desc(), *NAME_ORDER]


def _any_of(choices: Iterable[object]) -> str:
    return " or ".join(map(str, choices))

"""The one definition of a dataset search. The finder page, the API and the downloads all run it."""

from collections import OrderedDict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.http import QueryDict
from django.utils.functional import cached_property
from django_filters import Filter, FilterSet

from alloys.models import Basis, Dataset, Source
from alloys.search import conditions
from alloys.search.conditions import Bound
from alloys.search.text import LONGEST_QUERY, TextQuery
from alloys.search.vocabulary import FEATURES, vocabulary
from alloys.units import KINDS, SYSTEMS, System, format_quantity, is_bare
from alloys.utils import batches
from alloys.web.forms import (
    FlagField,
    KeyField,
    KeysField,
    QuantityField,
    parameter_errors,
    system_of,
)

LIKELY_UNITS = {"density": "g/cm³", "expansion": "/K", "specific_heat": "kJ/(kg·K)"}
BY_NAME = ("grade__sort_key", "condition", "slug")
PLANNED_TOGETHER = 10  # criteria


@dataclass(frozen=True)
class Criterion:
    """One thing that a search asks for, kept apart so that it can be left out and counted."""

    label: str
    parameters: tuple[str, ...]
    condition: Q
    bound: Bound | None = None
    unstated: Q | None = None  # Datasets that say nothing on the subject.
    ids: set[int] | None = None  # Of the families, processes or sources that it lets through.


def _parameter(field_class: type[forms.Field], help_text: str, **options: Any) -> Filter:
    parameter = Filter(help_text=help_text, **options)
    parameter.field_class = field_class
    return parameter


class DatasetFilter(FilterSet):
    """A search over published datasets. If it is not valid it matches nothing."""

    def __init__(
        self,
        params: QueryDict,
        *,
        also_known: Collection[str] = (),
        repeatable: Collection[str] = (),
    ) -> None:
        """``also_known`` names the caller's own parameters, such as ``page``."""
        super().__init__(params, queryset=Dataset.objects.published())
        self.params, self.also_known, self.repeatable = params, also_known, repeatable
        self.vocabulary = vocabulary()
        self.system: System = system_of(params.get("units")) or "si"
        self.filters = OrderedDict(self._fixed_parameters())
        # Properties are rows, so their parameters exist only once the request names them.
        for name in params:
            if measure := self.vocabulary.bounded_by(name):
                self.filters[name] = self._quantity(measure.kind, measure.explanation)
        for name, parameter in self.filters.items():
            parameter.label = name.replace("_", " ").capitalize()

    @cached_property
    def sources(self) -> dict[str, Source]:
        """Return those that the search names; or all, to suggest from, if one is unknown."""
        keys = set(filter(None, self.params.getlist("source")))
        if not keys:
            return {}
        visible = dataset_sources().only("key", "name")
        named = visible.in_bulk([key for key in keys if key.isprintable()], field_name="key")
        return named if len(named) == len(keys) else visible.in_bulk(field_name="key")

    def _quantity(self, kind: str, help_text: str) -> Filter:
        return _parameter(QuantityField, help_text, kind=kind, system=self.system)

    def _fixed_parameters(self) -> Iterator[tuple[str, Filter]]:
        words = self.vocabulary
        sortable = [sign + key for key in ("name", *words.measures) for sign in ("", "-")]
        yield (
            "q",
            _parameter(
                forms.CharField,
                "A grade, designation, standard, family or condition. Case, spacing and "
                "punctuation do not matter.",
                max_length=LONGEST_QUERY,
            ),
        )
        for name, keys, what, help_text in (
            ("family", words.families.by_key, "family", "A parent includes its children."),
            ("process", words.processes.by_key, "process", "A parent and its children match."),
            ("source", self.sources, "source", "A source's key."),
            ("basis", Basis.values, "basis", "Which bases count for the bounds."),
            ("has", [*FEATURES, *words.properties], "property", "Data that a dataset must hold."),
        ):
            yield name, _parameter(KeysField, f"{help_text} Repeatable.", keys=keys, what=what)
        for name, kind, help_text in (
            (
                "section_thickness",
                "length",
                "Inside a stated range, or within 20 % of a thickness.",
            ),
            ("temperature", "temperature", "Where the bounds apply; room temperature by default."),
        ):
            yield name, self._quantity(kind, help_text)
        unstated = "Also keep datasets that state no process or section."
        yield "include_unstated", _parameter(FlagField, unstated)
        order = (
            "A property's key, an element or name; a leading - reverses. Missing values are last."
        )
        yield "ordering", _parameter(KeyField, order, keys=sortable, what="ordering")
        units = "The units of bare numbers going in, and of all numbers coming out."
        yield "units", _parameter(KeyField, units, keys=SYSTEMS, what="unit system")

    @cached_property
    def errors(self) -> dict[str, list[str]]:
        errors = {name: [str(m) for m in messages] for name, messages in self.form.errors.items()}
        for bound in self.bounds:
            if bound.low is not None and bound.high is not None and bound.low > bound.high:
                errors[f"{bound.measure.key}_min"] = ["The minimum is above the maximum."]
        for name in self.filters:
            if slip := self._unit_slip(name):
                errors[name] = [slip]
        thickness = self.cleaned.get("section_thickness")
        if thickness is not None and thickness <= 0:
            errors["section_thickness"] = ["A section thickness must be above 0."]
        bounds = [f"{key}_{end}" for key in self.vocabulary.measures for end in ("min", "max")]
        repeatable = [name for name, field in self.form.fields.items() if type(field) is KeysField]
        repeatable += self.repeatable
        known = {*self.filters, *bounds, *self.also_known}
        return errors | parameter_errors(self.params, known, repeatable)

    def _unit_slip(self, name: str) -> str:
        """Catch a bare bound in the wrong unit, which every dataset or none would meet."""
        measure, number = self.vocabulary.bounded_by(name), self.form.cleaned_data.get(name)
        if not (measure and number and measure.kind in LIKELY_UNITS):
            return ""
        typed, floor = (
            str(self.params[name]).strip(),
            self.vocabulary.properties[measure.key].plausible_min,
        )
        if not (is_bare(typed) and 0 < number < (floor or 0)):
            return ""
        unit = KINDS[measure.kind].unit(self.system).symbol
        return (
            f"A bare number is read in {unit}. Did you mean {typed} {LIKELY_UNITS[measure.kind]}?"
        )

    def is_valid(self) -> bool:
        return not self.errors

    @cached_property
    def cleaned(self) -> dict[str, Any]:
        self.form.is_valid()
        return dict(self.form.cleaned_data)

    @property
    def temperature(self) -> float | None:
        return self.cleaned.get("temperature")

    @cached_property
    def bounds(self) -> list[Bound]:
        cleaned = self.cleaned
        measures = dict.fromkeys(filter(None, map(self.vocabulary.bounded_by, self.filters)))
        bounds = (
            Bound(m, cleaned.get(f"{m.key}_min"), cleaned.get(f"{m.key}_max")) for m in measures
        )
        return [bound for bound in bounds if (bound.low, bound.high) != (None, None)]

    @cached_property
    def text(self) -> TextQuery | None:
        return TextQuery(self.cleaned["q"]) if self.cleaned.get("q") else None

    def meets(self, bound: Bound) -> Q:
        """Return the condition on index entries for meeting a bound."""
        return bound.on_entries() & conditions.of_bases(self.cleaned["basis"])

    @cached_property
    def criteria(self) -> list[Criterion]:
        return list(self._criteria()) if self.is_valid() else []

    def _criteria(self) -> Iterator[Criterion]:
        cleaned, words = self.cleaned, self.vocabulary
        if self.text:
            yield Criterion(f"“{self.text.text}”", ("q",), self.text.condition())
        if families := [words.families.by_key[key] for key in cleaned["family"]]:
            ids = {pk for family in families for pk in words.families.branch_ids(family)}
            yield Criterion(_any_of(families), ("family",), Q(grade__family__in=ids), ids=ids)
        if processes := [words.processes.by_key[key] for key in cleaned["process"]]:
            ids = {pk for process in processes for pk in words.processes.related_ids(process)}
            yield Criterion(
                _any_of(processes),
                ("process",),
                Q(process__in=ids),
                unstated=Q(process=None),
                ids=ids,
            )
        if sources := [self.sources[key] for key in cleaned["source"]]:
            ids = {source.pk for source in sources}
            yield Criterion(_any_of(sources), ("source",), Q(source__in=ids), ids=ids)
        if thickness := cleaned["section_thickness"]:
            yield Criterion(
                f"Section {format_quantity(thickness, 'length', self.system, figures=4)}",
                ("section_thickness",),
                conditions.section_covers(thickness),
                unstated=Q(section_low=None),
            )
        if keys := cleaned["has"]:
            names = " and ".join(str(FEATURES.get(key) or words.properties[key]) for key in keys)
            yield Criterion(f"With {names.lower()}", ("has",), Q(*map(conditions.has, keys)))
        for bound in self.bounds:
            entries = conditions.entries_at(self.temperature).filter(self.meets(bound))
            yield Criterion(
                bound.describe(self.system),
                (f"{bound.measure.key}_min", f"{bound.measure.key}_max"),
                Q(pk__in=entries.values("dataset")),
                bound,
            )

    @property
    def stated(self) -> list[tuple[str, tuple[str, ...]]]:
        """Return each condition of the search in words, with the parameters that state it."""
        stated = [(criterion.label, criterion.parameters) for criterion in self.criteria]
        if self.temperature is not None:
            at = format_quantity(self.temperature, "temperature", self.system, figures=5)
            stated.append((f"At {at}", ("temperature",)))
        if bases := self.cleaned["basis"]:
            stated.append((f"Basis {' or '.join(bases)}", ("basis",)))
        return stated

    def matching(
        self, *, without: tuple[str, ...] = (), include_unstated: bool = False
    ) -> QuerySet[Dataset]:
        """Return the matches unordered, leaving out the criteria of the parameters ``without``."""
        if not self.is_valid():
            # django-filter would skip the bad filter and pass off too many rows as matches.
            return Dataset.objects.none()
        wanted = [
            self.condition_of(criterion, include_unstated)
            for criterion in self.criteria
            if criterion.parameters[0] not in without
        ]
        matches: QuerySet[Dataset] = Dataset.objects.published().filter(*wanted[:PLANNED_TOGETHER])
        # PostgreSQL takes seconds to plan a hundred joins. DISTINCT makes it plan each group apart.
        for group in batches(wanted[PLANNED_TOGETHER:], PLANNED_TOGETHER):
            matches = matches.filter(pk__in=Dataset.objects.filter(*group).values("pk").distinct())
        return matches

    def condition_of(self, criterion: Criterion, include_unstated: bool = False) -> Q:
        lenient = include_unstated or self.cleaned["include_unstated"]
        return criterion.condition | (criterion.unstated if lenient and criterion.unstated else Q())

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Dataset]:
        return self.matching().order_by(*self._order())

    @property
    def is_descending(self) -> bool:
        return str(self.cleaned.get("ordering")).startswith("-")

    def _order(self) -> list[Any]:
        key = (self.cleaned.get("ordering") or "").removeprefix("-")
        if key == "name":
            return [f"-{field}" if self.is_descending else field for field in BY_NAME]
        if key:
            number = conditions.representative_number(key, self.temperature)
            return [(number.desc if self.is_descending else number.asc)(nulls_last=True), *BY_NAME]
        by_text = self.text.best_match_first() if self.text else []
        return [*by_text, F("fullness").desc(), *BY_NAME]


def _any_of(choices: list[Any]) -> str:
    return " or ".join(map(str, choices))


def dataset_sources() -> QuerySet[Source]:
    published = Dataset.objects.published().filter(source=OuterRef("pk"))
    return Source.objects.filter(Exists(published))

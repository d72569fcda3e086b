"""Search the directory of metalcasters (foundries), for both the page and the API."""

import unicodedata
from typing import Any, NamedTuple

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.models import Family, Metalcaster, Process
from alloys.models.trees import Tree
from alloys.search.bounds import RELATIVE_TOLERANCE
from alloys.units import SYSTEMS
from alloys.web.forms import (
    PAGE_PARAMETERS,
    FlagField,
    KeyField,
    KeysField,
    QuantityField,
    StrictForm,
)

TEXT_FIELDS = ("name", "location", "contact", "note")


class Requirement(NamedTuple):
    """The filters for one search parameter: foundries that meet it, and those that do not say."""

    is_met: Q
    is_unstated: Q  # The foundry's entry leaves this field blank.


class DirectorySearch(StrictForm):
    """The parameters of a search for foundries, and its results."""

    also_known = PAGE_PARAMETERS

    q = forms.CharField(
        required=False,
        max_length=100,
        help_text="Words to find in the name, location, contact or note.",
    )
    include_unstated = FlagField(
        required=False,
        help_text="Also keep foundries that do not state their metals, processes or weights.",
    )
    units = KeyField(required=False, keys=SYSTEMS, what="unit system")

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.families = Tree(Family.objects.all())
        self.processes = Tree(Process.objects.all())
        for name, tree in (("family", self.families), ("process", self.processes)):
            self.fields[name] = KeysField(
                required=False,
                keys=tree.by_key,
                what=name,
                help_text="Broader and narrower categories also match. Repeatable.",
            )
        self.fields["weight"] = QuantityField(
            required=False,
            kind="mass",
            system=self.system,
            help_text="The weight of one casting, in kg or lb.",
        )

    def clean_weight(self) -> float | None:
        weight: float | None = self.cleaned_data["weight"]
        if weight is not None and weight <= 0:
            raise forms.ValidationError("A weight must be above 0.")
        return weight

    def matches(self, *, include_unstated: bool = False) -> QuerySet[Any]:
        """Return the published foundries that match, or none if a parameter is invalid.

        ``include_unstated=True`` overrides the query parameter of the same name.
        """
        metalcasters = Metalcaster.objects.published().order_by("name", "slug")
        if self.problems:
            return metalcasters.none()
        if self.cleaned_data["q"]:
            metalcasters = metalcasters.filter(pk__in=self._ids_matching_words)
        for requirement in self._requirements():
            requirement_filter = requirement.is_met
            if include_unstated or self.cleaned_data["include_unstated"]:
                requirement_filter |= requirement.is_unstated
            # A subquery, because a join would repeat a foundry for each metal that matches.
            metalcasters = metalcasters.filter(
                pk__in=Metalcaster.objects.filter(requirement_filter)
            )
        return metalcasters.prefetch_related("families", "processes")

    @cached_property
    def _ids_matching_words(self) -> list[int]:
        """The ids of the foundries whose text has every word of ``q``.

        This is done in Python because SQLite ignores case only in ASCII: there, "örebro" would
        not find Örebro.
        """
        words = _without_case_or_accents(self.cleaned_data["q"]).split()
        ids = []
        for pk, *texts in Metalcaster.objects.published().values_list("pk", *TEXT_FIELDS):
            text = _without_case_or_accents(" ".join(texts))
            if all(word in text for word in words):
                ids.append(pk)
        return ids

    def _requirements(self) -> list[Requirement]:
        data = self.cleaned_data
        requirements = []
        if data["family"]:
            ids = _related_ids(self.families, data["family"])
            requirements.append(Requirement(Q(families__in=ids), Q(families=None)))
        if data["process"]:
            ids = _related_ids(self.processes, data["process"])
            requirements.append(Requirement(Q(processes__in=ids), Q(processes=None)))
        if data["weight"]:
            weight = data["weight"]
            tolerance = weight * RELATIVE_TOLERANCE
            is_too_light = Q(weight_low__gt=weight + tolerance)
            is_too_heavy = Q(weight_high__lt=weight - tolerance)
            is_unstated = Q(weight="")
            is_met = ~(is_too_light | is_too_heavy) & ~is_unstated
            requirements.append(Requirement(is_met, is_unstated))
        return requirements


def _related_ids(tree: Tree[Any], keys: list[str]) -> set[int]:
    """Return the ids of the nodes with these keys, and of their ancestors and descendants."""
    return {pk for key in keys for pk in tree.related_ids(tree.by_key[key])}


def _without_case_or_accents(text: str) -> str:
    characters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(character for character in characters if not unicodedata.combining(character))

"""The one search of the directory, behind its page and its API."""

import unicodedata
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.models import Family, Metalcaster, Process
from alloys.models.trees import Tree
from alloys.search.conditions import RELATIVE_TOLERANCE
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


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(own for own in letters if not unicodedata.combining(own))


class DirectorySearch(StrictForm):
    also_known = PAGE_PARAMETERS

    q = forms.CharField(
        required=False, max_length=100, help_text="Words of the name, place, contact or note."
    )
    include_unstated = FlagField(required=False, help_text="Also keep entries that do not say.")
    units = KeyField(required=False, keys=SYSTEMS, what="unit system")

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.families, self.processes = Tree(Family.objects.all()), Tree(Process.objects.all())
        for name, tree in (("family", self.families), ("process", self.processes)):
            self.fields[name] = KeysField(
                required=False,
                keys=tree.by_key,
                what=name,
                help_text="A parent and its children match. Repeatable.",
            )
        self.fields["weight"] = QuantityField(
            required=False,
            kind="mass",
            system=self.system,
            help_text="Of one casting, in kg or lb.",
        )

    def clean_weight(self) -> float | None:
        weight: float | None = self.cleaned_data["weight"]
        if weight is not None and weight <= 0:
            raise forms.ValidationError("A weight must be above 0.")
        return weight

    def matches(self, *, include_unstated: bool = False) -> QuerySet[Any]:
        found = Metalcaster.objects.published().order_by("name", "slug")
        if self.problems:
            return found.none()
        lenient = include_unstated or self.cleaned_data["include_unstated"]
        if self.cleaned_data["q"]:
            found = found.filter(pk__in=self._having_the_words)
        for condition, unstated in self._conditions():
            passing = Metalcaster.objects.filter(condition | unstated if lenient else condition)
            found = found.filter(pk__in=passing)
        return found.prefetch_related("families", "processes")

    @cached_property
    def _having_the_words(self) -> list[int]:
        """Match in Python: SQLite folds the case of ASCII only, so “örebro” would miss Örebro."""
        words = _folded(self.cleaned_data["q"]).split()
        rows = Metalcaster.objects.published().values_list("pk", *TEXT_FIELDS)
        texts = {pk: _folded(" ".join(own)) for pk, *own in rows}
        return [pk for pk, text in texts.items() if all(word in text for word in words)]

    def _conditions(self) -> list[tuple[Q, Q]]:
        """Return each requirement, with the entries that say nothing on its subject."""
        conditions = []
        trees: dict[str, tuple[str, Tree[Any]]] = {
            "family": ("families", self.families),
            "process": ("processes", self.processes),
        }
        for name, (field, tree) in trees.items():
            if keys := self.cleaned_data[name]:
                ids = {pk for key in keys for pk in tree.related_ids(tree.by_key[key])}
                conditions.append((Q(**{f"{field}__in": ids}), Q(**{field: None})))
        if weight := self.cleaned_data["weight"]:
            slack = weight * RELATIVE_TOLERANCE
            outside = Q(weight_low__gt=weight + slack) | Q(weight_high__lt=weight - slack)
            conditions.append((~outside & ~Q(weight=""), Q(weight="")))
        return conditions

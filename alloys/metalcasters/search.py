"""The one search of the directory, behind its page and its API."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict

from alloys.forms import (
    PAGE_PARAMETERS,
    FlagField,
    KeyField,
    KeysField,
    QuantityField,
    StrictForm,
)
from alloys.models import Family, Metalcaster, Process
from alloys.search.conditions import RELATIVE_TOLERANCE
from alloys.search.trees import Tree
from alloys.units import SYSTEMS

TEXT_FIELDS = ("name", "location", "contact", "note")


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
        for word in self.cleaned_data["q"].split():
            anywhere = {f"{name}__icontains": word for name in TEXT_FIELDS}
            found = found.filter(Q(**anywhere, _connector=Q.OR))
        for condition, unstated in self._conditions():
            passing = Metalcaster.objects.filter(condition | unstated if lenient else condition)
            found = found.filter(pk__in=passing)
        return found.prefetch_related("families", "processes")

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

"""A part's requirements, read from the address of the page, the API or a download."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from alloys.models import Family
from alloys.models.trees import Tree
from alloys.units import SYSTEMS, System
from alloys.utils import echo
from alloys.web.forms import FlagField, KeyField, QuantityField, parameter_errors

from .criteria import CRITERIA, Part

QUANTITY_KINDS = {key: own.kind for key, own in CRITERIA.items()} | {"dimension": "length"}
PARAMETERS = ("family", *QUANTITY_KINDS, "round")
DIMENSION_MEANING = "The length that the tolerance is on; by default the size, else 1 in"
ROUND_MEANING = "`true` if the part is round about one axis, as a tube or a ring is"
_NOTATION = {"tolerance": r"^\s*(±|\+/?-)\s*", "surface_finish": r"(?i)^\s*Ra\s*|\s+Ra\s*$"}
_NOT_ABOVE = (
    ("min_section", "max_section", "The thinnest section cannot exceed the thickest."),
    ("min_section", "size", "A section cannot exceed the size, which is the longest dimension."),
    ("max_section", "size", "A section cannot exceed the size, which is the longest dimension."),
    ("dimension", "size", "This cannot exceed the size, which is the longest dimension."),
)


def without_notation(params: QueryDict) -> QueryDict:
    """Drop a drawing's ± and Ra, so that a bare number is known as one when the units change."""
    plain = params.copy()
    for name, pattern in _NOTATION.items():
        if name in params:
            plain.setlist(name, [re.sub(pattern, "", text[:200]) for text in params.getlist(name)])
    return plain


class PositiveField(QuantityField):
    def clean(self, value: Any) -> float | None:
        number = super().clean(value)
        if number is not None and number <= 0:
            raise ValidationError("Give a number above zero, or leave this out.")
        return number


class CountField(forms.CharField):
    """A whole number. Nobody orders thousandths of a casting, so a comma groups thousands."""

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        if not text:
            return None
        if not re.fullmatch(r"([1-9]\d{0,11}|[1-9]\d{0,2}([, ]\d{3}){1,3})(\.0)?", text, re.ASCII):
            raise ValidationError(f"{echo(text)} is not a count. Write, for example, 1 or 5000.")
        return float(re.sub("[, ]", "", text))


class PartForm(forms.Form):
    def __init__(self, params: QueryDict, families: Tree[Family], system: System) -> None:
        self.params, self.families = without_notation(params), families
        super().__init__(self.params)
        self.fields["family"] = KeyField(keys=families.by_key, what="family", required=False)
        for name, kind in QUANTITY_KINDS.items():
            self.fields[name] = (
                CountField(required=False)
                if kind == "number"
                else PositiveField(kind=kind, system=system, required=False)
            )
        self.fields["round"] = FlagField(required=False)
        self.fields["units"] = KeyField(keys=SYSTEMS, what="unit system", required=False)

    def clean(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        for smaller, larger, message in _NOT_ABOVE:
            if given.get(smaller) and given.get(larger) and given[smaller] > given[larger]:
                self.add_error(smaller, message)
        return self.cleaned_data

    def problems(self) -> dict[str, list[str]]:
        own = {name: [str(text) for text in texts] for name, texts in self.errors.items()}
        return own | parameter_errors(self.params, self.fields)

    def part(self) -> Part:
        given = self.cleaned_data
        numbers = {key: given[key] for key in CRITERIA if given[key]}
        family = self.families.by_key.get(given["family"])
        return Part(family, numbers, given["dimension"], given["round"])

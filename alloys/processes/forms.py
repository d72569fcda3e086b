"""The form for a cast part's requirements, shared by the process page, its API and downloads."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from alloys.models import Family
from alloys.models.trees import Tree
from alloys.units import SYSTEMS
from alloys.utils import quoted
from alloys.web.forms import FlagField, KeyField, QuantityField, StrictForm

from .criteria import CRITERIA, Part

# The kind of quantity of each numeric parameter.
QUANTITY_KINDS = {key: criterion.kind for key, criterion in CRITERIA.items()}
QUANTITY_KINDS["dimension"] = "length"  # The length that the tolerance applies to.
PARAMETERS = ("family", *QUANTITY_KINDS, "round")

# What a drawing writes beside the number: "±" or "+/-", and "Ra".
_DRAWING_NOTATION = {
    "tolerance": r"^\s*(±|\+/?-)\s*",
    "surface_finish": r"(?i)^\s*Ra\s*|\s+Ra\s*$",
}
_MAX_SCANNED_LENGTH = 200  # Keeps those patterns fast. The fields reject text this long anyway.

# 5000, 5,000 or 5 000, with or without ".0" at the end.
_COUNT = re.compile(r"([1-9]\d{0,11}|[1-9]\d{0,2}([, ]\d{3}){1,3})(\.0)?", re.ASCII)

# (smaller, larger, message): the first parameter may not exceed the second.
_ORDERED_PARAMETERS = (
    ("min_section", "max_section", "The thinnest section cannot exceed the thickest."),
    ("min_section", "size", "A section cannot exceed the size, which is the longest dimension."),
    ("max_section", "size", "A section cannot exceed the size, which is the longest dimension."),
    ("dimension", "size", "This length cannot exceed the size (the longest dimension)."),
)


def strip_drawing_notation(params: QueryDict) -> QueryDict:
    """Return a copy without "±" and "Ra".

    The page's SI/US switch appends the current unit to each bare number, and would not recognize
    "±0.1" as one.
    """
    stripped = params.copy()
    for name, pattern in _DRAWING_NOTATION.items():
        if name in params:
            texts = [text[:_MAX_SCANNED_LENGTH] for text in params.getlist(name)]
            stripped.setlist(name, [re.sub(pattern, "", text) for text in texts])
    return stripped


class PositiveQuantityField(QuantityField):
    """A quantity above zero."""

    def clean(self, value: Any) -> float | None:
        number = super().clean(value)
        if number is not None and number <= 0:
            raise ValidationError("Give a number above zero, or leave this out.")
        return number


class CountField(forms.CharField):
    """A whole number. A comma is always a thousands separator, never a decimal comma."""

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        if not text:
            return None
        if not _COUNT.fullmatch(text):
            raise ValidationError(f"{quoted(text)} is not a count. Write, for example, 1 or 5000.")
        return float(re.sub("[, ]", "", text))


class PartForm(StrictForm):
    """A part's requirements, all of them optional."""

    def __init__(self, params: QueryDict, families: Tree[Family]) -> None:
        super().__init__(strip_drawing_notation(params))
        self.families = families
        self.fields["family"] = KeyField(keys=families.by_key, what="family", required=False)
        for name, kind in QUANTITY_KINDS.items():
            if kind == "number":
                self.fields[name] = CountField(required=False)
            else:
                self.fields[name] = PositiveQuantityField(
                    kind=kind, system=self.system, required=False
                )
        self.fields["round"] = FlagField(required=False)
        self.fields["units"] = KeyField(keys=SYSTEMS, what="unit system", required=False)

    def clean(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)  # A copy, because add_error removes the field's value.
        for smaller, larger, message in _ORDERED_PARAMETERS:
            if data.get(smaller) and data.get(larger) and data[smaller] > data[larger]:
                self.add_error(smaller, message)
        return self.cleaned_data

    def part(self) -> Part:
        """Return the requirements. Call this only if there are no ``problems``."""
        data = self.cleaned_data
        return Part(
            family=self.families.by_key.get(data["family"]),
            numbers={key: data[key] for key in CRITERIA if data[key]},
            dimension=data["dimension"],
            is_round=data["round"],
        )

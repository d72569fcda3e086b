"""Form fields and checks for query parameters, shared by the pages and the API."""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.functional import cached_property

from alloys.units import SYSTEMS, QuantityError, System, parse_quantity
from alloys.utils import LONGEST_ECHO, not_known, printable

MOST_UNKNOWN = 20
PAGE_PARAMETERS = ("page", "page_size")
PAGE_SIZE, LARGEST_PAGE = 50, 500


def unknown_names(given: Iterable[str], what: str, known: Collection[str]) -> dict[str, list[str]]:
    """Report the first few, since looking for each one's nearest name is slow."""
    unknown = islice((name for name in given if name not in known), MOST_UNKNOWN)
    return {printable(name)[:LONGEST_ECHO]: [not_known(name, what, known)] for name in unknown}


def parameter_errors(
    params: QueryDict, known: Collection[str], repeatable: Collection[str] = ()
) -> dict[str, list[str]]:
    """Report parameters that would otherwise be ignored: unknown ones, and a second value."""
    errors = unknown_names(params, "parameter", known)
    for name, given in params.lists():
        if name in known and name not in repeatable and len(set(given)) > 1:
            errors[name] = ["Give this parameter once."]
    return errors


def system_of(text: object) -> System | None:
    return next((system for system in SYSTEMS if system == text), None)


def page_size_of(text: str | None, default: int = PAGE_SIZE) -> int:
    text = text or str(default)
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= LARGEST_PAGE):
        raise ValueError(f"Give a whole number from 1 to {LARGEST_PAGE}.")
    return int(text)


class StrictForm(forms.Form):
    """A query string's form, which also refuses parameters that it would ignore."""

    also_known: tuple[str, ...] = ()

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.params, self.system = params, system_of(params.get("units")) or "si"

    @cached_property
    def problems(self) -> dict[str, list[str]]:
        own = {name: list(map(str, messages)) for name, messages in self.errors.items()}
        repeatable = [name for name, field in self.fields.items() if type(field) is KeysField]
        return own | parameter_errors(self.params, [*self.fields, *self.also_known], repeatable)


class QuantityField(forms.CharField):
    """A number with or without its unit, cleaned to SI."""

    def __init__(self, *, kind: str, system: System, **options: Any) -> None:
        super().__init__(max_length=100, **options)
        self.kind, self.system = kind, system

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return parse_quantity(text, self.kind, self.system) if text else None
        except QuantityError as error:
            raise ValidationError(str(error)) from None


class KeysField(forms.Field):
    """A repeatable parameter whose values come from a known set. Blank ones are skipped."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, *, keys: Collection[str], what: str, **options: Any) -> None:
        super().__init__(**options)
        self.keys, self.what = keys, what

    def to_python(self, value: Any) -> list[str]:
        given = [key for key in dict.fromkeys(value or ()) if key]
        if unknown := [key for key in given if key not in self.keys][:MOST_UNKNOWN]:
            raise ValidationError([not_known(key, self.what, self.keys) for key in unknown])
        return given


class KeyField(KeysField):
    widget = forms.TextInput  # type: ignore[assignment]

    def to_python(self, value: Any) -> Any:
        return next(iter(super().to_python([value])), "")


class FlagField(forms.Field):
    """True or false. Django's own boolean field takes any other word for true."""

    def to_python(self, value: Any) -> bool:
        text = (value or "false").lower()
        if text not in ("true", "1", "on", "false", "0"):
            raise ValidationError("Use true or false.")
        return text in ("true", "1", "on")

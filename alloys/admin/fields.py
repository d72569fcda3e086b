"""Admin form fields that reject input, such as a huge id, that would cause a database error."""

from typing import Any

from django import forms
from django.contrib.admin import widgets
from django.contrib.admin.options import BaseModelAdmin
from django.db import models
from django.http import HttpRequest

from alloys.units.parsing import LARGEST

MAX_ID_DIGITS = 18  # A longer number can overflow the database's 64-bit integers.


def is_valid_id(text: str) -> bool:
    """Return whether the database can be queried for this id."""
    return text.isdecimal() and len(text) <= MAX_ID_DIGITS


class _IgnoreInvalidIds(widgets.AutocompleteMixin):
    """Drops invalid ids. Django would query for them when it redisplays a form, and crash."""

    def optgroups(self, name: str, value: Any, attr: Any = None) -> Any:
        ids = [str(item) for item in value if is_valid_id(str(item))]
        return super().optgroups(name, ids, attr)


class SafeAutocomplete(_IgnoreInvalidIds, widgets.AutocompleteSelect):
    """The autocomplete widget for a foreign key."""


class SafeAutocompleteMultiple(_IgnoreInvalidIds, widgets.AutocompleteSelectMultiple):
    """The autocomplete widget for a many-to-many field."""


class SafeMultipleChoiceField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    """Refuses an id that is too long to query for."""

    def clean(self, value: Any) -> Any:
        if any(len(str(item)) > MAX_ID_DIGITS for item in value or ()):
            raise forms.ValidationError("Choose from the list.")
        return super().clean(value)


def _validate_magnitude(number: float) -> None:
    if abs(number) >= LARGEST:
        raise forms.ValidationError("This is outside the range of numbers that can be used.")


class SafeFieldsMixin(BaseModelAdmin):  # type: ignore[type-arg]
    """Makes a ``ModelAdmin`` or an inline use the widgets, field and validator above."""

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in self.get_autocomplete_fields(request):
            widget = SafeAutocompleteMultiple if db_field.many_to_many else SafeAutocomplete
            kwargs["widget"] = widget(db_field, self.admin_site)
        if db_field.many_to_many:
            kwargs["form_class"] = SafeMultipleChoiceField
        if isinstance(db_field, models.FloatField):
            kwargs["validators"] = [_validate_magnitude]
        return super().formfield_for_dbfield(db_field, request, **kwargs)

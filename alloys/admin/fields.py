"""Form fields that refuse what the database cannot take, and can show a refused form again."""

from typing import Any

from django import forms
from django.contrib.admin import widgets
from django.contrib.admin.options import BaseModelAdmin
from django.db import models
from django.http import HttpRequest

from alloys.units.parsing import LARGEST

LONGEST_ID = 18  # digits


class _OnlyIds(widgets.AutocompleteMixin):
    def optgroups(self, name: str, value: Any, attr: Any = None) -> Any:
        """Django looks up the chosen rows without checking that it was sent ids."""
        ids = [own for own in map(str, value) if own.isdecimal() and len(own) <= LONGEST_ID]
        return super().optgroups(name, ids, attr)


class Select(_OnlyIds, widgets.AutocompleteSelect):
    pass


class SelectMultiple(_OnlyIds, widgets.AutocompleteSelectMultiple):
    pass


class _MultipleChoice(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def clean(self, value: Any) -> Any:
        if any(len(str(own)) > LONGEST_ID for own in value or ()):
            raise forms.ValidationError("Choose from the list.")
        return super().clean(value)


def _refuse_huge(number: float) -> None:
    if abs(number) >= LARGEST:
        raise forms.ValidationError("This is outside the range of numbers that can be used.")


class CheckedFields(BaseModelAdmin):  # type: ignore[type-arg]
    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in self.get_autocomplete_fields(request):
            widget = SelectMultiple if db_field.many_to_many else Select
            kwargs["widget"] = widget(db_field, self.admin_site)
        if db_field.many_to_many:
            kwargs["form_class"] = _MultipleChoice
        if isinstance(db_field, models.FloatField):
            kwargs["validators"] = [_refuse_huge]
        return super().formfield_for_dbfield(db_field, request, **kwargs)

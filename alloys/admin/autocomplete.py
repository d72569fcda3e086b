"""Autocomplete widgets that can show a refused form again, whatever was sent for them."""

from typing import Any

from django.contrib.admin import widgets
from django.contrib.admin.options import BaseModelAdmin
from django.http import HttpRequest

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


class CheckedAutocomplete(BaseModelAdmin):  # type: ignore[type-arg]
    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in self.get_autocomplete_fields(request):
            widget = SelectMultiple if db_field.many_to_many else Select
            kwargs["widget"] = widget(db_field, self.admin_site)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

"""Properties, sources, grades, families and processes."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import HttpRequest

from alloys.models import Designation, Family, Grade, Process, Property, Source
from alloys.models.datasets import PropertyValue
from alloys.search.vocabulary import FEATURES

from .inlines import OwnedInline
from .recorded import RecordedAdmin, VersionedForm

RESERVED_KEYS = {*FEATURES, "name"}  # Words that the finder's has and ordering already use.
VALUE_MODELS: list[Any] = PropertyValue.__subclasses__()
SUBJECTS = {model._meta.model_name: model.subject for model in VALUE_MODELS}


class PropertyForm(VersionedForm):
    def clean_key(self) -> str:
        if self.cleaned_data["key"] in RESERVED_KEYS:
            raise forms.ValidationError("This key is reserved.")
        return str(self.cleaned_data["key"])


@admin.register(Property)
class PropertyAdmin(RecordedAdmin):
    form = PropertyForm
    list_display = ["label", "key", "applies_to", "category", "kind"]
    list_filter = ["applies_to", "category"]
    search_fields = ["label", "key", "abbreviations"]

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        """Offer a record's screen only the properties that it can hold."""
        if subject := SUBJECTS.get(request.GET.get("model_name", "")):
            queryset = queryset.filter(applies_to__in=[subject, Property.Subject.BOTH])
        return super().get_search_results(request, queryset, search_term)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        # Stored numbers are in the units of their kind.
        is_in_use = obj and (
            obj.computed or any(own.objects.filter(property=obj).exists() for own in VALUE_MODELS)
        )
        return super().get_readonly_fields(request, obj) + ["kind"] * bool(is_in_use)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.computed)


@admin.register(Source)
class SourceAdmin(RecordedAdmin):
    list_display = ["name", "title", "confidence"]
    list_filter = ["confidence"]
    search_fields = ["name", "title", "publisher", "key"]
    formfield_overrides = {models.URLField: {"assume_scheme": "https"}}

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> dict[str, Any]:
        return {} if obj else {"key": ["name"]}


class DesignationInline(OwnedInline):
    model = Designation
    autocomplete_fields = ["source"]


@admin.register(Grade)
class GradeAdmin(RecordedAdmin):
    list_display = ["name", "family"]
    list_filter = ["family"]
    search_fields = ["name", "designations__name"]
    fields = ["family", "name", "slug", "version"]
    inlines = [DesignationInline]

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> dict[str, Any]:
        return {} if obj else {"slug": ["name"]}


@admin.register(Family, Process)
class TreeAdmin(RecordedAdmin):
    list_display = ["name", "key", "parent"]
    list_select_related = ["parent"]
    search_fields = ["name", "key"]

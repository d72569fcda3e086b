"""Sources' statements of what a process can do."""

from typing import Any

from django import forms
from django.contrib import admin

from alloys.models import ProcessLimit, ProcessStatement
from alloys.records.processes import limit_conflicts

from .forms import SluggedForm
from .inlines import OwnedInline
from .reviewed import ReviewedAdmin


class StatementForm(SluggedForm):
    def slug_parts(self, given: dict[str, Any]) -> list[str]:
        return [getattr(given.get(name), "key", "") for name in ("process", "source")]


class LimitFormSet(forms.BaseInlineFormSet):  # type: ignore[type-arg]
    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        kept: list[Any] = [
            form.instance
            for form in self.forms
            if form.cleaned_data and not form.cleaned_data.get("DELETE")
        ]
        if faults := limit_conflicts(kept):
            raise forms.ValidationError([fault.message for fault in faults])


class LimitInline(OwnedInline):
    model = ProcessLimit
    formset = LimitFormSet
    fields = ["limit", "as_published", "reach", "family", "up_to", "note"]
    verbose_name = "limit"
    verbose_name_plural = "limits"


@admin.register(ProcessStatement)
class ProcessStatementAdmin(ReviewedAdmin):
    form = StatementForm
    list_display = ["slug", "process", "source", "is_narrow", "status"]
    list_filter = ["status", "process", "is_narrow"]
    list_select_related = ["process", "source"]
    search_fields = ["slug", "source__name", "note"]
    autocomplete_fields = ["source", "also_covers", "families", "rare_families"]
    inlines = [LimitInline]

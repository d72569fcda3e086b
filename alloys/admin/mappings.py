"""The admin pages of the remembered column mappings. Only an import can add one."""

import hashlib
from collections import Counter
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AdminTextInputWidget
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.text import Truncator, capfirst

from alloys.importing.heading_reader import HeadingReader
from alloys.importing.kinds import IMPORT_KINDS
from alloys.importing.mappings import corrections_of
from alloys.models import ColumnMapping
from alloys.spreadsheets.limits import MAX_ROWS
from alloys.units import QuantityError

from .fields import SafeFieldsMixin

LEFT_OUT = "-"
MAX_UNCORRECTED_COLUMNS = 100  # That get an input. Any other is corrected on an import's preview.


def input_name_of(column_name: str) -> str:
    """Name an input after its column, since an import can reorder them while the form is open."""
    return f"column_{hashlib.sha256(column_name.encode()).hexdigest()[:12]}"


def _column_names(mapping: ColumnMapping) -> dict[str, str]:
    """Return the name of each column that has an input, by the input's name."""
    headings = [heading for heading, count in Counter(mapping.headings).items() if count == 1]
    names = [*headings[:MAX_UNCORRECTED_COLUMNS], *mapping.columns]
    return {input_name_of(name): name for name in names if name}


class MappingForm(forms.ModelForm):  # type: ignore[type-arg]
    """``ColumnMappingAdmin.get_form`` adds an input for each of the mapping's columns."""

    sheet = forms.CharField(required=False, max_length=200, help_text="If blank, it is detected.")
    heading_row = forms.IntegerField(
        required=False, min_value=1, max_value=MAX_ROWS, help_text="If blank, it is detected."
    )

    def clean(self) -> dict[str, Any]:
        reader = HeadingReader(IMPORT_KINDS[self.instance.kind])
        for input_name in _column_names(self.instance):
            text = self.cleaned_data.get(input_name, "")
            if input_name in self.changed_data and text not in ("", LEFT_OUT):
                try:
                    if reader.read(text) is None:
                        self.add_error(input_name, "The importer does not know this heading.")
                except QuantityError as error:
                    self.add_error(input_name, str(error))
        return self.cleaned_data

    def corrected_columns(self) -> dict[str, str | None]:
        return {
            name: None if text == LEFT_OUT else text
            for input_name, name in _column_names(self.instance).items()
            if (text := self.cleaned_data[input_name])
        }


@admin.register(ColumnMapping)
class ColumnMappingAdmin(SafeFieldsMixin, admin.ModelAdmin[ColumnMapping]):
    list_display = ["file_name", "imports", "summary", "author", "time"]
    search_fields = ["file_name", "author"]
    readonly_fields = ["file_name", "imports", "corrections", "suggested", "author", "time"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        origin = (None, {"fields": ["file_name", "imports", "author", "time", "suggested"]})
        if not self.has_change_permission(request, obj):
            return [origin, (None, {"fields": ["corrections"]})]
        advice = (
            "Enter the heading that each column is to be read as, such as UTS (MPa). "
            f"Enter {LEFT_OUT} to leave it out, or nothing to go by its own heading."
        )
        return [
            origin,
            ("Table", {"fields": ["sheet", "heading_row"]}),
            ("Columns", {"fields": list(_column_names(obj)), "description": advice}),
        ]

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        inputs = {
            input_name: forms.CharField(
                label=Truncator(name).chars(100),
                initial=obj.columns.get(name, "") or (LEFT_OUT if name in obj.columns else ""),
                required=False,
                max_length=200,
                widget=AdminTextInputWidget,
            )
            for input_name, name in _column_names(obj).items()
        }
        kwargs["form"] = type("MappingForm", (MappingForm,), inputs)
        return super().get_form(request, obj, change, **kwargs)

    def save_model(self, request: HttpRequest, obj: ColumnMapping, form: Any, change: bool) -> None:
        obj.columns = form.corrected_columns()
        obj.author = request.user.get_username()
        obj.time = timezone.now()
        obj.save()

    def imports(self, mapping: ColumnMapping) -> str:
        return str(capfirst(IMPORT_KINDS[mapping.kind].plural))

    @admin.display(description="Corrections")
    def summary(self, mapping: ColumnMapping) -> str:
        return Truncator("; ".join(corrections_of(mapping))).chars(120) or "None"

    def corrections(self, mapping: ColumnMapping) -> str:
        return _as_lines(corrections_of(mapping))

    @admin.display(description="Suggested for the whole file")
    def suggested(self, mapping: ColumnMapping) -> str:
        return _as_lines([f"{field}: {text}" for field, text in mapping.file_fields.items()])


def _as_lines(phrases: list[str]) -> str:
    return format_html_join("", "<div>{}</div>", ([capfirst(text)] for text in phrases)) or "None"

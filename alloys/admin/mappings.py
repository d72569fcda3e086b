"""The admin pages of the remembered column mappings. One can be viewed and deleted."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.text import Truncator, capfirst

from alloys.importing.kinds import IMPORT_KINDS
from alloys.importing.mappings import describe_corrections
from alloys.models import ColumnMapping


@admin.register(ColumnMapping)
class ColumnMappingAdmin(admin.ModelAdmin[ColumnMapping]):
    """Has no form: a mapping is changed on an import's preview, where its effect can be seen."""

    list_display = ["file_name", "imports", "summary", "author", "time"]
    search_fields = ["file_name", "author"]
    fields = ["file_name", "imports", "all_headings", "corrections", "suggested", "author", "time"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def imports(self, mapping: ColumnMapping) -> str:
        return str(capfirst(IMPORT_KINDS[mapping.kind].plural))

    @admin.display(description="Corrections")
    def summary(self, mapping: ColumnMapping) -> str:
        return Truncator("; ".join(_corrections_of(mapping))).chars(120) or "None"

    @admin.display(description="For files with the headings")
    def all_headings(self, mapping: ColumnMapping) -> str:
        return ", ".join(f"“{heading}”" for heading in mapping.headings if heading)

    def corrections(self, mapping: ColumnMapping) -> str:
        return _as_lines(_corrections_of(mapping))

    @admin.display(description="Suggested for the whole file")
    def suggested(self, mapping: ColumnMapping) -> str:
        return _as_lines([f"{field}: {text}" for field, text in mapping.file_fields.items()])


def _corrections_of(mapping: ColumnMapping) -> list[str]:
    return describe_corrections(mapping.sheet, mapping.heading_row, mapping.columns)


def _as_lines(phrases: list[str]) -> str:
    return format_html_join("", "<div>{}</div>", ([capfirst(text)] for text in phrases)) or "None"

"""The admin pages for process statements: what one source says that a process can do."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin

from alloys.models import ProcessLimit, ProcessStatement
from alloys.records import RecordMessage
from alloys.records.processes import limit_conflicts

from .forms import AutoSlugForm
from .formsets import ChildFormSet
from .inlines import ChildInline
from .reviewed import ReviewedAdmin


class StatementForm(AutoSlugForm):
    """Makes the slug from the process and the source."""

    def slug_parts(self) -> list[str]:
        return [self.related_key("process"), self.related_key("source")]


class LimitFormSet(ChildFormSet):
    """Refuses a lower limit that is above the upper one."""

    def find_conflicts(self, instances: list[Any]) -> Iterable[RecordMessage]:
        return limit_conflicts(instances)


class LimitInline(ChildInline):
    """A statement's limits, such as the heaviest casting."""

    model = ProcessLimit
    formset = LimitFormSet
    fields = ["limit", "as_published", "reach", "family", "up_to", "note"]
    verbose_name = "limit"
    verbose_name_plural = "limits"


@admin.register(ProcessStatement)
class ProcessStatementAdmin(ReviewedAdmin):
    """Edits a statement and its limits on one page."""

    form = StatementForm
    list_display = ["slug", "process", "source", "is_narrow", "status"]
    list_filter = ["status", "process", "is_narrow"]
    list_select_related = ["process", "source"]
    search_fields = ["slug", "source__name", "note"]
    autocomplete_fields = ["source", "also_covers", "families", "rare_families"]
    inlines = [LimitInline]

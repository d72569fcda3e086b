"""The admin pages of the history. A change cannot be edited, but it can be reverted."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.utils.text import Truncator

from alloys.editing.history import differences
from alloys.editing.saving import revert
from alloys.models import Change
from alloys.records import RecordError

from .recorded import journal_for


@admin.register(Change)
class ChangeAdmin(admin.ModelAdmin[Change]):
    """Lists the changes, and shows each one's differences in place of a form."""

    list_display = ["__str__", "time", "author", "reason", "parts"]
    list_filter = ["kind", "author"]
    search_fields = ["key", "reason", "author"]
    actions = ["revert_selected"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def parts(self, change: Change) -> str:
        """List what changed in an edited object. The column is empty for a new or deleted one."""
        if not change.before or not change.after:
            return ""
        labels = [label for label, _, _ in differences(change.before, change.after)]
        return Truncator(", ".join(labels)).chars(80)

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        """Show a change. A POST reverts it.

        A POST with "batch" reverts every change from the same import or action.
        """
        if not self.has_view_permission(request):
            raise PermissionDenied
        change = self.get_object(request, object_id)
        if change is None:
            raise Http404
        batch = Change.objects.filter(batch=change.batch)
        if request.method == "POST":
            selected = batch if "batch" in request.POST else batch.filter(pk=change.pk)
            self.revert_selected(request, selected)
            return redirect("admin:alloys_change_changelist")
        context = {
            **self.admin_site.each_context(request),
            "title": str(change),
            "opts": self.opts,
            "change": change,
            "differences": differences(change.before, change.after),
            "batch_size": batch.count(),
        }
        return render(request, "admin/alloys/change/detail.html", context)

    @admin.action(description="Revert selected changes")
    def revert_selected(self, request: HttpRequest, queryset: QuerySet[Change]) -> None:
        changes = list(queryset)
        try:
            revert(journal_for(request, f"Revert of {changes[0].reason}"), changes)
        except (RecordError, PermissionDenied) as error:
            self.message_user(request, f"Nothing was reverted. {error}", messages.ERROR)
        else:
            self.message_user(request, f"Reverted {len(changes)} change{pluralize(changes)}.")

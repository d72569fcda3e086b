"""The history: read-only, but any change can be reverted."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import Truncator

from alloys.editing.history import differences
from alloys.editing.saving import revert
from alloys.models import Change
from alloys.records import RecordError

from .recorded import journal_of


@admin.register(Change)
class ChangeAdmin(admin.ModelAdmin[Change]):
    list_display = ["__str__", "time", "author", "reason", "parts"]
    list_filter = ["kind", "author"]
    search_fields = ["key", "reason", "author"]
    actions = ["revert_selected"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    def parts(self, change: Change) -> str:
        changed = differences(change.before, change.after) if change.before and change.after else []
        return Truncator(", ".join(part for part, _, _ in changed)).chars(80)

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (change := self.get_object(request, object_id)) is None:
            raise Http404
        batch = Change.objects.filter(batch=change.batch)
        if request.method == "POST":
            self.revert_selected(
                request, batch if "batch" in request.POST else batch.filter(pk=change.pk)
            )
            return redirect("admin:alloys_change_changelist")
        context = {
            "title": str(change),
            "opts": self.opts,
            "change": change,
            "differences": differences(change.before, change.after),
            "batch_size": batch.count(),
        }
        return render(
            request,
            "admin/alloys/change/detail.html",
            self.admin_site.each_context(request) | context,
        )

    @admin.action(description="Revert selected changes")
    def revert_selected(self, request: HttpRequest, changes: QuerySet[Change]) -> None:
        chosen = list(changes)
        try:
            revert(journal_of(request, f"Revert of {chosen[0].reason}"), chosen)
        except (RecordError, PermissionDenied) as error:
            self.message_user(request, f"Nothing was reverted. {error}", messages.ERROR)
        else:
            self.message_user(request, f"Reverted {len(chosen)} change{'s' * (len(chosen) > 1)}.")

"""The base of the admin pages for records that are drafts until a reviewer publishes them."""

from typing import Any

from django.contrib import admin
from django.db import models
from django.db.models import QuerySet
from django.forms import Textarea
from django.http import HttpRequest
from django.urls import URLPattern

from alloys.editing.roles import PUBLISH
from alloys.editing.saving import set_status
from alloys.importing.kinds import IMPORT_KINDS
from alloys.models import Status

from .imports import import_urls
from .recorded import RecordedAdmin, journal_for


class ReviewedAdmin(RecordedAdmin):
    """Adds actions that set the status, and import pages if the model has an ``ImportKind``."""

    actions = ["publish", "withdraw", "redraft"]
    formfield_overrides = {
        models.TextField: {"widget": Textarea({"rows": 2, "cols": 80})},
        models.URLField: {"assume_scheme": "https"},
    }
    view_on_site = False
    change_list_template = "admin/alloys/reviewed_list.html"

    def get_urls(self) -> list[URLPattern]:
        urls = super().get_urls()
        if import_kind := IMPORT_KINDS.get(self.record_kind):
            return import_urls(import_kind) + urls
        return urls

    def has_publish_permission(self, request: Any) -> bool:
        """Django calls this for the actions that have ``permissions=["publish"]``."""
        return bool(request.user.has_perm(PUBLISH))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        fields = super().get_readonly_fields(request, obj)
        if not self.has_publish_permission(request):
            fields.append("status")
        return fields

    def _set_status(self, request: HttpRequest, queryset: QuerySet[Any], status: Status) -> None:
        slugs = list(queryset.values_list("slug", flat=True))
        journal = journal_for(request, f"Admin: set to {status}")
        count = set_status(journal, slugs, status, self.record_kind)
        self.message_user(request, f"{count} of {len(slugs)} set to {status}.")

    @admin.action(description="Publish selected %(verbose_name_plural)s", permissions=["publish"])
    def publish(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        self._set_status(request, queryset, Status.PUBLISHED)

    @admin.action(description="Withdraw selected %(verbose_name_plural)s", permissions=["publish"])
    def withdraw(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        self._set_status(request, queryset, Status.WITHDRAWN)

    @admin.action(
        description="Return selected %(verbose_name_plural)s to draft", permissions=["publish"]
    )
    def redraft(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        self._set_status(request, queryset, Status.DRAFT)

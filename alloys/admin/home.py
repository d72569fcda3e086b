"""What the admin's home page shows above Django's list of models."""

from dataclasses import dataclass
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from alloys.models import Status
from alloys.records import RECORD_TYPES

MAX_LISTED_DRAFTS = 8  # Of each kind of record.

admin.site.index_template = "admin/home.html"


@dataclass
class Drafts:
    """The drafts of one kind of record, such as datasets or mold materials."""

    opts: Any  # The model's ``_meta``, which a template cannot reach by itself.
    count: int
    newest: list[Any]


def drafts_awaiting_review(request: HttpRequest) -> list[Drafts]:
    """Return the drafts of each kind of record that has some, and that the user may view."""
    found = []
    for record_type in RECORD_TYPES.values():
        model = record_type.model
        if not record_type.is_reviewed:
            continue
        if not admin.site.get_model_admin(model).has_view_permission(request):
            continue
        drafts = model._default_manager.filter(status=Status.DRAFT)
        if count := drafts.count():
            newest = drafts.select_related(*record_type.foreign_keys).order_by("-pk")
            found.append(Drafts(model._meta, count, list(newest[:MAX_LISTED_DRAFTS])))
    return found

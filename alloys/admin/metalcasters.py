from typing import Any

from django.contrib import admin

from alloys.models import Metalcaster

from .forms import SluggedForm
from .reviewed import ReviewedAdmin


class MetalcasterForm(SluggedForm):
    def slug_parts(self, given: dict[str, Any]) -> list[str]:
        return [given.get("name", ""), given.get("location", "")]


@admin.register(Metalcaster)
class MetalcasterAdmin(ReviewedAdmin):
    form = MetalcasterForm
    list_display = ["name", "status", "location", "weight"]
    list_filter = ["status", "families", "processes"]
    search_fields = ["name", "location", "slug"]
    autocomplete_fields = ["families", "processes"]
    fields = [
        "name",
        "status",
        "location",
        "contact",
        "email",
        "phone",
        "url",
        "families",
        "processes",
        "weight",
        "note",
        "slug",
        "version",
    ]

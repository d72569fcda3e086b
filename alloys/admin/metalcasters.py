"""The admin pages for the directory of metalcasters."""

from django.contrib import admin

from alloys.models import Metalcaster

from .forms import AutoSlugForm
from .reviewed import ReviewedAdmin


class MetalcasterForm(AutoSlugForm):
    """Makes the slug from the name and the location."""

    def slug_parts(self) -> list[str]:
        return [self.cleaned_data.get("name", ""), self.cleaned_data.get("location", "")]


@admin.register(Metalcaster)
class MetalcasterAdmin(ReviewedAdmin):
    """Edits one metalcaster (a foundry) in the directory."""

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

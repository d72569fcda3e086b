"""The admin pages for datasets."""

from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest
from django.urls import URLPattern, path

from alloys.models import Dataset, Specimen
from alloys.records import DATASETS
from alloys.records.checks.peers import Peers
from alloys.records.checks.warnings import find_warnings
from alloys.records.datasets import with_children

from . import inlines
from .forms import DatasetForm
from .quality import quality_report
from .reviewed import ReviewedAdmin

# What “Copy as new” fills in. Each inline copies its own objects.
COPIED_FIELDS = (
    "grade",
    "standard",
    "condition",
    "process",
    "section",
    "sample",
    "source",
    "locator",
    "note",
    "caution",
)


def warning_messages(slug: str) -> list[str]:
    """Return the warnings about a dataset as it is now stored."""
    dataset = DATASETS.stored([slug])[slug]
    return [warning.message for warning in find_warnings(with_children(dataset), Peers())]


@admin.register(Dataset)
class DatasetAdmin(ReviewedAdmin):
    """Edits a dataset and its values, chemistry, curves, specimens and attachments on one page."""

    form = DatasetForm
    list_display = ["name", "status", "family", "sample", "source", "slug"]
    list_filter = ["status", "grade__family", ("process", admin.RelatedOnlyFieldListFilter)]
    list_select_related = ["grade__family", "source"]
    ordering = ["-id"]
    search_fields = [
        "slug",
        "grade__name",
        "grade__designations__name",
        "condition",
        "standard",
        "sample",
        "source__name",
    ]
    autocomplete_fields = ["grade", "source"]
    inlines = [
        inlines.ValueInline,
        inlines.ChemistryInline,
        inlines.CurveInline,
        inlines.SpecimenInline,
        inlines.AttachmentInline,
    ]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    ("grade", "status"),
                    ("condition", "standard"),
                    ("process", "section"),
                    ("source", "locator"),
                    ("sample", "slug"),
                    "note",
                    "caution",
                    "version",
                ]
            },
        ),
        ("Paste fatigue tests", {"fields": ["pasted_specimens"], "classes": ["collapse"]}),
    ]

    @admin.display(ordering="grade__sort_key")
    def name(self, dataset: Dataset) -> str:
        return dataset.name

    @admin.display(ordering="grade__family__position")
    def family(self, dataset: Dataset) -> str:
        return dataset.grade.family.name

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(quality_report)
        return [path("quality/", view, name="alloys_quality"), *super().get_urls()]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """With ``?copy=SLUG``, start from that dataset's fields."""
        slug = request.GET.get("copy", "")
        copied = Dataset.objects.filter(slug=slug).values(*COPIED_FIELDS).first()
        return dict(copied or super().get_changeform_initial_data(request))

    def get_formset_kwargs(
        self, request: HttpRequest, obj: Any, inline: Any, prefix: str
    ) -> dict[str, Any]:
        kwargs = super().get_formset_kwargs(request, obj, inline, prefix)
        return kwargs | {"initial": inline.copied_initial_data(request)}

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        dataset = context.get("original")
        if dataset and request.method == "GET":
            context["warnings"] = warning_messages(dataset.slug)
        return super().render_change_form(request, context, *args, **kwargs)

    def save_pasted_rows(self, request: HttpRequest, form: Any) -> None:
        """Save the pasted specimens, then show the warnings about the whole dataset."""
        specimens = form.cleaned_data["pasted_specimens"]
        for specimen in specimens:
            specimen.dataset = form.instance
        Specimen.objects.bulk_create(specimens)

        warnings = list(form.notes)
        if "_continue" not in request.POST:  # Otherwise the form opens again, and lists them.
            warnings += warning_messages(form.instance.slug)
        for warning in warnings:
            self.message_user(request, warning, messages.WARNING)

from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest
from django.urls import URLPattern, path

from alloys.models import Dataset, Specimen
from alloys.records import DATASETS, UnsavedRecord
from alloys.records.checks.peers import Peers
from alloys.records.checks.warnings import warnings
from alloys.records.datasets import children_of

from . import inlines, quality
from .forms import DatasetForm
from .reviewed import ReviewedAdmin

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


def doubts_about(dataset: Dataset) -> list[str]:
    stored = DATASETS.stored([dataset.slug])[dataset.slug]
    return [
        fault.message for fault in warnings(UnsavedRecord(stored, children_of(stored)), Peers())
    ]


@admin.register(Dataset)
class DatasetAdmin(ReviewedAdmin):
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
        report = path("quality/", self.admin_site.admin_view(quality.report), name="alloys_quality")
        return [report, *super().get_urls()]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        slug = request.GET.get("copy", "")
        copied = Dataset.objects.filter(slug=slug).values(*COPIED_FIELDS).first()
        return dict(copied or super().get_changeform_initial_data(request))

    def get_formset_kwargs(
        self, request: HttpRequest, obj: Any, inline: Any, prefix: str
    ) -> dict[str, Any]:
        # Not given again on saving, when a row equal to its start would count as not filled in.
        return super().get_formset_kwargs(request, obj, inline, prefix) | {
            "initial": inline.copied_rows(request)
        }

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        if (dataset := context.get("original")) and request.method == "GET":
            context["doubts"] = doubts_about(dataset)
        return super().render_change_form(request, context, *args, **kwargs)

    def save_extras(self, request: HttpRequest, form: Any) -> None:
        for specimen in form.cleaned_data["pasted_specimens"]:
            specimen.dataset = form.instance
        Specimen.objects.bulk_create(form.cleaned_data["pasted_specimens"])
        stays = "_continue" in request.POST  # The screen itself lists the doubts.
        for doubt in [*form.notes, *([] if stays else doubts_about(form.instance))]:
            self.message_user(request, doubt, messages.WARNING)

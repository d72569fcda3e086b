"""The tables on a dataset's screen."""

from typing import Any

from django.contrib import admin
from django.db import models
from django.forms import TextInput
from django.http import HttpRequest
from django.utils.html import format_html

from alloys.models import Attachment, Chemistry, Curve, Specimen, Value

from . import forms
from .fields import CheckedFields


class OwnedInline(CheckedFields, admin.TabularInline[Any, Any]):
    """Rows that are part of their parent's record, and so take the parent's permissions."""

    extra = 0
    formfield_overrides = {models.CharField: {"widget": TextInput({"size": 16})}}

    def _parent(self) -> admin.ModelAdmin[Any]:
        return self.admin_site.get_model_admin(self.parent_model)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._parent().has_view_permission(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if obj is None:
            return self._parent().has_add_permission(request)
        return self._parent().has_change_permission(request, obj)

    has_add_permission = has_delete_permission = has_change_permission


class DatasetInline(OwnedInline):
    formset = forms.CheckedFormSet
    form_only: tuple[str, ...] = ()

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        hidden = () if self.has_change_permission(request, obj) else self.form_only
        return [field for field in super().get_fields(request, obj) if field not in hidden]

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return len(self.copied_rows(request)) or (self.extra if obj is None else 0)

    def copied_rows(self, request: HttpRequest) -> list[dict[str, Any]]:
        """Return the rows to start from when a new dataset is a copy. Attachments stay behind."""
        slug = request.GET.get("copy", "")
        if not slug or request.method != "GET" or self.model is Attachment:
            return []
        rows = self.model._default_manager.filter(dataset__slug=slug)
        return [
            {
                name: forms.as_pasted(row) if name == "pasted" else row.serializable_value(name)
                for name in self.fields or ()
                if isinstance(name, str)
            }
            for row in rows
        ]


class ValueInline(DatasetInline):
    model = Value
    form = forms.ValueForm
    extra = 3
    autocomplete_fields = ["property"]
    fields = [
        "property",
        "as_published",
        "basis",
        "basis_inferred",
        "temperature",
        "temperature_from",
        "cycles",
        "note",
    ]

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[Any]:
        return super().get_queryset(request).select_related("property")


class ChemistryInline(DatasetInline):
    model = Chemistry
    form = forms.ChemistryForm
    fields = ["element", "role", "as_published"]
    verbose_name = "element"
    verbose_name_plural = "chemistry, in weight percent"


class CurveInline(DatasetInline):
    model = Curve
    form = forms.CurveForm
    form_only = ("pasted",)
    fields = [
        "kind",
        "pasted",
        "title",
        "basis",
        "temperature",
        "stress_ratio",
        "x_label",
        "y_label",
        "note",
    ]
    template = "admin/edit_inline/stacked.html"


class SpecimenInline(DatasetInline):
    model = Specimen
    form = forms.SpecimenForm
    fields = [
        "label",
        "strain_amplitude",
        "stress_amplitude",
        "mean_stress",
        "cycles",
        "runout",
        "note",
    ]


class AttachmentInline(DatasetInline):
    model = Attachment
    form = forms.AttachmentForm
    form_only = ("upload",)
    fields = ["kind", "title", "stored", "upload", "url", "magnification", "etchant"]
    readonly_fields = ["stored"]
    verbose_name = "micrograph, report or reference"
    verbose_name_plural = "micrographs, reports and references"

    @admin.display(description="File")
    def stored(self, attachment: Attachment) -> str:
        if not (attachment.pk and attachment.file):
            return ""
        return format_html('<a href="{}?preview=true">Open</a>', attachment.get_absolute_url())

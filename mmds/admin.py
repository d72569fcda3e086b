from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest

from alloys.admin.forms import PASTE, CheckedFormSet, PropertyValueForm, SluggedForm, refusal
from alloys.admin.inlines import OwnedInline
from alloys.admin.reviewed import ReviewedAdmin
from alloys.importing.from_spreadsheet import read_spreadsheet
from alloys.importing.merging import with_figures
from alloys.models import Property
from alloys.records import Lookups
from alloys.records.checks.errors import value_conflicts, value_error
from alloys.records.values import built_values
from alloys.spreadsheets.cells import Problem, TableError

from .importing import PASTED
from .models import MoldMaterial, MoldValue
from .profiles import position_of
from .records import MOLDS

THERMAL = {
    "density": "density",
    "thermal_conductivity": "conductivity",
    "specific_heat": "specific heat",
}


class MoldForm(SluggedForm):
    pasted_values = forms.CharField(
        label="Add values",
        required=False,
        strip=False,
        widget=forms.Textarea(PASTE | {"cols": 80}),
        help_text="Paste from a spreadsheet, with headings such as Temperature (C), "
        "Thermal conductivity (W/m K), Specific heat (J/kg K), Basis.",
    )

    def clean_pasted_values(self) -> list[MoldValue]:
        text, lookups = self.cleaned_data["pasted_values"], Lookups()
        if not text.strip():
            return []
        try:
            reading = read_spreadsheet(text, PASTED)
        except TableError as error:
            raise refusal(error) from None
        self.notes += map(str, reading.notes)
        values = [
            value
            for entry in reading.entries
            for value in built_values(
                MoldValue, with_figures({}, entry, lookups.rows(Property)), lookups
            )
        ]
        problems = reading.errors + [
            Problem.about(value.as_published, fault) for value in values if (fault := _fault(value))
        ]
        if problems or not values:
            raise refusal(TableError(problems or "The table holds no value of a known property."))
        self.instance.pasted = values  # For ValueFormSet, which sees the record's other rows.
        return values


def _fault(value: MoldValue) -> str:
    try:
        value.read_published()
    except ValidationError as error:
        return str(error.messages[0])
    return value_error(value)


class ValueFormSet(CheckedFormSet):
    """Checks a pasted table together with the rows that the record keeps."""

    def clean(self) -> None:
        super().clean()
        pasted = getattr(self.instance, "pasted", [])
        if not pasted or any(self.errors):
            return
        kept = [
            form.instance
            for form in self.forms
            if form.cleaned_data and not form.cleaned_data.get("DELETE")
        ]
        faults = [fault.message for fault in value_conflicts([*kept, *pasted])]
        # Calculations would go on reading the older of two such values.
        held = {_place(value): value for value in kept}
        faults += (
            f"The pasted {value.property.label.lower()}, {value.as_published}, has the temperature "
            f"and basis of the record's {old.as_published}. Delete that row to replace it."
            for value in pasted
            if (old := held.get(_place(value)))
        )
        if faults:
            raise ValidationError(faults)


def _place(value: MoldValue) -> tuple[object, ...]:
    return (
        value.property.key,
        value.basis,
        value.note,
        value.temperature_from,
        round(position_of(value), 2),
    )


class MoldValueInline(OwnedInline):
    model = MoldValue
    form = PropertyValueForm
    formset = ValueFormSet
    extra = 3
    verbose_name = "value"
    autocomplete_fields = ["property"]
    fields = [
        "property",
        "as_published",
        "basis",
        "basis_inferred",
        "temperature",
        "temperature_from",
        "note",
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related("property")


class LacksFilter(admin.SimpleListFilter):
    title = "missing property"
    parameter_name = "lacks"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        usual = Property.objects.filter(key__in=PASTED.usual_properties)
        return list(usual.values_list("key", "label"))

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.exclude(values__property__key=self.value()) if self.value() else queryset


@admin.register(MoldMaterial)
class MoldMaterialAdmin(ReviewedAdmin):
    form = MoldForm
    list_display = ["name", "status", "kind", "source", "lacks_for_simulation"]
    list_filter = ["status", "kind", LacksFilter]
    search_fields = ["name", "group", "aggregate", "binder", "slug", "source__name"]
    autocomplete_fields = ["source", "families"]
    inlines = [MoldValueInline]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    ("name", "status"),
                    ("kind", "group"),
                    ("aggregate", "binder"),
                    ("process", "families"),
                    ("source", "locator"),
                    "slug",
                    "note",
                    "caution",
                    "version",
                ]
            },
        ),
        ("Paste a temperature table", {"fields": ["pasted_values"], "classes": ["collapse"]}),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return MOLDS.rows()

    def lacks_for_simulation(self, mold: MoldMaterial) -> str:
        held = {value.property.key for value in mold.values.all()}
        return ", ".join(label for key, label in THERMAL.items() if key not in held)

    def save_extras(self, request: HttpRequest, form: Any) -> None:
        for value in form.cleaned_data["pasted_values"]:
            value.material = form.instance
        MoldValue.objects.bulk_create(form.cleaned_data["pasted_values"])
        for note in form.notes:
            self.message_user(request, note, messages.WARNING)

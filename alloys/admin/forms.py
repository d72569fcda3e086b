"""The forms of a dataset's screen. They run the same checks as the importer and the API."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from alloys.models import Attachment, Chemistry, Curve, Specimen, attachments
from alloys.models.datasets import PropertyValue
from alloys.models.reference import free_slug, slug_of
from alloys.records import Fault
from alloys.records.checks import errors
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.curves import read_curve
from alloys.spreadsheets.reading import check_size
from alloys.spreadsheets.specimens import read_specimens
from alloys.units import KINDS
from alloys.web.forms import QuantityField

from .recorded import VersionedForm

PASTE = {"rows": 4, "cols": 34, "class": "paste"}


class NumberField(QuantityField):
    """A stored SI number that may be typed in any unit."""

    def __init__(self, kind: str, label: str, *, required: bool = False) -> None:
        widget = forms.TextInput({"size": 7, "placeholder": KINDS[kind].units[0].symbol})
        super().__init__(kind=kind, system="si", label=label, required=required, widget=widget)

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.12g}" if isinstance(value, float) else value

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


def refusal(error: TableError) -> ValidationError:
    return ValidationError([str(problem) for problem in error.problems])


class SluggedForm(VersionedForm):
    """Makes a free slug for a new record whose slug is left blank."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.notes: list[str] = []
        if slug := self.fields.get("slug"):
            slug.required = False
            slug.help_text = "Its permanent address. Leave it blank to have one made."

    def slug_parts(self, given: dict[str, Any]) -> list[str]:
        return [given.get("name", ""), getattr(given.get("source"), "key", "")]

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        if "slug" in self.fields and given.get("slug") == "":
            longest = self.instance._meta.get_field("slug").max_length - 10
            stem = slug_of(*self.slug_parts(given))[:longest] or self.instance._meta.model_name
            alike = type(self.instance).objects.filter(slug__startswith=stem)
            given["slug"] = free_slug(stem, set(alike.values_list("slug", flat=True)))
        return given


class DatasetForm(SluggedForm):
    pasted_specimens = forms.CharField(
        label="Add specimens",
        required=False,
        strip=False,
        widget=forms.Textarea(PASTE | {"cols": 80}),
        help_text="Paste from a spreadsheet, with headings such as Strain amplitude (%), "
        "Stress amplitude (MPa), Cycles, Run-out.",
    )

    def clean_pasted_specimens(self) -> list[Specimen]:
        text = self.cleaned_data["pasted_specimens"]
        try:
            tests, notes = read_specimens(text) if text.strip() else ([], [])
        except TableError as error:
            raise refusal(error) from None
        self.notes += map(str, notes)
        specimens = [Specimen(**test.as_record()) for test in tests]
        if faults := list(filter(None, map(errors.specimen_error, specimens))):
            raise ValidationError(faults)
        return specimens

    def slug_parts(self, given: dict[str, Any]) -> list[str]:
        source = getattr(given.get("source"), "key", "")
        return [str(given.get("grade", "")), given.get("condition", "")[:25], source]


class CheckedForm(forms.ModelForm):  # type: ignore[type-arg]
    """Checks the row once the form has filled it in."""

    def fault(self) -> str:
        raise NotImplementedError

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.errors:
            return
        try:
            if message := self.fault():
                self.add_error("as_published" if "as_published" in self.fields else None, message)
        except ValidationError as error:
            self.add_error(None, error)


class PropertyValueForm(CheckedForm):
    temperature = NumberField("temperature", "Temperature")
    temperature_from = NumberField("temperature", "Mean from")

    def fault(self) -> str:
        self.instance.read_published()
        return errors.value_error(self.instance)


class ValueForm(PropertyValueForm):
    cycles = NumberField("cycles", "Cycles")


class ChemistryForm(CheckedForm):
    def fault(self) -> str:
        self.instance.read_published()
        return ""


class SpecimenForm(CheckedForm):
    strain_amplitude = NumberField("strain", "Strain amplitude")
    stress_amplitude = NumberField("stress", "Stress amplitude")
    mean_stress = NumberField("stress", "Mean stress")
    cycles = NumberField("cycles", "Cycles", required=True)

    def fault(self) -> str:
        return errors.specimen_error(self.instance)


def as_pasted(curve: Curve) -> str:
    axes = curve.axes
    symbols = (KINDS[kind].units[0].symbol for kind in (axes.x_kind, axes.y_kind))
    pairs = zip((axes.x_label or "x", axes.y_label or "y"), symbols, strict=True)
    heading = "\t".join(f"{label} ({symbol})" if symbol else label for label, symbol in pairs)
    return "\n".join([heading, *(f"{x:.12g}\t{y:.12g}" for x, y in curve.points)])


class CurveForm(CheckedForm):
    temperature = NumberField("temperature", "Temperature")
    pasted = forms.CharField(
        label="Points",
        strip=False,
        widget=forms.Textarea(PASTE),
        help_text="Two columns, headed with their units: Strain (%), Stress (ksi).",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["pasted"] = as_pasted(self.instance)

    def fault(self) -> str:
        curve, text = self.instance, self.cleaned_data["pasted"]
        is_untouched = text.split() == self.initial.get("pasted", "").split()
        if not (curve.pk and is_untouched and "kind" not in self.changed_data):
            try:
                curve.points, _ = read_curve(text, curve.axes.x_kind, curve.axes.y_kind)
            except TableError as error:
                raise ValidationError({"pasted": refusal(error)}) from None
        return errors.curve_error(curve)


class AttachmentForm(CheckedForm):
    upload = forms.FileField(required=False, help_text="An image or a PDF.")
    url = forms.URLField(label="Link", required=False, max_length=500, assume_scheme="https")

    def clean_upload(self) -> tuple[bytes, str] | None:
        if not (upload := self.cleaned_data["upload"]):
            return None
        try:
            check_size(upload.size)
        except TableError as error:
            raise refusal(error) from None
        return attachments.checked(upload.read())

    def fault(self) -> str:
        upload, attachment = self.cleaned_data["upload"], self.instance
        if attachment.kind == Attachment.Kind.MICROGRAPH:
            is_image = upload[1] != "pdf" if upload else attachment.is_image
            return "" if is_image else "A micrograph needs an image."
        has_content = upload or attachment.file or attachment.url
        return (
            ""
            if has_content or attachment.kind == Attachment.Kind.REFERENCE
            else "Give a file or a link."
        )

    def save(self, commit: bool = True) -> Any:
        if upload := self.cleaned_data["upload"]:
            self.instance.file = attachments.keep(*upload)
        return super().save(commit)


class CheckedFormSet(forms.BaseInlineFormSet):  # type: ignore[type-arg]
    """Runs the checks that compare a dataset's rows with each other."""

    def clean(self) -> None:
        super().clean()
        kept = [form for form in self.forms if not getattr(form, "cleaned_data", {}).get("DELETE")]
        if any(form.errors for form in kept):
            return
        rows = [form.instance for form in kept if form.instance.pk or form.has_changed()]
        faults: Iterable[Fault] = ()
        if self.model and issubclass(self.model, PropertyValue):
            faults = errors.value_conflicts(rows)
        elif self.model is Chemistry:
            faults = errors.chemistry_errors(rows)
        if messages := [fault.message for fault in faults]:
            raise ValidationError(messages)

"""The forms of the admin's import pages."""

from collections.abc import Mapping
from typing import Any

from django import forms

from alloys.importing.kinds import ImportKind
from alloys.models import Basis, Family, Grade, Source
from alloys.spreadsheets.cells import TableError, replace_control_codes
from alloys.spreadsheets.reading import check_size
from alloys.utils import printable

MAX_FIELD_LENGTH = 500
MAX_NAMES_OFFERED = 1000  # Of the grades, and of the sources. Any other can still be typed.


class UploadForm(forms.Form):
    """The file to import, and whether to publish its records."""

    file = forms.FileField(help_text="CSV, TSV, XLSX, XLS or ODS, of at most 50 MB.")
    publish = forms.BooleanField(
        required=False, label="Publish at once, rather than save as drafts"
    )
    token = forms.UUIDField(widget=forms.HiddenInput, required=False)  # Names the progress file.

    def clean_file(self) -> Any:
        try:
            check_size(self.cleaned_data["file"].size)
        except TableError as error:
            raise forms.ValidationError(str(error)) from None
        return self.cleaned_data["file"]


class FileFieldsForm(forms.Form):
    """The values for a whole file, such as its grade. The importer checks them as it does cells."""

    def __init__(self, kind: ImportKind, data: Mapping[str, Any] | None = None) -> None:
        super().__init__(data)
        for name in kind.file_fields:
            self.fields[name] = forms.CharField(required=False, widget=self._widget(name))

    def entered(self) -> dict[str, str]:
        """Return the fields that are filled in."""
        texts = {name: self._text(name) for name in self.fields}
        return {name: text for name, text in texts.items() if text}

    def known_names(self) -> dict[str, list[str]]:
        """Return the names to offer while a grade or a source is typed."""
        names = {
            "grade": Grade.objects.order_by("-pk").values_list("name", flat=True),
            "source": Source.objects.order_by("-pk").values_list("name", flat=True),
        }
        return {
            field: sorted(set(newest_first[:MAX_NAMES_OFFERED]))
            for field, newest_first in names.items()
            if field in self.fields
        }

    def _text(self, name: str) -> str:
        return " ".join(replace_control_codes(printable(self.data.get(name, ""))).split())

    def _widget(self, name: str) -> forms.Widget:
        if name == "family":
            choices = dict(Family.objects.order_by("name").values_list("key", "name"))
        elif name == "basis":
            choices = {value: str(label) for value, label in Basis.choices}
        elif name in ("grade", "source"):
            return forms.TextInput({"maxlength": MAX_FIELD_LENGTH, "list": f"known-{name}"})
        else:
            return forms.TextInput({"maxlength": MAX_FIELD_LENGTH})
        # A value remembered from the command line can be another spelling, such as “Grey iron”.
        if text := self._text(name):
            choices.setdefault(text, text)
        return forms.Select(choices=[("", "As in the file"), *choices.items()])

"""What the routes that take a table share: the choices on how to read it, and ``read_as``."""

from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from alloys.headings.parsing import MAX_HEADING_LENGTH
from alloys.spreadsheets.limits import MAX_COLUMNS, MAX_ROWS
from alloys.spreadsheets.upload import TableUpload
from alloys.web.api.inputs import StrictSerializer
from alloys.web.api.parsers import bounded_json


class ColumnsInput(serializers.DictField):
    """Corrections of headings. A multipart form sends them as JSON text."""

    child = serializers.CharField(allow_null=True, max_length=MAX_HEADING_LENGTH)

    def to_internal_value(self, data: Any) -> Any:
        advice = 'Give a JSON object, such as {"SG2": "strain (µm/m)", "SG1": null}.'
        try:
            columns = bounded_json(data) if isinstance(data, str) else data
        except ValueError:
            raise ValidationError(advice) from None
        if not isinstance(columns, dict) or len(columns) > MAX_COLUMNS:
            raise ValidationError(advice)
        return super().to_internal_value(columns)


class TableChoicesSerializer(StrictSerializer):
    """The choices on how to read the table in ``file``."""

    upload: TableUpload | None = None  # Set by validation. The view reports how it was read.

    sheet = serializers.CharField(
        required=False, max_length=200, help_text="The name of the workbook's sheet to read."
    )
    heading_row = serializers.IntegerField(
        required=False,
        min_value=0,
        max_value=MAX_ROWS,
        help_text="The row in which the headings start, counted from 1; 0 if there are none.",
    )
    columns = ColumnsInput(
        required=False,
        help_text="From a heading in the file to the heading that it should be read as, or to "
        "null to leave the column out.",
    )

    def to_internal_value(self, data: Any) -> Any:
        """Move the choices into the file's ``TableUpload``."""
        attrs = super().to_internal_value(data)
        choices = {
            name: attrs.pop(name) for name in ("sheet", "heading_row", "columns") if name in attrs
        }
        upload = attrs.get("file")
        if upload is None:
            if choices:
                raise ValidationError({name: ["This applies only to a file."] for name in choices})
            return attrs
        for name, choice in choices.items():
            setattr(upload, name, choice)
        self.upload = upload
        return attrs


class ReadColumn(serializers.Serializer[Any]):
    """How one column of the table was read."""

    heading = serializers.CharField(help_text="As `columns` names it.")
    meaning = serializers.CharField(allow_null=True, help_text="Null if the column was not used.")
    unit = serializers.CharField(allow_null=True, help_text="With its scale, if it has one.")


class WithReadAs(serializers.Serializer[Any]):
    """A result that may come from a table."""

    read_as = ReadColumn(many=True, help_text="Each column of the file. Empty without a file.")

"""Convert a mold material and its values to and from a record, which is one plain dict.

Each item of that dict is called a part. ``alloys.records.types`` shows an example.
"""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, QuerySet

from alloys.records import Lookups, Record, RecordMessage, UnsavedRecord
from alloys.records.checks.errors import errors_in_values
from alloys.records.many_to_many import ManyToManyRecordType
from alloys.records.values import build_values, flatten_values, values_to_parts

from .models import MoldMaterial, MoldValue


class MoldRecordType(ManyToManyRecordType):
    """Adds a part for each property, such as ``values.density``, built like an alloy dataset's."""

    nested_keys = ("values",)
    child_relations = ("values",)
    catalogue_list = "molds"

    def queryset(self) -> QuerySet[Any]:
        values = Prefetch("values", MoldValue.objects.select_related("property"))
        return super().queryset().prefetch_related(values)

    def flatten(self, nested: Record) -> Record:
        return super().flatten(nested) | flatten_values(nested.get("values", []))

    def to_record(self, instance: MoldMaterial) -> Record:
        return super().to_record(instance) | values_to_parts(instance.values.all())

    def build(
        self, key: str, record: Record, lookups: Lookups, instance: Any = None
    ) -> UnsavedRecord:
        unsaved = super().build(key, record, lookups, instance)
        for value in build_values(MoldValue, record, lookups):
            try:
                value.set_parsed_fields()
                unsaved.children.append(value)
            except ValidationError as error:
                unsaved.errors.append(
                    RecordMessage(error.messages[0], "values", value.as_published)
                )
        return unsaved

    def extra_errors(self, unsaved: UnsavedRecord) -> list[RecordMessage]:
        return list(errors_in_values(unsaved.children_of_type(MoldValue)))

    def save(self, unsaved: UnsavedRecord, lookups: Lookups) -> None:
        super().save(unsaved, lookups)
        unsaved.instance.values.all().delete()
        values = unsaved.children_of_type(MoldValue)
        for value in values:
            value.material = unsaved.instance
        MoldValue.objects.bulk_create(values)


MOLD_RECORD_TYPE = MoldRecordType(MoldMaterial)

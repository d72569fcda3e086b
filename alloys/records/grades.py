"""Convert a grade and its designations to and from a record, which is a dict of plain data."""

from typing import Any

from django.db.models import QuerySet

from alloys.models import Designation, Grade, Source

from .types import Lookups, Record, RecordType, UnsavedRecord, parts_with_prefix


class GradeRecordType(RecordType):
    """Gives each designation an item ``designations.NAME`` in the record.

    The item holds the key of the designation's source, or "" if it has no source.
    """

    nested_keys = ("designations",)
    child_relations = ("designations",)

    def queryset(self) -> QuerySet[Any]:
        return super().queryset().prefetch_related("designations__source")

    def flatten(self, nested: Record) -> Record:
        record = super().flatten(nested)
        for name, source_key in nested.get("designations", {}).items():
            record[f"designations.{name}"] = source_key
        return record

    def to_record(self, instance: Grade) -> Record:
        record = super().to_record(instance)
        for designation in instance.designations.all():
            source_key = designation.source.key if designation.source else ""
            record[f"designations.{designation.name}"] = source_key
        return record

    def build(
        self, key: str, record: Record, lookups: Lookups, instance: Any = None
    ) -> UnsavedRecord:
        unsaved = super().build(key, record, lookups, instance)
        for name, source_key in parts_with_prefix(record, "designations.").items():
            source = lookups.get(Source, source_key) if source_key else None
            unsaved.children.append(Designation(grade=unsaved.instance, name=name, source=source))
        return unsaved

    def save(self, unsaved: UnsavedRecord, lookups: Lookups) -> None:
        if unsaved.instance.pk:
            unsaved.instance.designations.all().delete()
        super().save(unsaved, lookups)
        Designation.objects.bulk_create(unsaved.children)

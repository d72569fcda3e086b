"""Records with many-to-many fields, such as the families and processes of a metalcaster."""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from .types import Lookups, Record, RecordType, UnsavedRecord, key_of, validation_faults


@dataclass
class RelatedRows:
    """The rows to put in one many-to-many field when the record is saved."""

    field_name: str
    rows: list[Any]


class ManyToManyRecordType(RecordType):
    """Each many-to-many field is a sorted list of keys. ``build`` also calls ``Model.clean``."""

    def __init__(self, model: type[Model]) -> None:
        super().__init__(model)
        # The related model of each many-to-many field, by the field's name.
        self.many_to_many: dict[str, Any] = {
            field.name: field.related_model for field in model._meta.many_to_many
        }
        self.nested_keys = (*self.nested_keys, *self.many_to_many)

    def rows(self) -> QuerySet[Any]:
        return super().rows().prefetch_related(*self.many_to_many)

    def flatten(self, nested: Record) -> Record:
        record = super().flatten(nested)
        for name in self.many_to_many:
            record[name] = sorted(nested.get(name, []))
        return record

    def describe(self, row: Any) -> Record:
        record = super().describe(row)
        for name in self.many_to_many:
            record[name] = sorted(key_of(related) for related in getattr(row, name).all())
        return record

    def build(self, key: str, record: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        unsaved = super().build(key, record, lookups, row)
        for name, model in self.many_to_many.items():
            rows = [lookups.get(model, related_key) for related_key in record.get(name, [])]
            unsaved.children.append(RelatedRows(name, rows))
        try:
            unsaved.row.clean()
        except ValidationError as error:
            unsaved.faults += validation_faults(unsaved.row, error)
        return unsaved

    def save(self, unsaved: UnsavedRecord, lookups: Lookups) -> None:
        super().save(unsaved, lookups)
        for related in unsaved.children_of_type(RelatedRows):
            getattr(unsaved.row, related.field_name).set(related.rows)

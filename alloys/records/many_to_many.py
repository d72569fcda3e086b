"""Records with many-to-many fields, such as the families and processes of a metalcaster.

A record is a model instance as a dict of plain data.
"""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from .types import Lookups, Record, RecordType, UnsavedRecord, key_of, validation_errors


@dataclass
class RelatedInstances:
    """The instances to put in one many-to-many field when the record is saved."""

    field_name: str
    instances: list[Any]


class ManyToManyRecordType(RecordType):
    """Records each many-to-many field as a sorted list of the related instances' keys.

    ``build`` also calls ``Model.clean``.
    """

    def __init__(self, model: type[Model]) -> None:
        super().__init__(model)
        # The related model of each many-to-many field, by the field's name.
        self.many_to_many: dict[str, Any] = {
            field.name: field.related_model for field in model._meta.many_to_many
        }
        self.nested_keys = (*self.nested_keys, *self.many_to_many)

    def queryset(self) -> QuerySet[Any]:
        return super().queryset().prefetch_related(*self.many_to_many)

    def flatten(self, nested: Record) -> Record:
        record = super().flatten(nested)
        for name in self.many_to_many:
            record[name] = sorted(nested.get(name, []))
        return record

    def to_record(self, instance: Any) -> Record:
        record = super().to_record(instance)
        for name in self.many_to_many:
            record[name] = sorted(key_of(related) for related in getattr(instance, name).all())
        return record

    def build(
        self, key: str, record: Record, lookups: Lookups, instance: Any = None
    ) -> UnsavedRecord:
        unsaved = super().build(key, record, lookups, instance)
        for name, related_model in self.many_to_many.items():
            instances = [
                lookups.get(related_model, related_key) for related_key in record.get(name, [])
            ]
            unsaved.children.append(RelatedInstances(name, instances))
        try:
            unsaved.instance.clean()
        except ValidationError as error:
            unsaved.errors += validation_errors(unsaved.instance, error)
        return unsaved

    def save(self, unsaved: UnsavedRecord, lookups: Lookups) -> None:
        super().save(unsaved, lookups)
        for related in unsaved.children_of_type(RelatedInstances):
            getattr(unsaved.instance, related.field_name).set(related.instances)

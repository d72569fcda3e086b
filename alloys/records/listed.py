"""Records that name several families or processes, as mold materials and metalcasters do."""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from .types import Lookups, Record, RecordType, UnsavedRecord, faults_of, key_of


@dataclass
class Members:
    """The rows that one many-to-many field is to hold."""

    field: str
    rows: list[Any]


class ListedRecordType(RecordType):
    """Each many-to-many field is a sorted list of keys. The model's ``clean`` is run."""

    def __init__(self, model: type[Model]) -> None:
        super().__init__(model)
        self.lists: dict[str, Any] = {
            own.name: own.related_model for own in model._meta.many_to_many
        }
        self.nested = (*self.nested, *self.lists)

    def rows(self) -> QuerySet[Any]:
        return super().rows().prefetch_related(*self.lists)

    def flatten(self, record: Record) -> Record:
        return super().flatten(record) | {name: sorted(record.get(name, [])) for name in self.lists}

    def describe(self, row: Any) -> Record:
        keys = {name: sorted(map(key_of, getattr(row, name).all())) for name in self.lists}
        return super().describe(row) | keys

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        built = super().build(key, flat, lookups, row)
        built.children += (
            Members(name, [lookups.get(model, own) for own in flat.get(name, [])])
            for name, model in self.lists.items()
        )
        try:
            built.row.clean()
        except ValidationError as error:
            built.faults += faults_of(built.row, error)
        return built

    def save(self, built: UnsavedRecord, lookups: Lookups) -> None:
        super().save(built, lookups)
        for members in built.of(Members):
            getattr(built.row, members.field).set(members.rows)

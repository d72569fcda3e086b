"""A mold material with its values, as one record, and what no such record may hold."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, QuerySet

from alloys.records import Fault, Lookups, Record, UnsavedRecord
from alloys.records.checks.errors import value_conflicts, value_error
from alloys.records.listed import ListedRecordType
from alloys.records.values import built_values, described_values, flat_values

from .models import MoldMaterial, MoldValue


class MoldRecordType(ListedRecordType):
    nested = relations = ("values",)
    bundled_as = "molds"

    def rows(self) -> QuerySet[Any]:
        values = Prefetch("values", MoldValue.objects.select_related("property"))
        return super().rows().prefetch_related(values)

    def flatten(self, record: Record) -> Record:
        return super().flatten(record) | flat_values(record.get("values", []))

    def describe(self, row: MoldMaterial) -> Record:
        return super().describe(row) | described_values(row.values.all())

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        built = super().build(key, flat, lookups, row)
        for value in built_values(MoldValue, flat, lookups):
            try:
                value.read_published()
                built.children.append(value)
            except ValidationError as error:
                built.faults.append(Fault(error.messages[0], "values", value.as_published))
        return built

    def faults(self, built: UnsavedRecord) -> list[Fault]:
        values = built.of(MoldValue)
        own = [Fault(m, "values", v.as_published) for v in values if (m := value_error(v))]
        return [*own, *value_conflicts(values)]

    def save(self, built: UnsavedRecord, lookups: Lookups) -> None:
        super().save(built, lookups)
        built.row.values.all().delete()
        for value in built.of(MoldValue):
            value.material = built.row
        MoldValue.objects.bulk_create(built.of(MoldValue))


MOLDS = MoldRecordType(MoldMaterial)

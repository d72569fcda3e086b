"""A dataset with everything that belongs to it, as one record."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from alloys.models import Attachment, Chemistry, Curve, Dataset, Specimen, Value
from alloys.models.bulk import insert_rows

from .types import Fault, Lookups, Record, RecordType, UnsavedRecord, parts, stated
from .values import built_values, described_values, flat_values

LISTS: dict[str, type[Model]] = {"curves": Curve, "specimens": Specimen, "attachments": Attachment}
RELATIONS = ("values", "chemistry", *LISTS)


def children_of(dataset: Dataset) -> list[Any]:
    return [child for relation in RELATIONS for child in getattr(dataset, relation).all()]


def _own_fields(model: type[Model]) -> list[str]:
    return [field.name for field in model._meta.fields if field.name not in ("id", "dataset")]


class DatasetRecordType(RecordType):
    nested = ("values", "chemistry")
    relations = RELATIONS
    bundled_as = "datasets"

    def rows(self) -> QuerySet[Any]:
        return Dataset.objects.with_everything()

    def flatten(self, record: Record) -> Record:
        flat = super().flatten(record) | flat_values(record.get("values", []))
        return flat | {
            f"chemistry.{role}": own for role, own in record.get("chemistry", {}).items()
        }

    def describe(self, row: Dataset) -> Record:
        return self.describe_built(UnsavedRecord(row, children_of(row)))

    def describe_built(self, built: UnsavedRecord) -> Record:
        flat = super().describe(built.row) | described_values(built.of(Value))
        for element in built.of(Chemistry):
            own = flat.setdefault(f"chemistry.{element.role}", {})
            own[element.element] = str(element.as_published)
        for name, model in LISTS.items():
            if rows := built.of(model):
                flat[name] = [stated(row, _own_fields(model)) for row in rows]
        return flat

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        """Return the rows. Text that cannot be read is left out, and listed in ``faults``."""
        built = super().build(key, flat, lookups, row)
        try:
            built.row.read_section()
        except ValidationError as error:
            built.faults.append(Fault(error.messages[0], "section", built.row.section))
        for child in self._figures(flat, lookups):
            try:
                child.read_published()
                built.children.append(child)
            except ValidationError as error:
                part = "values" if isinstance(child, Value) else "chemistry"
                built.faults.append(Fault(error.messages[0], part, child.as_published))
        for name, model in LISTS.items():
            built.children += (model(**fields) for fields in flat.get(name, []))
        return built

    def _figures(self, flat: Record, lookups: Lookups) -> Iterator[Value | Chemistry]:
        yield from built_values(Value, flat, lookups)
        for role, elements in parts(flat, "chemistry.").items():
            for element, text in elements.items():
                yield Chemistry(role=role, element=element, as_published=text)

    def save(self, built: UnsavedRecord, lookups: Lookups) -> None:
        self.save_all([built])

    def save_all(self, batch: list[UnsavedRecord]) -> None:
        """Save datasets, new or not, with their children in place of any that they had."""
        existing = [built.row for built in batch if built.row.pk]
        for dataset in existing:
            dataset.save()
        models: list[Any] = [Value, Chemistry, *LISTS.values()]
        for model in models if existing else ():
            model.objects.filter(dataset__in=existing).delete()
        Dataset.objects.bulk_create(built.row for built in batch if not built.row.pk)
        for built in batch:
            for child in built.children:
                child.dataset_id = built.row.pk
        for model in models:
            children = [child for built in batch for child in built.of(model)]
            if model in (Value, Chemistry):
                insert_rows(model, map(vars, children))
            else:
                model.objects.bulk_create(children)

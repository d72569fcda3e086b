"""Move records between their plain form and the database.

A record is *flat* here: each entry is the smallest part that a correction or an edit replaces,
such as ``condition``, ``values.uts`` or ``chemistry.specified``.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from alloys.models import (
    Chemistry,
    Dataset,
    Designation,
    Family,
    Grade,
    Process,
    Property,
    Source,
    Value,
)

from .files import Record

VALUE_FIELDS = ("basis", "basis_inferred", "temperature", "temperature_from", "cycles", "note")


def key_field(model: type[Model]) -> str:
    return "slug" if model in (Grade, Dataset) else "key"


@cache
def _editable_fields(model: type[Model]) -> dict[str, Any]:
    return {
        field.name: field
        for field in model._meta.fields
        if (field.editable or field.name == "computed")
        and field.name not in ("id", key_field(model))
    }


class Lookups:
    """Finds related rows by key, with one query per model."""

    def __init__(self) -> None:
        self._rows: dict[type[Model], dict[str, Any]] = {}

    def rows(self, model: type[Model]) -> dict[str, Any]:
        if model not in self._rows:
            self._rows[model] = model._default_manager.in_bulk(field_name=key_field(model))
        return self._rows[model]

    def get(self, model: type[Model], key: str) -> Any:
        if key not in self.rows(model):
            raise ValidationError(f"There is no {model._meta.verbose_name} “{key}”.")
        return self.rows(model)[key]


@dataclass
class Built:
    """A row and the rows that belong to it, checked but not saved."""

    row: Any
    children: list[Any]


class Table:
    """A model whose record is its own fields, with related rows named by key."""

    nested: tuple[str, ...] = ()

    def __init__(self, model: type[Model]) -> None:
        self.model, self.fields = model, _editable_fields(model)

    def stored(self, keys: Iterable[str]) -> dict[str, Any]:
        return self._rows().in_bulk(list(keys), field_name=key_field(self.model))

    def _rows(self) -> QuerySet[Any]:
        related = [name for name, field in self.fields.items() if field.is_relation]
        return self.model._default_manager.select_related(*related)

    def flatten(self, record: Record) -> Record:
        if unknown := record.keys() - self.fields.keys() - set(self.nested):
            raise ValidationError(f"Unknown field: {', '.join(sorted(unknown))}.")
        return {name: record.get(name, field.get_default()) for name, field in self.fields.items()}

    def describe(self, row: Any) -> Record:
        flat = {name: getattr(row, name) for name in self.fields}
        return {
            name: getattr(content, key_field(type(content)))
            if isinstance(content, Model)
            else content
            for name, content in flat.items()
        }

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> Built:
        row = row or self.model(**{key_field(self.model): key})
        for name, field in self.fields.items():
            content = flat.get(name, field.get_default())
            if field.is_relation and content is not None:
                content = lookups.get(field.related_model, content)
            setattr(row, name, content)
        relations = [name for name, field in self.fields.items() if field.is_relation]
        row.clean_fields(exclude=[*relations, *_derived_fields(self.model)])
        return Built(row, [])

    def save(self, built: Built, lookups: Lookups) -> None:
        built.row.save()
        lookups.rows(self.model)[getattr(built.row, key_field(self.model))] = built.row


@cache
def _derived_fields(model: type[Model]) -> list[str]:
    return [field.name for field in model._meta.fields if not field.editable]


def _parts(flat: Record, prefix: str) -> dict[str, Any]:
    return {
        name.removeprefix(prefix): content
        for name, content in flat.items()
        if name.startswith(prefix)
    }


class GradeTable(Table):
    nested = ("designations",)

    def _rows(self) -> QuerySet[Any]:
        return super()._rows().prefetch_related("designations__source")

    def flatten(self, record: Record) -> Record:
        names = record.get("designations", {})
        return super().flatten(record) | {f"designations.{name}": names[name] for name in names}

    def describe(self, row: Grade) -> Record:
        return super().describe(row) | {
            f"designations.{other.name}": other.source.key if other.source else ""
            for other in row.designations.all()
        }

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> Built:
        grade = super().build(key, flat, lookups, row).row
        designations = [
            Designation(
                grade=grade, name=name, source=lookups.get(Source, source) if source else None
            )
            for name, source in _parts(flat, "designations.").items()
        ]
        return Built(grade, designations)

    def save(self, built: Built, lookups: Lookups) -> None:
        if built.row.pk:
            built.row.designations.all().delete()
        super().save(built, lookups)
        Designation.objects.bulk_create(built.children)


class DatasetTable(Table):
    nested = ("values", "chemistry")

    def _rows(self) -> QuerySet[Any]:
        return Dataset.objects.with_figures()

    def flatten(self, record: Record) -> Record:
        flat = super().flatten(record)
        for value in record.get("values", []):
            stated = {name: given for name, given in value.items() if name != "property"}
            flat.setdefault(f"values.{value.get('property')}", []).append(stated)
        return flat | {
            f"chemistry.{role}": own for role, own in record.get("chemistry", {}).items()
        }

    def describe(self, row: Dataset) -> Record:
        flat = super().describe(row)
        for value in row.values.all():
            stated = {name: getattr(value, name) for name in VALUE_FIELDS}
            stated = {n: s for n, s in stated.items() if s is not False and s not in (None, "")}
            stated["value"] = value.as_published
            flat.setdefault(f"values.{value.property.key}", []).append(stated)
        for element in row.chemistry.all():
            flat.setdefault(f"chemistry.{element.role}", {})[element.element] = element.as_published
        return flat

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> Built:
        dataset = super().build(key, flat, lookups, row).row
        dataset.read_section()
        children: list[Value | Chemistry] = []
        for property_key, values in _parts(flat, "values.").items():
            for stated in values:
                if unknown := stated.keys() - {"value", *VALUE_FIELDS}:
                    raise ValidationError(f"Unknown field: {', '.join(sorted(unknown))}.")
                children.append(
                    Value(
                        dataset=dataset,
                        property=lookups.get(Property, property_key),
                        as_published=stated.get("value", ""),
                        **{name: stated[name] for name in VALUE_FIELDS if name in stated},
                    )
                )
        for role, elements in _parts(flat, "chemistry.").items():
            children += [
                Chemistry(dataset=dataset, role=role, element=element, as_published=text)
                for element, text in elements.items()
            ]
        for child in children:
            child.read_published()
        return Built(dataset, list(children))

    def save(self, built: Built, lookups: Lookups) -> None:
        built.row.save()
        built.row.values.all().delete()
        built.row.chemistry.all().delete()
        self._create_children([built])

    def create_all(self, batch: list[Built]) -> None:
        Dataset.objects.bulk_create(built.row for built in batch)
        self._create_children(batch)

    def _create_children(self, batch: list[Built]) -> None:
        children = [child for built in batch for child in built.children]
        Value.objects.bulk_create(child for child in children if isinstance(child, Value))
        Chemistry.objects.bulk_create(child for child in children if isinstance(child, Chemistry))


DATASETS = DatasetTable(Dataset)

# In the order of loading: each refers only to those before it.
TABLES = {
    "property": Table(Property),
    "family": Table(Family),
    "process": Table(Process),
    "source": Table(Source),
    "grade": GradeTable(Grade),
    "dataset": DATASETS,
}

"""Move records between their plain form and the database.

A record is *flat* here: each entry is the smallest part that a correction or an edit replaces,
such as ``condition``, ``values.uts`` or ``chemistry.specified``.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from alloys.models import Designation, Grade, Source

Record = dict[str, Any]
M = TypeVar("M")
_MANY = (Grade, Source)


@dataclass(frozen=True)
class Fault:
    """What is wrong or doubtful, the part of the record that it is in, and the text at fault."""

    message: str
    part: str = ""
    subject: object = None


class RecordError(ValueError):
    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = [Fault(faults)] if isinstance(faults, str) else list(faults)
        super().__init__(" ".join(fault.message for fault in self.faults))


def key_field(model: type[Model]) -> str:
    return "slug" if hasattr(model, "slug") else "key"


def key_of(row: Any) -> str:
    return str(getattr(row, key_field(type(row))))


@cache
def _editable_fields(model: type[Model]) -> dict[str, Any]:
    return {
        own.name: own
        for own in model._meta.fields
        if (own.editable or own.name == "computed") and own.name not in ("id", key_field(model))
    }


class Lookups:
    """Finds related rows by key. Grades and sources can be many, so each is read when named."""

    def __init__(self) -> None:
        self._rows: dict[type[Model], dict[str, Any]] = {}

    def rows(self, model: type[Model]) -> dict[str, Any]:
        """Return all the rows; of grades and sources, those met so far."""
        if model not in self._rows:
            every = model._default_manager.in_bulk
            self._rows[model] = {} if model in _MANY else every(field_name=key_field(model))
        return self._rows[model]

    def find(self, model: type[Model], key: str) -> Any:
        rows = self.rows(model)
        if key not in rows and model in _MANY and key.isprintable():
            rows |= model._default_manager.in_bulk([key], field_name=key_field(model))
        return rows.get(key)

    def get(self, model: type[Model], key: str) -> Any:
        if (row := self.find(model, key)) is None:
            raise RecordError(f"There is no {model._meta.verbose_name} “{key}”.")
        return row


@dataclass
class UnsavedRecord:
    """A row and the rows that belong to it, not yet saved."""

    row: Any
    children: list[Any]
    faults: list[Fault] = field(default_factory=list)

    def of(self, model: type[M]) -> list[M]:
        return [child for child in self.children if type(child) is model]


class RecordType:
    """A model whose record is its own fields, with related rows named by key."""

    nested: tuple[str, ...] = ()
    relations: tuple[str, ...] = ()  # The related names of the rows that belong to a record.
    bundled_as = ""  # The name of its list in a source's catalogue file.

    def __init__(self, model: type[Model]) -> None:
        self.model, self.fields = model, _editable_fields(model)
        self.is_reviewed = "status" in self.fields

    def completed(self, flat: Record) -> Record:
        """Return a record that an earlier release wrote, with the fields added since."""
        return {name: own.get_default() for name, own in self.fields.items()} | flat

    def faults(self, built: UnsavedRecord) -> list[Fault]:
        """Return what forbids saving, beyond what ``alloys.records.checks.errors`` finds."""
        return []

    def stored(self, keys: Iterable[str]) -> dict[str, Any]:
        return self.rows().in_bulk(list(keys), field_name=key_field(self.model))

    def stored_record(self, key: str) -> Record | None:
        row = self.stored([key]).get(key)
        return self.describe(row) if row else None

    def rows(self) -> QuerySet[Any]:
        related = [name for name, own in self.fields.items() if own.is_relation]
        return self.model._default_manager.select_related(*related)

    def flatten(self, record: Record) -> Record:
        if unknown := record.keys() - self.fields.keys() - set(self.nested):
            raise RecordError(f"Unknown field: {', '.join(sorted(unknown))}.")
        return {name: record.get(name, own.get_default()) for name, own in self.fields.items()}

    def describe(self, row: Any) -> Record:
        return self.describe_fields(row)

    def describe_fields(self, row: Any) -> Record:
        flat = {name: getattr(row, name) for name in self.fields}
        return {
            name: getattr(content, key_field(type(content)))
            if isinstance(content, Model)
            else content
            for name, content in flat.items()
        }

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        row = row or self.model(**{key_field(self.model): key})
        for name, own in self.fields.items():
            content = flat.get(name, own.get_default())
            if own.is_relation and content is not None:
                content = lookups.get(own.related_model, content)
            setattr(row, name, content)
        relations = [name for name, own in self.fields.items() if own.is_relation]
        try:
            row.clean_fields(exclude=[*relations, *_derived_fields(self.model)])
        except ValidationError as error:
            return UnsavedRecord(row, [], faults_of(row, error))
        return UnsavedRecord(row, [])

    def save(self, built: UnsavedRecord, lookups: Lookups) -> None:
        built.row.save()
        lookups.rows(self.model)[getattr(built.row, key_field(self.model))] = built.row


def faults_of(row: Model, error: ValidationError) -> list[Fault]:
    return [
        Fault(f"{name.capitalize()}: {messages[0]}", name, getattr(row, name, None))
        for name, messages in error.message_dict.items()
    ]


def stated(row: Model, names: Iterable[str]) -> Record:
    """Return the fields that say something. A 0 does; a blank or an unticked box does not."""
    fields = {name: getattr(row, name) for name in names}
    return {
        name: str(content) if name == "file" else content
        for name, content in fields.items()
        if content is not None and content is not False and content != ""
    }


@cache
def _derived_fields(model: type[Model]) -> list[str]:
    return [own.name for own in model._meta.fields if not own.editable]


def parts(flat: Record, prefix: str) -> dict[str, Any]:
    return {
        name.removeprefix(prefix): content
        for name, content in flat.items()
        if name.startswith(prefix)
    }


class GradeRecordType(RecordType):
    nested = relations = ("designations",)

    def rows(self) -> QuerySet[Any]:
        return super().rows().prefetch_related("designations__source")

    def flatten(self, record: Record) -> Record:
        names = record.get("designations", {})
        return super().flatten(record) | {f"designations.{name}": names[name] for name in names}

    def describe(self, row: Grade) -> Record:
        return super().describe(row) | {
            f"designations.{other.name}": other.source.key if other.source else ""
            for other in row.designations.all()
        }

    def build(self, key: str, flat: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        built = super().build(key, flat, lookups, row)
        built.children = [
            Designation(
                grade=built.row, name=name, source=lookups.get(Source, source) if source else None
            )
            for name, source in parts(flat, "designations.").items()
        ]
        return built

    def save(self, built: UnsavedRecord, lookups: Lookups) -> None:
        if built.row.pk:
            built.row.designations.all().delete()
        super().save(built, lookups)
        Designation.objects.bulk_create(built.children)


def merge(old: Record, new: Record, stored: Record) -> tuple[Record, list[str]]:
    """Apply the step from ``old`` to ``new`` to a stored record.

    Also return the parts that were left alone because the stored record has its own change there.
    """
    merged, kept = dict(stored), []
    for part in old | new:
        before, after, current = old.get(part), new.get(part), stored.get(part)
        if after in (before, current):
            continue
        if current != before:
            kept.append(part)
        elif part in new:
            merged[part] = after
        else:
            del merged[part]
    return merged, kept

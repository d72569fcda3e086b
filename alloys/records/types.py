"""Convert between records and database rows.

A record is a dict of plain data. Each of its items is a *part*: the smallest unit that an edit or
a correction replaces. Foreign keys hold the related row's key. Some of a dataset's parts::

    {
        "grade": "ductile-iron-65-45-12",
        "condition": "as-cast",
        "values.uts": [{"value": "579 MPa", "basis": "measured"}],
        "chemistry.specified": {"Si": "2.2-2.8"},
    }
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet

from alloys.models import Grade, Source

Record = dict[str, Any]
Child = TypeVar("Child")

_LOADED_ON_DEMAND = (Grade, Source)  # These can have too many rows to load all at once.


@dataclass(frozen=True)
class Fault:
    """An error or a warning about a record."""

    message: str
    part: str = ""  # Where in the record it is, such as "section" or "values".
    subject: object = None  # The offending text. If it is ``Located``, it knows its cell in a file.


class RecordError(ValueError):
    """A record cannot be saved. ``faults`` lists the reasons."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = [Fault(faults)] if isinstance(faults, str) else list(faults)
        super().__init__(" ".join(fault.message for fault in self.faults))


def key_field(model: type[Model]) -> str:
    """Return the name of the field that identifies the model's records."""
    return "slug" if hasattr(model, "slug") else "key"


def key_of(row: Any) -> str:
    """Return the row's slug or key, whichever its model has."""
    return str(getattr(row, key_field(type(row))))


class Lookups:
    """Cache of rows by model and key, so that many records can be built with few queries."""

    def __init__(self) -> None:
        self._rows: dict[type[Model], dict[str, Any]] = {}

    def rows(self, model: type[Model]) -> dict[str, Any]:
        """Return all the model's rows by key; for grades and sources, only those used so far."""
        if model not in self._rows:
            if model in _LOADED_ON_DEMAND:
                self._rows[model] = {}
            else:
                self._rows[model] = model._default_manager.in_bulk(field_name=key_field(model))
        return self._rows[model]

    def find(self, model: type[Model], key: str) -> Any:
        """Return the row with this key, or ``None``."""
        rows = self.rows(model)
        # No key has control characters, and PostgreSQL refuses a query that contains a NUL.
        if key not in rows and model in _LOADED_ON_DEMAND and key.isprintable():
            rows.update(model._default_manager.in_bulk([key], field_name=key_field(model)))
        return rows.get(key)

    def get(self, model: type[Model], key: str) -> Any:
        """Return the row with this key, or raise ``RecordError``."""
        row = self.find(model, key)
        if row is None:
            raise RecordError(f"There is no {model._meta.verbose_name} “{key}”.")
        return row


@dataclass
class UnsavedRecord:
    """A record as model instances, ready to be checked and saved."""

    row: Any  # The main instance, such as a Dataset.
    children: list[Any]  # The instances that belong to it, such as its Values and Curves.
    faults: list[Fault] = field(default_factory=list)  # Errors found while building them.

    def children_of_type(self, model: type[Child]) -> list[Child]:
        return [child for child in self.children if type(child) is model]


class RecordType:
    """Converts one model's rows to records and back.

    This class handles the model's own fields. Subclasses add child rows and many-to-many fields.
    """

    nested_keys: tuple[str, ...] = ()  # What a catalogue file may give besides the fields.
    child_relations: tuple[str, ...] = ()  # The related names of the child rows.
    catalogue_list = ""  # The list that holds these records in a source's catalogue file, if any.

    def __init__(self, model: type[Model]) -> None:
        self.model = model
        self.fields = _record_fields(model)
        self.foreign_keys = [name for name in self.fields if self.fields[name].is_relation]
        self.is_reviewed = "status" in self.fields  # It is a draft until a reviewer publishes it.

    def rows(self) -> QuerySet[Any]:
        """Return all rows, loading with them whatever ``describe`` needs."""
        return self.model._default_manager.select_related(*self.foreign_keys)

    def stored(self, keys: Iterable[str]) -> dict[str, Any]:
        """Return the rows that have these keys, by key."""
        return self.rows().in_bulk(list(keys), field_name=key_field(self.model))

    def stored_record(self, key: str) -> Record | None:
        """Read the record with this key from the database."""
        row = self.stored([key]).get(key)
        return self.describe(row) if row else None

    def describe(self, row: Any) -> Record:
        """Return the record of a stored row."""
        return self.describe_fields(row)

    def describe_fields(self, row: Any) -> Record:
        """Return only those parts of the row's record that are model fields."""
        record = {}
        for name in self.fields:
            content = getattr(row, name)
            record[name] = key_of(content) if isinstance(content, Model) else content
        return record

    def default_record(self) -> Record:
        return self.flatten({})

    def with_defaults(self, record: Record) -> Record:
        """Add the fields that did not exist when an earlier release wrote the record."""
        defaults = {name: model_field.get_default() for name, model_field in self.fields.items()}
        return defaults | record

    def flatten(self, nested: Record) -> Record:
        """Convert the nested layout of a catalogue file to a record, filling in defaults."""
        reject_unknown_fields(nested, [*self.fields, *self.nested_keys])
        return {
            name: nested.get(name, model_field.get_default())
            for name, model_field in self.fields.items()
        }

    def build(self, key: str, record: Record, lookups: Lookups, row: Any = None) -> UnsavedRecord:
        """Convert a record to model instances. Pass the stored ``row`` to update it.

        Invalid content is listed in the result's ``faults``. An unknown related key or field
        name raises ``RecordError``.
        """
        if row is None:
            row = self.model(**{key_field(self.model): key})
        for name, model_field in self.fields.items():
            content = record.get(name, model_field.get_default())
            if model_field.is_relation and content is not None:
                content = lookups.get(model_field.related_model, content)
            setattr(row, name, content)
        try:
            row.clean_fields(exclude=[*self.foreign_keys, *_derived_fields(self.model)])
        except ValidationError as error:
            return UnsavedRecord(row, [], validation_faults(row, error))
        return UnsavedRecord(row, [])

    def extra_errors(self, unsaved: UnsavedRecord) -> list[Fault]:
        """Run the checks that this type needs in addition to ``checks.errors.find_errors``."""
        return []

    def save(self, unsaved: UnsavedRecord, lookups: Lookups) -> None:
        """Write the rows and nothing else. Call it inside ``editing.saving.saving_edits``."""
        unsaved.row.save()
        lookups.rows(self.model)[key_of(unsaved.row)] = unsaved.row


def _record_fields(model: type[Model]) -> dict[str, Any]:
    """Return the model fields that are parts of its records, by name."""
    fields = {}
    for model_field in model._meta.fields:
        is_identifier = model_field.name in ("id", key_field(model))
        # Staff cannot edit Property.computed, but the catalogue's files set it.
        is_settable = model_field.editable or model_field.name == "computed"
        if is_settable and not is_identifier:
            fields[model_field.name] = model_field
    return fields


@cache
def _derived_fields(model: type[Model]) -> list[str]:
    return [model_field.name for model_field in model._meta.fields if not model_field.editable]


def reject_unknown_fields(fields: Record, known_names: Iterable[str]) -> None:
    if unknown := fields.keys() - set(known_names):
        raise RecordError(f"Unknown field: {', '.join(sorted(unknown))}.")


def validation_faults(row: Model, error: ValidationError) -> list[Fault]:
    """Return one fault for each field that failed the model's validation."""
    return [
        Fault(f"{name.capitalize()}: {messages[0]}", name, getattr(row, name, None))
        for name, messages in error.message_dict.items()
    ]


def without_blanks(fields: Record) -> Record:
    """Leave out ``None``, ``False`` and empty text. Zero is kept."""
    return {
        name: content
        for name, content in fields.items()
        if content is not None and content is not False and content != ""
    }


def filled_fields(row: Model, names: Iterable[str]) -> Record:
    """Return those of the named fields that are not blank. A file is given by its name."""
    fields = without_blanks({name: getattr(row, name) for name in names})
    if "file" in fields:
        fields["file"] = str(fields["file"])
    return fields


def parts_with_prefix(record: Record, prefix: str) -> dict[str, Any]:
    """Return the parts whose names start with a prefix such as "values.", without that prefix."""
    return {
        name.removeprefix(prefix): content
        for name, content in record.items()
        if name.startswith(prefix)
    }

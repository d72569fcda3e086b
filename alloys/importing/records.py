"""Save a file's mold materials, metalcasters or process limits, one record at a time."""

import re
from collections.abc import Iterable
from typing import Any

from django.db.models import BooleanField

from alloys.editing.history import Journal
from alloys.editing.saving import lock, store
from alloys.models import Property, Source, Status
from alloys.models.reference import free_slug, slug_of
from alloys.records import RECORD_TYPES, Fault, Record, RecordError
from alloys.records.types import key_of
from alloys.search.terms import atoms
from alloys.utils import not_known

from .entries import Entry
from .kinds import ImportKind
from .limits import limits_of
from .merging import repeated_values, with_figures
from .names import plain
from .results import CHANGED, CREATED, UNCHANGED, Outcome, Result, Run

LONGEST_STEM = 80
ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


class RecordRun(Run):
    """A row updates the record that its slug names, or else the one with its identity."""

    def __init__(
        self, kind: ImportKind, journal: Journal, result: Result, *, publish: bool = False
    ) -> None:
        super().__init__(journal, result, publish=publish)
        self.kind, self.table = kind, RECORD_TYPES[kind.key]
        self.slugs_by_identity: dict[tuple[str, ...], list[str]] = {}
        self.taken: set[str] = set()
        self.seen: set[str] = set()
        for row in self.table.rows():
            self._remember(row.slug, self.table.describe(row))

    def save(self, entries: list[Entry]) -> None:
        for entry in entries:
            with self._reporting(entry):
                self._save(entry)

    def _save(self, entry: Entry) -> None:
        fields = self._fields(entry)
        slug = self._slug(entry, fields)
        row = lock(self.kind.key, [slug]).get(slug)
        before = self.table.describe(row) if row else None
        record = (before or self.table.flatten({})) | fields
        if missing := [name for name in self.kind.required if not record[name]]:
            raise RecordError(Fault(f"The {name} is missing.", name) for name in missing)
        record = with_figures(record, entry, self.lookups.rows(Property))
        record |= limits_of(entry.lines, self.names)
        if self.publish and record["status"] == Status.DRAFT:
            record["status"] = Status.PUBLISHED.value
        after = store(self.journal, self.kind.key, slug, record, self.lookups)
        if before and after:
            self.result.warnings += (
                self._problem(entry, f) for f in repeated_values(before, after)
            )
        else:
            self._remember(slug, record)
        action = UNCHANGED if after == before else CHANGED if before else CREATED
        self._note(Outcome(slug, action, entry.place, before, after))

    def _fields(self, entry: Entry) -> Record:
        """Return the fields that the entry gives, with names turned into keys."""
        fields: Record = {}
        faults: list[Fault] = []
        for name, text in entry.fields.items():
            try:
                if name != "slug":
                    fields[name] = self._content(
                        self.table.model._meta.get_field(name), text, entry
                    )
            except RecordError as error:
                faults += (Fault(fault.message, name) for fault in error.faults)
        if faults:
            raise RecordError(faults)
        return fields

    def _content(self, field: Any, text: str, entry: Entry) -> object:
        if field.related_model is Source:
            return self.names.source(text, entry.source_details).key
        if field.many_to_many:
            return sorted(set(self._keys(field.related_model, re.split(r"[,;/\n]|\band\b", text))))
        if field.is_relation:
            return key_of(self.names.node(field.related_model, text))
        if isinstance(field, BooleanField):
            if text.lower() not in ANSWERS:
                raise RecordError("Write yes or no.")
            return ANSWERS[text.lower()]
        if field.choices:
            if text.lower() not in dict(field.choices):
                raise RecordError(not_known(text, field.verbose_name, dict(field.choices)))
            return text.lower()
        if field.name == "name" and not atoms(text):
            raise RecordError("A name needs letters or digits.")
        return f"https://{text}" if field.name == "url" and ":" not in text else text

    def _keys(self, model: Any, names: Iterable[str]) -> Iterable[str]:
        return (key_of(self.names.node(model, name.strip())) for name in names if name.strip())

    def _identity(self, record: Record) -> tuple[str, ...]:
        return tuple(plain(str(record.get(name) or "")) for name in self.kind.identity or ())

    def _remember(self, slug: str, record: Record) -> None:
        self.slugs_by_identity.setdefault(self._identity(record), []).append(slug)
        self.taken.add(slug)

    def _slug(self, entry: Entry, fields: Record) -> str:
        identity, given = self._identity(fields), entry.fields.get("slug")
        slugs = [given] if given else self.slugs_by_identity.get(identity, [])
        if len(slugs) > 1:
            raise RecordError(f"This row fits {' and '.join(slugs)}. Add a Slug column to choose.")
        stem = slug_of(*identity)[:LONGEST_STEM].strip("-") or self.kind.key
        slug = slugs[0] if slugs else free_slug(stem, self.taken)
        if slug in self.seen:
            raise RecordError(f"Earlier rows give {slug} under another spelling. Make them alike.")
        self.seen.add(slug)
        return slug

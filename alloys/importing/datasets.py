"""Save imported datasets in batches. The API and the fatigue fits also save datasets this way.

An *entry* is what the file or request says about one dataset. A *record* is a whole dataset as a
dict, and an ``UnsavedRecord`` is the same dataset as model instances.
"""

from dataclasses import dataclass

from alloys.editing.history import Journal, stale_edit_message, version_of
from alloys.editing.roles import require_permission
from alloys.editing.saving import Edit, lock, saving_edits
from alloys.models import Dataset, Family, Process, Property
from alloys.records import DATASETS, Record, RecordError, RecordMessage, UnsavedRecord
from alloys.records.checks.errors import find_errors
from alloys.records.checks.peers import Peers
from alloys.records.checks.warnings import find_warnings

from .base import Importer, require_fields
from .entries import TEXT_FIELDS, Entry
from .merging import merge_entry_data, repeated_value_warnings
from .results import ImportResult
from .slugs import SlugAssigner


class StaleError(RecordError):
    """The dataset has changed since the client read it."""


@dataclass
class _PendingSave:
    """A new or changed dataset that has passed the checks."""

    entry: Entry
    unsaved: UnsavedRecord
    edit: Edit


class DatasetImporter(Importer):
    """Checks a whole batch of datasets, then writes it with a few bulk queries."""

    def __init__(
        self,
        journal: Journal,
        result: ImportResult,
        *,
        publish: bool = False,
        raise_errors: bool = False,
    ) -> None:
        super().__init__(journal, result, publish=publish, raise_errors=raise_errors)
        self.peers = Peers()
        self.slugs = SlugAssigner(self.lookups)

    def save(self, entries: list[Entry]) -> None:
        resolved = []
        for entry in entries:
            with self._collecting_errors(entry):
                fields = self._resolve_fields(entry)
                resolved.append((entry, self.slugs.assign(entry, fields), fields))

        stored = lock("dataset", [slug for _, slug, _ in resolved])
        batch = []
        for entry, slug, fields in resolved:
            with self._collecting_errors(entry):
                if pending := self._prepare(entry, slug, fields, stored.get(slug)):
                    batch.append(pending)

        self.peers.load_grades(pending.unsaved.instance.grade_id for pending in batch)
        for pending in batch:
            self.peers.places[pending.unsaved.instance.slug] = pending.entry.place
            self._add_warnings(pending.entry, find_warnings(pending.unsaved, self.peers))
        if self.result.errors:
            return
        edits = [pending.edit for pending in batch]
        with saving_edits(self.journal, "dataset", edits, update_index="except drafts"):
            DATASETS.save_all([pending.unsaved for pending in batch])

    def _resolve_fields(self, entry: Entry) -> Record:
        """Return the dataset's fields that the entry gives, with names turned into keys."""
        copied_names = (*TEXT_FIELDS, "status")
        fields: Record = {name: entry.fields[name] for name in copied_names if name in entry.fields}
        errors = []
        for name in ("process", "source", "grade"):
            if name in entry.fields:
                try:
                    fields[name] = self._related_key(entry, name)
                except RecordError as error:
                    errors += error.errors
        if entry.fields.get("family") and not entry.fields.get("grade"):
            errors.append(RecordMessage("The grade is missing.", "grade"))
        if not entry.fields.get("slug") and not entry.fields.get("source"):
            errors.append(RecordMessage("The source is missing.", "source"))
        if errors:
            raise RecordError(errors + self._errors_in_data(entry))
        return fields

    def _related_key(self, entry: Entry, field_name: str) -> str | None:
        """Return the key of the entry's process, source or grade, or ``None`` if it is blank."""
        text = entry.fields[field_name]
        if not text:
            return None
        if field_name == "process":
            return str(self.names.find_by_name(Process, text).key)
        if field_name == "source":
            return self.names.get_or_create_source(text, entry.source_details).key
        if not entry.fields.get("family"):
            raise RecordError([RecordMessage("The family is missing.", "family")])
        family = self.names.find_by_name(Family, entry.fields["family"])
        return self.names.get_or_create_grade(family, text, entry.designations).slug

    def _errors_in_data(self, entry: Entry) -> list[RecordMessage]:
        """Check the data even though a name is wrong, so that the user sees all errors at once."""
        record = merge_entry_data({}, entry, self.lookups.by_key(Property))
        return find_errors(DATASETS.build("unnamed", record, self.lookups))

    def _prepare(
        self, entry: Entry, slug: str, fields: Record, dataset: Dataset | None
    ) -> _PendingSave | None:
        """Build and check one dataset. Return ``None`` if the entry leaves it unchanged."""
        before = DATASETS.to_record(dataset) if dataset else None
        if before and "version" in entry.fields and entry.fields["version"] != version_of(before):
            raise StaleError([RecordMessage(stale_edit_message("dataset", slug), "version")])

        record = dict(before or DATASETS.default_record())
        # An entry without a slug gets a generated one. If that is already stored, the entry was
        # imported before, so it must not overwrite the edits made since.
        is_repeated_import = before and not entry.fields.get("slug")
        if not is_repeated_import:
            record = merge_entry_data(record | fields, entry, self.lookups.by_key(Property))
        self._publish_if_requested(record)
        require_fields(record, ("grade", "source"))

        unsaved = DATASETS.build(slug, record, self.lookups, dataset)
        if errors := find_errors(unsaved):
            raise RecordError(errors)
        after = DATASETS.unsaved_to_record(unsaved)
        if after == before:
            self._add_outcome(entry, slug, before, after)
            return None

        # saving_edits checks this too, but for the whole batch. Here the error can name its row.
        require_permission(self.journal.user, "dataset", slug, before, after)
        if before:
            _check_export_is_current(entry, before, after)
            self._add_warnings(entry, repeated_value_warnings(before, after))
        elif not (entry.values or entry.chemistry or entry.lists):
            self._add_warnings(entry, [RecordMessage("This dataset has no values.")])
        self._add_outcome(entry, slug, before, after)
        return _PendingSave(entry, unsaved, Edit(slug, before, after))


def _check_export_is_current(entry: Entry, before: Record, after: Record) -> None:
    """Stop an old JSON export from undoing changes that were made after it was exported."""
    if not entry.exported_version or entry.exported_version == version_of(before):
        return
    changes_only_status = (after | {"status": before["status"]}) == before
    if not changes_only_status:
        message = (
            "The dataset has changed since this file was exported, and the file would undo "
            "that. Export it again, or remove “version” from the file."
        )
        raise StaleError([RecordMessage(message, "version")])

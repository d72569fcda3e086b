"""Save a file's datasets, a batch at a time."""

from collections.abc import Callable

from alloys.editing.history import Journal, changed_meanwhile, version_of
from alloys.editing.roles import require_permission
from alloys.editing.saving import Edit, lock, saving_edits
from alloys.models import Dataset, Family, Process, Property, Status
from alloys.records import DATASETS, Fault, Record, RecordError, UnsavedRecord
from alloys.records.checks.errors import errors
from alloys.records.checks.peers import Peers
from alloys.records.checks.warnings import warnings
from alloys.spreadsheets.cells import Problem

from .entries import TEXT_FIELDS, Entry
from .merging import repeated_values, with_figures
from .results import CHANGED, CREATED, UNCHANGED, Outcome, Result, Run
from .slugs import Slugs


class StaleError(RecordError):
    """The dataset has changed since the client read it."""


class DatasetRun(Run):
    def __init__(
        self, journal: Journal, result: Result, *, publish: bool = False, raises: bool = False
    ) -> None:
        super().__init__(journal, result, publish=publish, raises=raises)
        self.peers, self.slugs = Peers(), Slugs(self.lookups)

    def save(self, entries: list[Entry]) -> None:
        named = []
        for entry in entries:
            with self._reporting(entry):
                fields = self._fields(entry)
                named.append((entry, self.slugs.take(entry, fields), fields))
        stored = lock("dataset", [slug for _, slug, _ in named])
        ready: list[tuple[Entry, UnsavedRecord, Edit]] = []
        for entry, slug, fields in named:
            with self._reporting(entry):
                ready += self._prepare(entry, slug, fields, stored.get(slug))

        self.peers.load(built.row.grade_id for _, built, _ in ready)
        for entry, built, _ in ready:
            self.result.warnings += (self._problem(entry, f) for f in warnings(built, self.peers))
        if not self.result.errors:
            edits = [edit for _, _, edit in ready]
            with saving_edits(self.journal, "dataset", edits, update_index="except drafts"):
                DATASETS.save_all([built for _, built, _ in ready])

    def _fields(self, entry: Entry) -> Record:
        """Return the record's own fields that the entry gives, with names turned into keys."""
        given, faults = entry.fields, []
        fields: Record = {name: given[name] for name in (*TEXT_FIELDS, "status") if name in given}
        finders: dict[str, Callable[[str], str]] = {
            "process": lambda text: self.names.node(Process, text).key,
            "source": lambda text: self.names.source(text, entry.source_details).key,
            "grade": lambda text: (
                self.names.grade(self._family(entry), text, entry.designations).slug
            ),
        }
        for name, find in finders.items():
            try:
                if name in given:
                    fields[name] = find(given[name]) if given[name] else None
            except RecordError as error:
                faults += error.faults
        if given.get("family") and not given.get("grade"):
            faults.append(Fault("The grade is missing.", "grade"))
        if not given.get("slug") and not given.get("source"):
            faults.append(Fault("The source is missing.", "source"))
        if faults:
            raise RecordError(faults + self._faults_in_figures(entry))
        return fields

    def _faults_in_figures(self, entry: Entry) -> list[Fault]:
        """Check the figures of an entry whose names are wrong, so that one run lists all."""
        record = with_figures({}, entry, self.lookups.rows(Property))
        return errors(DATASETS.build("unnamed", record, self.lookups))

    def _family(self, entry: Entry) -> Family:
        if not entry.fields.get("family"):
            raise RecordError([Fault("The family is missing.", "family")])
        family: Family = self.names.node(Family, entry.fields["family"])
        return family

    def _prepare(
        self, entry: Entry, slug: str, fields: Record, row: Dataset | None
    ) -> list[tuple[Entry, UnsavedRecord, Edit]]:
        before = DATASETS.describe(row) if row else None
        if before and entry.fields.get("version", version_of(before)) != version_of(before):
            raise StaleError([Fault(changed_meanwhile("dataset", slug), "version")])
        record = dict(before or DATASETS.flatten({}))
        # A made-up slug that exists means that this row was imported before; later edits stand.
        if not before or entry.fields.get("slug"):
            record = with_figures(record | fields, entry, self.lookups.rows(Property))
        if self.publish and record["status"] == Status.DRAFT:
            record["status"] = Status.PUBLISHED.value
        if missing := [name for name in ("grade", "source") if not record[name]]:
            raise RecordError(Fault(f"The {name} is missing.", name) for name in missing)

        built = DATASETS.build(slug, record, self.lookups, row)
        if faults := errors(built):
            raise RecordError(faults)
        after = DATASETS.describe_built(built)
        action = UNCHANGED if after == before else CHANGED if before else CREATED
        if action != UNCHANGED:
            require_permission(self.journal.user, "dataset", slug, before, after)
        if before and action == CHANGED:
            self._check_update(entry, before, after)
        elif action == CREATED and not (entry.values or entry.chemistry or entry.lists):
            self.result.warnings.append(Problem("This dataset has no figures.", entry.place))
        self._note(Outcome(slug, action, entry.place, before, after))
        return [] if action == UNCHANGED else [(entry, built, Edit(slug, before, after))]

    def _check_update(self, entry: Entry, before: Record, after: Record) -> None:
        only_published = after | {"status": before["status"]} == before
        if not only_published and entry.exported_version not in ("", version_of(before)):
            message = (
                "The dataset has changed since this file was exported, and the file would undo "
                "that. Export it again, or remove “version” from the file."
            )
            raise StaleError([Fault(message, "version")])
        self.result.warnings += (self._problem(entry, f) for f in repeated_values(before, after))

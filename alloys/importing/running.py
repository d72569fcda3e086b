"""Save a file's entries, all or none. A preview is the same run, rolled back."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from alloys.checks.errors import errors
from alloys.checks.peers import Peers
from alloys.checks.warnings import warnings
from alloys.editing.history import Journal, Step, changed_meanwhile, version_of
from alloys.editing.roles import require_permission
from alloys.editing.saving import BATCH, lock
from alloys.models import Dataset, Family, Process, Property, Status
from alloys.records import DATASETS, Built, Fault, Lookups, Record, RecordError
from alloys.search.index import reindex
from alloys.tables.cells import Problem, TableError
from alloys.tables.reading import check_size

from .details import is_json, read_json
from .entries import TEXT_FIELDS, Entry, Reading
from .merging import repeated_values, with_figures
from .names import Names
from .slugs import Slugs
from .spreadsheets import read_spreadsheet

Progress = Callable[[int, int], None]
CREATED, CHANGED, UNCHANGED = "created", "changed", "unchanged"
MOST_DETAILED = 200
IMPORT_LOCK = 0x43414453  # Any number that nothing else in the database locks.


class StaleError(RecordError):
    """The dataset has changed since the client read it."""


@dataclass(frozen=True)
class Outcome:
    slug: str
    action: str
    place: str
    before: Record | None = None  # The records are kept only for the first few, to be shown.
    after: Record | None = None


@dataclass
class Result:
    outcomes: list[Outcome] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    also_created: list[str] = field(default_factory=list)
    fingerprint: str = ""  # Of what the run found and did, to tell if a preview still holds.

    @property
    def counts(self) -> Counter[str]:
        return Counter(outcome.action for outcome in self.outcomes)

    @property
    def summary(self) -> str:
        return ", ".join(
            f"{self.counts[action]:,} {action}" for action in (CREATED, CHANGED, UNCHANGED)
        )


def read_file(content: bytes) -> Reading:
    try:
        check_size(len(content))
        reading = read_json(content) if is_json(content) else read_spreadsheet(content)
    except TableError as error:
        return Reading(errors=error.problems)
    if not reading.entries and not reading.errors:
        reading.errors.append(Problem("The file holds no datasets."))
    return reading


def run_import(
    reading: Reading, journal: Journal, *, publish: bool = False, progress: Progress | None = None
) -> Result:
    """Save the entries, or none if there is any error. To preview, roll back around this."""
    result = Result(errors=list(reading.errors), warnings=list(reading.notes))
    with transaction.atomic():
        run = Run(journal, result, publish=publish)
        for start in range(0, len(reading.entries), BATCH):
            run.save(reading.entries[start : start + BATCH])
            if progress:
                progress(min(start + BATCH, len(reading.entries)), len(reading.entries))
        if result.errors:
            transaction.set_rollback(True)
    return result


class Run:
    def __init__(
        self, journal: Journal, result: Result, *, publish: bool = False, raises: bool = False
    ) -> None:
        """Use it inside a transaction. With ``raises`` the first fault is raised, not listed."""
        if connection.vendor == "postgresql":  # SQLite has one writer anyway.
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [IMPORT_LOCK])
        self.journal, self.result, self.publish, self.raises = journal, result, publish, raises
        self.lookups, self.peers = Lookups(), Peers()
        self.names, self.slugs = Names(self.lookups, journal), Slugs(self.lookups)
        self.result.also_created = self.names.created
        self._detailed = 0

    def save(self, entries: list[Entry]) -> None:
        named = []
        for entry in entries:
            with self._reporting(entry):
                fields = self._fields(entry)
                named.append((entry, self.slugs.take(entry, fields), fields))
        stored = lock("dataset", [slug for _, slug, _ in named])
        ready: list[tuple[Entry, Built, Step]] = []
        for entry, slug, fields in named:
            with self._reporting(entry):
                ready += self._prepare(entry, slug, fields, stored.get(slug))

        self.peers.load(built.row.grade_id for _, built, _ in ready)
        for entry, built, _ in ready:
            self.result.warnings += (self._problem(entry, f) for f in warnings(built, self.peers))
        if not self.result.errors:
            DATASETS.save_all([built for _, built, _ in ready])
            self.journal.record("dataset", (step for *_, step in ready))
            visible = [
                slug
                for *_, (slug, *states) in ready
                if any(s and s["status"] != Status.DRAFT for s in states)
            ]
            reindex(Dataset.objects.filter(slug__in=visible))

    @contextmanager
    def _reporting(self, entry: Entry) -> Iterator[None]:
        try:
            yield
        except (RecordError, PermissionDenied) as error:
            if self.raises:
                raise
            faults = error.faults if isinstance(error, RecordError) else [Fault(str(error))]
            self.result.errors += (self._problem(entry, fault) for fault in faults)

    def _problem(self, entry: Entry, fault: Fault) -> Problem:
        return Problem.about(
            fault.subject or entry.fields.get(fault.part), fault.message, entry.place
        )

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
    ) -> list[tuple[Entry, Built, Step]]:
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
        return [] if action == UNCHANGED else [(entry, built, (slug, before, after))]

    def _check_update(self, entry: Entry, before: Record, after: Record) -> None:
        only_published = after | {"status": before["status"]} == before
        if not only_published and entry.exported_version not in ("", version_of(before)):
            message = (
                "The dataset has changed since this file was exported, and the file would undo "
                "that. Export it again, or remove “version” from the file."
            )
            raise StaleError([Fault(message, "version")])
        self.result.warnings += (self._problem(entry, f) for f in repeated_values(before, after))

    def _note(self, outcome: Outcome) -> None:
        version = version_of(outcome.before) if outcome.before else ""
        state = f"{self.result.fingerprint} {outcome.slug} {version}"
        self.result.fingerprint = hashlib.sha256(state.encode()).hexdigest()
        self._detailed += outcome.action != UNCHANGED
        if outcome.action == UNCHANGED or self._detailed > MOST_DETAILED:
            outcome = Outcome(outcome.slug, outcome.action, outcome.place)
        self.result.outcomes.append(outcome)

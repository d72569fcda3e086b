"""What the importers of datasets and of other records share."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.db import connection

from alloys.editing.history import Journal, version_of
from alloys.models import Status
from alloys.records import Fault, Lookups, Record, RecordError
from alloys.spreadsheets.cells import Problem

from .entries import Entry
from .names import NameResolver
from .results import UNCHANGED, ImportResult, Outcome, action_between

MAX_DETAILED_OUTCOMES = 200
IMPORT_LOCK = 0x43414453  # A PostgreSQL advisory lock. Any number that nothing else uses.


class Importer:
    """Saves entries, and reports in an ``ImportResult``.

    Create it inside a transaction, and roll that back if the result has errors. Other imports wait
    until the transaction ends. ``publish`` publishes drafts. With ``raise_errors``, the first
    error is raised instead of being added to the result.
    """

    def __init__(
        self,
        journal: Journal,
        result: ImportResult,
        *,
        publish: bool = False,
        raise_errors: bool = False,
    ) -> None:
        if connection.vendor == "postgresql":  # SQLite allows only one writer anyway.
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [IMPORT_LOCK])
        self.journal = journal
        self.result = result
        self.publish = publish
        self.raise_errors = raise_errors
        self.lookups = Lookups()
        self.names = NameResolver(self.lookups, journal)
        self.result.also_created = self.names.created  # The same list, so it grows with it.
        self._change_count = 0

    def save(self, entries: list[Entry]) -> None:
        """Save one batch of a file's entries."""
        raise NotImplementedError

    @contextmanager
    def _collecting_errors(self, entry: Entry) -> Iterator[None]:
        """Add an error that the block raises to the result, so that the import can go on."""
        try:
            yield
        except (RecordError, PermissionDenied) as error:
            if self.raise_errors:
                raise
            faults = error.faults if isinstance(error, RecordError) else [Fault(str(error))]
            self.result.errors += [_as_problem(entry, fault) for fault in faults]

    def _add_warnings(self, entry: Entry, faults: Iterable[Fault]) -> None:
        self.result.warnings += [_as_problem(entry, fault) for fault in faults]

    def _publish_if_requested(self, record: Record) -> None:
        if self.publish and record["status"] == Status.DRAFT:
            record["status"] = Status.PUBLISHED.value

    def _add_outcome(
        self, entry: Entry, slug: str, before: Record | None, after: Record | None
    ) -> None:
        version = version_of(before) if before else ""
        state = f"{self.result.fingerprint} {slug} {version}"
        self.result.fingerprint = hashlib.sha256(state.encode()).hexdigest()

        action = action_between(before, after)
        if action != UNCHANGED:
            self._change_count += 1
        if action != UNCHANGED and self._change_count <= MAX_DETAILED_OUTCOMES:
            self.result.outcomes.append(Outcome(slug, action, entry.place, before, after))
        else:
            self.result.outcomes.append(Outcome(slug, action, entry.place))


def require_fields(record: Record, names: Iterable[str]) -> None:
    """Raise ``RecordError`` with a fault for each of these fields that is empty."""
    faults = [Fault(f"The {name} is missing.", name) for name in names if not record[name]]
    if faults:
        raise RecordError(faults)


def _as_problem(entry: Entry, fault: Fault) -> Problem:
    """Point a fault at its cell in the file or, if that is not known, at its entry."""
    cell = fault.subject or entry.fields.get(fault.part)
    return Problem.about(cell, fault.message, entry.place)

"""The base class of the importers. They save *entries*: what a file says about each record.

A *record* is a model instance and its children, such as a dataset and its values, as a plain dict.
"""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.db import connection

from alloys.editing.history import Journal, version_of
from alloys.models import Status
from alloys.records import Lookups, Record, RecordError, RecordMessage
from alloys.spreadsheets.cells import FileMessage

from .entries import Entry
from .names import NameResolver
from .results import UNCHANGED, ImportResult, Outcome, action_between

MAX_DETAILED_OUTCOMES = 200  # Only this many changes keep the record from before and after.
IMPORT_LOCK = 0x43414453  # The id of a PostgreSQL advisory lock. Any unused number would do.


class Importer:
    """Saves entries, and collects the outcomes, errors and warnings in an ``ImportResult``.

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
        self.result.also_created = self.names.created  # Shared, so later additions appear too.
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
            reasons = (
                error.errors if isinstance(error, RecordError) else [RecordMessage(str(error))]
            )
            self.result.errors += [_with_place(entry, reason) for reason in reasons]

    def _add_warnings(self, entry: Entry, warnings: Iterable[RecordMessage]) -> None:
        self.result.warnings += [_with_place(entry, warning) for warning in warnings]

    def _publish_if_requested(self, record: Record) -> None:
        if self.publish and record["status"] == Status.DRAFT:
            record["status"] = Status.PUBLISHED.value

    def _add_outcome(
        self, entry: Entry, slug: str, before: Record | None, after: Record | None
    ) -> None:
        """Add what happened to one record to the result, and update the result's fingerprint.

        The fingerprint is a checksum of the records before and after the import. It shows whether
        a preview is out of date.
        """
        versions = [version_of(record) if record else "" for record in (before, after)]
        state = f"{self.result.fingerprint} {slug} {versions}"
        self.result.fingerprint = hashlib.sha256(state.encode()).hexdigest()

        action = action_between(before, after)
        if action != UNCHANGED:
            self._change_count += 1
        if action != UNCHANGED and self._change_count <= MAX_DETAILED_OUTCOMES:
            self.result.outcomes.append(Outcome(slug, action, entry.place, before, after))
        else:
            self.result.outcomes.append(Outcome(slug, action, entry.place))


def require_fields(record: Record, names: Iterable[str]) -> None:
    """Raise ``RecordError`` with an error for each of these fields that is empty."""
    errors = [RecordMessage(f"The {name} is missing.", name) for name in names if not record[name]]
    if errors:
        raise RecordError(errors)


def _with_place(entry: Entry, reported: RecordMessage) -> FileMessage:
    """Add the place in the file: the message's cell if that is known, or else the entry's row."""
    cell = reported.subject or entry.fields.get(reported.part)
    return FileMessage.about(cell, reported.message, entry.place)

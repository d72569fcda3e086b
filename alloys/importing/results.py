"""What an import did, and the bookkeeping that every kind of import shares."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied
from django.db import connection

from alloys.editing.history import Journal, version_of
from alloys.records import Fault, Lookups, Record, RecordError
from alloys.spreadsheets.cells import Problem

from .entries import Entry
from .names import Names

CREATED, CHANGED, UNCHANGED = "created", "changed", "unchanged"
MOST_DETAILED = 200
IMPORT_LOCK = 0x43414453  # Any number that nothing else in the database locks.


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


class Run:
    def __init__(
        self, journal: Journal, result: Result, *, publish: bool = False, raises: bool = False
    ) -> None:
        """Use it inside a transaction. With ``raises`` the first fault is raised, not listed."""
        if connection.vendor == "postgresql":  # SQLite has one writer anyway.
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [IMPORT_LOCK])
        self.journal, self.result, self.publish, self.raises = journal, result, publish, raises
        self.lookups = Lookups()
        self.names = Names(self.lookups, journal)
        self.result.also_created = self.names.created
        self._detailed = 0

    def save(self, entries: list[Entry]) -> None:
        raise NotImplementedError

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

    def _note(self, outcome: Outcome) -> None:
        version = version_of(outcome.before) if outcome.before else ""
        state = f"{self.result.fingerprint} {outcome.slug} {version}"
        self.result.fingerprint = hashlib.sha256(state.encode()).hexdigest()
        self._detailed += outcome.action != UNCHANGED
        if outcome.action == UNCHANGED or self._detailed > MOST_DETAILED:
            outcome = Outcome(outcome.slug, outcome.action, outcome.place)
        self.result.outcomes.append(outcome)

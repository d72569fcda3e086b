"""Bring the database up to date before a command uses it."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import Error as DatabaseError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from alloys.editing.bundled.files import CatalogueError
from alloys.editing.bundled.loading import Report, load_catalogue

STARTUP_LOCK = 0x43414454  # Any number that nothing else in the database locks.
LONGEST_WAIT = 3600  # seconds


@contextmanager
def _alone() -> Iterator[None]:
    """Make other starting processes wait. Both locks end with their process, however it ends."""
    if connection.vendor != "postgresql":
        # SQLite's own locking, on an empty file, works on every system.
        with closing(sqlite3.connect(settings.DATA_DIR / "startup.lock", LONGEST_WAIT)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [STARTUP_LOCK])
        try:
            yield
        finally:
            with suppress(DatabaseError):  # A lost connection has let go of it already.
                cursor.execute("SELECT pg_advisory_unlock(%s)", [STARTUP_LOCK])


@_alone()
def prepare_database() -> None:
    executor = MigrationExecutor(connection)
    if name := newer_migration(executor):
        raise CommandError(f"A newer release wrote this database ({name}). Upgrade CADS.")
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        _say("Preparing the database…")
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    try:
        report = load_catalogue(settings.CATALOGUE_DIR)
    except CatalogueError as error:
        raise CommandError(f"The bundled catalogue did not load. {error}") from None
    if report:
        _tell(report)


def newer_migration(executor: MigrationExecutor) -> str:
    """Name a migration that the database has had and this release does not know."""
    loader = executor.loader
    unknown = [
        f"{app}.{name}"
        for app, name in loader.applied_migrations
        if app in loader.migrated_apps and (app, name) not in loader.disk_migrations
    ]
    return unknown[0] if unknown else ""


def _tell(report: Report) -> None:
    counts = {
        "datasets added": report.added,
        "mold and process records added": report.others_added,
        "records corrected": report.corrected,
        "records withdrawn": report.withdrawn,
    }
    if changes := [f"{count} {what}" for what, count in counts.items() if count]:
        _say(f"Catalogue loaded: {', '.join(changes)}.")
    for line in report.skipped:
        _say(f"Not updated, {line}")


def _say(message: str) -> None:
    print(message, file=sys.stderr)  # Standard output may be carrying an export.

"""Bring the database up to date before a command uses it."""

import sys

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from alloys.editing.bundled.files import CatalogueError
from alloys.editing.bundled.loading import Report, load_catalogue

from .locks import startup_lock


@startup_lock()
def prepare_database() -> None:
    """Apply new migrations, then load any changes to the bundled catalogue."""
    executor = MigrationExecutor(connection)
    if name := newer_migration(executor):
        raise CommandError(
            f"A newer release wrote this database (it has migration {name}). Upgrade CADS."
        )
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        _print_status("Preparing the database…")
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    try:
        report = load_catalogue(settings.CATALOGUE_DIR)
    except CatalogueError as error:
        raise CommandError(f"The bundled catalogue did not load. {error}") from None
    if report:
        _print_report(report)


def newer_migration(executor: MigrationExecutor) -> str:
    """Return the name of an applied migration that this release does not know, or "" if none."""
    loader = executor.loader
    unknown = [
        f"{app}.{name}"
        for app, name in loader.applied_migrations
        if app in loader.migrated_apps and (app, name) not in loader.disk_migrations
    ]
    return unknown[0] if unknown else ""


def _print_report(report: Report) -> None:
    counts = {
        "datasets added": report.datasets_added,
        "mold and process records added": report.others_added,
        "records corrected": report.corrected,
        "records withdrawn": report.withdrawn,
    }
    if changes := [f"{count} {what}" for what, count in counts.items() if count]:
        _print_status(f"Catalogue loaded: {', '.join(changes)}.")
    for message in report.skipped:
        _print_status(f"Not updated: {message}")


def _print_status(message: str) -> None:
    print(message, file=sys.stderr)  # A command may be writing an export to standard output.

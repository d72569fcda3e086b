"""Bring the database up to date before a command uses it."""

import sys

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from alloys.catalogue.files import CatalogueError
from alloys.catalogue.loading import Report, load_catalogue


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

"""``cads restore``: load a backup."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from alloys.models import Dataset
from cads.server.backup import is_new_installation, restore_backup
from cads.server.startup import prepare_database


class Command(BaseCommand):
    help = "Restore a backup into a new installation."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--overwrite", action="store_true", help="replace the existing users and data"
        )

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        if not overwrite and not is_new_installation():
            raise CommandError(
                "This installation already has users or data. Use --overwrite to replace them all."
            )
        restore_backup(file)
        prepare_database()  # Applies this release's catalogue corrections to an older backup.
        self.stdout.write(f"Restored {Dataset.objects.count():,} datasets from {file}.")

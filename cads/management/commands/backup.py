"""``cads backup``: save everything to one file."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from cads.management.shared import atomic_write
from cads.server.backup import write_backup


class Command(BaseCommand):
    help = "Write all records, users, history and attachments to one file."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        # Only the owner may read the file, because it contains password hashes and API tokens.
        with atomic_write(file, mode=0o600) as output:
            missing_attachments = write_backup(output)
        for name in missing_attachments:
            self.stderr.write(f"Not backed up, because it is missing from the media folder: {name}")
        self.stdout.write(f"Backed up to {file}.")

"""``cads import``: import records from a file."""

import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.utils.text import slugify

from alloys.api.serializers import DatasetDetailSerializer
from alloys.editing.history import Journal
from alloys.editing.saving import BATCH_SIZE
from alloys.importing.kinds import DATASET, IMPORT_KINDS
from alloys.importing.results import ImportResult
from alloys.importing.running import read_file, run_import
from alloys.records import DATASETS
from alloys.spreadsheets.cells import replace_control_codes
from alloys.spreadsheets.reading import MAX_UPLOAD_BYTES
from alloys.utils import batches
from cads.management.shared import read_input

KINDS = {slugify(kind.plural): kind for kind in IMPORT_KINDS.values()}


class Command(BaseCommand):
    help = "Import records from CSV, XLSX, XLS, ODS or JSON. If any has an error, none is saved."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--kind", choices=KINDS, default="datasets", help="default: %(default)s"
        )
        parser.add_argument("--dry-run", action="store_true", help="check and report; save nothing")
        parser.add_argument(
            "--publish", action="store_true", help="publish rather than save drafts"
        )
        parser.add_argument("--json", action="store_true", help="print the datasets as JSON")

    def handle(self, *args: Any, file: Path, dry_run: bool, publish: bool, **options: Any) -> None:
        self.stderr.style_func = None  # Warnings and progress are not errors: do not print in red.
        kind = KINDS[options["kind"]]
        if options["json"] and kind is not DATASET:
            raise CommandError("--json can be used only with --kind datasets.")
        # Read one byte more than the limit, so that a file that is too large is noticed.
        parsed_file = read_file(read_input(file, MAX_UPLOAD_BYTES + 1), kind)
        with transaction.atomic():
            # The journal logs the changes. It has no user, so no permissions are checked.
            journal = Journal(None, f"Import of {file.name}")
            result = run_import(parsed_file, journal, publish=publish, progress=self.show_progress)
            # Serialize now, because a dry run's datasets are gone after the rollback.
            prints_json = options["json"] and not result.errors
            json_text = self.as_json(result) if prints_json else ""
            transaction.set_rollback(dry_run)

        for warning in result.warnings:
            self.stderr.write(f"Warning. {warning}")
        if result.errors:
            lines = ["Nothing was imported.", *map(str, result.errors)]
            raise CommandError("\n".join(lines))
        report_stream = self.stderr if options["json"] else self.stdout
        for description in result.also_created:
            report_stream.write(f"New {replace_control_codes(description)}")
        for outcome in result.outcomes:
            report_stream.write(f"{outcome.action} {outcome.slug}")
        if dry_run:
            report_stream.write(f"{result.summary}. Dry run: nothing was saved.")
        elif publish:
            report_stream.write(f"{result.summary}.")
        else:
            report_stream.write(f"{result.summary}. New {kind.plural} are drafts.")
        if json_text:
            self.stdout.write(json_text)

    def show_progress(self, done: int, total: int) -> None:
        if total > BATCH_SIZE:
            self.stderr.write(f"{done:,} of {total:,} read…")

    def as_json(self, result: ImportResult) -> str:
        """Return the imported datasets as the API shows them."""
        serializer = DatasetDetailSerializer(context={"system": "si"})
        texts = []
        for slugs in batches((outcome.slug for outcome in result.outcomes), BATCH_SIZE):
            stored = DATASETS.stored(slugs)
            texts += [json.dumps(serializer.to_representation(stored[slug])) for slug in slugs]
        return "[" + ",\n".join(texts) + "]"

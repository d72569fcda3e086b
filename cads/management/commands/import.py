"""``cads import``: import records from a file."""

import json
import shlex
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.utils.text import slugify

from alloys.api.serializers import DatasetDetailSerializer
from alloys.editing.history import Journal
from alloys.editing.saving import BATCH_SIZE
from alloys.importing.entries import ParsedFile
from alloys.importing.kinds import DATASET, IMPORT_KINDS, ImportKind
from alloys.importing.mappings import (
    MappingMatch,
    corrections_of,
    find_mapping,
    remember_mapping,
)
from alloys.importing.results import ImportResult
from alloys.importing.running import read_file, run_import
from alloys.records import DATASETS
from alloys.spreadsheets.cells import replace_control_codes
from alloys.spreadsheets.reading import MAX_UPLOAD_BYTES
from alloys.spreadsheets.upload import TableUpload
from alloys.utils import batches, printable
from cads.management.shared import (
    add_table_arguments,
    describe_reading,
    read_input,
    table_upload,
)

KINDS = {slugify(kind.plural): kind for kind in IMPORT_KINDS.values()}
FILE_FIELDS = list(dict.fromkeys(field for kind in KINDS.values() for field in kind.file_fields))
MAPPING_AUTHOR = "command line"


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
        for field in FILE_FIELDS:
            parser.add_argument(
                f"--{field}", default="", help=f"the {field} of every row that names none"
            )
        add_table_arguments(parser)
        parser.add_argument(
            "--no-mapping",
            action="store_true",
            help="do not use or save the corrections for files with these headings",
        )

    def handle(self, *args: Any, file: Path, dry_run: bool, publish: bool, **options: Any) -> None:
        self.stderr.style_func = None  # Warnings and progress are not errors: do not print in red.
        kind = KINDS[options["kind"]]
        if options["json"] and kind is not DATASET:
            raise CommandError("--json can be used only with --kind datasets.")
        file_fields = _file_fields(kind, options)
        # Read one byte more than the limit, so that a file that is too large is noticed.
        upload = table_upload(read_input(file, MAX_UPLOAD_BYTES + 1), options)
        remembers = bool(corrections_of(upload)) and not options["no_mapping"] and not dry_run
        if options["no_mapping"]:
            parsed_file = read_file(upload, kind, file_fields)
        else:
            upload, parsed_file = self.read_with_mapping(upload, kind, file_fields)
        # Scripts read the list of records on standard output, so this goes beside the warnings.
        for line in describe_reading(upload):
            self.stderr.write(line)

        mapping = None
        with transaction.atomic():
            # The journal logs the changes. It has no user, so no permissions are checked.
            journal = Journal(None, f"Import of {file.name}")
            result = run_import(parsed_file, journal, publish=publish, progress=self.show_progress)
            # Serialize now, because a dry run's datasets are gone after the rollback.
            prints_json = options["json"] and not result.errors
            json_text = self.as_json(result) if prints_json else ""
            if remembers and not result.errors:
                mapping = remember_mapping(
                    _with_full_names(upload),
                    kind,
                    file_fields,
                    file_name=file.name,
                    author=MAPPING_AUTHOR,
                )
            transaction.set_rollback(dry_run)

        for warning in result.warnings:
            self.stderr.write(f"Warning. {warning}")
        if result.errors:
            lines = ["Nothing was imported.", *map(str, result.errors)]
            if parsed_file.errors and upload.report.columns:
                names = [*kind.file_fields, "sheet", "heading-row", "column"]
                lines.append(f"These options change how the file is read: --{', --'.join(names)}.")
            raise CommandError("\n".join(lines))
        if mapping:
            self.stderr.write("The corrections will be used for the next file with these headings.")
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

    def read_with_mapping(
        self, upload: TableUpload, kind: ImportKind, file_fields: dict[str, str]
    ) -> tuple[TableUpload, ParsedFile]:
        """Read a file with the corrections remembered for its headings, and say which they are."""
        parsed_file = read_file(upload, kind, file_fields)
        match = find_mapping(upload, kind, file_fields)
        if match is None or not match.corrections:
            return upload, parsed_file
        origin = f"“{match.mapping.file_name}”"
        if not match.has_same_headings:
            self.stderr.write(
                f"Warning. {origin} had similar headings, but its corrections were not used. "
                f"To use them, add: {_as_options(match)}"
            )
            return upload, parsed_file
        self.stderr.write(
            f"Warning. The corrections saved for {origin} were used, as it had the same headings: "
            f"{replace_control_codes('; '.join(match.corrections))}. "
            "Add --no-mapping to read the file without them."
        )
        upload = match.applied_to(upload)
        return upload, read_file(upload, kind, file_fields)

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


def _file_fields(kind: ImportKind, options: dict[str, Any]) -> dict[str, str]:
    """Return the values that the options give for the whole file."""
    texts = {field: printable(options[field]).strip() for field in FILE_FIELDS}
    given = {field: text for field, text in texts.items() if text}
    for field in given:
        if field not in kind.file_fields:
            raise CommandError(f"--{field} does not apply to {kind.plural}.")
    return given


def _with_full_names(upload: TableUpload) -> TableUpload:
    """Key the corrections by whole headings, since --column also takes a letter or a part."""
    corrected = [column for column in upload.report.columns if column.is_corrected]
    return replace(upload, columns={column.name: column.correction for column in corrected})


def _as_options(match: MappingMatch) -> str:
    """Write a mapping's corrections as this command's options."""
    words = []
    if match.sheet:
        words += ["--sheet", match.sheet]
    if match.heading_row:
        words += ["--heading-row", str(match.heading_row)]
    for name, correction in match.columns.items():
        words += ["--column", f"{name}={correction or ''}"]
    return replace_control_codes(shlex.join(words))

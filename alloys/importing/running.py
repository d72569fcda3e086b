"""Read a file, then save all its records or none. A preview is an import that is rolled back."""

from collections.abc import Callable, Mapping

from django.db import transaction

from alloys.editing.history import Journal
from alloys.editing.saving import BATCH_SIZE
from alloys.spreadsheets.cells import FileMessage, TableError
from alloys.spreadsheets.reading import check_size
from alloys.spreadsheets.upload import TableSource, as_upload

from .base import Importer
from .datasets import DatasetImporter
from .entries import ParsedFile
from .from_json import is_json, read_json
from .from_spreadsheet import read_spreadsheet
from .kinds import DATASET, ImportKind
from .records import RecordImporter
from .results import ImportResult

Progress = Callable[[int, int], None]  # Called with the number of records done, and the total.


def read_file(
    source: TableSource, kind: ImportKind = DATASET, file_fields: Mapping[str, str] | None = None
) -> ParsedFile:
    """Parse a text table, a workbook or, for datasets, JSON. Errors are returned in the result.

    ``file_fields`` holds what was entered for the whole file, such as its grade.
    """
    upload = as_upload(source)
    content = upload.content
    try:
        check_size(len(content))
        if kind is DATASET and isinstance(content, bytes) and is_json(content):
            if file_fields or upload.columns or upload.sheet or upload.heading_row is not None:
                raise TableError(
                    "A JSON file is imported as it is. Values for the whole file, and corrections, "
                    "apply only to tables. Remove them."
                )
            parsed = read_json(content)
        else:
            parsed = read_spreadsheet(upload, kind, file_fields)
    except TableError as error:
        return ParsedFile(errors=error.errors, kind=kind)
    meanings = {column.meaning for column in upload.report.columns}
    for field in file_fields or {}:
        if field.capitalize() in meanings:
            message = f"The {field} for the whole file was used only for rows that have none."
            parsed.notes.append(FileMessage(message))
    if not parsed.entries and not parsed.errors:
        parsed.errors.append(FileMessage(f"The file holds no {kind.plural}."))
    return parsed


def run_import(
    parsed: ParsedFile, journal: Journal, *, publish: bool = False, progress: Progress | None = None
) -> ImportResult:
    """Save all the file's entries, or none of them if there is any error.

    An entry is what the file says about one record. ``journal`` logs the changes.
    For a preview, call this inside a transaction and roll that back.
    """
    result = ImportResult(errors=list(parsed.errors), warnings=list(parsed.notes))
    total = len(parsed.entries)
    with transaction.atomic():
        importer: Importer
        if parsed.kind is DATASET:
            importer = DatasetImporter(journal, result, publish=publish)
        else:
            importer = RecordImporter(parsed.kind, journal, result, publish=publish)
        for start in range(0, total, BATCH_SIZE):
            end = min(start + BATCH_SIZE, total)
            importer.save(parsed.entries[start:end])
            if progress:
                progress(end, total)
        if result.errors:
            transaction.set_rollback(True)
    # A mistake in a value for the whole file is found again in every row.
    result.errors = list(dict.fromkeys(result.errors))
    return result

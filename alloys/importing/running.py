"""Save a file's entries, all or none. A preview is the same run, rolled back."""

from collections.abc import Callable

from django.db import transaction

from alloys.editing.history import Journal
from alloys.editing.saving import BATCH
from alloys.spreadsheets.cells import Problem, TableError
from alloys.spreadsheets.reading import check_size

from .datasets import DatasetRun
from .entries import Reading
from .from_json import is_json, read_json
from .from_spreadsheet import read_spreadsheet
from .kinds import DATASET, ImportKind
from .records import RecordRun
from .results import Result

Progress = Callable[[int, int], None]


def read_file(content: bytes, kind: ImportKind = DATASET) -> Reading:
    try:
        check_size(len(content))
        is_export = kind is DATASET and is_json(content)
        reading = read_json(content) if is_export else read_spreadsheet(content, kind)
    except TableError as error:
        return Reading(errors=error.problems, kind=kind)
    if not reading.entries and not reading.errors:
        reading.errors.append(Problem(f"The file holds no {kind.plural}."))
    return reading


def run_import(
    reading: Reading, journal: Journal, *, publish: bool = False, progress: Progress | None = None
) -> Result:
    """Save the entries, or none if there is any error. To preview, roll back around this."""
    result = Result(errors=list(reading.errors), warnings=list(reading.notes))
    with transaction.atomic():
        run = (
            DatasetRun(journal, result, publish=publish)
            if reading.kind is DATASET
            else RecordRun(reading.kind, journal, result, publish=publish)
        )
        for start in range(0, len(reading.entries), BATCH):
            run.save(reading.entries[start : start + BATCH])
            if progress:
                progress(min(start + BATCH, len(reading.entries)), len(reading.entries))
        if result.errors:
            transaction.set_rollback(True)
    return result

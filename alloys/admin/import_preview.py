"""Work out what the import's preview shows: how the file was read, and what it would change."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.http import HttpRequest

from alloys.editing.history import differences
from alloys.headings.vocabulary.properties import VARIANTS
from alloys.importing.from_json import is_json
from alloys.importing.kinds import ImportKind
from alloys.importing.mappings import (
    MappingMatch,
    corrections_of,
    find_mapping,
    is_sheet_in_doubt,
    is_worth_remembering,
    mapping_with_same_headings,
)
from alloys.importing.results import UNCHANGED, ImportResult, Outcome
from alloys.importing.running import read_file
from alloys.spreadsheets.upload import TableUpload
from alloys.web.uploads.panel import PanelColumn, reading_panel

from .import_forms import FileFieldsForm
from .import_jobs import Job, owner_of, run_job

MAX_LISTED_WARNINGS = 1000


def preview_context(
    request: HttpRequest, kind: ImportKind, job: Job, content: bytes
) -> dict[str, Any]:
    """Run the import, roll it back, and return the context of import_preview.html."""
    upload = job.upload(content)
    parsed = read_file(upload, kind, job.file_fields)
    match = find_mapping(upload, kind, job.file_fields)
    if match and (mapped_job := _with_mapping(request, job, match)) != job:
        job = mapped_job
        upload = job.upload(content)
        parsed = read_file(upload, kind, job.file_fields)
    with transaction.atomic():
        result = run_job(request, job, parsed)
        transaction.set_rollback(True)

    columns = upload.report.columns
    is_unread = not any(column.meaning for column in columns)
    reading = reading_panel(upload, request.POST, job.file, failed=is_unread)
    reading["is_open"] = True  # Staff should see every column before they confirm.
    reading["temperature_columns"] = _columns_with_temperature(reading["columns"], kind)
    reading["confirmed"] = job.columns.keys() - job.columns_to_remember.keys() - {*job.unconfirmed}
    asks_for_sheet = not job.skips_mapping and is_sheet_in_doubt(match, upload)
    # A question that can simply be confirmed is shown beside its column, and not as an error.
    doubts = {column.question for column in columns if not column.is_refused}
    can_import = not result.errors and not reading["question_count"] and not asks_for_sheet
    job = replace(
        job,
        asked=[column.report.name for column in reading["columns"] if column.report.question],
        fingerprint=result.fingerprint if can_import else None,
    )
    context = {
        "job": job,
        "signed_job": job.signed(owner_of(request, kind)),
        "result": result,
        "can_import": can_import,
        "errors": [error for error in result.errors if error.message not in doubts],
        "warnings": result.warnings[:MAX_LISTED_WARNINGS],
        "reading": reading,
        "asks_for_sheet": asks_for_sheet,
        **_changes(result),
    }
    if job.file_fields or not is_json(content):
        context["fields_form"] = FileFieldsForm(kind, job.file_fields)
    if match:
        context["remembered"] = _remembered(match, job, upload)
    if can_import and may_remember(request, kind, job.part_to_remember(upload), job.file_fields):
        context["remembering"] = _remembering(request, kind, job, upload)
    return context


def may_remember(
    request: HttpRequest, kind: ImportKind, upload: TableUpload, file_fields: Mapping[str, str]
) -> bool:
    """Return whether a file has something new to remember, which this user may save."""
    if not is_worth_remembering(upload, file_fields):
        return False
    stored = mapping_with_same_headings(upload.report, kind)
    if stored is None:
        return request.user.has_perm("alloys.add_columnmapping")
    is_new = (
        set(corrections_of(stored)) != set(corrections_of(upload))
        or stored.file_fields != file_fields
    )
    return is_new and request.user.has_perm("alloys.change_columnmapping")


def _columns_with_temperature(columns: list[PanelColumn], kind: ImportKind) -> list[int]:
    """Return the numbers of the columns for which the user may enter a test temperature."""
    properties = [prop for prop in kind.properties() if prop.varies_with_temperature]
    keys = {prop.key for prop in properties}
    labels = {prop.label.replace(",", "") for prop in properties}
    labels |= {variant.meaning.label for variant in VARIANTS if variant.key in keys}
    return [
        column.number for column in columns if column.selection.meaning.partition(", ")[0] in labels
    ]


def _with_mapping(request: HttpRequest, job: Job, match: MappingMatch) -> Job:
    """Return the job with as much of a remembered mapping as the user wants."""
    if "use_mapping" in request.POST or (match.has_same_headings and not job.skips_mapping):
        job = job.with_mapping(match)
    # The next file is often of another grade or report, so these are never used unasked.
    if "use_suggested" in request.POST:
        job = replace(job, file_fields=match.mapping.file_fields | job.file_fields)
    return job


def _remembered(match: MappingMatch, job: Job, upload: TableUpload) -> dict[str, Any]:
    """Say which parts of a mapping are in use, and which are only offered."""
    in_force = corrections_of(upload)
    return {
        "mapping": match.mapping,
        "has_same_headings": match.has_same_headings,
        "used": [text for text in corrections_of(match.mapping) if text in in_force],
        "offered": [text for text in match.corrections if text not in in_force],
        "suggested": {
            field: text
            for field, text in match.mapping.file_fields.items()
            if field not in job.file_fields
        },
    }


def _remembering(
    request: HttpRequest, kind: ImportKind, job: Job, upload: TableUpload
) -> dict[str, Any]:
    """Describe the checkbox that saves a mapping."""
    replaced = mapping_with_same_headings(upload.report, kind)
    if replaced and job.skips_mapping:
        is_ticked = False  # This file may be another laboratory's.
    else:
        is_ticked = "remember" in request.POST or "remember_was_shown" not in request.POST
    return {"replaces": replaced, "is_ticked": is_ticked}


def _changes(result: ImportResult) -> dict[str, Any]:
    detailed_changes = [
        (outcome, _name_of(outcome), differences(outcome.before, outcome.after))
        for outcome in result.outcomes
        if outcome.after
    ]
    change_count = len(result.outcomes) - result.counts[UNCHANGED]
    return {
        "detailed_changes": detailed_changes,
        "other_change_count": change_count - len(detailed_changes),
    }


def _name_of(outcome: Outcome) -> str:
    """Return what the laboratory calls a record: its heat, or else what sets it apart."""
    record = outcome.after or {}
    parts = [record.get(name) for name in ("sample", "name", "grade", "condition", "section")]
    return ", ".join(str(part) for part in parts if part) or outcome.slug

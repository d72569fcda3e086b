"""An upload that awaits confirmation, and running its import with a report of the progress."""

import uuid
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from django.core import signing
from django.http import HttpRequest

from alloys.importing.entries import ParsedFile
from alloys.importing.kinds import ImportKind
from alloys.importing.mappings import MappingMatch
from alloys.importing.results import ImportResult
from alloys.importing.running import run_import
from alloys.spreadsheets.upload import TableUpload
from alloys.units import is_number_without_unit
from alloys.utils import printable
from alloys.web.uploads.corrections import FormState, corrected_upload
from alloys.web.uploads.selection import NOT_USED, UNDECIDED, Selection
from alloys.web.uploads.store import IMPORT_UPLOADS

from .recorded import journal_for


@dataclass(frozen=True)
class Job:
    """Everything that a preview was made from. It is signed and put in the preview's form."""

    file: str  # Its token in ``IMPORT_UPLOADS``.
    name: str  # The name that it was uploaded with.
    publish: bool
    file_fields: dict[str, str]  # What was entered for the whole file, such as its grade.
    # The next four are as in ``TableUpload``. They include any remembered corrections.
    sheet: str = ""
    heading_row: int | None = None
    columns: dict[str, str | None] = field(default_factory=dict)
    unconfirmed: list[str] = field(default_factory=list)
    # The corrections that would also hold for another file with these headings.
    columns_to_remember: dict[str, str | None] = field(default_factory=dict)
    asked: list[str] = field(default_factory=list)  # The columns that the preview marked.
    skips_mapping: bool = False  # The user has declined the remembered corrections.
    # The fingerprint of the previewed ``ImportResult``. ``None`` if there is nothing to confirm.
    fingerprint: str | None = None

    def signed(self, owner: str) -> str:
        return signing.dumps(asdict(self), salt=f"import job {owner}", compress=True)

    @classmethod
    def from_signed(cls, text: str, owner: str) -> "Job":
        """Raise ``BadSignature`` unless the job was signed for this owner."""
        return cls(**signing.loads(text, salt=f"import job {owner}"))

    def upload(self, content: bytes) -> TableUpload:
        return TableUpload(
            content,
            self.sheet,
            self.heading_row,
            self.columns,
            stops_at_questions=True,
            unconfirmed=self.unconfirmed,
        )

    def part_to_remember(self, upload: TableUpload) -> TableUpload:
        """Return an upload that has been read, with only the corrections to remember."""
        return replace(upload, columns=self.columns_to_remember)

    def without_corrections(self) -> "Job":
        return Job(self.file, self.name, self.publish, self.file_fields, skips_mapping=True)

    def with_mapping(self, match: MappingMatch) -> "Job":
        upload = match.applied_to(self.upload(b""))
        return replace(
            self,
            sheet=upload.sheet,
            heading_row=upload.heading_row,
            columns=dict(upload.columns),
            unconfirmed=sorted(upload.unconfirmed),
            columns_to_remember=match.columns | self.columns_to_remember,
            skips_mapping=False,
        )

    def with_panel_choices(self, form: Mapping[str, Any]) -> "Job":
        """Return the job with what the user chose in table_reading.html.

        Changing a column says what its heading means. That is remembered, and its cells are still
        checked. Confirming a marked column settles a doubt about this file only.
        """
        upload = corrected_upload(b"", form, self.file)
        selects_only = {key: form[key] for key in form if key != "reading_confirm"}
        selected = corrected_upload(b"", selects_only, self.file).columns
        if (upload.sheet, upload.heading_row) == (self.sheet, self.heading_row):
            at_temperatures = _corrections_with_temperatures(form)
            upload.columns = {**upload.columns, **at_temperatures}
            selected = {**selected, **at_temperatures}
        changed = dict(item for item in selected.items() if item not in self.columns.items())

        unconfirmed = set(self.unconfirmed)
        if "reading_confirm" in form:
            unconfirmed -= set(self.asked)
        unconfirmed |= {name for name, correction in changed.items() if correction}

        left_out = {name: None for name, correction in upload.columns.items() if not correction}
        to_remember = self.columns_to_remember | changed | left_out
        labels = FormState.posted(form).kind_by_meaning
        for name, correction in changed.items():
            # In “Tensile strength, at 300 °C”, the temperature may come from this file's title.
            if correction and any(correction.startswith(f"{label}, ") for label in labels):
                del to_remember[name]
        # Choosing another sheet or heading row drops the corrections of the old columns.
        return replace(
            self,
            sheet=upload.sheet,
            heading_row=upload.heading_row,
            columns=dict(upload.columns),
            unconfirmed=sorted(unconfirmed & upload.columns.keys()),
            columns_to_remember={
                name: text for name, text in to_remember.items() if name in upload.columns
            },
        )


def _corrections_with_temperatures(form: Mapping[str, Any]) -> dict[str, str | None]:
    """Return a correction for each column for which the user has entered a test temperature."""
    corrections = {}
    for column in FormState.posted(form).shown_columns:
        meaning, unit, scale, temperature = (
            " ".join(printable(str(form.get(f"reading_{part}_{column.number}", ""))).split())[:80]
            for part in (*Selection._fields, "temperature")
        )
        if not temperature or meaning in (NOT_USED, UNDECIDED):
            continue
        if is_number_without_unit(temperature):
            temperature += " °C"
        meaning = f"{meaning.partition(', at ')[0]}, at {temperature}"
        corrections[column.name] = Selection(meaning, unit, scale).correction
    return corrections


def owner_of(request: HttpRequest, kind: ImportKind) -> str:
    """Return the text that ties a job and its file to one user and one kind of record."""
    return f"{kind.key} {request.user.pk}"


def run_job(request: HttpRequest, job: Job, parsed: ParsedFile) -> ImportResult:
    """Save a file's records. Call it in a transaction, and roll that back for a preview."""
    try:
        path = progress_path(uuid.UUID(request.POST.get("token", "")))
    except ValueError:  # The form sent no valid token, so nobody will ask for the progress.
        path = progress_path(uuid.uuid4())

    def write_progress(done: int, total: int) -> None:
        path.write_text(f"{done:,} of {total:,} {parsed.kind.plural}")

    journal = journal_for(request, f"Import of {job.name}")
    result = run_import(parsed, journal, publish=job.publish, progress=write_progress)
    path.unlink(missing_ok=True)
    return result


def progress_path(token: uuid.UUID) -> Path:
    """Return the file that holds an import's progress. All server processes can read it."""
    return IMPORT_UPLOADS.folder / f"{token}.progress"

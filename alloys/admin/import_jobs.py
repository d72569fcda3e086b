"""An upload that awaits confirmation, and running its import with a report of the progress."""

import uuid
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from django.core import signing
from django.http import HttpRequest

from alloys.importing.entries import ParsedFile
from alloys.importing.kinds import ImportKind
from alloys.importing.results import ImportResult
from alloys.importing.running import run_import
from alloys.spreadsheets.upload import TableUpload
from alloys.web.uploads.store import IMPORT_UPLOADS

from .recorded import journal_for


@dataclass(frozen=True)
class Job:
    """Everything that a preview was made from. It is signed and put in the preview's form."""

    file: str  # Its token in ``IMPORT_UPLOADS``.
    name: str  # The name that it was uploaded with.
    publish: bool
    file_fields: dict[str, str]  # What was entered for the whole file, such as its grade.
    # The next three are as in ``TableUpload``. They include any remembered corrections.
    sheet: str = ""
    heading_row: int | None = None
    columns: dict[str, str | None] = field(default_factory=dict)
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
            content, self.sheet, self.heading_row, self.columns, stops_at_questions=True
        )

    def with_choices_of(self, upload: TableUpload) -> "Job":
        return replace(
            self, sheet=upload.sheet, heading_row=upload.heading_row, columns=dict(upload.columns)
        )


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

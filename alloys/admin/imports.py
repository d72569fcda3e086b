"""The admin's import pages: upload a file, preview what it would do, and confirm.

Each kind of record that can be imported, such as datasets or mold materials, has its own pages.
"""

import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypedDict

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.decorators import permission_required
from django.core import signing
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from alloys.editing.history import differences
from alloys.editing.roles import PUBLISH, permission_to
from alloys.importing import templates
from alloys.importing.kinds import ImportKind
from alloys.importing.results import CREATED, UNCHANGED, ImportResult
from alloys.importing.running import read_file, run_import
from alloys.records import RECORD_TYPES
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.reading import check_size
from alloys.web.forms import system_of

from .recorded import journal_for

UPLOAD_LIFETIME = 24 * 3600  # seconds
MAX_LISTED_WARNINGS = 1000


class Job(TypedDict):
    """An upload that awaits confirmation. It is signed and put in the preview's form."""

    file: str  # The name of its copy in the upload folder.
    name: str  # The name that it was uploaded with.
    publish: bool
    # A checksum of the stored records that the preview was based on. ``None`` before the preview.
    fingerprint: str | None


class UploadForm(forms.Form):
    """The file to import, and whether to publish its records."""

    file = forms.FileField(help_text="CSV, TSV, XLSX, XLS or ODS, of at most 50 MB.")
    publish = forms.BooleanField(
        required=False, label="Publish at once, rather than save as drafts"
    )
    token = forms.UUIDField(widget=forms.HiddenInput, required=False)  # Names the progress file.

    def clean_file(self) -> Any:
        try:
            check_size(self.cleaned_data["file"].size)
        except TableError as error:
            raise forms.ValidationError(str(error)) from None
        return self.cleaned_data["file"]


def import_urls(kind: ImportKind) -> list[URLPattern]:
    """Return the URL patterns of one model's import pages."""
    can_add = permission_required(permission_to("add", kind.key), raise_exception=True)

    def pattern(route: str, view: Any, action: str) -> URLPattern:
        protected_view: Callable[..., HttpResponse] = admin.site.admin_view(can_add(view))
        return path(route, protected_view, {"kind": kind}, name=_url_name(kind, action))

    return [
        pattern("import/", upload, "import"),
        pattern("import/confirm/", confirm, "import_confirm"),
        pattern("import/progress/<uuid:token>/", progress, "import_progress"),
        pattern(
            "import/template-<slug:layout>.<slug:suffix>", download_template, "import_template"
        ),
    ]


def upload(request: HttpRequest, kind: ImportKind) -> HttpResponse:
    """Show the upload form or, once it has a file, the preview."""
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if not request.user.has_perm(PUBLISH):
        del form.fields["publish"]
    if not form.is_valid():
        context = {"form": form, "layouts": templates.LAYOUTS}
        return _render(request, kind, "admin/alloys/import_upload.html", context)

    _delete_expired_uploads()
    file = form.cleaned_data["file"]
    job = Job(
        file=uuid.uuid4().hex,
        name=file.name,
        publish=form.cleaned_data.get("publish", False),
        fingerprint=None,
    )
    _upload_path(job).write_bytes(file.read())
    return _render_preview(request, kind, job, _run_job(request, kind, job))


@require_POST
def confirm(request: HttpRequest, kind: ImportKind) -> HttpResponse:
    """Import a previewed file. If the stored records have changed since, preview it again."""
    try:
        job: Job = signing.loads(request.POST.get("job", ""), salt=_salt(request, kind))
        result = _run_job(request, kind, job)
    except (signing.BadSignature, FileNotFoundError):
        messages.error(request, "That upload has been imported already, or has expired.")
        return redirect(_url(kind, "import"))
    if result.errors or result.fingerprint != job["fingerprint"]:
        messages.warning(
            request,
            "Nothing was imported: the catalogue changed after the preview. Check it again.",
        )
        return _render_preview(request, kind, job, result)

    _upload_path(job).unlink(missing_ok=True)
    messages.success(request, f"Imported {job['name']}: {result.summary}.")
    list_url = _url(kind, "changelist")
    if result.counts[CREATED] and not job["publish"]:
        list_url += "?status__exact=draft"
    return redirect(list_url)


def progress(request: HttpRequest, kind: ImportKind, token: uuid.UUID) -> HttpResponse:
    """Answer progress.js with how far a running import has come, or with nothing."""
    try:
        text = _progress_path(token).read_text()
    except FileNotFoundError:
        text = ""
    return HttpResponse(text, content_type="text/plain")


def download_template(
    request: HttpRequest, kind: ImportKind, layout: str, suffix: str
) -> HttpResponse:
    if layout not in templates.LAYOUTS or suffix not in templates.SUFFIXES:
        raise Http404
    system = system_of(request.GET.get("units")) or "si"
    content = templates.template_file(kind, layout, suffix, system)
    filename = f"cads-{slugify(kind.plural)}-template-{layout}.{suffix}"
    disposition = content_disposition_header(as_attachment=True, filename=filename)
    return HttpResponse(
        content, "application/octet-stream", headers={"Content-Disposition": disposition}
    )


def _run_job(request: HttpRequest, kind: ImportKind, job: Job) -> ImportResult:
    """Run the import, and roll it back unless it matches the job's fingerprint.

    A new job has no fingerprint, so its run is always rolled back and serves as the preview.
    """
    try:
        progress_path = _progress_path(uuid.UUID(request.POST.get("token", "")))
    except ValueError:  # The form sent no valid token.
        progress_path = _progress_path(job["file"])

    def write_progress(done: int, total: int) -> None:
        progress_path.write_text(f"{done:,} of {total:,} {kind.plural}")

    parsed = read_file(_upload_path(job).read_bytes(), kind)
    with transaction.atomic():
        journal = journal_for(request, f"Import of {job['name']}")
        result = run_import(parsed, journal, publish=job["publish"], progress=write_progress)
        transaction.set_rollback(result.fingerprint != job["fingerprint"])
    progress_path.unlink(missing_ok=True)
    return result


def _render_preview(
    request: HttpRequest, kind: ImportKind, job: Job, result: ImportResult
) -> HttpResponse:
    if result.errors:
        _upload_path(job).unlink(missing_ok=True)
    detailed_changes = [
        (outcome, differences(outcome.before, outcome.after))
        for outcome in result.outcomes
        if outcome.after
    ]
    change_count = len(result.outcomes) - result.counts[UNCHANGED]
    previewed_job = {**job, "fingerprint": result.fingerprint}
    context = {
        "job": job,
        "signed_job": signing.dumps(previewed_job, salt=_salt(request, kind)),
        "result": result,
        "warnings": result.warnings[:MAX_LISTED_WARNINGS],
        "detailed_changes": detailed_changes,
        "other_change_count": change_count - len(detailed_changes),
    }
    return _render(request, kind, "admin/alloys/import_preview.html", context)


def _render(
    request: HttpRequest, kind: ImportKind, template: str, context: dict[str, Any]
) -> HttpResponse:
    shared = {
        **admin.site.each_context(request),
        "title": f"Import {kind.plural}",
        "opts": RECORD_TYPES[kind.key].model._meta,
        "kind": kind,
        "token": uuid.uuid4(),
    }
    return render(request, template, shared | context)


def _url_name(kind: ImportKind, action: str) -> str:
    return f"{RECORD_TYPES[kind.key].model._meta.app_label}_{kind.key}_{action}"


def _url(kind: ImportKind, action: str) -> str:
    return reverse(f"admin:{_url_name(kind, action)}")


def _salt(request: HttpRequest, kind: ImportKind) -> str:
    """Tie a signed job to one user and one kind of record."""
    return f"import {kind.key} {request.user.pk}"


def _upload_folder() -> Path:
    """Return the folder for uploads and progress files. All server processes share it."""
    folder = Path(settings.MEDIA_ROOT) / "imports"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _upload_path(job: Job) -> Path:
    return _upload_folder() / job["file"]


def _progress_path(token: uuid.UUID | str) -> Path:
    return _upload_folder() / f"{token}.progress"


def _delete_expired_uploads() -> None:
    for file in _upload_folder().iterdir():
        if file.stat().st_mtime < time.time() - UPLOAD_LIFETIME:
            file.unlink(missing_ok=True)

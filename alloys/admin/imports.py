"""Upload a file, preview what it would do, and confirm."""

import time
import uuid
from pathlib import Path
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.decorators import permission_required
from django.core import signing
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST

from alloys.editing.history import differences
from alloys.editing.roles import PUBLISH
from alloys.forms import system_of
from alloys.importing import templates
from alloys.importing.running import Result, read_file, run_import
from alloys.models import Dataset
from alloys.tables.cells import TableError
from alloys.tables.reading import check_size

from .recorded import journal_of

KEPT_SECONDS = 24 * 3600
MOST_LISTED = 1000

may_import = permission_required("alloys.add_dataset", raise_exception=True)


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV, TSV, XLSX or a JSON export, of at most 50 MB.")
    publish = forms.BooleanField(
        required=False, label="Publish at once, rather than save as drafts"
    )
    token = forms.UUIDField(widget=forms.HiddenInput, required=False)  # Names the progress report.

    def clean_file(self) -> Any:
        try:
            check_size(self.cleaned_data["file"].size)
        except TableError as error:
            raise forms.ValidationError(str(error)) from None
        return self.cleaned_data["file"]


def _waiting(name: object) -> Path:
    """Return a place that every process shares, for an upload that awaits its confirmation."""
    folder = Path(settings.MEDIA_ROOT) / "imports"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / str(name)


def _page(request: HttpRequest, page: str, **context: Any) -> HttpResponse:
    shared = {"title": "Import datasets", "opts": Dataset._meta, "token": uuid.uuid4()}
    return render(
        request, f"admin/alloys/{page}.html", admin.site.each_context(request) | shared | context
    )


@may_import
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if not request.user.has_perm(PUBLISH):
        del form.fields["publish"]
    if not form.is_valid():
        return _page(request, "import_upload", form=form, layouts=templates.LAYOUTS)

    for old in _waiting("x").parent.iterdir():
        if old.stat().st_mtime < time.time() - KEPT_SECONDS:
            old.unlink(missing_ok=True)
    file = form.cleaned_data["file"]
    job = {
        "file": uuid.uuid4().hex,
        "name": file.name,
        "publish": form.cleaned_data.get("publish", False),
    }
    _waiting(job["file"]).write_bytes(file.read())
    return _preview(request, job, _run(request, job, expected=None))


@may_import
@require_POST
def confirm(request: HttpRequest) -> HttpResponse:
    try:
        job = signing.loads(request.POST.get("job", ""), salt=f"import {request.user.pk}")
        result = _run(request, job, expected=job["fingerprint"])
    except (signing.BadSignature, FileNotFoundError):
        messages.error(request, "That upload has been imported already, or has expired.")
        return redirect("admin:alloys_import")
    if result.errors or result.fingerprint != job["fingerprint"]:
        messages.warning(
            request,
            "Nothing was imported: the catalogue changed after the preview. Check it again.",
        )
        return _preview(request, job, result)
    _waiting(job["file"]).unlink(missing_ok=True)
    messages.success(request, f"Imported {job['name']}: {result.summary}.")
    only_drafts = "?status__exact=draft" if result.counts["created"] and not job["publish"] else ""
    return redirect(reverse("admin:alloys_dataset_changelist") + only_drafts)


def _run(request: HttpRequest, job: dict[str, Any], expected: str | None) -> Result:
    """Run the import, and keep it only if it does what the preview showed."""
    try:
        report = _waiting(f"{uuid.UUID(request.POST.get('token', ''))}.progress")
    except ValueError:
        report = _waiting(f"{job['file']}.progress")

    def note_progress(done: int, total: int) -> None:
        report.write_text(f"{done:,} of {total:,} datasets")

    reading = read_file(_waiting(job["file"]).read_bytes())
    with transaction.atomic():
        journal = journal_of(request, f"Import of {job['name']}")
        result = run_import(reading, journal, publish=job["publish"], progress=note_progress)
        transaction.set_rollback(result.fingerprint != expected)
    report.unlink(missing_ok=True)
    return result


def _preview(request: HttpRequest, job: dict[str, Any], result: Result) -> HttpResponse:
    if result.errors:
        _waiting(job["file"]).unlink(missing_ok=True)
    detailed = [(o, differences(o.before, o.after)) for o in result.outcomes if o.after]
    return _page(
        request,
        "import_preview",
        name=job["name"],
        publishes=job["publish"],
        result=result,
        import_errors=result.errors,
        warnings=result.warnings[:MOST_LISTED],
        detailed=detailed,
        undetailed=len(result.outcomes) - result.counts["unchanged"] - len(detailed),
        job=signing.dumps(
            job | {"fingerprint": result.fingerprint}, salt=f"import {request.user.pk}"
        ),
    )


@may_import
def progress(request: HttpRequest, token: uuid.UUID) -> HttpResponse:
    try:
        text = _waiting(f"{token}.progress").read_text()
    except FileNotFoundError:
        text = ""
    return HttpResponse(text, content_type="text/plain")


@may_import
def download_template(request: HttpRequest, layout: str, suffix: str) -> HttpResponse:
    if layout not in templates.LAYOUTS or suffix not in templates.SUFFIXES:
        raise Http404
    content = templates.template(layout, suffix, system_of(request.GET.get("units")) or "si")
    disposition = content_disposition_header(True, f"cads-template-{layout}.{suffix}")
    return HttpResponse(
        content, "application/octet-stream", headers={"Content-Disposition": disposition}
    )

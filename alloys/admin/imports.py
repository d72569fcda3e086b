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
from django.urls import URLPattern, path, reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from alloys.editing.history import differences
from alloys.editing.roles import PUBLISH, permission_to
from alloys.importing import templates
from alloys.importing.kinds import ImportKind
from alloys.importing.results import Result
from alloys.importing.running import read_file, run_import
from alloys.records import RECORD_TYPES
from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.reading import check_size
from alloys.web.forms import system_of

from .recorded import journal_of

KEPT_SECONDS = 24 * 3600
MOST_LISTED = 1000


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV, TSV or XLSX, of at most 50 MB.")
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


def routes(kind: ImportKind) -> list[URLPattern]:
    views: dict[str, tuple[str, Any]] = {
        "import": ("", upload),
        "import_confirm": ("confirm/", confirm),
        "import_progress": ("progress/<uuid:token>/", progress),
        "import_template": ("template-<slug:layout>.<slug:suffix>", download_template),
    }
    may_import = permission_required(permission_to("add", kind.key), raise_exception=True)
    return [
        path(
            f"import/{route}",
            admin.site.admin_view(may_import(view)),
            {"kind": kind},
            _route(kind, name).removeprefix("admin:"),
        )
        for name, (route, view) in views.items()
    ]


def _route(kind: ImportKind, name: str) -> str:
    return f"admin:{RECORD_TYPES[kind.key].model._meta.app_label}_{kind.key}_{name}"


def _salt(request: HttpRequest, kind: ImportKind) -> str:
    return f"import {kind.key} {request.user.pk}"


def _page(request: HttpRequest, kind: ImportKind, page: str, **context: Any) -> HttpResponse:
    shared = {
        "title": f"Import {kind.plural}",
        "opts": RECORD_TYPES[kind.key].model._meta,
        "kind": kind,
        "token": uuid.uuid4(),
    }
    return render(
        request, f"admin/alloys/{page}.html", admin.site.each_context(request) | shared | context
    )


def upload(request: HttpRequest, kind: ImportKind) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if not request.user.has_perm(PUBLISH):
        del form.fields["publish"]
    if not form.is_valid():
        return _page(request, kind, "import_upload", form=form, layouts=templates.LAYOUTS)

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
    return _preview(request, kind, job, _run(request, kind, job, expected=None))


@require_POST
def confirm(request: HttpRequest, kind: ImportKind) -> HttpResponse:
    try:
        job = signing.loads(request.POST.get("job", ""), salt=_salt(request, kind))
        result = _run(request, kind, job, expected=job["fingerprint"])
    except (signing.BadSignature, FileNotFoundError):
        messages.error(request, "That upload has been imported already, or has expired.")
        return redirect(_route(kind, "import"))
    if result.errors or result.fingerprint != job["fingerprint"]:
        messages.warning(
            request,
            "Nothing was imported: the catalogue changed after the preview. Check it again.",
        )
        return _preview(request, kind, job, result)
    _waiting(job["file"]).unlink(missing_ok=True)
    messages.success(request, f"Imported {job['name']}: {result.summary}.")
    only_drafts = "?status__exact=draft" if result.counts["created"] and not job["publish"] else ""
    return redirect(reverse(_route(kind, "changelist")) + only_drafts)


def _run(
    request: HttpRequest, kind: ImportKind, job: dict[str, Any], expected: str | None
) -> Result:
    """Run the import, and keep it only if it does what the preview showed."""
    try:
        report = _waiting(f"{uuid.UUID(request.POST.get('token', ''))}.progress")
    except ValueError:
        report = _waiting(f"{job['file']}.progress")

    def note_progress(done: int, total: int) -> None:
        report.write_text(f"{done:,} of {total:,} {kind.plural}")

    reading = read_file(_waiting(job["file"]).read_bytes(), kind)
    with transaction.atomic():
        journal = journal_of(request, f"Import of {job['name']}")
        result = run_import(reading, journal, publish=job["publish"], progress=note_progress)
        transaction.set_rollback(result.fingerprint != expected)
    report.unlink(missing_ok=True)
    return result


def _preview(
    request: HttpRequest, kind: ImportKind, job: dict[str, Any], result: Result
) -> HttpResponse:
    if result.errors:
        _waiting(job["file"]).unlink(missing_ok=True)
    detailed = [(o, differences(o.before, o.after)) for o in result.outcomes if o.after]
    return _page(
        request,
        kind,
        "import_preview",
        name=job["name"],
        publishes=job["publish"],
        result=result,
        import_errors=result.errors,
        warnings=result.warnings[:MOST_LISTED],
        detailed=detailed,
        undetailed=len(result.outcomes) - result.counts["unchanged"] - len(detailed),
        job=signing.dumps(job | {"fingerprint": result.fingerprint}, salt=_salt(request, kind)),
    )


def progress(request: HttpRequest, kind: ImportKind, token: uuid.UUID) -> HttpResponse:
    try:
        text = _waiting(f"{token}.progress").read_text()
    except FileNotFoundError:
        text = ""
    return HttpResponse(text, content_type="text/plain")


def download_template(
    request: HttpRequest, kind: ImportKind, layout: str, suffix: str
) -> HttpResponse:
    if layout not in templates.LAYOUTS or suffix not in templates.SUFFIXES:
        raise Http404
    content = templates.template(kind, layout, suffix, system_of(request.GET.get("units")) or "si")
    disposition = content_disposition_header(
        True, f"cads-{slugify(kind.plural)}-template-{layout}.{suffix}"
    )
    return HttpResponse(
        content, "application/octet-stream", headers={"Content-Disposition": disposition}
    )

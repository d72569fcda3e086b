"""The admin's import pages: upload a file, preview and correct what it would do, and confirm.

Each kind of record that can be imported, such as datasets or mold materials, has its own pages.
"""

import uuid
from collections.abc import Callable
from dataclasses import replace
from typing import Any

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

from alloys.editing.roles import PUBLISH, permission_to
from alloys.importing import templates
from alloys.importing.kinds import ImportKind
from alloys.importing.mappings import remember_mapping
from alloys.importing.results import CREATED
from alloys.importing.running import read_file
from alloys.records import RECORD_TYPES
from alloys.web.forms import system_of
from alloys.web.uploads.store import IMPORT_UPLOADS, ExpiredUploadError

from .import_forms import FileFieldsForm, UploadForm
from .import_jobs import Job, owner_of, progress_path, run_job
from .import_preview import may_remember, preview_context

# The buttons of the preview that ask for another preview. The first two are in table_reading.html.
PREVIEW_BUTTONS = {
    "reading_confirm",
    "reading_reset",
    "preview",
    "use_mapping",
    "skip_mapping",
    "use_suggested",
    "use_sheet",
}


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
    is_posted = request.method == "POST"
    form = UploadForm(request.POST, request.FILES) if is_posted else UploadForm()
    fields_form = FileFieldsForm(kind, request.POST if is_posted else None)
    if not request.user.has_perm(PUBLISH):
        del form.fields["publish"]
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            kept = IMPORT_UPLOADS.keep(file.name, file.read(), owner_of(request, kind))
        except OSError as error:
            form.add_error("file", f"The server could not keep the file: {error.strerror}.")
        else:
            publish = form.cleaned_data.get("publish", False)
            job = Job(kept.token, kept.name, publish, file_fields=fields_form.entered())
            return _render_preview(request, kind, job, kept.content)
    context = {"form": form, "fields_form": fields_form, "layouts": templates.LAYOUTS}
    return _render(request, kind, "admin/alloys/import_upload.html", context)


@require_POST
def confirm(request: HttpRequest, kind: ImportKind) -> HttpResponse:
    """Take the preview's form. Import the file only if that gives what the preview showed."""
    owner = owner_of(request, kind)
    try:
        previewed = Job.from_signed(request.POST.get("job", ""), owner)
        content = IMPORT_UPLOADS.load(previewed.file, owner).content
    except (signing.BadSignature, ExpiredUploadError):
        messages.error(request, "That upload has been imported already, or has expired.")
        return redirect(_url(kind, "import"))

    job = _with_posted_choices(request, kind, previewed)
    if PREVIEW_BUTTONS & request.POST.keys() or job.fingerprint is None:
        return _render_preview(request, kind, job, content)
    if job != previewed:
        messages.warning(
            request,
            "Nothing was imported yet, because you changed how the file is read. "
            "Check this new preview, and confirm it.",
        )
        return _render_preview(request, kind, job, content)
    if response := _import(request, kind, job, content):
        return response
    messages.warning(
        request, "Nothing was imported: the catalogue changed after the preview. Check it again."
    )
    return _render_preview(request, kind, job, content)


def progress(request: HttpRequest, kind: ImportKind, token: uuid.UUID) -> HttpResponse:
    """Answer progress.js with how far a running import has come, or with nothing."""
    try:
        text = progress_path(token).read_text()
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


def _with_posted_choices(request: HttpRequest, kind: ImportKind, job: Job) -> Job:
    """Return the job with whatever the user changed in the preview's form."""
    if "reading" not in request.POST:  # A script has posted only the job.
        return job
    job = replace(job, file_fields=FileFieldsForm(kind, request.POST).entered())
    if "skip_mapping" in request.POST or "reading_reset" in request.POST:
        return job.without_corrections()
    if "use_sheet" in request.POST:
        sheet = request.POST["use_sheet"]
        return Job(job.file, job.name, job.publish, job.file_fields, sheet=sheet)
    return job.with_panel_choices(request.POST)


def _import(
    request: HttpRequest, kind: ImportKind, job: Job, content: bytes
) -> HttpResponse | None:
    """Save a previewed file. Return ``None``, and save nothing, if the result would differ."""
    table = job.upload(content)
    parsed = read_file(table, kind, job.file_fields)
    table = job.part_to_remember(table)
    with transaction.atomic():
        result = run_job(request, job, parsed)
        if result.errors or result.fingerprint != job.fingerprint:
            transaction.set_rollback(True)
            return None
        summary = f"Imported {job.name}: {result.summary}."
        if "remember" in request.POST and may_remember(request, kind, table, job.file_fields):
            author = request.user.get_username()
            remember_mapping(table, kind, job.file_fields, file_name=job.name, author=author)
            summary += " Your choices are remembered for the next file with these headings."

    IMPORT_UPLOADS.delete(job.file, owner_of(request, kind))
    messages.success(request, summary)
    list_url = _url(kind, "changelist")
    if result.counts[CREATED] and not job.publish:
        list_url += "?status__exact=draft"
    return redirect(list_url)


def _render_preview(
    request: HttpRequest, kind: ImportKind, job: Job, content: bytes
) -> HttpResponse:
    context = preview_context(request, kind, job, content)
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

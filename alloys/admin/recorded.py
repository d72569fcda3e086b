"""An admin page whose changes are guarded, recorded and indexed."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode

from alloys.editing.history import Journal, changed_meanwhile, version_of
from alloys.editing.roles import PUBLISH, is_guarded
from alloys.editing.saving import Edit, lock, saving_edits, store
from alloys.records import RECORD_TYPES, Record
from alloys.records.types import key_field, key_of

from .fields import CheckedFields


def journal_of(request: Any, reason: str) -> Journal:
    return Journal(request.user, reason)


def _stored_record(row: Any) -> Record | None:
    return RECORD_TYPES[row._meta.model_name].stored_record(key_of(row))


def _inline_ids(row: Any) -> Record:
    return {
        name: sorted(getattr(row, name).values_list("pk", flat=True))
        for name in RECORD_TYPES[row._meta.model_name].relations
    }


class VersionedForm(forms.ModelForm):  # type: ignore[type-arg]
    """Refuses to save over a change that somebody made after the form was opened."""

    version = forms.CharField(widget=forms.HiddenInput, required=False)
    is_barred = False  # The user may not change this record, so the form is never valid.

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.before: Record | None = None
        if self.instance.pk:
            if self.is_bound:
                lock(self.instance._meta.model_name, [key_of(self.instance)])
            self.before = _stored_record(self.instance)
            # The API and imports replace inline rows, so equal content may have other ids.
            state = {"record": self.before, "ids": _inline_ids(self.instance)}
            self.initial["version"] = version_of(state)

    def clean(self) -> dict[str, Any]:
        super().clean()
        is_stale = self.instance.pk and self.cleaned_data.get("version") != self.initial["version"]
        if not (is_stale or self.is_barred):
            return self.cleaned_data
        kind, key = self.instance._meta.model_name, key_of(self.instance)
        refusal = changed_meanwhile(kind, key) if is_stale else f"This {kind} was not saved."
        advice = (
            "Only a reviewer may change it now."
            if self.is_barred
            else "Open the record in a new tab and enter it there."
        )
        raise ValidationError(f"{refusal} What you typed is still below. {advice}")


class RecordedAdmin(CheckedFields, admin.ModelAdmin[Any]):
    form = VersionedForm
    save_on_top = True

    @property
    def record_kind(self) -> str:
        return str(self.opts.model_name)

    def may_touch(self, request: Any, row: Any) -> bool:
        return (
            row is None
            or request.user.has_perm(PUBLISH)
            or not is_guarded(self.record_kind, key_of(row))
        )

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # A form opened before the record was published gets as far as validation, where
        # get_form has it refused with the typing kept.
        return super().has_change_permission(request, obj) and (
            "version" in request.POST or self.may_touch(request, obj)
        )

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and self.may_touch(request, obj)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """A key is permanent: addresses, programs and the history refer to it."""
        return [key_field(self.model)] if obj else []

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)  # A new class every time.
        form.is_barred = not self.may_touch(request, obj)
        return form

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """Leave out a malformed id in the address, which an autocomplete widget would query."""
        initial = super().get_changeform_initial_data(request)
        for field in self.opts.fields:
            if field.is_relation and field.name in initial:
                try:
                    field.clean(initial[field.name], self.model())
                except ValidationError:
                    del initial[field.name]
        return initial

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        fieldsets: Any = super().get_fieldsets(request, obj)
        if obj is None or self.has_change_permission(request, obj):
            return fieldsets
        own = {field.name for field in self.opts.fields}  # A read-only page has no form fields.
        return [
            (
                title,
                options
                | {"fields": [f for f in options["fields"] if not isinstance(f, str) or f in own]},
            )
            for title, options in fieldsets
        ]

    def save_related(self, request: Any, form: Any, formsets: Any, change: bool) -> None:
        record_type = RECORD_TYPES[self.record_kind]
        edit = Edit(key_of(form.instance), form.before, record_type.describe_fields(form.instance))
        # Permission is checked again under the lock: a reviewer may have just published the record.
        with saving_edits(journal_of(request, "Admin"), self.record_kind, [edit]):
            super().save_related(request, form, formsets, change)
            self.save_extras(request, form)
            edit.after = record_type.stored_record(edit.key)

    def save_extras(self, request: HttpRequest, form: Any) -> None:
        """Save what the form holds beyond the model's fields and inlines."""

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        listed, counts, _, protected = super().get_deleted_objects(objs, request)
        barred = {str(row) for row in objs if not self.has_delete_permission(request, row)}
        return listed, counts, barred, protected

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        store(journal_of(request, "Admin"), self.record_kind, key_of(obj), None)

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        journal = journal_of(request, "Admin: delete selected")
        for row in queryset:
            store(journal, self.record_kind, key_of(row), None)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (row := self.get_object(request, object_id)) is None:
            raise Http404
        query = urlencode({"kind": self.record_kind, "key": key_of(row)})
        return redirect(f"{reverse('admin:alloys_change_changelist')}?{query}")

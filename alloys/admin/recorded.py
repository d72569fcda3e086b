"""The base of every admin page that edits records, with permissions, history and reindexing.

A record is a model instance and its children, such as a dataset and its values, as a plain dict.
Its key is the field that names it, such as a slug.
"""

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

from alloys.editing.history import Journal, stale_edit_message, version_of
from alloys.editing.roles import PUBLISH, needs_reviewer
from alloys.editing.saving import Edit, lock, saving_edits, store
from alloys.records import RECORD_TYPES, Record
from alloys.records.types import key_field, key_of

from .deleted import DELETED_KEY, as_new_record, deletion_message
from .fields import SafeFieldsMixin


def journal_for(request: Any, reason: str) -> Journal:
    """Return a journal, which logs changes in the history, in the name of the logged-in user."""
    return Journal(request.user, reason)


def split_version(version: str) -> tuple[str, str]:
    """Return the checksum and the record's key, from a form's ``version`` field."""
    checksum, _, key = version.partition(":")
    return checksum, key


class VersionedForm(forms.ModelForm):  # type: ignore[type-arg]
    """Refuses to save over a change that somebody made after the form was opened."""

    version = forms.CharField(widget=forms.HiddenInput, required=False)
    is_forbidden = False  # The user may not change this record, so the form is never valid.
    advice_if_deleted = "Save to create it again."

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.record_kind = self.instance._meta.model_name
        self.record_before: Record | None = None
        if not self.instance.pk:
            return
        key = key_of(self.instance)
        if self.is_bound:
            lock(self.record_kind, [key])
        self.record_before = RECORD_TYPES[self.record_kind].stored_record(key)
        # The API and imports recreate children. Even if the content stays the same, the form's
        # inline ids are then out of date, so the version covers them too.
        state = {"record": self.record_before, "ids": self._child_ids()}
        self.checksum = version_of(state)
        # Include the key: the URL has only the id, which cannot identify a deleted record.
        self.initial["version"] = f"{self.checksum}:{key}"

    def _child_ids(self) -> dict[str, list[int]]:
        return {
            relation: sorted(getattr(self.instance, relation).values_list("pk", flat=True))
            for relation in RECORD_TYPES[self.record_kind].child_relations
        }

    def clean(self) -> dict[str, Any]:
        super().clean()
        if DELETED_KEY in self.data:  # The record was deleted while the form was open.
            key = self.data[DELETED_KEY]
            raise ValidationError(deletion_message(self.record_kind, key, self.advice_if_deleted))

        opened_checksum, _ = split_version(self.cleaned_data.get("version", ""))
        is_stale = self.instance.pk and opened_checksum != self.checksum
        if not is_stale and not self.is_forbidden:
            return self.cleaned_data

        if is_stale:
            summary = stale_edit_message(self.record_kind, key_of(self.instance))
        else:
            summary = f"This {self.record_kind} was not saved."
        if self.is_forbidden:
            advice = "Only a reviewer may change it now."
        else:
            advice = "Open the record in a new tab and make your changes there."
        raise ValidationError(f"{summary} What you entered is still below. {advice}")


class RecordedAdmin(SafeFieldsMixin, admin.ModelAdmin[Any]):
    """A ``ModelAdmin`` for a model in ``RECORD_TYPES``. It saves through ``saving_edits``."""

    form = VersionedForm
    save_on_top = True

    @property
    def record_kind(self) -> str:
        return str(self.opts.model_name)

    def role_allows_change(self, request: Any, instance: Any) -> bool:
        """Return ``False`` if only a reviewer may change the instance, and the user is not one."""
        if instance is None or request.user.has_perm(PUBLISH):
            return True
        return not needs_reviewer(self.record_kind, key_of(instance))

    def has_add_permission(self, request: HttpRequest) -> bool:
        # Someone who was editing a record when it was deleted gets their input back in the “add”
        # form. That submission is never valid, so it needs only the permission to change.
        if DELETED_KEY in request.POST and super().has_change_permission(request):
            return True
        return super().has_add_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        if not super().has_change_permission(request, obj):
            return False
        # The record may have been published since the editor opened the form, and a 403 would lose
        # their input. So a submitted form passes here, and ``is_forbidden`` makes it invalid.
        is_submitted_form = "version" in request.POST
        return is_submitted_form or self.role_allows_change(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and self.role_allows_change(request, obj)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """A key is permanent: URLs, programs and the history refer to it."""
        return [key_field(self.model)] if obj else []

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        # Django makes a new class for every call, so this affects no other request.
        form_class: Any = super().get_form(request, obj, change, **kwargs)
        form_class.is_forbidden = not self.role_allows_change(request, obj)
        if not super().has_add_permission(request):
            form_class.advice_if_deleted = "Ask a colleague who may add records to restore it."
        return form_class

    def _get_obj_does_not_exist_redirect(self, request: Any, opts: Any, object_id: str) -> Any:
        """Django calls this for an unknown id. Show a submitted form again, as a new record."""
        if "version" not in request.POST:
            return super()._get_obj_does_not_exist_redirect(request, opts, object_id)  # type: ignore[misc]
        _, key = split_version(request.POST["version"])
        formset_classes = [formset for formset, _ in self.get_formsets_with_inlines(request)]
        request.POST = as_new_record(request.POST, self.record_kind, key, formset_classes)
        add_url = reverse(f"admin:{opts.app_label}_{opts.model_name}_add")
        return self.add_view(request, form_url=add_url)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """Drop an invalid id in the query string, so that no autocomplete widget looks it up."""
        initial = super().get_changeform_initial_data(request)
        for field in self.opts.fields:
            if field.is_relation and field.name in initial:
                try:
                    field.clean(initial[field.name], self.model())
                except ValidationError:
                    del initial[field.name]
        return initial

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """On a read-only page, leave out the fields that exist only in the form."""
        fieldsets: Any = super().get_fieldsets(request, obj)
        if obj is None or self.has_change_permission(request, obj):
            return fieldsets
        model_fields = {field.name for field in self.opts.fields}
        read_only_fieldsets = []
        for title, options in fieldsets:
            # An item is one field's name, or a tuple of model fields that are shown side by side.
            fields = [
                item
                for item in options["fields"]
                if not isinstance(item, str) or item in model_fields
            ]
            if fields:
                read_only_fieldsets.append((title, options | {"fields": fields}))
        return read_only_fieldsets

    def save_related(self, request: Any, form: Any, formsets: Any, change: bool) -> None:
        """Finish the save that ``save_model`` began. Django runs both in one transaction."""
        record_type = RECORD_TYPES[self.record_kind]
        requested = record_type.fields_to_record(form.instance)
        edit = Edit(key_of(form.instance), form.record_before, requested)
        # Permission is checked again under the lock: a reviewer may have just published the record.
        with saving_edits(journal_for(request, "Admin"), self.record_kind, [edit]):
            super().save_related(request, form, formsets, change)
            self.save_pasted_rows(request, form)
            edit.after = record_type.stored_record(edit.key)

    def save_pasted_rows(self, request: HttpRequest, form: Any) -> None:
        """Override this to save the rows of a table that was pasted into the form."""

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Require permission to delete each record, but none to delete its children."""
        to_delete, counts, _, protected = super().get_deleted_objects(objs, request)
        forbidden = {
            str(instance) for instance in objs if not self.has_delete_permission(request, instance)
        }
        return to_delete, counts, forbidden, protected

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        # Storing None deletes the record.
        store(journal_for(request, "Admin"), self.record_kind, key_of(obj), None)

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        journal = journal_for(request, "Admin: delete selected")
        for instance in queryset:
            store(journal, self.record_kind, key_of(instance), None)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        """Show the record's changes in our history, in place of Django's own log."""
        if not self.has_view_permission(request):
            raise PermissionDenied
        instance = self.get_object(request, object_id)
        if instance is None:
            raise Http404
        query_string = urlencode({"kind": self.record_kind, "key": key_of(instance)})
        return redirect(f"{reverse('admin:alloys_change_changelist')}?{query_string}")

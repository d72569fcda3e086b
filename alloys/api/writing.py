"""Create and change datasets with a token, under the same checks and permissions as the admin.

The request's body is parsed into an ``Entry``: a dataset whose grade, source and other names have
not yet been looked up. The entry is then saved like a one-dataset import.
"""

from typing import Any

from django.core.exceptions import PermissionDenied as DjangoPermissionDenied
from django.db import transaction
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import (
    APIException,
    AuthenticationFailed,
    PermissionDenied,
    ValidationError,
)
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from alloys.editing.history import Journal
from alloys.importing.datasets import DatasetImporter, StaleError
from alloys.importing.entries import TEXT_FIELDS, Entry
from alloys.importing.from_json import JsonDatasetReader
from alloys.importing.results import CREATED, ImportResult
from alloys.models import Dataset
from alloys.records import DATASETS, RecordError
from alloys.web.api.base import StrictView

from .serializers import SavedDatasetSerializer

# The API's names for the parts of a dataset that errors refer to. "" is the dataset as a whole.
API_FIELD_NAMES = {"section": "section_thickness", "": "dataset"}


class Conflict(APIException):
    """The dataset has changed since the client read it."""

    status_code = 409


class PrintableTokenAuthentication(TokenAuthentication):
    """Token authentication that rejects control characters before it queries the database."""

    def authenticate_credentials(self, key: str) -> Any:
        if not key.isprintable():  # PostgreSQL refuses a query that contains a NUL character.
            raise AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(key)


class WritingView(StrictView):
    """A route that anyone may read, and that saves a dataset for a user with a token."""

    authentication_classes = [PrintableTokenAuthentication]
    permission_classes = [IsAuthenticatedOrReadOnly]

    @transaction.atomic
    def create(self, request: Request) -> Response:
        entry = self._read_body(request, "add")
        importer = _new_importer(request)
        if Dataset.objects.filter(slug=entry.fields.get("slug")).exists():
            raise ValidationError(
                {
                    "slug": [
                        "A dataset with this slug already exists. To update it, use PUT or PATCH."
                    ]
                }
            )
        return self._save(importer, entry)

    @transaction.atomic
    def update(self, request: Request, slug: str, *, partial: bool) -> Response:
        """Change a dataset. ``partial`` keeps the fields that are not sent, as PATCH does."""
        entry = self._read_body(request, "change")
        entry.fields.setdefault("slug", slug)
        if entry.fields["slug"] != slug:
            raise ValidationError({"slug": ["A dataset's slug cannot be changed."]})
        if not partial:
            _check_required_fields(entry)
            _clear_what_was_not_sent(entry)
        elif "grade" in entry.fields:
            # A grade is looked up within a family, so assume the one that the dataset has.
            entry.fields.setdefault("family", Dataset.objects.get(slug=slug).grade.family.key)
        return self._save(_new_importer(request), entry)

    def _read_body(self, request: Request, action: str) -> Entry:
        """Check the permission for ``action``, "add" or "change", and parse the dataset sent."""
        if not request.user.has_perm(f"alloys.{action}_dataset"):
            raise PermissionDenied(f"You may not {action} a dataset.")
        reader = JsonDatasetReader(self.system)
        entry = reader.read(request.data)
        self.system = reader.context["system"]  # The body may set the unit system too.
        return entry

    def _save(self, importer: DatasetImporter, entry: Entry) -> Response:
        """Save the dataset and respond with it, or raise the matching API error."""
        try:
            importer.save([entry])
        except StaleError as error:
            raise Conflict({"version": [str(error)]}) from None
        except DjangoPermissionDenied as error:
            raise PermissionDenied(str(error)) from None
        except RecordError as error:
            raise ValidationError(_messages_by_field(error)) from None
        (outcome,) = importer.result.outcomes
        dataset = DATASETS.stored([outcome.slug])[outcome.slug]
        warnings = [warning.message for warning in importer.result.warnings]
        context = self.get_serializer_context() | {"checks": warnings}
        status = 201 if outcome.action == CREATED else 200
        return Response(SavedDatasetSerializer(dataset, context=context).data, status=status)


def _new_importer(request: Any) -> DatasetImporter:
    """Return an importer that logs its changes under the request's user and raises any error."""
    return DatasetImporter(
        Journal(request.user, f"API {request.method}"), ImportResult(), raise_errors=True
    )


def _check_required_fields(entry: Entry) -> None:
    missing = [name for name in ("family", "grade", "source") if name not in entry.fields]
    if missing:
        raise ValidationError({name: ["This field is required."] for name in missing})


def _clear_what_was_not_sent(entry: Entry) -> None:
    """Make a PUT replace the whole dataset, by giving every omitted field an empty value."""
    blank_fields = dict.fromkeys((*TEXT_FIELDS, "process"), "")
    entry.fields = blank_fields | entry.fields
    entry.replaces = ("values", "chemistry")
    entry.lists = {"curves": [], "specimens": []} | entry.lists


def _messages_by_field(error: RecordError) -> dict[str, list[str]]:
    messages: dict[str, list[str]] = {}
    for reason in error.errors:
        field_name = API_FIELD_NAMES.get(reason.part, reason.part)
        messages.setdefault(field_name, []).append(reason.message)
    return messages

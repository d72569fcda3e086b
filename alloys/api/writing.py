"""Create and change datasets with a token, under the same checks and permissions as the admin."""

from typing import Any

from django.core.exceptions import PermissionDenied as NotAllowed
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
from alloys.importing.datasets import DatasetRun, StaleError
from alloys.importing.entries import TEXT_FIELDS, Entry
from alloys.importing.from_json import DetailReader
from alloys.importing.results import CREATED, Result
from alloys.models import Dataset
from alloys.records import DATASETS, RecordError
from alloys.web.api.base import StrictView

from .serializers import SavedDatasetSerializer

API_NAMES = {"section": "section_thickness", "": "dataset"}


class Conflict(APIException):
    status_code = 409


class PrintableToken(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> Any:
        if not key.isprintable():  # PostgreSQL cannot even be asked for a NUL.
            raise AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(key)


class WritingView(StrictView):
    authentication_classes = [PrintableToken]
    permission_classes = [IsAuthenticatedOrReadOnly]

    def entry(self, request: Request, verb: str) -> Entry:
        if not request.user.has_perm(f"alloys.{verb}_dataset"):
            raise PermissionDenied(f"You may not {verb} a dataset.")
        reader = DetailReader(self.system)
        entry = reader.read(request.data)
        self.system = reader.context["system"]
        return entry

    @transaction.atomic
    def create(self, request: Request) -> Response:
        entry, result = self.entry(request, "add"), Result()
        run = self._run(request, result)
        if Dataset.objects.filter(slug=entry.fields.get("slug")).exists():
            raise ValidationError(
                {"slug": ["A dataset has this slug already. Change it with PUT or PATCH."]}
            )
        return self._save(run, entry)

    @transaction.atomic
    def update(self, request: Request, slug: str, *, is_whole: bool) -> Response:
        entry = self.entry(request, "change")
        if entry.fields.setdefault("slug", slug) != slug:
            raise ValidationError({"slug": ["A slug is permanent."]})
        if is_whole:
            if missing := [
                name for name in ("family", "grade", "source") if name not in entry.fields
            ]:
                raise ValidationError({name: ["This field is required."] for name in missing})
            entry.fields = dict.fromkeys((*TEXT_FIELDS, "process"), "") | entry.fields
            entry.replaces, entry.lists = (
                ("values", "chemistry"),
                {"curves": [], "specimens": []} | entry.lists,
            )
        elif "grade" in entry.fields:
            entry.fields.setdefault("family", Dataset.objects.get(slug=slug).grade.family.key)
        return self._save(self._run(request, Result()), entry)

    def _run(self, request: Any, result: Result) -> DatasetRun:
        return DatasetRun(Journal(request.user, f"API {request.method}"), result, raises=True)

    def _save(self, run: DatasetRun, entry: Entry) -> Response:
        try:
            run.save([entry])
        except StaleError as error:
            raise Conflict({"version": [str(error)]}) from None
        except NotAllowed as error:
            raise PermissionDenied(str(error)) from None
        except RecordError as error:
            by_field: dict[str, list[str]] = {}
            for fault in error.faults:
                by_field.setdefault(API_NAMES.get(fault.part, fault.part), []).append(fault.message)
            raise ValidationError(by_field) from None
        (outcome,) = run.result.outcomes
        context = self.get_serializer_context() | {
            "checks": [w.message for w in run.result.warnings]
        }
        saved = SavedDatasetSerializer(
            DATASETS.stored([outcome.slug])[outcome.slug], context=context
        )
        return Response(saved.data, status=201 if outcome.action == CREATED else 200)

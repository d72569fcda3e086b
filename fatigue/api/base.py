"""The base class of the fatigue API's views."""

import contextlib
from collections.abc import Mapping
from typing import Any

from django.http import QueryDict
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.upload import TableUpload
from alloys.web.api.base import StrictView, requested_units
from alloys.web.api.parsers import bounded_json
from alloys.web.throttling import RateLimit
from fatigue.laws import DomainError

from .errors import errors_by_field
from .tables import TableChoicesSerializer

NESTED_FIELDS = ("constants", "drilled", "pores")  # The request fields that hold an object.


class CalculationView(StrictView):
    """A rate-limited POST route that validates a body, calculates, and serializes the result."""

    throttle_classes = [RateLimit]
    upload: TableUpload | None = None  # The request's table, if it has one.

    def validated_body(self, serializer_class: type[Serializer[Any]]) -> dict[str, Any]:
        """Return the validated body, and set ``self.system`` if the body has ``units``.

        ``units`` may be in the body, in the query string, or in both if they agree.
        """
        body = self.request.data
        if not isinstance(body, Mapping):
            raise ValidationError({"body": ["Send a JSON object."]})
        if "units" in body:
            body_system = requested_units(body["units"])
            if self.request.query_params.get("units", body_system) != body_system:
                message = "The query string and the body name different units."
                raise ValidationError({"units": [message]})
            self.system = body_system
        data = _form_as_json(body) if isinstance(body, QueryDict) else body
        serializer = serializer_class(data=data, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        if isinstance(serializer, TableChoicesSerializer):
            self.upload = serializer.upload
        return dict(serializer.validated_data)

    def read_as(self) -> list[dict[str, str | None]]:
        """Return how each column of the request's table was read. Empty if it has no table."""
        return self.upload.report.read_as if self.upload else []

    def routine_notes_last(self, warnings: list[str]) -> list[str]:
        """Put the notes on how the table was read after the real warnings."""
        if self.upload is None:
            return warnings
        real, routine = self.upload.report.split_warnings(warnings)
        return real + routine

    def respond(self, serializer_class: type[Serializer[Any]], content: dict[str, Any]) -> Response:
        content = content | {"read_as": self.read_as()}
        if "warnings" in content:
            content["warnings"] = self.routine_notes_last(content["warnings"])
        return Response(serializer_class(content, context=self.get_serializer_context()).data)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, DomainError | TableError):
            exc = ValidationError(errors_by_field(exc))
        return super().handle_exception(exc)


def with_schema(request: Any, response: Any, example: dict[str, Any] | None = None) -> Any:
    """Return a decorator that gives a view its OpenAPI request, response and example body."""
    examples = [OpenApiExample("Example", example, request_only=True)] if example else []
    return extend_schema(request=request, responses=response, examples=examples)


def _form_as_json(form: QueryDict) -> dict[str, Any]:
    """Return a form's non-blank fields, nested as they would be in a JSON body.

    A form can send an object as JSON text, or as dotted fields such as ``constants.KEY``.
    """
    body: dict[str, Any] = {name: value for name, value in form.items() if value != ""}
    for name in NESTED_FIELDS:
        if isinstance(body.get(name), str):
            with contextlib.suppress(ValueError):  # The serializer reports text that is not JSON.
                body[name] = bounded_json(body[name])
            continue
        prefix = f"{name}."
        dotted_names = [key for key in body if key.startswith(prefix)]
        if dotted_names:
            body[name] = {key.removeprefix(prefix): body.pop(key) for key in dotted_names}
    return body

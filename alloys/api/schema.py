"""Add to the OpenAPI schema what the serializers do not show: filters, units and errors."""

from collections.abc import Iterator
from typing import Any

from django.forms import Form
from django.http import QueryDict
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from alloys.filtersets import DatasetFilter, bound_help_texts
from alloys.units import SYSTEMS
from alloys.web.api.base import FormView
from alloys.web.forms import KeysField

FIELD_ERRORS = {
    "type": "object",
    "additionalProperties": {"type": "array", "items": {"type": "string"}},
    "example": {"uts_min": ["“abc” is not a number. Write, for example, 12 MPa or 12 ksi."]},
}
DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
# For each status: its description, and the schema of its body.
ERROR_RESPONSES: dict[int, tuple[str, dict[str, Any]]] = {
    400: ("The request is invalid. The messages are listed by field.", FIELD_ERRORS),
    401: ("The token is missing or wrong.", DETAIL),
    403: ("The token's user may not do this.", DETAIL),
    404: ("Not found, or not published.", DETAIL),
    406: ("The Accept header rules out JSON.", DETAIL),
    409: ("The dataset has changed since `version`.", FIELD_ERRORS),
    413: ("The body is over the limit, which the message names.", FIELD_ERRORS),
    415: ("The body's media type or character set cannot be read.", DETAIL),
    429: ("Too many calculations and exports in a minute.", DETAIL),
    503: ("The site is temporarily unavailable.", DETAIL),
}
RETRY_AFTER = {
    "Retry-After": {"description": "In seconds.", "required": True, "schema": {"type": "integer"}}
}


class Schema(AutoSchema):
    """The default schema class of every route."""

    def get_override_parameters(self) -> list[Any]:
        units = OpenApiParameter(
            "units",
            enum=SYSTEMS,
            default="si",
            description="The unit system of the response, and of numbers sent without a unit.",
        )
        if isinstance(self.view, FormView):
            return [units, *_form_parameters(self.view.blank_form())]
        if self.method == "GET" and getattr(self.view, "takes_search", False):
            return [units, *_search_parameters()]
        return [units]

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation: dict[str, Any] | None = super().get_operation(*args, **kwargs)
        if not operation:
            return operation
        responses = operation["responses"]
        if "json" in _export_formats(operation):
            # Declare JSON too. With only */*, a generated client would expect a string of bytes.
            description = "The full record as the API returns it, or a list of them for a search."
            schema = {"description": description}
            responses["200"]["content"]["application/json"] = {"schema": schema}
        for status in self._error_statuses(has_body="requestBody" in operation):
            responses[str(status)] = _error_response(status)
        return operation

    def _error_statuses(self, *, has_body: bool) -> list[int]:
        statuses = [400, 503]
        if "{" in self.path:  # The path names a record or a format, which may not exist.
            statuses.append(404)
        if "{export_format}" not in self.path:  # An export ignores the Accept header.
            statuses.append(406)
        if has_body:
            statuses += [413, 415]
        if self.view.authentication_classes:
            statuses.append(401)
            if has_body:  # The route saves a dataset.
                statuses += [403, 409]
        if self.view.throttle_classes:
            statuses.append(429)
        return sorted(statuses)


def _error_response(status: int) -> dict[str, Any]:
    description, schema = ERROR_RESPONSES[status]
    response: dict[str, Any] = {"description": description}
    if status in (429, 503):
        response["headers"] = RETRY_AFTER
    response["content"] = {"application/json": {"schema": schema}}
    return response


def _export_formats(operation: dict[str, Any]) -> list[str]:
    """Return the formats that an export route offers, or [] for any other route."""
    for parameter in operation["parameters"]:
        if parameter["name"] == "export_format":
            return list(parameter["schema"]["enum"])
    return []


def _form_parameters(form: Form) -> Iterator[OpenApiParameter]:
    """Describe each field of a form, except ``units``, which every route has already."""
    for name, field in form.fields.items():
        if name == "units":
            continue
        options: dict[str, Any] = {}
        if type(field) is KeysField:  # Not its subclass KeyField, which takes a single key.
            options = {"many": True, "explode": True}
            if field.keys and name != "source":  # There are too many sources to list.
                options["enum"] = list(field.keys)
        yield OpenApiParameter(
            name, description=str(field.help_text), required=field.required, **options
        )


def _search_parameters() -> Iterator[OpenApiParameter]:
    filterset = DatasetFilter(QueryDict())
    yield from _form_parameters(filterset.form)
    # Each numeric property and each element has a ``_min`` and a ``_max`` parameter.
    for attribute in filterset.vocabulary.attributes.values():
        for name, help_text in bound_help_texts(attribute).items():
            yield OpenApiParameter(name, description=help_text)

"""Add to the OpenAPI schema what cannot be read off the serializers: filters, units and errors."""

from collections.abc import Iterator
from typing import Any

from django.forms import Form
from django.http import QueryDict
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from alloys.filtersets import DatasetFilter
from alloys.units import KINDS, SYSTEMS
from alloys.web.api.base import FormView
from alloys.web.forms import KeysField

FIELD_ERRORS = {
    "type": "object",
    "additionalProperties": {"type": "array", "items": {"type": "string"}},
    "example": {"uts_min": ["“abc” is not a number. Write, for example, 12 MPa or 12 ksi."]},
}
DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
REFUSALS: dict[int, tuple[str, dict[str, Any]]] = {
    400: ("What to change, by field.", FIELD_ERRORS),
    401: ("The token is missing or wrong.", DETAIL),
    403: ("The token's user may not do this.", DETAIL),
    404: ("Not found, or not published.", DETAIL),
    406: ("The Accept header rules out JSON.", DETAIL),
    409: ("The dataset has changed since `version`.", FIELD_ERRORS),
    413: ("The body is over the limit, which the message names.", FIELD_ERRORS),
    415: ("The body's media type or character set cannot be read.", DETAIL),
    429: ("Too many calculations and exports in a minute.", DETAIL),
    503: ("The site cannot answer for the moment.", DETAIL),
}
RETRY_AFTER = {
    "Retry-After": {"description": "In seconds.", "required": True, "schema": {"type": "integer"}}
}


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        units = OpenApiParameter(
            "units",
            enum=SYSTEMS,
            default="si",
            description="Of bare numbers in, and all numbers out.",
        )
        searches = self.method == "GET" and getattr(self.view, "takes_search", False)
        if isinstance(self.view, FormView):
            return [units, *_form_parameters(self.view.blank_form())]
        return [units, *(_search_parameters() if searches else ())]

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation: dict[str, Any] | None = super().get_operation(*args, **kwargs)
        if operation:
            if "json" in _export_formats(operation):
                # Under */* alone, a client would expect a string of bytes.
                shape = {"description": "In the detail shape; a list of them for a search."}
                operation["responses"]["200"]["content"]["application/json"] = {"schema": shape}
            for status in sorted(self._refusals(has_body="requestBody" in operation)):
                description, schema = REFUSALS[status]
                operation["responses"][str(status)] = {
                    "description": description,
                    **({"headers": RETRY_AFTER} if status in (429, 503) else {}),
                    "content": {"application/json": {"schema": schema}},
                }
        return operation

    def _refusals(self, *, has_body: bool) -> Iterator[int]:
        yield from (400, 503)
        if "{" in self.path:
            yield 404
        if "{export_format}" not in self.path:  # There the address picks the format.
            yield 406
        if has_body:
            yield from (413, 415)
        if self.view.authentication_classes:
            yield from (401, 403, 409) if has_body else (401,)
        if self.view.throttle_classes:
            yield 429


def _export_formats(operation: dict[str, Any]) -> list[str]:
    chosen = (own for own in operation["parameters"] if own["name"] == "export_format")
    return [name for own in chosen for name in own["schema"]["enum"]]


def _form_parameters(form: Form) -> Iterator[OpenApiParameter]:
    for name, field in form.fields.items():
        if name != "units":
            is_list = type(field) is KeysField
            choices = list(field.keys) if type(field) is KeysField and name != "source" else []
            yield OpenApiParameter(
                name,
                description=str(field.help_text),
                required=field.required,
                enum=choices or None,
                many=is_list or None,
                explode=is_list or None,
            )


def _search_parameters() -> Iterator[OpenApiParameter]:
    search = DatasetFilter(QueryDict())
    yield from _form_parameters(search.form)
    for key, measure in search.vocabulary.measures.items():
        symbols = dict.fromkeys(KINDS[measure.kind].unit(system).symbol for system in SYSTEMS)
        unit = f", in {' or '.join(symbols)}" if any(symbols) else ""
        for end, words in (("min", "at least"), ("max", "at most")):
            yield OpenApiParameter(f"{key}_{end}", description=f"{measure.label}, {words}{unit}.")

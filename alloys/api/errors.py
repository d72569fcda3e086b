"""Give every refusal one shape: ``{"field": ["what to change"]}``."""

from collections.abc import Iterator
from typing import Any

from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler


def flat_errors(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, ValidationError) and isinstance(error.detail, dict):
        error = ValidationError(
            {str(name): list(messages_in(own)) for name, own in error.detail.items()}
        )
    return exception_handler(error, context)


def messages_in(detail: Any) -> Iterator[str]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            prefix = "" if name == "non_field_errors" else f"{name}: "
            yield from (prefix + message for message in messages_in(inner))
    elif isinstance(detail, list):
        for place, inner in enumerate(detail):
            yield from messages_in({place: inner} if isinstance(inner, dict | list) else inner)
    else:
        yield str(detail)

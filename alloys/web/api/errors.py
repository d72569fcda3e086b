"""Give every refusal one shape: ``{"field": ["what to change"]}``."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from alloys.utils import printable

MOST_MESSAGES = 201  # For one field: all that a table's reader reports.
LONGEST_MESSAGE = 1000


def flat_errors(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return Response({"body": [_form_limits()]}, status=413)
    if isinstance(error, ParseError | ValidationError):
        by_field = error.detail if isinstance(error.detail, dict) else {"body": error.detail}
        error = ValidationError({str(name): _few(own) for name, own in by_field.items()})
    return exception_handler(error, context)


def _form_limits() -> str:
    return (
        f"A form holds at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 10**6} MB of text, "
        f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields and "
        f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Send a long table as a file."
    )


def _few(detail: Any) -> list[str]:
    messages = list(islice(messages_in(detail), MOST_MESSAGES + 1))
    return messages[:MOST_MESSAGES] + ["There are more."] * (len(messages) > MOST_MESSAGES)


def messages_in(detail: Any) -> Iterator[str]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            prefix = "" if name == "non_field_errors" else f"{name}: "
            yield from (prefix + message for message in messages_in(inner))
    elif isinstance(detail, list):
        for place, inner in enumerate(detail):
            yield from messages_in({place: inner} if isinstance(inner, dict | list) else inner)
    else:
        yield _shortened(printable(detail))


def _shortened(message: str) -> str:
    """DRF's own messages quote the whole input. What to change stands at either end."""
    half = LONGEST_MESSAGE // 2
    return f"{message[:half]}…{message[-half:]}" if len(message) > LONGEST_MESSAGE else message

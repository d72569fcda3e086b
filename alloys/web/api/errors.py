"""Give every API error the same format: ``{"field": ["what to change"]}``."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from alloys.utils import printable

# Per field. An uploaded file reports up to 200 errors, and one message to say that there are more.
MAX_MESSAGES = 201
MAX_MESSAGE_LENGTH = 1000  # characters


def flat_errors(error: Exception, context: dict[str, Any]) -> Response | None:
    """DRF's exception handler: turn nested error details into one list of messages per field."""
    if isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return Response({"body": [_form_limits_message()]}, status=413)
    if isinstance(error, ParseError | ValidationError):
        by_field = error.detail if isinstance(error.detail, dict) else {"body": error.detail}
        flat = {str(name): _first_messages(detail) for name, detail in by_field.items()}
        error = ValidationError(flat)
    return exception_handler(error, context)


def _form_limits_message() -> str:
    return (
        f"A form holds at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 10**6} MB of text, "
        f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields and "
        f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Send a long table as a file."
    )


def _first_messages(detail: Any) -> list[str]:
    messages = list(islice(messages_in(detail), MAX_MESSAGES + 1))
    if len(messages) > MAX_MESSAGES:
        return [*messages[:MAX_MESSAGES], "There are more errors than can be listed."]
    return messages


def messages_in(detail: Any) -> Iterator[str]:
    """Yield the messages in DRF's nested error detail, each after its path: "values: 2: …"."""
    if isinstance(detail, dict):
        for name, inner in detail.items():
            prefix = "" if name == "non_field_errors" else f"{name}: "
            yield from (prefix + message for message in messages_in(inner))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            if isinstance(inner, dict | list):
                yield from messages_in({index: inner})
            else:
                yield from messages_in(inner)
    else:
        yield _shortened(printable(detail))


def _shortened(message: str) -> str:
    """Cut out the middle of a long message, which is where DRF quotes the whole input."""
    if len(message) <= MAX_MESSAGE_LENGTH:
        return message
    half = MAX_MESSAGE_LENGTH // 2
    return f"{message[:half]}…{message[-half:]}"

"""Turn the errors that bad input can raise in a calculation into messages by field."""

from rest_framework.exceptions import ValidationError

from alloys.spreadsheets.cells import TableError
from alloys.web.api.errors import messages_in
from fatigue.laws import DomainError

INPUT_ERRORS = (ValidationError, DomainError, TableError)


def errors_by_field(error: Exception) -> dict[str, list[str]]:
    """Return the messages of one of INPUT_ERRORS, by the name of the field to change."""
    if isinstance(error, DomainError):
        return {error.parameter: [str(error)]}
    if isinstance(error, TableError):
        return {"file": [str(message) for message in error.errors]}
    details = getattr(error, "detail", {})
    return {str(field): list(messages_in(detail)) for field, detail in details.items()}

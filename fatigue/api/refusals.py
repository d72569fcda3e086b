"""Turn any refusal of a calculation into messages by field."""

from rest_framework.exceptions import ValidationError

from alloys.spreadsheets.cells import TableError
from alloys.web.api.errors import messages_in
from fatigue.laws import DomainError

REFUSALS = (ValidationError, DomainError, TableError)


def errors_of(error: Exception) -> dict[str, list[str]]:
    if isinstance(error, DomainError):
        return {error.parameter: [str(error)]}
    if isinstance(error, TableError):
        return {"file": list(map(str, error.problems))}
    detail = getattr(error, "detail", {})
    return {str(name): list(messages_in(own)) for name, own in detail.items()}

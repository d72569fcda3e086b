"""The parts of a search form that the search pages for alloys and for molds share."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.http import QueryDict

from alloys.units import KINDS, System
from alloys.web.links import to_query_string

from .vocabulary import NumericAttribute

Errors = Mapping[str, list[str]]  # Messages, by the name of the query parameter.


@dataclass(frozen=True)
class RequirementRow:
    """The minimum and maximum inputs for one property or element."""

    attribute: NumericAttribute  # The property or the element.
    unit: str  # Assumed for a number that is entered without a unit.
    min_text: str  # As the user entered it.
    max_text: str
    errors: list[str]


def requirement_row(
    attribute: NumericAttribute, params: QueryDict, errors: Errors, system: System
) -> RequirementRow:
    min_name, max_name = attribute.parameters
    return RequirementRow(
        attribute,
        unit=KINDS[attribute.kind].unit(system).symbol,
        min_text=str(params.get(min_name, "")),
        max_text=str(params.get(max_name, "")),
        errors=[*errors.get(min_name, []), *errors.get(max_name, [])],
    )


def errors_with_links(params: QueryDict, errors: Errors) -> list[tuple[str, list[str], str]]:
    """Return each bad parameter's name, its messages, and a link to the search without it."""
    return [
        (name, messages, to_query_string(params, **{name: None}))
        for name, messages in errors.items()
    ]

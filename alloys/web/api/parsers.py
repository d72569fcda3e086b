"""Parse JSON request bodies, after checking that the result will fit in memory."""

import json
import re
from typing import IO, Any, NoReturn

from django.conf import settings
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import BaseParser

from alloys.spreadsheets.time_limit import check_time_limit

MAX_DEPTH = 20
MAX_OBJECTS = 200_000  # Lists, objects and strings. Each takes far more memory than its text.
MAX_VALUES = 2_100_000  # Enough for the longest load history and the rest of its request.
# A JSON string, even one that lacks its closing quote.
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def _reject_nan_and_infinity(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a finite number")


def bounded_json(text: str) -> Any:
    """Parse JSON, or raise a ``ValueError`` that says what to change."""
    check_time_limit(size=len(text))
    without_strings, string_count = _STRING.subn("", text, MAX_OBJECTS + 1)
    if string_count + without_strings.count("[") + without_strings.count("{") > MAX_OBJECTS:
        raise ValueError(f"The JSON has more than {MAX_OBJECTS:,} lists, objects and strings.")
    if without_strings.count(",") > MAX_VALUES:
        raise ValueError(
            "The JSON has too many values. A load history may have at most 2,000,000 points."
        )
    depth = 0
    for bracket in re.finditer(r"[][{}]", without_strings):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MAX_DEPTH:
            raise ValueError(f"The JSON is nested too deeply: the limit is {MAX_DEPTH} levels.")
        if depth <= 0:
            break  # The top-level value has ended; json.loads rejects anything after it.
    try:
        return json.loads(text, parse_constant=_reject_nan_and_infinity)
    except ValueError as error:
        raise ValueError(f"JSON parse error - {error}") from None


class ShallowJSONParser(BaseParser):
    """Parses JSON with limits on its depth and its number of values.

    DRF's JSONParser applies Django's size limit for forms, which is too low for a load history.
    """

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        encoding = (parser_context or {}).get("encoding", settings.DEFAULT_CHARSET)
        try:
            return bounded_json(stream.read().decode(encoding))
        except (UnicodeError, LookupError):
            raise ValidationError({"body": ["Send the JSON as UTF-8."]}) from None
        except ValueError as error:
            raise ValidationError({"body": [str(error)]}) from None

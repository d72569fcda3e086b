"""Read JSON whose size in memory is known to be bounded before it is built."""

import json
import re
from itertools import accumulate
from typing import IO, Any, NoReturn

from django.conf import settings
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import BaseParser

from alloys.spreadsheets.time_limit import check_time_limit

DEEPEST = 20
MOST_PARTS = 200_000  # Lists, objects and strings, each of which costs far more than its text.
MOST_VALUES = 2_100_000  # The longest load history, and room for the rest of its request.
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a finite number")


def bounded_json(text: str) -> Any:
    """Parse JSON, or raise a ``ValueError`` that says what to change."""
    check_time_limit(size=len(text))
    outline, strings = _STRING.subn("", text, MOST_PARTS + 1)
    if strings + outline.count("[") + outline.count("{") > MOST_PARTS:
        raise ValueError(f"The JSON has more than {MOST_PARTS:,} lists, objects and strings.")
    if outline.count(",") > MOST_VALUES:
        raise ValueError("The JSON has too many values. A history's limit is 2,000,000 points.")
    steps = (1 if bracket[0] in "[{" else -1 for bracket in re.finditer(r"[][{}]", outline))
    for depth in accumulate(steps):
        if depth > DEEPEST:
            raise ValueError(f"The JSON is nested too deeply: the limit is {DEEPEST} levels.")
        if depth <= 0:
            break  # The parser refuses whatever follows.
    try:
        return json.loads(text, parse_constant=_refuse_constant)
    except ValueError as error:
        raise ValueError(f"JSON parse error - {error}") from None


class ShallowJSONParser(BaseParser):
    """Not DRF's own, whose bodies fall under the limit for forms, too low for a long history."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        encoding = (parser_context or {}).get("encoding", settings.DEFAULT_CHARSET)
        try:
            return bounded_json(stream.read().decode(encoding))
        except (UnicodeError, LookupError):
            raise ValidationError({"body": ["Send the JSON as UTF-8."]}) from None
        except ValueError as error:
            raise ValidationError({"body": [str(error)]}) from None

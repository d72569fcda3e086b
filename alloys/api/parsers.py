from typing import IO, Any

from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.parsers import JSONParser


class ShallowJSONParser(JSONParser):
    def parse(self, stream: IO[Any], *args: Any, **kwargs: Any) -> Any:
        try:
            return super().parse(stream, *args, **kwargs)
        except RecursionError:
            raise ValidationError({"body": ["The JSON is nested too deeply."]}) from None
        except ParseError as error:
            raise ValidationError({"body": [str(error.detail)]}) from None

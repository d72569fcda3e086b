"""What every API route shares: strict checks of query parameters, and a unit system."""

from typing import Any

from django.http import QueryDict
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.views import APIView

from alloys.units import SYSTEMS, System
from alloys.utils import unknown_name_message
from alloys.web.forms import StrictForm, parameter_errors, system_of


def requested_units(text: object) -> System:
    """Return the unit system that a request names; SI by default."""
    if text in (None, ""):
        return "si"
    if system := system_of(text):
        return system
    raise ValidationError({"units": [unknown_name_message(text, "unit system", SYSTEMS)]})


class StrictView(APIView):
    """An API view that answers 400 to an unknown or repeated query parameter."""

    parameters: tuple[str, ...] = ()  # The query parameters allowed besides "units".
    repeatable: tuple[str, ...] = ()  # The parameters that may appear more than once.
    system: System = "si"

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.check_parameters(request)
        self.system = requested_units(request.query_params.get("units"))

    def check_parameters(self, request: Request) -> None:
        known = ("units", *self.parameters)
        errors = parameter_errors(request.query_params, known, self.repeatable)
        if errors:
            raise ValidationError(errors)

    def get_serializer_context(self) -> dict[str, Any]:
        return {"request": self.request, "system": self.system}


class FormView(StrictView):
    """A route whose parameters are the fields of a form. The form also gives its OpenAPI schema."""

    form_class: type[StrictForm]
    form: Any

    @classmethod
    def blank_form(cls) -> StrictForm:
        return cls.form_class(QueryDict())

    def form_for(self, request: Request) -> StrictForm:
        return self.form_class(request.query_params)

    def check_parameters(self, request: Request) -> None:
        self.form = self.form_for(request)
        if self.form.problems:
            raise ValidationError(self.form.problems)

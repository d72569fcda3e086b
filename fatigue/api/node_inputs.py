"""The request serializer of the route that takes FE results. Its page uses it too.

Validation reads the data, and returns it in place of the raw fields.
"""

from typing import Any, get_args

from rest_framework import serializers

from fatigue.laws.tensors import Equivalent
from fatigue.readers.nodes import HTTP_LIMITS, read_nodes

from .fields import KtInput, MeanStressMethodInput, TableInput
from .inputs import MaterialSerializer
from .tables import TableChoicesSerializer


class NodesSerializer(TableChoicesSerializer, MaterialSerializer):
    """A material and a table of elastic finite element results."""

    file = TableInput(
        help_text="Columns: node and an elastic stress: an amplitude with an optional mean, a "
        "maximum and a minimum, or the components of a tensor."
    )
    equivalent = serializers.ChoiceField(
        get_args(Equivalent),
        required=False,
        allow_null=True,
        help_text="How a tensor is reduced. By default, `principal` for gray and white iron, and "
        "`signed-von-mises` for other alloys.",
    )
    kt = KtInput()
    mean_stress_method = MeanStressMethodInput(
        help_text="swt by default if the table has mean stresses."
    )
    download = serializers.BooleanField(default=False, help_text="Return the whole table as CSV.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        validated = super().validate(attrs)
        table = read_nodes(
            attrs["file"],
            self.context["system"],
            HTTP_LIMITS,
            equivalent=attrs.get("equivalent"),
            is_brittle=validated["material"].is_brittle,
        )
        return validated | {
            "table": table,
            "kt": attrs.get("kt") or 1,
            "method": attrs.get("mean_stress_method"),
            "download": attrs["download"],
        }

"""The request serializer of the route that takes FE results. Its page uses it too.

Validation reads the data, and returns it in place of the raw fields.
"""

from typing import Any

from rest_framework import serializers

from fatigue.readers.nodes import HTTP_LIMITS, read_nodes

from .fields import KtInput, MeanStressMethodInput, TableInput
from .inputs import MaterialSerializer
from .tables import TableChoicesSerializer


class NodesSerializer(TableChoicesSerializer, MaterialSerializer):
    """A material and a table of elastic finite element results."""

    file = TableInput(
        help_text="Columns: node, elastic stress amplitude and, optionally, mean stress."
    )
    kt = KtInput()
    mean_stress_method = MeanStressMethodInput(
        help_text="swt by default if the table has mean stresses."
    )
    download = serializers.BooleanField(default=False, help_text="Return the whole table as CSV.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return super().validate(attrs) | {
            "table": read_nodes(attrs["file"], self.context["system"], HTTP_LIMITS),
            "kt": attrs.get("kt") or 1,
            "method": attrs.get("mean_stress_method"),
            "download": attrs["download"],
        }

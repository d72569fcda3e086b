"""The page that computes the life at each node of finite element results."""

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_http_methods

from fatigue.api.node_inputs import NodesSerializer
from fatigue.api.views import lives_csv_response
from fatigue.calculators.nodes import node_lives
from fatigue.readers.nodes import HTTP_LIMITS, read_nodes

from .calculator import CalculatorPage, Input
from .loads import KT_INPUT
from .uploads import EXAMPLE_DATASET, METHODS_SWT_FIRST, WORST_LISTED, request_body

NODES_EXAMPLE = {
    "dataset": EXAMPLE_DATASET,
    "pasted": (
        "Node,Stress amplitude (MPa),Mean stress (MPa)\n"
        "101,260,40\n"
        "102,340,60\n"
        "103,410,0\n"
        "104,150,-200"
    ),
}
NODES_INPUTS = (
    KT_INPUT,
    Input(
        "mean_stress_method",
        "Mean stress method",
        choices=(("", "Smith-Watson-Topper if mean stress is given"), *METHODS_SWT_FIRST),
    ),
    Input(
        "equivalent",
        "Reduce a tensor to",
        choices=(
            ("", "Whichever suits the alloy"),
            ("principal", "Largest principal stress"),
            ("signed-von-mises", "Von Mises stress"),
        ),
    ),
)


@require_http_methods(["GET", "HEAD", "POST"])
def fe_results(request: HttpRequest) -> HttpResponseBase:
    """Show the nodes with the shortest lives, or return the whole table as CSV."""
    calculator = CalculatorPage(request, NODES_EXAMPLE)
    context = calculator.attempt(
        lambda: _calculate_node_lives(calculator),
        lambda upload: read_nodes(upload, calculator.system, HTTP_LIMITS),
    )
    if "csv_response" in context:
        csv_response: HttpResponseBase = context["csv_response"]
        return csv_response
    context["inputs"] = calculator.form_fields(*NODES_INPUTS)
    return calculator.respond("fatigue/nodes.html", context | calculator.material_context())


def _calculate_node_lives(calculator: CalculatorPage) -> dict[str, Any]:
    """Return the template's context, or only "csv_response" if the user asked to download."""
    validated = calculator.validated(NodesSerializer, request_body(calculator, NODES_INPUTS))
    material = validated["material"]
    lives = node_lives(
        material, validated["table"], validated["kt"], validated["method"], calculator.system
    )
    if "download" in calculator.request.POST:
        # Write the CSV here, inside ``attempt``, which catches the error if it takes too long.
        return {"csv_response": lives_csv_response(lives, material, calculator.system)}
    calculator.record_used_material(material)
    row_count = lives.cycles.size
    calculator.record_used_table("FE results", f"{row_count:,} row{pluralize(row_count)}")
    # If the table has tensors, a warning says how they were reduced.
    calculator.record_used_inputs(*(field for field in NODES_INPUTS if field.name != "equivalent"))
    return {
        "material": material,
        "lives": lives,
        "worst_rows": lives.worst(WORST_LISTED),
        "warnings": lives.warnings,
    }

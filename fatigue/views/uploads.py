"""The two pages that compute lives from a table: a load history, and finite element results."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_http_methods

from fatigue.api.upload_inputs import DamageSerializer, NodesSerializer
from fatigue.api.views import lives_csv_response
from fatigue.calculators.damage import damage_of
from fatigue.calculators.nodes import node_lives
from fatigue.plots.damage import range_mean_plot

from .calculator import MEAN_STRESS_METHODS, CalculatorPage, Input
from .loads import KT_INPUT

WORST_LISTED = 15  # How many of the worst hysteresis loops or nodes a page lists.
EXAMPLE_DATASET = "65-45-12-as-cast-shah-tartaglia-2015"
METHODS_SWT_FIRST = tuple(reversed(MEAN_STRESS_METHODS))  # SWT is Smith-Watson-Topper.

HISTORY_EXAMPLE = {
    "dataset": EXAMPLE_DATASET,
    # The example history of ASTM E1049, times 90 MPa.
    "pasted": "Stress (MPa)\n-180\n90\n-270\n450\n-90\n270\n-360\n360\n-180",
}
HISTORY_INPUTS = (
    Input(
        "quantity",
        "History given as",
        choices=(("elastic_stress", "Elastic stress"), ("strain", "Local strain")),
    ),
    Input("scale", "Scale factor", default="1"),
    KT_INPUT,
    Input("mean_stress_method", "Mean stress method", choices=METHODS_SWT_FIRST),
)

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
)


@require_http_methods(["GET", "HEAD", "POST"])
def load_history(request: HttpRequest) -> HttpResponse:
    calculator = CalculatorPage(request, HISTORY_EXAMPLE)
    context = calculator.attempt(lambda: _calculate_damage(calculator))
    context["inputs"] = calculator.form_fields(*HISTORY_INPUTS)
    return calculator.respond("fatigue/history.html", context | calculator.material_context())


@require_http_methods(["GET", "HEAD", "POST"])
def fe_results(request: HttpRequest) -> HttpResponseBase:
    """Show the nodes with the shortest lives, or return the whole table as CSV."""
    calculator = CalculatorPage(request, NODES_EXAMPLE)
    context = calculator.attempt(lambda: _calculate_node_lives(calculator))
    if "csv_response" in context:
        csv_response: HttpResponseBase = context["csv_response"]
        return csv_response
    context["inputs"] = calculator.form_fields(*NODES_INPUTS)
    return calculator.respond("fatigue/nodes.html", context | calculator.material_context())


def _request_body(calculator: CalculatorPage, inputs: tuple[Input, ...]) -> dict[str, Any]:
    options = calculator.filled_in(*(field.name for field in inputs))
    return calculator.material_body() | options | {"file": calculator.read_table()}


def _calculate_damage(calculator: CalculatorPage) -> dict[str, Any]:
    validated = calculator.validated(DamageSerializer, _request_body(calculator, HISTORY_INPUTS))
    material = validated["material"]
    history = validated["history"]
    damage = damage_of(
        material, history, validated["quantity"], validated["method"], calculator.system
    )
    kind = "strain" if validated["quantity"] == "strain" else "stress"
    calculator.record_used_material(material)
    calculator.record_used_table("History", f"{history.size:,} points")
    # Kt applies only to a history of stress.
    calculator.record_used_inputs(
        *(field for field in HISTORY_INPUTS if field != KT_INPUT or kind == "stress")
    )
    return {
        "material": material,
        "damage": damage,
        "kind": kind,
        "point_count": history.size,
        "worst_loops": damage.worst_loops(WORST_LISTED),
        "warnings": validated["notes"] + damage.warnings,
        "plot": range_mean_plot(damage.loops, kind, calculator.system) if damage.blocks else None,
    }


def _calculate_node_lives(calculator: CalculatorPage) -> dict[str, Any]:
    """Return the template's context, or only "csv_response" if the user asked to download."""
    validated = calculator.validated(NodesSerializer, _request_body(calculator, NODES_INPUTS))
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
    calculator.record_used_inputs(*NODES_INPUTS)
    return {
        "material": material,
        "lives": lives,
        "worst_rows": lives.worst(WORST_LISTED),
        "warnings": lives.warnings,
    }

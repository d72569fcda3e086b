"""The two pages that compute lives from a table: a load history, and FE results."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_http_methods

from fatigue.api.upload_inputs import DamageSerializer, NodesSerializer
from fatigue.api.views import lives_csv_response
from fatigue.calculators.damage import damage_of
from fatigue.calculators.nodes import node_lives
from fatigue.plots.damage import range_mean_plot

from .calculator import MEAN_STRESS_METHODS, CalculatorPage, Input

WORST_LISTED = 15  # How many of the worst loops or nodes a page lists.
EXAMPLE_DATASET = "65-45-12-as-cast-shah-tartaglia-2015"
KT_INPUT = Input("kt", "Stress concentration Kt", placeholder="1")
METHODS_SWT_FIRST = tuple(reversed(MEAN_STRESS_METHODS))

HISTORY_EXAMPLE = {
    "dataset": EXAMPLE_DATASET,
    # The example history of ASTM E1049, times 90 MPa.
    "pasted": "Stress (MPa)\n-180\n90\n-270\n450\n-90\n270\n-360\n360\n-180",
    "mean_stress_method": "swt",
}
HISTORY_INPUTS = (
    Input(
        "quantity",
        "The history is",
        choices=(("elastic_stress", "Elastic stress"), ("strain", "Local strain")),
    ),
    Input("scale", "Multiply it by", placeholder="1"),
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
        choices=(("", "Smith-Watson-Topper if there are means"), *METHODS_SWT_FIRST),
    ),
)


@require_http_methods(["GET", "HEAD", "POST"])
def load_history(request: HttpRequest) -> HttpResponse:
    page = CalculatorPage(request, HISTORY_EXAMPLE)
    context = page.attempt(lambda: _calculate_damage(page))
    context["inputs"] = page.form_fields(*HISTORY_INPUTS)
    return page.respond("fatigue/history.html", context | page.material_context())


@require_http_methods(["GET", "HEAD", "POST"])
def fe_results(request: HttpRequest) -> HttpResponseBase:
    """Show the nodes with the shortest lives, or return the whole table as CSV."""
    page = CalculatorPage(request, NODES_EXAMPLE)
    context = page.attempt(lambda: _calculate_node_lives(page))
    if "download" in request.POST and not page.errors:
        return lives_csv_response(context["lives"], context["material"], page.system)
    context["inputs"] = page.form_fields(*NODES_INPUTS)
    return page.respond("fatigue/nodes.html", context | page.material_context())


def _request_body(page: CalculatorPage, inputs: tuple[Input, ...]) -> dict[str, Any]:
    options = page.filled_in(*(field.name for field in inputs))
    return page.material_body() | options | {"file": page.read_table()}


def _calculate_damage(page: CalculatorPage) -> dict[str, Any]:
    validated = page.validated(DamageSerializer, _request_body(page, HISTORY_INPUTS))
    material = validated["material"]
    history = validated["history"]
    damage = damage_of(material, history, validated["quantity"], validated["method"], page.system)
    kind = "strain" if validated["quantity"] == "strain" else "stress"
    return {
        "material": material,
        "damage": damage,
        "kind": kind,
        "point_count": history.size,
        "worst_loops": damage.worst_loops(WORST_LISTED),
        "warnings": validated["notes"] + damage.warnings,
        "plot": range_mean_plot(damage.loops, kind, page.system) if damage.blocks else None,
    }


def _calculate_node_lives(page: CalculatorPage) -> dict[str, Any]:
    validated = page.validated(NodesSerializer, _request_body(page, NODES_INPUTS))
    material = validated["material"]
    lives = node_lives(
        material, validated["table"], validated["kt"], validated["method"], page.system
    )
    return {
        "material": material,
        "lives": lives,
        "worst_rows": lives.worst(WORST_LISTED),
        "warnings": lives.warnings,
    }

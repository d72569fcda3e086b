"""The calculators that take a table: a load history, and FE results."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_http_methods

from fatigue.api.uploads import DamageSerializer, NodesSerializer
from fatigue.api.views import lives_as_csv
from fatigue.calculators.damage import damage_of
from fatigue.calculators.nodes import node_lives
from fatigue.plots.damage import range_mean_plot

from .calculator import METHODS, Input, Page

LISTED = 15
IRON = "65-45-12-as-cast-shah-tartaglia-2015"
KT = Input("kt", "Stress concentration Kt", placeholder="1")
# The sequence of ASTM E1049's own example, times 90 MPa.
HISTORY_EXAMPLE = {
    "dataset": IRON,
    "pasted": "Stress (MPa)\n" + "\n".join(str(90 * n) for n in (-2, 1, -3, 5, -1, 3, -4, 4, -2)),
    "mean_stress_method": "swt",
}
NODES_EXAMPLE = {
    "dataset": IRON,
    "pasted": (
        "Node,Stress amplitude (MPa),Mean stress (MPa)\n101,260,40\n102,340,60\n103,410,0\n"
        "104,150,-200"
    ),
}


@require_http_methods(["GET", "HEAD", "POST"])
def history(request: HttpRequest) -> HttpResponse:
    page = Page.opened(request, HISTORY_EXAMPLE)

    def calculate() -> dict[str, Any]:
        options = page.body("quantity", "scale", "kt", "mean_stress_method")
        given = page.validated(DamageSerializer, page.material() | options | page.table())
        found = damage_of(
            given["material"], given["history"], given["quantity"], given["method"], page.system
        )
        kind = "strain" if given["quantity"] == "strain" else "stress"
        return {
            "material": given["material"],
            "result": found,
            "kind": kind,
            "points": given["history"].size,
            "worst": found.worst(LISTED),
            "warnings": given["notes"] + found.warnings,
            "plots": [range_mean_plot(found.loops, kind, page.system)] if found.blocks else [],
        }

    result = page.attempt(calculate)
    inputs = page.inputs(
        Input(
            "quantity",
            "The history is",
            choices=(("elastic_stress", "Elastic stress"), ("strain", "Local strain")),
        ),
        Input("scale", "Multiply it by", placeholder="1"),
        KT,
        Input("mean_stress_method", "Mean stress method", choices=METHODS[::-1]),
    )
    return page.render("history", result | page.material_inputs() | {"inputs": inputs})


@require_http_methods(["GET", "HEAD", "POST"])
def nodes(request: HttpRequest) -> HttpResponseBase:
    page = Page.opened(request, NODES_EXAMPLE)

    def calculate() -> dict[str, Any]:
        given = page.validated(
            NodesSerializer, page.material() | page.body("kt", "mean_stress_method") | page.table()
        )
        lives = node_lives(
            given["material"], given["table"], given["kt"], given["method"], page.system
        )
        if "download" in request.POST:
            return {"download": lives_as_csv(lives, given["material"], page.system)}
        return {
            "material": given["material"],
            "lives": lives,
            "worst": lives.worst(LISTED),
            "warnings": lives.warnings,
        }

    result = page.attempt(calculate)
    download: HttpResponseBase | None = result.get("download")
    if download:
        return download
    methods = (("", "Smith-Watson-Topper if there are means"), *METHODS[::-1])
    inputs = page.inputs(KT, Input("mean_stress_method", "Mean stress method", choices=methods))
    return page.render("nodes", result | page.material_inputs() | {"inputs": inputs})

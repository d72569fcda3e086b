"""The page that computes the life under a load history."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_http_methods

from alloys.spreadsheets.upload import TableUpload
from fatigue.api.history_inputs import KIND_BY_QUANTITY, DamageSerializer
from fatigue.calculators.damage import damage_of
from fatigue.plots.damage import range_mean_plot
from fatigue.readers.block_programs import BlockProgram
from fatigue.readers.histories import MAX_POINTS_OVER_HTTP, Loading, read_loading

from .calculator import CalculatorPage, Input
from .loads import KT_INPUT
from .uploads import EXAMPLE_DATASET, METHODS_SWT_FIRST, WORST_LISTED, request_body

HISTORY_EXAMPLE = {
    "dataset": EXAMPLE_DATASET,
    # The example history of ASTM E1049, times 90 MPa.
    "pasted": "Stress (MPa)\n-180\n90\n-270\n450\n-90\n270\n-360\n360\n-180",
}
QUANTITY_INPUT = Input(
    "quantity",
    "History given as",
    choices=(
        ("from_headings", "From headings"),
        ("elastic_stress", "Elastic stress"),
        ("strain", "Local strain"),
    ),
)
HISTORY_INPUTS = (
    QUANTITY_INPUT,
    Input("scale", "Scale factor", default="1"),
    KT_INPUT,
    Input("mean_stress_method", "Mean stress method", choices=METHODS_SWT_FIRST),
)


@require_http_methods(["GET", "HEAD", "POST"])
def load_history(request: HttpRequest) -> HttpResponse:
    calculator = CalculatorPage(request, HISTORY_EXAMPLE)
    calculator.params.setdefault("quantity", "from_headings")  # The select shows this first.
    context = calculator.attempt(
        lambda: _calculate_damage(calculator), lambda upload: _read_loads(calculator, upload)
    )
    context["inputs"] = calculator.form_fields(*HISTORY_INPUTS)
    return calculator.respond("fatigue/history.html", context | calculator.material_context())


def _read_loads(calculator: CalculatorPage, upload: TableUpload) -> Loading:
    kind = KIND_BY_QUANTITY.get(calculator.text("quantity"))
    has_scale = bool(calculator.text("scale"))
    return read_loading(upload, kind, calculator.system, MAX_POINTS_OVER_HTTP, has_scale=has_scale)


def _calculate_damage(calculator: CalculatorPage) -> dict[str, Any]:
    validated = calculator.validated(DamageSerializer, request_body(calculator, HISTORY_INPUTS))
    material = validated["material"]
    history = validated["history"]
    damage = damage_of(
        material, history, validated["quantity"], validated["method"], calculator.system
    )
    kind = "strain" if validated["quantity"] == "strain" else "stress"
    calculator.record_used_material(material)
    is_program = isinstance(history, BlockProgram)
    row_count = history.counts.size if is_program else history.size
    row_name = "level" if is_program else "point"
    calculator.record_used_table("History", f"{row_count:,} {row_name}{pluralize(row_count)}")
    if calculator.text("quantity") == "from_headings":
        quantity = dict(QUANTITY_INPUT.choices)[validated["quantity"]]
        calculator.record_used("quantity", QUANTITY_INPUT.label, quantity, "how the table was read")
    # Kt applies only to a history of stress.
    calculator.record_used_inputs(
        *(field for field in HISTORY_INPUTS if field != KT_INPUT or kind == "stress")
    )
    return {
        "material": material,
        "damage": damage,
        "kind": kind,
        "is_program": is_program,
        "row_count": row_count,
        "cycle_count": history.counts.sum() if is_program else damage.loops.cycles.size,
        "worst_loops": damage.worst_loops(WORST_LISTED),
        "warnings": validated["notes"] + damage.warnings,
        "plot": range_mean_plot(damage.loops, kind, calculator.system) if damage.blocks else None,
    }

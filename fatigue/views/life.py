"""The life page and the sensitivity page, which take the same material and load."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fatigue.api.inputs import LOAD_KINDS, LifeSerializer, SensitivitySerializer
from fatigue.calculators.life import allowable_amplitudes, life_under, target_life_warnings
from fatigue.calculators.materials import LABELS
from fatigue.calculators.sensitivity import study_sensitivity
from fatigue.plots.life import life_plot, loop_plot, tornado_plot

from .calculator import MEAN_STRESS_METHODS, CalculatorPage, Input

STRESS_LOAD_CHOICES = (
    ("stress_amplitude", "True local stress"),
    ("elastic_stress_amplitude", "Elastic stress (Neuber's rule)"),
)
LOAD_CHOICES = (("strain_amplitude", "Local strain"), *STRESS_LOAD_CHOICES)
LOAD_INPUTS = (
    Input("load", "Load given as", choices=LOAD_CHOICES),
    Input("strain_amplitude", "Strain amplitude", "strain", placeholder="0.002 or 0.2 %"),
    Input("stress_amplitude", "Stress amplitude", "stress"),
    Input("elastic_stress_amplitude", "Elastic stress amplitude", "stress"),
    Input("kt", "Stress concentration Kt", placeholder="1"),
    Input("mean_stress", "Local mean stress", "stress", placeholder="0"),
    Input("mean_stress_method", "Mean stress method", choices=MEAN_STRESS_METHODS),
)
TARGET_LIFE_INPUT = Input("target_life", "Target life", "cycles", placeholder="optional")
CHANGE_INPUT = Input("change", "Change each input by", placeholder="10 %")

LIFE_EXAMPLE = {
    "dataset": "65-45-12-as-cast-shah-tartaglia-2015",
    "strain_amplitude": "0.25 %",
    "target_life": "1e6",
}
SENSITIVITY_EXAMPLE = {
    "dataset": "class-40-as-cast-shah-tartaglia-2015",
    "stress_amplitude": "186 MPa",
    "change": "10 %",
}


@require_safe
def fatigue_life(request: HttpRequest) -> HttpResponse:
    calculator = CalculatorPage(request, LIFE_EXAMPLE)
    results = calculator.attempt(lambda: _calculate_life(calculator))
    context = _page_context(calculator, results, TARGET_LIFE_INPUT)
    return calculator.respond("fatigue/life.html", context)


@require_safe
def sensitivity_study(request: HttpRequest) -> HttpResponse:
    calculator = CalculatorPage(request, SENSITIVITY_EXAMPLE)
    results = calculator.attempt(lambda: _calculate_sensitivity(calculator))
    context = _page_context(calculator, results, CHANGE_INPUT)
    return calculator.respond("fatigue/sensitivity.html", context)


def _calculate_life(calculator: CalculatorPage) -> dict[str, Any]:
    body = calculator.material_body() | _load_body(calculator) | calculator.filled_in("target_life")
    validated = calculator.validated(LifeSerializer, body)
    material = validated["material"]
    load = validated["load"]
    life = life_under(material, load, calculator.system)
    total_strain = life.strain_amplitude or 1  # With no load, both shares are 0.
    results = {
        "material": material,
        "load": load,
        "life": life,
        "elastic_percent": 100 * life.elastic_strain / total_strain,
        "plastic_percent": 100 * life.plastic_strain / total_strain,
        "warnings": list(life.warnings),
    }
    if target_life := validated["target_life"]:
        results["target_life"] = target_life
        results["allowable"] = allowable_amplitudes(material, load, target_life)
        results["warnings"] += target_life_warnings(material, load, target_life, calculator.system)
    results["plots"] = [
        life_plot(material.law, life, load),
        loop_plot(material.law, life, load, calculator.system),
    ]
    return results


def _calculate_sensitivity(calculator: CalculatorPage) -> dict[str, Any]:
    body = calculator.material_body() | _load_body(calculator) | calculator.filled_in("change")
    validated = calculator.validated(SensitivitySerializer, body)
    material = validated["material"]
    change = validated["change"]
    study = study_sensitivity(material, validated["load"], change, calculator.system)
    return {
        "material": material,
        "study": study,
        "change_percent": f"{change * 100:g}",
        "rows": [(LABELS[variation.parameter], variation) for variation in study.rows],
        "warnings": study.warnings,
        "plot": tornado_plot(study, change),
    }


def _load_body(calculator: CalculatorPage) -> dict[str, Any]:
    """Return the load as the API's serializers take it.

    The form sends all three amplitudes but shows only the one that its ``load`` selector names, so
    the others are ignored. A URL written by hand may have no ``load``. Then all of them are used.
    """
    selected = calculator.text("load")
    if selected in LOAD_KINDS:
        names = [selected]
        if selected == "elastic_stress_amplitude":
            names.append("kt")
    else:
        names = [*LOAD_KINDS, "kt"]
    return calculator.filled_in(*names, "mean_stress", "mean_stress_method")


def _page_context(
    calculator: CalculatorPage, results: dict[str, Any], last_input: Input
) -> dict[str, Any]:
    """Add the form to the results. The two pages' forms differ only in ``last_input``."""
    selected = calculator.text("load")
    if selected not in LOAD_KINDS:  # Make the form show the amplitude that the URL gives.
        filled_kinds = [kind for kind in LOAD_KINDS if calculator.text(kind)]
        selected = filled_kinds[0] if filled_kinds else "strain_amplitude"
        calculator.params["load"] = selected

    # The API reports a missing amplitude on strain_amplitude, which the form may be hiding.
    if "strain_amplitude" in calculator.errors and not calculator.text(selected):
        calculator.errors = {selected: ["Give the amplitude."]}

    context = results | calculator.material_context()
    context["inputs"] = calculator.form_fields(*LOAD_INPUTS, last_input)
    # A link from one page to the other carries all its inputs, so both pages accept both.
    parameter_warnings = calculator.unknown_parameter_warnings(
        TARGET_LIFE_INPUT.name, CHANGE_INPUT.name
    )
    context["warnings"] = parameter_warnings + results.get("warnings", [])
    return context

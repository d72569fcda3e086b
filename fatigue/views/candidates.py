"""The page that checks several alloys against several load cases.

Its form has two grids of inputs: one of load cases, and one of candidate alloys. Load case number C
has the parameters ``case_C`` (its name), ``life_C``, ``load_C`` and ``mean_C``. The candidate in
row R has ``dataset_R``, and ``load_C_R`` if it needs its own amplitude in case C. In this module,
``cases`` and ``rows`` are lists of those numbers.

With no parameters, the page shows a published study of a light-rail wheel hub.
"""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from alloys.units import KINDS
from fatigue.api.inputs import CandidatesSerializer
from fatigue.calculators import hub
from fatigue.calculators.candidates import MAX_CANDIDATES, MAX_CASES
from fatigue.plots.candidates import candidate_plots

from .calculator import MEAN_STRESS_METHODS, CalculatorPage, Input
from .life import STRESS_LOAD_CHOICES
from .pickers import material_choices

PLOTTED_WHEN_RANKING = 6  # How many of the best datasets are plotted when all are ranked.
CASE_NUMBERS = range(1, MAX_CASES + 1)
ROW_NUMBERS = range(1, MAX_CANDIDATES + 1)
STRESS_PARAMETERS = [
    *(f"mean_{case}" for case in CASE_NUMBERS),
    *(f"load_{case}" for case in CASE_NUMBERS),
    *(f"load_{case}_{row}" for case in CASE_NUMBERS for row in ROW_NUMBERS),
]
PARAMETER_KINDS = dict.fromkeys(STRESS_PARAMETERS, "stress")
INPUTS = (
    Input("load", "Stresses given as", choices=STRESS_LOAD_CHOICES),
    Input("mean_stress_method", "Mean stress method", choices=MEAN_STRESS_METHODS),
)


@require_safe
def candidates(request: HttpRequest) -> HttpResponse:
    calculator = CalculatorPage(
        request, hub.as_parameters(hub.published_datasets()), PARAMETER_KINDS
    )
    cases = [case for case in CASE_NUMBERS if calculator.filled_in(f"life_{case}", f"load_{case}")]
    rows = [row for row in ROW_NUMBERS if calculator.text(f"dataset_{row}")]
    is_ranking = calculator.text("rank") == "all" or not rows
    has_chosen_datasets = any(f"dataset_{row}" in request.GET for row in rows)

    context = calculator.attempt(lambda: _calculate(calculator, cases, [] if is_ranking else rows))
    context |= _form_context(calculator, cases, rows)
    context["is_ranking"] = is_ranking
    context["is_example"] = not has_chosen_datasets and not is_ranking
    return calculator.respond("fatigue/candidates.html", context)


def _calculate(calculator: CalculatorPage, cases: list[int], rows: list[int]) -> dict[str, Any]:
    """Check the candidates in ``rows``. With no rows, rank the whole catalogue."""
    body: dict[str, Any] = {
        "load_cases": [_load_case_body(calculator, case, rows) for case in cases]
    }
    if rows:
        body["datasets"] = [calculator.text(f"dataset_{row}") for row in rows]
        body |= calculator.filled_in("estimate")
    validated = calculator.validated(CandidatesSerializer, body)
    results = validated["candidates"]
    plotted = results if rows else results[:PLOTTED_WHEN_RANKING]
    return {
        "candidates": results,
        "load_cases": validated["cases"],
        "plots": candidate_plots(plotted, calculator.system) if plotted else [],
    }


def _load_case_body(calculator: CalculatorPage, case: int, rows: list[int]) -> dict[str, Any]:
    """Return one load case as the API's serializer takes it."""
    is_elastic = calculator.text("load") == "elastic_stress_amplitude"
    amplitude_field = "elastic_stress_amplitude" if is_elastic else "stress_amplitude"
    texts = {
        "name": _case_name(calculator, case),
        "design_life": calculator.text(f"life_{case}"),
        amplitude_field: calculator.text(f"load_{case}"),
        "mean_stress": calculator.text(f"mean_{case}"),
        "mean_stress_method": calculator.text("mean_stress_method"),
    }
    body: dict[str, Any] = {field: text for field, text in texts.items() if text}
    body["by_dataset"] = {}
    for row in rows:
        if amplitude := calculator.text(f"load_{case}_{row}"):
            body["by_dataset"][calculator.text(f"dataset_{row}")] = amplitude
    return body


def _form_context(calculator: CalculatorPage, cases: list[int], rows: list[int]) -> dict[str, Any]:
    """Return the form's context. Each row of a grid is a list of (parameter name, value) pairs."""

    def grid_row(*names: str) -> list[tuple[str, str]]:
        return [(name, calculator.text(name)) for name in names]

    case_grid = [
        grid_row(f"case_{case}", f"life_{case}", f"load_{case}", f"mean_{case}")
        for case in _with_one_blank(cases, CASE_NUMBERS)
    ]
    candidate_grid = []
    for row in _with_one_blank(rows, ROW_NUMBERS):
        amplitude_names = [f"load_{case}_{row}" for case in cases]
        candidate_grid.append(grid_row(f"dataset_{row}", *amplitude_names))
    return {
        "inputs": calculator.form_fields(*INPUTS),
        "stress_unit": KINDS["stress"].unit(calculator.system).symbol,
        "case_grid": case_grid,
        "case_names": [_case_name(calculator, case) for case in cases],
        "candidate_grid": candidate_grid,
        "materials": material_choices(
            calculator.system, [calculator.text(f"dataset_{row}") for row in rows]
        ),
    }


def _with_one_blank(used_numbers: list[int], all_numbers: range) -> list[int]:
    """Add the first unused number, if there is one, so that a grid ends with a blank row."""
    unused_numbers = [number for number in all_numbers if number not in used_numbers]
    return used_numbers + unused_numbers[:1]


def _case_name(calculator: CalculatorPage, case: int) -> str:
    return calculator.text(f"case_{case}") or f"Case {case}"

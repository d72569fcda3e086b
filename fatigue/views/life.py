"""The life calculator and the sensitivity study, which take the same load."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fatigue.api.inputs import LOAD_KINDS, LifeSerializer, SensitivitySerializer
from fatigue.calculators.life import allowable, life_under, target_doubts
from fatigue.calculators.materials import LABELS
from fatigue.calculators.sensitivity import sensitivity
from fatigue.plots.life import life_plot, loop_plot, tornado_plot

from .calculator import METHODS, Input, Page

LOADS = (
    ("strain_amplitude", "Local strain"),
    ("stress_amplitude", "True local stress"),
    ("elastic_stress_amplitude", "Elastic stress, through Neuber"),
)
LOAD_INPUTS = (
    Input("load", "Load given as", choices=LOADS),
    Input("strain_amplitude", "Strain amplitude", "strain", "0.002 or 0.2 %"),
    Input("stress_amplitude", "Stress amplitude", "stress"),
    Input("elastic_stress_amplitude", "Elastic stress amplitude", "stress"),
    Input("kt", "Stress concentration Kt", placeholder="1"),
    Input("mean_stress", "Local mean stress", "stress", "0"),
    Input("mean_stress_method", "Mean stress method", choices=METHODS),
)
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


def _load(page: Page) -> dict[str, Any]:
    """Return the load that the page's selector shows; the hidden inputs do not count."""
    if page.text("load") not in LOAD_KINDS:
        page.params["load"] = next((kind for kind in LOAD_KINDS if page.text(kind)), LOAD_KINDS[0])
        # A link written by hand has no hidden inputs, so all that it says counts.
        return page.material() | page.body(*LOAD_KINDS, "kt", "mean_stress", "mean_stress_method")
    kind = page.text("load")
    names = [
        kind,
        "mean_stress",
        "mean_stress_method",
        *["kt"] * (kind == "elastic_stress_amplitude"),
    ]
    return page.material() | page.body(*names)


def _context(page: Page, result: dict[str, Any], *more: Input) -> dict[str, Any]:
    if "strain_amplitude" in page.errors and not page.text(page.text("load")):
        page.errors = {page.text("load"): ["Give the amplitude."]}
    form = page.material_inputs() | {"inputs": page.inputs(*LOAD_INPUTS, *more)}
    # The two pages link to each other with their own inputs.
    warnings = page.unread("target_life", "change") + result.get("warnings", [])
    return result | form | {"warnings": warnings}


@require_safe
def life(request: HttpRequest) -> HttpResponse:
    page = Page.opened(request, LIFE_EXAMPLE)

    def calculate() -> dict[str, Any]:
        given = page.validated(LifeSerializer, _load(page) | page.body("target_life"))
        material, load, target = given["material"], given["load"], given["target_life"]
        found = life_under(material, load, page.system)
        return {
            "material": material,
            "load": load,
            "life": found,
            "plastic_share": 100 * found.plastic_strain / (found.strain_amplitude or 1),
            "elastic_share": 100 * found.elastic_strain / (found.strain_amplitude or 1),
            "target": target,
            "allowable": allowable(material, load, target) if target else None,
            "warnings": found.warnings
            + (target_doubts(material, load, target, page.system) if target else []),
            "plots": [
                life_plot(material.law, found, load),
                loop_plot(material.law, found, load, page.system),
            ],
        }

    result = page.attempt(calculate)
    return page.render(
        "life", _context(page, result, Input("target_life", "Target life", "cycles", "optional"))
    )


@require_safe
def sensitivity_study(request: HttpRequest) -> HttpResponse:
    page = Page.opened(request, SENSITIVITY_EXAMPLE)

    def calculate() -> dict[str, Any]:
        given = page.validated(SensitivitySerializer, _load(page) | page.body("change"))
        found = sensitivity(given["material"], given["load"], given["change"], page.system)
        return {
            "material": given["material"],
            "result": found,
            "percent": f"{given['change'] * 100:g}",
            "rows": [(*LABELS[row.parameter], row) for row in found.rows],
            "warnings": found.warnings,
            "plots": list(filter(None, [tornado_plot(found, given["change"])])),
        }

    result = page.attempt(calculate)
    return page.render(
        "sensitivity",
        _context(page, result, Input("change", "Change each input by", placeholder="10 %")),
    )

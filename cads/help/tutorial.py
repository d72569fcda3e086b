"""The strain-life tutorial, whose worked example the reader can change."""

from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from alloys.datasheet.plots import shown
from alloys.plots.spec import Mark, Plot
from alloys.units import System, format_quantity
from alloys.web.middleware import page_units
from fatigue.api.inputs import LifeSerializer
from fatigue.calculators.curves import cyclic_plot
from fatigue.calculators.life import Life, Load, life_under
from fatigue.calculators.materials import CONSTANT_KINDS, LABELS, Material
from fatigue.laws import DomainError
from fatigue.plots.life import life_plot, loop_plot
from fatigue.views.calculator import Input, Page, material_choices

from .examples import address, example_dataset

NOMINAL_STRESS, KT = 200, "2"
INPUTS = (
    Input("elastic_stress_amplitude", "Nominal stress amplitude S", "stress"),
    Input("kt", "Stress concentration Kt", placeholder="1"),
)
MEAN_SHARE = 0.25  # Of the local amplitude, so that the lesson suits any alloy.


@require_safe
def tutorial(request: HttpRequest) -> HttpResponse:
    dataset = example_dataset()
    example = {
        "dataset": dataset.slug if dataset else "",
        "elastic_stress_amplitude": format_quantity(NOMINAL_STRESS, "stress", page_units(request)),
        "kt": KT,
    }
    page = Page.opened(request, example)

    def calculate() -> dict[str, Any]:
        if not page.text("elastic_stress_amplitude"):
            raise DomainError("elastic_stress_amplitude", "Give the amplitude.")
        given = page.validated(LifeSerializer, page.body(*example))
        if given["load"].amplitude == 0:
            raise DomainError("elastic_stress_amplitude", "Give an amplitude above 0.")
        return _worked(page, given["material"], given["load"])

    worked = page.attempt(calculate) if dataset else {}
    form = {
        "has_materials": bool(dataset),
        "materials": material_choices(page.system, [page.text("dataset")]),
        "inputs": page.inputs(*INPUTS),
    }
    return page.render("tutorial", worked | form, folder="cads/help")


def _worked(page: Page, material: Material, load: Load) -> dict[str, Any]:
    law, life = material.law, life_under(material, load, page.system)
    if life.reversals is None:
        raise DomainError(load.kind, "This stress is too small to do any damage.")
    elastic_stress, mean = load.kt * load.amplitude, MEAN_SHARE * life.stress_amplitude
    variations = (
        ("As above", load),
        ("A load 10 % higher", replace(load, amplitude=1.1 * load.amplitude)),
        ("A load 10 % lower", replace(load, amplitude=0.9 * load.amplitude)),
        ("The range typed in place of the amplitude", replace(load, amplitude=2 * load.amplitude)),
        ("The elastic stress taken as the true one", Load("stress_amplitude", elastic_stress)),
        ("A tensile mean, by Morrow", replace(load, mean_stress=mean, mean_stress_method="morrow")),
        (
            "A tensile mean, by Smith-Watson-Topper",
            replace(load, mean_stress=mean, mean_stress_method="swt"),
        ),
    )
    return {
        "material": material,
        "constants": [
            (
                key,
                *LABELS[key],
                format_quantity(number, CONSTANT_KINDS[key], page.system, figures=4),
            )
            for key, number in material.constants.items()
        ],
        "load": load,
        "elastic_stress": elastic_stress,
        "life": life,
        "elastic_term": law.elastic_strain_at(life.reversals),
        "plastic_term": law.plastic_strain_at(life.reversals),
        "is_low_cycle": life.reversals < 2 * law.transition_life,
        "mean": mean,
        "variations": [_variation(page, material, *own) for own in variations],
        "calculator": _calculator(page, load),
        "warnings": life.warnings,
        "cyclic_plot": _cyclic_plot(material, life, page.system),
        "loop_plot": loop_plot(law, life, load, page.system),
        "life_plot": life_plot(law, life, load),
    }


def _cyclic_plot(material: Material, life: Life, system: System) -> Plot:
    plot, strain = cyclic_plot(material.law, system), 100 * life.strain_amplitude
    if strain > plot.lines[0].x[-1]:
        return replace(plot, caption=f"{plot.caption} The hot spot is off the plot.")
    mark = Mark("The hot spot", strain, *shown([life.stress_amplitude], "stress", system))
    return replace(plot, marks=(mark,))


def _variation(page: Page, material: Material, label: str, load: Load) -> dict[str, Any]:
    try:
        life = life_under(material, load, page.system)
    except DomainError:
        return {"label": label}
    doubts = [warning for warning in life.warnings if warning not in material.warnings]
    return {"label": label, "life": life, "doubts": doubts, "url": _calculator(page, load)}


def _calculator(page: Page, load: Load) -> str:
    params = {"dataset": page.text("dataset"), load.kind: f"{load.amplitude:.6g} MPa"}
    if load.kt != 1:
        params["kt"] = f"{load.kt:g}"
    if load.mean_stress:
        params["mean_stress"] = f"{load.mean_stress:.6g} MPa"
        params["mean_stress_method"] = load.mean_stress_method
    return address("fatigue", **params)

"""Fit constants to test data, and let staff keep the fit as a draft."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods

from alloys.models import Family, Property
from alloys.records import RecordError
from alloys.units import KINDS, format_quantity
from fatigue.api.uploads import FitSerializer
from fatigue.calculators.fits import STRAIN_LIFE, Fit
from fatigue.calculators.materials import CONSTANT_KINDS
from fatigue.calculators.saving import save_as_draft
from fatigue.plots.fits import fit_plots

from .calculator import Input, Page

# The worked example in the documentation of the Python package “reliability”.
EXAMPLE = {
    "pasted": "Strain amplitude,Stress amplitude (MPa),Cycles\n0.02,650,200\n0.015,625,350\n"
    "0.01,555,1100\n0.006,480,4600\n0.0035,395,26000\n0.002,330,560000",
    "elastic_modulus": "216 GPa",
}
INPUTS = (
    Input("elastic_modulus", "Elastic modulus", "modulus", "from the file"),
    Input(
        "regression",
        "Dependent variable",
        choices=(("life", "Life (ASTM E739)"), ("amplitude", "Amplitude")),
    ),
    Input("smallest_plastic_strain", "Smallest plastic strain", "strain", "0.0004"),
    Input("reliability", "Reliability", placeholder="95 %"),
    Input("confidence", "Confidence", placeholder="95 %"),
)
NAMES = ("family", "grade", "source", "condition")


@require_http_methods(["GET", "HEAD", "POST"])
def fit(request: HttpRequest) -> HttpResponse:
    page, may_save = Page.opened(request, EXAMPLE), request.user.has_perm("alloys.add_dataset")
    # The example's modulus must not be applied, unnoticed, to somebody else's alloy.
    is_example = (
        page.text("pasted").split() == EXAMPLE["pasted"].split() and "upload" not in request.FILES
    )
    if (
        not is_example
        and page.text("elastic_modulus") == EXAMPLE["elastic_modulus"]
        and page.text("example")
    ):
        page.params["elastic_modulus"] = ""

    def calculate() -> dict[str, Any]:
        return _shown(
            page.validated(FitSerializer, page.body(*(own.name for own in INPUTS)) | page.table())[
                "fit"
            ],
            page,
        )

    result = page.attempt(calculate)
    if result and "save" in request.POST:
        if not may_save:
            raise PermissionDenied
        try:
            dataset = save_as_draft(result["fit"], page.body(*NAMES), request.user)  # type: ignore[arg-type]
        except RecordError as error:
            result["save_errors"] = [fault.message for fault in error.faults]
        else:
            messages.success(request, f"The fit is saved as {dataset.slug}.")
            return redirect("admin:alloys_dataset_change", dataset.pk)

    context = result | {"inputs": page.inputs(*INPUTS), "is_example": is_example}
    if may_save:
        families = [("", ""), *Family.objects.filter(children=None).values_list("key", "name")]
        own = (
            Input(name, name.capitalize(), "text", choices=families * (name == "family"))
            for name in NAMES
        )
        context["save_inputs"] = page.inputs(*own)
    return page.render("fit", context)


def _shown(found: Fit, page: Page) -> dict[str, Any]:
    design = found.design_constants
    rows = [
        (
            prop,
            *(
                format_quantity(own[prop.key], prop.kind, page.system, figures=4) if own else ""
                for own in (found.constants, design)
            ),
        )
        for prop in Property.objects.filter(key__in=found.constants)
    ]
    curves = {"median": found.constants, "design": design} if found.kind == STRAIN_LIFE else {}
    return {
        "fit": found,
        "rows": rows,
        "slope": -1 / found.lines["stress"].exponent if found.lines else None,
        "scatter": [
            (name, line.count, line.scatter, 10**line.scatter) for name, line in found.lines.items()
        ],
        "life_links": {name: _life_link(constants) for name, constants in curves.items()},
        "warnings": found.warnings,
        "plots": fit_plots(found, page.system),
    }


def _life_link(constants: dict[str, float]) -> str:
    typed = {
        key: f"{constants[key]:.6g} {KINDS[kind].units[0].symbol}".strip()
        for key, kind in CONSTANT_KINDS.items()
    }
    return f"{reverse('fatigue')}?{urlencode(typed)}"

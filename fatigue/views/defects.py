"""The pages of the defect models."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_http_methods, require_safe

from alloys import units
from alloys.spreadsheets.curves import read_curve
from fatigue.api import defect_inputs
from fatigue.api.defect_inputs import CALIBRATION
from fatigue.defects import assessment, kitagawa, multistage, porosity
from fatigue.defects.parameters import MULTISTAGE_CONSTANTS, PARAMETERS, Inputs, Parameter
from fatigue.laws.multistage import Constants
from fatigue.plots import defects as plots

from .calculator import Input, Page
from .pickers import material_choices

YES_NO = (("", "No"), ("true", "Yes"))
LOCATION = Input(
    "location", "It lies", choices=(("surface", "At the surface"), ("internal", "Inside"))
)
INCLUSIONS = (
    ("", "A pore, by its size"),
    ("A", "A: silicon particle"),
    ("B", "B: small pore"),
    ("C", "C: large pore"),
    ("D", "D: large pore near the surface"),
    ("E", "E: oxide film"),
)
OTHER_CONSTANTS = [
    name for name in MULTISTAGE_CONSTANTS if name not in ("dendrite_cell_size", "porosity")
]
DRILLED = ("stress_amplitude", "sqrt_area", "cycles")
KINDS = {name: own.kind for name, own in (PARAMETERS | MULTISTAGE_CONSTANTS).items()} | {
    "drilled_stress_amplitude": "stress",
    "tension": "number",
    "torsion": "number",
}


def _described(
    *names: str, table: Mapping[str, Parameter] = PARAMETERS, prefix: str = ""
) -> list[Input]:
    return [Input(prefix + name, table[name].label, table[name].kind) for name in names]


class _Form:
    """A page's inputs in groups. The first is open, and so is any that holds something."""

    def __init__(
        self, request: HttpRequest, example: Mapping[str, str], groups: Mapping[str, list[Input]]
    ) -> None:
        self.page, self.groups = Page.opened(request, example, KINDS), groups
        self.inputs: Inputs | None = None

    def read(self, serializer: Any, **more: Any) -> Inputs:
        known = serializer(context={"system": self.page.system}).fields
        names = [own.name for group in self.groups.values() for own in group if own.name in known]
        body = self.page.body("dataset", *names) | {name: own for name, own in more.items() if own}
        inputs: Inputs = self.page.validated(serializer, body)["inputs"]
        self.inputs = inputs
        return inputs

    def render(self, template: str, result: Mapping[str, Any]) -> HttpResponse:
        page = self.page
        context = {
            "groups": [
                (title, page.inputs(*group), bool(page.body(*(own.name for own in group))))
                for title, group in self.groups.items()
            ],
            "materials": material_choices(page.system, [page.text("dataset")], "defects"),
            "assumptions": list(self.inputs.assumptions.values()) if self.inputs else [],
        }
        warnings = page.unread() + result.get("warnings", [])
        return page.render(f"defects/{template}", {**result, **context, "warnings": warnings})


@require_safe
def defect(request: HttpRequest) -> HttpResponse:
    measured = Input(
        "measured_as", "Measured as", choices=(("diameter", "Diameter"), ("sqrt_area", "√area"))
    )
    own = (
        "elastic_modulus",
        "yield_strength",
        "tensile_strength",
        "dendrite_cell_size",
        "porosity",
    )
    form = _Form(
        request,
        {
            "dataset": "a356-0-t6-low-pressure-roy-kitagawa",
            "stress_amplitude": "80 MPa",
            "defect_size": "300",
            "target_life": "1e6",
        },
        {
            "": [
                *_described("stress_amplitude", "defect_size"),
                measured,
                LOCATION,
                *_described("target_life"),
            ],
            "Your own material values": _described(*own, "final_crack", "diameter", *CALIBRATION),
        },
    )

    def calculate() -> dict[str, Any]:
        inputs = form.read(defect_inputs.AssessmentSerializer)
        question = assessment.question_of(inputs)
        return {
            "question": question,
            "opinions": assessment.opinions(inputs, question),
            "warnings": assessment.shared_warnings(inputs),
        }

    scopes = (
        ("Multistage", multistage),
        ("Small-crack law", porosity),
        ("The five limits", kitagawa),
    )
    return form.render(
        "defect",
        form.page.attempt(calculate) | {"scopes": [(n, m.VALIDATED_ON) for n, m in scopes]},
    )


@require_safe
def multistage_life(request: HttpRequest) -> HttpResponse:
    joining = (("", "Off"), ("recursion", "By the recursion"), ("series", "By the series"))
    constants = [
        Input(
            own.name,
            own.label,
            own.kind,
            f"{getattr(Constants(), own.name):g}" * (not units.KINDS[own.kind].us),
        )
        for own in _described(*OTHER_CONSTANTS, table=MULTISTAGE_CONSTANTS)
    ]
    form = _Form(
        request,
        {"stress_amplitude": "125 MPa", "inclusion_size": "200", "pore_spread": "0.4"},
        {
            "": [
                *_described(
                    "stress_amplitude", "torsion_amplitude", "strain_amplitude", "stress_ratio"
                ),
                Input("inclusion", "Inclusion", choices=INCLUSIONS),
                *_described(
                    "inclusion_size", "depth", "dendrite_cell_size", "porosity", "final_crack"
                ),
                Input("coalescence_method", "Coalescence", choices=joining),
            ],
            "Distribution of pore sizes": [
                *_described("pore_spread"),
                Input("seed", "Seed", placeholder="0"),
            ],
            "Block loading": [
                Input(
                    "block_table",
                    "Blocks in order",
                    "text",
                    "Stress amplitude (MPa),Cycles\n150,5000\n110,100000",
                    lines=4,
                ),
                Input("repeating", "The sequence repeats", choices=YES_NO),
            ],
            "Model constants": constants,
        },
    )
    page = form.page

    def calculate() -> dict[str, Any]:
        table = (
            read_curve(page.text("block_table"), "cycles", "stress")[0]
            if page.text("block_table")
            else []
        )
        blocks = [
            {"cycles": cycles, "stress_amplitude": f"{stress} MPa", **page.body("stress_ratio")}
            for cycles, stress in table
        ]
        more = {
            "constants": page.body(*OTHER_CONSTANTS),
            "blocks": blocks,
            "coalescence": bool(page.text("coalescence_method")),
        }
        found = multistage.answer(form.read(defect_inputs.MultistageSerializer, **more))
        return {
            "found": found,
            "warnings": found.warnings,
            "plots": plots.multistage_plots(found, page.system),
        }

    return form.render(
        "multistage",
        page.attempt(calculate) | {"scopes": [("Validated on", multistage.VALIDATED_ON)]},
    )


@require_http_methods(["GET", "HEAD", "POST"])
def pore_statistics(request: HttpRequest) -> HttpResponse:
    example = {
        "stress_amplitude": "160 MPa",
        "elastic_modulus": "74 GPa",
        "yield_strength": "292 MPa",
        "diameter": "8 mm",
    }
    example |= {
        "density": "10",
        "scale": "20",
        "shape": "0.8",
        "surface_area": "60",
        "reliability": "90 %",
    }
    if "dataset" in request.GET:  # The example's alloy must not hide the chosen one.
        del example["elastic_modulus"], example["yield_strength"]
    form = _Form(
        request,
        example,
        {
            "": _described("stress_amplitude", "elastic_modulus", "yield_strength", "diameter"),
            "Pore statistics": [
                *_described("density", "scale", "shape", "surface_area"),
                Input("reliability", "Reliability", placeholder="50 %"),
            ],
            "Or fit them to a polished section": [
                Input("pasted", "Counted pores", "text", "Diameter (µm)\n42\n18\n…", lines=4),
                Input("upload", "Or a file", "text", is_file=True),
                *_described("section_area"),
            ],
            "Or one known pore": _described("sqrt_area"),
            "Calibrate with a drilled specimen": _described(*DRILLED, prefix="drilled_"),
        },
    )
    page = form.page

    def calculate() -> dict[str, Any]:
        file = page.table()["file"]
        # The most specific description of the pores wins, so the example's need not be cleared.
        pores = {} if file or page.text("sqrt_area") else page.body("density", "scale", "shape")
        drilled = {
            name: page.text(f"drilled_{name}") for name in DRILLED if page.text(f"drilled_{name}")
        }
        found = porosity.answer(
            form.read(defect_inputs.PorositySerializer, file=file, pores=pores, drilled=drilled)
        )
        return {
            "found": found,
            "warnings": found.warnings,
            "plots": plots.porosity_plots(found, page.system),
        }

    return form.render(
        "porosity", page.attempt(calculate) | {"scopes": [("Validated on", porosity.VALIDATED_ON)]}
    )


@require_safe
def kitagawa_diagram(request: HttpRequest) -> HttpResponse:
    direction = [
        Input("tension", "Parts of tension", placeholder="1"),
        Input("torsion", "Parts of torsion", placeholder="0"),
    ]
    form = _Form(
        request,
        {"sqrt_area": "500", "tension": "1", "torsion": "0"},
        {
            "": [*_described("sqrt_area"), *direction, LOCATION, *_described("stress_ratio")],
            "Calibrate to your own limits": _described(
                *CALIBRATION, "shape_factor", "poisson_ratio"
            ),
        },
    )

    def calculate() -> dict[str, Any]:
        inputs = form.read(defect_inputs.KitagawaSerializer)
        size, diagram = inputs.number("sqrt_area"), kitagawa.diagram_of(inputs)
        return {
            "diagram": diagram,
            "defect_free": diagram.model.defect_free(diagram.load),
            "limits": [
                (kitagawa.LABELS[name], float(diagram.limit(name, size))) for name in diagram.names
            ],
            "warnings": diagram.warnings + kitagawa.size_warnings(size),
            "plots": [plots.kitagawa_plot(diagram, size, form.page.system)],
        }

    return form.render(
        "kitagawa",
        form.page.attempt(calculate) | {"scopes": [("Validated on", kitagawa.VALIDATED_ON)]},
    )

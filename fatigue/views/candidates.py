"""Several alloys against several load cases. It opens on the light-rail hub study."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from alloys.units import KINDS
from fatigue.api.inputs import CandidatesSerializer
from fatigue.calculators import hub
from fatigue.calculators.candidates import MOST_CANDIDATES, MOST_CASES
from fatigue.plots.candidates import candidate_plots

from .calculator import METHODS, Input, Page
from .life import LOADS
from .pickers import material_choices

PLOTTED_WHEN_RANKED = 6
CASES, ROWS = range(1, MOST_CASES + 1), range(1, MOST_CANDIDATES + 1)
KINDS_BY_NAME = dict.fromkeys(
    (
        name
        for case in CASES
        for name in (f"mean_{case}", f"load_{case}", *(f"load_{case}_{row}" for row in ROWS))
    ),
    "stress",
)


@require_safe
def candidates(request: HttpRequest) -> HttpResponse:
    page = Page.opened(request, hub.as_parameters(hub.published_datasets()), KINDS_BY_NAME)
    cases = [case for case in CASES if page.body(f"life_{case}", f"load_{case}")]
    rows = [row for row in ROWS if page.text(f"dataset_{row}")]
    is_ranking = page.text("rank") == "all" or not rows

    def calculate() -> dict[str, Any]:
        body: dict[str, Any] = {
            "load_cases": [_case(page, case, [] if is_ranking else rows) for case in cases]
        }
        if not is_ranking:
            body |= {
                "datasets": [page.text(f"dataset_{row}") for row in rows],
                **page.body("estimate"),
            }
        given = page.validated(CandidatesSerializer, body)
        found = given["candidates"]
        plotted = found[:PLOTTED_WHEN_RANKED] if is_ranking else found
        return {
            "candidates": found,
            "load_cases": given["cases"],
            "plots": candidate_plots(plotted, page.system) if found else [],
        }

    result = page.attempt(calculate)
    spare_case, spare_row = (
        [n for n in every if n not in used][:1] for every, used in ((CASES, cases), (ROWS, rows))
    )

    def named(*names: str) -> list[tuple[str, str]]:
        return [(name, page.text(name)) for name in names]

    form = {
        "inputs": page.inputs(
            Input("load", "Stresses are", choices=LOADS[1:]),
            Input("mean_stress_method", "Mean stress method", choices=METHODS),
        ),
        "stress_unit": KINDS["stress"].unit(page.system).symbol,
        "cases": [
            named(f"case_{n}", f"life_{n}", f"load_{n}", f"mean_{n}") for n in cases + spare_case
        ],
        "case_names": [page.text(f"case_{case}") or f"Case {case}" for case in cases],
        "rows": [
            named(f"dataset_{row}", *(f"load_{case}_{row}" for case in cases))
            for row in rows + spare_row
        ],
        "materials": material_choices(page.system, [page.text(f"dataset_{row}") for row in rows]),
        "is_ranking": is_ranking,
        "is_example": not any(f"dataset_{row}" in request.GET for row in rows) and not is_ranking,
    }
    return page.render("candidates", result | form)


def _case(page: Page, case: int, rows: list[int]) -> dict[str, Any]:
    kind = (
        "elastic_stress_amplitude"
        if page.text("load") == "elastic_stress_amplitude"
        else "stress_amplitude"
    )
    own = {
        page.text(f"dataset_{row}"): text
        for row in rows
        if (text := page.text(f"load_{case}_{row}"))
    }
    given = {
        "design_life": page.text(f"life_{case}"),
        kind: page.text(f"load_{case}"),
        "mean_stress": page.text(f"mean_{case}"),
    }
    name = page.text(f"case_{case}") or f"Case {case}"
    return {key: text for key, text in given.items() if text} | {
        "name": name,
        "by_dataset": own,
        **page.body("mean_stress_method"),
    }

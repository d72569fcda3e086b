"""What the calculators' pages share: reading their parameters, and describing their inputs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from rest_framework.serializers import Serializer

from alloys.spreadsheets.reading import decode, is_workbook
from alloys.units import KINDS, System
from alloys.utils import not_known
from alloys.web.forms import system_of
from alloys.web.links import QUANTITY_PARAMETERS, in_shown_units, link, unit_links
from alloys.web.middleware import page_units
from alloys.web.pages import TRACKING_PARAMETERS
from fatigue.api.refusals import REFUSALS, errors_of
from fatigue.calculators.materials import CONSTANT_KINDS, LABELS

from .pickers import material_choices as material_choices

Choices = Sequence[tuple[str, str]]

METHODS = (("none", "None"), ("morrow", "Morrow"), ("swt", "Smith-Watson-Topper"))
TABS = {
    "fatigue": "Life",
    "fatigue-candidates": "Candidates",
    "fatigue-sensitivity": "Sensitivity",
    "fatigue-fit": "Fit test data",
    "fatigue-history": "Load history",
    "fatigue-nodes": "FE results",
    "fatigue-defects": "Defects",
    "fatigue-multistage": "Multistage",
    "fatigue-porosity": "Pore statistics",
    "fatigue-kitagawa": "Kitagawa",
}
LONGEST_ECHOED_FILE = 300_000


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    kind: str = "number"
    placeholder: str = ""
    choices: Choices = ()
    lines: int = 0  # Of a text box.
    is_file: bool = False


CONSTANT_INPUTS = [
    Input(key, f"{LABELS[key][0]} {LABELS[key][1]}", kind) for key, kind in CONSTANT_KINDS.items()
]


@dataclass
class Page:
    """A calculator's state: what was asked, in which units, and what is wrong with it."""

    request: HttpRequest
    params: QueryDict
    system: System
    kinds: Mapping[str, str]
    errors: dict[str, list[str]] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)

    @classmethod
    def opened(
        cls,
        request: HttpRequest,
        example: Mapping[str, str],
        kinds: Mapping[str, str] = QUANTITY_PARAMETERS,
    ) -> "Page":
        """Read a request. One that names at most a material gets the example's other inputs."""
        given = request.POST if request.method == "POST" else request.GET
        system = system_of(given.get("units")) or page_units(request)
        params = in_shown_units(given, system, kinds)
        own_material = given.keys() & {"dataset", *CONSTANT_KINDS}
        if request.method != "POST" and not given.keys() - own_material - {"units", "estimate"}:
            params.update(
                {
                    name: text
                    for name, text in example.items()
                    if name != "dataset" or not own_material
                }
            )
        return cls(request, params, system, kinds)

    def text(self, name: str) -> str:
        return str(self.params.get(name, "")).strip()

    def body(self, *names: str) -> dict[str, Any]:
        return {name: self.text(name) for name in names if self.text(name)}

    def material(self) -> dict[str, Any]:
        return self.body("dataset", "estimate") | {"constants": self.body(*CONSTANT_KINDS)}

    def table(self) -> dict[str, Any]:
        """Return the upload, or else the pasted text. A small upload moves into the text box."""
        upload = self.request.FILES.get("upload")
        if upload is None:
            return {"file": self.params.get("pasted", "")}
        self.params["pasted"] = as_pasted_text(upload)
        return {"file": upload}

    def validated(
        self, serializer: type[Serializer[Any]], body: Mapping[str, Any]
    ) -> dict[str, Any]:
        given = serializer(data=body, context={"system": self.system})
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)

    def attempt(self, calculate: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        try:
            return calculate()
        except REFUSALS as error:
            self.errors = errors_of(error)
        for message in self.errors.pop("constants", []):
            key, _, rest = message.partition(": ")
            name, own = (key, rest) if key.isidentifier() and rest else ("constants", message)
            self.errors.setdefault(name, []).append(own)
        return {}

    def inputs(self, *described: Input) -> list[dict[str, Any]]:
        self.labels |= {own.name: own.label for own in described}
        return [
            vars(own)
            | {
                "unit": KINDS[own.kind].unit(self.system).symbol,
                "value": self.text(own.name),
                "errors": self.errors.get(own.name),
            }
            for own in described
        ]

    def unread(self, *also_known: str) -> list[str]:
        """Name what the address holds beyond the described inputs, such as a misspelt load."""
        known = {*self.labels, *also_known, "dataset", "estimate", "units"}
        return [
            f"{not_known(name, 'input', known)} It was not used."
            for name in self.request.GET
            if name not in known and not name.startswith(TRACKING_PARAMETERS)
        ]

    def material_inputs(self) -> dict[str, Any]:
        return {
            "materials": material_choices(self.system, [self.text("dataset")]),
            "constants": self.inputs(*CONSTANT_INPUTS),
            "has_constants": bool(self.body(*CONSTANT_KINDS)) or "constants" in self.errors,
        }

    def render(
        self, template: str, context: Mapping[str, Any], folder: str = "fatigue"
    ) -> HttpResponse:
        shareable = self.params.copy()
        for name in ("pasted", "csrfmiddlewaretoken"):
            shareable.pop(name, None)
        is_upload = "pasted" in self.params
        shared = {
            "params": self.params,
            "units": self.system,
            "errors": [(self.labels.get(name, ""), own) for name, own in self.errors.items()],
            "tabs": TABS,
            "unit_links": unit_links(
                QueryDict() if is_upload else shareable, self.system, self.kinds
            ),
            "query": link(shareable),
        }
        return render(
            self.request,
            f"{folder}/{template}.html",
            {**shared, **context},
            status=400 if self.errors else 200,
        )


def as_pasted_text(upload: Any) -> str:
    content = upload.read(LONGEST_ECHOED_FILE + 1)
    upload.seek(0)
    if len(content) > LONGEST_ECHOED_FILE or is_workbook(content):
        return ""
    return decode(content)[0]

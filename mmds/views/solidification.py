from collections.abc import Iterator, Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_safe
from rest_framework.exceptions import ValidationError

from alloys.units import KINDS, SYSTEMS, System, format_quantity
from alloys.utils import not_known
from alloys.web.api.errors import messages_in
from alloys.web.forms import parameter_errors
from alloys.web.links import link
from alloys.web.middleware import page_units
from mmds.api.inputs import DIMENSIONS, Answer, answer_to
from mmds.chvorinov import SHAPES, dimensions_of
from mmds.example import SLAB
from mmds.listings import alloy_choices, by_group, group_key, published_molds
from mmds.models import MoldMaterial
from mmds.plots import time_plot
from mmds.solidification import METAL, Freezing, freezing
from mmds.thermal import KINDS as MOLD_KINDS
from mmds.thermal import NEEDED, Thermal

from .pages import page, parameters

# A choice, so that the example's numbers cannot linger in the boxes and override a dataset's.
EXAMPLE = "worked.example"  # No slug holds a full stop.
SHAPE_LABELS = {
    "slab": "Wide slab",
    "block": "Block or cube",
    "bar": "Long round bar",
    "cylinder": "Cylinder",
    "sphere": "Sphere",
    "": "Known modulus",
}
INPUTS = {
    "modulus": ("Volume over cooled area", "length"),
    **{name: (name.capitalize(), "length") for name in DIMENSIONS},
    "metal_density": ("Density", "density"),
    "metal_latent_heat": ("Latent heat", "latent_heat"),
    "metal_freezing_temperature": ("Freezing temperature", "temperature"),
    "metal_specific_heat": ("Liquid's specific heat", "specific_heat"),
    "superheat": ("Superheat", "temperature"),
    "mold_density": ("Density", "density"),
    "mold_thermal_conductivity": ("Conductivity", "conductivity"),
    "mold_specific_heat": ("Specific heat", "specific_heat"),
    "mold_temperature": ("Temperature before pouring", "temperature"),
}
QUANTITIES = {name: kind for name, (_, kind) in INPUTS.items()}
PARTS = {
    "metal": {key: kind for key, (_, kind) in METAL.items()},
    "mold": {key: MOLD_KINDS[key] for key in NEEDED},
}
TYPABLE = [f"{part}_{key}" for part, keys in PARTS.items() for key in keys]
KNOWN = (*INPUTS, "shape", "dataset", "mold", "units")


@require_safe
def solidification(request: HttpRequest) -> HttpResponse:
    params, system = _opened(request), page_units(request)
    molds: list[MoldMaterial] = list(published_molds())
    errors, context = parameter_errors(params, KNOWN), {}
    if params["units"] not in SYSTEMS:
        errors["units"] = [not_known(params["units"], "unit system", SYSTEMS)]
    try:
        answer = answer_to(_question(params), system)
    except ValidationError as error:
        errors |= _by_input(error.detail)
    else:
        context = _answer(answer, params, molds, system)
    inputs = {
        name: {
            "name": name,
            "label": label,
            "unit": KINDS[kind].unit(system).symbol,
            "value": params.get(name, ""),
            "errors": errors.get(name),
        }
        for name, (label, kind) in INPUTS.items()
    }
    context |= {
        "errors": [(_label(name), messages) for name, messages in errors.items()],
        # Most datasets lack a latent heat. A link to one is no bad request; the page just asks.
        "is_asking": all(name in TYPABLE and not params.get(name) for name in errors),
        "inputs": inputs,
        "sizes": [inputs[name] for name in ("modulus", *DIMENSIONS)],
        "typed": {part: [inputs[f"{part}_{key}"] for key in PARTS[part]] for part in PARTS},
        "shapes": SHAPE_LABELS,
        "example": EXAMPLE,
        "datasets": alloy_choices(params.get("dataset", "")),
        "usable": [mold for mold in molds if Thermal(mold).has_chilling_power],
        "incomplete": [mold for mold in molds if not Thermal(mold).has_chilling_power],
    }
    return page(request, "solidification", params, QUANTITIES, context)


def _opened(request: HttpRequest) -> QueryDict:
    """Read a request. The worked example stands in for a casting, metal or mold not named."""
    params = parameters(request, QUANTITIES)
    if params.keys().isdisjoint(["shape", "modulus", *DIMENSIONS]):
        params.update({"shape": "slab", "thickness": f"{2 * SLAB['modulus']} mm"})
    for name, part in (("dataset", "metal"), ("mold", "mold")):
        if params.keys().isdisjoint([name, *(f"{part}_{key}" for key in PARTS[part])]):
            params[name] = EXAMPLE
    if params.get("mold") == EXAMPLE:
        params.setdefault("mold_temperature", f"{SLAB['mold_temperature']} °C")
    return params


def _question(params: QueryDict) -> dict[str, Any]:
    """Put the page's parameters in the API's shape."""
    given = {name: text for name in params if (text := str(params[name]).strip())}
    # The boxes of the other shapes are hidden, but still sent.
    sizes = dimensions_of(given["shape"]) if given.get("shape") in SHAPES else ("modulus",)
    plain = ("shape", *sizes, "superheat", "mold_temperature")
    body: dict[str, Any] = {name: given[name] for name in plain if name in given}
    for name, part in (("dataset", "metal"), ("mold", "mold")):
        kinds, body[part] = PARTS[part], {}
        if given.get(name) == EXAMPLE:
            body[part] = {
                key: format_quantity(number, kinds[key], figures=6)
                for key, number in SLAB[part].items()
            }
        elif name in given and part == "mold":
            body[part]["slug"] = given[name]
        elif name in given:
            body[name] = given[name]
        body[part] |= {key: given[f"{part}_{key}"] for key in kinds if f"{part}_{key}" in given}
    return body


def _by_input(detail: Any) -> dict[str, list[str]]:
    errors = {}
    for name, own in detail.items():
        for key, messages in own.items() if isinstance(own, Mapping) else [("", own)]:
            errors[f"{name}_{key}" if key in PARTS.get(name, ()) else name] = [
                *messages_in(messages)
            ]
    return errors


def _label(name: str) -> str:
    part, _, key = name.partition("_")
    if key in PARTS.get(part, ()) or name == "mold_temperature":
        return f"{part.capitalize()}, {INPUTS[name][0].lower()}"
    return INPUTS[name][0] if name in INPUTS else name[:60].capitalize()


def _answer(
    answer: Answer, params: QueryDict, molds: list[MoldMaterial], system: System
) -> dict[str, Any]:
    pour, result = answer.pour, answer.freezing
    used = []
    for name, part, inputs in (("dataset", "metal", pour.metal), ("mold", "mold", result.inputs)):
        for key, own in inputs.items():
            is_typed = bool(params.get(f"{part}_{key}", "").strip())
            is_example = params.get(name) == EXAMPLE and key in SLAB[part] and not is_typed
            used.append((own, "the worked example" if is_example else own.origin))
    untyped = {f"mold_{key}": None for key in NEEDED}
    degrees = KINDS["temperature"].unit(system)
    return {
        "answer": answer,
        "used": used,
        "superheat": f"{pour.superheat / degrees.factor:.4g} {degrees.symbol}",
        "plot": time_plot(pour, result, system),
        "across": [
            (own, link(params, mold=own.mold.slug, **untyped))
            for own in sorted(_across(answer, molds, system), key=lambda own: own.seconds)
            if own.mold
        ],
    }


def _across(answer: Answer, molds: list[MoldMaterial], system: System) -> Iterator[Freezing]:
    groups = by_group(molds)
    for mold in molds:
        if Thermal(mold).has_chilling_power:
            yield freezing(answer.pour, mold, {}, system, groups[group_key(mold)])

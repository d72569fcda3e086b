from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.urls import reverse
from django.views.decorators.http import require_safe

from alloys.datasheet.sections import value_row
from alloys.plots.responses import MEDIA_TYPES, plot_response
from alloys.properties import representative
from alloys.records.checks.errors import HOTTEST
from alloys.units import SYSTEMS, System
from alloys.web.forms import KeyField, KeysField, QuantityField, parameter_errors
from alloys.web.links import link
from alloys.web.middleware import page_units
from mmds.listings import published_molds
from mmds.models import MoldMaterial
from mmds.plots import overlaid_plots
from mmds.profiles import Reading
from mmds.thermal import DIFFUSIVITY, KINDS, NAMES, NEEDED, Thermal

from .pages import page, parameters

MOST_COMPARED = 12
QUANTITIES = {"temperature": "temperature"}
RANKED_KEYS = (DIFFUSIVITY, *NEEDED)


class Comparison(forms.Form):
    def __init__(self, params: QueryDict, system: System) -> None:
        super().__init__(params)
        self.params = params
        self.published: dict[str, MoldMaterial] = {mold.slug: mold for mold in published_molds()}
        self.fields.update(
            mold=KeysField(keys=self.published, what="mold material", required=False),
            temperature=QuantityField(kind="temperature", system=system, required=False),
            units=KeyField(keys=SYSTEMS, what="unit system", required=False),
        )

    def clean_mold(self) -> list[MoldMaterial]:
        slugs = self.cleaned_data["mold"]
        if len(slugs) > MOST_COMPARED:
            raise forms.ValidationError(
                f"Compare at most {MOST_COMPARED} records; {len(slugs)} are ticked."
            )
        return [self.published[slug] for slug in slugs]

    def clean_temperature(self) -> float:
        temperature: float | None = self.cleaned_data["temperature"]
        if temperature is not None and temperature > HOTTEST:
            raise forms.ValidationError(f"Give a temperature of at most {HOTTEST} °C.")
        return representative.ASSUMED_ROOM if temperature is None else temperature

    @property
    def problems(self) -> dict[str, list[str]]:
        errors = {name: list(map(str, own)) for name, own in self.errors.items()}
        return errors | parameter_errors(self.params, self.fields, ["mold"])


@dataclass(frozen=True)
class Entry:
    number: int  # In the plots' legends.
    mold: MoldMaterial
    thermal: Thermal
    readings: dict[str, Reading]

    @property
    def power(self) -> float:
        return self.readings[DIFFUSIVITY].number if DIFFUSIVITY in self.readings else 0

    @property
    def cells(self) -> list[Reading | None]:
        return [self.readings.get(key) for key in RANKED_KEYS]


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    params, system = parameters(request, QUANTITIES), page_units(request)
    asked = Comparison(params, system)
    context: dict[str, Any] = {
        "errors": asked.problems,
        "chosen": params.getlist("mold"),
        "choices": list(_choices(list(asked.published.values()), params.getlist("mold"))),
        "most_compared": MOST_COMPARED,
    }
    if not asked.problems and (molds := asked.cleaned_data["mold"]):
        context |= _comparison(molds, asked.cleaned_data["temperature"], system)
        query = link(params, temperature=None)
        context["plots"] = [
            (own, {s: reverse("molds-plot", args=[name, s]) + query for s in MEDIA_TYPES})
            for name, own in overlaid_plots(molds, system).items()
        ]
    return page(request, "compare", params, QUANTITIES, context)


def _choices(
    molds: Sequence[MoldMaterial], chosen: Sequence[str]
) -> Iterator[tuple[str, list[MoldMaterial]]]:
    """Offer, by kind, the records that have something to plot, and any already chosen."""
    offered = [mold for mold in molds if Thermal(mold).profiles or mold.slug in chosen]
    for kind, label in MoldMaterial.Kind.choices:
        if own := [mold for mold in offered if mold.kind == kind]:
            yield label, own


def _comparison(molds: list[MoldMaterial], temperature: float, system: System) -> dict[str, Any]:
    entries = [
        Entry(number, mold, thermal := Thermal(mold, system), thermal.at(temperature))
        for number, mold in enumerate(molds, start=1)
    ]
    ranked = sorted((entry for entry in entries if entry.power), key=lambda entry: -entry.power)
    others = {
        value.property: None
        for mold in molds
        for value in mold.values.all()
        if value.property.key not in NAMES
    }
    having = [mold for mold in molds if any(v.property in others for v in mold.values.all())]
    return {
        "temperature": temperature,
        "entries": entries,
        "ranked": ranked,
        "unranked": [entry for entry in entries if not entry.power],
        "headings": [(NAMES[key].capitalize(), KINDS[key]) for key in RANKED_KEYS],
        "having_others": having,
        "other_properties": [
            (
                prop,
                [
                    [value_row(v, system) for v in mold.values.all() if v.property == prop]
                    for mold in having
                ],
            )
            for prop in sorted(others, key=lambda prop: prop.position)
        ],
    }


@require_safe
def plot(request: HttpRequest, name: str, suffix: str) -> HttpResponse:
    asked = Comparison(request.GET, "si")
    if asked.problems:
        raise Http404
    plots = partial(overlaid_plots, asked.cleaned_data["mold"])
    return plot_response(request, plots, name, suffix, "molds")

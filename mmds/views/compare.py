"""The page that ranks mold materials by chilling power and compares them, and its plots.

A record is one ``MoldMaterial``. Its chilling power is its heat diffusivity.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_safe

from alloys.datasheet.side_by_side import SideBySide, build_table, value_entry
from alloys.plots.links import links_by_route
from alloys.plots.responses import plot_response
from alloys.properties.representative import ASSUMED_ROOM
from alloys.records.checks.errors import MAX_TEMPERATURE
from alloys.units import SYSTEMS, System
from alloys.web.forms import KeyField, KeysField, QuantityField, StrictForm
from alloys.web.links import to_query_string
from alloys.web.pages import PageRequest
from mmds.listings import published_molds
from mmds.models import MoldMaterial
from mmds.plots import overlaid_plots
from mmds.profiles import Reading
from mmds.thermal import (
    DIFFUSIVITY,
    REQUIRED_KEYS,
    THERMAL_KINDS,
    THERMAL_NAMES,
    ThermalProperties,
)

MAX_COMPARED = 12
QUANTITY_KINDS = {"temperature": "temperature"}  # The kind of each parameter that has a unit.
RANKING_COLUMNS = (DIFFUSIVITY, *REQUIRED_KEYS)


class MoldComparisonForm(StrictForm):
    """Which records to compare, and the temperature at which to rank them."""

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        self.molds_by_slug: dict[str, MoldMaterial] = {
            mold.slug: mold for mold in published_molds()
        }
        self.fields.update(
            mold=KeysField(keys=self.molds_by_slug, what="mold material", required=False),
            temperature=QuantityField(kind="temperature", system=self.system, required=False),
            units=KeyField(keys=SYSTEMS, what="unit system", required=False),
        )

    def clean_mold(self) -> list[MoldMaterial]:
        slugs = self.cleaned_data["mold"]
        if len(slugs) > MAX_COMPARED:
            raise forms.ValidationError(
                f"Compare at most {MAX_COMPARED} records; {len(slugs)} are ticked."
            )
        return [self.molds_by_slug[slug] for slug in slugs]

    def clean_temperature(self) -> float:
        temperature: float | None = self.cleaned_data["temperature"]
        if temperature is None:
            return ASSUMED_ROOM
        if temperature > MAX_TEMPERATURE:
            raise forms.ValidationError(f"Give a temperature of at most {MAX_TEMPERATURE} °C.")
        return temperature


@dataclass(frozen=True)
class ComparedMold:
    """A record with its thermal properties, read at the temperature of the ranking."""

    curve_number: int  # Its number in the plots' legends.
    mold: MoldMaterial
    thermal: ThermalProperties
    readings: dict[str, Reading]

    @property
    def chilling_power(self) -> float:
        """The heat diffusivity in W·√s/(m²·K), or 0 if the record lacks the data."""
        return self.readings[DIFFUSIVITY].number if DIFFUSIVITY in self.readings else 0

    @property
    def ranking_cells(self) -> list[Reading | None]:
        return [self.readings.get(key) for key in RANKING_COLUMNS]


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    """Rank the ticked records, overlay their curves, and list their other properties."""
    page_request = PageRequest(request, QUANTITY_KINDS)
    form = MoldComparisonForm(page_request.params)
    ticked_slugs = page_request.params.getlist("mold")
    context: dict[str, Any] = {
        "errors": form.problems,
        "ticked_slugs": ticked_slugs,
        "choices": _choices_by_kind(form.molds_by_slug.values(), ticked_slugs),
        "max_compared": MAX_COMPARED,
    }
    if not form.problems and form.cleaned_data["mold"]:
        molds = form.cleaned_data["mold"]
        context |= _ranking_context(molds, form.cleaned_data["temperature"], page_request.system)
        context["table"] = _other_properties_table(molds, page_request.system)
        # The plots are drawn against temperature, so their links leave out that of the ranking.
        query_string = to_query_string(page_request.params, temperature=None)
        context["plots"] = [
            (plot, links_by_route("molds-plot", [name], query_string))
            for name, plot in overlaid_plots(molds, page_request.system).items()
        ]
    # There is no `json_url`, because the API has no route that compares mold materials.
    return page_request.render(
        "mmds/compare.html", context, is_invalid=bool(form.problems), history="replace"
    )


def _choices_by_kind(
    molds: Collection[MoldMaterial], ticked_slugs: Sequence[str]
) -> dict[str, list[MoldMaterial]]:
    """Return the records to offer: those with thermal data to plot, and any already ticked."""
    offered = [
        mold for mold in molds if ThermalProperties(mold).profiles or mold.slug in ticked_slugs
    ]
    choices = {}
    for kind, label in MoldMaterial.Kind.choices:
        of_kind = [mold for mold in offered if mold.kind == kind]
        if of_kind:
            choices[label] = of_kind
    return choices


def _ranking_context(
    molds: list[MoldMaterial], temperature: float, system: System
) -> dict[str, Any]:
    compared = []
    for number, mold in enumerate(molds, start=1):
        thermal = ThermalProperties(mold, system)
        compared.append(ComparedMold(number, mold, thermal, thermal.at(temperature)))
    rankable = [row for row in compared if row.chilling_power]
    return {
        "temperature": temperature,
        "compared": compared,
        "ranked": sorted(rankable, key=lambda row: row.chilling_power, reverse=True),
        "unranked": [row for row in compared if not row.chilling_power],
        "ranking_headings": [
            (THERMAL_NAMES[key].capitalize(), THERMAL_KINDS[key]) for key in RANKING_COLUMNS
        ],
    }


def _other_properties_table(molds: list[MoldMaterial], system: System) -> SideBySide[MoldMaterial]:
    """Return the properties that the plots do not show, for the records that have any."""
    columns = []
    for mold in molds:
        values = [value for value in mold.values.all() if value.property.key not in THERMAL_NAMES]
        if values:
            columns.append((mold, [value_entry(value, system) for value in values]))
    return build_table(columns, system, by_category=False)


@require_safe
def plot(request: HttpRequest, name: str, suffix: str) -> HttpResponse:
    """Serve one of the comparison's plots, as an image or as CSV."""
    form = MoldComparisonForm(request.GET)
    if form.problems:
        raise Http404
    plots = partial(overlaid_plots, form.cleaned_data["mold"])
    file_name_prefix = "molds"
    return plot_response(request, plots, name, suffix, file_name_prefix)

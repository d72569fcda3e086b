"""What a user may choose about an export. The page, the API and the command line share it."""

from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict

from alloys.models import Category, Property
from alloys.units import SYSTEMS, System
from alloys.web.forms import FlagField, KeyField, KeysField, QuantityField, system_of

from .systems import DEFAULT_SYSTEM, UNIT_SYSTEMS, UnitSystem

LARGEST_MATERIAL_ID = 99_999
CURVES = ("monotonic", "cyclic")
# What a card is built from, and so what a user may supply.
CARD_PROPERTIES = {
    "elastic_modulus": "modulus",
    "poisson_ratio": "number",
    "density": "density",
    "thermal_expansion": "expansion",
    "thermal_conductivity": "conductivity",
    "specific_heat": "specific_heat",
    "yield_strength": "stress",
    "uts": "stress",
    "elongation": "percent",
}


class ExportError(ValueError):
    """An export is refused. ``errors`` says what to change, by parameter."""

    def __init__(self, errors: dict[str, list[str]]) -> None:
        super().__init__(" ".join(message for own in errors.values() for message in own))
        self.errors = errors


@dataclass(frozen=True)
class Options:
    system: UnitSystem = UNIT_SYSTEMS[DEFAULT_SYSTEM]
    fill: bool = False
    material_id: int = 1
    cyclic: bool = False
    supplied: dict[str, float] = field(default_factory=dict)
    units: System = "si"
    categories: tuple[str, ...] = ()
    is_list: bool = False  # Every match of a search, even if there is only one.

    def includes(self, category: str) -> bool:
        return not self.categories or category in self.categories


class OptionsForm(forms.Form):
    system = KeyField(
        keys=UNIT_SYSTEMS,
        what="unit system",
        required=False,
        help_text=f"Of a card that holds no units: {', '.join(UNIT_SYSTEMS)}.",
    )
    fill = FlagField(required=False, help_text="Borrow missing elastic and thermal constants.")
    material_id = forms.IntegerField(
        min_value=1, max_value=LARGEST_MATERIAL_ID, required=False, help_text="1 by default."
    )
    curve = KeyField(
        keys=CURVES, what="curve", required=False, help_text="monotonic (default) or cyclic."
    )
    category = KeysField(
        keys=Category.values,
        what="category",
        required=False,
        help_text="Limits a document to these sections. Repeatable.",
    )
    units = KeyField(keys=SYSTEMS, what="unit system", required=False)

    def __init__(self, params: QueryDict) -> None:
        super().__init__(params)
        for key, kind in CARD_PROPERTIES.items():
            self.fields[key] = QuantityField(
                kind=kind,
                system=system_of(params.get("units")) or "si",
                required=False,
                help_text="Your own value for a card.",
            )

    def clean(self) -> dict[str, Any]:
        given = [key for key in CARD_PROPERTIES if self.cleaned_data.get(key) is not None]
        for prop in Property.objects.filter(key__in=given):
            if doubt := prop.implausibility(self.cleaned_data[prop.key]):
                self.add_error(prop.key, doubt)
        return self.cleaned_data


OPTION_NAMES = (*OptionsForm.base_fields, *CARD_PROPERTIES)


def read_options(params: QueryDict, *, is_list: bool = False) -> Options:
    form = OptionsForm(params)
    if not form.is_valid():
        raise ExportError({name: list(map(str, own)) for name, own in form.errors.items()})
    chosen = form.cleaned_data
    return Options(
        UNIT_SYSTEMS[chosen["system"] or DEFAULT_SYSTEM],
        chosen["fill"],
        chosen["material_id"] or 1,
        chosen["curve"] == "cyclic",
        {key: chosen[key] for key in CARD_PROPERTIES if chosen[key] is not None},
        chosen["units"] or "si",
        tuple(chosen["category"]),
        is_list,
    )

"""A mold material sorted into the sections of a datasheet, as text in the reader's units."""

from alloys.datasheet.sections import (
    Row,
    Section,
    Series,
    empty_sections,
    filled,
    pedigree,
    place_values,
    stated,
)
from alloys.models import Category, Property
from alloys.properties.representative import ASSUMED_ROOM
from alloys.units import System, format_number, format_quantity, shown_symbol

from .models import MoldMaterial
from .plots import DERIVED_PLOT, mold_plots
from .profiles import Reading
from .thermal import DIFFUSIVITY, Thermal, derived_diffusivity


def sections(mold: MoldMaterial, system: System) -> list[Section]:
    by_key, plots = empty_sections(), mold_plots(mold, system)
    by_key[Category.GENERAL].facts = stated(
        {
            "Kind": mold.get_kind_display(),
            "Material": mold.group,
            "Aggregate": mold.aggregate,
            "Binder": mold.binder,
            "Process": mold.process or "not stated",
            "Alloys it suits": ", ".join(map(str, mold.families.all())) or "not stated",
            "Note": mold.note,
        }
    )
    by_key[Category.REFERENCES].facts = pedigree(mold.source, mold.locator)
    place_values(mold.values.all(), plots, by_key, system)

    thermal, prop = Thermal(mold, system), Property.objects.filter(key=DIFFUSIVITY).first()
    if prop and DERIVED_PLOT in plots:
        rows = [_derived_row(prop, own, system, t) for t, own in thermal.derived_curve()]
        series = Series(DERIVED_PLOT, plots[DERIVED_PLOT], rows)
        by_key[Category.PHYSICAL_AT_TEMPERATURE].series.append(series)
    elif prop and (derived := derived_diffusivity(thermal.stated_at(ASSUMED_ROOM))):
        by_key[Category.PHYSICAL].rows.append(_derived_row(prop, derived, system))
    return filled(by_key)


def _derived_row(
    prop: Property, reading: Reading, system: System, temperature: float | None = None
) -> Row:
    return Row(
        prop,
        format_number(reading.number, reading.kind, system),
        shown_symbol(reading.kind, system),
        reading.basis,
        temperature=(
            "" if temperature is None else format_quantity(temperature, "temperature", system)
        ),
        note=reading.note,
    )

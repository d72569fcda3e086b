"""A mold material as a thermal card, which the solver writers write as they do an alloy's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from django.core.exceptions import ValidationError
from django.http import QueryDict

from alloys.properties.card_values import Constant, describe
from alloys.properties.representative import ASSUMED_ROOM
from alloys.records.checks.errors import HOTTEST
from alloys.units import format_quantity
from alloys.web.forms import QuantityField
from cads.exports.material import Fatigue, Material, Subject, source_line
from cads.exports.options import CARD_PROPERTIES, ExportError, Options, read_options
from cads.exports.plasticity import Plasticity
from mmds.models import MoldMaterial
from mmds.profiles import EXPANSION, How, Profile
from mmds.thermal import NAMES, NEEDED, Thermal

KEYS = (*NEEDED, EXPANSION)
CARD_PARAMETERS = ("material_id", "temperature", *KEYS)
THERMAL_ONLY = "This card is for heat transfer. It has no elasticity or strength."


@dataclass(frozen=True)
class Capacity:
    """What a format's thermal material can hold."""

    tables: tuple[str, ...] = KEYS
    has_expansion: bool = True
    most_rows: int | None = None
    steps: tuple[str, ...] = ()  # In place of the format's own, where those are structural.


_NO_DENSITY_TABLE = ("thermal_conductivity", "specific_heat")
CAPACITIES = {
    "ansys-apdl": Capacity(most_rows=100),
    "nastran": Capacity(
        _NO_DENSITY_TABLE,
        has_expansion=False,
        steps=(
            "Add INCLUDE '{file}' after BEGIN BULK.",
            "Give {number} as the MID of the mold's property card. Temperature tables need a "
            "nonlinear heat-transfer solution.",
        ),
    ),
    "ls-dyna": Capacity(
        _NO_DENSITY_TABLE,
        has_expansion=False,
        steps=(
            "Add *INCLUDE with {file} on the next line.",
            "Give {number} as the TMID in the mold's *PART.",
        ),
    ),
    "solidworks": Capacity(()),
    "freecad": Capacity(()),
}


def capacity_of(format_key: str) -> Capacity:
    return CAPACITIES.get(format_key, Capacity())


def read_thermal_options(params: QueryDict) -> tuple[Options, float | None]:
    """Return the usual options, and the one temperature at which to read every table, if any."""
    options = read_options(params)
    field = QuantityField(kind="temperature", system=options.units, required=False)
    try:
        temperature = field.clean(params.get("temperature"))
    except ValidationError as error:
        raise ExportError({"temperature": error.messages}) from None
    if temperature is not None and temperature > HOTTEST:
        raise ExportError({"temperature": [f"Give a temperature of at most {HOTTEST} °C."]})
    return options, temperature


def thermal_material(
    mold: MoldMaterial, format_key: str, options: Options, temperature: float | None = None
) -> Material:
    thermal, capacity = Thermal(mold), capacity_of(format_key)
    constants, errors = {}, {}
    warnings = [*mold.warnings, *filter(None, [thermal.disagreement])]
    remarks = [THERMAL_ONLY]
    for key in KEYS:
        profile = thermal.profiles.get(key)
        if key == EXPANSION and not capacity.has_expansion:
            if key in options.supplied:
                errors[key] = ["This format's thermal material has no place for expansion."]
            elif profile:
                remarks.append("Expansion is left out: this format keeps it with elasticity.")
        elif key in options.supplied:
            constants[key] = _supplied(key, options.supplied[key], profile)
            if profile:
                warnings.append(
                    f"The supplied {NAMES[key]} replaces the record's, at every temperature."
                )
        elif profile is None:
            if key in NEEDED:
                errors[key] = [f"{mold} has no {NAMES[key]}. Supply {key}."]
        elif refusal := _refusal(key, profile, capacity, temperature, options):
            errors[key] = [refusal]
        else:
            constants[key] = _constant(key, profile, temperature)
    if errors:
        raise ExportError(errors)

    facts = (mold.name, mold.kind, mold.aggregate, mold.binder, mold.process)
    pedigree = [
        f"Mold material: {'; '.join(map(str, filter(None, facts)))} [{mold.slug}]",
        source_line(mold.source, mold.locator),
        *[f"Note: {mold.note}"] * bool(mold.note),
        *remarks,
    ]
    # The prefix keeps a mold's name and UUID apart from those of a dataset with the same slug.
    subject = Subject(
        f"mold/{mold.slug}", mold.name, "Mold materials", mold.source.citation, pedigree
    )
    no_fatigue = partial(Fatigue, None, [], (), [])
    return Material(subject, options.material_id, constants, Plasticity([]), no_fatigue, warnings)


def _refusal(
    key: str, profile: Profile, capacity: Capacity, temperature: float | None, options: Options
) -> str:
    if not profile.is_table:
        return ""
    ends = (format_quantity(profile.points[i][0], "temperature", options.units) for i in (0, -1))
    table = f"The record's {NAMES[key]} is a table from {' to '.join(ends)}"
    if temperature is not None:
        outside = (
            f"{table}, and is not extrapolated. Give a temperature inside it, or supply {key}."
        )
        return "" if profile.covers(temperature) else outside
    if key not in capacity.tables:
        limit = "which this format cannot hold"
    elif capacity.most_rows and len(profile.values) > capacity.most_rows:
        limit = f"and this format holds at most {capacity.most_rows} rows"
    else:
        return ""
    return f"{table}, {limit}. Give a temperature at which to read it, or supply {key}."


def _supplied(key: str, number: float, replaced: Profile | None) -> Constant:
    kind = CARD_PROPERTIES[key]
    origin = f"{format_quantity(number, kind, figures=6)}, SUPPLIED by the user"
    origin += " in place of the record's value" * bool(replaced)
    origin += f"; taken as a mean from {ASSUMED_ROOM:g} °C" * (key == EXPANSION)
    return Constant(kind, number, origin, "supplied")


def _constant(key: str, profile: Profile, temperature: float | None) -> Constant:
    first = profile.values[0]
    constant = Constant(
        profile.kind,
        profile.at(ASSUMED_ROOM if temperature is None else temperature).number,
        "; ".join(_origin(key, profile, temperature)),
        first.basis,
        profile.points if profile.is_table and temperature is None else (),
    )
    start = first.temperature_from
    return constant if start is None else replace(constant, reference=start)


def _origin(key: str, profile: Profile, temperature: float | None) -> Iterator[str]:
    first, values = profile.values[0], profile.values
    if not profile.is_table:
        yield describe(first)
        yield "HELD CONSTANT at every temperature"
    else:
        basis = first.basis + " (our reading)" * any(value.basis_inferred for value in values)
        ends = f"{profile.points[0][0]:g} to {profile.points[-1][0]:g} °C"
        yield f"{len(values)} values from {ends}, {basis}"
        if temperature is None:
            yield "the end values are HELD CONSTANT outside that range"
        else:
            verb = "INTERPOLATED" if profile.at(temperature).how == How.INTERPOLATED else "read"
            yield f"{verb} at {temperature:g} °C and HELD CONSTANT at every temperature"
        yield from dict.fromkeys(filter(None, (value.note for value in values)))
        choices = (profile.at(t).choice for t, _ in profile.points)
        yield from (f"{choice} is used" for choice in dict.fromkeys(filter(None, choices)))
        if key != EXPANSION and any(value.temperature is None for value in values):
            yield f"a value with no temperature stands at {ASSUMED_ROOM:g} °C"
        if key != EXPANSION and any(value.temperature_from is not None for value in values):
            yield "a mean stands at the middle of its range"
    if key == EXPANSION:
        start = first.temperature_from
        yield f"taken as a mean from {ASSUMED_ROOM if start is None else start:g} °C"
    if profile.left_out:
        yield f"other values in the record, not used: {profile.left_out}"

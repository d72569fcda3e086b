"""Solidification time from the catalogue: where each input came from, and what to doubt."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from alloys.models import Dataset
from alloys.models.datasets import PropertyValue
from alloys.properties import representative
from alloys.units import Amount, System, format_quantity

from .chvorinov import solidification_seconds
from .models import MoldMaterial
from .profiles import Reading
from .softening import Softening, softening
from .thermal import DIFFUSIVITY, KINDS, NAMES, NEEDED, Thermal, derived_diffusivity, listed

METAL = {
    "density": ("density", "density"),
    "latent_heat": ("latent heat", "latent_heat"),
    "freezing_temperature": ("freezing temperature", "temperature"),
    "specific_heat": ("specific heat", "specific_heat"),
}
GIVEN = "given"
# W·√s/(m²·K). The bundled sands lie below 4000, and the dies and chills above 6000.
CONDUCTS_LIKE_A_CHILL = 5000
NOTABLE_FREEZING_RANGE = 10  # K
CHILL_WARNING = (
    "In a die or against a chill the interface governs the flow of heat, and Chvorinov's rule "
    "ignores it. The real time is longer, often several times: take this as a lower bound."
)
SLEEVE_WARNING = (
    "This takes the sleeve as thick, as covering every face, and as giving off no heat of its own."
)


class InputError(ValueError):
    """There is no answer. ``errors`` says what to give, by field and then by the field's own."""

    def __init__(self, errors: Mapping[str, Any]) -> None:
        super().__init__(str(errors))
        self.errors = dict(errors)


@dataclass(frozen=True)
class Used:
    """A number that went in, in SI."""

    label: str
    kind: str
    number: float
    origin: str


@dataclass(frozen=True)
class Pour:
    """Everything but the mold's material."""

    modulus: float
    metal: dict[str, Used]
    superheat: float
    mold_temperature: float
    warnings: list[str]

    @property
    def freezing_temperature(self) -> float:
        return self.metal["freezing_temperature"].number

    @property
    def property_temperature(self) -> float:
        """The heated layer runs from the one temperature to the other, so take their mean."""
        return (self.freezing_temperature + self.mold_temperature) / 2

    def seconds(self, mold_diffusivity: float) -> float:
        return solidification_seconds(
            self.modulus,
            mold_diffusivity=mold_diffusivity,
            mold_temperature=self.mold_temperature,
            superheat=self.superheat,
            **{key: used.number for key, used in self.metal.items()},
        )


@dataclass(frozen=True)
class Freezing:
    mold: MoldMaterial | None
    seconds: float
    diffusivity: Reading
    inputs: dict[str, Used]
    is_lower_bound: bool
    softening: Softening | None
    warnings: list[str] = field(default_factory=list)


def metal_inputs(
    dataset: Dataset | None, typed: Mapping[str, float], superheat: float, system: System
) -> tuple[dict[str, Used], list[str]]:
    """Return the metal's numbers and the doubts about them. A typed number wins."""
    own = _alloy_values(dataset) if dataset else {}
    used, missing, warnings = {}, {}, list(dataset.warnings) if dataset else []
    for key, (name, kind) in METAL.items():
        if key == "specific_heat" and not superheat:
            continue
        if key in typed:
            used[key] = Used(f"Metal {name}", kind, typed[key], GIVEN)
            if key in own:
                stated = format_quantity(own[key].amount, kind, system)
                warnings.append(f"The {name} that you gave replaces the dataset's {stated}.")
        elif key in own:
            reading = Reading.of(own[key])
            used[key] = Used(f"Metal {name}", kind, reading.number, _origin(own[key], system))
        else:
            ending = ", or no superheat." if key == "specific_heat" else "."
            missing[key] = [_ask(dataset, name) + ending]
    if missing:
        raise InputError({"metal": missing})
    if dataset:
        taken = {key: own[key] for key in used if key not in typed}
        warnings += _alloy_doubts(dataset, taken, used["freezing_temperature"].number, system)
    return used, warnings


def _ask(record: Dataset | MoldMaterial | None, name: str) -> str:
    return f"{record} states no {name}. Give it" if record else f"Give the {name}"


def _alloy_values(dataset: Dataset) -> dict[str, PropertyValue]:
    values = representative.best_first(v for v in dataset.values.all() if not v.text)
    room = representative.room_values(values)
    heats = [value for value in values if value.property.key == "specific_heat"]
    found = {
        "density": room.get("density"),  # The modulus is that of the cold casting.
        "latent_heat": room.get("latent_heat"),
        "freezing_temperature": room.get("liquidus") or room.get("melting_point"),
        "specific_heat": max(heats, key=representative.temperature_of, default=None),
    }
    return {key: value for key, value in found.items() if value}


def _origin(value: PropertyValue, system: System) -> str:
    words = f"the dataset's {value.property.label.lower()}, {value.as_published}, {value.basis}"
    if span := value.temperature_amount:
        words += f", at {format_quantity(span, 'temperature', system)}"
    return "; ".join(filter(None, [words, Reading.of(value).choice]))


def _alloy_doubts(
    dataset: Dataset, taken: Mapping[str, PropertyValue], freezes: float, system: System
) -> Iterator[str]:
    if (value := taken.get("freezing_temperature")) and value.property.key == "melting_point":
        yield "The dataset states no liquidus, so its melting point is the freezing temperature."
    solidus = representative.room_numbers(dataset.values.all()).get("solidus")
    if solidus is not None and freezes - solidus > NOTABLE_FREEZING_RANGE:
        ends = (format_quantity(t, "temperature", system) for t in (freezes, solidus))
        yield (
            f"The alloy freezes over a range, from {' to '.join(ends)}. The rule gives off all "
            "latent heat at the top of it, so the last liquid freezes later than this."
        )
    if (value := taken.get("specific_heat")) and representative.temperature_of(value) < freezes:
        yield "The dataset's specific heat is the solid's. It stands in for the liquid's."


def freezing(
    pour: Pour,
    mold: MoldMaterial | None,
    typed: Mapping[str, float],
    system: System,
    group: Sequence[MoldMaterial] = (),
) -> Freezing:
    """Return the time in a record's mold, a typed one, or a record with typed numbers over it."""
    thermal = Thermal(mold, system) if mold else None
    stated = thermal.stated_at(pour.property_temperature) if thermal else {}
    readings = stated | {
        key: Reading(KINDS[key], Amount(number), number, GIVEN) for key, number in typed.items()
    }
    # The cards are written from k, ρ and c, so those come first here too.
    derived = derived_diffusivity(readings)
    diffusivity = derived or (None if typed else stated.get(DIFFUSIVITY))
    if diffusivity is None:
        missing = {key: [f"{_ask(mold, NAMES[key])}."] for key in NEEDED if key not in readings}
        raise InputError({"mold": missing})

    used = {key: readings[key] for key in NEEDED if derived} | {DIFFUSIVITY: diffusivity}
    is_chill = diffusivity.number > CONDUCTS_LIKE_A_CHILL or bool(
        mold and mold.kind in (MoldMaterial.Kind.DIE, MoldMaterial.Kind.CHILL)
    )
    warnings, softens = [CHILL_WARNING] * is_chill, None
    if mold and thermal:
        softens = softening(mold, pour.freezing_temperature, system, group)
        own = {key: used[key] for key in (NEEDED if derived else used) if key not in typed}
        warnings += _mold_doubts(pour, mold, own, softens, system)
        warnings += (
            f"The {NAMES[key]} that you gave replaces that of {mold}."
            for key in typed
            if key in stated
        )
        warnings += filter(None, [thermal.unused(own)])
        if not typed and (disagreement := thermal.disagreement):
            warnings.append(f"{disagreement} The derived one is used.")
    inputs = {
        key: Used(f"Mold {NAMES[key]}", own.kind, own.number, _reading_origin(own))
        for key, own in used.items()
    }
    seconds = pour.seconds(diffusivity.number)
    return Freezing(mold, seconds, diffusivity, inputs, is_chill, softens, warnings)


def _reading_origin(reading: Reading) -> str:
    basis = "" if reading.note.startswith(reading.basis) else reading.basis
    return "; ".join(filter(None, [basis, reading.note, reading.choice]))


def _mold_doubts(
    pour: Pour, mold: MoldMaterial, own: Mapping[str, Reading], softens: Softening, system: System
) -> Iterator[str]:
    if mold.kind == MoldMaterial.Kind.SLEEVE:
        yield SLEEVE_WARNING
    if softens.verdict == "flagged":
        yield f"The mold {softens.label} below the freezing temperature. {softens.reason}"
    elif softens.elsewhere:
        yield f"The mold may soften below the freezing temperature: {softens.elsewhere}"
    if held := [NAMES[key] for key, reading in own.items() if reading.is_held]:
        at = format_quantity(pour.property_temperature, "temperature", system)
        yield (
            f"The record gives no values of {listed(held)} at {at}, the mold's mean temperature. "
            "What it does give is held constant."
        )
    yield from (f"{mold}: {warning}" for warning in mold.warnings)

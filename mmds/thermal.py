"""A record's thermal properties taken together: what is missing, chilling power and a table."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from alloys.models import Basis
from alloys.properties.representative import ASSUMED_ROOM
from alloys.units import Amount, System, format_quantity

from .chvorinov import heat_diffusivity
from .models import MoldMaterial
from .profiles import EXPANSION, How, Reading, position_of, profile_of

DIFFUSIVITY = "heat_diffusivity"
NEEDED = ("density", "thermal_conductivity", "specific_heat")  # By any heat-flow calculation.
NAMES = {
    "density": "density",
    "thermal_conductivity": "conductivity",
    "specific_heat": "specific heat",
    EXPANSION: "expansion",
    DIFFUSIVITY: "heat diffusivity",
}
KINDS = {
    "density": "density",
    "thermal_conductivity": "conductivity",
    "specific_heat": "specific_heat",
    EXPANSION: "expansion",
    DIFFUSIVITY: "effusivity",
}
NOTABLE_GAP = 0.02  # Rounding three inputs and their root to three figures explains less.


@dataclass(frozen=True)
class TableRow:
    temperature: float | None  # None where the source states none.
    readings: dict[str, Reading]


class Thermal:
    def __init__(self, mold: MoldMaterial, system: System = "si") -> None:
        """``system`` is that of the notes; numbers stay in SI."""
        values = list(mold.values.all())
        self.system = system
        self.profiles = {key: own for key in NAMES if (own := profile_of(key, values))}
        self.lacks = [key for key in NEEDED if key not in self.profiles]

    @property
    def lacking(self) -> str:
        return listed([NAMES[key] for key in self.lacks])

    @property
    def has_chilling_power(self) -> bool:
        return not self.lacks or DIFFUSIVITY in self.profiles

    def stated_at(self, temperature: float) -> dict[str, Reading]:
        return {key: own.at(temperature, self.system) for key, own in self.profiles.items()}

    def at(self, temperature: float) -> dict[str, Reading]:
        """Return each property. Heat diffusivity is the published one, else derived."""
        readings = self.stated_at(temperature)
        published, derived = readings.get(DIFFUSIVITY), derived_diffusivity(readings)
        if derived and (not published or (published.is_held and not derived.is_held)):
            readings[DIFFUSIVITY] = derived
        return readings

    @property
    def disagreement(self) -> str:
        """Say where a published heat diffusivity is not the root of the record's own kρc."""
        published = self.profiles.get(DIFFUSIVITY)
        for temperature, number in published.points if published else ():
            derived = derived_diffusivity(self.stated_at(temperature))
            if derived and abs(gap := number / derived.number - 1) > NOTABLE_GAP:
                given, root = (
                    format_quantity(n, "effusivity", self.system, figures=4)
                    for n in (number, derived.number)
                )
                return (
                    f"The published heat diffusivity, {given}, is {abs(gap) * 100:.0f} % "
                    f"{'above' if gap > 0 else 'below'} the {root} derived from the same record's "
                    "conductivity, density and specific heat."
                )
        return ""

    def unused(self, keys: Iterable[str] = NAMES) -> str:
        """Say which properties have values outside the one series that is read."""
        names = [NAMES[key] for key in keys if key in self.profiles and self.profiles[key].left_out]
        return (
            f"The record has other values of {listed(names)}, which are not used. Only one series "
            "is read: that with the most temperatures, then the best basis."
        ) * bool(names)

    @property
    def doubts(self) -> list[str]:
        """Return what must travel with the record's thermal numbers, beside its own warnings."""
        return list(filter(None, [self.disagreement, self.unused()]))

    def table(self) -> list[TableRow]:
        """Return a row for each stated temperature. A property's table ends where its data does."""
        temperatures = {
            round(position_of(value), 2)
            for own in self.profiles.values()
            for value in own.values
            if value.temperature is not None or own.is_table
        }
        if not temperatures:
            return [TableRow(None, self.at(ASSUMED_ROOM))] if self.profiles else []
        return [TableRow(t, self._within_data(t)) for t in sorted(temperatures)]

    def _within_data(self, temperature: float) -> dict[str, Reading]:
        ended = {
            key
            for key, own in self.profiles.items()
            if own.is_table and not own.covers(temperature)
        }
        return {
            key: reading
            for key, reading in self.at(temperature).items()
            if ended.isdisjoint(NEEDED if _is_derived(key, reading) else [key])
        }

    def derived_curve(self) -> list[tuple[float, Reading]]:
        """Return √(kρc) at each temperature that all the record's tables reach, if it varies."""
        if self.lacks or not any(self.profiles[key].is_table for key in NEEDED):
            return []
        return [
            (row.temperature, derived)
            for row in self.table()
            if row.temperature is not None and (derived := derived_diffusivity(row.readings))
        ]


DERIVED_NOTE = "derived as √(kρc)"


def _is_derived(key: str, reading: Reading) -> bool:
    return key == DIFFUSIVITY and reading.note.startswith(DERIVED_NOTE)


def derived_diffusivity(readings: Mapping[str, Reading]) -> Reading | None:
    if not all(key in readings and readings[key].number > 0 for key in NEEDED):
        return None
    inputs = {key: readings[key] for key in NEEDED}
    number = heat_diffusivity(**{key: own.number for key, own in inputs.items()})
    remarks: dict[str, list[str]] = {}
    for key, own in inputs.items():
        if own.how != How.STATED:
            words = "a mean over temperature" if own.how == How.MEAN else str(own.how)
            remarks.setdefault(words, []).append(NAMES[key])
        if own.choice:
            remarks.setdefault(f"at {own.choice}", []).append(NAMES[key])
    note = "; ".join([DERIVED_NOTE, *(f"{listed(names)} {how}" for how, names in remarks.items())])
    least_sure = max((own.how for own in inputs.values()), key=list(How).index)
    return Reading("effusivity", Amount(number), number, Basis.DERIVED, False, least_sure, note)


def listed(words: list[str]) -> str:
    """
    >>> listed(["density", "conductivity", "specific heat"])
    'density, conductivity and specific heat'
    """
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))

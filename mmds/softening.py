"""Whether a mold material softens or melts below the temperature of the metal."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from alloys.units import System, format_quantity

from .models import MoldMaterial, MoldValue

SOFTENING = ("max_service_temperature", "sintering_point", "refractoriness")
MELTING = "melting_point"
Verdict = Literal["flagged", "clear", "unknown"]


@dataclass(frozen=True)
class Softening:
    verdict: Verdict
    label: str
    reason: str
    elsewhere: str = ""  # What flags another record of the same material.


def softening(
    mold: MoldMaterial, liquidus: float, system: System, group: Iterable[MoldMaterial] = ()
) -> Softening:
    """Judge a record by its own limits. What ``group`` flags is named, but changes no verdict."""
    own = _judged(mold, liquidus, system)
    for other in group if own.verdict != "flagged" else ():
        if other != mold and (theirs := _judged(other, liquidus, system)).verdict == "flagged":
            return replace(own, elsewhere=f"{other.source} flags this material. {theirs.reason}")
    return own


def _judged(mold: MoldMaterial, liquidus: float, system: System) -> Softening:
    def words(value: MoldValue) -> str:
        return f"{value.property} {format_quantity(value.amount, 'temperature', system)}."

    limits = sorted(
        (v for v in mold.values.all() if v.property.key in (*SOFTENING, MELTING) and not v.text),
        key=lambda value: value.amount.numbers,
    )
    # “Above 1800 °C” says nothing of 1900 °C, and “below 1500 °C” nothing of 1400 °C.
    reached = [v for v in limits if v.amount.numbers[0] <= liquidus and not _is_at_least(v)]
    cleared = [v for v in limits if v.amount.numbers[0] > liquidus and not _is_at_most(v)]
    if reached:
        worst = next((v for v in reached if v.property.key == MELTING), reached[0])
        verb = "melt" if worst.property.key == MELTING else "soften"
        is_certain = worst.amount.numbers[-1] <= liquidus
        label = f"{verb}s" if is_certain else f"may {verb}"
        return Softening("flagged", label, words(worst))
    if undecided := [value for value in limits if value not in cleared]:
        return Softening("unknown", "not settled", f"{words(undecided[0])} It is only a bound.")
    if any(value.property.key in SOFTENING for value in cleared):
        return Softening("clear", "limit is higher", words(cleared[0]))
    reason = f"{words(cleared[0])} It may soften well below that." if cleared else ""
    return Softening("unknown", "no softening data", reason)


def _is_at_least(value: MoldValue) -> bool:
    return value.low is not None and value.high is None


def _is_at_most(value: MoldValue) -> bool:
    return value.high is not None and value.low is None

"""Check whether a mold material softens or melts below the temperature of the metal.

A *record* (a ``MoldMaterial``) is one source's data on a material, so a material may have several.
A *limit* is a temperature at which the record says that the material softens or melts.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from alloys.units import System, format_quantity

from .models import MoldMaterial, MoldValue

# The properties that give a temperature at which the material starts to fail.
SOFTENING_KEYS = ("max_service_temperature", "sintering_point", "refractoriness")
MELTING_KEY = "melting_point"


@dataclass(frozen=True)
class Softening:
    """The result of the check. The API returns these fields under the same names."""

    verdict: Literal["flagged", "clear", "unknown"]  # "unknown" does not mean safe.
    label: str  # The verdict in a few words, such as "may soften".
    reason: str  # A sentence that quotes the limit, or "".
    elsewhere: str = ""  # Why another record of the same material is flagged, if one is.


def check_softening(
    mold: MoldMaterial, liquidus: float, system: System, same_material: Iterable[MoldMaterial] = ()
) -> Softening:
    """Check a record's temperature limits against a liquidus in °C.

    ``same_material`` holds other records of the material. If one of those is flagged, the result
    says so, but its verdict does not change.
    """
    result = _check_record(mold, liquidus, system)
    if result.verdict == "flagged":
        return result
    for other in same_material:
        other_result = _check_record(other, liquidus, system)
        if other_result.verdict == "flagged":
            elsewhere = f"{other.source} flags this material. {other_result.reason}"
            return replace(result, elsewhere=elsewhere)
    return result


def _check_record(mold: MoldMaterial, liquidus: float, system: System) -> Softening:
    def describe(limit: MoldValue) -> str:
        return f"{limit.property} {format_quantity(limit.amount, 'temperature', system)}."

    below_liquidus = []
    above_liquidus = []
    undecided = []
    for limit in _limits_lowest_first(mold):
        starts_above_liquidus = limit.amount.numbers[0] > liquidus
        if starts_above_liquidus and not _is_upper_bound(limit):
            above_liquidus.append(limit)
        elif not starts_above_liquidus and not _is_lower_bound(limit):
            below_liquidus.append(limit)
        else:
            # The limit is a bound that leaves the answer open, such as “above 1800 °C” for a
            # liquidus of 1900 °C, or “below 1500 °C” for a liquidus of 1400 °C.
            undecided.append(limit)

    if below_liquidus:
        melting_points = [limit for limit in below_liquidus if limit.property.key == MELTING_KEY]
        worst = melting_points[0] if melting_points else below_liquidus[0]
        verb = "melt" if melting_points else "soften"
        is_certain = worst.amount.numbers[-1] <= liquidus
        return Softening("flagged", f"{verb}s" if is_certain else f"may {verb}", describe(worst))
    if undecided:
        reason = f"{describe(undecided[0])} This is only a bound, so the true limit is unknown."
        return Softening("unknown", "not settled", reason)
    if any(limit.property.key in SOFTENING_KEYS for limit in above_liquidus):
        return Softening("clear", "limit is higher", describe(above_liquidus[0]))
    # All that is left is a melting point above the liquidus, or no limit at all.
    reason = ""
    if above_liquidus:
        reason = f"{describe(above_liquidus[0])} It may soften well below that."
    return Softening("unknown", "no softening data", reason)


def _limits_lowest_first(mold: MoldMaterial) -> list[MoldValue]:
    keys = (*SOFTENING_KEYS, MELTING_KEY)
    limits = [value for value in mold.values.all() if value.property.key in keys and not value.text]
    return sorted(limits, key=lambda limit: limit.amount.numbers)


def _is_lower_bound(value: MoldValue) -> bool:
    return value.low is not None and value.high is None


def _is_upper_bound(value: MoldValue) -> bool:
    return value.high is not None and value.low is None

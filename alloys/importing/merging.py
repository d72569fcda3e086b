"""Lay an entry's figures over a dataset's record."""

import math
import re
from collections.abc import Iterator, Mapping

from alloys.models import Basis, Property
from alloys.models.datasets import is_remainder
from alloys.records import Fault, Record, RecordError
from alloys.units import QuantityError, parse_amount

from .entries import Entry, agree


def with_figures(record: Record, entry: Entry, properties: Mapping[str, Property]) -> Record:
    """Return the record with the entry's values, chemistry, curves and specimens.

    A value replaces the one that it corresponds to, and is otherwise added. Nothing else goes,
    unless the entry says that it replaces the whole list.
    """
    merged = {
        part: own for part, own in record.items() if part.partition(".")[0] not in entry.replaces
    }
    by_property: dict[str, list[Record]] = {}
    for value in entry.values:
        stated = {name: own for name, own in value.items() if name != "property"}
        by_property.setdefault(f"values.{value['property']}", []).append(stated)
    for part, given in by_property.items():
        merged[part] = _values(merged.get(part, []), given, properties[part.partition(".")[2]].kind)

    seen: dict[tuple[str, str], str] = {}
    for role, element, text in entry.chemistry:
        if earlier := seen.get((role, element)):
            text = _joined_limits(earlier, text, element)
        seen[role, element] = text
    for (role, element), text in seen.items():
        own = merged[f"chemistry.{role}"] = dict(merged.get(f"chemistry.{role}", {}))
        if not _says_the_same(own.get(element), text, "percent"):
            own[element] = text

    for name, rows in entry.lists.items():
        if not _is_close(merged.get(name, []), rows):
            merged[name] = rows
    return merged


def _joined_limits(first: str, second: str, element: str) -> str:
    """Join the columns “Si min” and “Si max” into one range."""
    low, high = sorted((first, second), reverse=True)
    if not (low.startswith(">=") and high.startswith("<=")):
        raise RecordError([Fault(f"{element} is given twice.", "chemistry", second)])
    figures = [re.split(r"(?<=[\d.]) ?(?=%|wt|ppm)", end[2:], maxsplit=1) for end in (low, high)]
    (start, *start_unit), (end, *unit) = figures
    if start_unit != unit:
        raise RecordError(
            [Fault(f"Give both limits of {element} in one unit.", "chemistry", second)]
        )
    return " ".join([f"{start}-{end}", *unit])


def _values(stored: list[Record], given: list[Record], kind: str) -> list[Record]:
    values, free = list(stored), list(range(len(stored)))
    unmatched = []
    # Values that are already there are settled first, so that none is taken for another's update.
    for value in given:
        same = [
            place
            for place in _counterparts(values, free, value)
            if _says_the_same(values[place]["value"], value["value"], kind)
        ]
        if same:
            free.remove(same[0])
            values[same[0]] = values[same[0]] | value | {"value": values[same[0]]["value"]}
        else:
            unmatched.append(value)
    for value in unmatched:
        places = _counterparts(values, free, value)
        if len(places) > 1:
            message = (
                "The dataset has several such values. Give the basis, or edit it in the admin."
            )
            raise RecordError([Fault(message, "values", value["value"])])
        if places:
            _check_basis(values[places[0]], value, kind)
            free.remove(places[0])
            values[places[0]] = values[places[0]] | value
        else:
            values.append(
                value if "basis" in value else value | _inferred_basis(value["value"], kind)
            )
    return values


def _check_basis(stored: Record, value: Record, kind: str) -> None:
    """Keep a test result from taking the place, and the basis, of a specified minimum."""
    if stored["basis"] != (_inferred_basis(value["value"], kind) | value)["basis"]:
        message = (
            f"The dataset has {stored['value']}, with the basis {stored['basis']}. "
            "Give the same basis to correct it, or another to add a value."
        )
        raise RecordError([Fault(message, "values", value["value"])])


def repeated_values(before: Record, after: Record) -> Iterator[Fault]:
    """Find added values that differ from a stored one in their basis alone."""

    def figure(value: Record) -> tuple[object, ...]:
        return value["value"], value.get("temperature"), value.get("cycles"), value.get("note")

    for part, values in after.items():
        if part.startswith("values.") and part in before:
            kept = {figure(value): value["basis"] for value in values if value in before[part]}
            for value in values:
                if value not in before[part] and figure(value) in kept:
                    yield Fault(
                        f"{value['value']} is now there as {kept[figure(value)]} and as "
                        f"{value['basis']}. To correct a basis, remove one in the admin.",
                        part,
                    )


def _counterparts(values: list[Record], free: list[int], value: Record) -> list[int]:
    return [
        place
        for place in free
        if all(
            _is_close(values[place].get(n), value.get(n))
            for n in ("temperature", "temperature_from")
        )
        and all(values[place].get(n) == value[n] for n in ("basis", "note", "cycles") if n in value)
    ]


def _inferred_basis(text: str, kind: str) -> Record:
    """Take a lone number for a test result, and mark that as our reading."""
    words = text.lower()
    if kind != "text" and ("min" in words or words.startswith((">=", "≥"))):
        return {"basis": Basis.MINIMUM.value, "basis_inferred": True}
    if kind != "text" and ("max" in words or words.startswith(("<=", "≤"))):
        return {"basis": Basis.MAXIMUM.value, "basis_inferred": True}
    try:
        is_range = len(parse_amount(text, kind).numbers) == 2
    except QuantityError:
        is_range = False  # The checks will say what is wrong with it.
    return {"basis": (Basis.TYPICAL if is_range else Basis.MEASURED).value, "basis_inferred": True}


def _says_the_same(stored: str | None, given: str, kind: str) -> bool:
    if stored is None:
        return False
    if stored == given or (is_remainder(stored) and is_remainder(given)):
        return True
    try:
        one, other = parse_amount(stored, kind), parse_amount(given, kind)
    except QuantityError:
        return False
    return agree(one, other, 1e-9) and one.exclusive == other.exclusive


def _is_close(one: object, other: object) -> bool:
    """Compare plain data, overlooking the last digits that a change of units disturbs."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_is_close, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_is_close(one[key], other[key]) for key in one)
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-8, abs_tol=1e-12)
    return one == other

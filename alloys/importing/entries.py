"""A dataset as a file or a request gives it, before its names are looked up."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from alloys.models import Basis, Chemistry
from alloys.records import Record
from alloys.spreadsheets.cells import Located, Problem, TableError
from alloys.units import Amount, QuantityError

from .kinds import DATASET, ImportKind

TEXT_FIELDS = ("standard", "condition", "section", "sample", "locator", "note", "caution")
BASIS_WORDS = {
    **{basis: basis for basis in Basis.values},
    **dict.fromkeys(("min", "specified", "spec"), Basis.MINIMUM.value),
    **dict.fromkeys(("analysed", "analyzed", "actual"), Basis.MEASURED.value),
    "max": Basis.MAXIMUM.value,
    "typ": Basis.TYPICAL.value,
    "nominal": Basis.TYPICAL.value,
}


@dataclass
class Entry:
    place: str
    fields: dict[str, str] = field(default_factory=dict)  # Only those that were given.
    values: list[Record] = field(default_factory=list)  # As in a record, each with its "property".
    chemistry: list[tuple[str, str, str]] = field(default_factory=list)  # Role, element and text.
    lists: dict[str, list[Record]] = field(default_factory=dict)  # Curves and specimens.
    lines: list[dict[str, Located]] = field(default_factory=list)  # A statement's limits.
    source_details: dict[str, str] = field(default_factory=dict)  # Used only for a new source.
    designations: list[str] = field(default_factory=list)  # Used only for a new grade.
    replaces: tuple[str, ...] = ()  # "values" or "chemistry", if what is not given is to go.
    exported_version: str = ""  # Of the dataset, when the file was written.


@dataclass
class Reading:
    """What a file holds, what is wrong with it, and what is worth knowing about how it was read."""

    entries: list[Entry] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    kind: ImportKind = DATASET


def check_count(count: int, kind: ImportKind = DATASET) -> None:
    if count > kind.most:
        raise TableError(f"The file has more than the limit of {kind.most:,} {kind.plural}.")


def basis_named(text: str) -> str:
    word = text.lower().strip(" .")
    if word not in BASIS_WORDS:
        raise QuantityError(f"This is not a basis. Use {', '.join(Basis.values)}.")
    return BASIS_WORDS[word]


def role_of(text: str, basis: str) -> str:
    """Tell an analysis from a specification. ``<0.005`` is a detection limit; ``<=0.35`` is not."""
    if basis in (Basis.TYPICAL, Basis.DERIVED):
        return Chemistry.Role.TYPICAL.value
    is_limit = re.search(r"[\d%] ?(-|to) ?[\d.]|<=|>|≤|≥|m(in|ax)", text, re.IGNORECASE)
    if basis == Basis.MEASURED or (not basis and not is_limit):
        return Chemistry.Role.ANALYSED.value
    return Chemistry.Role.SPECIFIED.value


def written(numbers: dict[str, Any], unit: str, *, exclusive: bool = False) -> str:
    """Write a ``value``, or a ``low`` and ``high``, as it would be published."""
    value, low, high = (
        None if numbers.get(end) is None else f"{numbers[end]:.12g}"
        for end in ("value", "low", "high")
    )
    if value and (low or high):
        raise QuantityError("Give a value, or a low and a high, but not both.")
    if low and high:
        figure = f"{low} to {high}" if "-" in low + high else f"{low}-{high}"
    elif low or high:
        figure = f"{'>' if low else '<'}{'' if exclusive else '='}{low or high}"
    else:
        figure = value or ""
    return f"{figure} {unit}".strip() if figure else ""


def agree(first: Amount, second: Amount, tolerance: float = 1e-6) -> bool:
    pairs = [(first.value, second.value), (first.low, second.low), (first.high, second.high)]
    return first.text == second.text and all(
        one is other
        if None in (one, other)
        else math.isclose(one or 0, other or 0, rel_tol=tolerance, abs_tol=1e-12)
        for one, other in pairs
    )

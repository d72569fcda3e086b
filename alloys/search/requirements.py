"""A row of a search form: the bounds typed for one property or element."""

from dataclasses import dataclass

from .vocabulary import Measure


@dataclass(frozen=True)
class Requirement:
    measure: Measure
    unit: str
    low: str
    high: str
    errors: list[str]

"""Combine several sources' values into a typical and an extreme limit.

``METHOD_PARAGRAPHS`` states the rules, in the words that the page and the downloads show. A
"general" value is one that its source does not give specifically for the chosen metal.
"""

from dataclasses import dataclass, replace

from alloys.models.processes import LIMITS

from .evidence import SourceLimit
from .values import LimitValue, Reach, is_upper_limit, values_for

METHOD_PARAGRAPHS = (
    "The typical limit is the median of the sources' values, taking one value from each source. If "
    "there are two middle values, the more cautious one is used. The extreme limit is the most "
    "demanding value that any source gives. If a source gives a range without calling it typical "
    "or extreme, the less demanding end counts as typical and the other end as extreme.",
    "Values given for the chosen metal replace those given for several metals at once. If you "
    "choose a group of metals, or no metal, the general values set the typical limit.",
    "A value from one foundry, from one variant of the process or from a source of low confidence "
    "is only indicative. It can extend the extreme limit, and it sets the typical limit if there "
    "is no other value, but it never makes a process unsuitable.",
)
INDICATIVE_NOTE = "Only indicative: from one foundry, one variant or a source of low confidence."


@dataclass(frozen=True)
class CombinedLimit:
    """One limit of a process, such as its maximum weight, over all sources."""

    key: str
    typical: LimitValue | None  # None if the sources give only extremes.
    extreme: LimitValue
    is_firm: bool  # A reliable source gives an extreme, so exceeding it rules the process out.

    @property
    def kind(self) -> str:
        """The kind of quantity, such as "length"."""
        _label, kind = LIMITS[self.key]
        return kind

    @property
    def values(self) -> list[LimitValue]:
        return [value for value in (self.typical, self.extreme) if value]

    @property
    def is_upper(self) -> bool:
        return is_upper_limit(self.key)


def combine_limit(
    key: str, source_limits: list[SourceLimit], dimension: float
) -> CombinedLimit | None:
    """Return one limit of a process, or None if no source gives a number for it.

    ``dimension`` is the length in mm that a tolerance applies to.
    """
    limit = _combine_values(key, values_for(key, source_limits, dimension))
    if key != "tolerance" or not limit or not limit.typical:
        return limit

    # A source drops out of the median beyond the last length in its table. If it gave wide
    # tolerances, the median would then be tighter on a long part than on a short one. Prevent that.
    table_lengths = {source_limit.process_limit.longest_dimension for source_limit in source_limits}
    shorter_lengths = sorted(length for length in table_lengths if length and length < dimension)
    typical = limit.typical
    for length in shorter_lengths:
        at_length = _combine_values(key, values_for(key, source_limits, length))
        if at_length and at_length.typical and at_length.typical.number > typical.number:
            typical = at_length.typical
    return replace(limit, typical=typical)


def _combine_values(key: str, values: list[LimitValue]) -> CombinedLimit | None:
    if not values:
        return None

    def difficulty(value: LimitValue) -> float:
        """Return a number that is larger for a value that demands more of the process."""
        return value.number if is_upper_limit(key) else -value.number

    reliable = [value for value in values if not value.is_indicative]
    indicative = [value for value in values if value.is_indicative]

    candidates = _typical_candidates(reliable) or _typical_candidates(indicative)
    typical = _cautious_median(sorted(candidates, key=difficulty))
    extreme = max(_extreme_candidates(reliable) + _extreme_candidates(indicative), key=difficulty)
    if typical and difficulty(typical) > difficulty(extreme):
        typical = extreme  # A general typical value may not exceed this metal's extreme.
    is_firm = any(value.reach == Reach.EXTREME for value in reliable)
    return CombinedLimit(key, typical, extreme, is_firm)


def _cautious_median(easiest_first: list[LimitValue]) -> LimitValue | None:
    """Return the median of each source's easiest value. Of two middle ones, take the easier."""
    by_source: dict[int, LimitValue] = {}
    for value in easiest_first:
        by_source.setdefault(value.statement.source_id, value)
    values = list(by_source.values())
    return values[(len(values) - 1) // 2] if values else None


def _typical_candidates(values: list[LimitValue]) -> list[LimitValue]:
    """Return the typical values, preferring any that cover the whole chosen group of metals."""
    typical = _prefer_this_metal([value for value in values if value.reach == Reach.TYPICAL])
    for_whole_group = [value for value in typical if not value.source_limit.is_for_part_of_group]
    return for_whole_group or typical


def _extreme_candidates(values: list[LimitValue]) -> list[LimitValue]:
    """Return the extreme values and the typical ones, since what is typical is also possible."""
    extreme = _prefer_this_metal([value for value in values if value.reach == Reach.EXTREME])
    typical = _typical_candidates(values)
    if _for_this_metal(extreme):
        typical = _for_this_metal(typical)  # A general value must not extend this metal's limit.
    return extreme + typical


def _prefer_this_metal(values: list[LimitValue]) -> list[LimitValue]:
    """Return the values given for the chosen metal or, if there are none, all of them."""
    return _for_this_metal(values) or values


def _for_this_metal(values: list[LimitValue]) -> list[LimitValue]:
    return [value for value in values if value.source_limit.is_for_this_metal]

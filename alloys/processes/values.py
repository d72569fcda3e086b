"""Convert each source's limit to a typical value, an extreme value or both, in SI units.

A typical value is everyday practice, and an extreme one is the most that the process can do. The
harder end of a range is the one that demands more of the process, such as the thinner wall. A
statement is what one source says about one process.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from alloys.models import ProcessLimit, ProcessStatement, Source

from .evidence import SourceLimit
from .tolerance_grades import grade_tolerance

# Sources give a tolerance for the first inch. No source gives a tighter one below that.
FIRST_INCH_MM = 25.4

Reach = ProcessLimit.Reach  # Whether a value is typical or extreme.


@dataclass(frozen=True)
class LimitValue:
    """One number that one source gives for a limit."""

    number: float  # In SI units.
    reach: Reach
    source_limit: SourceLimit

    @property
    def statement(self) -> ProcessStatement:
        return self.source_limit.process_limit.statement

    @property
    def kind(self) -> str:
        """The kind of quantity. A tolerance is a length, even if it was published as a grade."""
        limit = self.source_limit
        return "length" if limit.key.startswith("tolerance") else limit.process_limit.kind

    @property
    def is_indicative(self) -> bool:
        """Whether the value is too weak as evidence to rule a process out.

        Such a value is from one foundry, one variant of the process or a low-confidence source.
        """
        return self.statement.is_narrow or self.statement.source.confidence == Source.Confidence.LOW


def is_upper_limit(key: str) -> bool:
    """Return whether a larger number demands more of the process."""
    return key.startswith("max_")


def values_for(key: str, source_limits: list[SourceLimit], dimension: float) -> list[LimitValue]:
    """Return every source's values for one limit, such as "max_weight".

    ``dimension`` is the length in mm that a tolerance applies to.
    """
    values = []
    if key == "tolerance":
        for limit in source_limits:
            values += _tolerance_values(limit, source_limits, max(dimension, FIRST_INCH_MM))
    else:
        for limit in _with_key(key, source_limits):
            values += _typical_and_extreme(limit, limit.process_limit.amount.numbers)
    return values


def _with_key(key: str, source_limits: list[SourceLimit]) -> list[SourceLimit]:
    return [limit for limit in source_limits if limit.key == key]


def _typical_and_extreme(limit: SourceLimit, numbers: Sequence[float | None]) -> list[LimitValue]:
    """Make values from a limit's one number, or from the low and the high end of its range.

    If the source labels the limit as typical or extreme, only the harder end counts. If not, the
    easier end is typical and the harder one extreme. An end that is None gives no value.
    """
    if is_upper_limit(limit.key):
        easier, harder = numbers[0], numbers[-1]
    else:
        easier, harder = numbers[-1], numbers[0]

    if limit.process_limit.reach:
        ends = {Reach(limit.process_limit.reach): harder}
    else:
        ends = {Reach.TYPICAL: easier, Reach.EXTREME: harder}
    return [
        LimitValue(number, reach, limit) for reach, number in ends.items() if number is not None
    ]


def _tolerance_values(
    limit: SourceLimit, source_limits: list[SourceLimit], dimension: float
) -> list[LimitValue]:
    """Convert a tolerance to ± mm on the dimension.

    Sources give it as a share of the length, an ISO grade, a table or a growth per unit length.
    """
    key = limit.key
    if not key.startswith("tolerance"):
        return []
    numbers = limit.process_limit.amount.numbers
    if key == "tolerance_share":
        return _typical_and_extreme(limit, [share * dimension for share in numbers])
    if key == "tolerance_grade":
        tolerances = [grade_tolerance(int(grade), dimension) for grade in numbers]
        return _typical_and_extreme(limit, tolerances)

    table = [other for other in source_limits if _are_in_same_table(limit, other)]
    if key == "tolerance":
        return _tabulated_tolerance(limit, table, dimension)
    if key == "tolerance_growth" and not _with_key("tolerance", table):
        # The source gives no base tolerance to add the growth to, so this is a best case.
        return [LimitValue(min(numbers) * dimension, Reach.EXTREME, limit)]
    return []


def _are_in_same_table(first: SourceLimit, second: SourceLimit) -> bool:
    """Return whether two limits are in one statement, and are not for two different metals."""
    family_ids = {first.process_limit.family_id, second.process_limit.family_id} - {None}
    return (
        first.process_limit.statement_id == second.process_limit.statement_id
        and len(family_ids) < 2
    )


def _covered_length(limit: SourceLimit) -> float:
    """Return the longest dimension, in mm, that a tolerance holds for."""
    return limit.process_limit.longest_dimension or FIRST_INCH_MM


def _tabulated_tolerance(
    limit: SourceLimit, table: list[SourceLimit], dimension: float
) -> list[LimitValue]:
    """Return the values of one row of a tolerance table, if it is the row for the dimension.

    Past the end of the table, its last row applies with the source's growth per unit length
    added. If the source gives no growth, there is no value for such a length.
    """
    lengths = [
        _covered_length(other)
        for other in _with_key("tolerance", table)
        if other.process_limit.reach == limit.process_limit.reach
    ]
    long_enough = [length for length in lengths if length >= dimension]
    applicable_length = min(long_enough) if long_enough else max(lengths)
    if _covered_length(limit) != applicable_length:
        return []

    growth_rates = []
    for growth in _with_key("tolerance_growth", table):
        growth_rates += growth.process_limit.amount.numbers
    extra_length = max(dimension - applicable_length, 0)
    if extra_length and not growth_rates:
        return []
    added = extra_length * max(growth_rates, default=0)
    return _typical_and_extreme(
        limit, [number + added for number in limit.process_limit.amount.numbers]
    )

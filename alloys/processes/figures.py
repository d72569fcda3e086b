"""Turn each source's limit into figures: a typical number, an extreme one or both, in SI units."""

from collections.abc import Sequence
from dataclasses import dataclass

from alloys.models import ProcessLimit, ProcessStatement, Source

from .evidence import SourceLimit
from .tolerance_grades import grade_tolerance

# Sources give a tolerance for the first inch. None says that a shorter length holds a closer one.
FIRST_INCH_MM = 25.4

Reach = ProcessLimit.Reach  # Whether a figure is typical or extreme.


@dataclass(frozen=True)
class Figure:
    """One number that one source gives for a limit."""

    number: float  # In SI units.
    reach: Reach
    source_limit: SourceLimit

    @property
    def statement(self) -> ProcessStatement:
        return self.source_limit.row.statement

    @property
    def kind(self) -> str:
        """The kind of quantity. A tolerance is a length, even if it was published as a grade."""
        row = self.source_limit.row
        return "length" if row.limit.startswith("tolerance") else row.kind

    @property
    def is_indicative(self) -> bool:
        """Whether it shows only what can be done, and is too weak to show what cannot.

        That is so if it is from one foundry, one variant of the process or a doubtful source.
        """
        return self.statement.is_narrow or self.statement.source.confidence == Source.Confidence.LOW


def is_upper_limit(key: str) -> bool:
    """Return whether a larger number asks more of the process."""
    return key.startswith("max_")


def figures_for(key: str, source_limits: list[SourceLimit], dimension: float) -> list[Figure]:
    """Return every source's figures for one limit, such as "max_weight".

    ``dimension`` is the length in mm that a tolerance is on.
    """
    figures = []
    if key == "tolerance":
        for limit in source_limits:
            figures += _tolerance_figures(limit, source_limits, max(dimension, FIRST_INCH_MM))
    else:
        for limit in _with_key(key, source_limits):
            figures += _typical_and_extreme(limit, limit.row.amount.numbers)
    return figures


def _with_key(key: str, source_limits: list[SourceLimit]) -> list[SourceLimit]:
    return [limit for limit in source_limits if limit.row.limit == key]


def _typical_and_extreme(limit: SourceLimit, numbers: Sequence[float | None]) -> list[Figure]:
    """Make figures from a limit's one number, or from the low and the high end of its range.

    If the source labels the limit as typical or extreme, only the harder end counts. If not, the
    easier end is typical and the harder one extreme. An end that is None gives no figure.
    """
    if is_upper_limit(limit.row.limit):
        easier, harder = numbers[0], numbers[-1]
    else:
        easier, harder = numbers[-1], numbers[0]

    if limit.row.reach:
        ends = {Reach(limit.row.reach): harder}
    else:
        ends = {Reach.TYPICAL: easier, Reach.EXTREME: harder}
    return [Figure(number, reach, limit) for reach, number in ends.items() if number is not None]


def _tolerance_figures(
    limit: SourceLimit, source_limits: list[SourceLimit], dimension: float
) -> list[Figure]:
    """Convert a tolerance, in any of the four forms that sources use, to ± mm on the dimension."""
    key = limit.row.limit
    if not key.startswith("tolerance"):
        return []
    numbers = limit.row.amount.numbers
    if key == "tolerance_share":
        return _typical_and_extreme(limit, [share * dimension for share in numbers])
    if key == "tolerance_grade":
        tolerances = [grade_tolerance(int(grade), dimension) for grade in numbers]
        return _typical_and_extreme(limit, tolerances)

    table = [other for other in source_limits if _are_in_same_table(limit, other)]
    if key == "tolerance":
        return _tabulated_tolerance(limit, table, dimension)
    if key == "tolerance_growth" and not _with_key("tolerance", table):
        # With no tolerance for the first inch to add to, this can only be the best case.
        return [Figure(min(numbers) * dimension, Reach.EXTREME, limit)]
    return []


def _are_in_same_table(first: SourceLimit, second: SourceLimit) -> bool:
    """Return whether two limits are in one statement, and are not for two different metals."""
    family_ids = {first.row.family_id, second.row.family_id} - {None}
    return first.row.statement_id == second.row.statement_id and len(family_ids) < 2


def _covered_length(limit: SourceLimit) -> float:
    """Return the longest dimension, in mm, that a tolerance holds for."""
    return limit.row.longest_dimension or FIRST_INCH_MM


def _tabulated_tolerance(
    limit: SourceLimit, table: list[SourceLimit], dimension: float
) -> list[Figure]:
    """Return the figures of one row of a tolerance table, if it is the row for the dimension.

    Past the end of the table, its last row applies with the source's growth per unit length
    added. If the source gives no growth, it has no figure for such a length.
    """
    lengths = [
        _covered_length(other)
        for other in _with_key("tolerance", table)
        if other.row.reach == limit.row.reach
    ]
    long_enough = [length for length in lengths if length >= dimension]
    applicable_length = min(long_enough) if long_enough else max(lengths)
    if _covered_length(limit) != applicable_length:
        return []

    growth_rates = []
    for growth in _with_key("tolerance_growth", table):
        growth_rates += growth.row.amount.numbers
    extra_length = max(dimension - applicable_length, 0)
    if extra_length and not growth_rates:
        return []
    added = extra_length * max(growth_rates, default=0)
    return _typical_and_extreme(limit, [number + added for number in limit.row.amount.numbers])

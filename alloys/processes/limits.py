"""Combine several sources' figures into a typical and an extreme limit.

``METHOD_PARAGRAPHS`` states the rules, in the words that the page and the downloads show.
"""

from dataclasses import dataclass, replace

from alloys.models.processes import LIMITS

from .evidence import SourceLimit
from .figures import Figure, Reach, figures_for, is_upper_limit

METHOD_PARAGRAPHS = (
    "The typical limit is the median of the sources' figures, one from each source; of two middle "
    "figures it is the more cautious. The extreme limit is the furthest that any source goes. Of a "
    "range that a source does not label, the easy end counts as typical and the other as extreme.",
    "Figures given for the chosen metal replace those given for several metals at once. For a "
    "group of metals, or none, the general figures set the typical limit.",
    "A figure from one foundry, from one variant of the process or from a source of low confidence "
    "is only indicative. It can extend the extreme, and sets the typical limit where there is no "
    "other, but never makes a process unsuitable.",
)
INDICATIVE_NOTE = "Only indicative: from one foundry, one variant or a source of low confidence."


@dataclass(frozen=True)
class CombinedLimit:
    """One limit of a process, such as its maximum weight, over all sources."""

    key: str
    typical: Figure | None  # None if the sources give only extremes.
    extreme: Figure
    is_firm: bool  # A source says that the process itself goes no further.

    @property
    def kind(self) -> str:
        """The kind of quantity."""
        return LIMITS[self.key][1]

    @property
    def figures(self) -> list[Figure]:
        return [figure for figure in (self.typical, self.extreme) if figure]

    @property
    def is_upper(self) -> bool:
        return is_upper_limit(self.key)


def combine_limit(
    key: str, source_limits: list[SourceLimit], dimension: float
) -> CombinedLimit | None:
    """Return one limit of a process, or None if no source gives a number for it.

    ``dimension`` is the length in mm that a tolerance is on.
    """
    limit = _combine_figures(key, figures_for(key, source_limits, dimension))
    if key != "tolerance" or not limit or not limit.typical:
        return limit

    # A cautious source drops out of the median where its table ends. That must not make the
    # typical tolerance closer on a long part than on a short one.
    table_lengths = {source_limit.row.longest_dimension for source_limit in source_limits}
    shorter_lengths = sorted(length for length in table_lengths if length and length < dimension)
    typical = limit.typical
    for length in shorter_lengths:
        shorter = _combine_figures(key, figures_for(key, source_limits, length))
        if shorter and shorter.typical and shorter.typical.number > typical.number:
            typical = shorter.typical
    return replace(limit, typical=typical)


def _combine_figures(key: str, figures: list[Figure]) -> CombinedLimit | None:
    if not figures:
        return None

    def difficulty(figure: Figure) -> float:
        """Return a number that is larger for a figure that asks more of the process."""
        return figure.number if is_upper_limit(key) else -figure.number

    reliable = [figure for figure in figures if not figure.is_indicative]
    indicative = [figure for figure in figures if figure.is_indicative]

    candidates = _typical_candidates(reliable) or _typical_candidates(indicative)
    typical = _cautious_median(sorted(candidates, key=difficulty))
    extreme = max(_extreme_candidates(reliable) + _extreme_candidates(indicative), key=difficulty)
    if typical and difficulty(typical) > difficulty(extreme):
        typical = extreme  # What is typical of other metals is beyond this metal's extreme.
    is_firm = any(figure.reach == Reach.EXTREME for figure in reliable)
    return CombinedLimit(key, typical, extreme, is_firm)


def _cautious_median(easiest_first: list[Figure]) -> Figure | None:
    """Return the median of each source's easiest figure. Of two middle ones, take the easier."""
    by_source: dict[int, Figure] = {}
    for figure in easiest_first:
        by_source.setdefault(figure.statement.source_id, figure)
    figures = list(by_source.values())
    return figures[(len(figures) - 1) // 2] if figures else None


def _typical_candidates(figures: list[Figure]) -> list[Figure]:
    """Return the typical figures, preferring any that cover the whole of the chosen group."""
    typical = _prefer_this_metal([figure for figure in figures if figure.reach == Reach.TYPICAL])
    for_whole_group = [figure for figure in typical if not figure.source_limit.is_for_part_of_group]
    return for_whole_group or typical


def _extreme_candidates(figures: list[Figure]) -> list[Figure]:
    """Return the extreme figures and the typical ones, since what is typical is also possible."""
    extreme = _prefer_this_metal([figure for figure in figures if figure.reach == Reach.EXTREME])
    typical = _typical_candidates(figures)
    if _for_this_metal(extreme):
        typical = _for_this_metal(typical)  # A general figure must not extend this metal's limit.
    return extreme + typical


def _prefer_this_metal(figures: list[Figure]) -> list[Figure]:
    """Return the figures given for the chosen metal or, if there are none, all of them."""
    return _for_this_metal(figures) or figures


def _for_this_metal(figures: list[Figure]) -> list[Figure]:
    return [figure for figure in figures if figure.source_limit.is_for_this_metal]

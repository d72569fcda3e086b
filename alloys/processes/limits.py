"""The one rule that reduces several sources' figures to a typical and an extreme limit."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from alloys.models.processes import LIMITS

from .evidence import Cited
from .figures import Figure, Reach, figures, is_upper

RULE = (
    "The typical limit is the median of the sources' figures, one from each source; of two middle "
    "figures it is the more cautious. The extreme limit is the furthest that any source goes. Of a "
    "range that a source does not label, the easy end counts as typical and the other as extreme.",
    "Figures given for the chosen metal replace those given for several metals at once. For a "
    "group of metals, or none, the general figures set the typical limit.",
    "A figure from one foundry, from one variant of the process or from a source of low confidence "
    "is only indicative. It can extend the extreme, and sets the typical limit where there is no "
    "other, but never makes a process unsuitable.",
)
INDICATIVE = "Only indicative: from one foundry, one variant or a source of low confidence."


@dataclass(frozen=True)
class Limit:
    key: str
    typical: Figure | None
    extreme: Figure
    is_firm: bool  # A source says that the process itself goes no further.

    @property
    def kind(self) -> str:
        return LIMITS[self.key][1]

    @property
    def figures(self) -> list[Figure]:
        return [figure for figure in (self.typical, self.extreme) if figure]

    @property
    def is_upper(self) -> bool:
        return is_upper(self.key)


def limit_of(key: str, cited: list[Cited], dimension: float) -> Limit | None:
    """Return one limit. ``dimension`` is the length that a tolerance is on."""
    limit = _reduced(key, figures(key, cited, dimension))
    if key != "tolerance" or not limit or not limit.typical:
        return limit
    # A cautious source loses its vote where its table ends, which must not tighten the limit.
    ends = {end for own in cited if (end := own.row.longest_dimension) and end < dimension}
    shorter = (_reduced(key, figures(key, cited, end)) for end in sorted(ends))
    typicals = [limit.typical, *(own.typical for own in shorter if own and own.typical)]
    return replace(limit, typical=max(typicals, key=lambda figure: figure.number))


def _reduced(key: str, figures: list[Figure]) -> Limit | None:
    if not figures:
        return None

    def demand(figure: Figure) -> float:
        return figure.number if is_upper(key) else -figure.number

    general, indicative = (
        [figure for figure in figures if figure.is_indicative == wanted] for wanted in (False, True)
    )
    votes: dict[int, Figure] = {}
    for figure in sorted(_typical(general) or _typical(indicative), key=demand):
        votes.setdefault(figure.statement.source_id, figure)
    typical = list(votes.values())[(len(votes) - 1) // 2] if votes else None

    extreme = max(_furthest(general) + _furthest(indicative), key=demand)
    if typical and demand(typical) > demand(extreme):
        typical = extreme  # What is typical of other metals is out of this one's reach.
    is_firm = any(figure.reach == Reach.EXTREME for figure in general)
    return Limit(key, typical, extreme, is_firm)


def _typical(figures: list[Figure]) -> list[Figure]:
    typical = _most_specific(figure for figure in figures if figure.reach == Reach.TYPICAL)
    return [figure for figure in typical if not figure.cited.is_partial] or typical


def _furthest(figures: list[Figure]) -> list[Figure]:
    """Return the candidates for the extreme. What one source finds typical is also possible."""
    extremes = _most_specific(figure for figure in figures if figure.reach == Reach.EXTREME)
    is_specific = any(figure.cited.is_specific for figure in extremes)
    return extremes + [own for own in _typical(figures) if own.cited.is_specific or not is_specific]


def _most_specific(figures: Iterable[Figure]) -> list[Figure]:
    listed = list(figures)
    return [figure for figure in listed if figure.cited.is_specific] or listed

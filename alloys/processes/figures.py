"""Read each source's limit as a typical figure and an extreme one, in SI units."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from alloys.models import ProcessLimit, ProcessStatement, Source

from .evidence import Cited
from .grades import grade_tolerance

FIRST_INCH = 25.4  # mm. No source says that a shorter dimension holds a closer tolerance.
Reach = ProcessLimit.Reach


@dataclass(frozen=True)
class Figure:
    number: float
    reach: Reach
    cited: Cited

    @property
    def statement(self) -> ProcessStatement:
        return self.cited.row.statement

    @property
    def kind(self) -> str:
        """A share or a grade has become a length by now."""
        return "length" if self.cited.row.limit.startswith("tolerance") else self.cited.row.kind

    @property
    def is_indicative(self) -> bool:
        """Tell whether it shows what can be done without showing what cannot."""
        return self.statement.is_narrow or self.statement.source.confidence == Source.Confidence.LOW


def is_upper(key: str) -> bool:
    """Tell whether a larger number asks more of the process."""
    return key.startswith("max_")


def figures(key: str, cited: list[Cited], dimension: float) -> list[Figure]:
    """Return the figures for one limit. ``dimension`` is the length that a tolerance is on."""
    if key == "tolerance":
        return list(_tolerances(cited, max(dimension, FIRST_INCH)))
    return [figure for own in cited if own.row.limit == key for figure in _read(own, _numbers(own))]


def _numbers(cited: Cited) -> list[float]:
    return cited.row.amount.numbers


def _read(cited: Cited, numbers: Iterable[float | None]) -> Iterator[Figure]:
    """Of a range that the source does not label, the easy end is typical and the other extreme."""
    ends = list(numbers)[:: 1 if is_upper(cited.row.limit) else -1]
    easy, hard = ends[0], ends[-1]
    labelled = [(Reach(cited.row.reach), hard)] if cited.row.reach else []
    for reach, number in labelled or [(Reach.TYPICAL, easy), (Reach.EXTREME, hard)]:
        if number is not None:
            yield Figure(number, reach, cited)


def _tolerances(cited: list[Cited], dimension: float) -> Iterator[Figure]:
    for own in cited:
        siblings = [other for other in cited if _share_a_table(own, other)]
        if own.row.limit == "tolerance":
            yield from _stated(own, siblings, dimension)
        elif own.row.limit == "tolerance_share":
            yield from _read(own, (share * dimension for share in _numbers(own)))
        elif own.row.limit == "tolerance_grade":
            yield from _read(own, (grade_tolerance(int(n), dimension) for n in _numbers(own)))
        elif own.row.limit == "tolerance_growth" and not _of("tolerance", siblings):
            # With no figure for the first inch, this can only be the best case.
            yield Figure(min(_numbers(own)) * dimension, Reach.EXTREME, own)


def _share_a_table(one: Cited, other: Cited) -> bool:
    metals = {one.row.family_id, other.row.family_id} - {None}
    return one.row.statement_id == other.row.statement_id and len(metals) < 2


def _of(key: str, cited: list[Cited]) -> list[Cited]:
    return [own for own in cited if own.row.limit == key]


def _span(cited: Cited) -> float:
    return cited.row.longest_dimension or FIRST_INCH


def _stated(own: Cited, siblings: list[Cited], dimension: float) -> Iterator[Figure]:
    """Use the line of the source's table that covers the dimension, or its last one and growth."""
    spans = [_span(line) for line in _of("tolerance", siblings) if line.row.reach == own.row.reach]
    if _span(own) != min((span for span in spans if span >= dimension), default=max(spans)):
        return
    beyond = max(dimension - _span(own), 0)
    growths = [n for line in _of("tolerance_growth", siblings) for n in _numbers(line)]
    if growths or not beyond:
        added = beyond * max(growths, default=0)
        yield from _read(own, (number + added for number in _numbers(own)))

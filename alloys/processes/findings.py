"""Judge one requirement against one process, and say why."""

from dataclasses import dataclass, field, replace

from alloys.models import Family, Process, ProcessStatement, Source
from alloys.units import System

from .criteria import METAL, Criterion, Part, Verdict
from .evidence import Cited, Evidence, Listing
from .figures import Figure
from .limits import Limit, limit_of

SIGNS = {Verdict.TYPICAL: "✓", Verdict.EXTREME: "△", Verdict.UNKNOWN: "?", Verdict.UNSUITABLE: "✕"}


@dataclass(frozen=True)
class Finding:
    criterion: Criterion
    required: str  # Blank if the part does not ask, and then only the limits matter.
    verdict: Verdict = Verdict.UNKNOWN
    reason: str = ""
    is_beyond: bool = False  # Past every figure that applies, yet no source rules it out.
    typical: str = ""
    extreme: str = ""
    limits: list[Limit] = field(default_factory=list)
    statements: list[ProcessStatement] = field(default_factory=list)

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(statement.source for statement in self.statements))

    @property
    def label(self) -> str:
        return "Unknown, past the figures" if self.is_beyond else str(self.verdict.label)

    @property
    def sign(self) -> str:
        return "!" if self.is_beyond else SIGNS[self.verdict]

    def set_aside(self) -> "Finding":
        return replace(self, reason="No limit is given for this metal." * bool(self.required))


def metal_finding(evidence: Evidence, process: Process, family: Family | None) -> Finding:
    everything, own = evidence.listings(process, None), evidence.listings(process, family)
    usual = [listing for listing in own if not listing.is_rare]
    if not family:
        verdict, reason = Verdict.UNKNOWN, ""
    elif not everything:
        verdict, reason = Verdict.UNKNOWN, "No source lists any metal for this process."
    elif not own:
        verdict, reason = Verdict.UNSUITABLE, "No source lists this metal for this process."
    elif not usual:
        verdict, reason = Verdict.EXTREME, "Listed only with a reservation."
    elif any(listing.family in evidence.families.lineage(family) for listing in usual):
        verdict, reason = Verdict.TYPICAL, "Listed for this process."
    else:
        verdict, reason = Verdict.TYPICAL, "Listed for some metals of this group. Choose one."
    common = _widest(evidence, [listing for listing in everything if not listing.is_rare])
    rare = [metal for metal in _widest(evidence, everything) if metal not in common]
    return Finding(
        METAL,
        str(family or ""),
        verdict,
        reason,
        typical=", ".join(map(str, common)),
        extreme=", ".join(map(str, rare)),
        statements=[listing.statement for listing in usual or own or everything],
    )


def _widest(evidence: Evidence, listings: list[Listing]) -> list[Family]:
    """Return the listed families in order, without those that a listed group includes."""
    listed, tree = {listing.family for listing in listings}, evidence.families
    return [own for own, _ in tree.walk() if listed.intersection(tree.lineage(own)) == {own}]


def number_finding(criterion: Criterion, cited: list[Cited], part: Part, system: System) -> Finding:
    limits = [
        limit for key in criterion.limits if (limit := limit_of(key, cited, part.toleranced_length))
    ]
    said = [own for own in cited if own.row.limit in criterion.needs + criterion.shows]
    verdict, reason, is_beyond = Verdict.UNKNOWN, "", False
    if number := part.numbers.get(criterion.key):
        verdict, reason, is_beyond = _judged(criterion, number, limits, said, system)
    if criterion.key.endswith("_section"):
        # A section is checked against both ends, but the far one is shown only if it decides.
        limits = [
            own
            for own in limits
            if own.key in criterion.needs
            or (number and not _meets(criterion, number, own, own.typical))
        ]
    return Finding(
        criterion,
        part.text(criterion, system),
        verdict,
        reason,
        is_beyond,
        typical=_span(criterion, [(own, own.typical) for own in limits], system),
        extreme=_span(criterion, [(own, own.extreme) for own in limits], system),
        limits=limits,
        statements=[end.statement for limit in limits for end in limit.figures]
        or [own.row.statement for own in said if number],
    )


def _meets(criterion: Criterion, number: float, limit: Limit, figure: Figure | None) -> bool:
    """Tell whether a number is within a figure of a limit, or within its extreme if it has none."""
    bound = (figure or limit.extreme).number
    if limit.is_upper:
        return number <= bound * (1 + criterion.slack)
    return number >= bound * (1 - criterion.slack)


def _judged(
    criterion: Criterion, number: float, limits: list[Limit], said: list[Cited], system: System
) -> tuple[Verdict, str, bool]:
    def past(limit: Limit, figure: Figure) -> str:
        side = "Above" if limit.is_upper else "Below"
        # 1219.2 mm must not be rounded to the 1220 mm that it rules out.
        texts = (
            [criterion.text(n, system, count) for n in (figure.number, number)]
            for count in range(3, 9)
        )
        bound = next((own for own, asked in texts if own != asked), None)
        return f"{side} {bound or criterion.text(figure.number, system)}{_scope(criterion, figure)}"

    exceeded = [own for own in limits if not _meets(criterion, number, own, own.extreme)]
    if firm := next((own for own in exceeded if own.is_firm), None):
        reason = f"{past(firm, firm.extreme)}, the furthest that any source goes."
        return Verdict.UNSUITABLE, reason, False
    if exceeded:
        reason = "which is only indicative. Ask a foundry."
        return Verdict.UNKNOWN, f"{past(exceeded[0], exceeded[0].extreme)}, {reason}", True

    for own in limits:
        if own.typical and not _meets(criterion, number, own, own.typical):
            reason = f"{past(own, own.typical)}, the typical limit, but within the extreme."
            return Verdict.EXTREME, reason, False

    needed = [own for own in limits if own.key in criterion.needs]
    if passed := [own.typical for own in needed if own.typical]:
        is_weak = all(figure.is_indicative for figure in passed)
        return (
            Verdict.TYPICAL,
            f"Within {'an indicative' if is_weak else 'the typical'} limit.",
            False,
        )
    if needed:
        return Verdict.UNKNOWN, "Within the extreme, but no source says what is typical.", False
    if criterion.key == "tolerance" and said:
        return Verdict.UNKNOWN, "No source's figure covers a dimension of this length.", False
    if said:
        words = ", ".join(dict.fromkeys(f"“{own.row.as_published}”" for own in said))
        return Verdict.UNKNOWN, f"The sources say only {words}.", False
    return Verdict.UNKNOWN, "No source gives a limit.", False


def _scope(criterion: Criterion, figure: Figure) -> str:
    """Say what a figure is confined to, since the sources quoted beside it may go further."""
    metal, length = figure.cited.is_specific, criterion.key == "tolerance"
    return " for this metal" * metal + " on this length" * length


def _span(criterion: Criterion, ends: list[tuple[Limit, Figure | None]], system: System) -> str:
    texts = {
        own.is_upper: criterion.text(end.number, system) + "*" * end.is_indicative
        for own, end in ends
        if end
    }
    if len(texts) == 1 and criterion.key != "tolerance":
        texts = {upper: f"{'≤' if upper else '≥'} {text}" for upper, text in texts.items()}
    return " to ".join(texts[upper].replace(" ", "\N{NO-BREAK SPACE}") for upper in sorted(texts))

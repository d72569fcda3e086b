"""Judge one requirement of a part against one process, and say why.

A *limit*, such as a process's maximum weight, has an extreme value and perhaps a typical one. A
value is *indicative* if it is too weak as evidence to rule a process out, as when it comes from one
foundry. A limit is *firm* if a reliable source says that the process cannot go beyond it.
A *statement* is what one source says about one process.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from alloys.models import Family, Process, ProcessStatement, Source
from alloys.units import System

from .criteria import METAL, Criterion, Part, Verdict
from .evidence import Evidence, ListedMetal, SourceLimit
from .limits import CombinedLimit, combine_limit
from .values import LimitValue

SIGNS = {Verdict.TYPICAL: "✓", Verdict.EXTREME: "△", Verdict.UNKNOWN: "?", Verdict.UNSUITABLE: "✕"}


@dataclass(frozen=True)
class Finding:
    """How one process does on one criterion: a row of the process's table on the page."""

    criterion: Criterion
    required: str  # The part's requirement as text. If blank, only the limits are shown.
    verdict: Verdict = Verdict.UNKNOWN
    reason: str = ""
    # The part exceeds every known limit, but none is firm enough to rule the process out.
    exceeds_known_limits: bool = False
    typical: str = ""  # The typical limits as text.
    extreme: str = ""  # The extreme limits as text.
    limits: list[CombinedLimit] = field(default_factory=list)
    statements: list[ProcessStatement] = field(default_factory=list)  # The statements to cite.

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(statement.source for statement in self.statements))

    @property
    def label(self) -> str:
        if self.exceeds_known_limits:
            return "Unknown, beyond known limits"
        return str(self.verdict.label)

    @property
    def sign(self) -> str:
        return "!" if self.exceeds_known_limits else SIGNS[self.verdict]

    def for_unsuitable_metal(self) -> "Finding":
        """Return a copy with the reason reworded for a process that does not cast the metal."""
        reason = "No limit is given for this metal." if self.required else ""
        return replace(self, reason=reason)


class Judgement(NamedTuple):
    """The fields of a ``Finding`` that depend on the requirement."""

    verdict: Verdict
    reason: str
    exceeds_known_limits: bool = False


def metal_finding(evidence: Evidence, process: Process, family: Family | None) -> Finding:
    """Judge a metal by whether the sources list it for the process."""
    all_metals = evidence.listed_metals(process, None)
    # The listed metals that are this family, one of its ancestors or one of its descendants.
    related = evidence.listed_metals(process, family)
    related_and_usual = [metal for metal in related if not metal.is_rare]
    if not family:
        verdict, reason = Verdict.UNKNOWN, ""
    elif not all_metals:
        verdict, reason = Verdict.UNKNOWN, "No source lists any metal for this process."
    elif not related:
        verdict, reason = Verdict.UNSUITABLE, "No source lists this metal for this process."
    elif not related_and_usual:
        verdict, reason = Verdict.EXTREME, "Listed only as an occasional metal for this process."
    elif any(metal.family in evidence.families.lineage(family) for metal in related_and_usual):
        verdict, reason = Verdict.TYPICAL, "Listed for this process."
    else:
        verdict, reason = Verdict.TYPICAL, "Only some metals of this group are listed. Choose one."

    usual = _broadest_families(evidence, [metal for metal in all_metals if not metal.is_rare])
    rare = [listed for listed in _broadest_families(evidence, all_metals) if listed not in usual]
    cited_metals = related_and_usual or related or all_metals
    return Finding(
        METAL,
        str(family or ""),
        verdict,
        reason,
        typical=", ".join(map(str, usual)),
        extreme=", ".join(map(str, rare)),
        statements=[metal.statement for metal in cited_metals],
    )


def _broadest_families(evidence: Evidence, metals: list[ListedMetal]) -> list[Family]:
    """Return the listed families in tree order, without those that have a listed ancestor."""
    listed = {metal.family for metal in metals}
    broadest = []
    for family, _ in evidence.families.walk():
        ancestors = set(evidence.families.lineage(family)) - {family}
        if family in listed and listed.isdisjoint(ancestors):
            broadest.append(family)
    return broadest


def number_finding(
    criterion: Criterion, source_limits: list[SourceLimit], part: Part, system: System
) -> Finding:
    """Judge a numeric requirement, such as the weight, by the limits of one process."""
    limits = []
    for key in criterion.limit_keys:
        limit = combine_limit(key, source_limits, part.toleranced_length)
        if limit:
            limits.append(limit)
    # Everything that the sources say about the criterion, in numbers or in words.
    mention_keys = criterion.main_limits + criterion.related_limits
    mentions = [limit for limit in source_limits if limit.key in mention_keys]

    number = part.numbers.get(criterion.key)
    if number:
        judgement = _judge(criterion, number, limits, mentions, system)
    else:
        judgement = Judgement(Verdict.UNKNOWN, "")

    if criterion.key in ("min_section", "max_section"):
        limits = [limit for limit in limits if _shows_section_limit(criterion, number, limit)]
    statements = [value.statement for limit in limits for value in limit.values]
    if number and not statements:
        statements = [mention.process_limit.statement for mention in mentions]

    return Finding(
        criterion,
        part.requirement_text(criterion, system),
        judgement.verdict,
        judgement.reason,
        judgement.exceeds_known_limits,
        typical=_range_text(criterion, [(limit, limit.typical) for limit in limits], system),
        extreme=_range_text(criterion, [(limit, limit.extreme) for limit in limits], system),
        limits=limits,
        statements=statements,
    )


def _shows_section_limit(criterion: Criterion, number: float | None, limit: CombinedLimit) -> bool:
    """Return whether to show a limit on section thickness.

    The main limit is always shown. The opposite one, such as the maximum section when judging the
    thinnest wall, is shown only if the part exceeds it.
    """
    if limit.key in criterion.main_limits:
        return True
    if not number:
        return False
    return _exceeds(criterion, number, limit, limit.typical or limit.extreme)


def _exceeds(criterion: Criterion, number: float, limit: CombinedLimit, value: LimitValue) -> bool:
    """Return whether a number demands more of the process than one of a limit's values allows."""
    if limit.is_upper:
        return number > value.number * (1 + criterion.allowed_excess)
    return number < value.number * (1 - criterion.allowed_excess)


def _judge(
    criterion: Criterion,
    number: float,
    limits: list[CombinedLimit],
    mentions: list[SourceLimit],
    system: System,
) -> Judgement:
    """Find the worst verdict that applies.

    ``mentions`` is all that the sources say about the criterion, in numbers or in words.
    """
    exceeded = [limit for limit in limits if _exceeds(criterion, number, limit, limit.extreme)]
    for limit in exceeded:
        if limit.is_firm:
            excess = _excess_text(criterion, number, limit, limit.extreme, system)
            return Judgement(Verdict.UNSUITABLE, f"{excess}, the furthest that any source goes.")
    if exceeded:
        excess = _excess_text(criterion, number, exceeded[0], exceeded[0].extreme, system)
        reason = f"{excess}, but that limit is only indicative. Ask a foundry."
        return Judgement(Verdict.UNKNOWN, reason, exceeds_known_limits=True)

    for limit in limits:
        if limit.typical and _exceeds(criterion, number, limit, limit.typical):
            excess = _excess_text(criterion, number, limit, limit.typical, system)
            reason = f"{excess}, the typical limit, but within the extreme limit."
            return Judgement(Verdict.EXTREME, reason)

    main_limits = [limit for limit in limits if limit.key in criterion.main_limits]
    typical_values = [limit.typical for limit in main_limits if limit.typical]
    if typical_values:
        if all(value.is_indicative for value in typical_values):
            return Judgement(Verdict.TYPICAL, "Within an indicative limit.")
        return Judgement(Verdict.TYPICAL, "Within the typical limit.")

    if main_limits:
        reason = "Within the extreme limit, but no source says what is typical."
    elif mentions and criterion.key == "tolerance":
        reason = "No source gives a tolerance for this length."
    elif mentions:
        quotes = dict.fromkeys(f"“{mention.process_limit.as_published}”" for mention in mentions)
        reason = f"The sources say only {', '.join(quotes)}."
    else:
        reason = "No source gives a limit."
    return Judgement(Verdict.UNKNOWN, reason)


def _excess_text(
    criterion: Criterion, number: float, limit: CombinedLimit, value: LimitValue, system: System
) -> str:
    """Name the value that a number exceeds, such as "Above 454 kg for this metal"."""
    side = "Above" if limit.is_upper else "Below"
    text = f"{side} {_format_distinctly(criterion, value.number, number, system)}"
    # Name the value's scope, because other sources on the page may give a wider limit.
    if value.source_limit.is_for_this_metal:
        text += " for this metal"
    if criterion.key == "tolerance":
        text += " on this length"
    return text


def _format_distinctly(criterion: Criterion, bound: float, number: float, system: System) -> str:
    """Format a bound with enough digits to tell it from the number that it rules out.

    For example, 1219.2 mm must not be rounded to 1220 mm beside a part of 1220 mm.
    """
    for digits in range(3, 9):
        text = criterion.format(bound, system, digits)
        if text != criterion.format(number, system, digits):
            return text
    return criterion.format(bound, system)


def _range_text(
    criterion: Criterion, ends: list[tuple[CombinedLimit, LimitValue | None]], system: System
) -> str:
    """Write the limits' values as "1 lb to 200 lb" or "≤ 200 lb", with "*" if indicative."""
    lower = upper = ""
    for limit, value in ends:
        if value is None:
            continue
        text = criterion.format(value.number, system).replace(" ", "\N{NO-BREAK SPACE}")
        if value.is_indicative:
            text += "*"
        if limit.is_upper:
            upper = text
        else:
            lower = text

    if lower and upper:
        return f"{lower} to {upper}"
    if upper:
        return f"≤\N{NO-BREAK SPACE}{upper}"
    if lower and criterion.key != "tolerance":  # A tolerance already starts with ±.
        return f"≥\N{NO-BREAK SPACE}{lower}"
    return lower

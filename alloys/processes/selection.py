"""Rank the processes for a part. The page, the API and the downloads all call ``select``."""

from dataclasses import dataclass, replace

from alloys.models import Process, ProcessLimit, ProcessStatement, Source
from alloys.units import System

from .criteria import CRITERIA, METAL, Part, Verdict
from .evidence import Evidence
from .findings import Finding, metal_finding, number_finding

ROUND_ONLY = ("centrifugal",)  # The mold spins about the part's axis.
BAR_ONLY = ("continuous",)
ASSUMPTIONS = (
    "A process takes its worst verdict. An unknown is neither a pass nor a fail, but the process "
    "is unknown too if the part goes past every figure that applies, or if most of its numbers "
    "cannot be judged. A metal that the sources leave out of their lists is unsuitable. Equal "
    "verdicts rank by how many criteria are typical.",
    "Tolerance and finish are as cast; machining does better. A tolerance is ± on the dimension "
    "given, else on the size, else on 1 in (25.4 mm), and leaves out what a parting line adds. A "
    "source's figure counts only for the lengths that it covers, but the typical limit does not "
    "tighten where a table ends. An ISO 8062 grade counts as half its zone, from a supplier's "
    "copy of the table.",
    "A finish published as RMS counts as that Ra, which errs on the rough side.",
    "Cost is not judged, nor is shape, except that centrifugal casting is unknown at best unless "
    "the part is round, and continuous casting always, as it makes only bar. "
    "Most figures come from foundries' and suppliers' pages. Confirm the choice "
    "with a foundry.",
)


@dataclass(frozen=True)
class Quotation:
    """What one statement says of the process and the metal, in its own terms."""

    statement: ProcessStatement
    rows: list[ProcessLimit]

    @property
    def doubts(self) -> list[str]:
        return self.statement.source.doubts(self.statement.caution)


@dataclass(frozen=True)
class Result:
    process: Process
    verdict: Verdict
    summary: str
    findings: list[Finding]  # One for every criterion, asked or not.
    quotations: list[Quotation]
    remark: str = ""  # What the verdicts on the criteria do not explain.

    @property
    def is_candidate(self) -> bool:
        return self.verdict in (Verdict.TYPICAL, Verdict.EXTREME)

    @property
    def explanation(self) -> str:
        return f"{self.summary} {self.remark}".strip()

    @property
    def asked(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.required]

    @property
    def shown(self) -> list[Finding]:
        if not self.casts_the_metal:
            return self.findings[:1]
        return [own for own in self.findings if own.required or own.typical or own.extreme]

    @property
    def casts_the_metal(self) -> bool:
        return self.findings[0].verdict != Verdict.UNSUITABLE

    @property
    def is_any_indicative(self) -> bool:
        limits = (limit for finding in self.findings for limit in finding.limits)
        return any(end.is_indicative for limit in limits for end in limit.figures)

    @property
    def sources(self) -> set[Source]:
        """Return those that the limits, the draft and the lead time cite."""
        beside = {row.statement.source for row in self.draft + self.lead_time}
        return beside.union(*(finding.sources for finding in self.shown))

    @property
    def typical_count(self) -> int:
        return sum(finding.verdict == Verdict.TYPICAL for finding in self.asked)

    @property
    def draft(self) -> list[ProcessLimit]:
        return self._rows("draft")

    @property
    def lead_time(self) -> list[ProcessLimit]:
        return self._rows("lead_time")

    @property
    def practice(self) -> list[tuple[str, list[ProcessLimit]]]:
        return [("Draft", self.draft), ("Lead time", self.lead_time)]

    @property
    def warnings(self) -> list[str]:
        """Return the doubts about the statements that the verdicts on numbers rest on."""
        used = {own for finding in self.asked if finding.limits for own in finding.statements}
        named = (
            f"{quoted.statement.source}: {doubt}"
            for quoted in self.quotations
            if quoted.statement in used
            for doubt in quoted.doubts
        )
        return list(dict.fromkeys(named))

    def _rows(self, key: str) -> list[ProcessLimit]:
        return [row for quoted in self.quotations for row in quoted.rows if row.limit == key]


def select(evidence: Evidence, part: Part, system: System) -> list[Result]:
    results = [_result(evidence, process, part, system) for process, _ in evidence.processes.walk()]
    return sorted((_beside_its_kinds(own, results) for own in results), key=_rank)


def _beside_its_kinds(result: Result, results: list[Result]) -> Result:
    """Sand in general can fall short where shell molding, a kind of sand, does not."""
    kinds = [own for own in results if own.process.parent_id == result.process.pk]
    able = ", ".join(own.process.name.lower() for own in kinds if own.is_candidate)
    if result.verdict == Verdict.UNSUITABLE and able:
        return replace(result, remark=f"That is the process in general; see {able}.")
    return result


def _rank(result: Result) -> tuple[int, int, int]:
    # Where all else is equal, a process that is known to fall short comes later.
    against = sum(own.is_beyond or own.verdict == Verdict.UNSUITABLE for own in result.asked)
    return list(Verdict).index(result.verdict), -result.typical_count, against


def _result(evidence: Evidence, process: Process, part: Part, system: System) -> Result:
    metal = metal_finding(evidence, process, part.family)
    # A source that names no metal cannot mean one that the process does not cast.
    cited = [] if metal.verdict == Verdict.UNSUITABLE else evidence.limits(process, part.family)
    findings = [metal, *(number_finding(own, cited, part, system) for own in CRITERIA.values())]
    if metal.verdict == Verdict.UNSUITABLE:
        findings = [metal, *(own.set_aside() for own in findings[1:])]

    rows: dict[ProcessStatement, list[ProcessLimit]] = {own: [] for own in metal.statements}
    for own in cited:
        rows.setdefault(own.row.statement, []).append(own.row)
    quotations = [Quotation(statement, own) for statement, own in rows.items()]
    quotations.sort(key=lambda quoted: quoted.statement.source.name.casefold())
    verdict, summary = _overall([finding for finding in findings if finding.required])
    result = Result(process, verdict, summary, findings, quotations)
    if result.is_candidate and process.key in ROUND_ONLY and not part.is_round:
        return replace(result, verdict=Verdict.UNKNOWN, remark="Only for a round part.")
    if result.is_candidate and process.key in BAR_ONLY:
        return replace(result, verdict=Verdict.UNKNOWN, remark="Only for a constant section.")
    return result


def _overall(asked: list[Finding]) -> tuple[Verdict, str]:
    def named(findings: list[Finding]) -> str:
        return ", ".join(finding.criterion.label.lower() for finding in findings)

    having = {verdict: [own for own in asked if own.verdict == verdict] for verdict in Verdict}
    unknown = having[Verdict.UNKNOWN]
    if not asked:
        return Verdict.UNKNOWN, "No requirement is given."
    if having[Verdict.UNSUITABLE]:
        return Verdict.UNSUITABLE, f"Ruled out by {named(having[Verdict.UNSUITABLE])}."
    if beyond := [own for own in unknown if own.is_beyond]:
        return Verdict.UNKNOWN, f"Past every applicable figure for {named(beyond)}."

    not_judged = f" Not judged: {named(unknown)}." if unknown else ""
    numbers = [own for own in asked if own.criterion is not METAL] or asked
    if 2 * sum(own.verdict == Verdict.UNKNOWN for own in numbers) > len(numbers):
        return Verdict.UNKNOWN, f"The sources say too little.{not_judged}"
    if extreme := having[Verdict.EXTREME]:
        return Verdict.EXTREME, f"At the extreme in {named(extreme)}.{not_judged}"
    return Verdict.TYPICAL, f"Typical in {named(having[Verdict.TYPICAL])}.{not_judged}"

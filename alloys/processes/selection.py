"""Rank the processes for a part, for the page, the API and the downloads alike.

A finding is the verdict on one criterion, such as weight. A result holds all the findings of one
process, with its overall verdict. A statement is what one source says about one process.
"""

from dataclasses import dataclass, replace

from alloys.models import Process, ProcessLimit, ProcessStatement, Source
from alloys.units import System

from .criteria import CRITERIA, METAL, Part, Verdict
from .evidence import Evidence, SourceLimit
from .findings import Finding, metal_finding, number_finding

ROUND_PART_PROCESSES = ("centrifugal",)  # The mold spins about the part's axis.
CONSTANT_SECTION_PROCESSES = ("continuous",)  # Continuous casting makes only bar.
# Shown under the results, on the page and in the downloads.
ASSUMPTIONS = (
    "A process gets the worst of its verdicts on the criteria. An unknown criterion neither passes "
    "nor fails. However, the whole process is unknown if the part exceeds every known limit for a "
    "criterion, or if most of the part's numbers cannot be judged. A process is unsuitable if the "
    "sources list its metals and yours is not among them. Processes with the same verdict are "
    "ranked by how many criteria are typical.",
    "Tolerance and finish are as cast; machining improves both. A tolerance is ± on the length "
    "that you give, or else on the size, or else on 1 in (25.4 mm). It excludes the extra "
    "tolerance across a parting line. A source's value counts only for the lengths that it covers, "
    "but the typical tolerance never becomes tighter just because a source's table ends. An ISO "
    "8062 grade counts as ± half of its tolerance zone, taken from a supplier's copy of the table.",
    "A finish published as RMS is treated as the same number in Ra, which errs on the rough side.",
    "Cost is not judged. Shape is judged in only two cases: centrifugal casting is at best unknown "
    "unless the part is round, and continuous casting is always at best unknown because it makes "
    "only bar. Most values come from the websites of foundries and suppliers, so confirm your "
    "choice with a foundry.",
)


@dataclass(frozen=True)
class Quotation:
    """One statement's limits that apply to the process and the metal, to quote as published."""

    statement: ProcessStatement
    limits: list[ProcessLimit]

    @property
    def warnings(self) -> list[str]:
        return self.statement.source.warnings_for(self.statement.caution)


@dataclass(frozen=True)
class Result:
    """How one process suits a part."""

    process: Process
    verdict: Verdict
    summary: str  # A sentence on which criteria decided the verdict.
    findings: list[Finding]  # One for every criterion, required or not. The metal's comes first.
    quotations: list[Quotation]
    remark: str = ""  # What the findings do not explain, such as a limit on shape.

    @property
    def is_candidate(self) -> bool:
        return self.verdict in (Verdict.TYPICAL, Verdict.EXTREME)

    @property
    def explanation(self) -> str:
        return f"{self.summary} {self.remark}".strip()

    @property
    def metal_finding(self) -> Finding:
        return self.findings[0]

    @property
    def number_findings(self) -> list[Finding]:
        return self.findings[1:]

    @property
    def required_findings(self) -> list[Finding]:
        """The findings on the criteria for which the part has a requirement."""
        return [finding for finding in self.findings if finding.required]

    @property
    def shown_findings(self) -> list[Finding]:
        """The findings that have something to show: a requirement or a limit."""
        if not self.casts_the_metal:
            return [self.metal_finding]
        return [
            finding
            for finding in self.findings
            if finding.required or finding.typical or finding.extreme
        ]

    @property
    def casts_the_metal(self) -> bool:
        return self.metal_finding.verdict != Verdict.UNSUITABLE

    @property
    def has_indicative_values(self) -> bool:
        limits = [limit for finding in self.findings for limit in finding.limits]
        return any(value.is_indicative for limit in limits for value in limit.values)

    @property
    def sources(self) -> set[Source]:
        """The sources that the shown findings, the draft and the lead time cite."""
        sources = {limit.statement.source for limit in self.draft + self.lead_time}
        for finding in self.shown_findings:
            sources.update(finding.sources)
        return sources

    @property
    def draft(self) -> list[ProcessLimit]:
        """The draft angles that the sources give."""
        return self._quoted_limits("draft")

    @property
    def lead_time(self) -> list[ProcessLimit]:
        return self._quoted_limits("lead_time")

    @property
    def draft_and_lead_time(self) -> list[tuple[str, list[ProcessLimit]]]:
        """The draft and the lead time, each with its label. They are quoted but not judged."""
        return [("Draft", self.draft), ("Lead time", self.lead_time)]

    @property
    def warnings(self) -> list[str]:
        """The warnings about the statements that were used to judge the numeric requirements."""
        used_statements = set()
        for finding in self.required_findings:
            if finding.limits:
                used_statements.update(finding.statements)
        warnings = []
        for quotation in self.quotations:
            if quotation.statement in used_statements:
                source = quotation.statement.source
                warnings += [f"{source}: {warning}" for warning in quotation.warnings]
        return list(dict.fromkeys(warnings))

    def _quoted_limits(self, key: str) -> list[ProcessLimit]:
        limits = [limit for quotation in self.quotations for limit in quotation.limits]
        return [limit for limit in limits if limit.limit == key]


def rank_processes(evidence: Evidence, part: Part, system: System) -> list[Result]:
    """Judge every process for a part, and return the results best first."""
    results = [
        _judge_process(evidence, process, part, system) for process, _ in evidence.processes.walk()
    ]
    results = [_with_suitable_variants(result, results) for result in results]
    return sorted(results, key=_sort_key)


def _with_suitable_variants(result: Result, results: list[Result]) -> Result:
    """If a process is unsuitable, add a remark that names its suitable variants.

    Sand casting in general can fall short where shell molding, a kind of sand casting, does not.
    """
    if result.verdict != Verdict.UNSUITABLE:
        return result
    names = [
        other.process.name.lower()
        for other in results
        if other.process.parent_id == result.process.pk and other.is_candidate
    ]
    if not names:
        return result
    return replace(
        result, remark=f"This verdict is for the process in general; see {', '.join(names)}."
    )


def _sort_key(result: Result) -> tuple[int, int, int]:
    """Sort by verdict, then by the most findings rated typical, then the fewest out of range."""
    findings = result.required_findings
    typical_count = sum(finding.verdict == Verdict.TYPICAL for finding in findings)
    shortfall_count = sum(
        finding.exceeds_known_limits or finding.verdict == Verdict.UNSUITABLE
        for finding in findings
    )
    return list(Verdict).index(result.verdict), -typical_count, shortfall_count


def _judge_process(evidence: Evidence, process: Process, part: Part, system: System) -> Result:
    metal = metal_finding(evidence, process, part.family)
    casts_the_metal = metal.verdict != Verdict.UNSUITABLE
    # If the process does not cast the metal, even the limits that name no metal do not apply.
    source_limits = evidence.source_limits(process, part.family) if casts_the_metal else []

    findings = [metal]
    for criterion in CRITERIA.values():
        finding = number_finding(criterion, source_limits, part, system)
        findings.append(finding if casts_the_metal else finding.for_unsuitable_metal())

    verdict, summary = _overall_verdict([finding for finding in findings if finding.required])
    result = Result(process, verdict, summary, findings, _quotations(metal, source_limits))
    if result.is_candidate and process.key in ROUND_PART_PROCESSES and not part.is_round:
        return replace(result, verdict=Verdict.UNKNOWN, remark="Suitable only for a round part.")
    if result.is_candidate and process.key in CONSTANT_SECTION_PROCESSES:
        return replace(
            result, verdict=Verdict.UNKNOWN, remark="Suitable only for a constant section."
        )
    return result


def _quotations(metal: Finding, source_limits: list[SourceLimit]) -> list[Quotation]:
    """Return the statements that list the metal or give a limit for it, sorted by source name."""
    limits_by_statement: dict[ProcessStatement, list[ProcessLimit]] = {
        statement: [] for statement in metal.statements
    }
    for limit in source_limits:
        limits_by_statement.setdefault(limit.process_limit.statement, []).append(
            limit.process_limit
        )
    quotations = [Quotation(statement, limits) for statement, limits in limits_by_statement.items()]
    return sorted(quotations, key=lambda quotation: quotation.statement.source.name.casefold())


def _overall_verdict(findings: list[Finding]) -> tuple[Verdict, str]:
    """Return a process's verdict and summary, from its findings on the part's requirements."""
    if not findings:
        return Verdict.UNKNOWN, "No requirement is given."
    unsuitable = _with_verdict(Verdict.UNSUITABLE, findings)
    if unsuitable:
        return Verdict.UNSUITABLE, f"Ruled out by {_criterion_names(unsuitable)}."
    exceeded = [finding for finding in findings if finding.exceeds_known_limits]
    if exceeded:
        return Verdict.UNKNOWN, f"Beyond every known limit for {_criterion_names(exceeded)}."

    unknown = _with_verdict(Verdict.UNKNOWN, findings)
    not_judged = f" Not judged: {_criterion_names(unknown)}." if unknown else ""
    if _is_mostly_unknown(findings):
        return Verdict.UNKNOWN, f"The sources give too few limits.{not_judged}"
    extreme = _with_verdict(Verdict.EXTREME, findings)
    if extreme:
        return Verdict.EXTREME, f"At the extreme in {_criterion_names(extreme)}.{not_judged}"
    typical = _with_verdict(Verdict.TYPICAL, findings)
    return Verdict.TYPICAL, f"Typical in {_criterion_names(typical)}.{not_judged}"


def _is_mostly_unknown(findings: list[Finding]) -> bool:
    """Return whether most findings are unknown. The metal's counts only if it is the only one."""
    counted = [finding for finding in findings if finding.criterion is not METAL] or findings
    return len(_with_verdict(Verdict.UNKNOWN, counted)) > len(counted) / 2


def _with_verdict(verdict: Verdict, findings: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.verdict == verdict]


def _criterion_names(findings: list[Finding]) -> str:
    return ", ".join(finding.criterion.label.lower() for finding in findings)

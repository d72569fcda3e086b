"""Download the process selector's result as a PDF or an RTF report.

The selector ranks casting processes by how well their published limits meet a part's requirements.
Each ``Text`` starts with its style, and each ``Table`` with its columns' shares of the width.
"""

import io
from collections.abc import Iterable, Iterator
from typing import IO

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from alloys.models import ProcessLimit
from alloys.processes.api import PART_PARAMETERS, read_part
from alloys.processes.criteria import Part
from alloys.processes.evidence import Evidence
from alloys.processes.forms import PARAMETERS
from alloys.processes.limits import INDICATIVE_NOTE, METHOD_PARAGRAPHS
from alloys.processes.selection import ASSUMPTIONS, Result, rank_processes
from alloys.units import System
from alloys.utils import unknown_name_message
from cads.exports.formats import FORMATS
from cads.exports.views import ExportView

from .layout import Block, Table, Text

TITLE = "Casting process selection"
FOOTER_NAME = "process selection"
DISCLAIMER = "Confirm these limits with a foundry before design use."


def report_blocks(part: Part, results: list[Result], system: System) -> Iterator[Block]:
    """Yield the report: the ranking, each process in detail, the method and the sources."""
    yield Text("title", TITLE)
    if part.criteria:
        yield Text("heading", "The part")
        requirements = [list(requirement) for requirement in part.describe_requirements(system)]
        yield Table((0.26, 0.74), requirements, has_headings=False)
        yield Text("heading", "Processes, best first")
        yield _ranking_table(results)
    else:
        yield Text("lead", "No requirements were entered, so these limits cover all metals.")
    yield Text(
        "small", f"Tolerances apply to a length of {part.length_text(system)}. * {INDICATIVE_NOTE}"
    )

    for result in results:
        heading = str(result.process)
        if part.criteria:
            heading += f": {result.verdict.label.lower()}"
        yield Text("heading", heading)
        yield from _process_blocks(result)

    yield Text("heading", "Method and assumptions")
    for paragraph in (*METHOD_PARAGRAPHS, *ASSUMPTIONS):
        yield Text("small", paragraph)
    yield Text("heading", "Sources")
    yield _sources_table(results)


def _ranking_table(results: list[Result]) -> Table:
    rows = [["Process", "Verdict", "Why"]]
    for result in results:
        rows.append([result.process.name, str(result.verdict.label), result.explanation])
    return Table((0.3, 0.16, 0.54), rows)


def _sources_table(results: list[Result]) -> Table:
    sources = {source for result in results for source in result.sources}
    rows = [["Source", "Citation", "Confidence"]]
    for source in sorted(sources, key=lambda source: source.name.casefold()):
        rows.append([source.name, f"{source.citation} {source.url}".strip(), source.confidence])
    return Table((0.26, 0.62, 0.12), rows)


def _process_blocks(result: Result) -> Iterator[Block]:
    """Yield one process's limits, its draft angle and lead time, and its warnings."""
    if not result.quotations:
        yield Text("small", "No source has been entered for this process.")
        return
    rows = [["Criterion", "Verdict", "Typical", "Extreme", "Source"]]
    for finding in result.shown_findings:
        criterion = f"{finding.criterion.label}\n{finding.required}".strip()
        verdict = f"{finding.label}. {finding.reason}" if finding.required else ""
        sources = "; ".join(map(str, finding.sources))
        rows.append([criterion, verdict, finding.typical, finding.extreme, sources])
    yield Table((0.17, 0.24, 0.18, 0.17, 0.24), rows)
    if result.casts_the_metal:
        for label, limits in result.draft_and_lead_time:
            quotations = " · ".join(_quote(limit) for limit in limits)
            yield Text("small", f"{label}: {quotations or 'not published'}")
    if result.warnings:
        yield Text("caution", "\n".join(result.warnings))


def _quote(limit: ProcessLimit) -> str:
    """Return a limit as published, with its qualifiers and its source in brackets."""
    source = limit.statement.source
    if limit.qualifiers:
        return f"{limit.as_published} ({limit.qualifiers}; {source})"
    return f"{limit.as_published} ({source})"


def _write_pdf(blocks: Iterable[Block], system: System, output: IO[bytes]) -> None:
    from . import pdf  # Imported on first use, as ReportLab is slow to load.

    pdf.write_parts({FOOTER_NAME: blocks}, TITLE, system, output, DISCLAIMER)


def _write_rtf(blocks: Iterable[Block], system: System, output: IO[bytes]) -> None:
    from . import rtf  # Imported on first use, as Pillow is slow to load.

    rtf.write_parts({FOOTER_NAME: blocks}, system, output, DISCLAIMER)


WRITERS = {"pdf": _write_pdf, "rtf": _write_rtf}


class SelectionExport(ExportView):
    """The download of a process selection, which takes the selector's parameters."""

    parameters = PARAMETERS
    repeatable = ()

    @extend_schema(
        operation_id="selection_export",
        parameters=[
            OpenApiParameter("export_format", location="path", enum=list(WRITERS)),
            *PART_PARAMETERS,
        ],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, export_format: str) -> FileResponse:
        """Download the ranking of processes for a part, with its limits and sources."""
        if export_format not in WRITERS:
            raise ValidationError(
                {"format": [unknown_name_message(export_format, "format", WRITERS)]}
            )
        evidence = Evidence()
        part = read_part(request, evidence)
        results = rank_processes(evidence, part, self.system)
        output = io.BytesIO()
        write = WRITERS[export_format]
        write(report_blocks(part, results, self.system), self.system, output)
        output.seek(0)
        return FileResponse(
            output,
            as_attachment=True,
            filename=f"cads-processes.{export_format}",
            content_type=FORMATS[export_format].media_type,
        )

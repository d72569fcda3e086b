"""The process selector's answer as a PDF or an RTF."""

import io
from collections.abc import Iterable, Iterator
from typing import IO

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from alloys.processes.api import PART_PARAMETERS, requested_part
from alloys.processes.criteria import Part
from alloys.processes.evidence import Evidence
from alloys.processes.forms import PARAMETERS
from alloys.processes.limits import INDICATIVE, RULE
from alloys.processes.selection import ASSUMPTIONS, Result, select
from alloys.units import System
from alloys.utils import not_known
from cads.exports.formats import FORMATS
from cads.exports.views import ExportView

from .layout import Block, Table, Text

TITLE = "Casting process selection"
CONFIRM = "Confirm these limits with a foundry before design use."


def blocks(part: Part, results: list[Result], system: System) -> Iterator[Block]:
    yield Text("title", TITLE)
    if part.criteria:
        yield Text("heading", "The part")
        given = [list(own) for own in part.described(system)]
        yield Table((0.26, 0.74), given, has_headings=False)
        yield Text("heading", "Processes, best first")
        rows = [[own.process.name, str(own.verdict.label), own.explanation] for own in results]
        yield Table((0.3, 0.16, 0.54), [["Process", "Verdict", "Why"], *rows])
    else:
        yield Text("lead", "No requirement is given. These are the limits over all metals.")
    yield Text("small", f"Tolerances are on {part.length_text(system)}. * {INDICATIVE}")

    for result in results:
        verdict = f": {result.verdict.label.lower()}" * bool(part.criteria)
        yield Text("heading", f"{result.process}{verdict}")
        yield from _details(result)

    yield Text("heading", "Method and assumptions")
    yield from (Text("small", paragraph) for paragraph in (*RULE, *ASSUMPTIONS))
    yield Text("heading", "Sources")
    cited = {source for result in results for source in result.sources}
    listed = [
        [source.name, f"{source.citation} {source.url}".strip(), source.confidence]
        for source in sorted(cited, key=lambda source: source.name.casefold())
    ]
    yield Table((0.26, 0.62, 0.12), [["Source", "Citation", "Confidence"], *listed])


def _details(result: Result) -> Iterator[Block]:
    if not result.quotations:
        yield Text("small", "No source has been entered for this process.")
        return
    rows = [
        [
            f"{own.criterion.label}\n{own.required}".strip(),
            f"{own.label}. {own.reason}" if own.required else "",
            own.typical,
            own.extreme,
            "; ".join(map(str, own.sources)),
        ]
        for own in result.shown
    ]
    headings = ["Criterion", "Verdict", "Typical", "Extreme", "Source"]
    yield Table((0.17, 0.24, 0.18, 0.17, 0.24), [headings, *rows])
    for label, lines in result.practice if result.casts_the_metal else ():
        said = (
            f"{own.as_published} ({own.qualifiers}{own.qualifiers and '; '}{own.statement.source})"
            for own in lines
        )
        yield Text("small", f"{label}: {' · '.join(said) or 'not published'}")
    if result.warnings:
        yield Text("caution", "\n".join(result.warnings))


def _write_pdf(content: Iterable[Block], system: System, output: IO[bytes]) -> None:
    # Imported late, as in formats.py: no other request should wait for ReportLab.
    from .pdf import write_parts

    write_parts({"process selection": content}, TITLE, system, output, CONFIRM)


def _write_rtf(content: Iterable[Block], system: System, output: IO[bytes]) -> None:
    from .rtf import write_parts

    write_parts({"process selection": content}, system, output, CONFIRM)


WRITERS = {"pdf": _write_pdf, "rtf": _write_rtf}


class SelectionExport(ExportView):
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
            raise ValidationError({"format": [not_known(export_format, "format", WRITERS)]})
        evidence, output = Evidence(), io.BytesIO()
        part = requested_part(request, evidence, self.system)
        content = blocks(part, select(evidence, part, self.system), self.system)
        WRITERS[export_format](content, self.system, output)
        output.seek(0)
        return FileResponse(
            output,
            as_attachment=True,
            filename=f"cads-processes.{export_format}",
            content_type=FORMATS[export_format].media_type,
        )

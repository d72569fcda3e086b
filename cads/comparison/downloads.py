"""A comparison as a workbook or a PDF."""

import io
from collections.abc import Iterator
from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from alloys.datasheet.sections import Row
from alloys.spreadsheets.writing import Sheet, new_workbook
from alloys.units import KINDS
from alloys.utils import not_known
from alloys.web.api.base import FormView
from cads.exports.documents.layout import CONFIRM, Block, Plots, Table, Text
from cads.exports.formats import FORMATS
from cads.exports.views import ExportView

from .plots import overlays
from .table import Cell, Comparison

TITLE = "Comparison of cast alloys"
COLUMNS_ON_A_PAGE = 4
INFERRED = "* The source does not name the basis; this is our reading."


def _names(comparison: Comparison) -> list[str]:
    return [
        f"{place + 1}. {dataset.name}" + " (baseline)" * (place == comparison.baseline_place)
        for place, dataset in enumerate(comparison.datasets)
    ]


def _remark(row: Row) -> str:
    return f"{row.temperature} {row.note}".strip()


def _text(cell: Cell) -> str:
    lines = [
        f"{row.figure} {row.basis}{'*' * row.basis_inferred}" + f" ({remark})" * bool(remark)
        for row in cell.rows
        for remark in [_remark(row)]
    ]
    doubt = cell.doubt and f"unlike: {cell.doubt}"
    return "\n".join(filter(None, [*lines, cell.difference, doubt]))


def _workbook(comparison: Comparison) -> bytes:
    workbook, names = new_workbook(), _names(comparison)
    table = Sheet(workbook, "Side by side", ["Property", "Unit", *(f"{n:<28}" for n in names)])
    for label, texts in comparison.facts.items():
        table.append([label, "", *texts])
    table.append(["Caution", "", *(" ".join(own.warnings) for own in comparison.datasets)])
    headings = ["Property", "Dataset", "Value", "Low", "High", "Unit", "Basis", "As published"]
    values = Sheet(
        workbook, "Figures", [*headings, "Note", "Against the baseline", "Unlike", "Citation"]
    )
    for line in (line for lines in comparison.groups.values() for line in lines):
        texts = [_text(cell).replace("\n", "; ") for cell in line.cells]
        table.append([line.property.label, line.unit, *texts])
        unit = KINDS[line.property.kind].shown_unit(comparison.system)
        for name, dataset, cell in zip(names, comparison.datasets, line.cells, strict=True):
            for entry in cell.entries:
                amount, row = entry.amount, entry.row
                ends = (
                    n if n is None else unit.from_si(n)
                    for n in (amount.value, amount.low, amount.high)
                )
                against = (cell.difference, cell.doubt) if entry is cell.compared else ("", "")
                basis = row.basis + "*" * row.basis_inferred
                values.append(
                    [
                        line.property.label,
                        name,
                        *ends,
                        line.unit,
                        basis,
                        row.as_published or row.figure,
                        _remark(row),
                        *against,
                        dataset.source.citation,
                    ]
                )
    for remark in ("", INFERRED, CONFIRM):
        table.append([remark])
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _blocks(comparison: Comparison) -> Iterator[Block]:
    names, baseline = _names(comparison), comparison.baseline_place
    yield Text("title", TITLE)
    yield Text("lead", f"At room temperature. Differences are from {names[baseline]}.")
    for name, dataset in zip(names, comparison.datasets, strict=True):
        yield from (Text("caution", f"{name}: {warning}") for warning in dataset.warnings)
    others = [place for place in range(len(names)) if place != baseline]
    for start in range(0, len(others) or 1, COLUMNS_ON_A_PAGE - 1):
        places = [baseline, *others[start : start + COLUMNS_ON_A_PAGE - 1]]
        rows = [["", *(names[place] for place in places)]]
        rows += ([label, *(own[p] for p in places)] for label, own in comparison.facts.items())
        rows += (
            [
                f"{line.property.label}, {line.unit}".rstrip(", "),
                *(_text(line.cells[p]) for p in places),
            ]
            for lines in comparison.groups.values()
            for line in lines
            if any(line.cells[place].entries for place in places)
        )
        yield Text("heading", "Side by side" + ", continued" * bool(start))
        yield Table((0.2, *[0.8 / len(places)] * len(places)), rows)
    yield Text("small", INFERRED)
    plots = list(overlays(comparison.datasets, comparison.system).values())
    yield from (Plots(tuple(plots[at : at + 2])) for at in range(0, len(plots), 2))
    yield Text("heading", "Sources")
    cited = zip(names, comparison.datasets, strict=True)
    rows = [[name, f"{own.source.citation} {own.source.url}\n{own.slug}"] for name, own in cited]
    yield Table((0.3, 0.7), rows, has_headings=False)


def _pdf(comparison: Comparison) -> bytes:
    from cads.exports.documents import pdf  # No other request should wait for ReportLab.

    output = io.BytesIO()
    pdf.write_parts({"comparison": _blocks(comparison)}, TITLE, comparison.system, output)
    return output.getvalue()


WRITERS = {"xlsx": _workbook, "pdf": _pdf}


class ComparisonExport(FormView, ExportView):
    form_class = Comparison

    @extend_schema(
        operation_id="comparison_export",
        parameters=[OpenApiParameter("export_format", location="path", enum=list(WRITERS))],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, export_format: str, **kwargs: Any) -> FileResponse:
        """Download datasets side by side, with their differences from a baseline."""
        if export_format not in WRITERS:
            raise ValidationError({"format": [not_known(export_format, "format", WRITERS)]})
        if not self.form.datasets:
            raise ValidationError({"dataset": ["Give at least one dataset."]})
        return FileResponse(
            io.BytesIO(WRITERS[export_format](self.form)),
            as_attachment=True,
            filename=f"cads-comparison.{export_format}",
            content_type=FORMATS[export_format].media_type,
        )

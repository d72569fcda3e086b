"""The datasheet as a PDF."""

import io
import threading
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache, partial
from pathlib import Path
from typing import IO, Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab import platypus, rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from alloys.models import Dataset
from alloys.plots.layout import can_sketch
from alloys.plots.pdf import PlotDrawing
from alloys.plots.spec import Plot
from alloys.spreadsheets.writing import without_controls
from alloys.units import System
from cads.exports.options import Options

from .layout import CONFIRM, Block, Plots, Table, Text, blocks

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, MUTED, RULE, ACCENT = map(HexColor, ("#1b242e", "#586574", "#d5dbe2", "#0b62a0"))
MARGIN = 48
BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=8, leading=10.5, textColor=INK)
STYLES: dict[str, dict[str, Any]] = {
    "title": {"fontName": BOLD, "fontSize": 17, "leading": 22},
    "lead": {"fontSize": 9, "leading": 13, "textColor": MUTED},
    "heading": {
        "fontName": BOLD,
        "fontSize": 10.5,
        "leading": 14,
        "textColor": ACCENT,
        "spaceBefore": 12,
        "spaceAfter": 2,
    },
    "subheading": {"fontName": BOLD, "spaceBefore": 8},
    "caution": {
        "backColor": HexColor("#fdf3dc"),
        "borderPadding": 4,
        "spaceBefore": 10,
        "spaceAfter": 4,
    },
    "small": {"fontSize": 7, "leading": 9, "textColor": MUTED, "spaceBefore": 3},
    "cell": {},
    "column": {"fontName": BOLD, "fontSize": 7, "textColor": MUTED},
}
ROOM_FOR_A_HEADING = 70

rl_config.useA85 = 0  # Its ASCII encoding of pictures is slow, and makes the file larger.
_lock = threading.Lock()  # Documents share a font's subsetting state.


@cache
def _register_fonts() -> None:
    # matplotlib's font covers the Greek letters and primes that the built-in ones print as boxes.
    for name in (REGULAR, BOLD):
        path = Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")
        pdfmetrics.registerFont(TTFont(name, str(path)))


def write(datasets: Iterable[Dataset], options: Options, output: IO[bytes]) -> None:
    listed = list(datasets)
    title = listed[0].name if len(listed) == 1 else f"{len(listed)} cast alloy datasheets"
    parts = {f"dataset {dataset.slug}": blocks(dataset, options) for dataset in listed}
    write_parts(parts, title, options.units, output)


def write_parts(
    parts: Mapping[str, Iterable[Block]],
    title: str,
    system: System,
    output: IO[bytes],
    advice: str = CONFIRM,
) -> None:
    """Start each part on a new page, and name it in the footer."""
    size = LETTER if system == "us" else A4
    width, height = size[0] - 2 * MARGIN, size[1] - 2 * MARGIN
    document = platypus.BaseDocTemplate(output, pagesize=size, title=title, author="CADS")
    with _lock:
        _register_fonts()
        story: list[Any] = []
        for name, content in parts.items():
            frame = platypus.Frame(MARGIN, MARGIN, width, height, 0, 6, 0, 0)
            page = platypus.PageTemplate(name, [frame], onPage=partial(_footer, advice))
            document.addPageTemplates([page])
            if story:
                story += [platypus.NextPageTemplate(name), platypus.PageBreak()]
            story += (part for block in content for part in _set(block, width))
        document.build(story)


def _footer(advice: str, canvas: Any, document: Any) -> None:
    canvas.setFont(REGULAR, 6.5)
    canvas.setFillColor(MUTED)
    canvas.drawString(MARGIN, 36, advice)
    canvas.drawString(MARGIN, 27, f"CADS {document.pageTemplate.id}, exported {date.today()}")
    canvas.drawRightString(document.pagesize[0] - MARGIN, 27, f"Page {document.page}")


@cache
def _style(name: str, alignment: Any) -> ParagraphStyle:
    return ParagraphStyle(name, BODY, **STYLES[name], alignment=alignment)


def _paragraph(text: str, style: str, alignment: int = 0) -> platypus.Paragraph:
    own = _style(style, alignment)
    return platypus.Paragraph(escape(without_controls(text)).replace("\n", "<br/>"), own)


def _set(block: Block, width: float) -> list[Any]:
    if isinstance(block, Text):
        room = [platypus.CondPageBreak(ROOM_FOR_A_HEADING)] * block.style.endswith("heading")
        return [*room, _paragraph(block.text, block.style)]
    return [_table(block, width) if isinstance(block, Table) else _plots(block, width)]


def _table(block: Table, width: float) -> platypus.Table:
    cells = [
        [
            _paragraph(
                text,
                "column" if block.has_headings and not line else "cell",
                alignment=TA_RIGHT if column in block.right_aligned else 0,
            )
            for column, text in enumerate(row)
        ]
        for line, row in enumerate(block.rows)
    ]
    everywhere = ((0, 0), (-1, -1))
    style: Any = [
        ("VALIGN", *everywhere, "TOP"),
        ("LINEBELOW", *everywhere, 0.4, RULE),
        ("TOPPADDING", *everywhere, 2),
        ("BOTTOMPADDING", *everywhere, 2.5),
        ("LEFTPADDING", (0, 0), (0, -1), 0),
    ]
    widths = [share * width for share in block.widths]
    # Only a cell that could outgrow a page is split.
    is_long = any(len(text) > 1000 or text.count("\n") > 20 for row in block.rows for text in row)
    return platypus.Table(
        cells,
        widths,
        style=style,
        repeatRows=int(block.has_headings),
        hAlign="LEFT",
        splitInRow=int(is_long),
    )


def _picture(plot: Plot, width: float) -> platypus.Flowable:
    if can_sketch(plot):
        return PlotDrawing(plot, width, REGULAR)
    from alloys.plots.drawing import png

    return platypus.Image(io.BytesIO(png(plot)), width, 3 * width, kind="proportional")


def _plots(block: Plots, width: float) -> platypus.Table:
    size = width / 2 - 8
    cells = [
        [
            _paragraph(plot.title, "subheading"),
            _picture(plot, size),
            _paragraph(plot.caption, "small"),
        ]
        for plot in block.plots
    ]
    everywhere = ((0, 0), (-1, -1))
    style: Any = [("VALIGN", *everywhere, "TOP"), ("LEFTPADDING", *everywhere, 0)]
    return platypus.Table(
        [cells], [width / 2] * len(cells), style=style, hAlign="LEFT", spaceBefore=8
    )

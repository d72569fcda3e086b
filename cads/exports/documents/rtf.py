"""The datasheet as RTF, for pasting into a report."""

import re
import struct
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import accumulate
from typing import IO

from alloys.models import Dataset
from alloys.plots.png import png
from alloys.plots.spec import Plot
from alloys.spreadsheets.writing import without_controls
from alloys.units import System
from cads.exports.options import Options

from .layout import CONFIRM, PLOT_ASPECT, Block, Table, Text, blocks

PAPER = {"si": (11906, 16838), "us": (12240, 15840)}  # twips: A4 and Letter
MARGIN = 1000
HEAD = (
    r"{\rtf1\ansi\ansicpg1252\deff0\uc1{\fonttbl{\f0\fswiss\fcharset0 Arial;}}"
    r"{\colortbl;\red88\green101\blue116;\red11\green98\blue160;\red213\green219\blue226;"
    r"\red253\green243\blue220;}"
)
STYLES = {
    "title": r"\keepn\b\fs34",
    "lead": r"\fs19\cf1",
    "heading": r"\keepn\sb240\sa60\b\fs22\cf2",
    "subheading": r"\keepn\sb140\b\fs18",
    "caution": r"\sb140\cbpat4\fs18",
    "small": r"\sb60\fs15\cf1",
    "cell": r"\sb30\sa30\fs17",
    "column": r"\keepn\sb30\sa30\b\fs15\cf1",
}
_SPECIAL = re.compile(r"[^ -~]|[\\{}]")


def write(datasets: Iterable[Dataset], options: Options, output: IO[bytes]) -> None:
    parts = {f"dataset {dataset.slug}": blocks(dataset, options) for dataset in datasets}
    write_parts(parts, options.units, output)


def write_parts(
    parts: Mapping[str, Iterable[Block]], system: System, output: IO[bytes], advice: str = CONFIRM
) -> None:
    """Start each part on a new page, and name it in the footer."""
    paper_width, paper_height = PAPER[system]
    width = paper_width - 2 * MARGIN
    margins = "".join(rf"\marg{side}{MARGIN}" for side in "lrtb")
    output.write(rf"{HEAD}\paperw{paper_width}\paperh{paper_height}{margins}".encode())
    for place, (name, content) in enumerate(parts.items()):
        footer = _escaped(f"{advice}\nCADS {name}, exported {date.today()}, page ")
        lines = [
            r"\sect" * bool(place),
            rf"\sectd{{\footer\pard\plain{STYLES['small']} {footer}\chpgn\par}}",
        ]
        lines += (_set(block, width) for block in content)
        output.write("\n".join([*lines, r"\pard\plain\fs8 "]).encode("ascii"))
    output.write(b"\\par}\n")


def _escaped(text: str) -> str:
    """Write every character that RTF could read as markup, and all but ASCII, by its number."""
    return _SPECIAL.sub(_numbered, without_controls(text).replace("\r", ""))


def _numbered(match: re.Match[str]) -> str:
    units = struct.iter_unpack("<h", match[0].encode("utf-16-le"))
    return "".join(r"\line " if unit == 10 else rf"\u{unit}?" for (unit,) in units)


def _set(block: Block, width: int) -> str:
    if isinstance(block, Text):
        return rf"\pard\plain{STYLES[block.style]} {_escaped(block.text)}\par"
    if isinstance(block, Table):
        return "\n".join(_table_row(block, line, width) for line in range(len(block.rows)))
    cells = [_plot(plot, width // 2 - 200) for plot in block.plots]
    return r"\pard\plain\fs8\par" + _row(cells, [width // 2] * len(cells))


def _row(cells: Sequence[str], widths: Sequence[int], border: str = "", flags: str = "") -> str:
    edges = "".join(rf"{border}\cellx{edge}" for edge in accumulate(widths))
    return (
        rf"\trowd\trgaph70\trkeep{flags}{edges}"
        + "".join(rf"{cell}\cell" for cell in cells)
        + r"\row"
    )


def _in_cell(text: str, style: str, alignment: str = "") -> str:
    return rf"\pard\plain\intbl{alignment}{STYLES[style]} {_escaped(text)}"


def _table_row(block: Table, line: int, width: int) -> str:
    is_heading = block.has_headings and not line
    cells = [
        _in_cell(text, "column" if is_heading else "cell", r"\qr" * (column in block.right_aligned))
        for column, text in enumerate(block.rows[line])
    ]
    widths = [round(share * width) for share in block.widths]
    return _row(cells, widths, r"\clbrdrb\brdrs\brdrw8\brdrcf3", r"\trhdr" * is_heading)


def _plot(plot: Plot, width: int) -> str:
    image = png(plot)
    pixels = struct.unpack(">II", image[16:24])
    size = rf"\picw{pixels[0]}\pich{pixels[1]}\picwgoal{width}\pichgoal{round(width * PLOT_ASPECT)}"
    digits = image.hex("\n", -64)
    picture = rf"\pard\plain\intbl{{\pict\pngblip{size} {digits}}}"
    return r"\par".join(
        [_in_cell(plot.title, "subheading"), picture, _in_cell(plot.caption, "small")]
    )

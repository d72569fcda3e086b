"""Draw a scene as a picture that stands alone. Import this late: it loads matplotlib."""

import io
import textwrap
import warnings
from itertools import groupby
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path

from alloys.plots.drawing import SETTINGS, matplotlib_lock
from alloys.plots.style import GRID, INK
from alloys.spreadsheets.writing import without_controls
from alloys.units import Unit

from . import captions
from .charts import SHORTLIST
from .evidence import Evidence, computed_text
from .scene import Mark, Scene
from .symbols import FILL_MEANINGS, FILLS, SHAPES, Symbol

WIDTH, PLOT_HEIGHT, ABOVE, BELOW, NOTE_ROW = 11, 5.6, 0.6, 0.8, 0.17  # inches
NOTE_COLUMNS, LONGEST_NOTE = 160, 600
TITLE_COLUMNS = 95
FADED = 0.35


def picture(scene: Scene, suffix: str) -> bytes:
    notes = [
        row
        for note in _notes(scene)
        for row in textwrap.wrap(textwrap.shorten(note, LONGEST_NOTE), NOTE_COLUMNS)
    ]
    below = BELOW + NOTE_ROW * len(notes)
    height = ABOVE + PLOT_HEIGHT + below
    options: dict[str, Any] = {"dpi": 170} if suffix == "png" else {"metadata": {"Date": None}}
    output = io.BytesIO()
    with matplotlib_lock, matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(WIDTH, height))
        axes = figure.add_axes((0.08, below / height, 0.66, PLOT_HEIGHT / height))
        _frame(axes, scene)
        _contents(axes, scene)
        _legend(axes, scene)
        figure.text(
            0.08, 0.12 / height, without_controls("\n".join(notes)), fontsize=8, linespacing=1.5
        )
        figure.savefig(output, format=suffix, **options)
    return output.getvalue()


def _notes(scene: Scene) -> list[str]:
    chart, query = scene.chart, scene.chart.query
    search = "; ".join(label for label, _ in query.search.stated)
    notes = [f"Search: {search or 'all published datasets'}."]
    notes.append(" ".join([*captions.coverage(chart), *captions.thinning(scene)]))
    if chart.selection:
        notes.append(f"{chart.selection.count:,} in the box: {'; '.join(captions.sides(query))}.")
    if query.index and chart.line:
        within = " within the box" if chart.selection else ""
        reach = f"{len(chart.listed):,} on or beyond the line{within}"
        notes.append(f"{query.index.label}, {captions.line(chart)}: {reach}.")
        drawn = {mark.evidence.point: mark.evidence for mark in scene.marks}
        best = filter(None, map(drawn.get, chart.listed[:SHORTLIST]))
        notes += [_ranked(evidence, query.index_unit) for evidence in best]
    key = "Bars are ranges, and arrows the open side of a bound."
    return [*notes, f"{key} Drawn by CADS; its CSV download gives each point's basis and source."]


def _ranked(evidence: Evidence, unit: Unit) -> str:
    point, dataset = evidence.point, evidence.dataset
    bases = " and ".join(dict.fromkeys(figure.basis for figure in evidence.figures.values()))
    merit = computed_text(point.merit, unit) if point.merit else ""
    caution = " See the caution on its datasheet." * bool(dataset.warnings)
    return (
        f"{point.rank}. {dataset.name} ({dataset.source}): {merit}, from {bases} values.{caution}"
    )


def _frame(axes: Axes, scene: Scene) -> None:
    query = scene.chart.query
    # Not matplotlib's own wrapping, which reads dollar signs as TeX whatever the settings say.
    title = textwrap.fill(without_controls(captions.title(scene.chart)), TITLE_COLUMNS)
    axes.set_title(title, loc="left", fontweight="bold")
    for drawn, axis, scale in ((axes.xaxis, query.x, scene.x), (axes.yaxis, query.y, scene.y)):
        ticks = scale.ticks() if scene.marks else []
        drawn.set_ticks([place for place, _ in ticks], [text for _, text in ticks])
        drawn.set_label_text(
            without_controls(axis.title(query.system) + " (log scale)" * scale.log)
        )
    axes.set(xlim=(0, 1), ylim=(0, 1), axisbelow=True)
    axes.grid(color=GRID, linewidth=0.6)


def _style(symbol: Symbol, footing: str, strength: float = 1) -> dict[str, Any]:
    return {
        "linestyle": "none",
        "marker": Path([*symbol.shape, symbol.shape[0]], closed=True),
        "markersize": 1.5 * max(abs(n) for corner in symbol.shape for n in corner),
        "markerfacecolor": to_rgba(symbol.colour, FILLS[footing] * strength),
        "markeredgecolor": to_rgba(symbol.colour, strength),
    }


def _contents(axes: Axes, scene: Scene) -> None:
    for group in scene.groups:
        colour = group.symbol.colour
        xs, ys = zip(*group.outline, strict=True)
        axes.fill(xs, ys, fc=to_rgba(colour, 0.07), ec=to_rgba(colour, 0.45), linewidth=0.7)

    def look(mark: Mark) -> tuple[bool, int, str]:
        return not mark.is_faded, mark.evidence.point.family, mark.evidence.footing

    for (is_strong, _, footing), alike in groupby(sorted(scene.marks, key=look), look):
        marks, strength = list(alike), 1 if is_strong else FADED
        symbol = marks[0].symbol
        paint = to_rgba(symbol.colour, 0.7 * strength)
        bars = [bar for mark in marks for bar in mark.bars]
        axes.add_collection(LineCollection(bars, colors=[paint], linewidths=0.9))
        axes.plot([m.x for m in marks], [m.y for m in marks], **_style(symbol, footing, strength))
        for mark in marks:
            for dx, dy in mark.arrows:
                axes.arrow(mark.x, mark.y, dx * 0.016, dy * 0.02, color=paint, head_width=0.006)
    if line := scene.line:
        axes.plot([x for x, _ in line], [y for _, y in line], color=INK, linewidth=1.4)
    if scene.box:
        (left, bottom), (right, top) = scene.box
        corners = (left, right, right, left), (bottom, bottom, top, top)
        axes.fill(*corners, fill=False, color=INK, linestyle="--", linewidth=1)
    for mark in scene.numbered:
        rank = str(mark.evidence.point.rank)
        axes.annotate(rank, (mark.x, mark.y), (-7, 3), textcoords="offset points", ha="right")


def _legend(axes: Axes, scene: Scene) -> None:
    entries = [
        (_style(group.symbol, "measured"), f"{group.family.name[:32]} ({group.count:,})")
        for group in scene.groups
    ]
    entries += [
        (_style(Symbol(INK, SHAPES[1]), footing), textwrap.fill(meaning.capitalize(), 28))
        for footing, meaning in FILL_MEANINGS.items()
    ]
    axes.legend(
        [Line2D([], [], **style) for style, _ in entries],
        [without_controls(label) for _, label in entries],
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        fontsize=9,
    )

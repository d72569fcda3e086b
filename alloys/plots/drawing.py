"""Draw a plot with matplotlib. Import this late: matplotlib takes most of a second to load."""

import io
import threading
import warnings
from functools import lru_cache
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FuncFormatter, LogLocator, NullFormatter

from .spec import Axis, Line, Plot, Style
from .style import GRID, INK, PALETTE, SHADE, SIZE, is_left, label_offset, log_multiples, log_tick

LARGEST_BUBBLE = 2500  # square points
# For lines that choose their colour. Twelve hues are hard to tell apart, so these get squares.
MORE_COLOURS = ("#999933", "#aa4499", "#44aa99", "#cc6677", "#8877dd", "#888888")
LEGEND_ROW = 0.2  # inches
IN_THE_DARK = {
    INK: "#d7dee6",
    GRID: "#333d49",
    SHADE: "#202833",
    # The dark blue takes the sky blue's place, which takes the yellow of the same palette.
    PALETTE[0]: PALETTE[5],
    PALETTE[5]: "#f0e442",
}
STYLES: dict[Style, dict[str, Any]] = {
    "solid": {"linewidth": 2},
    "dashed": {"linewidth": 1.4, "linestyle": "--"},
    "dotted": {"linewidth": 1.6, "linestyle": ":"},
    "joined": {"linewidth": 1.5, "marker": "o", "markersize": 4},
    "points": {"linestyle": "none", "marker": "o", "markersize": 5},
    "dots": {"linestyle": "none", "marker": "o", "markersize": 5},  # Points in colour.
    "hollow": {"linestyle": "none", "marker": "o", "markersize": 5, "markerfacecolor": "none"},
}
SETTINGS: Any = {
    "font.size": 10,
    "text.parse_math": False,  # A dollar sign in a label is a dollar sign.
    "svg.fonttype": "none",
    "svg.hashsalt": "cads",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    **dict.fromkeys(
        ("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), INK
    ),
}

matplotlib_lock = threading.Lock()  # Its settings and text layout are shared between threads.


@lru_cache(maxsize=256)
def svg(plot: Plot) -> bytes:
    drawing = _save(
        plot, format="svg", metadata={"Date": None, "Creator": None, "Title": plot.title}
    )
    dark = "".join(
        f'[style*="{paint}: {light}"]{{{paint}:{dark}!important}}'
        for light, dark in IN_THE_DARK.items()
        for paint in ("fill", "stroke")
    )
    font = "text{font-family:Inter,system-ui,sans-serif!important}"
    style = f"{font}@media screen and (prefers-color-scheme:dark){{{dark}}}</style>"
    return drawing.replace(b"</style>", style.encode(), 1)


@lru_cache(maxsize=32)
def png(plot: Plot) -> bytes:
    return _save(plot, format="png", dpi=170, transparent=False)


def _save(plot: Plot, **options: Any) -> bytes:
    output = io.BytesIO()
    with matplotlib_lock, matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        below = LEGEND_ROW * (len(plot.lines) + 0.5) if plot.legend_below else 0
        figure = Figure(figsize=(SIZE[0], SIZE[1] + below))
        if plot.bars:
            _draw_bars(figure.add_axes((0.3, 0.14, 0.66, 0.82)), plot)
        else:
            share = SIZE[1] / (SIZE[1] + below)
            _draw(figure.add_axes((0.14, 1 - share + 0.14 * share, 0.82, 0.82 * share)), plot)
        figure.savefig(output, **{"transparent": True, **options})
    return output.getvalue()


def _draw_bars(axes: Axes, plot: Plot) -> None:
    labels = list(dict.fromkeys(bar.label for bar in plot.bars))
    series = list(dict.fromkeys(bar.series for bar in plot.bars))
    height = 0.7 / len(series)
    for place, name in enumerate(series):
        bars = [bar for bar in plot.bars if bar.series == name]
        rows = [labels.index(bar.label) + (place - (len(series) - 1) / 2) * height for bar in bars]
        widths, starts = [bar.end - bar.start for bar in bars], [bar.start for bar in bars]
        axes.barh(rows, widths, height, starts, color=PALETTE[place], label=name)
    axes.set_yticks(range(len(labels)), labels, fontsize=9)
    axes.invert_yaxis()
    _set_axis(axes, "x", plot.x)
    axes.grid(axis="x", color=GRID, linewidth=0.7)
    axes.set_axisbelow(True)
    if len(series) > 1:
        axes.legend(loc="lower right", frameon=False, fontsize=9)


def _draw_line(axes: Axes, line: Line, colour: str) -> Any:
    if line.style in ("points", "hollow"):
        colour = INK
    if line.style == "band":
        return axes.fill(line.x, line.y, color=PALETTE[0], alpha=0.14, linewidth=0)[0]
    if line.style == "bubbles":
        areas = [max(LARGEST_BUBBLE * share, 4) for share in line.shares]
        axes.margins(0.15)
        axes.scatter(line.x, line.y, areas, colour, alpha=0.65, linewidths=0)
        return axes.scatter([], [], 30, colour, alpha=0.65, linewidths=0)
    style = STYLES[line.style]
    if line.colour is not None:
        colours = PALETTE + MORE_COLOURS
        colour = colours[line.colour % len(colours)]
        if colour in MORE_COLOURS:
            style = style | {"marker": "s", "markersize": 4}
    return axes.plot(line.x, line.y, color=colour, **style)[0]


def _draw(axes: Axes, plot: Plot) -> None:
    drawn = [
        _draw_line(axes, line, PALETTE[place % len(PALETTE)])
        for place, line in enumerate(plot.lines)
    ]
    for name, axis in (("x", plot.x), ("y", plot.y)):
        _set_axis(axes, name, axis)
    axes.grid(color=GRID, linewidth=0.7)
    axes.set_axisbelow(True)
    for start, end in plot.shaded:
        axes.axvspan(start, end, color=SHADE, linewidth=0, zorder=0)
    for mark in plot.marks:
        axes.plot(mark.x, mark.y, marker="o", markersize=6, color=INK)
        _label(axes, mark.label, mark.x, mark.y)
    labels = [line.label for line in plot.lines]
    if plot.legend_below:
        axes.figure.legend(drawn, labels, loc="lower left", frameon=False, fontsize=9)
    elif len(drawn) > 1:
        corner: Any = "upper right" if plot.x.log and plot.marks else "best"
        axes.legend(drawn, labels, loc=corner, frameon=False, fontsize=9)


def _label(axes: Axes, text: str, x: float, y: float) -> None:
    share = (axes.transData + axes.transAxes.inverted()).transform((x, y))[0]
    is_life = axes.get_xscale() == "log"
    offset, align = label_offset(share, is_life), "left" if is_left(share, is_life) else "right"
    leader = {
        "arrowstyle": "-",
        "color": INK,
        "linewidth": 0.7,
        "relpos": (0, 0.5) if align == "left" else (0.7, 0.5),
    }
    axes.annotate(
        text, (x, y), offset, textcoords="offset points", ha=align, fontsize=9, arrowprops=leader
    )


def _set_axis(axes: Axes, name: str, axis: Axis) -> None:
    axes.set(**{f"{name}scale": "log" if axis.log else "linear", f"{name}label": axis.title})
    getattr(axes, f"set_{name}lim")(*axis.limits)
    if axis.log:
        low, high = getattr(axes, f"get_{name}lim")()
        ticks = getattr(axes, f"{name}axis")
        multiples = log_multiples(high / low)
        ticks.set_major_locator(
            LogLocator(subs=multiples, numticks=12) if multiples else AutoLocator()
        )
        ticks.set_major_formatter(FuncFormatter(log_tick))
        ticks.set_minor_formatter(NullFormatter())

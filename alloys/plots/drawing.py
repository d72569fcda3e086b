"""Draw a plot with matplotlib. Import this late: matplotlib takes most of a second to load."""

import io
import math
import threading
import warnings
from functools import lru_cache
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from alloys.units.formatting import SUPERSCRIPT

from .spec import Axis, Plot, Style

SIZE = (5.4, 3.8)  # inches
INK, GRID, SHADE = "#27313c", "#dde2e8", "#f0f2f5"
# From the colour-blind-safe palette of Okabe and Ito (2008).
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
IN_THE_DARK = {INK: "#d7dee6", GRID: "#333d49", SHADE: "#202833", PALETTE[0]: "#56b4e9"}
STYLES: dict[Style, dict[str, Any]] = {
    "solid": {"linewidth": 2},
    "dashed": {"linewidth": 1.4, "linestyle": "--"},
    "dotted": {"linewidth": 1.6, "linestyle": ":"},
    "joined": {"linewidth": 1.5, "marker": "o", "markersize": 4},
    "points": {"linestyle": "none", "marker": "o", "markersize": 5},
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

_lock = threading.Lock()  # matplotlib's settings and text layout are shared between threads.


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
    with _lock, matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=SIZE)
        _draw(figure.add_axes((0.14, 0.14, 0.82, 0.82)), plot)
        figure.savefig(output, **{"transparent": True, **options})
    return output.getvalue()


def _draw(axes: Axes, plot: Plot) -> None:
    drawn = [
        axes.plot(line.x, line.y, color=PALETTE[place % len(PALETTE)], **STYLES[line.style])[0]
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
    if len(drawn) > 1:
        corner: Any = "upper right" if plot.x.log else "best"
        labels = [line.label for line in plot.lines]
        axes.legend(drawn, labels, loc=corner, frameon=False, fontsize=9)


def _label(axes: Axes, text: str, x: float, y: float) -> None:
    """Name a point from the open side of its curve, which falls if the axis is a life."""
    is_left = (axes.transData + axes.transAxes.inverted()).transform((x, y))[0] < 0.45
    if axes.get_xscale() == "log":
        offset = (34, 36) if is_left else (-20, -48)
    else:
        offset = (22, -34) if is_left else (45, -100)
    align = "left" if is_left else "right"
    leader = {
        "arrowstyle": "-",
        "color": INK,
        "linewidth": 0.7,
        "relpos": (0, 0.5) if is_left else (0.7, 1),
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
        ticks.set_major_locator(
            LogLocator(subs=(1,) if high / low > 50 else (1, 2, 5), numticks=12)
        )
        ticks.set_major_formatter(FuncFormatter(_log_tick))
        ticks.set_minor_formatter(NullFormatter())


def _log_tick(number: float, _: object) -> str:
    if 1e-3 <= number < 1e3:
        return f"{number:g}"
    exponent = math.floor(math.log10(number) + 1e-9)
    mantissa = round(number / 10**exponent)
    return f"{'' if mantissa == 1 else f'{mantissa}×'}10{str(exponent).translate(SUPERSCRIPT)}"

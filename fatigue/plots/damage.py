"""Where in a history the damage is."""

from dataclasses import replace

import numpy as np

from alloys.datasheet.plots import axis, shown
from alloys.plots.spec import Line, Plot
from alloys.units import System
from fatigue.laws.memory import Loops

BINS = 14
VISIBLE_SHARE = 0.001


def range_mean_plot(loops: Loops, kind: str, system: System) -> Plot:
    weights = loops.blocks / loops.cycles
    counts, shares, means, ranges = (
        np.histogram2d(loops.mean, loops.range, BINS, weights=own)[0].ravel()
        for own in (None, weights, loops.mean, loops.range)
    )
    filled = counts > 0
    x, y, shares = means[filled] / counts[filled], ranges[filled] / counts[filled], shares[filled]
    groups = (
        ("Share of the damage", shares >= VISIBLE_SHARE),
        ("Under 0.1 %", shares < VISIBLE_SHARE),
    )
    lines = tuple(
        Line(
            label,
            shown(x[own], kind, system),
            shown(y[own], kind, system),
            "bubbles",
            tuple(shares[own].round(4).tolist()),
        )
        for label, own in groups
        if own.any()
    )
    caption = (
        "Loops are grouped by the range and mean of the history. A circle's area is its group's "
        "share of the damage."
    )
    return Plot(
        "Where the damage is",
        axis("Mean", kind, system),
        replace(axis("Range", kind, system), limits=(0, shown([1.2 * y.max()], kind, system)[0])),
        lines,
        caption=caption,
    )

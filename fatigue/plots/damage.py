"""Plot which cycles (closed stress-strain loops) of a load history do the damage."""

from dataclasses import replace

import numpy as np

from alloys.datasheet.plots import quantity_axis, to_shown_unit
from alloys.plots.spec import Line, Plot
from alloys.units import System
from fatigue.laws.memory import Loops
from fatigue.laws.type_aliases import Floats

BINS_PER_AXIS = 14
AXIS_HEADROOM = 1.2  # The range axis ends at this multiple of the highest bubble's range.
MIN_VISIBLE_SHARE = 0.001  # Bins with a smaller share of the damage form a separate series.


def range_mean_plot(loops: Loops, kind: str, system: System) -> Plot:
    """Bin the loops by mean and range, and draw each bin as a bubble sized by its damage.

    ``kind`` says whether the history is a "stress" or a "strain".
    """
    counts = _sum_by_bin(loops, np.ones(loops.cycles.size))
    has_loops = counts > 0
    shares = _sum_by_bin(loops, loops.damages / loops.damage)[has_loops]
    # Each bubble is centred on the average of its loops.
    means = _sum_by_bin(loops, loops.mean)[has_loops] / counts[has_loops]
    ranges = _sum_by_bin(loops, loops.range)[has_loops] / counts[has_loops]

    masks_by_label = {
        "Share of the damage": shares >= MIN_VISIBLE_SHARE,
        "Under 0.1 %": shares < MIN_VISIBLE_SHARE,
    }
    lines = tuple(
        Line(
            label,
            to_shown_unit(means[mask], kind, system),
            to_shown_unit(ranges[mask], kind, system),
            "bubbles",
            tuple(shares[mask].round(4).tolist()),
        )
        for label, mask in masks_by_label.items()
        if mask.any()
    )
    axis_end = to_shown_unit([AXIS_HEADROOM * ranges.max()], kind, system)[0]
    return Plot(
        "Where the damage is",
        quantity_axis("Mean", kind, system),
        replace(quantity_axis("Range", kind, system), limits=(0, axis_end)),
        lines,
        caption=(
            "Loops are grouped by the range and mean of their load. The area of each circle shows "
            "its group's share of the damage."
        ),
    )


def _sum_by_bin(loops: Loops, numbers: Floats) -> Floats:
    """Sum one number per loop over each bin of mean and range. Return the bins as a flat array."""
    sums, _, _ = np.histogram2d(loops.mean, loops.range, BINS_PER_AXIS, weights=numbers)
    return sums.ravel()

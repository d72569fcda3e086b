"""Plots for a life calculation: the strain-life curve, the hysteresis loop and the sensitivity."""

import math
from dataclasses import replace

import numpy as np

from alloys.datasheet.plots import quantity_axis, to_shown_unit
from alloys.plots.spec import Axis, Bar, Line, Mark, Plot
from alloys.units import System, format_quantity
from fatigue.calculators.curves import strain_life_plot
from fatigue.calculators.life import Life
from fatigue.calculators.materials import LABELS
from fatigue.calculators.sensitivity import Sensitivity, Variation
from fatigue.laws import StrainLife

from .rounding import rounded


def life_plot(law: StrainLife, life: Life) -> Plot:
    """Plot the strain-life curve, and mark this load's life on it."""
    plot = strain_life_plot(law, points_per_decade=5)
    last_reversals = plot.lines[0].x[-1]
    if life.reversals is None or life.reversals > last_reversals:
        return replace(plot, caption=f"{plot.caption} This load's life is off the plot.")
    cycles = life.reversals / 2
    label = f"This load: {format_quantity(cycles, 'cycles')}"
    caption = plot.caption
    if life.mean_stress:
        caption += " The mean stress moves the point off the curve."
    mark = Mark(label, life.reversals, life.strain_amplitude)
    return replace(plot, marks=(mark,), caption=caption)


def loop_plot(law: StrainLife, life: Life, system: System) -> Plot:
    """Plot the stabilised hysteresis loop."""
    # The stress above the loop's lower tip. The sine puts more points where the branch bends.
    stress_rise = 2 * life.stress_amplitude * np.sin(np.linspace(0, np.pi / 2, 40))
    # By Masing's rule the rising branch is the cyclic curve doubled. The falling one mirrors it.
    rising_strains = 2 * law.strain(stress_rise / 2) - life.strain_amplitude
    rising_stresses = stress_rise - life.stress_amplitude
    strains = np.concatenate((rising_strains, -rising_strains))
    stresses = np.concatenate((rising_stresses, -rising_stresses)) + life.mean_stress
    line = Line(
        "Loop",
        rounded(strains * 100),
        to_shown_unit(stresses, "stress", system),
    )
    return Plot(
        "Hysteresis loop",
        Axis("Strain about its mean", "%"),
        quantity_axis("Stress", "stress", system),
        (line,),
        caption=(
            "The stabilised loop, by Masing's rule. Its width at the mean stress is the plastic "
            "strain range."
        ),
    )


def tornado_plot(sensitivity: Sensitivity, change: float) -> Plot | None:
    """Plot how the life changes when each input is raised and lowered by the fraction ``change``.

    The largest effect comes first. Return None if the life with no change is unlimited.
    """
    baseline = sensitivity.baseline
    if baseline is None:
        return None

    def effect(variation: Variation) -> float:
        lives = [life for life in (variation.up, variation.down) if life]
        return max((abs(math.log(life / baseline)) for life in lives), default=0)

    percent = f"{change * 100:g} %"
    bars = []
    for variation in sorted(sensitivity.rows, key=effect, reverse=True):
        label = LABELS[variation.parameter].short
        if variation.up:
            bars.append(Bar(label, baseline, variation.up, f"+{percent}"))
        if variation.down:
            bars.append(Bar(label, baseline, variation.down, f"−{percent}"))
    return Plot(
        "Sensitivity of the life",
        Axis("Life", "cycles", log=True),
        Axis("Input"),
        lines=(),
        caption="Each bar runs from the baseline life to the life with that one input changed.",
        bars=tuple(bars),
    )

"""Plots of one life: its place on the curve, its hysteresis loop, and its sensitivity."""

from dataclasses import replace

import numpy as np

from alloys.datasheet.plots import axis, shown
from alloys.plots.spec import Axis, Bar, Line, Mark, Plot
from alloys.units import System, format_quantity
from fatigue.calculators.curves import strain_life_plot
from fatigue.calculators.life import Life, Load
from fatigue.calculators.materials import LABELS
from fatigue.calculators.sensitivity import Sensitivity
from fatigue.laws import StrainLife


def life_plot(law: StrainLife, life: Life, load: Load) -> Plot:
    plot = strain_life_plot(law, points_per_decade=5)
    if life.reversals is None or life.reversals > plot.lines[0].x[-1]:
        return replace(plot, caption=f"{plot.caption} This load's life is off the plot.")
    mark = Mark(
        f"This load: {format_quantity(life.reversals / 2, 'cycles')}",
        life.reversals,
        life.strain_amplitude,
    )
    shifted = " The mean stress moves the point off the curve." * bool(load.mean_stress)
    return replace(plot, marks=(mark,), caption=plot.caption + shifted)


def loop_plot(law: StrainLife, life: Life, load: Load, system: System) -> Plot:
    stress, strain = life.stress_amplitude, life.strain_amplitude
    rise = 2 * stress * np.sin(np.linspace(0, np.pi / 2, 40))  # Closer points where it bends.
    branch = np.array([2 * law.strain(rise / 2) - strain, rise - stress])
    strains, stresses = np.concatenate((branch, -branch), axis=1)
    return Plot(
        "Hysteresis loop",
        Axis("Strain about its mean", "%"),
        axis("Stress", "stress", system),
        (
            Line(
                "Loop",
                shown(strains * 100, "number", "si"),
                shown(stresses + load.mean_stress, "stress", system),
            ),
        ),
        caption=(
            "The stabilised loop, by Masing's rule. Its width at the mean stress is the plastic "
            "strain range."
        ),
    )


def tornado_plot(result: Sensitivity, change: float) -> Plot | None:
    baseline = result.baseline
    if baseline is None:
        return None

    def swing(lives: tuple[float | None, float | None]) -> float:
        return max(abs(float(np.log((life or baseline) / baseline))) for life in lives)

    rows = sorted(result.rows, key=lambda row: -swing((row.up, row.down)))
    bars = tuple(
        Bar(LABELS[row.parameter][1], baseline, life, f"{sign}{change * 100:g} %")
        for row in rows
        for sign, life in (("+", row.up), ("−", row.down))
        if life
    )
    caption = "Each bar runs from the baseline life to the life with that one input changed."
    return Plot(
        "Sensitivity of the life",
        Axis("Life", "cycles", log=True),
        Axis("Input"),
        (),
        caption=caption,
        bars=bars,
    )

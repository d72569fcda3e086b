"""Plots of the defect models."""

import math
from collections.abc import Iterable

import numpy as np

from alloys.datasheet.plots import axis, shown
from alloys.plots.spec import Axis, Line, Plot, Style
from alloys.units import System
from fatigue.defects import kitagawa, multistage, porosity
from fatigue.defects.roy_specimens import SPECIMENS
from fatigue.laws import DomainError
from fatigue.laws.multistage import Multistage, thresholds

LIFE = Axis("Life", "cycles", log=True)
RELIABILITIES = (0.5, 0.9, 0.99)


def _line(label: str, x: Iterable[float], y: Iterable[float], style: Style = "solid") -> Line:
    """Leave out what a logarithmic axis cannot show."""
    points = [(a, b) for a, b in zip(x, y, strict=True) if 0 < a < 1e30 and 0 < b < 1e30]
    return Line(
        label, tuple(float(a) for a, _ in points), tuple(float(b) for _, b in points), style
    )


def _plot(title: str, x: Axis, y: Axis, lines: Iterable[Line], caption: str = "") -> list[Plot]:
    drawn = tuple(line for line in lines if line.x)
    return [Plot(title, x, y, drawn, caption=caption)] if drawn else []


def multistage_plots(found: multistage.Answer, system: System) -> list[Plot]:
    model, inclusion, constants = found.model, found.inclusion, found.model.constants
    stress_axis = axis("Stress amplitude", "stress", system, log=True)
    top = model.loading.at(1)
    amplitudes = np.geomspace(1.02 * found.fatigue_limit, constants.stress(0.006) / top.mises, 30)
    stages = [
        Multistage(top.at(own), constants, model.final_crack).stages(inclusion)
        for own in amplitudes
    ]
    stresses = shown(amplitudes, "stress", system)
    curves = (
        _line("Total", (own.cycles for own in stages), stresses),
        _line(
            "Incubation",
            (own.incubation * (own.incubation >= 100) for own in stages),
            stresses,
            "dashed",
        ),
        _line("Growth", (own.small_crack + own.long_crack for own in stages), stresses, "dotted"),
    )
    sizes = np.geomspace(constants.particle_size, model.final_crack, 50)
    by_size = (
        _line("Inside", sizes, model.pore_lives(sizes)),
        _line("At the surface", sizes, model.pore_lives(sizes, 0), "dashed"),
    )
    lengths = np.geomspace(5, 5000, 16)
    limits = zip(*(thresholds(model.loading, length, constants) for length in lengths), strict=True)
    names: tuple[tuple[str, Style], ...] = (
        ("Microplasticity", "dotted"),
        ("Small crack", "solid"),
        ("Long crack", "dashed"),
    )
    three = [
        _line(name, lengths, shown(own, "stress", system), style)
        for (name, style), own in zip(names, limits, strict=True)
    ]
    plots = [
        *_plot(
            "Life against stress",
            LIFE,
            stress_axis,
            curves,
            "For this inclusion, with one dominant crack.",
        ),
        *_plot(
            "Life against pore size",
            Axis("Pore diameter", "µm", log=True),
            LIFE,
            by_size,
            "At this load. Where a line is absent, the crack arrests.",
        ),
        *_plot(
            "The three thresholds",
            Axis("Crack length", "µm", log=True),
            stress_axis,
            three,
            "Below a line no crack forms, or a small or a long crack does not grow.",
        ),
    ]
    if found.lives is not None:
        failed = np.linspace(0.5, 99.5, 60)
        lives = found.lives[(failed / 100 * found.lives.size).astype(int)]
        caption = "Log-normal pore sizes about this one, each the largest in its part."
        plots += _plot(
            "Distribution of life",
            LIFE,
            Axis("Failed", "%"),
            [_line("Failed", lives, failed)],
            caption,
        )
    return plots


def porosity_plots(found: porosity.Answer, system: System) -> list[Plot]:
    amplitudes = np.geomspace(0.7 * found.stress, 1.4 * found.stress, 2)
    levels = sorted({*RELIABILITIES, found.reliability}) if found.reliability else [0]
    lines = []
    for level in levels:
        try:
            lives = [found.law.cycles(own, found.at_reliability(level)) for own in amplitudes]
        except DomainError:
            continue  # So rare a pore spans the specimen.
        lines.append(
            _line(
                f"{level * 100:g} % survive" if level else "Life",
                lives,
                shown(amplitudes, "stress", system),
            )
        )
    plots = _plot("S-N curves", LIFE, axis("Stress amplitude", "stress", system, log=True), lines)
    if (pores := found.pores) and (top := found.at_reliability(0.995)):
        sizes = np.linspace(top / 50, top, 40)
        line = _line(
            "Chance", sizes, (100 * pores.share_below(size, found.surface) for size in sizes)
        )
        plots += _plot(
            "The largest surface pore",
            Axis("√area", "µm"),
            Axis("Chance that it is smaller", "%"),
            [line],
        )
    if pores and (counted := found.counted):
        radii = np.linspace(counted.radii[0], counted.radii[-1], 30)
        fitted = (
            _line("Fit", radii, pores.on_section(radii)),
            _line("Counted", counted.radii, counted.larger_per_area, "points"),
        )
        plots += _plot(
            "Pores on the section",
            Axis("Radius", "µm"),
            Axis("Larger circles", "per mm²", log=True),
            fitted,
        )
    return plots


def kitagawa_plot(diagram: kitagawa.Diagram, sqrt_area: float, system: System) -> Plot:
    sizes, load = np.geomspace(min(20, sqrt_area), max(3000, sqrt_area), 45), diagram.load
    lines = [
        _line(kitagawa.LABELS[name], sizes, shown(diagram.limit(name, sizes), "stress", system))
        for name in diagram.names
    ]
    angle = math.atan2(load.torsion, load.tension)
    alike = [
        own
        for own in SPECIMENS
        if abs(math.atan2(own.torsion, own.tension) - angle) < 0.1 and diagram.ratio == -1
    ]
    groups: tuple[tuple[str, bool, Style], ...] = (
        ("A356-T6 tests", False, "points"),
        ("Size estimated", True, "hollow"),
    )
    for label, is_estimated, style in groups:
        tests = [own for own in alike if own.is_estimated == is_estimated]
        limits = shown((max(own.tension, own.torsion) for own in tests), "stress", system)
        lines.append(_line(label, (own.sqrt_area for own in tests), limits, style))
    caption = (
        "The points are the specimens of Roy et al. under this direction of load."
        if alike
        else "Roy et al. tested fully reversed tension, torsion, and equal parts of both."
    )
    y = axis("Endurance limit", "stress", system, from_zero=True)
    return Plot(
        "Kitagawa diagram",
        Axis("Defect √area", "µm", log=True),
        y,
        tuple(line for line in lines if line.x),
        caption=caption,
    )

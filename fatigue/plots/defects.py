"""Plots of the defect models: multistage life, pore statistics and the Kitagawa diagram."""

import math
from collections.abc import Iterable

import numpy as np

from alloys.datasheet.plots import quantity_axis, to_shown_unit
from alloys.plots.spec import Axis, Line, Plot, Style
from alloys.units import System
from fatigue.defects import kitagawa
from fatigue.defects.multistage import MultistageResult
from fatigue.defects.porosity import PorosityResult
from fatigue.defects.roy_specimens import SPECIMENS, Specimen
from fatigue.laws import DomainError
from fatigue.laws.multistage import Multistage, thresholds
from fatigue.laws.porosity import Pores
from fatigue.laws.type_aliases import Floats
from fatigue.readers.sections import SectionCount

LIFE_AXIS = Axis("Life", "cycles", log=True)
MAX_DRAWN_NUMBER = 1e30  # A larger number stands for an unlimited life.
MAX_DRAWN_STRAIN = 0.006  # Where the multistage model's S-N curve ends.
MIN_DRAWN_INCUBATION = 100  # cycles. Incubation is the part of the life before a crack forms.
DRAWN_RELIABILITIES = (0.5, 0.9, 0.99)
# A published specimen is drawn if its mix of tension and torsion is close to the user's. The mix
# is measured as an angle in radians, from 0 for pure tension to π/2 for pure torsion.
MAX_LOAD_ANGLE = 0.1  # The largest difference between the two angles.


def multistage_plots(result: MultistageResult, system: System) -> list[Plot]:
    plots = [
        _life_against_stress_plot(result, system),
        _life_against_pore_size_plot(result.model),
        _thresholds_plot(result.model, system),
    ]
    if result.sampled_lives is not None:
        plots.append(_life_distribution_plot(result.sampled_lives))
    return [plot for plot in plots if plot.lines]


def _life_against_stress_plot(result: MultistageResult, system: System) -> Plot:
    model = result.model
    unit_loading = model.loading.at(1)  # The same mix of loads, at an amplitude of 1 MPa.
    highest_amplitude = model.constants.stress(MAX_DRAWN_STRAIN) / unit_loading.mises
    just_above_limit = 1.02 * result.fatigue_limit
    amplitudes = np.geomspace(just_above_limit, highest_amplitude, 30)

    total, incubation, growth = [], [], []
    for amplitude in amplitudes:
        scaled_model = Multistage(unit_loading.at(amplitude), model.constants, model.final_crack)
        stages = scaled_model.stages(result.inclusion)
        total.append(stages.cycles)
        # Replace a very short incubation by 0, which ``_line`` leaves out.
        incubation.append(stages.incubation if stages.incubation >= MIN_DRAWN_INCUBATION else 0)
        growth.append(stages.small_crack + stages.long_crack)

    stresses = to_shown_unit(amplitudes, "stress", system)
    lines = [
        _line("Total", total, stresses),
        _line("Incubation", incubation, stresses, "dashed"),
        _line("Growth", growth, stresses, "dotted"),
    ]
    caption = "The lives are for this inclusion, and assume one dominant crack."
    return _plot("Life against stress", LIFE_AXIS, _stress_axis(system), lines, caption)


def _life_against_pore_size_plot(model: Multistage) -> Plot:
    sizes = np.geomspace(model.constants.particle_size, model.final_crack, 50)
    lines = [
        _line("Inside", sizes, model.pore_lives(sizes)),
        _line("At the surface", sizes, model.pore_lives(sizes, depth=0), "dashed"),
    ]
    size_axis = Axis("Pore diameter", "µm", log=True)
    caption = "The lives are for this load. Where no line is drawn, the crack arrests."
    return _plot("Life against pore size", size_axis, LIFE_AXIS, lines, caption)


def _thresholds_plot(model: Multistage, system: System) -> Plot:
    lengths = np.geomspace(5, 5000, 16)
    thresholds_by_length = [
        thresholds(model.loading, length, model.constants) for length in lengths
    ]
    microplasticity, small_crack, long_crack = zip(*thresholds_by_length, strict=True)
    lines = [
        _line(
            "Microplasticity", lengths, to_shown_unit(microplasticity, "stress", system), "dotted"
        ),
        _line("Small crack", lengths, to_shown_unit(small_crack, "stress", system)),
        _line("Long crack", lengths, to_shown_unit(long_crack, "stress", system), "dashed"),
    ]
    length_axis = Axis("Crack length", "µm", log=True)
    caption = (
        "Below the microplasticity line no crack forms. Below each of the other lines, that kind "
        "of crack does not grow."
    )
    return _plot("The three thresholds", length_axis, _stress_axis(system), lines, caption)


def _life_distribution_plot(sorted_lives: Floats) -> Plot:
    percent_failed = np.linspace(0.5, 99.5, 60)
    indices = (percent_failed / 100 * sorted_lives.size).astype(int)
    line = _line("Failed", sorted_lives[indices], percent_failed)
    caption = "The size of each part's largest pore is log-normal, with this pore as the median."
    return _plot("Distribution of life", LIFE_AXIS, Axis("Failed", "%"), [line], caption)


def porosity_plots(result: PorosityResult, system: System) -> list[Plot]:
    plots = [_s_n_plot(result, system)]
    if result.populations:
        # The size axis ends at the size that 99.5 % of the parts stay below.
        if largest_size := result.sqrt_area_at(0.995):
            plots.append(_largest_pore_plot(result.populations, result.surface_area, largest_size))
        if result.section_count:
            plots.append(_section_count_plot(result.populations, result.section_count))
    return [plot for plot in plots if plot.lines]


def _s_n_plot(result: PorosityResult, system: System) -> Plot:
    """Draw one line for a known pore, or a line for each of several reliabilities."""
    # The lines are straight on logarithmic axes, so two points are enough.
    amplitudes = np.geomspace(0.7 * result.stress, 1.4 * result.stress, 2)
    if result.reliability:
        reliabilities = sorted({*DRAWN_RELIABILITIES, result.reliability})
        sizes = [
            (f"{reliability * 100:g} % survive", result.sqrt_area_at(reliability))
            for reliability in reliabilities
        ]
    else:
        sizes = [("Life", result.sqrt_area)]

    lines = []
    for label, sqrt_area in sizes:
        try:
            lives = [result.law.cycles(amplitude, sqrt_area) for amplitude in amplitudes]
        except DomainError:
            continue  # At this reliability the pore is as wide as the specimen.
        lines.append(_line(label, lives, to_shown_unit(amplitudes, "stress", system)))
    return _plot("S-N curves", LIFE_AXIS, _stress_axis(system), lines)


def _largest_pore_plot(populations: list[Pores], surface_area: float, largest_size: float) -> Plot:
    sizes = np.linspace(largest_size / 50, largest_size, 40)
    chances = [
        100 * min(pores.share_below(size, surface_area) for pores in populations) for size in sizes
    ]
    return _plot(
        "The largest surface pore",
        Axis("√area", "µm"),
        Axis("Chance of a smaller size", "%"),
        [_line("Chance", sizes, chances)],
    )


def _section_count_plot(populations: list[Pores], section_count: SectionCount) -> Plot:
    counted_radii, counted_per_area = section_count.radii, section_count.larger_per_area
    largest_radii, ranks = section_count.largest_first
    if largest_radii[0] > counted_radii[-1]:  # The largest single pore lies within the last class.
        counted_radii = np.append(counted_radii, largest_radii[0])
        counted_per_area = np.append(counted_per_area, ranks[0] / section_count.area)
    radii = np.linspace(counted_radii[0], counted_radii[-1], 60)
    # End a fit's line where it predicts far less than one pore, to keep the axis short.
    fewest_drawn = 0.001 / section_count.area
    lines = []
    for label, pores in zip(("Fit", "Fit to the largest"), populations, strict=False):
        per_area = pores.on_section(radii)
        is_drawn = per_area >= fewest_drawn
        lines.append(_line(label, radii[is_drawn], per_area[is_drawn]))
    lines.append(_line("Counted", counted_radii, counted_per_area, "points"))
    count_axis = Axis("Pores above this radius", "per mm²", log=True)
    return _plot("Pores on the section", Axis("Radius", "µm"), count_axis, lines)


def kitagawa_plot(diagram: kitagawa.Diagram, sqrt_area: float, system: System) -> Plot:
    """Plot each model's limit against defect size, over a range that includes ``sqrt_area``."""
    sizes = np.geomspace(min(20, sqrt_area), max(3000, sqrt_area), 45)
    lines = [
        _line(
            kitagawa.LABELS[name],
            sizes,
            to_shown_unit(diagram.limit(name, sizes), "stress", system),
        )
        for name in diagram.model_names
    ]
    specimens = _specimens_under_same_load(diagram)
    if specimens:
        measured = [specimen for specimen in specimens if not specimen.is_estimated]
        estimated = [specimen for specimen in specimens if specimen.is_estimated]
        lines.append(_specimen_points("A356-T6 tests", measured, "points", system))
        lines.append(_specimen_points("Size estimated", estimated, "hollow", system))
        caption = "The points are tests by Roy et al. with this proportion of tension to torsion."
    else:
        caption = (
            "No tests are shown for this load. Roy et al. tested only fully reversed tension, "
            "torsion, and equal parts of both."
        )
    size_axis = Axis("Defect √area", "µm", log=True)
    limit_axis = quantity_axis("Endurance limit", "stress", system, from_zero=True)
    return _plot("Kitagawa diagram", size_axis, limit_axis, lines, caption)


def _specimens_under_same_load(diagram: kitagawa.Diagram) -> list[Specimen]:
    if not diagram.is_fully_reversed:
        return []
    angle = math.atan2(diagram.load.torsion, diagram.load.tension)
    return [
        specimen
        for specimen in SPECIMENS
        if abs(math.atan2(specimen.torsion, specimen.tension) - angle) < MAX_LOAD_ANGLE
    ]


def _specimen_points(label: str, specimens: list[Specimen], style: Style, system: System) -> Line:
    sizes = [specimen.sqrt_area for specimen in specimens]
    limits = [max(specimen.tension, specimen.torsion) for specimen in specimens]
    return _line(label, sizes, to_shown_unit(limits, "stress", system), style)


def _stress_axis(system: System) -> Axis:
    return quantity_axis("Stress amplitude", "stress", system, log=True)


def _line(label: str, xs: Iterable[float], ys: Iterable[float], style: Style = "solid") -> Line:
    """Return a line without the points that a logarithmic axis cannot show."""
    points = [
        (float(x), float(y))
        for x, y in zip(xs, ys, strict=True)
        if 0 < x < MAX_DRAWN_NUMBER and 0 < y < MAX_DRAWN_NUMBER
    ]
    return Line(label, tuple(x for x, _ in points), tuple(y for _, y in points), style)


def _plot(title: str, x_axis: Axis, y_axis: Axis, lines: list[Line], caption: str = "") -> Plot:
    """Return a plot of those lines that have any points."""
    return Plot(title, x_axis, y_axis, tuple(line for line in lines if line.x), caption=caption)

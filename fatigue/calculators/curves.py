"""A material's strain-life and cyclic stress-strain curves, as points and as plots."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from alloys.datasheet.plots import quantity_axis, to_shown_unit
from alloys.models import Dataset
from alloys.plots.spec import Axis, Line, Mark, Plot
from alloys.units import System, format_quantity
from fatigue.laws import DomainError, StrainLife

from .life import LONGEST_TESTED_LIFE, SHORTEST_TESTED_LIFE
from .materials import material_from

DECADES = 8  # The strain-life curve runs from 1 to 10⁸ reversals.
POINTS_PER_DECADE = 10
YIELD_OFFSET = 0.002  # The plastic strain that defines the yield strength.
MAX_DRAWN_STRAIN = 0.02  # The cyclic plot goes further only to show the yield point.
CURVE_WARNING = (
    "Strain-life tests usually span 100 to 5 million cycles; beyond that the curve is extrapolated."
)


@dataclass(frozen=True)
class LifeCurve:
    """Points on the strain-life curve, as lists of equal length. Strains are amplitudes."""

    reversals: list[float]
    total_strain: list[float]
    elastic_strain: list[float]
    plastic_strain: list[float]
    stress: list[float]  # MPa, read from the cyclic curve at the total strain.


def untested_spans(axis_start: float, axis_end: float) -> tuple[tuple[float, float], ...]:
    """Return the two ends of a reversals axis that the usual tests do not cover."""
    return ((axis_start, 2 * SHORTEST_TESTED_LIFE), (2 * LONGEST_TESTED_LIFE, axis_end))


def life_curve(law: StrainLife, points_per_decade: int = POINTS_PER_DECADE) -> LifeCurve:
    reversals = np.logspace(0, DECADES, DECADES * points_per_decade + 1)
    elastic_strain = law.elastic_strain_at(reversals)
    plastic_strain = law.plastic_strain_at(reversals)
    total_strain = elastic_strain + plastic_strain
    return LifeCurve(
        reversals=reversals.tolist(),
        total_strain=total_strain.tolist(),
        elastic_strain=elastic_strain.tolist(),
        plastic_strain=plastic_strain.tolist(),
        stress=law.stress(total_strain).tolist(),
    )


def fatigue_plots(dataset: Dataset, system: System) -> dict[str, Plot]:
    """Return the plots by name, or {} if the dataset's constants are incomplete or impossible."""
    try:
        law = material_from(dataset).law
    except DomainError:
        return {}
    return {"strain-life": strain_life_plot(law), "cyclic": cyclic_plot(law, system)}


def _plot_values(numbers: Iterable[float]) -> tuple[float, ...]:
    """Return numbers that need no change of unit, in the rounded form that a plot stores."""
    return to_shown_unit(numbers, "number", "si")


def strain_life_plot(law: StrainLife, points_per_decade: int = POINTS_PER_DECADE) -> Plot:
    """Plot total, elastic and plastic strain against reversals, and mark the transition life."""
    curve = life_curve(law, points_per_decade)
    reversals = _plot_values(curve.reversals)
    lines = (
        Line("Total", reversals, _plot_values(curve.total_strain)),
        Line("Elastic", reversals, _plot_values(curve.elastic_strain), "dashed"),
        Line("Plastic", reversals, _plot_values(curve.plastic_strain), "dotted"),
    )
    caption = (
        "Fully reversed. A cycle is two reversals. Shaded lives lie outside the usual "
        "span of the tests, 100 to 5 million cycles."
    )

    transition_reversals = 2 * law.transition_life
    transition_text = format_quantity(law.transition_life, "cycles")
    marks = []
    if reversals[0] <= transition_reversals <= reversals[-1]:
        strain = law.elastic_strain_at(transition_reversals)
        marks.append(Mark(f"Transition: {transition_text}", transition_reversals, strain))
    else:
        caption += f" The transition life, {transition_text}, is off the plot."

    # Leave some room below the lowest elastic strain and above the highest total strain.
    strain_limits = (curve.elastic_strain[-1] / 4, curve.total_strain[0] * 2)
    return Plot(
        "Strain-life curve",
        Axis("Reversals to failure, 2N", log=True, limits=(reversals[0], reversals[-1])),
        Axis("Strain amplitude", "ratio", log=True, limits=strain_limits),
        lines,
        tuple(marks),
        shaded=untested_spans(reversals[0], reversals[-1]),
        caption=caption,
    )


def cyclic_plot(law: StrainLife, system: System) -> Plot:
    """Plot the cyclic stress-strain curve, and mark the cyclic yield strength."""
    yield_stress = (
        law.cyclic_strength_coefficient * YIELD_OFFSET**law.cyclic_strain_hardening_exponent
    )
    yield_strain = law.strain(yield_stress)
    yield_mark = Mark(
        f"0.2 % cyclic yield: {format_quantity(yield_stress, 'stress', system)}",
        yield_strain * 100,
        to_shown_unit([yield_stress], "stress", system)[0],
    )

    # Stop at the largest strain that tests reach, unless that would hide the yield point.
    largest_tested_strain = law.strain_at(2 * SHORTEST_TESTED_LIFE)
    just_past_yield = 1.25 * yield_strain
    end_strain = max(min(largest_tested_strain, MAX_DRAWN_STRAIN), just_past_yield)
    point_count = 81
    strains = np.linspace(0, end_strain, point_count)
    line = Line(
        "Cyclic",
        _plot_values(strains * 100),
        to_shown_unit(law.stress(strains), "stress", system),
    )

    caption = "The tips of stabilised hysteresis loops, from E, K′ and n′."
    if law.cyclic_curve_is_derived:
        caption += " K′ and n′ are derived from the life constants."
    shaded = []
    if largest_tested_strain < end_strain:
        shaded.append((largest_tested_strain * 100, end_strain * 100))
        caption += " At the shaded strains, the material fails within 100 cycles."

    return Plot(
        "Cyclic stress-strain curve",
        Axis("Strain amplitude", "%", limits=(0, end_strain * 100)),
        quantity_axis("Stress amplitude", "stress", system, from_zero=True),
        (line,),
        (yield_mark,),
        shaded=tuple(shaded),
        caption=caption,
    )

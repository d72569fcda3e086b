"""A material's strain-life and cyclic stress-strain curves, as points and as plots."""

from dataclasses import dataclass

import numpy as np

from alloys.datasheet.plots import axis, shown
from alloys.models import Dataset
from alloys.plots.spec import Axis, Line, Mark, Plot
from alloys.units import System, format_quantity
from fatigue.laws import DomainError, StrainLife

from .life import TESTED_CYCLES
from .materials import material_from

DECADES = 8
POINTS_PER_DECADE = 10
YIELD_OFFSET = 0.002
LARGEST_DRAWN_STRAIN = 0.02
CURVE_WARNING = (
    "Strain-life tests usually span 100 to 5 million cycles; beyond that the curve is extrapolated."
)


@dataclass(frozen=True)
class LifeCurve:
    reversals: list[float]
    total_strain: list[float]
    elastic_strain: list[float]
    plastic_strain: list[float]
    stress: list[float]  # On the cyclic curve, at the total strain.


def untested_spans(first: float, last: float) -> tuple[tuple[float, float], ...]:
    """Return the reversals, between two ends, that lie outside the usual tests."""
    return ((first, 2 * TESTED_CYCLES[0]), (2 * TESTED_CYCLES[1], last))


def life_curve(law: StrainLife, points_per_decade: int = POINTS_PER_DECADE) -> LifeCurve:
    reversals = np.logspace(0, DECADES, DECADES * points_per_decade + 1)
    elastic, plastic = law.elastic_strain_at(reversals), law.plastic_strain_at(reversals)
    columns = (reversals, elastic + plastic, elastic, plastic, law.stress(elastic + plastic))
    return LifeCurve(*(column.tolist() for column in columns))


def fatigue_plots(dataset: Dataset, system: System) -> dict[str, Plot]:
    """Return the plots by name; none if the dataset's constants are incomplete or impossible."""
    try:
        law = material_from(dataset).law
    except DomainError:
        return {}
    return {"strain-life": strain_life_plot(law), "cyclic": cyclic_plot(law, system)}


def strain_life_plot(law: StrainLife, points_per_decade: int = POINTS_PER_DECADE) -> Plot:
    curve = life_curve(law, points_per_decade)
    x = shown(curve.reversals, "number", "si")
    transition = 2 * law.transition_life
    life = format_quantity(law.transition_life, "cycles")
    lowest, highest = curve.elastic_strain[-1] / 4, curve.total_strain[0] * 2
    is_on_plot = x[0] <= transition <= x[-1]
    mark = Mark(f"Transition: {life}", transition, law.elastic_strain_at(transition))
    return Plot(
        "Strain-life curve",
        Axis("Reversals to failure, 2N", log=True, limits=(x[0], x[-1])),
        Axis("Strain amplitude", "ratio", log=True, limits=(lowest, highest)),
        (
            Line("Total", x, shown(curve.total_strain, "strain", "si")),
            Line("Elastic", x, shown(curve.elastic_strain, "strain", "si"), "dashed"),
            Line("Plastic", x, shown(curve.plastic_strain, "strain", "si"), "dotted"),
        ),
        (mark,) if is_on_plot else (),
        shaded=untested_spans(x[0], x[-1]),
        caption="Fully reversed. A cycle is two reversals. Shaded lives lie outside the usual "
        "span of the tests, 100 to 5 million cycles."
        + ("" if is_on_plot else f" The transition life, {life}, is off the plot."),
    )


def cyclic_plot(law: StrainLife, system: System) -> Plot:
    cyclic_yield = (
        law.cyclic_strength_coefficient * YIELD_OFFSET**law.cyclic_strain_hardening_exponent
    )
    yield_strain = law.strain(cyclic_yield)
    # Far enough to show the knee, but not into strains that no test of this material survived.
    tested = law.strain_at(2 * TESTED_CYCLES[0])
    end = max(min(tested, LARGEST_DRAWN_STRAIN), 1.25 * yield_strain)
    strains = np.linspace(0, end, 81)
    label = f"0.2 % cyclic yield: {format_quantity(cyclic_yield, 'stress', system)}"
    return Plot(
        "Cyclic stress-strain curve",
        Axis("Strain amplitude", "%", limits=(0, end * 100)),
        axis("Stress amplitude", "stress", system, from_zero=True),
        (
            Line(
                "Cyclic",
                shown(strains * 100, "number", "si"),
                shown(law.stress(strains), "stress", system),
            ),
        ),
        (Mark(label, yield_strain * 100, *shown([cyclic_yield], "stress", system)),),
        shaded=((tested * 100, end * 100),) if tested < end else (),
        caption="The tips of stabilised hysteresis loops, from E, K′ and n′."
        + (" K′ and n′ are derived from the life constants." if law.cyclic_curve_is_derived else "")
        + (" Shaded strains fail within 100 cycles." if tested < end else ""),
    )

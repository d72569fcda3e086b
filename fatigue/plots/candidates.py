"""The candidates' curves, laid over each other."""

from collections.abc import Callable, Sequence

import numpy as np

from alloys.datasheet.plots import axis, shown
from alloys.plots.spec import Axis, Bar, Line, Plot, Style
from alloys.units import System
from fatigue.calculators.candidates import Candidate
from fatigue.calculators.curves import untested_spans
from fatigue.laws import StrainLife
from fatigue.laws.power_sum import Floats

REVERSALS = np.logspace(0, 8, 25)
STYLES: tuple[Style, ...] = ("solid", "dashed")  # The palette has six colours.
LONGEST_LABEL = 20


def candidate_plots(candidates: Sequence[Candidate], system: System) -> list[Plot]:
    names = [
        candidate.dataset.grade.name[:LONGEST_LABEL] + " (est.)" * candidate.material.is_estimate
        for candidate in candidates
    ]
    labels = [f"{place}. {name}" for place, name in enumerate(names, start=1)]
    laws = [candidate.material.law for candidate in candidates]
    x = Axis("Reversals to failure, 2N", log=True, limits=(1, 1e8))

    def overlay(title: str, y: Axis, kind: str, curve: Callable[[StrainLife], Floats]) -> Plot:
        lines = tuple(
            Line(
                label,
                shown(REVERSALS, "number", "si"),
                shown(curve(law), kind, system),
                STYLES[place // 6],
            )
            for place, (label, law) in enumerate(zip(labels, laws, strict=True))
        )
        return Plot(
            title,
            x,
            y,
            lines,
            shaded=untested_spans(1, 1e8),
            caption="Shaded lives are extrapolated.",
        )

    strain = Axis("Strain amplitude", "ratio", log=True)
    lives = [law.transition_life for law in laws]
    floor = 10 ** np.floor(np.log10(min(lives) / 2))
    return [
        overlay("Total strain", strain, "strain", lambda law: law.strain_at(REVERSALS)),
        overlay("Plastic strain", strain, "strain", lambda law: law.plastic_strain_at(REVERSALS)),
        overlay(
            "Stress",
            axis("Stress amplitude, σ′f (2N)^b", "stress", system, log=True),
            "stress",
            lambda law: law.elastic_modulus * law.elastic_strain_at(REVERSALS),
        ),
        Plot(
            "Transition life",
            Axis("Transition life", "cycles", log=True, limits=(float(floor), None)),
            Axis("Candidate"),
            (),
            caption=(
                "Below its transition life an alloy lives on ductility, and above it on strength."
            ),
            bars=tuple(
                Bar(label, float(floor), life) for label, life in zip(labels, lives, strict=True)
            ),
        ),
    ]

"""A fit over the points that it came from."""

from collections.abc import Iterable

import numpy as np

from alloys.datasheet.plots import axis, shown
from alloys.plots.spec import Axis, Line, Mark, Plot, Style
from alloys.units import System, format_quantity
from fatigue.calculators.fits import STRAIN_LIFE, Fit
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.power_sum import Floats
from fatigue.laws.tensile import OFFSET, TensileFit, thinned

LIFE = Axis("Reversals to failure, 2N", log=True)
MOST_DRAWN = 150


def _line(
    label: str, x: Iterable[float], y: Iterable[float], kind: str, system: System, style: Style
) -> Line:
    return Line(label, shown(x, "number", "si"), shown(y, kind, system), style)


def band_of(fit: Fit, name: str) -> tuple[Floats, Floats, Floats]:
    """Return amplitudes across the tested range, and the band's shortest and longest reversals."""
    line = fit.lines[name]
    amplitudes = np.logspace(line.log_amplitudes.min(), line.log_amplitudes.max(), 15)
    return amplitudes, *line.band(amplitudes, fit.settings.confidence)


def fit_plots(fit: Fit, system: System) -> list[Plot]:
    if fit.tensile:
        return [_tensile(fit, fit.tensile, system)]
    plots = [_life_line(fit, "stress", "Stress amplitude", "stress", system)]
    if fit.kind == STRAIN_LIFE:
        plots = [
            *_total(fit),
            *plots,
            _life_line(fit, "plastic", "Plastic strain amplitude", "strain", system),
            _cyclic(fit, system),
        ]
    return plots


def _design_label(fit: Fit) -> str:
    return f"Design, {fit.settings.reliability * 100:g} % survive"


def _life_line(fit: Fit, name: str, label: str, kind: str, system: System) -> Plot:
    line, settings = fit.lines[name], fit.settings
    amplitudes, shortest, longest = band_of(fit, name)
    ends = amplitudes[[0, -1]]
    median, design = (
        np.minimum((ends / coefficient) ** (1 / line.exponent), 1e30)
        for coefficient in (
            line.coefficient,
            line.design_coefficient(settings.reliability, settings.confidence) or 1e-30,
        )
    )
    tests, used = zip(*fit.used[name], strict=True)
    lines = [
        _line("Median", median, ends, kind, system, "solid"),
        _line(_design_label(fit), design, ends, kind, system, "dashed"),
        _line(
            f"{settings.confidence * 100:g} % band",
            [*shortest, *longest[::-1]],
            [*amplitudes, *amplitudes[::-1]],
            kind,
            system,
            "band",
        ),
        _line("Failures", (2 * test.cycles for test in tests), used, kind, system, "points"),
    ]
    if name == "stress" and (runouts := [test for test in fit.runouts if test.stress_amplitude]):
        x, y = (
            (2 * test.cycles for test in runouts),
            (test.stress_amplitude or 0 for test in runouts),
        )
        lines.append(_line("Run-outs", x, y, kind, system, "hollow"))
    caption = "The band holds the median line, not the specimens."
    return Plot(
        f"{label} against life",
        LIFE,
        axis(label, kind, system, log=True),
        tuple(lines),
        caption=caption,
    )


def _total(fit: Fit) -> list[Plot]:
    try:
        laws = [StrainLife(**constants) for constants in (fit.constants, fit.design_constants)]
    except DomainError:
        return []
    lives = [2 * test.cycles for test in fit.tests]
    x = np.geomspace(min(lives) / 3, max(lives) * 3, 30)
    lines = [
        _line("Median", x, laws[0].strain_at(x), "strain", "si", "solid"),
        _line(_design_label(fit), x, laws[1].strain_at(x), "strain", "si", "dashed"),
    ]
    groups: tuple[tuple[str, bool, Style], ...] = (
        ("Failures", False, "points"),
        ("Run-outs", True, "hollow"),
    )
    for label, is_runout, style in groups:
        if own := [
            (2 * t.cycles, t.strain_amplitude)
            for t in fit.tests
            if t.strain_amplitude and t.runout == is_runout
        ]:
            lines.append(
                _line(label, (x for x, _ in own), (y for _, y in own), "strain", "si", style)
            )
    return [
        Plot("Strain-life curve", LIFE, Axis("Strain amplitude", "ratio", log=True), tuple(lines))
    ]


def _cyclic(fit: Fit, system: System) -> Plot:
    tests, strains = zip(*fit.used["plastic"], strict=True)
    ends = np.array([min(strains), max(strains)])
    k, n = (
        fit.constants["cyclic_strength_coefficient"],
        fit.constants["cyclic_strain_hardening_exponent"],
    )
    lines = (
        _line("K′ and n′", ends, k * ends**n, "stress", system, "solid"),
        _line(
            "Failures",
            strains,
            (test.stress_amplitude for test in tests),
            "stress",
            system,
            "points",
        ),
    )
    x = Axis("Plastic strain amplitude", "ratio", log=True)
    return Plot("Cyclic curve", x, axis("Stress amplitude", "stress", system, log=True), lines)


def _tensile(fit: Fit, found: TensileFit, system: System) -> Plot:
    strains, stresses = thinned(np.array(fit.curve), MOST_DRAWN).T
    lines, marks = [_line("Test", strains * 100, stresses, "stress", system, "solid")], []
    if proof := found.yield_strength:
        start = 100 * (found.zero_strain + OFFSET)
        end = start + 100 * proof / found.elastic_modulus
        lines.append(_line("0.2 % offset", (start, end), (0, proof), "stress", system, "dashed"))
        marks.append(
            Mark(
                f"Yield: {format_quantity(proof, 'stress', system)}",
                end,
                *shown([proof], "stress", system),
            )
        )
    y = axis("Engineering stress", "stress", system, from_zero=True)
    return Plot("Tensile curve", Axis("Engineering strain", "%"), y, tuple(lines), tuple(marks))

"""Plot a fit to fatigue or tensile tests, together with the test results."""

from collections.abc import Iterable

import numpy as np

from alloys.datasheet.plots import quantity_axis, to_shown_unit
from alloys.plots.spec import Axis, Line, Mark, Plot, Style
from alloys.spreadsheets.lab_tests.specimens import FatigueTest
from alloys.units import System, format_quantity
from fatigue.calculators.fits import LINE_KINDS, STRAIN_LIFE, Fit
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.tensile import OFFSET, TensileFit, thinned
from fatigue.laws.type_aliases import Floats

from .rounding import rounded

REVERSALS_AXIS = Axis("Reversals to failure, 2N", log=True)
MAX_TENSILE_POINTS = 150  # A longer tensile curve is thinned before it is drawn.
LIFE_MARGIN = 3  # The strain-life curve extends beyond the tested lives by this factor.
STRAIN_LIFE_POINTS = 30


def fit_plots(fit: Fit, system: System) -> list[Plot]:
    if fit.tensile:
        return [_tensile_plot(fit, fit.tensile, system)]
    stress_plot = _fitted_line_plot(fit, "stress", "Stress amplitude", system)
    if fit.kind != STRAIN_LIFE:
        return [stress_plot]
    plots = [
        _total_strain_plot(fit),
        stress_plot,
        _fitted_line_plot(fit, "plastic", "Plastic strain amplitude", system),
        _cyclic_plot(fit, system),
    ]
    return [plot for plot in plots if plot]


def _fitted_line_plot(fit: Fit, line_name: str, axis_label: str, system: System) -> Plot:
    """Plot a median line with its design line, its confidence band and the specimens.

    ``line_name`` is "stress" or "plastic". The design line is the median line shifted to shorter
    lives, so that the required share of parts outlives it.
    """
    fitted = fit.lines[line_name]
    kind = LINE_KINDS[line_name]
    settings = fit.settings
    band = fit.confidence_band(line_name)
    end_amplitudes = band.amplitudes[[0, -1]]

    def end_reversals(coefficient: float) -> Floats:
        """Return the lives at the two ends of the line that has this coefficient."""
        reversals = (end_amplitudes / coefficient) ** (1 / fitted.exponent)
        return np.asarray(np.minimum(reversals, 1e30))  # The cap keeps the lives finite.

    def series(
        label: str, reversals: Iterable[float], amplitudes: Iterable[float], style: Style
    ) -> Line:
        return _line(label, reversals, amplitudes, kind, system, style)

    # Very wide scatter makes the design coefficient underflow to 0. Avoid dividing by that.
    design_coefficient = (
        fitted.design_coefficient(settings.reliability, settings.confidence) or 1e-30
    )
    # The band's outline goes up its lower edge and back down its upper edge.
    outline_reversals = [*band.lower_reversals, *band.upper_reversals[::-1]]
    outline_amplitudes = [*band.amplitudes, *band.amplitudes[::-1]]
    failures, failure_amplitudes = zip(*fit.line_points[line_name], strict=True)
    lines = [
        series("Median", end_reversals(fitted.coefficient), end_amplitudes, "solid"),
        series(_design_label(fit), end_reversals(design_coefficient), end_amplitudes, "dashed"),
        series(
            f"{settings.confidence * 100:g} % band", outline_reversals, outline_amplitudes, "band"
        ),
        series("Failures", _reversals(failures), failure_amplitudes, "points"),
    ]
    runouts = [test for test in fit.runouts if test.stress_amplitude]
    if line_name == "stress" and runouts:
        stresses = [test.stress_amplitude or 0 for test in runouts]
        lines.append(series("Run-outs", _reversals(runouts), stresses, "hollow"))
    return Plot(
        f"{axis_label} against life",
        REVERSALS_AXIS,
        quantity_axis(axis_label, kind, system, log=True),
        tuple(lines),
        caption="The band shows the uncertainty of the median line, not the specimens' scatter.",
    )


def _total_strain_plot(fit: Fit) -> Plot | None:
    """Plot the median and design strain-life curves; None if their constants are impossible."""
    try:
        median_law = StrainLife(**fit.constants)
        design_law = StrainLife(**fit.design_constants)
    except DomainError:
        return None

    def series(
        label: str, reversals: Iterable[float], strains: Iterable[float], style: Style
    ) -> Line:
        return _line(label, reversals, strains, "strain", "si", style)

    tested_reversals = _reversals(fit.tests)
    reversals = np.geomspace(
        min(tested_reversals) / LIFE_MARGIN, max(tested_reversals) * LIFE_MARGIN, STRAIN_LIFE_POINTS
    )
    lines = [
        series("Median", reversals, median_law.strain_at(reversals), "solid"),
        series(_design_label(fit), reversals, design_law.strain_at(reversals), "dashed"),
    ]
    groups: list[tuple[str, list[FatigueTest], Style]] = [
        ("Failures", fit.failures, "points"),
        ("Run-outs", fit.runouts, "hollow"),
    ]
    for label, tests, style in groups:
        tests_with_strain = [test for test in tests if test.strain_amplitude]
        if tests_with_strain:
            strains = [test.strain_amplitude or 0 for test in tests_with_strain]
            lines.append(series(label, _reversals(tests_with_strain), strains, style))
    strain_axis = Axis("Strain amplitude", "ratio", log=True)
    return Plot("Strain-life curve", REVERSALS_AXIS, strain_axis, tuple(lines))


def _cyclic_plot(fit: Fit, system: System) -> Plot:
    """Plot stress against plastic strain, with the power law that K′ and n′ describe."""
    failures, plastic_strains = zip(*fit.line_points["plastic"], strict=True)
    stresses = [test.stress_amplitude for test in failures]
    coefficient = fit.constants["cyclic_strength_coefficient"]
    exponent = fit.constants["cyclic_strain_hardening_exponent"]
    end_strains = np.array([min(plastic_strains), max(plastic_strains)])
    end_stresses = coefficient * end_strains**exponent
    return Plot(
        "Cyclic curve",
        Axis("Plastic strain amplitude", "ratio", log=True),
        quantity_axis("Stress amplitude", "stress", system, log=True),
        (
            _line("K′ and n′", end_strains, end_stresses, "stress", system, "solid"),
            _line("Failures", plastic_strains, stresses, "stress", system, "points"),
        ),
    )


def _tensile_plot(fit: Fit, tensile: TensileFit, system: System) -> Plot:
    """Plot a tensile curve, with the 0.2 % offset line that meets it at the yield strength."""

    def series(label: str, curve: list[list[float]], style: Style) -> Line:
        strains, stresses = thinned(np.array(curve), MAX_TENSILE_POINTS).T
        return _line(label, strains * 100, stresses, "stress", system, style)

    if fit.recorded_curve:
        lines = [
            series("As fitted", fit.curve, "solid"),
            series("As recorded", fit.recorded_curve, "dotted"),
        ]
    else:
        lines = [series("Test", fit.curve, "solid")]
    marks = []
    if yield_strength := fit.constants.get("yield_strength"):
        offset_percent = 100 * (tensile.zero_strain + OFFSET)
        yield_percent = offset_percent + 100 * yield_strength / tensile.elastic_modulus
        end_strains = (offset_percent, yield_percent)
        end_stresses = (0, yield_strength)
        lines.append(_line("0.2 % offset", end_strains, end_stresses, "stress", system, "dashed"))
        label = f"Yield: {format_quantity(yield_strength, 'stress', system)}"
        marks.append(
            Mark(label, yield_percent, to_shown_unit([yield_strength], "stress", system)[0])
        )
    return Plot(
        "Tensile curve",
        Axis("Engineering strain", "%"),
        quantity_axis("Engineering stress", "stress", system, from_zero=True),
        tuple(lines),
        tuple(marks),
    )


def _design_label(fit: Fit) -> str:
    return f"Design, {fit.settings.reliability * 100:g} % survive"


def _reversals(tests: Iterable[FatigueTest]) -> list[float]:
    return [2 * test.cycles for test in tests]


def _line(
    label: str, x: Iterable[float], y: Iterable[float], y_kind: str, system: System, style: Style
) -> Line:
    """Return a line with ``y`` converted from SI to ``system``. ``x`` is not converted."""
    return Line(label, rounded(x), to_shown_unit(y, y_kind, system), style)

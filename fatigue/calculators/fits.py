"""Fit constants to a user's file: strain-life or stress-life specimens, or a tensile curve."""

from dataclasses import dataclass, field

import numpy as np

from alloys.models import Property
from alloys.spreadsheets.cells import FileMessage, TableError
from alloys.spreadsheets.columns import Columns, heading_words
from alloys.spreadsheets.curves import curve_from_columns
from alloys.spreadsheets.reading import decode, is_workbook
from alloys.spreadsheets.specimens import (
    AMPLITUDE_WORDS,
    CYCLE_WORDS,
    REVERSAL_WORDS,
    FatigueTest,
    specimens_from_columns,
)
from alloys.spreadsheets.tables import check_line_count, read_columns
from alloys.spreadsheets.upload import TableSource, as_upload
from alloys.units import System
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.fitting import (
    SMALLEST_PLASTIC_STRAIN,
    LifeLine,
    Regression,
    fit_strain_life,
    fit_stress_life,
)
from fatigue.laws.power_sum import Floats
from fatigue.laws.tensile import TensileFit
from fatigue.readers.sae import is_sae, read_sae

from .tensile import fit_checked_curve

# The kinds of fit.
STRAIN_LIFE = "strain-life"
STRESS_LIFE = "stress-life"
TENSILE = "tensile"

MAX_CURVE_POINTS = 200_000
CONFIDENCE_BAND_POINTS = 15
MAX_ELASTIC_OVER_TOTAL_STRAIN = 1.25  # Scatter can explain up to this. More suggests a wrong unit.

# A fit outside these limits gets a warning.
MIN_FAILURES_FOR_DESIGN = 12  # From ASTM E739's table of sample sizes.
MIN_LIFE_SPAN = 100  # The longest life divided by the shortest.
MAX_MEAN_STRESS_SHARE = 0.2  # The mean stress divided by the amplitude.

# A fit to specimens draws straight lines on log-log axes: stress amplitude against life (named
# "stress") and, if there are strains, plastic strain amplitude against life (named "plastic").
# For each line, the kind of quantity that its amplitude is.
LINE_KINDS = {"stress": "stress", "plastic": "strain"}
# The property key of each fitted line's coefficient.
LINE_COEFFICIENTS = {
    "stress": "fatigue_strength_coefficient",
    "plastic": "fatigue_ductility_coefficient",
}


@dataclass(frozen=True)
class FitSettings:
    """The user's choices for a fit."""

    elastic_modulus: float | None = None  # MPa. If None, the modulus comes from the file.
    regression: Regression = "life"  # Which variable the regression treats as dependent.
    # Specimens with less plastic strain than this are omitted from the plastic-strain fit.
    smallest_plastic_strain: float = SMALLEST_PLASTIC_STRAIN
    reliability: float = 0.95  # The fraction of parts that outlive the design curve.
    confidence: float = 0.95  # The confidence level of the design curve and the confidence bands.


@dataclass(frozen=True)
class ConfidenceBand:
    """The lower and upper confidence limits of a fitted line, at a series of amplitudes."""

    amplitudes: Floats
    lower_reversals: Floats
    upper_reversals: Floats


@dataclass
class Fit:
    """Fitted constants, with the data that they came from."""

    kind: str  # STRAIN_LIFE, STRESS_LIFE or TENSILE.
    settings: FitSettings
    constants: dict[str, float]  # In SI, by property key.
    warnings: list[str] = field(default_factory=list)

    # Only for a fit to specimens. The lines are named "stress" and "plastic".
    tests: list[FatigueTest] = field(default_factory=list)
    excluded: list[tuple[FatigueTest, str]] = field(default_factory=list)  # Each with the reason.
    lines: dict[str, LifeLine] = field(default_factory=dict)
    # The failures that each line was fitted to, with their stress or plastic strain amplitude.
    line_points: dict[str, list[tuple[FatigueTest, float]]] = field(default_factory=dict)

    # Only for a tensile fit.
    curve: list[list[float]] = field(default_factory=list)  # [strain, stress in MPa] pairs.
    # The curve in the file, only if it had to be corrected or cut short to give ``curve``.
    recorded_curve: list[list[float]] = field(default_factory=list)
    tensile: TensileFit | None = None
    is_specimen_strain: bool = True  # False if ``curve`` includes the test machine's stretch.

    @property
    def failures(self) -> list[FatigueTest]:
        return [test for test in self.tests if not test.runout]

    @property
    def runouts(self) -> list[FatigueTest]:
        return [test for test in self.tests if test.runout]

    @property
    def slope(self) -> float | None:
        """Return the slope of the S-N line, −1/b for its exponent b. A tensile fit has none."""
        return -1 / self.lines["stress"].exponent if self.lines else None

    @property
    def design_constants(self) -> dict[str, float]:
        """Return the constants of the design curve. A tensile fit has none.

        The design curve is the median curve, lowered to the chosen reliability and confidence.
        """
        if not self.lines:
            return {}
        constants = dict(self.constants)
        for name, line in self.lines.items():
            constants[LINE_COEFFICIENTS[name]] = line.design_coefficient(
                self.settings.reliability, self.settings.confidence
            )
        return constants

    def confidence_band(self, line_name: str) -> ConfidenceBand:
        line = self.lines[line_name]
        amplitudes = np.logspace(
            line.log_amplitudes.min(), line.log_amplitudes.max(), CONFIDENCE_BAND_POINTS
        )
        lower, upper = line.band(amplitudes, self.settings.confidence)
        return ConfidenceBand(amplitudes, lower, upper)


def fit_file(source: TableSource, settings: FitSettings, system: System) -> Fit:
    """Work out what kind of data a file holds, and fit it.

    Numbers without a unit are read in the units of ``system``.
    """
    content = as_upload(source).content
    text = content
    if isinstance(content, bytes) and not is_workbook(content):
        text = decode(content)[0]
    check_line_count(text, MAX_CURVE_POINTS)

    if isinstance(text, str) and is_sae(text):
        fit = _fit_specimens(read_sae(text), [], settings)
    else:
        table = read_columns(source, MAX_CURVE_POINTS)
        if _is_tensile_curve(table):
            fit = _fit_tensile_curve(table, settings, system)
        else:
            tests, notes = specimens_from_columns(table, system)
            fit = _fit_specimens(tests, notes, settings)

    for prop in Property.objects.filter(key__in=fit.constants):
        if warning := prop.range_error(fit.constants[prop.key]):
            fit.warnings.append(warning)
    return fit


def _is_tensile_curve(table: Columns) -> bool:
    """Return whether the headings name strain and stress, and nothing to do with fatigue."""
    words = {word for heading in table.headings for word in heading_words(heading)}
    fatigue_words = CYCLE_WORDS | REVERSAL_WORDS | AMPLITUDE_WORDS | {"range", "life"}
    return {"strain", "stress"} <= words and words.isdisjoint(fatigue_words)


def _fit_tensile_curve(table: Columns, settings: FitSettings, system: System) -> Fit:
    if any("true" in heading_words(heading) for heading in table.headings):
        raise TableError(
            "Give the engineering stress and strain, and remove any column of true stress or "
            "true strain."
        )
    points, notes = curve_from_columns(table, "strain", "stress", system)
    strains, stresses = np.array(points).T
    checked = fit_checked_curve(strains, stresses, settings.elastic_modulus, system)
    warnings = [*checked.warnings, *map(str, notes)]
    if np.argmax(stresses) == stresses.size - 1:
        warnings.append(
            "The stress is highest at the last point. Unless the specimen broke there, the "
            "tensile strength is higher than the value reported."
        )
    curve = checked.points.tolist()
    return Fit(
        TENSILE,
        settings,
        checked.constants,
        warnings,
        curve=curve,
        recorded_curve=points if points != curve else [],
        tensile=checked.tensile,
        is_specimen_strain=checked.is_specimen_strain,
    )


def _fit_specimens(
    tests: list[FatigueTest], notes: list[FileMessage], settings: FitSettings
) -> Fit:
    """Fit strain-life constants, or an S-N line if there are no strains.

    ``notes`` say how the file was read. They are listed first among the fit's warnings.
    """
    if not any(test.stress_amplitude for test in tests):
        raise TableError(
            "The stress amplitude at half life is missing. Without it the strain cannot be split "
            "into its elastic and plastic parts."
        )
    if any(test.strain_amplitude for test in tests):
        fit = _fit_strain_life(tests, settings)
    else:
        fit = _fit_stress_life(tests, settings)
    fit.warnings = [*map(str, notes), *fit.warnings, *_sample_warnings(fit.failures)]
    return fit


def _values_of(tests: list[FatigueTest], attribute: str) -> list[float]:
    return [getattr(test, attribute) for test in tests]


def _fit_strain_life(tests: list[FatigueTest], settings: FitSettings) -> Fit:
    failures, excluded = _usable_failures(tests)
    modulus = settings.elastic_modulus or _mean_modulus(failures)
    specimen_moduli = [settings.elastic_modulus or test.modulus or modulus for test in failures]
    strains = _values_of(failures, "strain_amplitude")
    stresses = _values_of(failures, "stress_amplitude")
    _check_elastic_strains(failures, strains, stresses, specimen_moduli)

    fitted = fit_strain_life(
        strains,
        stresses,
        _values_of(failures, "cycles"),
        specimen_moduli,
        settings.regression,
        settings.smallest_plastic_strain,
    )
    plastic_points = []
    for test, strain, is_plastic in zip(
        failures, fitted.plastic_strain.tolist(), fitted.is_plastic, strict=True
    ):
        if is_plastic:
            plastic_points.append((test, strain))
        else:
            reason = f"its plastic strain is only {strain:.2g}, so it is used to fit only σ′f and b"
            excluded.append((test, reason))

    fit = Fit(
        STRAIN_LIFE,
        settings,
        constants={
            "elastic_modulus": modulus,
            "fatigue_strength_coefficient": fitted.stress_line.coefficient,
            "fatigue_strength_exponent": fitted.stress_line.exponent,
            "fatigue_ductility_coefficient": fitted.plastic_line.coefficient,
            "fatigue_ductility_exponent": fitted.plastic_line.exponent,
            "cyclic_strength_coefficient": fitted.cyclic_strength_coefficient,
            "cyclic_strain_hardening_exponent": fitted.cyclic_strain_hardening_exponent,
        },
        tests=tests,
        excluded=excluded,
        lines={"stress": fitted.stress_line, "plastic": fitted.plastic_line},
        line_points={
            "stress": list(zip(failures, stresses, strict=True)),
            "plastic": plastic_points,
        },
    )
    if fit.runouts:
        fit.warnings.append(f"Run-outs are left out of the fit: {len(fit.runouts)}.")
    if not settings.elastic_modulus:
        fit.warnings.append(
            "The reported modulus is the mean of the moduli in the file. Each specimen's plastic "
            "strain is computed with its own modulus."
        )
    try:
        StrainLife(**fit.constants)
    except DomainError as error:
        fit.warnings.append(f"These constants cannot be used to calculate a life. {error}")
    return fit


def _usable_failures(
    tests: list[FatigueTest],
) -> tuple[list[FatigueTest], list[tuple[FatigueTest, str]]]:
    """Return the tests that a strain-life fit can use, and the others with the reason."""
    usable = []
    excluded = [(test, "a run-out, not a failure") for test in tests if test.runout]
    for test in tests:
        if test.runout:
            continue
        if test.strain_amplitude and test.stress_amplitude:
            usable.append(test)
        else:
            excluded.append((test, "its strain or its stress is missing"))
    return usable, excluded


def _mean_modulus(tests: list[FatigueTest]) -> float:
    moduli = [test.modulus for test in tests if test.modulus]
    mean = float(np.mean(moduli)) if moduli else None
    if not mean:
        raise DomainError(
            "elastic_modulus",
            "Give the modulus. It is needed to split strain into elastic and plastic parts.",
        )
    return mean


def _check_elastic_strains(
    tests: list[FatigueTest], strains: list[float], stresses: list[float], moduli: list[float]
) -> None:
    """Raise DomainError if any specimen's elastic strain is well above its total strain."""
    labels = [
        test.label
        for test, strain, stress, modulus in zip(tests, strains, stresses, moduli, strict=True)
        if stress / modulus > MAX_ELASTIC_OVER_TOTAL_STRAIN * strain
    ]
    if labels:
        raise DomainError(
            "file",
            "The elastic strain (stress divided by modulus) is well above the total strain in "
            f"{', '.join(labels[:5])}. Check the units and the modulus, and that the stress is an "
            "amplitude and not a range.",
        )


def _fit_stress_life(tests: list[FatigueTest], settings: FitSettings) -> Fit:
    line = fit_stress_life(
        _values_of(tests, "stress_amplitude"),
        _values_of(tests, "cycles"),
        _values_of(tests, "runout"),
    )
    constants = {
        "fatigue_strength_coefficient": line.coefficient,
        "fatigue_strength_exponent": line.exponent,
    }
    fit = Fit(STRESS_LIFE, settings, constants, tests=tests, lines={"stress": line})
    fit.line_points = {"stress": [(test, test.stress_amplitude or 0) for test in fit.failures]}
    if fit.runouts:
        fit.warnings.append(
            "Run-outs are treated as censored data: each life is known only to be longer than the "
            "test. No endurance limit is fitted."
        )
    if settings.regression != "life":
        fit.warnings.append("A stress-life fit always takes life as the dependent variable.")
    return fit


def _sample_warnings(failures: list[FatigueTest]) -> list[str]:
    """Warn about too few failures, a narrow span of lives, unmarked run-outs and mean stresses."""
    warnings = []
    if len(failures) < MIN_FAILURES_FOR_DESIGN:
        warnings.append(
            f"There are only {len(failures)} failures. ASTM E739 asks for "
            f"{MIN_FAILURES_FOR_DESIGN} or more for design."
        )
    lives = [test.cycles for test in failures]
    shortest, longest = min(lives), max(lives)
    if longest < MIN_LIFE_SPAN * shortest:
        warnings.append(
            f"The lives span only {shortest:,.0f} to {longest:,.0f} cycles. Do not use the fit "
            "outside that range."
        )
    count_at_longest = lives.count(longest)
    if count_at_longest > 2:
        warnings.append(
            f"{count_at_longest} “failures” end at exactly {longest:,.0f} cycles. If they are "
            "run-outs, add a column that says so."
        )
    count_with_mean = sum(_has_large_mean_stress(test) for test in failures)
    if count_with_mean:
        warnings.append(
            f"{count_with_mean} specimens have a mean stress over a fifth of their amplitude, "
            "which the fit ignores."
        )
    return warnings


def _has_large_mean_stress(test: FatigueTest) -> bool:
    if not test.mean_stress or not test.stress_amplitude:
        return False
    return abs(test.mean_stress) > MAX_MEAN_STRESS_SHARE * test.stress_amplitude

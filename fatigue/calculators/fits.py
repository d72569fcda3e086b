"""Fit constants to a user's file: strain-life or stress-life specimens, or a tensile curve."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from alloys.headings.vocabulary import loads
from alloys.models import Property
from alloys.spreadsheets.cells import FileMessage, TableError
from alloys.spreadsheets.lab_tests.conditions import Conditions, stated_moduli
from alloys.spreadsheets.lab_tests.lab_table import LIVES, PARSER, LabTable, list_texts
from alloys.spreadsheets.lab_tests.specimen_columns import SPECIMEN_CHOICES, has_fatigue_columns
from alloys.spreadsheets.lab_tests.specimens import FatigueTest, specimens_from_table
from alloys.spreadsheets.reading import decode, is_workbook
from alloys.spreadsheets.tables import check_line_count, read_columns
from alloys.spreadsheets.time_limit import check_time_limit
from alloys.spreadsheets.upload import TableSource, as_upload
from alloys.units import System
from alloys.utils import quoted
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
from fatigue.readers.dimensions import Dimension
from fatigue.readers.sae import is_sae, read_sae
from fatigue.readers.tensile import TENSILE_CHOICES, read_tensile_test
from fatigue.readers.tensile_channels import has_tensile_columns

from .fit_warnings import condition_warnings, sample_warnings
from .tensile import check_ending, fit_checked_curve

# The kinds of fit.
STRAIN_LIFE = "strain-life"
STRESS_LIFE = "stress-life"
TENSILE = "tensile"

MAX_CURVE_POINTS = 200_000
CONFIDENCE_BAND_POINTS = 15
MAX_ELASTIC_OVER_TOTAL_STRAIN = 1.25  # Scatter can explain up to this. More suggests a wrong unit.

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
    stress_ratio: float | None = None  # R, for specimens whose file does not state it.
    # For a tensile test that gives force or extension. If None, they come from the file.
    area: float | None = None  # mm²
    gauge_length: float | None = None  # mm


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
    conditions: Conditions = field(default_factory=Conditions)  # What the constants hold for.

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
    # The "area" and the "gauge_length", if they were used.
    dimensions: dict[str, Dimension] = field(default_factory=dict)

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
    upload = as_upload(source)
    upload.report.choices = [*SPECIMEN_CHOICES, *TENSILE_CHOICES]
    text = upload.content
    if isinstance(text, bytes) and not is_workbook(text):
        text = decode(text)[0]
    check_line_count(text, MAX_CURVE_POINTS)

    if isinstance(text, str) and is_sae(text):
        table = LabTable(read_sae(text, upload), system)
    else:
        table = LabTable(read_columns(upload, MAX_CURVE_POINTS, is_wanted=_can_be_fitted), system)
    try:
        if has_tensile_columns(table.headings) and not has_fatigue_columns(table):
            fit = _fit_tensile_curve(table, settings, system)
        else:
            fit = _fit_specimens(table, settings, system)
    except TableError as error:
        if _can_be_fitted(table.columns.headings):
            raise
        raise TableError([*error.errors, *upload.other_sheets_note()]) from None

    for prop in Property.objects.filter(key__in=fit.constants):
        if warning := prop.range_error(fit.constants[prop.key]):
            fit.warnings.append(warning)
    return fit


def _can_be_fitted(texts: Sequence[str]) -> bool:
    """Tell whether headings name a load, and a life or a strain to go with it."""
    headings = []
    for text in texts:
        check_time_limit(slow_cells=100)
        headings.append(PARSER.parse(text))
    meanings = {heading.meaning for heading in headings}
    if meanings.intersection(LIVES):
        return bool(meanings & {loads.STRESS, loads.STRAIN})
    return has_tensile_columns(headings) and bool(meanings & {loads.STRESS, loads.FORCE})


def _fit_tensile_curve(table: LabTable, settings: FitSettings, system: System) -> Fit:
    test = read_tensile_test(table, settings.area, settings.gauge_length)
    strains, stresses = test.strains, test.stresses
    checked = fit_checked_curve(
        strains, stresses, settings.elastic_modulus, system, is_crosshead=test.is_crosshead
    )
    check_ending(checked, strains, stresses, system)
    warnings = [
        *map(str, test.questions),
        *checked.warnings,
        *condition_warnings(test.conditions, system),
        *map(str, test.notes),
    ]
    if settings.stress_ratio is not None:
        warnings.append("The entered stress ratio was not used, because this is a tensile curve.")
    curve = checked.points.tolist()
    points = np.column_stack([strains, stresses]).tolist()
    return Fit(
        TENSILE,
        settings,
        checked.constants,
        warnings,
        test.conditions,
        curve=curve,
        recorded_curve=points if points != curve else [],
        tensile=checked.tensile,
        is_specimen_strain=checked.is_specimen_strain,
        dimensions=test.dimensions,
    )


def _fit_specimens(table: LabTable, settings: FitSettings, system: System) -> Fit:
    """Fit strain-life constants, or an S-N line if there are no strains."""
    read = specimens_from_table(table, settings.stress_ratio)
    tests = read.tests
    if not tests:
        raise TableError([*read.notes[:1], FileMessage("No valid test is left to fit.")])
    if not any(test.stress_amplitude for test in tests):
        message = (
            "The stress amplitude at half life is missing. Without it the strain cannot be split "
            "into its elastic and plastic parts."
        )
        raise TableError([FileMessage(message), *read.questions])
    if any(test.strain_amplitude for test in tests):
        fit = _fit_strain_life(tests, settings, stated_moduli(table.titles))
    else:
        fit = _fit_stress_life(tests, settings)
    fit.conditions = read.conditions
    fit.excluded += [(test, f"an invalid test, {quoted(remark)}") for test, remark in read.invalid]
    fit.warnings = [
        *map(str, read.questions),
        *condition_warnings(read.conditions, system),
        *map(str, read.notes),
        *fit.warnings,
        *sample_warnings(tests, read.conditions),
    ]
    if settings.area or settings.gauge_length:
        fit.warnings.append("The area and the gauge length are used only for a tensile curve.")
    return fit


def _values_of(tests: list[FatigueTest], attribute: str) -> list[float]:
    return [getattr(test, attribute) for test in tests]


def _fit_strain_life(
    tests: list[FatigueTest], settings: FitSettings, stated: dict[float, str]
) -> Fit:
    """``stated`` holds the moduli in the lines around the table, with the words for each."""
    failures, excluded = _usable_failures(tests)
    modulus, modulus_note = settings.elastic_modulus, ""
    if not modulus:
        modulus, modulus_note = _modulus_in_file(failures, stated)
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
    if modulus_note:
        fit.warnings.append(modulus_note)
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


def _modulus_in_file(tests: list[FatigueTest], stated: dict[float, str]) -> tuple[float, str]:
    """Return the modulus of the specimens, or else the stated one, and a note on which it is."""
    if moduli := [test.modulus for test in tests if test.modulus]:
        return float(np.mean(moduli)), (
            "The reported modulus is the mean of the moduli in the file. Each specimen's plastic "
            "strain is computed with its own modulus."
        )
    statements = list_texts([quoted(words) for words in stated.values()])
    if len(stated) == 1:
        return next(iter(stated)), f"The modulus is not fitted. The file says {statements}."
    message = "Give the modulus. It is needed to split strain into elastic and plastic parts."
    if stated:
        message += f" The file states several: {statements}."
    raise DomainError("elastic_modulus", message)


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

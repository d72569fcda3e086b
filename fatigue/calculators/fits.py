"""Fit a user's file: strain-life specimens, stress-life specimens, or a tensile curve."""

from dataclasses import dataclass, field

import numpy as np

from alloys.models import Property
from alloys.spreadsheets.cells import Problem, TableError
from alloys.spreadsheets.columns import Columns, check_lines, read_columns, words
from alloys.spreadsheets.curves import curve_in
from alloys.spreadsheets.reading import decode, is_workbook
from alloys.spreadsheets.specimens import AMPLITUDE, CYCLES, REVERSALS, Test, specimens_in
from alloys.units import System
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.fitting import (
    SMALLEST_PLASTIC_STRAIN,
    LifeLine,
    Regression,
    fit_strain_life,
    fit_stress_life,
)
from fatigue.laws.tensile import TensileFit, fit_tensile
from fatigue.readers.sae import is_sae, read_sae

STRAIN_LIFE, STRESS_LIFE, TENSILE = "strain-life", "stress-life", "tensile"
MOST_CURVE_POINTS = 200_000
FEWEST_FOR_DESIGN = 12  # ASTM E739's table of sample sizes
NARROW_SPAN = 100  # longest life over shortest
NOTABLE_MEAN = 0.2  # of the amplitude
STRENGTH, DUCTILITY = "fatigue_strength_coefficient", "fatigue_ductility_coefficient"


@dataclass(frozen=True)
class Settings:
    elastic_modulus: float | None = None
    regression: Regression = "life"
    smallest_plastic_strain: float = SMALLEST_PLASTIC_STRAIN
    reliability: float = 0.95
    confidence: float = 0.95


@dataclass
class Fit:
    kind: str
    settings: Settings
    constants: dict[str, float]  # SI, by property key.
    warnings: list[str] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    excluded: list[tuple[Test, str]] = field(default_factory=list)
    lines: dict[str, LifeLine] = field(default_factory=dict)  # "stress" and "plastic"
    used: dict[str, list[tuple[Test, float]]] = field(
        default_factory=dict
    )  # Each line's amplitudes.
    curve: list[list[float]] = field(default_factory=list)
    tensile: TensileFit | None = None

    @property
    def runouts(self) -> list[Test]:
        return [test for test in self.tests if test.runout]

    @property
    def design_constants(self) -> dict[str, float]:
        level = (self.settings.reliability, self.settings.confidence)
        keys = {"stress": STRENGTH, "plastic": DUCTILITY}
        shifted = {keys[name]: line.design_coefficient(*level) for name, line in self.lines.items()}
        return self.constants | shifted if shifted else {}


def fit_file(content: bytes | str, settings: Settings, system: System) -> Fit:
    text = (
        decode(content)[0] if isinstance(content, bytes) and not is_workbook(content) else content
    )
    check_lines(text, MOST_CURVE_POINTS)
    notes: list[Problem] = []
    if isinstance(text, str) and is_sae(text):
        tests = read_sae(text)
    elif _is_tensile(table := read_columns(content, MOST_CURVE_POINTS)):
        return _checked(_tensile(table, settings, system))
    else:
        tests, notes = specimens_in(table, system)
    if not any(test.stress_amplitude for test in tests):
        raise TableError(
            "The stress amplitude at half life is missing. Without it the strain cannot be split "
            "into its elastic and plastic parts."
        )
    has_strains = any(test.strain_amplitude for test in tests)
    fit = _strain_life(tests, settings) if has_strains else _stress_life(tests, settings)
    fit.warnings = [*map(str, notes), *fit.warnings, *_doubts(fit)]
    return _checked(fit)


def _is_tensile(table: Columns) -> bool:
    named = {word for heading in table.headings for word in words(heading)}
    return {"strain", "stress"} <= named and not named & (
        CYCLES | REVERSALS | AMPLITUDE | {"range", "life"}
    )


def _tensile(table: Columns, settings: Settings, system: System) -> Fit:
    if any("true" in words(heading) for heading in table.headings):
        raise TableError("Give the engineering stress and strain, and no true ones.")
    points, notes = curve_in(table, "strain", "stress", system)
    strains, stresses = np.array(points).T
    found = fit_tensile(strains, stresses, settings.elastic_modulus)
    constants = {
        key: number for key, number in vars(found).items() if number and key != "zero_strain"
    }
    warnings = list(map(str, notes))
    if found.yield_strength is None:
        warnings.append("The curve ends before 0.2 % plastic strain, so it has no yield strength.")
    if np.argmax(stresses) == stresses.size - 1:
        warnings.append(
            "The stress is highest at the last point. Unless the bar broke there, the tensile "
            "strength is higher."
        )
    return Fit(TENSILE, settings, constants, warnings, curve=points, tensile=found)


def _columns(tests: list[Test], *names: str) -> list[list[float]]:
    return [[getattr(test, name) for test in tests] for name in names]


def _strain_life(tests: list[Test], settings: Settings) -> Fit:
    excluded = [(test, "a run-out, not a failure") for test in tests if test.runout]
    failures = [test for test in tests if not test.runout]
    excluded += [
        (t, "no strain or no stress")
        for t in failures
        if not (t.strain_amplitude and t.stress_amplitude)
    ]
    failures = [test for test in failures if test.strain_amplitude and test.stress_amplitude]
    measured = [test.modulus for test in failures if test.modulus]
    modulus = settings.elastic_modulus or (float(np.mean(measured)) if measured else None)
    if not modulus:
        raise DomainError(
            "elastic_modulus", "Give the modulus, which splits strain into elastic and plastic."
        )
    moduli = [settings.elastic_modulus or test.modulus or modulus for test in failures]
    strains, stresses, lives = _columns(failures, "strain_amplitude", "stress_amplitude", "cycles")
    if over := [
        t.label
        for t, e, s, m in zip(failures, strains, stresses, moduli, strict=True)
        if s / m > 1.25 * e
    ]:
        raise DomainError(
            "file",
            f"Stress over modulus is well above the total strain in {', '.join(over[:5])}. Check "
            "the units, the modulus, and whether the stress is a range.",
        )

    found = fit_strain_life(
        strains, stresses, lives, moduli, settings.regression, settings.smallest_plastic_strain
    )
    plastic = []
    for test, strain, is_plastic in zip(
        failures, found.plastic_strain.tolist(), found.is_plastic, strict=True
    ):
        if is_plastic:
            plastic.append((test, strain))
        else:
            excluded.append((test, f"plastic strain only {strain:.2g}: used for σ′f and b alone"))
    constants = {
        "elastic_modulus": modulus,
        STRENGTH: found.stress_line.coefficient,
        "fatigue_strength_exponent": found.stress_line.exponent,
        DUCTILITY: found.plastic_line.coefficient,
        "fatigue_ductility_exponent": found.plastic_line.exponent,
        "cyclic_strength_coefficient": found.cyclic_strength_coefficient,
        "cyclic_strain_hardening_exponent": found.cyclic_strain_hardening_exponent,
    }
    fit = Fit(STRAIN_LIFE, settings, constants, [], tests, excluded)
    fit.lines = {"stress": found.stress_line, "plastic": found.plastic_line}
    fit.used = {"stress": list(zip(failures, stresses, strict=True)), "plastic": plastic}
    if fit.runouts:
        fit.warnings.append(f"Run-outs are left out of the fit: {len(fit.runouts)}.")
    if not settings.elastic_modulus:
        fit.warnings.append(
            "The modulus is the mean of the file's own; each specimen's gives its plastic strain."
        )
    try:
        StrainLife(**constants)
    except DomainError as error:
        fit.warnings.append(f"These constants give no life. {error}")
    return fit


def _stress_life(tests: list[Test], settings: Settings) -> Fit:
    stresses, lives, runouts = _columns(tests, "stress_amplitude", "cycles", "runout")
    line = fit_stress_life(stresses, lives, runouts)
    constants = {STRENGTH: line.coefficient, "fatigue_strength_exponent": line.exponent}
    fit = Fit(STRESS_LIFE, settings, constants, [], tests, lines={"stress": line})
    fit.used = {"stress": [(test, test.stress_amplitude or 0) for test in tests if not test.runout]}
    if fit.runouts:
        fit.warnings.append(
            "Run-outs are censored: each says only that its life is longer. No endurance "
            "limit is fitted."
        )
    if settings.regression != "life":
        fit.warnings.append("A stress-life fit always takes life as the dependent variable.")
    return fit


def _doubts(fit: Fit) -> list[str]:
    doubts, failures = [], [test for test in fit.tests if not test.runout]
    if len(failures) < FEWEST_FOR_DESIGN:
        doubts.append(
            f"{len(failures)} failures are few: ASTM E739 asks for {FEWEST_FOR_DESIGN} or "
            "more for design."
        )
    longest = max(test.cycles for test in failures)
    shortest = min(test.cycles for test in failures)
    if longest < NARROW_SPAN * shortest:
        doubts.append(
            f"The lives span only {shortest:,.0f} to {longest:,.0f} cycles. Do not use the fit "
            "outside that."
        )
    if (ties := sum(test.cycles == longest for test in failures)) > 2:
        doubts.append(
            f"{ties} “failures” end at exactly {longest:,.0f} cycles. If they are run-outs, add a "
            "column that says so."
        )
    if biased := sum(
        abs(t.mean_stress or 0) > NOTABLE_MEAN * (t.stress_amplitude or np.inf) for t in failures
    ):
        doubts.append(
            f"{biased} specimens have a mean stress over a fifth of their amplitude, which the "
            "fit ignores."
        )
    return doubts


def _checked(fit: Fit) -> Fit:
    for prop in Property.objects.filter(key__in=fit.constants):
        if doubt := prop.implausibility(fit.constants[prop.key]):
            fit.warnings.append(doubt)
    return fit

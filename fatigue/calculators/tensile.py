"""Fit a tensile curve as far as its strain can be trusted, and say what was wrong with it.

K and n are the constants in ``true stress = K * true plastic strain**n``.
"""

from dataclasses import asdict, dataclass

import numpy as np

from alloys.units import System, format_quantity
from fatigue.laws import DomainError
from fatigue.laws.crosshead import elastic_rise, is_too_soft
from fatigue.laws.extensometer import StrainFault, check_strain
from fatigue.laws.fitting import FEWEST_POINTS
from fatigue.laws.interruption import find_interruption
from fatigue.laws.tensile import PLAUSIBLE_MODULI, TensileFit, fit_tensile
from fatigue.laws.type_aliases import Floats

HIGHEST_MODULUS = 300e3  # MPa. Well above that of steels, and of nickel and cobalt alloys.
SMALLEST_SHARE_OF_MODULUS = 0.7  # A slope below this share contradicts the modulus entered.
# K and n are given only if the strain is good up to this share of the tensile strength.
HARDENING_SHARE = 0.97
HARDENING_KEYS = ("strength_coefficient", "strain_hardening_exponent")
NO_YIELD_TEXT = (
    "The machine's stretch cannot be told apart from yielding in this curve, so only the tensile "
    "strength is found. Give an extensometer's strain."
)
FAULT_TEXTS = {
    "jump": "The strain jumps at {stress}, as when an extensometer slips, is re-zeroed or is "
    "removed.",
    "slip": "The strain runs backwards at {stress}, as when an extensometer slips or is removed, "
    "or a file holds more than one test.",
    "freeze": "The strain stands still from {stress} while the stress rises, as when an "
    "extensometer freezes or is removed.",
}


@dataclass
class CheckedFit:
    """A tensile fit, with only those constants that the curve supports."""

    tensile: TensileFit
    points: Floats  # The (strain, stress in MPa) pairs that were fitted, after any correction.
    constants: dict[str, float]  # In SI, by property key.
    warnings: list[str]  # About the strain. They are shown before any other warnings.
    is_specimen_strain: bool = True  # False if ``points`` include the test machine's stretch.

    def leave_out(self, *keys: str) -> None:
        for key in keys:
            self.constants.pop(key, None)


def fit_checked_curve(
    strains: Floats,
    stresses: Floats,
    modulus: float | None,
    system: System,
    *,
    is_crosshead: bool = False,
) -> CheckedFit:
    """Fit engineering strains and stresses. ``modulus`` is the user's, in MPa, if any.

    ``is_crosshead`` says that the strain is known to come from the crosshead.
    """
    if is_crosshead:  # It has no extensometer that could slip.
        return _fit_crosshead_strain(strains, stresses, modulus, system)
    checked = check_strain(strains, stresses)
    if checked.ending:
        return _fit_up_to_fault(checked.strains, stresses, checked.ending, modulus, system)

    fit = _fit_specimen_strain(checked.strains, stresses, modulus, system)
    if checked.jumps:
        warning = f"{_describe(checked.jumps[0], stresses, system)} The curve was rejoined there"
        if len(checked.jumps) > 1:
            warning += f", and at the other jumps ({len(checked.jumps)} in all)"
        fit.warnings.insert(0, f"{warning}. Check it in the plot.")
    if fit.tensile.yield_strength is None:
        fit.warnings.append(
            "The curve ends before 0.2 % plastic strain, so it has no yield strength."
        )
    return fit


def check_ending(fit: CheckedFit, strains: Floats, stresses: Floats, system: System) -> None:
    """Leave out the tensile strength of an interrupted test, or warn that it may be too low."""
    interruption = find_interruption(strains, stresses)
    if interruption == "unloaded":
        stress = format_quantity(float(stresses.max()), "stress", system, figures=4)
        fit.leave_out("uts")
        fit.warnings.insert(
            0,
            f"The specimen was unloaded at {stress}, before it necked or broke: its strain springs "
            "back as the stress falls. The tensile strength is at least that, and is left out. "
            "Any K and n hold only up to that stress.",
        )
    elif interruption:
        if interruption == "may be unloaded":
            sign = "The strain springs back after the highest stress, as when a test is unloaded."
        elif np.argmax(stresses) == stresses.size - 1:
            sign = "The stress is highest at the last point."
        else:
            sign = "The curve ends under load, just after its highest stress."
        fit.warnings.append(
            f"{sign} Unless the specimen broke there, the tensile strength is higher than the "
            "value reported."
        )


def _fit(strains: Floats, stresses: Floats, modulus: float | None) -> CheckedFit:
    tensile = fit_tensile(strains, stresses, modulus)
    # ``zero_strain`` is the offset caused by slack in the test rig, not a material property.
    constants = {
        key: number for key, number in asdict(tensile).items() if number and key != "zero_strain"
    }
    return CheckedFit(tensile, np.column_stack([strains, stresses]), constants, [])


def _fit_crosshead_strain(
    strains: Floats, stresses: Floats, modulus: float | None, system: System
) -> CheckedFit:
    """Give what the crosshead's strain can support, however plausible its slope is."""
    cause = "The strain comes from the crosshead, so it includes the machine's stretch."
    try:
        fit = _fit_specimen_strain(strains, stresses, modulus, system, is_crosshead=True)
    except DomainError:
        uts = float(stresses.max())
        if uts <= 0 or strains.size < FEWEST_POINTS:
            raise
        unfitted = TensileFit(modulus or PLAUSIBLE_MODULI[0], uts, None, None, None, 0)
        points = np.column_stack([strains, stresses])
        return CheckedFit(unfitted, points, {"uts": uts}, [f"{cause} {NO_YIELD_TEXT}"], False)
    if not fit.warnings:
        fit.warnings.append(f"{cause} The yield strength, K and n are approximate.")
    return fit


def _fit_up_to_fault(
    strains: Floats, stresses: Floats, fault: StrainFault, modulus: float | None, system: System
) -> CheckedFit:
    """Fit the strains before a fault. ``stresses`` covers the whole test, beyond the fault too."""
    description = _describe(fault, stresses, system)
    try:
        fit = _fit_specimen_strain(strains, stresses[: strains.size], modulus, system)
    except DomainError:
        raise DomainError(
            "file",
            f"{description} The curve before that is too short or too flat to fit. Give the strain "
            "from another channel, or repeat the test.",
        ) from None

    uts = float(stresses.max())  # It does not depend on the strain.
    if fit.tensile.yield_strength is None:
        fit.constants = {}
        outcome = "That is before yield, so only the tensile strength is found."
    elif fit.tensile.uts < HARDENING_SHARE * uts:
        fit.leave_out(*HARDENING_KEYS)
        outcome = "The strain beyond that is not used, so K and n are left out."
    else:
        outcome = "The strain beyond that is not used."
    fit.constants["uts"] = uts
    fit.warnings.insert(0, f"{description} {outcome}")
    return fit


def _fit_specimen_strain(
    strains: Floats,
    stresses: Floats,
    modulus: float | None,
    system: System,
    *,
    is_crosshead: bool = False,
) -> CheckedFit:
    """Fit a curve, and check that its slope is that of a specimen."""
    if modulus:
        return _fit_with_modulus(strains, stresses, modulus, system)
    fit = _fit(strains, stresses, None)
    slope = _modulus_text(fit.tensile.elastic_modulus, system)
    if is_crosshead or is_too_soft(fit.tensile):
        fit.is_specimen_strain = False
        fit.leave_out("elastic_modulus", *HARDENING_KEYS)
        rise = elastic_rise(strains, stresses, fit.tensile)
        if rise and rise.is_straight:
            outcome = (
                "The modulus, K and n are left out, and the yield strength is approximate. Give an "
                "extensometer's strain, or enter the modulus."
            )
        else:
            fit.leave_out("yield_strength")
            outcome = NO_YIELD_TEXT
        cause = (
            f"the curve rises at {slope}, too low a modulus for a metal of this strength. The "
            "strain probably comes from the crosshead, unless the gauge length or the area is wrong"
        )
        if is_crosshead:
            cause = "it comes from the crosshead, and includes the machine's stretch"
        fit.warnings.append(f"This is not the specimen's strain: {cause}. {outcome}")
    elif fit.tensile.elastic_modulus > HIGHEST_MODULUS:
        fit.warnings.append(
            f"The curve rises at {slope}, too high a modulus for a casting alloy. The extensometer "
            "may have stuck or slipped, or the gauge length or the area may be wrong. Do not rely "
            "on these values."
        )
    return fit


def _fit_with_modulus(
    strains: Floats, stresses: Floats, modulus: float, system: System
) -> CheckedFit:
    """Fit with a known modulus. If the curve is far less steep, subtract the machine's stretch."""
    try:
        fit_without_modulus = fit_tensile(strains, stresses)
    except DomainError:
        # The curve has no plausible slope of its own: it has too much noise, or a wrong unit.
        # Stand in for the fit with only the entered modulus and the tensile strength.
        unfitted = TensileFit(modulus, float(stresses.max()), None, None, None, 0)
        rise = elastic_rise(strains, stresses, unfitted)
        if rise and rise.slope < PLAUSIBLE_MODULI[0]:
            raise
        return _fit(strains, stresses, modulus)
    rise = elastic_rise(strains, stresses, fit_without_modulus)
    lowest_slope = SMALLEST_SHARE_OF_MODULUS * modulus
    if rise is None or max(rise.slope, fit_without_modulus.elastic_modulus) >= lowest_slope:
        return _fit(strains, stresses, modulus)

    if rise.is_straight:
        machine_compliance = 1 / rise.slope - 1 / modulus
        fit = _fit(strains - stresses * machine_compliance, stresses, modulus)
        outcome = (
            "The machine's stretch was subtracted, so the yield strength, K and n are approximate."
        )
    else:
        constants = {"elastic_modulus": modulus, "uts": fit_without_modulus.uts}
        fit = CheckedFit(fit_without_modulus, np.column_stack([strains, stresses]), constants, [])
        fit.is_specimen_strain = False
        outcome = NO_YIELD_TEXT
    fit.warnings.append(
        f"The curve rises at {_modulus_text(rise.slope, system)}, far below the modulus that you "
        "entered. If that modulus is right, this is not the specimen's strain, and probably comes "
        f"from the crosshead. {outcome}"
    )
    return fit


def _describe(fault: StrainFault, stresses: Floats, system: System) -> str:
    stress = format_quantity(float(stresses[fault.index]), "stress", system, figures=3)
    return FAULT_TEXTS[fault.kind].format(stress=stress)


def _modulus_text(modulus: float, system: System) -> str:
    return format_quantity(modulus, "modulus", system, figures=3)

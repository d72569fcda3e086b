"""Build a calculation's material from a dataset's constants, user-entered constants, or both.

The "life constants" are the five that define the strain-life curve: E, σ′f, b, ε′f and c.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from alloys.models import Basis, Dataset, Property, Value
from alloys.properties import representative
from alloys.properties.representative import LIFE_CONSTANTS
from fatigue.laws import DomainError, StrainLife

from .estimates import estimated_constants

# Warn if an entered constant differs from the dataset's by more than this factor.
MAX_OVERRIDE_FACTOR = 3
# The assumed ratio of compressive to tensile strength. The catalogue's EN-GJL grades have a ratio
# of 3.1 to 4, taking each at its lowest tensile strength.
GRAY_IRON_COMPRESSION_FACTOR = 3
ALUMINUM_MODULI = (60_000, 85_000)  # MPa. A modulus in this range suggests aluminum.

# The kind of quantity of each constant: the five life constants, then K′ and n′.
CONSTANT_KINDS = {
    "elastic_modulus": "modulus",
    "fatigue_strength_coefficient": "stress",
    "fatigue_strength_exponent": "number",
    "fatigue_ductility_coefficient": "strain",
    "fatigue_ductility_exponent": "number",
    "cyclic_strength_coefficient": "stress",
    "cyclic_strain_hardening_exponent": "number",
}


class Label(NamedTuple):
    """What pages and plots call a constant or a part of a load."""

    name: str
    symbol: str = ""

    @property
    def short(self) -> str:
        """Return the symbol, or a shortened name if there is no symbol."""
        return self.symbol or self.name.removesuffix(" amplitude")


LABELS = {
    "elastic_modulus": Label("Modulus", "E"),
    "fatigue_strength_coefficient": Label("Strength coefficient", "σ′f"),
    "fatigue_strength_exponent": Label("Strength exponent", "b"),
    "fatigue_ductility_coefficient": Label("Ductility coefficient", "ε′f"),
    "fatigue_ductility_exponent": Label("Ductility exponent", "c"),
    "cyclic_strength_coefficient": Label("Cyclic coefficient", "K′"),
    "cyclic_strain_hardening_exponent": Label("Cyclic exponent", "n′"),
    "strain_amplitude": Label("Strain amplitude"),
    "stress_amplitude": Label("Stress amplitude"),
    "elastic_stress_amplitude": Label("Elastic stress amplitude"),
    "kt": Label("Stress concentration", "Kt"),
    "mean_stress": Label("Mean stress"),
    "elastic_mean_stress": Label("Elastic mean stress"),
}


@dataclass(frozen=True)
class Material:
    """A strain-life law, the static strengths in MPa, and warnings about the constants."""

    law: StrainLife
    tensile_strength: float | None
    warnings: list[str]
    compressive_strength: float | None = None
    is_estimate: bool = False
    dataset: Dataset | None = None

    @property
    def family_key(self) -> str:
        return self.dataset.grade.family.key if self.dataset else ""

    @property
    def is_brittle(self) -> bool:
        """Whether it fails by its largest principal stress, and not by yielding."""
        return self.family_key in ("gray-iron", "white-iron")

    @property
    def may_be_aluminum(self) -> bool:
        if self.dataset:
            return self.family_key == "aluminum"
        lowest, highest = ALUMINUM_MODULI
        return lowest <= self.law.elastic_modulus <= highest

    @property
    def tension_limit(self) -> float:
        """Return the tensile strength, or infinity if it is not known."""
        return self.tensile_strength or math.inf

    @property
    def compression_limit(self) -> float:
        """Return the compressive strength. If it is not known, estimate it from the tensile one."""
        if self.compressive_strength:
            return self.compressive_strength
        if self.family_key == "gray-iron":
            return GRAY_IRON_COMPRESSION_FACTOR * self.tension_limit
        return self.tension_limit

    @property
    def constants(self) -> dict[str, float]:
        return {key: getattr(self.law, key) for key in CONSTANT_KINDS}


def missing_life_constants(constants: Mapping[str, float]) -> list[str]:
    return [key for key in LIFE_CONSTANTS if key not in constants]


def material_from(
    dataset: Dataset | None, entered: Mapping[str, float] | None = None, *, estimate: bool = False
) -> Material:
    """Build a material, or raise DomainError if its constants are incomplete or impossible.

    ``entered`` holds the user's constants in SI, which override the dataset's. If ``estimate`` is
    true and a life constant is missing, estimates replace all of the dataset's constants except
    its modulus.
    """
    entered = entered or {}
    values = list(dataset.values.all()) if dataset else []
    dataset_numbers = representative.room_numbers(values)
    constants = {key: dataset_numbers[key] for key in CONSTANT_KINDS if key in dataset_numbers}
    constants.update(entered)
    warnings = list(dataset.warnings) if dataset else []

    is_estimate = False
    if dataset and estimate and missing_life_constants(constants):
        is_estimate = True
        constants, estimate_warnings = estimated_constants(
            dataset, constants.get("elastic_modulus")
        )
        constants.update(entered)
        warnings = estimate_warnings + warnings

    _check_complete(constants, dataset)
    law = StrainLife(**constants)
    _check_plausible(entered)

    # Work out which of the dataset's values the law uses, since only those need warnings.
    if is_estimate:
        used_keys = {"elastic_modulus"}
    elif law.cyclic_curve_is_derived:
        used_keys = set(LIFE_CONSTANTS)
        warnings.append(
            "K′ and n′ are not both given, so both are derived from the life constants."
        )
    else:
        used_keys = set(CONSTANT_KINDS)
    used_keys -= set(entered)
    if dataset and not missing_life_constants(entered) and used_keys - set(LIFE_CONSTANTS):
        warnings.append(
            f"The life constants are all yours, but the cyclic curve (K′, n′) is from {dataset}. "
            "For another alloy, enter K′ and n′ too, or choose no dataset."
        )
    room_values = representative.room_values(values)
    warnings += _value_warnings(value for key, value in room_values.items() if key in used_keys)
    warnings += _override_warnings(entered, dataset_numbers)

    return Material(
        law,
        tensile_strength=dataset_numbers.get("uts"),
        compressive_strength=dataset_numbers.get("compressive_strength"),
        warnings=warnings,
        is_estimate=is_estimate,
        dataset=dataset,
    )


def _check_complete(constants: Mapping[str, float], dataset: Dataset | None) -> None:
    missing = ", ".join(missing_life_constants(constants))
    if not missing:
        return
    if dataset:
        raise DomainError(
            "dataset", f"{dataset} lacks {missing}. Supply them, or ask for an estimate."
        )
    raise DomainError("constants", f"Also give {missing}.")


def _check_plausible(entered: Mapping[str, float]) -> None:
    if not entered:
        return
    for prop in Property.objects.filter(key__in=entered):
        if message := prop.range_error(entered[prop.key]):
            raise DomainError(prop.key, message)


def _value_warnings(values: Iterable[Value]) -> list[str]:
    """Warn about each value that was not measured, or that is a range or a limit."""
    # Exports copy these warnings into solver decks as comments.
    warnings = []
    for value in values:
        if value.basis != Basis.MEASURED:
            note = f" ({value.note})" if value.note else ""
            warnings.append(f"{value.property} is a {value.basis} value, not a measured one{note}.")
        if value.value is None:
            warnings.append(f"{value.property} is one number taken from {value.as_published}.")
    return warnings


def _override_warnings(
    entered: Mapping[str, float], dataset_numbers: Mapping[str, float]
) -> list[str]:
    """Warn about each entered constant that is far from the one that it overrides."""
    warnings = []
    for key, number in entered.items():
        if key not in dataset_numbers:
            continue
        factor = number / (dataset_numbers[key] or 1)
        if not 1 / MAX_OVERRIDE_FACTOR <= factor <= MAX_OVERRIDE_FACTOR:
            warnings.append(f"The entered {key} is far from the dataset's value. Check its unit.")
    return warnings

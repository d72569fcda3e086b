"""Build a calculation's material from a dataset's constants, typed constants, or both."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from alloys.models import Basis, Dataset, Property, Value
from alloys.properties import representative
from alloys.properties.representative import LIFE_CONSTANTS
from fatigue.laws import DomainError, StrainLife

from .estimates import estimated_constants

MAX_OVERRIDE_FACTOR = 3  # A typed constant further than this from the dataset's gets a warning.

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
    short: str  # Its symbol, if it has one.


LABELS = {
    "elastic_modulus": Label("Modulus", "E"),
    "fatigue_strength_coefficient": Label("Strength coefficient", "σ′f"),
    "fatigue_strength_exponent": Label("Strength exponent", "b"),
    "fatigue_ductility_coefficient": Label("Ductility coefficient", "ε′f"),
    "fatigue_ductility_exponent": Label("Ductility exponent", "c"),
    "cyclic_strength_coefficient": Label("Cyclic coefficient", "K′"),
    "cyclic_strain_hardening_exponent": Label("Cyclic exponent", "n′"),
    "strain_amplitude": Label("Strain amplitude", "Strain"),
    "stress_amplitude": Label("Stress amplitude", "Stress"),
    "elastic_stress_amplitude": Label("Elastic stress amplitude", "Elastic stress"),
    "kt": Label("Stress concentration", "Kt"),
    "mean_stress": Label("Mean stress", "Mean stress"),
}


@dataclass(frozen=True)
class Material:
    """A strain-life law, the static strengths in MPa, and warnings about the constants."""

    law: StrainLife
    tensile_strength: float | None
    warnings: list[str]
    compressive_strength: float | None = None
    is_estimate: bool = False

    @property
    def tension_limit(self) -> float:
        """Return the tensile strength, or infinity if it is not known."""
        return self.tensile_strength or math.inf

    @property
    def compression_limit(self) -> float:
        """Return the compressive strength, or the tension limit if it is not known."""
        return self.compressive_strength or self.tension_limit

    @property
    def constants(self) -> dict[str, float]:
        return {key: getattr(self.law, key) for key in CONSTANT_KINDS}


def missing_life_constants(constants: Mapping[str, float]) -> list[str]:
    return [key for key in LIFE_CONSTANTS if key not in constants]


def material_from(
    dataset: Dataset | None, typed: Mapping[str, float] | None = None, *, estimate: bool = False
) -> Material:
    """Build a material, or raise DomainError if its constants are incomplete or impossible.

    ``typed`` holds the user's constants in SI, which override the dataset's. With ``estimate``, an
    incomplete set of the dataset's constants is replaced by estimates, apart from its modulus.
    """
    typed = typed or {}
    values = list(dataset.values.all()) if dataset else []
    dataset_numbers = representative.room_numbers(values)
    constants = {key: dataset_numbers[key] for key in CONSTANT_KINDS if key in dataset_numbers}
    constants.update(typed)
    warnings = list(dataset.warnings) if dataset else []

    is_estimate = False
    if dataset and estimate and missing_life_constants(constants):
        is_estimate = True
        constants, estimate_warnings = estimated_constants(
            dataset, constants.get("elastic_modulus")
        )
        constants.update(typed)
        warnings = estimate_warnings + warnings

    _check_complete(constants, dataset)
    law = StrainLife(**constants)
    _check_plausible(typed)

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
    used_keys -= set(typed)
    room_values = representative.room_values(values)
    warnings += _value_warnings(value for key, value in room_values.items() if key in used_keys)
    warnings += _override_warnings(typed, dataset_numbers)

    return Material(
        law,
        tensile_strength=dataset_numbers.get("uts"),
        compressive_strength=dataset_numbers.get("compressive_strength"),
        warnings=warnings,
        is_estimate=is_estimate,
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


def _check_plausible(typed: Mapping[str, float]) -> None:
    if not typed:
        return
    for prop in Property.objects.filter(key__in=typed):
        if message := prop.range_error(typed[prop.key]):
            raise DomainError(prop.key, message)


def _value_warnings(values: Iterable[Value]) -> list[str]:
    """Warn about each value that was not measured, or that is a range or a bound."""
    warnings = []
    for value in values:
        if value.basis != Basis.MEASURED:
            note = f" ({value.note})" if value.note else ""
            warnings.append(f"{value.property} is a {value.basis} value, not a measured one{note}.")
        if value.value is None:
            warnings.append(f"{value.property} is one number taken from {value.as_published}.")
    return warnings


def _override_warnings(
    typed: Mapping[str, float], dataset_numbers: Mapping[str, float]
) -> list[str]:
    """Warn about each typed constant that is far from the one that it overrides."""
    warnings = []
    for key, number in typed.items():
        if key not in dataset_numbers:
            continue
        factor = number / (dataset_numbers[key] or 1)
        if not 1 / MAX_OVERRIDE_FACTOR <= factor <= MAX_OVERRIDE_FACTOR:
            warnings.append(f"The typed {key} is far from the dataset's. Check its unit.")
    return warnings

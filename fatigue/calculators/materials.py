"""The material of a calculation: a dataset's constants, typed ones, or both."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from alloys.models import Basis, Dataset, Property
from alloys.properties import representative
from fatigue.laws import DomainError, StrainLife

from .estimates import estimated_constants

NOTABLE_OVERRIDE = 3
CONSTANT_KINDS = {
    "elastic_modulus": "modulus",
    "fatigue_strength_coefficient": "stress",
    "fatigue_strength_exponent": "number",
    "fatigue_ductility_coefficient": "strain",
    "fatigue_ductility_exponent": "number",
    "cyclic_strength_coefficient": "stress",
    "cyclic_strain_hardening_exponent": "number",
}
# A name and a short form, of each constant and of each part of a load.
LABELS = {
    "elastic_modulus": ("Modulus", "E"),
    "fatigue_strength_coefficient": ("Strength coefficient", "σ′f"),
    "fatigue_strength_exponent": ("Strength exponent", "b"),
    "fatigue_ductility_coefficient": ("Ductility coefficient", "ε′f"),
    "fatigue_ductility_exponent": ("Ductility exponent", "c"),
    "cyclic_strength_coefficient": ("Cyclic coefficient", "K′"),
    "cyclic_strain_hardening_exponent": ("Cyclic exponent", "n′"),
    "strain_amplitude": ("Strain amplitude", "Strain"),
    "stress_amplitude": ("Stress amplitude", "Stress"),
    "elastic_stress_amplitude": ("Elastic stress amplitude", "Elastic stress"),
    "kt": ("Stress concentration", "Kt"),
    "mean_stress": ("Mean stress", "Mean stress"),
}


@dataclass(frozen=True)
class Material:
    law: StrainLife
    tensile_strength: float | None
    warnings: list[str]
    compressive_strength: float | None = None
    is_estimate: bool = False

    @property
    def peak_limits(self) -> tuple[float, float]:
        """Return the largest tension and compression; the tensile strength stands in for both."""
        tensile = self.tensile_strength or math.inf
        return tensile, self.compressive_strength or tensile

    @property
    def constants(self) -> dict[str, float]:
        return {key: getattr(self.law, key) for key in CONSTANT_KINDS}


def material_from(
    dataset: Dataset | None, typed: Mapping[str, float] | None = None, *, estimate: bool = False
) -> Material:
    """Typed constants, in SI, override the dataset's. ``estimate`` stands in for missing ones."""
    typed = typed or {}
    values = list(dataset.values.all()) if dataset else []
    stated = representative.room_numbers(values)
    constants = {key: stated[key] for key in CONSTANT_KINDS if key in stated} | dict(typed)
    warnings = list(dataset.warnings) if dataset else []
    is_estimate = bool(
        dataset and estimate and not constants.keys() >= set(representative.LIFE_CONSTANTS)
    )
    if dataset and is_estimate:
        estimated, doubts = estimated_constants(dataset, constants.get("elastic_modulus"))
        constants, warnings = estimated | dict(typed), doubts + warnings
        values = [value for value in values if value.property.key == "elastic_modulus"]
    if missing := [key for key in representative.LIFE_CONSTANTS if key not in constants]:
        names = ", ".join(missing)
        if dataset:
            raise DomainError(
                "dataset", f"{dataset} lacks {names}. Supply them, or ask for an estimate."
            )
        raise DomainError("constants", f"Also give {names}.")
    law = StrainLife(**constants)
    for prop in Property.objects.filter(key__in=typed) if typed else ():
        if doubt := prop.implausibility(typed[prop.key]):
            raise DomainError(prop.key, doubt)

    unused = set(typed)
    if law.cyclic_curve_is_derived and not is_estimate:
        warnings.append(
            "K′ and n′ are not both given, so both are derived from the life constants."
        )
        unused |= CONSTANT_KINDS.keys() - set(representative.LIFE_CONSTANTS)
    for key, value in representative.room_values(values).items():
        if key not in CONSTANT_KINDS or key in unused:
            continue
        if value.basis != Basis.MEASURED:
            detail = f" ({value.note})" if value.note else ""
            warnings.append(
                f"{value.property} is a {value.basis} value, not a measured one{detail}."
            )
        if value.value is None:
            warnings.append(f"{value.property} is one number taken from {value.as_published}.")
    for key in typed.keys() & stated.keys():
        if not 1 / NOTABLE_OVERRIDE <= typed[key] / (stated[key] or 1) <= NOTABLE_OVERRIDE:
            warnings.append(f"The typed {key} is far from the dataset's. Check its unit.")
    return Material(
        law, stated.get("uts"), warnings, stated.get("compressive_strength"), is_estimate
    )

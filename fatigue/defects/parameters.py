"""The numbers that the defect models take: one table for the API, the pages and the dataset."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from alloys.models import Dataset
from alloys.properties import representative
from fatigue.laws import DomainError
from fatigue.laws.multistage import Constants

SQRT_AREA_PER_DIAMETER = math.sqrt(math.pi) / 2  # A sphere projects to a circle.
SMALLEST_LIKELY_SIZE = 5  # µm. A smaller defect was probably measured in millimetres.


@dataclass(frozen=True)
class Parameter:
    label: str
    kind: str
    low: float
    high: float
    from_dataset: tuple[str, ...] = ()  # Property keys that can supply it, best first.


def _stress(label: str, *keys: str, low: float = 1) -> Parameter:
    return Parameter(label, "stress", low, 5000, keys)


def _size(label: str, *keys: str, low: float = 0.1) -> Parameter:
    return Parameter(label, "micro_length", low, 1e5, keys)


PARAMETERS = {
    "stress_amplitude": _stress("Stress amplitude", low=0),
    "strain_amplitude": Parameter("Strain amplitude", "strain", 1e-6, 0.05),
    "torsion_amplitude": _stress("Shear stress amplitude", low=0),
    "mean_stress": _stress("Mean stress", low=-5000),
    "stress_ratio": Parameter("Stress ratio R", "number", -5, 0.95),
    "cycles": Parameter("Cycles", "cycles", 1, 1e15),
    "target_life": Parameter("Required life", "cycles", 1, 1e15),
    "inclusion_size": _size("Diameter or length", "max_pore_size"),
    "defect_size": _size("Defect size", "max_pore_size"),
    "sqrt_area": _size("Defect √area", "max_pore_size"),
    "depth": _size("Depth below the surface", low=0),
    "final_crack": Parameter("Final crack length", "length", 0.01, 100),
    "dendrite_cell_size": Parameter(
        "Dendrite cell size", "micro_length", 2, 1000, ("dendrite_arm_spacing",)
    ),
    "porosity": Parameter("Porosity", "percent", 0, 20, ("porosity",)),
    "pore_spread": Parameter("Spread: deviation of ln size", "number", 0.01, 2),
    "elastic_modulus": Parameter("Elastic modulus", "modulus", 1e4, 5e5, ("elastic_modulus",)),
    "tensile_strength": _stress("Tensile strength", "uts", low=20),
    "yield_strength": _stress("Yield strength", "yield_strength", low=20),
    "diameter": Parameter("Specimen diameter", "length", 0.1, 1000),
    "growth_constant": Parameter("Growth constant C₅", "number", 1e-6, 100),
    "density": Parameter("Pores per mm³", "number", 1e-6, 1e9),
    "scale": _size("Pore radius scale λ", low=0.001),
    "shape": Parameter("Pore shape ν", "number", 0.3, 5),
    "surface_area": Parameter("Stressed surface, mm²", "number", 1e-3, 1e9),
    "section_area": Parameter("Counted section, mm²", "number", 1e-3, 1e9),
    "tension": _stress("Tension part of the load", low=0),
    "torsion": _stress("Torsion part of the load", low=0),
    "hardness": Parameter(
        "Hardness", "vickers", 20, 1000, ("hardness_vickers", "hardness_brinell")
    ),
    "threshold": Parameter(
        "Effective threshold ΔKth", "stress_intensity", 0.1, 30, ("crack_growth_threshold",)
    ),
    "shape_factor": Parameter("Crack shape factor Y", "number", 0.1, 5),
    "tension_limit": _stress("Defect-free limit in tension"),
    "torsion_limit": _stress("Defect-free limit in torsion"),
    "reference_sqrt_area": _size("Reference defect √area"),
    "reference_limit": _stress("Its limit in tension"),
    "poisson_ratio": Parameter("Poisson's ratio", "number", 0, 0.49, ("poisson_ratio",)),
}

_KINDS = {
    "cyclic_strength_coefficient": "stress",
    **dict.fromkeys(
        ("reference_cell_size", "particle_size", "displacement_threshold"), "micro_length"
    ),
    **dict.fromkeys(
        ("long_crack_threshold", "opening_intensity", "opening_ratio_coefficient"),
        "stress_intensity",
    ),
    "porosity_threshold": "percent",
}


def _constant(name: str, default: float) -> Parameter:
    """Allow a wide span about the paper's value; exponents and shares get a narrow one."""
    if name == "stress_state_factor":
        low, high = 0.0, 1.0
    else:
        span = 2.5 if name.endswith(("exponent", "shape")) else 100
        low, high = sorted((default / span, default * span))
    if name in (
        "porosity_factor",
        "strain_intensification",
        "plastic_growth_coefficient",
        "opening_intensity",
    ):
        low = 0
    if name == "cyclic_strain_hardening_exponent":
        low, high = 0.01, 0.5
    return Parameter(name.replace("_", " ").capitalize(), _KINDS.get(name, "number"), low, high)


MULTISTAGE_CONSTANTS = {
    own.name: PARAMETERS.get(own.name) or _constant(own.name, getattr(Constants(), own.name))
    for own in fields(Constants)
}


@dataclass(frozen=True)
class Assumption:
    name: str
    label: str
    kind: str
    value: float
    origin: str


@dataclass
class Inputs:
    """Takes each number from the user, else the dataset, else a default, and remembers which."""

    given: Mapping[str, Any]
    dataset: Dataset | None = None
    assumptions: dict[str, Assumption] = field(default_factory=dict)

    def optional(self, name: str, default: float | None = None, origin: str = "") -> float | None:
        parameter = PARAMETERS[name]
        number, source = self.given.get(name), "given"
        if number is None:
            number, source = self._from_dataset(name) or (
                default,
                f"assumed: {origin}" if origin else "assumed",
            )
        if number is not None:
            self.assumptions[name] = Assumption(
                name, parameter.label, parameter.kind, number, source
            )
        return number

    def number(self, name: str, default: float | None = None, origin: str = "") -> float:
        number = self.optional(name, default, origin)
        if number is None:
            lack = (
                f"{self.dataset} has none. "
                if self.dataset and PARAMETERS[name].from_dataset
                else ""
            )
            raise DomainError(name, f"{lack}Give the {name.replace('_', ' ')}.")
        return number

    def size_doubts(self) -> list[str]:
        return [
            f"The defect is only {size:g} µm. If you meant millimetres, write {size:g} mm."
            for name in ("defect_size", "inclusion_size", "sqrt_area")
            if (size := self.given.get(name)) and size < SMALLEST_LIKELY_SIZE
        ]

    def is_assumed(self, name: str) -> bool:
        return self.assumptions[name].origin.startswith("assumed")

    def _from_dataset(self, name: str) -> tuple[float, str] | None:
        parameter = PARAMETERS[name]
        values = representative.room_values(self.dataset.values.all()) if self.dataset else {}
        value = next((values[key] for key in parameter.from_dataset if key in values), None)
        if value is None:
            return None
        number = representative.number_of(value) or 0
        origin = f"dataset: {value.property.label.lower()} {value.as_published}, {value.basis}"
        origin += f" ({value.note})" * bool(value.note)
        if value.property.key == "hardness_brinell":
            origin += ", taken as Vickers"
        if value.property.key == "max_pore_size":
            number = value.amount.numbers[-1]  # Of a range, the worse end.
            is_sqrt_area = "root of area" in value.note
            if is_sqrt_area != (name == "sqrt_area"):
                number = (
                    number / SQRT_AREA_PER_DIAMETER
                    if is_sqrt_area
                    else number * SQRT_AREA_PER_DIAMETER
                )
                origin += ", converted as a sphere"
        return (number, origin) if parameter.low <= number <= parameter.high else None

    @property
    def is_aluminum(self) -> bool:
        return self.dataset is None or self.dataset.grade.family.key == "aluminum"

    def scope_warnings(self, model: str, alloy: str, grades: tuple[str, ...]) -> list[str]:
        """Say what a model was validated on, and whether the dataset is something else."""
        dataset = self.dataset
        if dataset is None:
            return []
        if not self.is_aluminum:
            family = dataset.grade.family.name.lower()
            doubt = f"NOT VALID for {family}: {model} was validated only on {alloy} aluminum."
        elif dataset.grade.name not in grades or "T6" not in dataset.condition.upper().split():
            doubt = f"{dataset} is not {alloy}, the only alloy on which {model} was validated."
        else:
            return dataset.warnings
        return [doubt, *dataset.warnings]

"""Run the Kitagawa models, which give the endurance limit with a defect, on a user's inputs."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from fatigue.laws import DomainError
from fatigue.laws.kitagawa import MODELS, Direction, Kitagawa
from fatigue.laws.power_sum import Floats

from .inputs import ModelInputs
from .multistage import A356_GRADES, FULLY_REVERSED

LABELS = {
    "lefm": "Fracture mechanics (LEFM)",
    "murakami": "Murakami",
    "critical_distance": "Critical distance",
    "gradient": "Gradient",
    "el_haddad": "El Haddad",
}
VALIDATED_ON = (
    "Cast A356-T6 in fully reversed tension, torsion and both in phase, with defects up to √area "
    "760 µm. The limit is the stress that lasts a million cycles."
)
MAX_VALIDATED_SQRT_AREA = 760  # µm
DEFAULTS_SOURCE = "A356-T6 of Roy et al."
CALIBRATION_LIMITS = ("tension_limit", "torsion_limit", "reference_limit")
# The material inputs of each model's equation. Each is also capped at the defect-free limit.
REQUIRED_INPUTS = {
    "lefm": ("threshold",),
    "murakami": ("hardness",),
    "critical_distance": (*CALIBRATION_LIMITS, "reference_sqrt_area"),
    "gradient": (*CALIBRATION_LIMITS, "reference_sqrt_area"),
    "el_haddad": ("threshold", "tension_limit"),
}


@dataclass(frozen=True)
class Diagram:
    """The models, calibrated for one material and set up for one kind of load."""

    model: Kitagawa
    load: Direction
    internal: bool  # False for a defect at the surface.
    stress_ratio: float
    warnings: list[str]

    @property
    def is_fully_reversed(self) -> bool:
        return self.stress_ratio == FULLY_REVERSED

    @property
    def model_names(self) -> tuple[str, ...]:
        """Return the models that apply. Only Murakami's takes a stress ratio."""
        return MODELS if self.is_fully_reversed else ("murakami",)

    @property
    def defect_free_limit(self) -> float:
        return self.model.defect_free(self.load)

    def limit(self, name: str, sqrt_area: ArrayLike) -> Floats:
        """Return a model's endurance limit in MPa, for defect sizes in µm."""
        if self.is_fully_reversed:
            return self.model.limit(name, sqrt_area, self.load, internal=self.internal)
        limit = self.model.murakami(
            sqrt_area, self.load, internal=self.internal, ratio=self.stress_ratio
        )
        return np.asarray(np.minimum(limit, self.defect_free_limit))


@dataclass(frozen=True)
class KitagawaResult:
    """The endurance limits with one defect."""

    diagram: Diagram
    sqrt_area: float  # µm
    limits: dict[str, float]  # MPa, for each model that applies.
    warnings: list[str]


def calculate(inputs: ModelInputs) -> KitagawaResult:
    sqrt_area = inputs.required("sqrt_area")
    diagram = build_diagram(inputs)
    limits = {name: float(diagram.limit(name, sqrt_area)) for name in diagram.model_names}
    warnings = diagram.warnings + large_size_warnings(sqrt_area)
    return KitagawaResult(diagram, sqrt_area, limits, warnings)


def build_diagram(inputs: ModelInputs) -> Diagram:
    load = _read_direction(inputs)
    model = _read_model(inputs)
    stress_ratio = inputs.typed.get("stress_ratio")
    if stress_ratio is None:
        stress_ratio = FULLY_REVERSED
    internal = inputs.typed.get("location") == "internal"

    warnings = scope_warnings(inputs) + inputs.dataset_warnings
    if not inputs.is_aluminum:
        material_inputs = (*CALIBRATION_LIMITS, "threshold", "hardness")
        assumed = [name for name in material_inputs if inputs.is_assumed(name)]
        if assumed:
            warnings.append(
                f"These are still those of A356-T6 aluminum: {', '.join(assumed)}. Give your own."
            )
    warnings += inputs.small_size_warnings()
    if stress_ratio != FULLY_REVERSED:
        warnings.append(
            "Only Murakami's equation takes a stress ratio. Its cap is the fully reversed "
            "defect-free limit, which a tensile mean would lower."
        )
    if internal:
        warnings.append(
            "Only Murakami's equation tells an internal defect from one at the surface."
        )
    return Diagram(model, load, internal, stress_ratio, warnings)


def scope_warnings(inputs: ModelInputs) -> list[str]:
    """Warn if the dataset is not A356-T6."""
    return inputs.scope_warnings("this comparison of models", "A356-T6", A356_GRADES)


def large_size_warnings(sqrt_area: float) -> list[str]:
    if sqrt_area <= MAX_VALIDATED_SQRT_AREA:
        return []
    return [f"The defect is larger than the √area of {MAX_VALIDATED_SQRT_AREA} µm that was tested."]


def _read_direction(inputs: ModelInputs) -> Direction:
    """Return the proportion of tension to torsion. The default is pure tension."""
    tension = inputs.typed.get("tension")
    torsion = inputs.typed.get("torsion")
    if tension is None and not torsion:
        return Direction()
    if not tension and not torsion:
        raise DomainError("tension", "Give some tension or some torsion.")
    return Direction(tension or 0, torsion or 0)


def _read_model(inputs: ModelInputs) -> Kitagawa:
    """Calibrate the models. A typed tension limit scales the defaults of the other limits."""
    defaults = Kitagawa()
    scale = (inputs.typed.get("tension_limit") or defaults.tension_limit) / defaults.tension_limit
    constants = {}
    for field in fields(Kitagawa):
        default = getattr(defaults, field.name)
        source = DEFAULTS_SOURCE
        if field.name in CALIBRATION_LIMITS and scale != 1:
            default *= scale
            source = f"in proportion to the tension limit, as in {DEFAULTS_SOURCE}"
        constants[field.name] = inputs.required(field.name, default, source)
    return Kitagawa(**constants)

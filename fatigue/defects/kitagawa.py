"""Run the Kitagawa models on a user's inputs."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from fatigue.laws import DomainError
from fatigue.laws.kitagawa import MODELS, Direction, Kitagawa
from fatigue.laws.power_sum import Floats

from .multistage import A356
from .parameters import Inputs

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
ROY = "A356-T6 of Roy et al."
LARGEST_VALIDATED = 760
LIMITS = ("tension_limit", "torsion_limit", "reference_limit")
# What each model rests on, beside the defect-free limits that cap it.
NEEDS = {
    "lefm": ("threshold",),
    "murakami": ("hardness",),
    "critical_distance": (*LIMITS, "reference_sqrt_area"),
    "gradient": (*LIMITS, "reference_sqrt_area"),
    "el_haddad": ("threshold", "tension_limit"),
}


@dataclass(frozen=True)
class Diagram:
    model: Kitagawa
    load: Direction
    internal: bool
    ratio: float
    warnings: list[str]

    @property
    def names(self) -> tuple[str, ...]:
        return MODELS if self.ratio == -1 else ("murakami",)

    def limit(self, name: str, sqrt_area: ArrayLike) -> Floats:
        if self.ratio == -1:
            return self.model.limit(name, sqrt_area, self.load, internal=self.internal)
        limit = self.model.murakami(sqrt_area, self.load, internal=self.internal, ratio=self.ratio)
        return np.asarray(np.minimum(limit, self.model.defect_free(self.load)))


def diagram_of(inputs: Inputs) -> Diagram:
    given, defaults = inputs.given, Kitagawa()
    tension, torsion = given.get("tension"), given.get("torsion")
    load = Direction() if tension is None and not torsion else Direction(tension or 0, torsion or 0)
    if not (load.tension or load.torsion):
        raise DomainError("tension", "Give some tension or some torsion.")

    numbers = {}
    scale = (given.get("tension_limit") or defaults.tension_limit) / defaults.tension_limit
    for name in (own.name for own in fields(Kitagawa)):
        is_scaled = name in LIMITS and scale != 1
        origin = f"in proportion to the tension limit, as in {ROY}" if is_scaled else ROY
        numbers[name] = inputs.number(
            name, getattr(defaults, name) * (scale if is_scaled else 1), origin
        )

    warnings = inputs.scope_warnings("this comparison of models", "A356-T6", A356)
    if not inputs.is_aluminum and (
        left := [name for name in (*LIMITS, "threshold", "hardness") if inputs.is_assumed(name)]
    ):
        warnings.append(
            f"These are still those of A356-T6 aluminum: {', '.join(left)}. Give your own."
        )
    warnings = warnings + inputs.size_doubts()
    ratio = -1 if given.get("stress_ratio") is None else given["stress_ratio"]
    if ratio != -1:
        warnings.append(
            "Only Murakami's equation takes a stress ratio. Its cap is the fully reversed "
            "defect-free limit, which a tensile mean would lower."
        )
    internal = given.get("location") == "internal"
    if internal:
        warnings.append(
            "Only Murakami's equation tells an internal defect from one at the surface."
        )
    return Diagram(Kitagawa(**numbers), load, internal, ratio, warnings)


def size_warnings(sqrt_area: float) -> list[str]:
    return [f"The defect is larger than the √area of {LARGEST_VALIDATED} µm that was tested."] * (
        sqrt_area > LARGEST_VALIDATED
    )

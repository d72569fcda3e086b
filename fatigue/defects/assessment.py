"""What does this defect cost, and how large a one can be accepted? By every model that applies."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from fatigue.laws import DomainError
from fatigue.laws.kitagawa import MODELS, Direction
from fatigue.laws.multistage import Inclusion, Loading, Multistage, fatigue_limit
from fatigue.laws.roots import largest_where

from . import kitagawa, multistage, porosity
from .parameters import SQRT_AREA_PER_DIAMETER, Inputs

SMALLEST, LARGEST = 1.0, 1e4  # µm, the diameters searched
LIMIT_CYCLES = 1e6
SPECIMEN_DIAMETER = 8  # mm


@dataclass
class Opinion:
    """One model's answers. ``None`` is a question that the model does not answer."""

    model: str
    label: str
    cycles: float | None = None  # Infinite is unlimited.
    endurance_limit: float | None = None
    largest_diameter: float | None = None  # 0 if no defect is small enough.
    warnings: list[str] = field(default_factory=list)
    obstacle: str = ""  # Why the model does not apply.

    @property
    def largest_sqrt_area(self) -> float | None:
        return (
            None
            if self.largest_diameter is None
            else self.largest_diameter * SQRT_AREA_PER_DIAMETER
        )


@dataclass(frozen=True)
class Question:
    stress: float
    diameter: float | None
    life: float | None
    internal: bool

    @property
    def sqrt_area(self) -> float | None:
        return self.diameter and self.diameter * SQRT_AREA_PER_DIAMETER


def question_of(inputs: Inputs) -> Question:
    given, stress = inputs.given, inputs.number("stress_amplitude")
    if stress < 1:
        raise DomainError("stress_amplitude", "Give a stress amplitude of at least 1 MPa.")
    size = given.get("defect_size") or inputs.optional("defect_size")
    if given.get("defect_size") and given.get("measured_as") == "sqrt_area":
        size = given["defect_size"] / SQRT_AREA_PER_DIAMETER
    if not size and not given.get("target_life"):
        raise DomainError("defect_size", "Give a defect size, a required life, or both.")
    return Question(stress, size, given.get("target_life"), given.get("location") == "internal")


def shared_warnings(inputs: Inputs) -> list[str]:
    """Return the doubts that hold for every model."""
    return [*(inputs.dataset.warnings if inputs.dataset else []), *inputs.size_doubts()]


def opinions(inputs: Inputs, question: Question) -> list[Opinion]:
    lives = [Opinion("multistage", "Multistage"), Opinion("porosity", "Small-crack law")]
    for opinion, ask in zip(lives, (_multistage, _small_crack), strict=True):
        try:
            ask(opinion, inputs, question)
        except DomainError as error:
            opinion.obstacle = str(error)
    return [*lives, *_limits(inputs, question)]


def _largest(is_acceptable: Callable[[float], object]) -> float:
    return largest_where(is_acceptable, SMALLEST, LARGEST) if is_acceptable(SMALLEST) else 0


def _multistage(opinion: Opinion, inputs: Inputs, question: Question) -> None:
    if not inputs.is_aluminum:
        raise DomainError("dataset", "Its constants are those of A356-T6 aluminum.")
    constants, depth = multistage.constants_of(inputs), None if question.internal else 0.0
    loading = multistage.loading_of({"stress_amplitude": question.stress}, constants)
    model = Multistage(
        loading, constants, 1000 * inputs.number("final_crack", 1, "as in the paper")
    )
    opinion.warnings = inputs.scope_warnings("this model", "A356-T6", multistage.A356)[:1]
    if model.localisation:
        opinion.warnings.append(
            "Above yield cracks join, which shortens the life; see the multistage page."
        )
    if life := question.life:
        opinion.largest_diameter = size = _largest(
            lambda d: model.pore_lives(np.array([d]), depth)[0] >= life
        )
        opinion.warnings += multistage.doubts(model, Inclusion.pore(size, constants, depth), None)
    if question.diameter:
        pore = Inclusion.pore(question.diameter, constants, depth)
        pore.check(constants, model.final_crack)
        stages = model.stages(pore)
        opinion.cycles = stages.cycles
        opinion.endurance_limit = fatigue_limit(Loading(1), pore, constants, model.final_crack)
        opinion.warnings = list(
            dict.fromkeys(opinion.warnings + multistage.doubts(model, pore, stages))
        )


def _small_crack(opinion: Opinion, inputs: Inputs, question: Question) -> None:
    if question.internal:
        raise DomainError("location", "It is for defects at the surface.")
    law, estimated = porosity.law_of(inputs, SPECIMEN_DIAMETER)
    if question.sqrt_area:
        opinion.cycles = law.cycles(question.stress, question.sqrt_area)
    if question.life:
        size = law.largest_defect(question.stress, question.life) / SQRT_AREA_PER_DIAMETER
        opinion.largest_diameter = size if size >= SMALLEST else 0
    longest = max(opinion.cycles or 0, question.life or 0)
    scope = inputs.scope_warnings("this law", "AC4B-T6", ("AC4B",))[:1]
    opinion.warnings = scope + estimated + porosity.doubts(law, question.stress, longest)


def _limits(inputs: Inputs, question: Question) -> Iterator[Opinion]:
    diagram = kitagawa.diagram_of(inputs)
    # Another metal's limit must not be capped at that of aluminum.
    is_uncapped = not inputs.is_aluminum and inputs.is_assumed("tension_limit")
    for name in MODELS:
        opinion = Opinion(name, kitagawa.LABELS[name])
        if not inputs.is_aluminum and (
            lacking := [own for own in kitagawa.NEEDS[name] if inputs.is_assumed(own)]
        ):
            opinion.obstacle = f"It needs this alloy's own {', '.join(lacking).replace('_', ' ')}."
            yield opinion
            continue

        def limit(diameter: float, name: str = name) -> float:
            size = diameter * SQRT_AREA_PER_DIAMETER
            if is_uncapped:
                options = {"internal": question.internal} if name == "murakami" else {}
                return float(getattr(diagram.model, name)(size, Direction(), **options))
            return float(diagram.limit(name, size))

        if question.diameter:
            opinion.endurance_limit = limit(question.diameter)
        if question.life:
            opinion.largest_diameter = _largest(lambda diameter: limit(diameter) >= question.stress)
        largest = max(question.sqrt_area or 0, opinion.largest_sqrt_area or 0)
        checks = {
            (
                "It is not capped, as this alloy's defect-free limit is not given: a small "
                "defect may come out above it."
            ): is_uncapped,
            "It overestimated every large defect that Roy et al. tested.": name == "murakami"
            and inputs.is_aluminum,
            f"The search stops at a diameter of {LARGEST:.0f} µm.": (opinion.largest_diameter or 0)
            > 0.999 * LARGEST,
            "This limit is for a million cycles, fewer than you require.": LIMIT_CYCLES
            < (question.life or 0)
            < math.inf,
        }
        scope = [w for w in diagram.warnings[:1] if "validated" in w]
        opinion.warnings = (
            scope
            + [text for text, holds in checks.items() if holds]
            + kitagawa.size_warnings(largest)
        )
        yield opinion

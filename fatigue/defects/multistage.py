"""Run the multistage model on a user's inputs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fatigue.laws import DomainError
from fatigue.laws.coalescence import Method
from fatigue.laws.multistage import (
    Constants,
    Inclusion,
    Loading,
    Multistage,
    Stages,
    fatigue_limit,
    thresholds,
)
from fatigue.laws.sequences import life_in_blocks

from .parameters import Inputs

A356 = ("A356.0", "356.0")
PLATE = "the A356-T6 plate of McDowell et al."
VALIDATED_ON = (
    "Cast A356-T6 at room temperature: smooth specimens under fully reversed tension and torsion, "
    "with defects up to about 500 µm and a final crack of 1 mm."
)
LARGEST_VALIDATED = 500  # µm
LARGEST_STRAIN = 0.05
FROM_DATASET = ("elastic_modulus", "tensile_strength", "dendrite_cell_size", "porosity")
SURVIVING = (0.99, 0.9, 0.5, 0.1, 0.01)


@dataclass(frozen=True)
class Answer:
    model: Multistage
    inclusion: Inclusion
    stages: Stages
    fatigue_limit: float
    block_cycles: float | None  # Infinite if the blocks do no harm; None if there are none.
    lives: Any  # Sorted, of the sampled pores; None if no distribution was asked for.
    warnings: list[str]

    @property
    def distribution(self) -> list[dict[str, float]]:
        if self.lives is None:
            return []
        return [
            {"reliability": r, "cycles": float(self.lives[int((1 - r) * self.lives.size)])}
            for r in SURVIVING
        ]


def constants_of(inputs: Inputs) -> Constants:
    typed = {
        name: own for name, own in (inputs.given.get("constants") or {}).items() if own is not None
    }
    inputs.given = {**inputs.given, **{name: typed[name] for name in FROM_DATASET if name in typed}}
    constants = replace(Constants(), **typed)
    return replace(
        constants,
        **{name: inputs.number(name, getattr(constants, name), PLATE) for name in FROM_DATASET},
    )


def loading_of(given: Mapping[str, Any], constants: Constants) -> Loading:
    strain, stress, torsion = (
        given.get(f"{name}_amplitude") for name in ("strain", "stress", "torsion")
    )
    if strain and (stress or torsion):
        raise DomainError("strain_amplitude", "Give a strain, or stresses, but not both.")
    if not (strain or stress or torsion):
        raise DomainError("stress_amplitude", "Give a strain or stress amplitude above 0.")
    loading = Loading(constants.stress(strain)) if strain else Loading(stress or 0, torsion or 0)
    if constants.plastic_strain(loading.mises) > LARGEST_STRAIN:
        raise DomainError(
            "stress_amplitude", "This stress is beyond the cyclic curve of the model."
        )
    ratio, mean = given.get("stress_ratio"), given.get("mean_stress")
    if mean and ratio is not None:
        raise DomainError("mean_stress", "Give a mean stress or a stress ratio, but not both.")
    if mean:
        if not -2 / 3 <= mean / loading.principal <= 39:
            raise DomainError(
                "mean_stress", "This mean stress gives a stress ratio outside −5 to 0.95."
            )
        ratio = (mean - loading.principal) / (mean + loading.principal)
    return replace(loading, ratio=-1 if ratio is None else ratio)


def _with_mean(block: Mapping[str, Any], given: Mapping[str, Any]) -> Mapping[str, Any]:
    """Give a block that has no stress ratio or mean stress of its own those of the request."""
    names = ("stress_ratio", "mean_stress")
    if any(block.get(name) is not None for name in names):
        return block
    return {**block, **{name: given.get(name) for name in names}}


def _inclusion(inputs: Inputs, constants: Constants) -> Inclusion:
    kind, depth = inputs.given.get("inclusion"), inputs.given.get("depth")
    if depth is not None and kind not in (None, "D"):
        raise DomainError("depth", "Only a type D pore has a depth.")
    if kind == "D" and depth is None:
        raise DomainError("depth", "Give the depth from the surface to a type D pore's edge.")
    if kind in ("A", "E"):  # A dataset's largest pore says nothing of particles and oxides.
        inputs = replace(inputs, dataset=None)
    size = inputs.number(
        "inclusion_size", {"A": constants.particle_size, "B": 50, None: 50}.get(kind), PLATE
    )
    return Inclusion(kind, size, depth or 0) if kind else Inclusion.pore(size, constants, depth)


def answer(inputs: Inputs) -> Answer:
    constants = constants_of(inputs)
    given, inclusion = inputs.given, _inclusion(inputs, constants)
    final_crack = 1000 * inputs.number("final_crack", 1, "as in the paper")
    inclusion.check(constants, final_crack)
    blocks = [
        (
            Multistage(loading_of(_with_mean(b, given), constants), constants, final_crack),
            b["cycles"],
        )
        for b in given.get("blocks") or ()
    ]
    has_load = any(given.get(f"{name}_amplitude") for name in ("strain", "stress", "torsion"))
    model = (
        blocks[0][0]
        if blocks and not has_load
        else Multistage(loading_of(given, constants), constants, final_crack)
    )
    coalesce: Method | None = (
        (given.get("coalescence_method") or "recursion") if given.get("coalescence") else None
    )
    stages = model.stages(inclusion, coalesce)

    warnings = inputs.scope_warnings("the multistage model", "A356-T6", A356) + doubts(
        model, inclusion, stages
    )
    warnings += inputs.size_doubts()
    if blocks and not has_load:
        warnings.append(
            "Only the life under the blocks covers them all; the rest is for the first."
        )
    if model.localisation and not coalesce:
        warnings.append(
            "Above yield many cracks form and join. Without coalescence this life is an "
            "upper bound."
        )
    for level, _ in blocks:
        warnings += doubts(level, inclusion, None)
    lives = None
    if spread := given.get("pore_spread"):
        if inclusion.type in "AE":
            raise DomainError("pore_spread", "A distribution is of pores: choose type B, C or D.")
        sizes = np.random.default_rng(given.get("seed") or 0).lognormal(
            math.log(inclusion.size), spread, given.get("samples") or 10_000
        )
        lives = np.sort(model.pore_lives(sizes, given.get("depth")))
    if model.localisation and coalesce == "series":
        warnings.append(
            "The series is within 10 % of the recursion's crack length only for pores of about "
            "160 to 500 µm, and 25 % off outside that. Prefer the recursion."
        )
    if coalesce and (blocks or spread):
        warnings.append(
            "Block loading and the distribution take one dominant crack, without coalescence."
        )
    in_blocks = life_in_blocks(blocks, inclusion, bool(given.get("repeating"))) if blocks else None
    if in_blocks == math.inf:
        warnings.append(
            "Under these blocks no crack forms or it arrests, so that life is unlimited."
        )
    limit = fatigue_limit(model.loading, inclusion, constants, final_crack)
    return Answer(model, inclusion, stages, limit, in_blocks, lives, list(dict.fromkeys(warnings)))


def doubts(model: Multistage, inclusion: Inclusion, stages: Stages | None) -> list[str]:
    loading, constants = model.loading, model.constants
    checks = {
        "The model was validated only under fully reversed load.": loading.ratio != -1,
        "Combined load was not validated; tension and torsion were, each alone.": loading.tension
        and loading.torsion,
        f"The defect is larger than the {LARGEST_VALIDATED} µm that was validated.": inclusion.size
        > LARGEST_VALIDATED,
        "The peak stress is above the tensile strength.": 2
        * loading.principal
        / (1 - loading.ratio)
        > constants.tensile_strength,
        "The dendrite cell size is outside the paper's 25 to 45 µm.": not 25
        <= constants.dendrite_cell_size
        <= 45,
        (
            "The model has no fracture toughness: check that the part survives this final crack."
        ): model.final_crack > 1000,
    }
    found = [text for text, holds in checks.items() if holds]
    if stages and math.isinf(stages.cycles):
        cause = "no crack forms" if math.isinf(stages.incubation) else "the crack arrests"
        found.append(f"At this load {cause}, so the model's life is unlimited.")
        if (
            max(loading.tension, loading.torsion)
            > thresholds(loading, inclusion.first_crack(constants), constants)[2]
        ):
            found.append(
                "Yet the load is above the long-crack threshold for this defect. Do not rely "
                "on the arrest."
            )
    return found

"""Choose the strain-life constants and the S-N curve for a solver card (a material definition)."""

import math
from dataclasses import dataclass, field

import numpy as np

from alloys.models import Curve, Dataset
from alloys.properties import representative
from alloys.properties.card_values import Pairs
from fatigue.calculators.life import first_disagreement_warnings
from fatigue.calculators.materials import material_from
from fatigue.laws import DomainError, StrainLife

DERIVED_CURVE_CYCLES = (1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6, 5e6)
DERIVED_CURVE_NOTE = (
    "S-N curve: DERIVED as σ′f (2N)^b, fully reversed, up to 5 million cycles. It has no "
    "allowance for scatter, and its last point is not an endurance limit."
)


@dataclass(frozen=True)
class FatigueData:
    """A card's strain-life law and S-N curve, each with its notes. Either may be missing."""

    law: StrainLife | None = None
    law_notes: list[str] = field(default_factory=list)
    s_n_curve: Pairs = ()  # Pairs of (cycles, fully reversed stress amplitude in MPa).
    s_n_notes: list[str] = field(default_factory=list)


def fatigue_data(dataset: Dataset) -> FatigueData:
    """Return a dataset's fatigue data. A stored S-N curve is preferred to a derived one."""
    law, law_notes = _strain_life_law(dataset)
    s_n_curve, s_n_notes = _stored_s_n_curve(dataset)
    has_stored_curve = bool(s_n_notes)
    if law and not has_stored_curve:
        s_n_curve, s_n_notes = _derived_s_n_curve(dataset, law)
    return FatigueData(law, law_notes, s_n_curve, s_n_notes)


def _strain_life_law(dataset: Dataset) -> tuple[StrainLife | None, list[str]]:
    try:
        material = material_from(dataset)
    except DomainError:
        return None, []
    # The card already states the warnings that are about the whole dataset.
    warnings = [warning for warning in material.warnings if warning not in dataset.warnings]
    return material.law, ["Strain-life constants: the dataset's own.", *warnings]


def _stored_s_n_curve(dataset: Dataset) -> tuple[Pairs, list[str]]:
    """Return the first fully reversed curve at room temperature, and its notes.

    Both are empty if the dataset has no such curve.
    """
    for curve in dataset.curves.all():
        if curve.kind == Curve.Kind.S_N and curve.is_room and curve.stress_ratio == -1:
            # If two points have the same life, the later one is kept.
            stress_by_cycles = dict(curve.points)
            note = f"S-N curve: the stored curve “{curve}” ({curve.basis}), fully reversed."
            return tuple(sorted(stress_by_cycles.items())), [note]
    return (), []


def _derived_s_n_curve(dataset: Dataset, law: StrainLife) -> tuple[Pairs, list[str]]:
    """Return the part of Basquin's curve that is below the tensile strength, and its notes.

    Both are empty if fewer than two points remain.
    """
    tensile_strength = representative.room_numbers(dataset.values.all()).get("uts", math.inf)
    reversals = 2 * np.array(DERIVED_CURVE_CYCLES)
    stresses = law.elastic_modulus * law.elastic_strain_at(reversals)
    points = tuple(
        (cycles, stress)
        for cycles, stress in zip(DERIVED_CURVE_CYCLES, stresses.tolist(), strict=True)
        if stress <= tensile_strength
    )
    if len(points) < 2:
        return (), []
    warnings = first_disagreement_warnings(law, [stress for _, stress in points])
    return points, [DERIVED_CURVE_NOTE, *(f"WARNING: {warning}" for warning in warnings)]

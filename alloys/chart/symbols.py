"""A colour and a shape for each family. No two share both, and each keeps its own on any chart."""

import math
from dataclasses import dataclass

from alloys.models import Family
from alloys.models.trees import Tree

from .envelopes import Place

# Okabe and Ito (2008), with grey for their black. The plots' own copy would load matplotlib.
# Neighbours here share shapes, so the hues that are easiest to confuse stand apart.
COLOURS = ("#8a8f98", "#0072b2", "#d55e00", "#cc79a7", "#e69f00", "#009e73", "#56b4e9")


def _polygon(corners: int, *radii: float, turn: float = 0) -> tuple[Place, ...]:
    angles = [2 * math.pi * (corner + turn) / corners for corner in range(corners)]
    return tuple(
        (radii[n % len(radii)] * math.sin(angle), radii[n % len(radii)] * math.cos(angle))
        for n, angle in enumerate(angles)
    )


SHAPES = (  # In pixels, y upwards, of about equal area.
    _polygon(4, 5.2, turn=0.5),
    _polygon(20, 4.2),
    _polygon(3, 5.8),
    _polygon(4, 5.4),
    _polygon(3, 5.8, turn=0.5),
    _polygon(10, 6.4, 3.1),
    _polygon(8, 6.6, 2.9, turn=1),
)
FILLS = {"measured": 1, "typical": 0.4, "limit": 0}  # Opacity, by the point's footing.
FILL_MEANINGS = {
    "measured": "every value measured",
    "typical": "typical or derived",
    "limit": "rests on a specified limit or design value",
}


@dataclass(frozen=True)
class Symbol:
    colour: str
    shape: tuple[Place, ...]


def symbols_of(families: Tree[Family]) -> dict[int, Symbol]:
    """Return them by family id, in the tree's order but with the groups last."""
    ordered = sorted((f for f, _ in families.walk()), key=lambda f: bool(families.children(f)))
    return {
        family.pk: Symbol(COLOURS[n % len(COLOURS)], SHAPES[(n + n // len(COLOURS)) % len(SHAPES)])
        for n, family in enumerate(ordered)
    }

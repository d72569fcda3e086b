"""Hardening curves: true stress (MPa) against true plastic strain.

A curve from tensile figures starts at the yield strength and stays at that engineering stress up to
the proof strain, so first yield and the 0.2 % offset both give the datasheet's number.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

Points = tuple[tuple[float, float], ...]  # Plastic strain, then stress.

PROOF_STRAIN = 0.002
STEPS = 17  # With the two points at yield this keeps chords within 0.2 % of the power law.
MOST_POINTS = 40
AGREEMENT = 0.01
SMALLEST_STEP = 1e-6
FIRST_CYCLIC_STRAIN = 1e-5


@dataclass(frozen=True)
class Tensile:
    """Engineering figures. ``elongation`` and ``proof_strain`` are ratios."""

    modulus: float
    yield_strength: float
    tensile_strength: float | None = None
    elongation: float | None = None
    proof_strain: float = PROOF_STRAIN

    def true_point(self, stress: float, permanent_strain: float) -> tuple[float, float]:
        return true_point(permanent_strain + stress / self.modulus, stress, self.modulus)

    @property
    def proof_point(self) -> tuple[float, float]:
        return self.true_point(self.yield_strength, self.proof_strain)


@dataclass(frozen=True)
class Hardening:
    points: Points
    how: str


def true_point(strain: float, stress: float, modulus: float) -> tuple[float, float]:
    """Convert an engineering point, which is valid up to necking."""
    true_stress = stress * (1 + strain)
    return math.log1p(strain) - true_stress / modulus, true_stress


def peak_engineering_stress(points: Points, modulus: float) -> float:
    return max(stress * math.exp(-strain - stress / modulus) for strain, stress in points)


def from_tensile(test: Tensile, published: tuple[float, float] | None = None) -> Hardening:
    """Build the curve from tensile figures, or from ``published`` K and n if they agree."""
    strength, elongation = test.tensile_strength, test.elongation
    flat = ((0.0, test.yield_strength),)
    if elongation is None or strength is None:
        lacking = "elongation" if elongation is None else "tensile strength"
        return Hardening(flat, f"perfectly plastic at yield, as there is no {lacking}")
    (start, proof), end = test.proof_point, test.true_point(strength, elongation)[0]
    if strength <= test.yield_strength or end <= 1.2 * start:
        return Hardening(flat, "perfectly plastic at yield, as the figures leave no room to harden")

    def through(law: Callable[[float], float], *also: float) -> Points:
        strains = sorted([*_spaced(start, end)[1:], *also])
        return tidy([*flat, (start, proof), *((strain, law(strain)) for strain in strains)])

    rejected = ""
    if published:
        k, n = published
        points = through(lambda strain: k * strain**n)
        gaps = (k * start**n / proof, peak_engineering_stress(points, test.modulus) / strength)
        if all(abs(gap - 1) <= AGREEMENT for gap in gaps):
            return Hardening(points, f"the published power law, K = {k:g} MPa and n = {n:g}")
        rejected = (
            f"; the published K and n are not used, as they give {gaps[0]:.0%} of the yield "
            f"strength and {gaps[1]:.0%} of the tensile strength"
        )

    uniform = _uniform_elongation(test, strength, elongation)
    exponent = _exponent(test, strength, uniform)
    points = through(
        lambda s: proof * (s / start) ** exponent, test.true_point(strength, uniform)[0]
    )
    how = f"a power law (n = {exponent:.3f}) through yield, tensile strength and elongation"
    if uniform < elongation:
        how += f"; it reaches the tensile strength at {uniform:.1%}, where necking begins"
    return Hardening(points, how + rejected)


def _exponent(test: Tensile, strength: float, elongation: float) -> float:
    (start, proof), (end, peak) = test.proof_point, test.true_point(strength, elongation)
    return math.log(peak / proof) / math.log(end / start)


def _uniform_elongation(test: Tensile, strength: float, elongation: float) -> float:
    """Return where the load peaks.

    A power law necks when the plastic strain reaches its exponent (Considère). One drawn through
    the tensile strength at a larger strain would exceed that strength on its way there.
    """

    def has_necked(at: float) -> bool:
        return test.true_point(strength, at)[0] > _exponent(test, strength, at)

    if not has_necked(elongation):
        return elongation
    low, high = 1.2 * test.proof_strain, elongation
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (low, middle) if has_necked(middle) else (middle, high)
    return high


def from_curve(curve: Sequence[Sequence[float]], modulus: float, *, is_true: bool) -> Points | None:
    """Convert a stored curve of strain and stress; ``None`` if it ends before the proof strain."""
    if is_true:
        points = [(strain - stress / modulus, stress) for strain, stress in curve]
    else:
        peak = max(range(len(curve)), key=lambda place: (curve[place][1], place))
        points = [true_point(strain, stress, modulus) for strain, stress in curve[: peak + 1]]
    for place, ((x0, y0), (x1, y1)) in enumerate(pairwise(points), start=1):
        if x0 < PROOF_STRAIN <= x1:
            proof = y0 + (y1 - y0) * (PROOF_STRAIN - x0) / (x1 - x0)
            first = proof * math.exp(-PROOF_STRAIN - proof / modulus)
            rising = tidy([(0, first), (PROOF_STRAIN, proof), *points[place:]])
            return _thinned(rising) if proof > 0 else None
    return None


def cyclic(k: float, n: float, last_strain: float) -> Points:
    first, *rest = _spaced(FIRST_CYCLIC_STRAIN, last_strain, steps=24)
    return tidy([(0, k * first**n), *((strain, k * strain**n) for strain in rest)])


def _spaced(start: float, end: float, steps: int = STEPS) -> list[float]:
    return [start * (end / start) ** (step / steps) for step in range(steps + 1)]


def tidy(points: Iterable[tuple[float, float]]) -> Points:
    """Round, and drop what a solver would misread: a strain that repeats or a stress that falls."""
    kept: list[tuple[float, float]] = []
    for point in points:
        strain, stress = (float(f"{number:.6g}") for number in point)
        if not kept or (strain >= kept[-1][0] + SMALLEST_STEP and stress >= kept[-1][1]):
            kept.append((strain, stress))
    return tuple(kept)


def _thinned(points: Points) -> Points:
    if len(points) <= MOST_POINTS:
        return points
    targets = _spaced(points[1][0], points[-1][0], MOST_POINTS - 2)
    nearest = {min(points, key=lambda point: abs(point[0] - target)) for target in targets}
    return tuple(sorted({points[0], *nearest}))


def levelled(points: Points) -> Points:
    """Add a flat last segment, for solvers that would otherwise continue the last slope."""
    strain, stress = points[-1]
    return (*points, (float(f"{max(1.05 * strain, strain + 0.005):.6g}"), stress))

"""Choose a dataset's hardening curves, and say how each was made."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from alloys.models import Curve, Dataset
from alloys.models.datasets import ROOM
from alloys.properties import representative
from alloys.properties.card_values import Constant
from alloys.units import format_quantity
from fatigue.calculators.life import TESTED_CYCLES
from fatigue.laws import StrainLife

from . import hardening
from .hardening import Points, Tensile
from .options import ExportError

TENSILE_KEYS = ("yield_strength", "uts", "elongation")
NOTABLE_GAP = 0.02
LARGEST_CYCLIC_STRAIN = 0.02
_PROOF_NOTE = re.compile(r"(0\.\d+) ?% (offset|extension under load)")


@dataclass(frozen=True)
class Plasticity:
    notes: list[str]
    room: Points = ()
    by_temperature: dict[float, Points] = field(default_factory=dict)  # Room included, or empty.

    @property
    def curves(self) -> list[tuple[float | None, Points]]:
        """Return each temperature's curve; a lone curve has no temperature."""
        return [*self.by_temperature.items()] if self.by_temperature else [(None, self.room)]


def monotonic(
    dataset: Dataset, constants: Mapping[str, Constant], *, use_stored: bool
) -> Plasticity:
    if use_stored and (stored := _stored(dataset, constants)):
        return stored
    if "yield_strength" not in constants:
        return Plasticity(["Plasticity: none. With no yield strength the card is elastic only."])
    numbers = {key: constant.number for key, constant in constants.items()}
    if numbers.get("uts", math.inf) < numbers["yield_strength"]:
        message = "The yield strength is above the tensile strength. Supply a consistent pair."
        raise ExportError({"yield_strength": [message]})

    stated = representative.room_numbers(dataset.values.all())
    k, n = stated.get("strength_coefficient"), stated.get("strain_hardening_exponent")
    test = _tensile(numbers, constants["yield_strength"].origin)
    room = hardening.from_tensile(test, (k, n) if k and n else None)
    notes = [
        f"Plasticity: {room.how}. The curve is true stress, starts at the yield strength with no "
        "plastic strain, and is flat after its last point. It does not model fracture."
    ]
    if len({constants[key].basis for key in TENSILE_KEYS if key in constants}) > 1:
        notes.append("Yield strength, tensile strength and elongation differ in their basis.")
    by_temperature = _at_temperatures(constants, room.points)
    if by_temperature:
        flat = [f"{t:g}" for t, points in by_temperature.items() if len(points) == 1]
        notes.append(
            "Curves at other temperatures are built from the figures at each of them"
            + (f", and are perfectly plastic at {', '.join(flat)} °C." if flat else ".")
        )
    return Plasticity(notes, room.points, by_temperature)


def _tensile(numbers: Mapping[str, float], yield_origin: str) -> Tensile:
    modulus, proof = numbers["elastic_modulus"], numbers["yield_strength"]
    strain = hardening.PROOF_STRAIN
    if noted := _PROOF_NOTE.search(yield_origin):
        elastic = 0 if noted[2] == "offset" else proof / modulus
        strain = max(float(noted[1]) / 100 - elastic, strain / 10)
    elongation = numbers["elongation"] / 100 if "elongation" in numbers else None
    return Tensile(modulus, proof, numbers.get("uts"), elongation, strain)


def _at_temperatures(constants: Mapping[str, Constant], room: Points) -> dict[float, Points]:
    curves = {}
    for temperature, proof in constants["yield_strength"].table:
        if ROOM[0] <= temperature <= ROOM[1]:
            curves[temperature] = room
            continue
        numbers = {"elastic_modulus": constants["elastic_modulus"].number, "yield_strength": proof}
        for key in ("elastic_modulus", "uts", "elongation"):
            if key in constants and (number := constants[key].at(temperature)):
                numbers[key] = number
        test = _tensile(numbers, constants["yield_strength"].origin)
        curves[temperature] = hardening.from_tensile(test).points
    return curves


def _stored(dataset: Dataset, constants: Mapping[str, Constant]) -> Plasticity | None:
    modulus = constants["elastic_modulus"].number
    kinds = (Curve.Kind.STRESS_STRAIN, Curve.Kind.TRUE_STRESS_STRAIN)
    for curve in dataset.curves.all():
        if curve.kind not in kinds or not curve.is_room:
            continue
        points = hardening.from_curve(curve.points, modulus, is_true=curve.kind == kinds[1])
        if not points:
            continue
        notes = [
            f"Plasticity: the stored curve “{curve}” ({curve.basis}, room temperature) as true "
            "stress, from its 0.2 % proof stress on; flat after its last point."
        ]
        reached = {
            "yield_strength": ("yield strength", points[0][1]),
            "uts": ("tensile strength", hardening.peak_engineering_stress(points, modulus)),
        }
        for key, (name, stress) in reached.items():
            if key in constants and abs(stress / constants[key].number - 1) > NOTABLE_GAP:
                given = format_quantity(stress, "stress")
                notes.append(
                    f"WARNING: the stored curve gives a {name} of {given}, unlike the dataset."
                )
        return Plasticity(notes, points)
    return None


def cyclic(dataset: Dataset, law: StrainLife | None) -> Plasticity:
    stated = representative.room_numbers(dataset.values.all())
    k, n = stated.get("cyclic_strength_coefficient"), stated.get("cyclic_strain_hardening_exponent")
    if law:
        k, n = law.cyclic_strength_coefficient, law.cyclic_strain_hardening_exponent
    if not (k and n):
        raise ExportError({"curve": [f"{dataset} has no cyclic curve. Use curve=monotonic."]})
    derived = ", derived from the life constants" if law and law.cyclic_curve_is_derived else ""
    # No further than the tests behind the constants went, but always up to the cyclic yield.
    tested = law.plastic_strain_at(2 * TESTED_CYCLES[0]) if law else 0
    last = min(max(tested, hardening.PROOF_STRAIN), LARGEST_CYCLIC_STRAIN)
    points = hardening.cyclic(k, n, last)
    notes = [
        f"Plasticity: the CYCLIC curve, K′ = {k:.5g} MPa and n′ = {n:.4g}{derived}, up to "
        f"{last:.2%} plastic strain and then flat. It relates amplitudes, so load the model once, "
        "to the amplitude: isotropic hardening does not reproduce the loops."
    ]
    if points[-1][1] > stated.get("uts", math.inf):
        peak = format_quantity(points[-1][1], "stress")
        notes.append(f"WARNING: the cyclic curve rises to {peak}, above the tensile strength.")
    return Plasticity(notes, points)

"""The neutral material that every solver card is written from."""

import hashlib
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial

import numpy as np
from django.utils.functional import cached_property

from alloys.materials.filling import BORROWABLE, BY_STRENGTH, ConstantBorrower
from alloys.models import Curve, Dataset, Source
from alloys.properties import representative
from alloys.properties.card_values import Constant, Table, own_constant, own_constants
from alloys.units import format_quantity
from fatigue.calculators.life import first_disagreement
from fatigue.calculators.materials import material_from
from fatigue.laws import DomainError, StrainLife

from . import plasticity
from .options import CARD_PROPERTIES, ExportError, Options

LABELS = {
    "elastic_modulus": "Elastic modulus",
    "poisson_ratio": "Poisson's ratio",
    "density": "Density",
    "thermal_expansion": "Thermal expansion",
    "thermal_conductivity": "Thermal conductivity",
    "specific_heat": "Specific heat",
    "yield_strength": "Yield strength",
    "uts": "Tensile strength",
    "elongation": "Elongation",
    "compressive_strength": "Compressive strength",
    "compressive_yield_strength": "Compressive yield strength",
    "shear_strength": "Shear strength",
}
LONGEST_NAME = 38
S_N_CYCLES = (1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6, 5e6)
GRAY_IRON_WARNING = (
    "Gray iron is much stronger in compression than in tension, and is not linear even at low "
    "stress. This card treats both directions alike, as von Mises plasticity does."
)


@dataclass(frozen=True)
class Fatigue:
    law: StrainLife | None
    law_notes: list[str]
    s_n: Table  # Cycles, then fully reversed stress amplitude in MPa.
    s_n_notes: list[str]


@dataclass(frozen=True)
class Subject:
    """The record that a card is written from: a dataset or a mold material."""

    slug: str
    name: str
    family: str
    citation: str
    pedigree: list[str]  # The card's first lines.

    @classmethod
    def of(cls, dataset: Dataset) -> "Subject":
        source, family = dataset.source, dataset.grade.family
        facts = (dataset.name, family, dataset.standard, dataset.process, dataset.section)
        pedigree = [
            f"Dataset: {'; '.join(map(str, filter(None, facts)))} [{dataset.slug}]",
            source_line(source, dataset.locator),
        ]
        return cls(dataset.slug, dataset.name, family.name, source.citation, pedigree)


def source_line(source: Source, locator: str) -> str:
    return f"Source: {source.citation} {locator} (confidence {source.confidence})"


@dataclass(frozen=True)
class Material:
    subject: Subject
    number: int
    constants: dict[str, Constant]
    plasticity: plasticity.Plasticity
    find_fatigue: Callable[[], Fatigue]  # Costly, and most formats have no place for it.
    warnings: list[str]

    @cached_property
    def fatigue(self) -> Fatigue:
        return self.find_fatigue()

    @property
    def name(self) -> str:
        """Return a name that every solver takes, and that no other dataset shares."""
        slug = self.subject.slug
        name = re.sub(r"^(?![A-Z])", "M", re.sub("[-/]", "_", slug.upper()))
        if len(name) <= LONGEST_NAME:
            return name
        mark = hashlib.sha256(slug.encode()).hexdigest()[:6].upper()
        return f"{name[: LONGEST_NAME - 7].rstrip('_')}_{mark}"

    @property
    def is_elastic(self) -> bool:
        """A thermal card is not: it serves a heat-transfer analysis only."""
        return "elastic_modulus" in self.constants

    @property
    def modulus(self) -> float:
        return self.constants["elastic_modulus"].number

    @property
    def poisson_ratio(self) -> float:
        return self.constants["poisson_ratio"].number

    @property
    def elastic_rows(self) -> list[tuple[float | None, float, float]]:
        """Return temperature, modulus and Poisson's ratio, each at the other's temperatures too."""
        modulus, ratio = self.constants["elastic_modulus"], self.constants["poisson_ratio"]
        temperatures = sorted({temperature for temperature, _ in modulus.table + ratio.table})
        if not temperatures:
            return [(None, modulus.number, ratio.number)]
        return [(t, modulus.interpolated(t), ratio.interpolated(t)) for t in temperatures]

    @property
    def borrowings(self) -> list[str]:
        return [
            self._origin(key) for key, constant in self.constants.items() if constant.is_borrowed
        ]

    def notes(self, units: str, *choices: str, plastic: bool = True) -> list[str]:
        """Return what a card must state. ``choices`` are the writer's own."""
        return [
            *self.subject.pedigree,
            f"Units: {units}",
            *(f"WARNING: {warning}" for warning in self.warnings),
            *map(self._origin, self.constants),
            *(self.plasticity.notes if plastic else ()),
            *filter(None, choices),
            "Written by CADS. Confirm against the source and the governing standard before use.",
        ]

    def tabled(self, keys: Collection[str] = LABELS) -> str:
        """Name those of some constants that vary with temperature."""
        own = self.constants
        return ", ".join(LABELS[key].lower() for key in keys if key in own and own[key].table)

    def _origin(self, key: str) -> str:
        return f"{LABELS[key]}: {self.constants[key].origin}."


def build_material(
    dataset: Dataset,
    options: Options,
    requires: Collection[str],
    number: int,
    lenders: ConstantBorrower,
) -> Material:
    constants = _constants(dataset, options, lenders)
    if missing := [key for key in requires if key not in constants]:
        raise ExportError(
            {key: [_refusal(key, dataset, options, lenders, constants)] for key in missing}
        )
    if not 0 <= constants["poisson_ratio"].number < 0.5:
        raise ExportError(
            {"poisson_ratio": ["A solver needs a Poisson's ratio from 0 to below 0.5."]}
        )

    fatigue = partial(_fatigue, dataset)
    if options.cyclic:
        plastic = plasticity.cyclic(dataset, fatigue().law)
    else:
        is_typed = any(key in options.supplied for key in plasticity.TENSILE_KEYS)
        plastic = plasticity.monotonic(dataset, constants, use_stored=not is_typed)
    warnings = dataset.warnings + [GRAY_IRON_WARNING] * (dataset.grade.family.key == BY_STRENGTH)
    for key in () if options.is_list else options.supplied:  # A list keeps its own values.
        own = own_constant(key, list(dataset.values.all()))
        if own and own.table and not constants[key].table:
            warnings.append(
                f"The supplied {LABELS[key].lower()} replaces the dataset's temperature "
                "table, so it applies at every temperature."
            )
    return Material(Subject.of(dataset), number, constants, plastic, fatigue, warnings)


def _constants(
    dataset: Dataset, options: Options, lenders: ConstantBorrower
) -> dict[str, Constant]:
    found = own_constants(LABELS, dataset.values.all())
    for key, number in options.supplied.items():
        if key in found and options.is_list:
            continue  # One typed number must not replace the values of a whole list.
        origin = f"{format_quantity(number, CARD_PROPERTIES[key], figures=6)}, SUPPLIED by the user"
        instead = " in place of the dataset's value" if key in found else ""
        found[key] = Constant(CARD_PROPERTIES[key], number, origin + instead, "supplied")
    for key in BORROWABLE if options.fill else ():
        if key not in found and (lent := _borrow(key, dataset, lenders, found)):
            found[key] = lent
    return {key: found[key] for key in LABELS if key in found}


def _borrow(
    key: str, dataset: Dataset, lenders: ConstantBorrower, own: dict[str, Constant]
) -> Constant | None:
    return lenders.borrow(key, dataset, own["uts"].number if "uts" in own else None)


def _refusal(
    key: str,
    dataset: Dataset,
    options: Options,
    lenders: ConstantBorrower,
    own: dict[str, Constant],
) -> str:
    lack = f"{dataset} has no {LABELS[key].lower().replace('poisson', 'Poisson')}"
    strength = own["uts"].number if "uts" in own else None
    if not options.fill and lenders.can_lend(key, dataset, strength):
        return f"{lack}. Borrow one (fill), or supply your own ({key})."
    return f"{lack}, and there is none to borrow. Supply your own ({key})."


def _fatigue(dataset: Dataset) -> Fatigue:
    try:
        material = material_from(dataset)
    except DomainError:
        law, law_notes = None, []
    else:
        doubts = [warning for warning in material.warnings if warning not in dataset.warnings]
        law, law_notes = material.law, ["Strain-life constants: the dataset's own.", *doubts]

    for curve in dataset.curves.all():
        if curve.kind == Curve.Kind.S_N and curve.is_room and curve.stress_ratio == -1:
            note = f"S-N curve: the stored curve “{curve}” ({curve.basis}), fully reversed."
            return Fatigue(
                law, law_notes, tuple(sorted(dict(map(tuple, curve.points)).items())), [note]
            )
    if law is None:
        return Fatigue(None, [], (), [])
    strength = representative.room_numbers(dataset.values.all()).get("uts", float("inf"))
    stresses = law.elastic_modulus * law.elastic_strain_at(2 * np.array(S_N_CYCLES))
    basquin = zip(S_N_CYCLES, stresses.tolist(), strict=True)
    s_n = tuple((cycles, stress) for cycles, stress in basquin if stress <= strength)
    note = (
        "S-N curve: DERIVED as σ′f (2N)^b, fully reversed, up to 5 million cycles. It has no "
        "allowance for scatter, and its last point is not an endurance limit."
    )
    if len(s_n) < 2:
        return Fatigue(law, law_notes, (), [])
    conflicts = first_disagreement(law, [stress for _, stress in s_n])
    return Fatigue(law, law_notes, s_n, [note, *(f"WARNING: {doubt}" for doubt in conflicts)])

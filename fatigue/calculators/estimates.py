"""Estimated constants for irons and steels that have none, and how wrong such estimates are."""

from dataclasses import dataclass

import numpy as np

from alloys.materials.filling import ConstantBorrower
from alloys.models import Dataset, Family
from alloys.models.cache import CatalogueCache
from alloys.models.trees import Tree
from alloys.properties import representative
from alloys.search import conditions
from fatigue.laws import DomainError, StrainLife
from fatigue.laws.estimates import MEDIANS, estimate

COMPARED_CYCLES = np.array([1e3, 1e4, 1e5, 1e6])
FEWEST_IN_A_FAMILY = 5


@dataclass(frozen=True)
class Accuracy:
    """Estimated against measured lives, at the strains that the measured constants give."""

    group: str
    datasets: int
    median_factor: float
    worst_factor: float
    share_too_long: float

    def __str__(self) -> str:
        return (
            f"Against {self.datasets} measured datasets of {self.group} in the catalogue, at lives "
            "of 10³ to 10⁶ cycles, the estimated life is off by a factor of "
            f"{self.median_factor:,.1f} "
            f"at the median and {self.worst_factor:,.0f} at worst, and is too long in "
            f"{self.share_too_long * 100:.0f} % of cases."
        )


def metal_of(family: Family, families: Tree[Family]) -> Family | None:
    return next((node for node in families.lineage(family) if node.key in MEDIANS), None)


def accuracy(family: Family, families: Tree[Family]) -> Accuracy | None:
    """Measure the error in this family, or in all irons or steels if it has too few datasets."""
    metal = metal_of(family, families)
    if metal is None:
        return None
    measured = Dataset.objects.published().filter(
        conditions.has("strain_life"), conditions.has("uts")
    )
    for group, fewest in ((family, FEWEST_IN_A_FAMILY), (metal, 1)):
        datasets = measured.filter(grade__family__in=families.branch_ids(group)).with_figures()
        ratios = [
            own for dataset in datasets if (own := _life_ratios(dataset, metal.key)) is not None
        ]
        if len(ratios) >= fewest:
            every = np.concatenate(ratios)
            factors = np.maximum(every, 1 / every)
            summary = (np.median(factors), factors.max(), np.mean(every > 1))
            return Accuracy(group.name.lower(), len(ratios), *map(float, summary))
    return None


def _life_ratios(dataset: Dataset, metal: str) -> np.ndarray | None:
    numbers = representative.room_numbers(dataset.values.all())
    try:
        strains = StrainLife(*(numbers[key] for key in representative.LIFE_CONSTANTS)).strain_at(
            2 * COMPARED_CYCLES
        )
        lives = estimate(metal, numbers["uts"], numbers["elastic_modulus"]).cycles(strains)
    except (DomainError, KeyError):
        return None
    return np.asarray(lives / COMPARED_CYCLES)


def estimated_constants(
    dataset: Dataset, modulus: float | None
) -> tuple[dict[str, float], list[str]]:
    """Return the five life constants and the warnings that must go with them."""
    lenders = ConstantBorrower()
    metal = metal_of(dataset.grade.family, lenders.families)
    strength = representative.room_values(dataset.values.all()).get("uts")
    if metal is None:
        raise DomainError(
            "estimate",
            "Only irons and steels can be estimated; the rules for other metals do not "
            "fit castings.",
        )
    if strength is None:
        raise DomainError("estimate", f"{dataset} has no tensile strength to estimate from.")
    uts = representative.number_of(strength) or 0
    family = dataset.grade.family
    measured = CatalogueCache().get_or_set(
        ("accuracy", family.pk), lambda: accuracy(family, lenders.families)
    )
    error = measured or "Its error has not been measured."
    warnings = [
        "ESTIMATE, not test data. The constants follow from the tensile strength "
        f"({strength.as_published}, "
        f"{strength.basis}) by the medians of Meggiolaro and Castro (2004). {error}"
    ]
    if modulus is None:
        if not (lent := lenders.borrow("elastic_modulus", dataset, uts)):
            raise DomainError("elastic_modulus", f"{dataset} has no modulus. Supply one.")
        modulus = lent.number
        warnings.append(f"Elastic modulus: {lent.origin}.")
    law = estimate(metal.key, uts, modulus)
    return {key: getattr(law, key) for key in representative.LIFE_CONSTANTS}, warnings

"""Several alloys against several load cases."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from alloys.models import Dataset
from alloys.properties import representative
from alloys.search import conditions
from alloys.units import System
from fatigue.laws import DomainError

from .life import EXTRAPOLATED, Load, allowable, life_under, strongest
from .materials import Material, material_from

MOST_CANDIDATES, MOST_CASES = 12, 6
MOST_RANKED_LIVES = 3000  # datasets times load cases


@dataclass(frozen=True)
class LoadCase:
    name: str
    design_life: float
    load: Load
    by_dataset: dict[str, float] = field(default_factory=dict)  # Amplitudes that differ, by slug.


@dataclass(frozen=True)
class Verdict:
    name: str
    amplitude: float
    cycles: float | None  # None is unlimited, and 0 a failure on the first loading.
    passes: bool
    margin: float  # The allowable amplitude over the applied one.
    warnings: list[str]

    @property
    def is_extrapolated(self) -> bool:
        return EXTRAPOLATED in self.warnings


@dataclass(frozen=True)
class Candidate:
    dataset: Dataset
    material: Material
    specific_strength: float | None
    verdicts: list[Verdict]

    @property
    def passes(self) -> bool:
        return all(verdict.passes for verdict in self.verdicts)

    @property
    def doubts(self) -> list[str]:
        """Return every warning once, but for extrapolation, which a table marks at the life."""
        own = (warning for verdict in self.verdicts for warning in verdict.warnings)
        return [w for w in dict.fromkeys([*self.material.warnings, *own]) if w != EXTRAPOLATED]

    @property
    def margin(self) -> float:
        return min(verdict.margin for verdict in self.verdicts)


def assess(
    datasets: Iterable[Dataset],
    cases: Sequence[LoadCase],
    system: System,
    *,
    estimate: bool = False,
) -> list[Candidate]:
    return [
        _candidate(dataset, material_from(dataset, estimate=estimate), cases, system)
        for dataset in datasets
    ]


def rank_catalogue(cases: Sequence[LoadCase], system: System) -> list[Candidate]:
    """Rank every dataset with usable constants by its smallest margin, those that pass first."""
    shared, candidates = [replace(case, by_dataset={}) for case in cases], []
    datasets = Dataset.objects.published().filter(conditions.has("strain_life"))
    if (count := datasets.count()) * len(cases) > MOST_RANKED_LIVES:
        raise DomainError(
            "datasets",
            f"Ranking {count:,} datasets in every load case is more than the limit of "
            f"{MOST_RANKED_LIVES:,} lives. Choose candidates with the finder, and name them.",
        )
    in_order = datasets.order_by("grade__family__position", "grade__sort_key", "slug")
    for dataset in in_order.with_figures():
        try:
            material = material_from(dataset)
        except DomainError:
            continue  # Impossible constants; the datasheet says so.
        candidates.append(_candidate(dataset, material, shared, system))
    return sorted(candidates, key=lambda candidate: (not candidate.passes, -candidate.margin))


def _candidate(
    dataset: Dataset, material: Material, cases: Sequence[LoadCase], system: System
) -> Candidate:
    computed = {own.key: own.number for own in representative.computed_values(dataset.values.all())}
    verdicts = [
        _verdict(
            material,
            case,
            replace(case.load, amplitude=case.by_dataset.get(dataset.slug, case.load.amplitude)),
            system,
        )
        for case in cases
    ]
    return Candidate(dataset, material, computed.get("specific_strength"), verdicts)


def _verdict(material: Material, case: LoadCase, load: Load, system: System) -> Verdict:
    # The equations can give a long life at a stress that the first loading does not survive.
    margin, unbroken = 0.0, strongest(material, load)
    try:
        lasting = allowable(material, load, case.design_life)[load.kind]
        margin = min(lasting, unbroken) / load.amplitude
        life = life_under(material, load, system)
    except DomainError as error:
        return Verdict(case.name, load.amplitude, 0, False, margin, [str(error)])
    lasts = life.cycles is None or life.cycles >= case.design_life
    passes = lasts and load.amplitude <= unbroken
    own = [warning for warning in life.warnings if warning not in material.warnings]
    return Verdict(case.name, load.amplitude, life.cycles, passes, margin, own)

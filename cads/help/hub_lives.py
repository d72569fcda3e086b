"""The hub's lives as we compute them, beside those that Shah and Tartaglia (2015) report."""

from dataclasses import dataclass, replace

from alloys.models import Dataset
from alloys.units import Amount, System
from fatigue.calculators import hub
from fatigue.calculators.candidates import Candidate, LoadCase, Verdict, assess
from fatigue.laws import DomainError

from .examples import address

# Their Tables 3 and 5: cycles under normal and emergency braking, in the order of hub.STRESSES.
REPORTED = dict(
    zip(
        hub.STRESSES,
        ((2e6, 1.4e4), (1e9, 2e6), (1.7e7, 9150), (5e12, 2e8), (1e14, 1e9), (4e13, 1e10)),
        strict=True,
    )
)
OVERLOAD = 1.1
NEAR_TIE = 1.1


def as_reported(stress: float) -> Amount:
    """Keep the tenth of a megapascal to which the report gives its stresses."""
    return Amount(stress, step=0.1)


@dataclass(frozen=True)
class HubLife:
    dataset: Dataset
    case: LoadCase
    verdict: Verdict
    reported: float

    @property
    def stress(self) -> Amount:
        return as_reported(self.verdict.amplitude)

    @property
    def ratio(self) -> float | None:
        """Return our life over the report's; nothing if ours is unlimited or is no life."""
        return self.verdict.cycles / self.reported if self.verdict.cycles else None

    @property
    def factor(self) -> float:
        """Return how many times apart the two lives are, whichever is longer."""
        return max(self.ratio, 1 / self.ratio) if self.ratio else 1

    def url(self, route: str = "fatigue") -> str:
        stress = f"{self.verdict.amplitude:g} MPa"
        target = {"target_life": f"{self.case.design_life:.0f}"} if route == "fatigue" else {}
        return address(route, dataset=self.dataset.slug, stress_amplitude=stress, **target)


@dataclass(frozen=True)
class CaseLives:
    case: LoadCase
    lives: list[HubLife]

    @property
    def ranked(self) -> list[HubLife]:
        """Longest first."""
        return sorted(self.lives, key=_length, reverse=True)

    @property
    def is_near_tie(self) -> bool:
        lengths = [_length(life) for life in self.ranked]
        return len(lengths) > 1 and lengths[0] < NEAR_TIE * lengths[1]

    @property
    def reported_best(self) -> HubLife:
        return max(self.lives, key=lambda life: life.reported)


def _length(life: HubLife) -> float:
    return float("inf") if life.verdict.cycles is None else life.verdict.cycles


def candidates(system: System) -> list[Candidate]:
    """Assess the study's alloys, but for any that staff withdrew or left without constants."""
    found = []
    for dataset in hub.published_datasets():
        try:
            found += assess([dataset], hub.CASES, system)
        except DomainError:
            continue
    return found


def by_case(found: list[Candidate]) -> list[CaseLives]:
    return [
        CaseLives(
            case,
            [
                HubLife(own.dataset, case, own.verdicts[place], REPORTED[own.dataset.slug][place])
                for own in found
            ],
        )
        for place, case in enumerate(hub.CASES)
    ]


def combined_damage(candidate: Candidate) -> float:
    """Return Miner's sum over the whole service life; 1 is failure."""
    pairs = zip(hub.CASES, candidate.verdicts, strict=True)
    return sum(
        case.design_life / max(own.cycles, 0.5) for case, own in pairs if own.cycles is not None
    )


def overloaded(life: HubLife, system: System) -> Verdict:
    load = replace(life.case.load, amplitude=OVERLOAD * life.verdict.amplitude)
    case = replace(life.case, load=load, by_dataset={})
    return assess([life.dataset], [case], system)[0].verdicts[0]

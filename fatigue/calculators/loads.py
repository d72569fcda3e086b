"""A constant-amplitude load, and the local cycle of stress and strain that it causes.

Stresses are in MPa and strains are ratios.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from fatigue.laws import DomainError, StrainLife
from fatigue.laws.strain_life import MeanStressMethod, Result
from fatigue.laws.type_aliases import Floats

LoadKind = Literal["strain_amplitude", "stress_amplitude", "elastic_stress_amplitude"]

SEARCH_POINTS = 400  # In each grid of ``largest_amplitude``.


@dataclass(frozen=True)
class Load:
    """A constant-amplitude load.

    At most one of ``mean_stress``, ``elastic_mean_stress`` and ``stress_ratio`` is given.
    """

    kind: LoadKind  # What ``amplitude`` is: a local strain, a local stress or an elastic stress.
    amplitude: float
    kt: float = 1  # The stress concentration factor. It applies only to elastic stresses.
    mean_stress: float = 0  # The local mean stress.
    mean_stress_method: MeanStressMethod = "none"
    elastic_mean_stress: float = 0  # Only with an elastic amplitude.
    stress_ratio: float = -1  # Minimum over maximum, of the same kind of stress as the amplitude.

    @property
    def is_elastic(self) -> bool:
        return self.kind == "elastic_stress_amplitude"

    @property
    def mean_per_amplitude(self) -> float:
        """The mean over the amplitude, as the stress ratio sets it."""
        return (1 + self.stress_ratio) / (1 - self.stress_ratio)

    @property
    def mean_depends_on_amplitude(self) -> bool:
        """Whether another amplitude would give another local mean stress."""
        return self.elastic_mean_stress != 0 or self.stress_ratio != -1

    @property
    def has_mean(self) -> bool:
        return self.mean_stress != 0 or self.mean_depends_on_amplitude


class LocalCycle(NamedTuple):
    """The stress and strain where a crack starts: floats, or arrays for an array of amplitudes."""

    stress_amplitude: Result
    strain_amplitude: Result
    mean_stress: Result
    # The strain on the first loading, for an elastic load with a mean. Otherwise the amplitude.
    peak_strain: Result

    @property
    def highest_stress(self) -> Result:
        return self.mean_stress + self.stress_amplitude

    @property
    def lowest_stress(self) -> Result:
        return self.mean_stress - self.stress_amplitude


def local_cycle(law: StrainLife, load: Load, amplitude: float | Floats) -> LocalCycle:
    """Return the local cycle with ``amplitude`` in place of the load's, or raise DomainError."""
    if load.kind == "strain_amplitude":
        return LocalCycle(law.stress(amplitude), amplitude, load.mean_stress, amplitude)

    mean_from_ratio = amplitude * load.mean_per_amplitude
    if load.kind == "stress_amplitude":
        strain = law.strain(amplitude)
        return LocalCycle(amplitude, strain, load.mean_stress + mean_from_ratio, strain)
    try:
        if load.mean_depends_on_amplitude:
            elastic_mean = load.elastic_mean_stress + mean_from_ratio
            return LocalCycle(*law.notch_cycle(load.kt * amplitude, load.kt * elastic_mean))
        stress, strain = law.neuber(load.kt * amplitude)
    except DomainError as error:
        raise DomainError(load.kind, str(error)) from None
    return LocalCycle(stress, strain, load.mean_stress, strain)


def largest_amplitude(law: StrainLife, load: Load, excess: Callable[[LocalCycle], Floats]) -> float:
    """Return the load's amplitude at which ``excess`` first reaches zero from below.

    ``excess`` says by how much a cycle exceeds some limit. This function is for a load whose local
    mean depends on its amplitude. The search ends at the amplitude that breaks the part on its
    first loading. It narrows a grid twice and then interpolates, because the laws take little
    longer for an array than for one number.
    """
    # Just under the strain for a life of one reversal, so that rounding cannot leave the curve.
    breaking_strain = law.strain_at(1) * (1 - 1e-9)
    breaking_amplitudes = amplitudes_by_kind(
        law, law.stress(breaking_strain), breaking_strain, load.kt
    )
    low = 0.0
    high = breaking_amplitudes[load.kind]
    if load.is_elastic:
        high = (high - abs(load.elastic_mean_stress)) / (1 + abs(load.mean_per_amplitude))
    if high <= 0:
        return 0

    for _ in range(2):
        amplitudes = np.linspace(low, high, SEARCH_POINTS)
        excesses = excess(local_cycle(law, load, amplitudes))
        if excesses[0] >= 0:
            return low
        if excesses.max() < 0:
            return high
        first = int(np.argmax(excesses >= 0))
        low, high = amplitudes[first - 1 : first + 1].tolist()
    return float(np.interp(0, excesses[first - 1 : first + 1], [low, high]))


def amplitudes_by_kind(
    law: StrainLife, stress: float, strain: float, kt: float
) -> dict[LoadKind, float]:
    """Express a point on the cyclic curve as each kind of load, by Neuber's rule."""
    return {
        "strain_amplitude": strain,
        "stress_amplitude": stress,
        "elastic_stress_amplitude": math.sqrt(stress * strain * law.elastic_modulus) / kt,
    }

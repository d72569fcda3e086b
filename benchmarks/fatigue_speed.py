"""Time the fatigue laws beside SciPy and pyLife, in one run.

pyLife is needed only for this comparison, so give it an environment of its own:

    python3 -m venv .venv-bench && .venv-bench/bin/pip install pylife
    PYTHONPATH=. .venv-bench/bin/python benchmarks/fatigue_speed.py
"""

import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from pylife.materiallaws.notch_approximation_law import ExtendedNeuber
from pylife.stress import rainflow as pylife
from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
from pylife.stress.rainflow.recorders import FKMNonlinearRecorder
from scipy.optimize import newton

from fatigue.laws import StrainLife, rainflow

# The constants of a made-up material. Stresses are in MPa.
E = 170000  # Elastic modulus
SIGMA_F = 900  # Fatigue strength coefficient
B = -0.08  # Fatigue strength exponent
EPSILON_F = 0.30  # Fatigue ductility coefficient
C = -0.64  # Fatigue ductility exponent
K = 1046.17  # Cyclic strength coefficient
N = 0.125  # Cyclic hardening exponent
LAW = StrainLife(E, SIGMA_F, B, EPSILON_F, C, K, N)
RNG = np.random.default_rng(1)


class Result(NamedTuple):
    """One measurement, and whether it meets its target."""

    name: str
    number: float
    target: str
    is_met: bool


def best_seconds(run: Callable[[], object], repeats: int = 5) -> float:
    """Return the shortest time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def measure_life() -> list[Result]:
    reversals = 10 ** RNG.uniform(2, 8, 10**6)
    strains = SIGMA_F / E * reversals**B + EPSILON_F * reversals**C
    log_strains = np.log(strains)

    # SciPy solves the strain-life equation in logarithms, by Newton's method.
    def strain_terms(log_reversals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return SIGMA_F / E * np.exp(B * log_reversals), EPSILON_F * np.exp(C * log_reversals)

    def residual(log_reversals: np.ndarray) -> np.ndarray:
        elastic, plastic = strain_terms(log_reversals)
        return np.log(elastic + plastic) - log_strains

    def slope(log_reversals: np.ndarray) -> np.ndarray:
        elastic, plastic = strain_terms(log_reversals)
        return (B * elastic + C * plastic) / (elastic + plastic)

    def with_scipy() -> np.ndarray:
        first_guess = np.full(strains.size, np.log(1e4))
        return np.exp(newton(residual, first_guess, slope, tol=1e-10))

    ratio = best_seconds(with_scipy) / best_seconds(lambda: LAW.cycles(strains))
    error = float(np.max(np.abs(2 * LAW.cycles(strains) / reversals - 1)))
    return [
        Result(
            "Life of 1e6 amplitudes: times as fast as SciPy's newton", ratio, ">= 5", ratio >= 5
        ),
        Result("  largest relative error", error, "< 1e-10", error < 1e-10),
    ]


def measure_neuber() -> list[Result]:
    stresses = RNG.uniform(50, 1500, 10**6)
    pylife_law = ExtendedNeuber(E, K, N, K_p=1000)
    pylife_seconds = best_seconds(lambda: pylife_law.stress(stresses), repeats=2)
    ratio = pylife_seconds / best_seconds(lambda: LAW.neuber(stresses))
    return [Result("Neuber on 1e6 stresses: times as fast as pyLife", ratio, ">= 15", ratio >= 15)]


def ring_down(size: int) -> np.ndarray:
    """Return a decaying oscillation, followed by one large cycle that closes all of its loops."""
    return np.append(np.linspace(1, 0.01, size) * (-1) ** np.arange(size), [2, -2])


def measure_rainflow() -> list[Result]:
    signal = RNG.normal(size=10**7)

    def with_pylife() -> None:
        pylife.FourPointDetector(pylife.LoopValueRecorder()).process(signal)

    pylife_seconds = best_seconds(with_pylife)
    ratio = best_seconds(lambda: rainflow(signal)) / pylife_seconds

    short = ring_down(200_000)
    long = ring_down(2_000_000)
    long_seconds = best_seconds(lambda: rainflow(long), repeats=3)
    short_seconds = best_seconds(lambda: rainflow(short), repeats=3)
    growth = long_seconds / short_seconds / 10
    return [
        Result(
            "Rainflow of 1e7 points: time relative to pyLife four-point",
            ratio,
            "<= 1.5",
            ratio <= 1.5,
        ),
        Result(
            "  ring-down: time per point, 2e6 relative to 2e5 points", growth, "< 2", growth < 2
        ),
    ]


def measure_damage() -> list[Result]:
    history = RNG.normal(0, 150, 10**6)

    def with_pylife() -> None:
        detector = FKMNonlinearDetector(FKMNonlinearRecorder(), ExtendedNeuber(E, K, N, K_p=1000))
        detector.process_hcm_first(history)

    pylife_seconds = best_seconds(with_pylife, repeats=1)
    ratio = pylife_seconds / best_seconds(lambda: LAW.blocks(history), repeats=3)

    tracemalloc.start()
    LAW.blocks(history)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    megabytes = peak_bytes / 1e6
    return [
        Result("Damage of 1e6 points: times as fast as pyLife's HCM", ratio, ">= 15", ratio >= 15),
        Result("  peak allocation, MB", megabytes, "< 500", megabytes < 500),
    ]


def main() -> None:
    """Exit with status 1 if a target is missed."""
    warnings.simplefilter("ignore")
    results = []
    for measure in (measure_life, measure_neuber, measure_rainflow, measure_damage):
        for result in measure():
            verdict = "met" if result.is_met else "MISSED"
            print(
                f"{result.name:58} {result.number:9.3g}  target {result.target:8} {verdict}",
                flush=True,
            )
            results.append(result)
    if not all(result.is_met for result in results):
        sys.exit(1)


if __name__ == "__main__":
    main()

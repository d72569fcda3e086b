"""Time the fatigue laws beside SciPy and pyLife, in one run.

pyLife is a yardstick only, so give it an environment of its own:

    python3 -m venv .venv-bench && .venv-bench/bin/pip install pylife
    PYTHONPATH=. .venv-bench/bin/python benchmarks/fatigue_speed.py
"""

import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable

import numpy as np
from pylife.materiallaws.notch_approximation_law import ExtendedNeuber
from pylife.stress import rainflow as pylife
from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
from pylife.stress.rainflow.recorders import FKMNonlinearRecorder
from scipy.optimize import newton

from fatigue.laws import StrainLife, rainflow

E, STRENGTH, B, DUCTILITY, C, K, N = 170000, 900, -0.08, 0.30, -0.64, 1046.17, 0.125
LAW = StrainLife(E, STRENGTH, B, DUCTILITY, C, K, N)
RANDOM = np.random.default_rng(1)


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(name: str, figure: float, target: str, is_met: bool) -> bool:
    print(f"{name:58} {figure:9.3g}  target {target:8} {'met' if is_met else 'MISSED'}", flush=True)
    return is_met


def life() -> list[bool]:
    reversals = 10 ** RANDOM.uniform(2, 8, 10**6)
    strains = STRENGTH / E * reversals**B + DUCTILITY * reversals**C
    log_strains = np.log(strains)

    def terms(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return STRENGTH / E * np.exp(B * x), DUCTILITY * np.exp(C * x)

    def slope(x: np.ndarray) -> np.ndarray:
        elastic, plastic = terms(x)
        return (B * elastic + C * plastic) / (elastic + plastic)

    def with_scipy() -> np.ndarray:
        start = np.full(strains.size, np.log(1e4))
        return np.exp(
            newton(lambda x: np.log(np.add(*terms(x))) - log_strains, start, slope, tol=1e-10)
        )

    ratio = seconds(with_scipy) / seconds(lambda: LAW.cycles(strains))
    error = float(np.max(np.abs(2 * LAW.cycles(strains) / reversals - 1)))
    return [
        report(
            "Life of 1e6 amplitudes: times as fast as SciPy's newton", ratio, ">= 5", ratio >= 5
        ),
        report("  largest relative error", error, "< 1e-10", error < 1e-10),
    ]


def neuber() -> list[bool]:
    stresses, theirs = RANDOM.uniform(50, 1500, 10**6), ExtendedNeuber(E, K, N, K_p=1000)
    ratio = seconds(lambda: theirs.stress(stresses), 2) / seconds(lambda: LAW.neuber(stresses))
    return [report("Neuber on 1e6 stresses: times as fast as pyLife", ratio, ">= 15", ratio >= 15)]


def ring_down(size: int) -> np.ndarray:
    """A decaying oscillation, then a blow that closes all of its cycles."""
    return np.append(np.linspace(1, 0.01, size) * (-1) ** np.arange(size), [2, -2])


def counting() -> list[bool]:
    signal = RANDOM.normal(size=10**7)
    theirs = seconds(lambda: pylife.FourPointDetector(pylife.LoopValueRecorder()).process(signal))
    ratio = seconds(lambda: rainflow(signal)) / theirs
    short, long = ring_down(200_000), ring_down(2_000_000)
    growth = seconds(lambda: rainflow(long), 3) / seconds(lambda: rainflow(short), 3) / 10
    return [
        report(
            "Rainflow of 1e7 points: time over pyLife's four-point", ratio, "<= 1.5", ratio <= 1.5
        ),
        report("  ring-down: time per point at 2e6 over that at 2e5", growth, "< 2", growth < 2),
    ]


def damage() -> list[bool]:
    history = RANDOM.normal(0, 150, 10**6)

    def with_pylife() -> None:
        FKMNonlinearDetector(
            FKMNonlinearRecorder(), ExtendedNeuber(E, K, N, K_p=1000)
        ).process_hcm_first(history)

    ratio = seconds(with_pylife, 1) / seconds(lambda: LAW.blocks(history), 3)
    tracemalloc.start()
    LAW.blocks(history)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return [
        report("Damage of 1e6 points: times as fast as pyLife's HCM", ratio, ">= 15", ratio >= 15),
        report("  peak allocation, MB", megabytes, "< 500", megabytes < 500),
    ]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    results = [is_met for part in (life, neuber, counting, damage) for is_met in part()]
    sys.exit(not all(results))

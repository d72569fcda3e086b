"""Time the defect models against their target of one second each.

Run: .venv/bin/python benchmarks/defect_speed.py
"""

import sys
import time

import numpy as np

from fatigue.laws.kitagawa import MODELS, Direction, Kitagawa
from fatigue.laws.multistage import Loading, Multistage

TARGET_SECONDS = 1


def diagram() -> None:
    model, sizes = Kitagawa(), np.geomspace(10, 5000, 200)  # A new model, so it calibrates too.
    for name in MODELS:
        model.limit(name, sizes, Direction(1, 1))


def lives() -> None:
    sizes = np.random.default_rng(1).lognormal(np.log(150), 0.6, 10**5)
    Multistage(Loading(120), final_crack=5000).pore_lives(sizes, depth=50)


if __name__ == "__main__":
    shares = []
    for name, work in (
        ("200-point Kitagawa diagram, five models", diagram),
        ("1e5 multistage lives", lives),
    ):
        start = time.perf_counter()
        work()
        shares.append((time.perf_counter() - start) / TARGET_SECONDS)
        print(f"{name:42} {shares[-1]:.3f} of the target")
    sys.exit(max(shares) >= 1)

"""Time the defect models against their target of one second each.

Run: .venv/bin/python benchmarks/defect_speed.py
"""

import sys
import time

import numpy as np

from fatigue.laws.kitagawa import MODELS, Direction, Kitagawa
from fatigue.laws.multistage import Loading, Multistage

TARGET_SECONDS = 1


def kitagawa_diagram() -> None:
    model = Kitagawa()  # A new model, so that its calibration is timed too.
    defect_sizes = np.geomspace(10, 5000, 200)
    for name in MODELS:
        model.limit(name, defect_sizes, Direction(1, 1))


def multistage_lives() -> None:
    pore_sizes = np.random.default_rng(1).lognormal(np.log(150), 0.6, 10**5)
    Multistage(Loading(120), final_crack=5000).pore_lives(pore_sizes, depth=50)


CASES = {
    "200-point Kitagawa diagram, five models": kitagawa_diagram,
    "1e5 multistage lives": multistage_lives,
}


def main() -> None:
    """Exit with status 1 if a case misses the target."""
    slowest = 0.0
    for name, run in CASES.items():
        start = time.perf_counter()
        run()
        seconds = time.perf_counter() - start
        slowest = max(slowest, seconds)
        print(f"{name:42} {seconds / TARGET_SECONDS:.3f} of the target")
    if slowest >= TARGET_SECONDS:
        sys.exit(1)


if __name__ == "__main__":
    main()

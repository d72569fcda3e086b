"""Time a fatigue life page and its two plots, relative to the time of a search. Linux only.

Run: .venv/bin/python benchmarks/plot_speed.py FOLDER [--postgres URL]
"""

import html
import random
import re
import time
from collections.abc import Callable

from measuring import cpu_seconds
from sites import BUNDLED_DATASETS, Server, argument_parser, prepare_site, serving

WARM_UP_ROUNDS = 5
ROUNDS = 60
TARGET_RATIO = 4
DATASET = "65-45-12-as-cast-shah-tartaglia-2015"

Task = Callable[[Server, random.Random], None]


def fetch(server: Server, path: str) -> bytes:
    status, content = server.request(path)
    if status != 200:
        raise SystemExit(f"{path[:200]} answered {status}: {content[:300]!r}")
    return content


def search(server: Server, rng: random.Random) -> None:
    """Run the search that finder_speed.py times."""
    bounds = f"uts_min={rng.uniform(200, 550):.2f}&elongation_min={rng.uniform(1, 12):.2f}"
    fetch(server, f"/?{bounds}&ordering=-yield_strength")


def life_with_plots(server: Server, rng: random.Random) -> None:
    """Fetch the page and its plots. The stress is random, so that they are never cached."""
    page = fetch(
        server, f"/fatigue/?dataset={DATASET}&stress_amplitude={rng.uniform(250, 450):.2f}"
    )
    plot_urls = re.findall(r'src="(/plots/[^"]+)"', page.decode())
    if len(plot_urls) != 2:
        raise SystemExit(f"The life page has {len(plot_urls)} plots, not 2.")
    for url in plot_urls:
        fetch(server, html.unescape(url))


def mean_milliseconds(server: Server, task: Task) -> tuple[float, float]:
    """Return a task's mean elapsed time, and the mean processor time of the server."""
    rng = random.Random(1)
    for _ in range(WARM_UP_ROUNDS):
        task(server, rng)
    start = time.perf_counter()
    cpu_start = cpu_seconds(server)
    for _ in range(ROUNDS):
        task(server, rng)
    elapsed = time.perf_counter() - start
    cpu = cpu_seconds(server) - cpu_start
    return 1000 * elapsed / ROUNDS, 1000 * cpu / ROUNDS


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    print(f"The target is a ratio under {TARGET_RATIO}.")
    print("datasets  time     search ms  life ms  ratio")
    for copies in arguments.times:
        with serving(prepare_site(arguments.folder, copies, arguments.postgres)) as server:
            search_times = mean_milliseconds(server, search)
            life_times = mean_milliseconds(server, life_with_plots)
        rows = zip(("elapsed", "CPU"), search_times, life_times, strict=True)
        for name, search_ms, life_ms in rows:
            columns = f"{search_ms:9.0f}  {life_ms:7.0f}  {life_ms / search_ms:5.1f}"
            print(f"{BUNDLED_DATASETS * copies:8}  {name:7}  {columns}")


if __name__ == "__main__":
    main()

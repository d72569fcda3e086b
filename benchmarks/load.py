"""Load test on loopback: 32 clients mix searches, plots, exports and staff writes for a minute.

The searches first run alone, to show how much the other clients slow them down.
Run: .venv/bin/python benchmarks/load.py FOLDER [--postgres URL]
"""

import random
import statistics
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from sites import BUNDLED_DATASETS, Server, Site, argument_parser, prepare_site, serving

WARM_UP_SECONDS = 5
SEARCH_ALONE_SECONDS = 15
MIXED_SECONDS = 60
WORKERS = 2
TARGET_MEGABYTES = 250
CLIENTS = {"search": 18, "plot": 8, "export": 4, "write": 2}  # How many clients of each kind.


class Sample(NamedTuple):
    """The outcome of one request."""

    status: int  # 0 if the connection failed.
    seconds: float


class LoadTest:
    """Sends random requests to one server.

    Each of ``search``, ``plot``, ``export`` and ``write`` sends one request and returns its status.
    """

    def __init__(self, site: Site, server: Server) -> None:
        self.server = server
        self.token = site.staff_token()
        datasets = server.get_json("/api/v1/datasets/?has=strain_life&page_size=60")["results"]
        self.slugs = [dataset["slug"] for dataset in datasets]
        self.senders: dict[str, Callable[[random.Random], int]] = {
            "search": self.search,
            "plot": self.plot,
            "export": self.export,
            "write": self.write,
        }

    def search(self, rng: random.Random) -> int:
        bounds = f"uts_min={rng.uniform(200, 550):.1f}&elongation_min={rng.uniform(1, 12):.1f}"
        words = rng.choice(["a356", "gray+iron", "cf8m", "65-45-12", "astm+a536"])
        query = rng.choice([f"{bounds}&ordering=-yield_strength", f"q={words}"])
        status, _ = self.server.request(f"/?{query}")
        return status

    def plot(self, rng: random.Random) -> int:
        """Plot three datasets chosen at random, so that no cache has the plot."""
        query = "&".join(f"dataset={slug}" for slug in rng.sample(self.slugs, 3))
        status, _ = self.server.request(f"/compare/plots/strain-life.svg?{query}")
        return status

    def export(self, rng: random.Random) -> int:
        slug = rng.choice(self.slugs)
        strength = rng.uniform(400, 600)
        query = f"uts_min={strength:.1f}&uts_max={strength + 1:.1f}"
        routes = [
            f"{slug}/export/abaqus/?poisson_ratio=0.3",
            f"{slug}/export/pdf/",
            f"export/csv/?{query}",
            f"export/xlsx/?{query}",
        ]
        status, _ = self.server.request(f"/api/v1/datasets/{rng.choice(routes)}")
        return status

    def write(self, rng: random.Random) -> int:
        path = f"/api/v1/datasets/{rng.choice(self.slugs)}/"
        status, _ = self.server.patch_json(path, {"sample": f"Synthetic {time.time()}"}, self.token)
        return status

    def run(self, clients: dict[str, int], seconds: float) -> dict[str, list[Sample]]:
        """Run the given number of clients of each kind, in threads. Return the samples by kind."""
        samples: dict[str, list[Sample]] = {kind: [] for kind in clients}
        end = time.monotonic() + seconds

        def run_client(seed: int, kind: str) -> None:
            rng = random.Random(seed)
            while time.monotonic() < end:
                start = time.monotonic()
                try:
                    status = self.senders[kind](rng)
                except OSError:
                    status = 0
                samples[kind].append(Sample(status, time.monotonic() - start))

        client_kinds = list(Counter(clients).elements())
        with ThreadPoolExecutor(len(client_kinds)) as pool:
            futures = [
                pool.submit(run_client, seed, kind) for seed, kind in enumerate(client_kinds)
            ]
            for future in futures:
                future.result()  # Raises any exception of that thread.
        return samples


def percentile_95(samples: list[Sample]) -> float:
    seconds = [sample.seconds for sample in samples]
    return statistics.quantiles(seconds, n=20, method="inclusive")[-1]


def print_row(name: str, samples: list[Sample], duration: float) -> None:
    rate = len(samples) / duration
    median = statistics.median(sample.seconds for sample in samples)
    errors = Counter(sample.status for sample in samples if sample.status != 200)
    print(f"{name:12} {rate:8.1f} {median:9.2f} {percentile_95(samples):7.2f}  {dict(errors) or 0}")


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    for copies in arguments.times:
        site = prepare_site(arguments.folder, copies, arguments.postgres)
        print(f"\n{BUNDLED_DATASETS * copies:,} datasets on {site.vendor}, {WORKERS} workers")
        print("kind            req/s  median s  95th s  errors")
        with serving(site, WORKERS) as server:
            test = LoadTest(site, server)
            test.run(CLIENTS, WARM_UP_SECONDS)  # Makes the workers import their libraries.
            alone = test.run({"search": CLIENTS["search"]}, SEARCH_ALONE_SECONDS)["search"]
            print_row("search alone", alone, SEARCH_ALONE_SECONDS)
            mixed = test.run(CLIENTS, MIXED_SECONDS)
            peak = server.peak_megabytes()

        all_samples = []
        for kind, samples in mixed.items():
            print_row(kind, samples, MIXED_SECONDS)
            all_samples += samples
        print_row("all", all_samples, MIXED_SECONDS)
        slowdown = percentile_95(mixed["search"]) / percentile_95(alone)
        print(f"Under mixed load, the searches' 95th percentile is {slowdown:.2f} times as long.")
        print(f"Peak worker memory: {peak:.0f} MB, {peak / TARGET_MEGABYTES:.2f} of the target.")


if __name__ == "__main__":
    main()

"""32 clients for a minute on loopback, mixing searches, plots, exports and staff writes.

The searches first run for a while without the other clients, to show what those cost them.
Run: .venv/bin/python benchmarks/load.py FOLDER [--postgres URL]
"""

import json
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from sites import BUNDLED, Server, Site, options, serving, site_of

SECONDS, ALONE_SECONDS, WORKERS, MOST_MEGABYTES = 60, 15, 2, 250
CLIENTS = {"search": 18, "plot": 8, "export": 4, "write": 2}
Sample = tuple[int, float]  # A status, and the seconds that it took.


class Work:
    def __init__(self, site: Site, server: Server) -> None:
        self.server, self.token = server, site.staff_token()
        listed = json.loads(server.request("/api/v1/datasets/?has=strain_life&page_size=60")[1])
        self.slugs = [own["slug"] for own in listed["results"]]
        self.kinds: dict[str, Callable[[random.Random], int]] = {
            "search": self.search,
            "plot": self.plot,
            "export": self.export,
            "write": self.write,
        }

    def search(self, chance: random.Random) -> int:
        bounds = (
            f"uts_min={chance.uniform(200, 550):.1f}&elongation_min={chance.uniform(1, 12):.1f}"
        )
        words = chance.choice(["a356", "gray+iron", "cf8m", "65-45-12", "astm+a536"])
        query = chance.choice([f"{bounds}&ordering=-yield_strength", f"q={words}"])
        return self.server.request(f"/?{query}")[0]

    def plot(self, chance: random.Random) -> int:
        """Three datasets at random make a plot that no cache holds."""
        query = "&".join(f"dataset={slug}" for slug in chance.sample(self.slugs, 3))
        return self.server.request(f"/compare/plots/strain-life.svg?{query}")[0]

    def export(self, chance: random.Random) -> int:
        one, low = f"{chance.choice(self.slugs)}/export", chance.uniform(400, 600)
        many = f"?uts_min={low:.1f}&uts_max={low + 1:.1f}"
        routes = [
            f"{one}/abaqus/?poisson_ratio=0.3",
            f"{one}/pdf/",
            f"export/csv/{many}",
            f"export/xlsx/{many}",
        ]
        return self.server.request(f"/api/v1/datasets/{chance.choice(routes)}")[0]

    def write(self, chance: random.Random) -> int:
        return self.server.request(
            f"/api/v1/datasets/{chance.choice(self.slugs)}/",
            "PATCH",
            json.dumps({"sample": f"Synthetic {time.time()}"}),
            Authorization=f"Token {self.token}",
            Content_Type="application/json",
        )[0]

    def run(self, clients: dict[str, int], seconds: float) -> dict[str, list[Sample]]:
        samples: dict[str, list[Sample]] = {kind: [] for kind in clients}
        end = time.monotonic() + seconds

        def client(number: int, kind: str) -> None:
            chance = random.Random(number)
            while (start := time.monotonic()) < end:
                try:
                    status = self.kinds[kind](chance)
                except OSError:
                    status = 0
                samples[kind].append((status, time.monotonic() - start))

        kinds = list(Counter(clients).elements())
        with ThreadPoolExecutor(len(kinds)) as pool:
            list(pool.map(client, range(len(kinds)), kinds))
        return samples


def report(name: str, samples: list[Sample], seconds: float) -> float:
    times = [own for _, own in samples]
    errors = Counter(status for status, _ in samples if status != 200)
    slow = statistics.quantiles(times, n=20, method="inclusive")[-1]
    figures = f"{len(times) / seconds:8.1f} {statistics.median(times):9.2f} {slow:7.2f}"
    print(f"{name:12} {figures}  {dict(errors) or 0}")
    return slow


def main() -> None:
    given = options(__doc__).parse_args()
    for times in given.times:
        site = site_of(given.folder, times, given.postgres)
        print(f"\n{BUNDLED * times:,} datasets on {site.vendor}, {WORKERS} workers")
        print("kind         a second  median s  95th s  errors")
        with serving(site, WORKERS) as server:
            work = Work(site, server)
            work.run(CLIENTS, 5)  # Loads the libraries.
            alone = work.run({"search": CLIENTS["search"]}, ALONE_SECONDS)["search"]
            unhindered = report("search alone", alone, ALONE_SECONDS)
            mixed = work.run(CLIENTS, SECONDS)
            slow = {kind: report(kind, samples, SECONDS) for kind, samples in mixed.items()}
            report("all", [own for samples in mixed.values() for own in samples], SECONDS)
            megabytes = server.peak_megabytes()
        print(
            f"The searches' 95th percentile is {slow['search'] / unhindered:.2f} of theirs alone."
        )
        print(f"Worker's peak: {megabytes:.0f} MB, {megabytes / MOST_MEGABYTES:.2f} of the target.")


if __name__ == "__main__":
    main()

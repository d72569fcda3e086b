"""The finder page against Datasette, which serves the same datasets as one indexed flat table.

Run: .venv/bin/python benchmarks/finder_speed.py FOLDER --datasette PROGRAM [--postgres URL]
"""

import os
import random
import statistics
from contextlib import ExitStack

from sites import BUNDLED, flat_table, options, running, serving, site_of

WARM_UP, REQUESTS = 10, 60
FINDER = "/?uts_min={:.2f}&elongation_min={:.2f}&ordering=-yield_strength"
DATASETTE = (
    "/flat/datasets?uts__gte={:.2f}&elongation__gte={:.2f}&_sort_desc=yield_strength&_size=50"
    "&_facet=family&_facet=process&_facet=source"
)
# By default it also probes every column for facets, and gives up on a slow one.
SETTINGS = "--setting suggest_facets off --setting facet_time_limit_ms 5000"


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--datasette", required=True, help="the datasette program")
    given = parser.parse_args()
    print("datasets  server      median ms  95th ms  median against Datasette's")
    for times in given.times:
        sites = [site_of(given.folder, times, url) for url in dict.fromkeys(["", given.postgres])]
        command = [given.datasette, str(flat_table(sites[0])), "-p", "PORT", *SETTINGS.split()]
        with ExitStack() as stack:
            yardstick = stack.enter_context(running(command, dict(os.environ), "/"))
            servers = {"Datasette": (yardstick, DATASETTE)} | {
                site.vendor: (stack.enter_context(serving(site)), FINDER) for site in sites
            }
            chance = random.Random(1)
            seconds: dict[str, list[float]] = {name: [] for name in servers}
            for _ in range(WARM_UP + REQUESTS):  # In turns, so that noise falls on all alike.
                bounds = chance.uniform(200, 550), chance.uniform(1, 12)
                for name, (server, address) in servers.items():
                    seconds[name].append(server.seconds(address.format(*bounds)))
        medians = {name: statistics.median(own[WARM_UP:]) for name, own in seconds.items()}
        for name, median in medians.items():
            slow = statistics.quantiles(seconds[name][WARM_UP:], n=20)[-1]
            ratio = median / medians["Datasette"]
            figures = f"{1000 * median:9.0f}  {1000 * slow:7.0f}  {ratio:.2f}"
            print(f"{BUNDLED * times:8}  {name:10}  {figures}")


if __name__ == "__main__":
    main()

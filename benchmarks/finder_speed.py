"""Time the finder against Datasette, which serves the same datasets as one indexed table.

Run: .venv/bin/python benchmarks/finder_speed.py FOLDER --datasette PROGRAM [--postgres URL]
"""

import os
import random
import sqlite3
import statistics
from contextlib import ExitStack, closing
from pathlib import Path

from sites import BUNDLED_DATASETS, Site, argument_parser, prepare_site, running, serving

WARM_UP_REQUESTS = 10
TIMED_REQUESTS = 60
FINDER_COLUMNS = ("uts", "yield_strength", "elongation", "hardness_brinell")
FINDER_URL = "/?uts_min={uts:.2f}&elongation_min={elongation:.2f}&ordering=-yield_strength"
DATASETTE_URL = (
    "/flat/datasets?uts__gte={uts:.2f}&elongation__gte={elongation:.2f}"
    "&_sort_desc=yield_strength&_size=50&_facet=family&_facet=process&_facet=source"
)
# By default Datasette also probes every column for facets, and gives up on a slow one.
DATASETTE_SETTINGS = "--setting suggest_facets off --setting facet_time_limit_ms 5000"


def write_flat_table(site: Site) -> Path:
    """Write an SQLite site's datasets as one indexed table, with the finder's columns."""
    path = site.folder / "flat.db"
    path.unlink(missing_ok=True)
    numbers = ", ".join(
        f"(SELECT number FROM cads.alloys_indexentry WHERE dataset_id = d.id AND key = '{key}' "
        f"AND is_room ORDER BY rank, id LIMIT 1) AS {key}"
        for key in FINDER_COLUMNS
    )
    columns = ", ".join(f"{key} REAL" for key in FINDER_COLUMNS)
    with closing(sqlite3.connect(path)) as database:
        database.execute("ATTACH ? AS cads", [str(site.folder / "cads.sqlite3")])
        database.executescript(f"""
            CREATE TABLE datasets (slug TEXT PRIMARY KEY, grade TEXT, condition TEXT,
                standard TEXT, family TEXT, process TEXT, source TEXT, {columns});
            INSERT INTO datasets SELECT d.slug, g.name, d.condition, d.standard, f.name, p.name,
                s.name, {numbers}
            FROM cads.alloys_dataset d JOIN cads.alloys_grade g ON g.id = d.grade_id
            JOIN cads.alloys_family f ON f.id = g.family_id
            JOIN cads.alloys_source s ON s.id = d.source_id
            LEFT JOIN cads.alloys_process p ON p.id = d.process_id;
        """)
        for column in (*FINDER_COLUMNS, "family", "process", "source"):
            database.execute(f"CREATE INDEX by_{column} ON datasets ({column})")
        database.execute("ANALYZE main")
    return path


def time_searches(sites: list[Site], datasette: str) -> dict[str, list[float]]:
    """Return the seconds of each search, by server. The first site must be the SQLite one."""
    flat_table = write_flat_table(sites[0])
    command = [datasette, str(flat_table), "-p", "PORT", *DATASETTE_SETTINGS.split()]
    with ExitStack() as stack:
        datasette_server = stack.enter_context(running(command, dict(os.environ), "/"))
        servers = {"Datasette": (datasette_server, DATASETTE_URL)}
        for site in sites:
            servers[site.vendor] = (stack.enter_context(serving(site)), FINDER_URL)

        rng = random.Random(1)
        seconds: dict[str, list[float]] = {name: [] for name in servers}
        for _ in range(WARM_UP_REQUESTS + TIMED_REQUESTS):
            bounds = {"uts": rng.uniform(200, 550), "elongation": rng.uniform(1, 12)}
            # The servers take turns, so that other load on the machine affects all alike.
            for name, (server, url) in servers.items():
                seconds[name].append(server.time_get(url.format(**bounds)))
    return {name: samples[WARM_UP_REQUESTS:] for name, samples in seconds.items()}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--datasette", required=True, help="the datasette program")
    arguments = parser.parse_args()
    print("datasets  server      median ms  95th ms  median relative to Datasette's")
    for copies in arguments.times:
        sites = [prepare_site(arguments.folder, copies)]
        if arguments.postgres:
            sites.append(prepare_site(arguments.folder, copies, arguments.postgres))
        seconds = time_searches(sites, arguments.datasette)
        datasette_median = statistics.median(seconds["Datasette"])
        for name, samples in seconds.items():
            median = statistics.median(samples)
            percentile_95 = statistics.quantiles(samples, n=20)[-1]
            print(
                f"{BUNDLED_DATASETS * copies:8}  {name:10}  {1000 * median:9.0f}  "
                f"{1000 * percentile_95:7.0f}  {median / datasette_median:.2f}"
            )


if __name__ == "__main__":
    main()

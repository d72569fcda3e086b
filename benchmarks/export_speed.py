"""Time the largest exports, watch the worker's memory, and time pages at 100 times the data.

Run as: python benchmarks/export_speed.py FOLDER [--postgres URL]
"""

import statistics

from measuring import FIGURES, Request, narrowed, timed
from sites import Server, options, serving, site_of

from cads.exports.formats import FORMATS, MOST_DATASETS, MOST_DATASHEETS

MOST_MEGABYTES = 250
ROUNDS = 15
IRON = "65-45-12-as-cast-shah-tartaglia-2015"
STEEL = "ca6nm-air-cooled-from-1950-f-t-kubota-ca6nm"  # It has most plots, and borrows.
PAGES = {
    "Datasheet": f"/datasets/{IRON}/",
    "Datasheet, lacking a constant": f"/datasets/{STEEL}/",
    "Datasheet, borrowing": f"/datasets/{STEEL}/?fill=true",
    "Card": f"/api/v1/datasets/{IRON}/export/abaqus/",
    "Card, borrowing": f"/api/v1/datasets/{STEEL}/export/abaqus/?fill=true",
    "Card, gray iron, borrowing": (
        "/api/v1/datasets/class-40-as-cast-shah-tartaglia-2015/export/abaqus/?fill=true"
    ),
    "Life page": "/fatigue/",
    "Life page, estimating": f"/fatigue/?dataset={STEEL}&estimate=true",
    "Candidates page": "/fatigue/candidates/",
    "Defects page": "/fatigue/defects/",
}


def compare_pages(bundled: Server, large: Server) -> None:
    for server in (bundled, large):
        server.seconds("/help/")  # Loads the program, so that a first time is the page's own.
    for name, path in PAGES.items():
        first, *rounds = ((bundled.seconds(path), large.seconds(path)) for _ in range(ROUNDS + 1))
        small, big = (1000 * statistics.median(own) for own in zip(*rounds, strict=True))
        print(
            f"{name:32}{big:5.0f} ms, {big / small:.2f} of the bundled catalogue's {small:.0f} ms; "
            f"first {1000 * first[1]:.0f} ms"
        )


def time_exports(server: Server, times: int) -> None:
    # Datasets with strain-life constants are the fullest.
    search, count = narrowed(server, "has=strain_life", MOST_DATASETS)
    copies = range(1, min(times, MOST_DATASHEETS + 1))
    plotted = "&".join(f"source=kubota-ca6nm-synthetic-{copy}" for copy in copies)
    for path in ("/", f"/datasets/{IRON}/", f"/fatigue/datasets/{IRON}/cyclic.svg"):
        server.seconds(path)
    for key, entry in FORMATS.items():
        is_datasheet = entry.most_over_http == MOST_DATASHEETS
        query, size = (plotted, len(copies)) if is_datasheet else (search, count)
        path = f"/api/v1/datasets/export/{key}/?{query}" + f"&{FIGURES}" * entry.is_card
        timing, peak = timed(server, Request(path)), server.peak_megabytes()
        print(
            f"{key:16}{size:5,} datasets {timing}; "
            f"peak {peak:.0f} MB, {peak / MOST_MEGABYTES:.2f} of the target",
            flush=True,
        )


def main() -> None:
    given = options(__doc__).parse_args()
    times = max(given.times)
    bundled, large = (site_of(given.folder, own, given.postgres) for own in (1, times))
    print(f"{large.vendor}, {times} times the bundled catalogue")
    with serving(large) as server:
        with serving(bundled) as yardstick:
            compare_pages(yardstick, server)
        time_exports(server, times)


if __name__ == "__main__":
    main()

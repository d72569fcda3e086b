"""Time the largest exports, watch the worker's memory, and time pages at 100 times the data.

Run as: python benchmarks/export_speed.py FOLDER [--postgres URL]
"""

import json
import statistics

from measuring import FIGURES, Request, narrowed, timed
from sites import Server, Site, options, serving, site_of

from cads.exports.formats import FORMATS, MOST_DATASETS, MOST_DATASHEETS

MOST_MEGABYTES = 250
ROUNDS = 15
IRON = "65-45-12-as-cast-shah-tartaglia-2015"
STEEL = "ca6nm-air-cooled-from-1950-f-t-kubota-ca6nm"  # It has most plots, and borrows.
LENDER = "class-40-as-cast-shah-tartaglia-2015"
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


def compare_after_edits(sites: list[tuple[Site, Server]]) -> None:
    """Time a card that borrows, straight after a lender's strength has changed."""
    tokens = [site.staff_token() for site, _ in sites]

    def seconds(server: Server, token: str, strength: int) -> float:
        path = f"/api/v1/datasets/{LENDER}/"
        values = json.loads(server.request(path)[1])["values"]
        for value in values:
            if value["property"] == "uts":
                value.update(as_published=f"{strength} MPa", value=strength, low=None, high=None)
        headers = {"Authorization": f"Token {token}", "Content_Type": "application/json"}
        status, content = server.request(path, "PATCH", json.dumps({"values": values}), **headers)
        if status != 200:
            raise SystemExit(f"The edit was refused: {content[:300]!r}")
        return server.seconds(PAGES["Card, gray iron, borrowing"])

    rounds = [
        [
            seconds(server, token, 300 + step)
            for (_, server), token in zip(sites, tokens, strict=True)
        ]
        for step in range(ROUNDS)
    ]
    small, big = (1000 * statistics.median(own) for own in zip(*rounds, strict=True))
    print(f"{'Card, after an edit':32}{big:5.0f} ms, {big / small:.2f} of {small:.0f} ms")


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
            compare_after_edits([(bundled, yardstick), (large, server)])
        time_exports(server, times)


if __name__ == "__main__":
    main()

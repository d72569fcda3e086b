"""Time the largest exports, watch the worker's memory, and time pages at 100 times the data.

Run as: python benchmarks/export_speed.py FOLDER [--postgres URL]
"""

import statistics

from measuring import Request, time_request
from sites import Server, Site, argument_parser, prepare_site, serving

from cads.exports.formats import FORMATS, MAX_DATASETS, MAX_DATASHEETS

TARGET_MEGABYTES = 250
ROUNDS = 15
IRON = "65-45-12-as-cast-shah-tartaglia-2015"
GRAY_IRON = "class-40-as-cast-shah-tartaglia-2015"
# This steel has the most plots of any dataset. Its card borrows constants from other datasets.
STEEL = "ca6nm-air-cooled-from-1950-f-t-kubota-ca6nm"
# Supplies the constants that a dataset may lack, so that every card can be written.
CARD_CONSTANTS = "fill=true&elastic_modulus=100+GPa&poisson_ratio=0.3&density=7000"
PAGES = {
    "Datasheet": f"/datasets/{IRON}/",
    "Datasheet, lacking a constant": f"/datasets/{STEEL}/",
    "Datasheet, borrowing": f"/datasets/{STEEL}/?fill=true",
    "Card": f"/api/v1/datasets/{IRON}/export/abaqus/",
    "Card, borrowing": f"/api/v1/datasets/{STEEL}/export/abaqus/?fill=true",
    "Card, gray iron, borrowing": f"/api/v1/datasets/{GRAY_IRON}/export/abaqus/?fill=true",
    "Life page": "/fatigue/",
    "Life page, estimating": f"/fatigue/?dataset={STEEL}&estimate=true",
    "Candidates page": "/fatigue/candidates/",
    "Defects page": "/fatigue/defects/",
}


def median_milliseconds(rounds: list[tuple[float, float]]) -> tuple[float, float]:
    """Return the median of each catalogue in ms, from (bundled, large) pairs of seconds."""
    bundled_seconds, large_seconds = zip(*rounds, strict=True)
    return 1000 * statistics.median(bundled_seconds), 1000 * statistics.median(large_seconds)


def compare_pages(bundled: Server, large: Server) -> None:
    """Time each page, alternating between the bundled catalogue and the large one."""
    for server in (bundled, large):
        server.time_get("/help/")  # Warm up, so that start-up time is not counted for a page.
    for name, path in PAGES.items():
        bundled.time_get(path)
        first_seconds = large.time_get(path)
        rounds = [(bundled.time_get(path), large.time_get(path)) for _ in range(ROUNDS)]
        bundled_ms, large_ms = median_milliseconds(rounds)
        print(
            f"{name:32}{large_ms:5.0f} ms, {large_ms / bundled_ms:.2f} of the bundled catalogue's "
            f"{bundled_ms:.0f} ms; first {1000 * first_seconds:.0f} ms"
        )


def time_card_after_edit(server: Server, token: str, strength: int) -> float:
    """Set the gray iron's tensile strength in MPa, then time its card, which borrows constants."""
    path = f"/api/v1/datasets/{GRAY_IRON}/"
    values = server.get_json(path)["values"]
    for value in values:
        if value["property"] == "uts":
            value.update(as_published=f"{strength} MPa", value=strength, low=None, high=None)
    status, content = server.patch_json(path, {"values": values}, token)
    if status != 200:
        raise SystemExit(f"The edit failed: {content[:300]!r}")
    return server.time_get(PAGES["Card, gray iron, borrowing"])


def compare_after_edits(
    bundled_site: Site, bundled: Server, large_site: Site, large: Server
) -> None:
    """Time a card on both catalogues straight after an edit, which makes their caches stale."""
    bundled_token = bundled_site.staff_token()
    large_token = large_site.staff_token()
    rounds = []
    for strength in range(300, 300 + ROUNDS):
        bundled_seconds = time_card_after_edit(bundled, bundled_token, strength)
        large_seconds = time_card_after_edit(large, large_token, strength)
        rounds.append((bundled_seconds, large_seconds))
    bundled_ms, large_ms = median_milliseconds(rounds)
    name = "Card, after an edit"
    print(f"{name:32}{large_ms:5.0f} ms, {large_ms / bundled_ms:.2f} of {bundled_ms:.0f} ms")


def narrow_search(server: Server, query: str, max_matches: int) -> tuple[str, int]:
    """Add the smallest ``uts_min`` filter that leaves at most ``max_matches`` datasets.

    Return the new query string and its number of matches.
    """

    def count(strength: float) -> int:
        path = f"/api/v1/datasets/?{query}&uts_min={strength}&page_size=1"
        return int(server.get_json(path)["count"])

    low, high = 0.0, 4096.0  # MPa
    for _ in range(16):
        middle = (low + high) / 2
        if count(middle) > max_matches:
            low = middle
        else:
            high = middle
    return f"{query}&uts_min={high}", count(high)


def time_exports(server: Server, times: int) -> None:
    """Time the largest download in each format, from ``times`` copies of the catalogue."""
    # Datasets with strain-life constants have the most values.
    fullest_query, fullest_count = narrow_search(server, "has=strain_life", MAX_DATASETS)
    # The slowest datasheets are the synthetic copies of STEEL.
    copy_numbers = range(1, min(times, MAX_DATASHEETS + 1))
    steels_query = "&".join(f"source=kubota-ca6nm-synthetic-{number}" for number in copy_numbers)

    # Load what a busy worker would have in memory already.
    for path in ("/", f"/datasets/{IRON}/", f"/fatigue/datasets/{IRON}/cyclic.svg"):
        server.time_get(path)

    for key, export_format in FORMATS.items():
        if export_format.max_datasets_per_download == MAX_DATASHEETS:
            query, count = steels_query, len(copy_numbers)
        else:
            query, count = fullest_query, fullest_count
        if export_format.is_card:
            query += f"&{CARD_CONSTANTS}"
        timing = time_request(server, Request(f"/api/v1/datasets/export/{key}/?{query}"))
        peak = server.peak_megabytes()
        print(
            f"{key:16}{count:5,} datasets {timing}; "
            f"peak {peak:.0f} MB, {peak / TARGET_MEGABYTES:.2f} of the target",
            flush=True,
        )


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    times = max(arguments.times)
    bundled_site = prepare_site(arguments.folder, 1, arguments.postgres)
    large_site = prepare_site(arguments.folder, times, arguments.postgres)
    print(f"{large_site.vendor}, {times} times the bundled catalogue")
    with serving(large_site) as large:
        with serving(bundled_site) as bundled:
            compare_pages(bundled, large)
            compare_after_edits(bundled_site, bundled, large_site, large)
        time_exports(large, times)


if __name__ == "__main__":
    main()

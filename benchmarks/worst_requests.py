"""Time the slowest calculations and uploads that the limits allow. Exports have their own script.

Run as: python benchmarks/worst_requests.py FOLDER [--postgres URL] [--only WORD]
"""

import json
from collections.abc import Callable
from functools import cache

from measuring import Request, time_request
from sites import Server, largest_site_and_keywords, serving
from worst_files import (
    MAX_HISTORY_POINTS,
    MAX_NODES,
    MAX_UPLOAD_BYTES,
    alternating_stresses,
    text_file,
    workbook_file,
)

IRON = {"dataset": "65-45-12-as-cast-shah-tartaglia-2015"}
API = "/api/v1/fatigue"
MAX_RANKED_LIVES = 3000  # The site's limit on datasets times load cases.
MAX_WORKBOOK_ROWS = 2**20 - 1  # Excel's limit, minus the heading row.
POROSITY_FIELDS = {
    "stress_amplitude": "160",
    "diameter": "8",
    "section_area": "5000",
    "surface_area": "60",
    "elastic_modulus": "74 GPa",
    "yield_strength": "292",
}
NODE_HEADINGS = ["Node", "Stress amplitude (MPa)", "Mean stress (MPa)"]

# Maps a case's name to a function that builds its request. Requests are too large to keep them all.
Cases = dict[str, Callable[[], Request]]

cached_stresses = cache(alternating_stresses)


def post_json(route: str, body: dict[str, object], status: int = 200) -> Request:
    return Request(f"{API}/{route}/", json.dumps(body).encode(), expected_status=status)


def upload(path: str, content: bytes, fields: dict[str, str], status: int = 200) -> Request:
    """Return a multipart request with a file and other fields, for the API or for a page."""
    part_start = "--edge\r\nContent-Disposition: form-data"
    head = ""
    for name, text in fields.items():
        head += f'{part_start}; name="{name}"\r\n\r\n{text}\r\n'
    file_field = "file" if path.startswith(API) else "upload"
    head += f'{part_start}; name="{file_field}"; filename="a"\r\n\r\n'
    body = head.encode() + content + b"\r\n--edge--\r\n"
    return Request(path, body, "multipart/form-data; boundary=edge", status)


def history_cases() -> Cases:
    def damage(content: bytes, status: int = 200) -> Request:
        return upload(f"{API}/damage/", content, IRON, status)

    def history() -> list[float]:
        return cached_stresses(MAX_HISTORY_POINTS)

    def history_file(line_format: str = "{},{:.10f}", headings: str = "Time,Stress (MPa)") -> bytes:
        lines = (line_format.format(time, stress) for time, stress in enumerate(history()))
        return text_file(headings, lines)

    def with_decimal_commas() -> bytes:
        return history_file("{};{:.10f}", "Time;Stress (MPa)").replace(b".", b",")

    def with_grouped_digits() -> bytes:
        """Write numbers such as "1 000.250", by turning each stress's sign into a decimal point."""
        return history_file("{},1 000{:+.0f}").replace(b"+", b".").replace(b"-", b".")

    def with_many_columns() -> bytes:
        headings = "Stress (MPa)" + "".join(f";Gauge {number}" for number in range(1000))
        return text_file(headings, ["-90" + ";1" * 1000] * 25_000)

    def with_long_cells() -> bytes:
        line = "90,1" + " " * 100_000 + "!"
        return text_file("Stress (MPa),Note", [line] * 500)

    def workbook() -> bytes:
        return workbook_file(["Time", "Stress (MPa)"], MAX_WORKBOOK_ROWS)

    return {
        "rainflow, JSON": lambda: post_json("rainflow", {"history": history()}),
        "damage, JSON": lambda: post_json("damage", {**IRON, "history": history()}),
        "rainflow, CSV": lambda: upload(f"{API}/rainflow/", history_file(), {}),
        "history page, CSV": lambda: upload("/fatigue/history/", history_file(), IRON),
        "damage, decimal commas": lambda: damage(with_decimal_commas()),
        "damage, a unit in each cell": lambda: damage(history_file('{},"{:.4f} MPa"')),
        "damage, grouped digits": lambda: damage(with_grouped_digits(), status=400),
        "damage, workbook": lambda: damage(workbook()),
        "damage, 1,000 columns": lambda: damage(with_many_columns()),
        "damage, long cells": lambda: damage(with_long_cells()),
        "damage, one row": lambda: damage(b"1," * (MAX_UPLOAD_BYTES // 2), status=400),
    }


def node_cases() -> Cases:
    def nodes(content: bytes) -> Request:
        return upload(f"{API}/nodes/", content, IRON)

    def wide_text() -> bytes:
        """Write ten unused columns after the three that are read, with decimal commas."""
        lines = (
            f"{node};{abs(stress):.4f};{stress:.4f}" + f";{stress:.2f}" * 10
            for node, stress in enumerate(cached_stresses(MAX_NODES))
        )
        return text_file(";".join(NODE_HEADINGS + ["x"] * 10), lines).replace(b".", b",")

    def workbook(unused_columns: int) -> bytes:
        return workbook_file(NODE_HEADINGS + ["x"] * unused_columns, MAX_NODES)

    download = IRON | {"download": "true"}
    return {
        "nodes, 13 columns": lambda: nodes(wide_text()),
        "nodes page, 13 columns, download": lambda: upload(
            "/fatigue/nodes/", wide_text(), download
        ),
        "nodes, workbook": lambda: nodes(workbook(unused_columns=0)),
        "nodes, workbook of 300 MB": lambda: nodes(workbook(unused_columns=14)),
    }


def fit_cases() -> Cases:
    def fit(content: bytes, status: int = 200) -> Request:
        return upload(f"{API}/fit/", content, {}, status)

    def tensile_curve() -> bytes:
        lines = []
        for step in range(200_000):
            strain = step / 2e6
            stress = min(2e5 * strain, 400 + 900 * strain)
            lines.append(f"{strain:.9f},{stress:.5f}" + ",1.25" * 45)
        return text_file("Strain,Stress (MPa)" + ",x" * 45, lines)

    def specimens(headings: str, line_format: str) -> bytes:
        """Write 10,000 fatigue tests that follow a made-up curve, with scatter in the stress."""
        lines = []
        for index, noise in enumerate(cached_stresses(10_000)):
            cycles = 100 * 10 ** (index / 2500)
            stress = 900 * cycles**-0.09
            strain = stress / 2e5 + 0.3 * cycles**-0.6
            lines.append(
                line_format.format(
                    strain=strain, stress=stress + noise / 30, cycles=cycles, run_out=index % 2
                )
            )
        return text_file(headings, lines)

    def strain_life_tests() -> bytes:
        headings = "Strain amplitude,Stress amplitude (MPa),Cycles,Run-out"
        return specimens(headings, "{strain:.6f},{stress:.2f},{cycles:.0f},0")

    def tests_with_run_outs() -> bytes:
        headings = "Stress amplitude (MPa),Cycles,Run-out"
        return specimens(headings, "{stress:.2f},{cycles:.0f},{run_out}")

    modulus = {"elastic_modulus": "200 GPa"}
    return {
        "fit page, tensile curve": lambda: upload("/fatigue/fit/", tensile_curve(), {}),
        "fit page, strain-life": lambda: upload("/fatigue/fit/", strain_life_tests(), modulus),
        "fit, run-outs": lambda: fit(tests_with_run_outs()),
        "fit, blank lines": lambda: fit(b"#" + b"\n" * (MAX_UPLOAD_BYTES - 1), status=400),
        "fit, comments": lambda: fit(b"1\n" + b"#\n" * 24_000_000, status=400),
    }


def defect_cases() -> Cases:
    def pores() -> bytes:
        """Write random diameters from 10 to 150 µm, beside 48 unused columns."""
        lines = (f"{3000 / abs(number):.2f}" + ",1.25" * 48 for number in cached_stresses(200_000))
        return text_file("Diameter (µm)" + ",x" * 48, lines)

    multistage = {
        "stress_amplitude": 125,
        "blocks": [{"stress_amplitude": 95 + 3 * level, "cycles": 1} for level in range(20)],
        "repeating": True,
        "coalescence": True,
        "inclusion_size": 30,
        "final_crack": 20,
        "pore_spread": 0.5,
        "samples": 100_000,
    }
    defect = {"stress_amplitude": 80, "defect_size": 400, "target_life": 1e6}
    return {
        "porosity page, counts": lambda: upload("/fatigue/porosity/", pores(), POROSITY_FIELDS),
        "multistage, 20 blocks": lambda: post_json("multistage", multistage),
        "defect, every model": lambda: post_json("defect", defect),
    }


def comparison_cases(server: Server) -> Cases:
    # Datasets with values at several temperatures have the most plots.
    datasets = server.get_json("/api/v1/datasets/?has=temperature_data&page_size=500")["results"]
    originals = list(dict.fromkeys(dataset["slug"].split("-synthetic")[0] for dataset in datasets))
    copies = [f"{slug}-synthetic-{number}" for number in (1, 2, 3) for slug in originals]
    slugs = [*originals, *copies][:11]
    slugs.append(IRON["dataset"])
    query = "&".join(f"dataset={slug}" for slug in slugs)

    load_cases = [
        {"design_life": 10**power, "elastic_stress_amplitude": 400 - 40 * power}
        for power in range(2, 8)
    ]
    candidate_count = server.get_json("/api/v1/datasets/?has=strain_life")["count"]
    status = 200 if candidate_count * len(load_cases) <= MAX_RANKED_LIVES else 400
    return {
        "comparison of 12, PDF": lambda: Request(f"/api/v1/compare/export/pdf/?{query}"),
        "candidates, ranking": lambda: post_json("candidates", {"load_cases": load_cases}, status),
    }


def main() -> None:
    site, keywords = largest_site_and_keywords(__doc__)
    with serving(site) as server:
        cases = history_cases() | node_cases() | fit_cases() | defect_cases()
        cases |= comparison_cases(server)
        for name, build_request in cases.items():
            if any(keyword in name for keyword in keywords):
                request = build_request()
                megabytes = len(request.body or b"") / 10**6
                row = f"{name:34}{megabytes:3.0f} MB {time_request(server, request)}"
                if request.expected_status != 200:
                    row += ", rejected"
                print(row, flush=True)
        print(f"Peak memory: {server.peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()

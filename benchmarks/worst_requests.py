"""Time the slowest calculations and uploads that the limits allow. Exports have their own script.

Run as: python benchmarks/worst_requests.py FOLDER [--postgres URL] [--only WORD]
"""

import json
from collections.abc import Callable, Iterator
from functools import cache

from measuring import Request, timed
from sites import Server, serving, site_and_cases
from worst_files import NODES, POINTS, UPLOAD, table, turning, workbook

IRON = {"dataset": "65-45-12-as-cast-shah-tartaglia-2015"}
API = "/api/v1/fatigue"
MOST_RANKED_LIVES = 3000
PORES = {"stress_amplitude": "160", "diameter": "8", "section_area": "5000", "surface_area": "60"}
PORES |= {"elastic_modulus": "74 GPa", "yield_strength": "292"}
NODE_HEADINGS = ["Node", "Stress amplitude (MPa)", "Mean stress (MPa)"]

Cases = Iterator[tuple[str, Callable[[], Request]]]

stresses = cache(turning)


def posted(route: str, body: dict[str, object], status: int = 200) -> Request:
    return Request(f"{API}/{route}/", json.dumps(body).encode(), status=status)


def upload(path: str, content: bytes, fields: dict[str, str], status: int = 200) -> Request:
    start = '--edge\r\nContent-Disposition: form-data; name="{}"'
    head = "".join(f"{start.format(name)}\r\n\r\n{text}\r\n" for name, text in fields.items())
    head += start.format("file" if path.startswith(API) else "upload") + '; filename="a"\r\n\r\n'
    body = head.encode() + content + b"\r\n--edge--\r\n"
    return Request(path, body, "multipart/form-data; boundary=edge", status)


def histories() -> Cases:
    def damage(content: bytes, status: int = 200) -> Request:
        return upload(f"{API}/damage/", content, IRON, status)

    def timed_lines(shape: str, headings: str = "Time,Stress (MPa)") -> bytes:
        return table(headings, map(shape.format, range(POINTS), stresses(POINTS)))

    yield "rainflow, JSON", lambda: posted("rainflow", {"history": stresses(POINTS)})
    yield "damage, JSON", lambda: posted("damage", {**IRON, "history": stresses(POINTS)})
    yield "rainflow, CSV", lambda: upload(f"{API}/rainflow/", timed_lines("{},{:.10f}"), {})
    yield "history page, CSV", lambda: upload("/fatigue/history/", timed_lines("{},{:.10f}"), IRON)
    yield (
        "damage, decimal commas",
        lambda: damage(timed_lines("{};{:.10f}", "Time;Stress (MPa)").replace(b".", b",")),
    )
    yield "damage, a unit in each cell", lambda: damage(timed_lines('{},"{:.4f} MPa"'))
    yield (
        "damage, grouped digits",
        lambda: damage(timed_lines("{},1 000{:+.0f}").replace(b"+", b".").replace(b"-", b"."), 400),
    )
    yield "damage, workbook", lambda: damage(workbook(["Time", "Stress (MPa)"], 2**20 - 1))
    wide = "Stress (MPa)" + "".join(f";Gauge {n}" for n in range(1000))
    yield "damage, 1,000 columns", lambda: damage(table(wide, ["-90" + ";1" * 1000] * 25_000))
    long = "90," + "1" + " " * 100_000 + "!"
    yield "damage, long cells", lambda: damage(table("Stress (MPa),Note", [long] * 500))
    yield "damage, one row", lambda: damage(b"1," * (UPLOAD // 2), 400)


def nodes() -> Cases:
    def lines(extra: int) -> bytes:
        rows = (
            f"{node};{abs(stress):.4f};{stress:.4f}" + f";{stress:.2f}" * extra
            for node, stress in enumerate(stresses(NODES))
        )
        return table(";".join(NODE_HEADINGS + ["x"] * extra), rows).replace(b".", b",")

    download = IRON | {"download": "true"}
    yield "nodes, 13 columns", lambda: upload(f"{API}/nodes/", lines(10), IRON)
    yield "nodes page, 13 columns, download", lambda: upload("/fatigue/nodes/", lines(10), download)
    yield "nodes, workbook", lambda: upload(f"{API}/nodes/", workbook(NODE_HEADINGS, NODES), IRON)
    yield (
        "nodes, workbook of 300 MB",
        lambda: upload(f"{API}/nodes/", workbook(NODE_HEADINGS + ["x"] * 14, NODES), IRON),
    )


def fits() -> Cases:
    def tensile() -> bytes:
        strains = (step / 2e6 for step in range(200_000))
        rows = (f"{e:.9f},{min(2e5 * e, 400 + 900 * e):.5f}" + ",1.25" * 45 for e in strains)
        return table("Strain,Stress (MPa)" + ",x" * 45, rows)

    def specimens(headings: str, shape: str) -> bytes:
        lives = (100 * 10 ** (step / 2500) for step in range(10_000))
        rows = (
            shape.format(stress / 2e5 + 0.3 * life**-0.6, stress + noise / 30, life, place % 2)
            for place, (life, noise) in enumerate(zip(lives, stresses(10_000), strict=True))
            for stress in [900 * life**-0.09]
        )
        return table(headings, rows)

    life = "Stress amplitude (MPa),Cycles,Run-out"
    modulus = {"elastic_modulus": "200 GPa"}
    yield "fit page, tensile curve", lambda: upload("/fatigue/fit/", tensile(), {})
    yield (
        "fit page, strain-life",
        lambda: upload(
            "/fatigue/fit/",
            specimens(f"Strain amplitude,{life}", "{:.6f},{:.2f},{:.0f},0"),
            modulus,
        ),
    )
    yield "fit, run-outs", lambda: upload(f"{API}/fit/", specimens(life, "{1:.2f},{2:.0f},{3}"), {})
    yield "fit, blank lines", lambda: upload(f"{API}/fit/", b"#" + b"\n" * (UPLOAD - 1), {}, 400)
    yield "fit, comments", lambda: upload(f"{API}/fit/", b"1\n" + b"#\n" * 24_000_000, {}, 400)


def defects() -> Cases:
    def pores() -> bytes:
        sizes = (f"{3000 / abs(stress):.2f}" + ",1.25" * 48 for stress in stresses(200_000))
        return table("Diameter (µm)" + ",x" * 48, sizes)

    blocks = [{"stress_amplitude": 95 + 3 * level, "cycles": 1} for level in range(20)]
    loads = {"stress_amplitude": 125, "blocks": blocks, "repeating": True, "coalescence": True}
    sizes = {"inclusion_size": 30, "final_crack": 20, "pore_spread": 0.5, "samples": 100_000}
    question = {"stress_amplitude": 80, "defect_size": 400, "target_life": 1e6}
    yield "porosity page, counts", lambda: upload("/fatigue/porosity/", pores(), PORES)
    yield "multistage, 20 blocks", lambda: posted("multistage", {**loads, **sizes})
    yield "defect, every model", lambda: posted("defect", {**question})


def comparisons(server: Server) -> Cases:
    listed = server.request("/api/v1/datasets/?has=temperature_data&page_size=500")[1]
    slugs = list(
        dict.fromkeys(r["slug"].split("-synthetic")[0] for r in json.loads(listed)["results"])
    )
    copies = [f"{slug}-synthetic-{copy}" for copy in (1, 2, 3) for slug in slugs]
    twelve = "&".join(f"dataset={slug}" for slug in [*[*slugs, *copies][:11], IRON["dataset"]])
    cases = [{"design_life": 10**n, "elastic_stress_amplitude": 400 - 40 * n} for n in range(2, 8)]
    yield "comparison of 12, PDF", lambda: Request(f"/api/v1/compare/export/pdf/?{twelve}")
    usable = json.loads(server.request("/api/v1/datasets/?has=strain_life")[1])["count"]
    status = 200 if usable * len(cases) <= MOST_RANKED_LIVES else 400
    yield "candidates, ranking", lambda: posted("candidates", {"load_cases": cases}, status)


def main() -> None:
    site, words = site_and_cases(__doc__)
    with serving(site) as server:
        for name, build in (*histories(), *nodes(), *fits(), *defects(), *comparisons(server)):
            if any(word in name for word in words):
                request = build()
                refused = ", refused" * (request.status != 200)
                size = len(request.body or b"") / 10**6
                print(f"{name:34}{size:3.0f} MB {timed(server, request)}{refused}", flush=True)
        print(f"Peak memory: {server.peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()

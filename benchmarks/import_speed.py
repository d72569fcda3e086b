"""Time ``cads import`` on synthetic tables of growing size, and measure its peak memory.

Run: .venv/bin/python benchmarks/import_speed.py
"""

import csv
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl

SIZES = (1250, 5000, 20000)
TARGET_SECONDS, TARGET_MEGABYTES = 30, 500  # for 5,000 datasets
COLUMNS = {
    "UTS (MPa)": (480, 620),
    "Yield strength (MPa)": (320, 400),
    "UTS (MPa) @ 300 C": (400, 470),
    "Elongation (%)": (12, 20),
    "HB": (160, 220),
    "E (GPa)": (160, 175),
    "Density (g/cm3)": (7.0, 7.2),
    "C": (3.4, 3.8),
    "Si": (2.35, 2.75),
    "Mn": (0.1, 0.4),
    "P": (0.01, 0.05),
    "Mg": (0.03, 0.05),
}


def write_table(path: Path, size: int) -> None:
    chance = random.Random(1)
    rows: list[list[object]] = [["Family", "Grade", "Source", "Sample", *COLUMNS]]
    for number in range(size):
        figures = (float(f"{chance.uniform(*span):.4g}") for span in COLUMNS.values())
        rows.append(
            ["ductile iron", f"Synthetic {number % 200}", "Synthetic", f"Heat {number}", *figures]
        )
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        return
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for row in rows:
        sheet.append(row)
    workbook.save(path)


def measure(folder: Path, *arguments: str) -> tuple[float, float]:
    """Return the seconds and peak megabytes of one command."""
    environment = {k: v for k, v in os.environ.items() if k != "DATABASE_URL"}
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "cads", *arguments],
        env=environment | {"CADS_DATA_DIR": str(folder)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"cads {' '.join(arguments)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        measure(scratch / "empty", "clearsessions")
        start_up, _ = measure(scratch / "empty", "clearsessions")
        first = None
        print("file  datasets  seconds  MB   time per dataset, against the first row")
        for suffix, size in [*(("csv", size) for size in SIZES), ("xlsx", 5000)]:
            table = scratch / f"{size}.{suffix}"
            write_table(table, size)
            folder = shutil.copytree(scratch / "empty", scratch / f"{size}-{suffix}")
            seconds, megabytes = measure(folder, "import", str(table), "--publish")
            each = (seconds - start_up) / size
            first = first or each
            shares = f"{seconds / TARGET_SECONDS:.2f} of the time target, "
            shares += f"{megabytes / TARGET_MEGABYTES:.2f} of memory"
            row = f"{suffix:5} {size:8} {seconds:8.1f} {megabytes:4.0f}  {each / first:.2f}"
            print(row, shares * (size == 5000))


if __name__ == "__main__":
    main()

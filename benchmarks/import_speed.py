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

# The file type and the number of datasets of each table.
CASES = (("csv", 1250), ("csv", 5000), ("csv", 20000), ("xlsx", 5000))
# The targets apply to a table of TARGET_SIZE datasets.
TARGET_SIZE = 5000
TARGET_SECONDS = 30
TARGET_MEGABYTES = 500
# Each column's heading, and the range that its random numbers are drawn from.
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
    """Write a CSV file or a workbook, according to the path's suffix, with ``size`` datasets."""
    rng = random.Random(1)
    rows: list[list[object]] = [["Family", "Grade", "Source", "Sample", *COLUMNS]]
    for number in range(size):
        values = (float(f"{rng.uniform(low, high):.4g}") for low, high in COLUMNS.values())
        rows.append(
            ["ductile iron", f"Synthetic {number % 200}", "Synthetic", f"Heat {number}", *values]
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


def measure_command(folder: Path, *arguments: str) -> tuple[float, float]:
    """Return the seconds and peak megabytes of one ``cads`` command on a data folder."""
    environment = os.environ | {"CADS_DATA_DIR": str(folder)}
    environment.pop("DATABASE_URL", None)  # Never import into a real database.
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "cads", *arguments],
        env=environment,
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
        fresh_site = scratch / "fresh"
        # The first command sets up the site. The second measures a command's start-up time.
        measure_command(fresh_site, "clearsessions")
        start_up_seconds, _ = measure_command(fresh_site, "clearsessions")

        seconds_per_dataset = []
        print("file  datasets  seconds  MB   time per dataset, relative to the first row")
        for suffix, size in CASES:
            table = scratch / f"{size}.{suffix}"
            write_table(table, size)
            folder = shutil.copytree(fresh_site, scratch / f"{size}-{suffix}")
            seconds, megabytes = measure_command(folder, "import", str(table), "--publish")
            seconds_per_dataset.append((seconds - start_up_seconds) / size)
            growth = seconds_per_dataset[-1] / seconds_per_dataset[0]
            row = f"{suffix:5} {size:8} {seconds:8.1f} {megabytes:4.0f}  {growth:.2f}"
            if size == TARGET_SIZE:
                row += f" {seconds / TARGET_SECONDS:.2f} of the time target,"
                row += f" {megabytes / TARGET_MEGABYTES:.2f} of the memory target"
            print(row)


if __name__ == "__main__":
    main()

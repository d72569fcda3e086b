"""The SAE Fatigue Design and Evaluation Committee's exchange format for strain-life tests.

Lines that start with # hold ``Name= value`` settings. A data line holds strain amplitude,
reversals, stress amplitude, mean stress, plastic strain amplitude and the initial modulus.
"""

import math
import re

from alloys.spreadsheets.cells import Problem, TableError
from alloys.spreadsheets.specimens import MOST_SPECIMENS, Test
from alloys.units import QuantityError, parse_unit
from alloys.units.parsing import HIGHEST_BARE_STRAIN


def is_sae(text: str) -> bool:
    return "#" in text and bool(
        re.search(
            r"^[^\S\n]*+# ?(FileType|DataType|Stress_units) ?=", text, re.IGNORECASE | re.MULTILINE
        )
    )


def read_sae(text: str) -> list[Test]:
    settings = {
        name.lower(): own.lower()
        for name, own in re.findall(r"^[^\S\n]*+# ?(\w+) ?=[ \t]*(\S+)", text, re.MULTILINE)
    }
    if (
        settings.get("filetype", "strain_life") != "strain_life"
        or settings.get("datatype", "raw") != "raw"
    ):
        raise TableError(
            "This SAE file does not hold raw strain-life tests (FileType= strain_life, "
            "DataType= raw)."
        )
    if "stress_units" not in settings:
        raise TableError("This SAE file has no line “#Stress_units=”.")
    try:
        stress = parse_unit(settings["stress_units"], "stress").factor
        strain = parse_unit(
            re.sub("^strain$", "ratio", settings.get("strain_units", "strain")), "strain"
        ).factor
    except QuantityError as error:
        raise TableError(str(error)) from None

    tests, problems = [], []
    for number, line in enumerate(text.splitlines(), start=1):
        data, _, comment = line.partition("#")
        if not data.strip():
            continue
        try:
            tests.append(_test(f"row {number}", data, comment, stress, strain))
        except ValueError:
            message = "Expected a strain amplitude, reversals and a stress amplitude, above 0."
            problems.append(Problem(message, f"row {number}", line.strip()))
        if len(tests) + len(problems) > MOST_SPECIMENS:
            raise TableError(f"The file has more than the limit of {MOST_SPECIMENS:,} specimens.")
    if problems or not tests:
        raise TableError(problems or "The file holds no rows of numbers.")
    return tests


def _test(label: str, data: str, comment: str, stress_unit: float, strain_unit: float) -> Test:
    numbers = [float(cell) for cell in data.split()]
    strain, reversals, stress, mean, _, modulus = (numbers + [0.0] * 3)[:6]
    is_sound = (
        all(math.isfinite(n) and abs(n) < 1e15 for n in numbers) and reversals > 0 and stress >= 0
    )
    if not (is_sound and 0 < strain * strain_unit < HIGHEST_BARE_STRAIN):
        raise ValueError
    is_runout = bool(re.search(r"run[- ]?out", comment, re.IGNORECASE))
    # The format writes 0 for what was not measured.
    return Test(
        label,
        reversals / 2,
        is_runout,
        strain * strain_unit,
        stress * stress_unit or None,
        mean * stress_unit,
        modulus * stress_unit or None,
    )

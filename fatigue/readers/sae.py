"""Read the SAE Fatigue Design and Evaluation Committee's exchange format for strain-life tests.

Lines that start with # hold ``Name= value`` settings. A data line holds strain amplitude,
reversals, stress amplitude, mean stress, plastic strain amplitude and the initial modulus.
"""

import math
import re

from alloys.spreadsheets.cells import FileMessage, TableError
from alloys.spreadsheets.specimens import MAX_SPECIMENS, FatigueTest
from alloys.units import QuantityError, parse_unit
from alloys.units.parsing import MAX_STRAIN_RATIO

_SETTING = re.compile(r"^[^\S\n]*+# ?(\w+) ?=[ \t]*(\S+)", re.MULTILINE)
_SAE_SETTING = re.compile(
    r"^[^\S\n]*+# ?(FileType|DataType|Stress_units) ?=", re.IGNORECASE | re.MULTILINE
)


def is_sae(text: str) -> bool:
    """Tell whether a file has one of the settings that only this format uses."""
    return "#" in text and bool(_SAE_SETTING.search(text))


def read_sae(text: str) -> list[FatigueTest]:
    """Return the tests in SI units, or raise a TableError that lists every bad line."""
    settings = {name.lower(): value.lower() for name, value in _SETTING.findall(text)}
    if (
        settings.get("filetype", "strain_life") != "strain_life"
        or settings.get("datatype", "raw") != "raw"
    ):
        raise TableError(
            "This SAE file does not hold raw strain-life tests (FileType= strain_life, "
            "DataType= raw)."
        )
    stress_factor, strain_factor = _unit_factors(settings)

    tests = []
    errors = []
    for number, line in enumerate(text.splitlines(), start=1):
        data, _, comment = line.partition("#")
        if not data.strip():
            continue
        try:
            tests.append(_parse_test(f"row {number}", data, comment, stress_factor, strain_factor))
        except ValueError:
            message = "Expected a strain amplitude, reversals and a stress amplitude, all above 0."
            errors.append(FileMessage(message, f"row {number}", line.strip()))
        if len(tests) + len(errors) > MAX_SPECIMENS:
            raise TableError(f"The file has more than the limit of {MAX_SPECIMENS:,} specimens.")
    if errors:
        raise TableError(errors)
    if not tests:
        raise TableError("The file holds no rows of numbers.")
    return tests


def _unit_factors(settings: dict[str, str]) -> tuple[float, float]:
    """Return the factors that convert the file's stresses to MPa and its strains to ratios."""
    if "stress_units" not in settings:
        raise TableError(
            "This SAE file has no line “#Stress_units=”. Add one that gives the unit of stress."
        )
    strain_unit_name = settings.get("strain_units", "strain")
    if strain_unit_name == "strain":  # The format's name for a ratio.
        strain_unit_name = "ratio"
    try:
        stress_unit = parse_unit(settings["stress_units"], "stress")
        strain_unit = parse_unit(strain_unit_name, "strain")
    except QuantityError as error:
        raise TableError(str(error)) from None
    return stress_unit.factor, strain_unit.factor


def _parse_test(
    label: str, data: str, comment: str, stress_factor: float, strain_factor: float
) -> FatigueTest:
    """Read one line of data. Raise ValueError if its numbers are missing or impossible."""
    numbers = [float(cell) for cell in data.split()]
    if not all(math.isfinite(number) and abs(number) < 1e15 for number in numbers):
        raise ValueError("A number is out of range.")
    # The last three numbers are optional. The format writes 0 for what was not measured.
    strain, reversals, stress, mean, _plastic_strain, modulus = [*numbers, 0.0, 0.0, 0.0][:6]
    strain_amplitude = strain * strain_factor
    if reversals <= 0 or stress < 0 or not 0 < strain_amplitude < MAX_STRAIN_RATIO:
        raise ValueError("The life or an amplitude is impossible.")
    return FatigueTest(
        label=label,
        cycles=reversals / 2,
        runout=bool(re.search(r"run[- ]?out", comment, re.IGNORECASE)),
        strain_amplitude=strain_amplitude,
        stress_amplitude=stress * stress_factor or None,
        mean_stress=mean * stress_factor,
        modulus=modulus * stress_factor or None,
    )

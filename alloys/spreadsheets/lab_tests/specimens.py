"""Read a table of fatigue tests, with one specimen in each row.

``specimen_columns`` finds the columns, ``specimen_loads`` reads the amplitudes and the conditions,
and ``specimen_lives`` reads the lives and the run-outs.
"""

import math
from dataclasses import asdict, dataclass

from alloys.spreadsheets.cells import FileMessage
from alloys.spreadsheets.tables import check_row_count, read_columns
from alloys.spreadsheets.upload import TableSource, as_upload
from alloys.units import System
from alloys.utils import quoted

from .conditions import Conditions
from .lab_table import LabTable, list_texts
from .specimen_columns import SPECIMEN_CHOICES, SpecimenColumns
from .specimen_lives import SpecimenLives
from .specimen_loads import SpecimenLoads

MAX_SPECIMENS = 10_000
MAX_LABEL_LENGTH = 50  # As ``Specimen.label``.


@dataclass(frozen=True)
class FatigueTest:
    """The result of one specimen. A value that the file does not give is ``None``."""

    label: str
    cycles: float
    runout: bool  # The test was stopped before the specimen failed.
    strain_amplitude: float | None  # a ratio
    stress_amplitude: float | None  # MPa
    mean_stress: float | None = None  # MPa
    modulus: float | None = None  # MPa

    def as_record(self) -> dict[str, object]:
        """Return the fields that the ``Specimen`` model stores."""
        return {name: value for name, value in asdict(self).items() if name != "modulus"}


@dataclass(frozen=True)
class SpecimenTable:
    """The tests in a table, and what the user should know about how they were read."""

    tests: list[FatigueTest]  # The valid ones.
    invalid: list[tuple[FatigueTest, str]]  # Each with the remark that makes it invalid.
    conditions: Conditions
    questions: list[FileMessage]
    notes: list[FileMessage]


def read_specimens(
    source: TableSource, system: System | None = None
) -> tuple[list[FatigueTest], list[FileMessage]]:
    """Return a file's valid tests, and warnings on how they were read.

    A stress without a unit is read in the unit of ``system``. With no ``system``, it is an error.
    """
    upload = as_upload(source)
    upload.report.choices = SPECIMEN_CHOICES
    read = specimens_from_table(LabTable(read_columns(upload, MAX_SPECIMENS), system))
    warnings = [*read.questions, *read.notes]
    if not read.conditions.is_room:
        conditions = read.conditions.describe(system or "si")
        warnings.append(FileMessage(f"These tests are for {conditions}, not room temperature."))
    return read.tests, warnings


def specimens_from_table(table: LabTable, stress_ratio: float | None = None) -> SpecimenTable:
    """Read the tests in a table. ``stress_ratio`` is the user's, for a file that states none."""
    check_row_count(len(table.rows), MAX_SPECIMENS)
    columns = SpecimenColumns(table)
    life_column = columns.use_life()
    loads = SpecimenLoads(columns, stress_ratio)
    conditions = loads.conditions()
    lives = SpecimenLives(columns, life_column)
    labels = _read_labels(columns)
    columns.ask_about_unused()

    tests = []
    invalid = []
    for index, ending in enumerate(lives.endings):
        test = FatigueTest(
            label=labels[index],
            cycles=lives.cycles[index],
            runout=ending is not None and ending.outcome == "run-out",
            strain_amplitude=_rounded(loads.strains[index]),
            stress_amplitude=_rounded(loads.stresses[index]),
            mean_stress=_rounded(loads.mean_stresses[index]),
            modulus=_rounded(loads.moduli[index]),
        )
        if ending and ending.outcome == "invalid":
            invalid.append((test, ending.text))
        else:
            tests.append(test)
    if invalid:
        listed = list_texts([f"{test.label} ({quoted(remark)})" for test, remark in invalid])
        table.columns.notes.insert(0, FileMessage(f"Left out as invalid tests: {listed}."))
    return SpecimenTable(tests, invalid, conditions, *table.finish())


def _read_labels(columns: SpecimenColumns) -> list[str]:
    """Return each specimen's name, or else its row."""
    table = columns.table
    understood = [column for column, heading in enumerate(table.headings) if heading.is_understood]
    named = [column for column in understood if columns.roles[column] == "specimen"]
    numbered = [column for column in understood if table.headings[column].label == "index"]
    if not named and not numbered:
        return [f"row {row.number}" for row in table.rows]
    column = (named or numbered)[0]
    table.use(column, "specimen")
    return [row.text(column)[:MAX_LABEL_LENGTH] or f"row {row.number}" for row in table.rows]


def _rounded(number: float) -> float | None:
    """Round off the error from converting units. NaN becomes ``None``."""
    return None if math.isnan(number) else float(f"{number:.12g}")

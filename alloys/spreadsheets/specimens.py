"""Read a table of fatigue tests, with one specimen in each row.

The headings say what each column holds: amplitude or range, cycles or reversals, and the unit.
"""

import re
from dataclasses import asdict, dataclass

from alloys.units import KINDS, System, Unit
from alloys.units.parsing import MAX_STRAIN_RATIO

from .cells import FileMessage, Row, TableError, is_blank
from .columns import Columns, heading_words
from .tables import check_row_count, read_columns

MAX_SPECIMENS = 10_000

# Words that identify a column by its heading.
AMPLITUDE_WORDS = {"amplitude", "amp", "ampl", "alternating", "a", "sa"}
RANGE_WORDS = {"range", "delta"}
NOT_AMPLITUDE_WORDS = {
    "plastic",
    "elastic",
    "inelastic",
    "mean",
    "max",
    "maximum",
    "peak",
    "min",
    "minimum",
    "rate",
}
CYCLE_WORDS = {"cycles", "cycle", "nf", "n", "kcycles"}
REVERSAL_WORDS = {"reversals", "2nf", "2n"}
LABEL_WORDS = {"specimen", "id", "label", "no", "sample"}
OUTCOME_WORDS = {"censoring", "event", "status", "outcome", "result", "comment"}
NOT_OUTCOME_WORDS = {"location", "site", "mode", "origin"}  # As in “Failure location”.
# Words in the life column's heading that multiply its numbers.
SCALE_WORDS = {"thousand": 1e3, "thousands": 1e3, "kcycles": 1e3, "million": 1e6, "millions": 1e6}
DIVIDED_BY_TWO = re.compile(r"/ ?2(?!\d)")  # As in “Δσ/2”, which is an amplitude.

# Words that say how a test ended, in a heading or a cell. A run-out was stopped before it failed.
RUNOUT_WORDS = {"runout", "runouts", "censored", "suspended", "survived", "unbroken", "ro"}
FAILURE_WORDS = {"failure", "failed", "fail", "fracture", "fractured", "broken", "f"}
YES_WORDS = {"yes", "y", "true", "1", "x"}
NO_WORDS = {"no", "n", "false", "0"}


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


def read_specimens(
    content: bytes | str, system: System | None = None
) -> tuple[list[FatigueTest], list[FileMessage]]:
    """Return a file's tests, and notes on how they were read.

    A stress without a unit is read in the unit of ``system``. With no ``system``, it is an error.
    """
    return specimens_from_columns(read_columns(content, MAX_SPECIMENS), system)


def specimens_from_columns(
    table: Columns, system: System | None
) -> tuple[list[FatigueTest], list[FileMessage]]:
    """Like ``read_specimens``, for a table that has been read already."""
    check_row_count(len(table.rows), MAX_SPECIMENS)
    reader = _SpecimenReader(table, system)
    tests = [reader.read_row(row) for row in table.rows]
    table.raise_if_errors()
    return tests, table.notes


def _is_strain_heading(words: set[str]) -> bool:
    return bool(words & {"strain", "ε"}) and not words & NOT_AMPLITUDE_WORDS


def _is_stress_heading(words: set[str]) -> bool:
    return bool(words & {"stress", "σ", "sa"}) and not words & (NOT_AMPLITUDE_WORDS | {"ratio"})


def _is_life_heading(words: set[str]) -> bool:
    names_a_life = bool(words & (CYCLE_WORDS | REVERSAL_WORDS))
    return names_a_life and not words & {"stress", "strain", "modulus"}


def _is_label_heading(words: set[str]) -> bool:
    return bool(words) and words <= LABEL_WORDS


def _outcome_words(text: str) -> set[str]:
    """Split a heading or a cell into words, keeping “run-out” as one."""
    return set(heading_words(re.sub(r"(?i)run[-_ ]?out", "runout", text)))


class _SpecimenReader:
    """Works out from the headings what each column holds, then reads one row at a time."""

    def __init__(self, table: Columns, system: System | None) -> None:
        self.table = table
        self.strain_column = table.find_column(_is_strain_heading, "strain")
        self.stress_column = table.find_column(_is_stress_heading, "stress")
        self.mean_column = table.find_column({"mean", "stress"}.issubset, "mean stress")
        self.modulus_column = table.find_column(lambda words: "modulus" in words, "modulus")
        self.label_column = table.find_column(_is_label_heading, "label")
        life_column = table.find_column(_is_life_heading, "life")
        if life_column is None:
            raise TableError(
                "No column is headed “cycles” or “reversals”. Put one of these words in the life "
                "column's heading."
            )
        self.life_column = life_column
        self.amplitude_columns = [
            column for column in (self.strain_column, self.stress_column) if column is not None
        ]
        if not self.amplitude_columns:
            raise TableError(
                "No column is headed “strain amplitude” or “stress amplitude” (or range)."
            )
        self.outcome_column = self._find_outcome_column()
        self.life_factor = self._life_factor()
        self.units_by_column = self._find_units(system)
        self.amplitude_factors = {
            column: self._amplitude_factor(column) for column in self.amplitude_columns
        }
        self._note_unused_columns()

    def _find_outcome_column(self) -> int | None:
        """Return the column that tells failures from run-outs, if there is one."""
        candidates = {
            column: _outcome_words(heading)
            for column, heading in enumerate(self.table.headings)
            if column not in (self.life_column, *self.amplitude_columns)
        }
        # From the clearest heading to the vaguest: a “Comment” column is the last resort.
        preferences = (
            RUNOUT_WORDS,
            OUTCOME_WORDS - {"comment"},
            FAILURE_WORDS - {"f"},
            OUTCOME_WORDS,
        )
        for wanted in preferences:
            for column, words in candidates.items():
                if words & wanted and not words & NOT_OUTCOME_WORDS:
                    return column
        return None

    def _life_factor(self) -> float:
        """Return the factor that converts the life column to cycles."""
        heading = self.table.headings[self.life_column]
        words = set(heading_words(heading))
        scale = next((SCALE_WORDS[word] for word in words if word in SCALE_WORDS), 1.0)
        # A power of ten, as in “10^3”, “1e3” or “× 1000”.
        normalized = heading.lower().replace("³", "^3").replace("⁶", "^6")
        if power := re.search(r"(?:10\^|1e)(\d)|[x×] ?1(0{3,6})", normalized):
            exponent, zeros = power.groups()
            scale = 10.0 ** (int(exponent) if exponent else len(zeros))
        return scale / 2 if words & REVERSAL_WORDS else scale  # A cycle is two reversals.

    def _find_units(self, system: System | None) -> dict[int, Unit | None]:
        units = {}
        for column in (self.stress_column, self.mean_column):
            if column is not None:
                units[column] = self.table.stress_unit(column, system)
        if self.modulus_column is not None:
            units[self.modulus_column] = self.table.heading_unit(self.modulus_column, "modulus")
        if self.strain_column is not None:
            units[self.strain_column] = self.table.heading_unit(self.strain_column, "strain")
        return units

    def _amplitude_factor(self, column: int) -> float:
        """Return 0.5 for a column of ranges and 1 for amplitudes. Add a note if it is unclear."""
        heading = self.table.headings[column]
        words = set(heading_words(heading))
        if words & AMPLITUDE_WORDS or DIVIDED_BY_TWO.search(heading):
            return 1
        if words & RANGE_WORDS:
            return 0.5
        note = f"“{heading}” was read as an amplitude. If it is a range, say so in its heading."
        self.table.notes.append(FileMessage(note))
        return 1

    def _note_unused_columns(self) -> None:
        used_columns = {
            self.strain_column,
            self.stress_column,
            self.mean_column,
            self.modulus_column,
            self.label_column,
            self.life_column,
            self.outcome_column,
        }
        unused = [
            f"“{heading}”"
            for column, heading in enumerate(self.table.headings)
            if heading and column not in used_columns
        ]
        if unused:
            self.table.notes.append(FileMessage(f"Columns not used: {', '.join(unused)}."))

    def read_row(self, row: Row) -> FatigueTest:
        """Read one specimen, recording any errors on ``self.table``."""
        cycles, is_lower_bound = self._read_life(row)
        strain = self._read_amplitude(row, self.strain_column, "strain")
        stress = self._read_amplitude(row, self.stress_column, "stress")
        if strain is None and stress is None:
            self.table.add_error(row, self.amplitude_columns[0], "Give a strain or a stress.")
        label = "" if self.label_column is None else row.text(self.label_column)
        return FatigueTest(
            label=label[:50] or f"row {row.number}",  # ``Specimen.label`` holds 50 characters.
            cycles=cycles,
            runout=self._is_runout(row) or is_lower_bound,
            strain_amplitude=strain,
            stress_amplitude=stress,
            mean_stress=self._read_optional(row, self.mean_column, "stress"),
            modulus=self._read_optional(row, self.modulus_column, "modulus"),
        )

    def _read_life(self, row: Row) -> tuple[float, bool]:
        """Return the cycles, and whether they are written as a lower bound: “>1e7” or “1e7+”."""
        column = self.life_column
        text = row.text(column)
        is_lower_bound = text.startswith((">", "≥")) or text.endswith("+")
        row_to_parse = row
        if is_lower_bound:
            row_to_parse = Row(row.number, [*row.cells[:column], text.strip(">≥+ ")])
        no_unit = KINDS["number"].units[0]
        life = self.table.required_number(row_to_parse, column, "number", no_unit)
        if life <= 0:
            self.table.add_error(row, column, "A life must be above 0.")
        return life * self.life_factor, is_lower_bound

    def _read_optional(self, row: Row, column: int | None, kind: str) -> float | None:
        if column is None:
            return None
        return self.table.optional_number(row, column, kind, self.units_by_column[column])

    def _read_amplitude(self, row: Row, column: int | None, kind: str) -> float | None:
        number = self._read_optional(row, column, kind)
        if column is None or number is None:
            return None
        amplitude = number * self.amplitude_factors[column]
        if number <= 0:
            self.table.add_error(row, column, "An amplitude must be above 0.")
        elif kind == "strain" and amplitude >= MAX_STRAIN_RATIO:
            message = "This is too large for a ratio. If it is a percentage, put % in the heading."
            self.table.add_error(row, column, message)
        return float(f"{amplitude:.12g}")  # Round off the error from converting units.

    def _is_runout(self, row: Row) -> bool:
        """Read the outcome column. A missing or blank cell means that the specimen failed."""
        column = self.outcome_column
        if column is None or is_blank(row.text(column)):
            return False
        cell_words = _outcome_words(row.text(column))
        words_in_heading = _outcome_words(self.table.headings[column])

        # The cell names exactly one outcome, and may negate it: “run-out”, “not broken”.
        says_runout = bool(cell_words & RUNOUT_WORDS)
        says_failure = bool(cell_words & FAILURE_WORDS)
        if says_runout != says_failure:
            is_negated = bool(cell_words & {"no", "not"})
            if is_negated:
                return not says_runout
            return says_runout

        # The heading names exactly one outcome, and the cell says yes or no.
        yes_means_runout = bool(words_in_heading & RUNOUT_WORDS)
        yes_means_failure = bool(words_in_heading & FAILURE_WORDS)
        if cell_words and yes_means_runout != yes_means_failure:
            if cell_words.issubset(YES_WORDS):
                return yes_means_runout
            if cell_words.issubset(NO_WORDS):
                return not yes_means_runout

        if "comment" not in words_in_heading:  # A comment need not name an outcome.
            self.table.add_error(row, column, "Write “failure” or “run-out”.")
        return False

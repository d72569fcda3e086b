"""Read fatigue test results. The headings say amplitude or range, percent or ratio, and so on."""

import re
from dataclasses import asdict, dataclass

from alloys.units import KINDS, System, Unit
from alloys.units.parsing import HIGHEST_BARE_STRAIN

from .cells import Problem, Row, TableError, is_nothing
from .columns import Columns, check_rows, read_columns, words

MOST_SPECIMENS = 10_000
NOT_AN_AMPLITUDE = {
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
AMPLITUDE = {"amplitude", "amp", "ampl", "alternating", "a", "sa"}
CYCLES, REVERSALS = {"cycles", "cycle", "nf", "n", "kcycles"}, {"reversals", "2nf", "2n"}
SCALES = {"thousand": 1e3, "thousands": 1e3, "kcycles": 1e3, "million": 1e6, "millions": 1e6}
RUNOUT = {"runout", "runouts", "censored", "suspended", "survived", "unbroken", "ro"}
FAILURE = {"failure", "failed", "fail", "fracture", "fractured", "broken", "f"}
OUTCOME = {"censoring", "event", "status", "outcome", "result", "comment"}
YES, NO = {"yes", "y", "true", "1", "x"}, {"no", "n", "false", "0"}


@dataclass(frozen=True)
class Test:
    """One specimen. Amplitudes are a ratio and MPa."""

    label: str
    cycles: float
    runout: bool
    strain_amplitude: float | None
    stress_amplitude: float | None
    mean_stress: float | None = None
    modulus: float | None = None

    def as_record(self) -> dict[str, object]:
        """Return the fields that a dataset's specimen keeps."""
        return {name: own for name, own in asdict(self).items() if name != "modulus"}


def read_specimens(
    content: bytes | str, system: System | None = None
) -> tuple[list[Test], list[Problem]]:
    """Return the tests and notes on their reading. Without ``system``, a stress needs its unit."""
    return specimens_in(read_columns(content, MOST_SPECIMENS), system)


def specimens_in(table: Columns, system: System | None) -> tuple[list[Test], list[Problem]]:
    check_rows(len(table.rows), MOST_SPECIMENS)
    reader = _Reader(table, system)
    tests = [reader.test(row) for row in table.rows]
    table.finish()
    return tests, table.notes


def _outcome_words(text: str) -> set[str]:
    return set(words(re.sub(r"(?i)run[-_ ]?out", "runout", text)))


class _Reader:
    def __init__(self, table: Columns, system: System | None) -> None:
        self.table = table
        self.strain = table.find(
            lambda w: w & {"strain", "ε"} and not w & NOT_AN_AMPLITUDE, "strain"
        )
        self.stress = table.find(
            lambda w: w & {"stress", "σ", "sa"} and not w & (NOT_AN_AMPLITUDE | {"ratio"}), "stress"
        )
        self.mean = table.find(lambda w: {"mean", "stress"} <= w, "mean stress")
        self.modulus = table.find(lambda w: "modulus" in w, "modulus")
        self.label = table.find(
            lambda w: w and w <= {"specimen", "id", "label", "no", "sample"}, "label"
        )
        life = table.find(
            lambda w: w & (CYCLES | REVERSALS) and not w & {"stress", "strain", "modulus"}, "life"
        )
        if life is None:
            raise TableError(
                "No column is headed “cycles” or “reversals”. Say which the life is in."
            )
        if self.strain is None and self.stress is None:
            raise TableError(
                "No column is headed “strain amplitude” or “stress amplitude” (or range)."
            )
        self.life = life
        self.outcome = self._outcome_column()
        self.cycles_per_unit = self._life_scale()

        self.units: dict[int, Unit | None] = {}
        for column in (self.stress, self.mean):
            if column is not None:
                self.units[column] = table.stress_unit(column, system)
        if self.modulus is not None:
            self.units[self.modulus] = table.unit(self.modulus, "modulus")
        if self.strain is not None:
            self.units[self.strain] = table.unit(self.strain, "strain")
        self.halves = {c: self._half(c) for c in (self.strain, self.stress) if c is not None}
        used = {*self.units, self.label, self.life, self.outcome}
        if unused := [
            f"“{h}”" for column, h in enumerate(table.headings) if h and column not in used
        ]:
            table.notes.append(Problem(f"Columns not used: {', '.join(unused)}."))

    def _outcome_column(self) -> int | None:
        """Prefer a column that is plainly the flag to one that only may be, such as a comment."""
        others = (self.life, self.strain, self.stress)
        named = {c: _outcome_words(h) for c, h in enumerate(self.table.headings) if c not in others}
        for wanted in (RUNOUT, OUTCOME - {"comment"}, FAILURE - {"f"}, OUTCOME):
            for column, own in named.items():
                if own & wanted and not own & {"location", "site", "mode", "origin"}:
                    return column
        return None

    def _life_scale(self) -> float:
        heading = self.table.headings[self.life]
        own = set(words(heading))
        scale = next((SCALES[word] for word in own if word in SCALES), 1.0)
        if power := re.search(
            r"(?:10\^|1e)(\d)|[x×] ?1(0{3,6})",
            heading.lower().replace("³", "^3").replace("⁶", "^6"),
        ):
            scale = 10.0 ** (int(power[1]) if power[1] else len(power[2]))
        return scale / 2 if own & REVERSALS else scale

    def _half(self, column: int) -> float:
        heading = self.table.headings[column]
        own = set(words(heading))
        if own & AMPLITUDE or re.search(r"/ ?2(?!\d)", heading):
            return 1
        if own & {"range", "delta"}:
            return 0.5
        self.table.notes.append(
            Problem(
                f"“{heading}” was read as an amplitude. If it is a range, say so in its heading."
            )
        )
        return 1

    def test(self, row: Row) -> Test:
        table = self.table
        life = row.text(self.life)
        is_open_ended = life.startswith((">", "≥")) or life.endswith("+")
        cells = [*row.cells[: self.life], life.strip(">≥+ ")] if is_open_ended else row.cells
        cycles = table.required(
            Row(row.number, cells), self.life, "number", KINDS["number"].units[0]
        )
        if cycles <= 0:
            table.complain(row, self.life, "A life must be above 0.")
        strain, stress = (
            self._amplitude(row, self.strain, "strain"),
            self._amplitude(row, self.stress, "stress"),
        )
        if strain is None and stress is None:
            table.complain(row, next(iter(self.halves)), "Give a strain or a stress.")
        label = "" if self.label is None else row.text(self.label)
        return Test(
            label[:50] or f"row {row.number}",
            cycles * self.cycles_per_unit,
            self._is_runout(row) or is_open_ended,
            strain,
            stress,
            self._optional(row, self.mean, "stress"),
            self._optional(row, self.modulus, "modulus"),
        )

    def _optional(self, row: Row, column: int | None, kind: str) -> float | None:
        return None if column is None else self.table.number(row, column, kind, self.units[column])

    def _amplitude(self, row: Row, column: int | None, kind: str) -> float | None:
        number = self._optional(row, column, kind)
        if column is None or number is None:
            return None
        if number <= 0:
            self.table.complain(row, column, "An amplitude must be above 0.")
        elif kind == "strain" and number * self.halves[column] >= HIGHEST_BARE_STRAIN:
            self.table.complain(
                row,
                column,
                "This is too large for a ratio. If it is percent, put % in the heading.",
            )
        return float(f"{number * self.halves[column]:.12g}")

    def _is_runout(self, row: Row) -> bool:
        if self.outcome is None or is_nothing(row.text(self.outcome)):
            return False
        heading, own = (
            _outcome_words(t) for t in (self.table.headings[self.outcome], row.text(self.outcome))
        )
        if own & (RUNOUT | FAILURE) and not (own & RUNOUT and own & FAILURE):
            return bool(own & RUNOUT) != bool(own & {"no", "not"})
        if own and (own <= YES or own <= NO) and bool(heading & RUNOUT) != bool(heading & FAILURE):
            return (own <= YES) == bool(heading & RUNOUT)
        if "comment" not in heading:
            self.table.complain(row, self.outcome, "Write “failure” or “run-out”.")
        return False

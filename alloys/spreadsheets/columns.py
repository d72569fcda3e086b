"""A table of measurements, whose columns are read as numbers in SI units."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from alloys.headings import Heading, HeadingParser
from alloys.units import QuantityError, Unit, parse_amount

from .cells import (
    FileMessage,
    Row,
    TableError,
    date_or_formula_error,
    is_blank,
    place_of,
)
from .decimal_marks import NO_USUAL_MARK, NumberStyle
from .fast_numbers import parse_simple_numbers
from .time_limit import check_time_limit
from .upload import TableUpload

MAX_ERRORS = 200

# A number that ``float`` reads, and that is too short to be out of range.
_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d{1,15}(?:\.\d*)?|\.\d+)(?:[eE][-+]?[01]?\d)?", re.ASCII)


@dataclass
class Columns:
    """A table whose cells can be read as numbers in SI units.

    Reading a bad cell records an error and carries on, so that the user sees all errors at once.
    Call ``raise_if_errors`` before using the numbers. In these methods ``kind`` is a kind of
    quantity, such as "stress", and ``unit`` is the unit of cells that do not name their own.
    """

    # With the user's corrections. One is empty if its column has none, or is to be left out.
    headings: list[str]
    rows: list[Row]
    style: NumberStyle  # Whether the numbers have decimal points or decimal commas.
    notes: list[FileMessage]  # Assumptions to tell the user about. They are not errors.
    delimiter: str
    upload: TableUpload = field(default_factory=lambda: TableUpload(""))
    preamble: list[Row] = field(default_factory=list)  # The lines above the headings.
    errors: list[FileMessage] = field(default_factory=list)

    def parse_headings(self, parser: HeadingParser) -> list[Heading]:
        """Return what each heading says. A column that the user left out has no meaning."""
        return self.upload.parse_headings(parser)

    def finish(self) -> list[FileMessage]:
        """Raise TableError for bad cells or open questions. Otherwise return all the warnings."""
        self.raise_if_errors()
        self.notes += [note for note in self.upload.title_notes() if note not in self.notes]
        self.upload.report.routine_notes = [str(note) for note in self.notes if note.is_routine]
        return [*self.upload.open_questions(), *self.notes]

    def questions_and_notes(
        self, not_worth_naming: Collection[int] = ()
    ) -> tuple[list[FileMessage], list[FileMessage]]:
        """Like ``finish``, but also name the unused columns, and return the questions apart."""
        self.notes += self.upload.unused_columns_note(not_worth_naming)
        warnings = self.finish()
        question_count = len(warnings) - len(self.notes)
        return warnings[:question_count], warnings[question_count:]

    def note(self, message: str, *, is_routine: bool = False) -> None:
        """Add a note, unless it is there already."""
        if FileMessage(message) not in self.notes:
            self.notes.append(FileMessage(message, is_routine=is_routine))

    def _style_for(self, column: int, kind: str) -> NumberStyle:
        """Cycles are whole, so “100.000” of them is as ambiguous as “100,000” is."""
        reports = self.upload.report.columns
        if kind != "cycles" or self.style.marks or (reports and reports[column].is_scaled):
            return self.style
        return NO_USUAL_MARK

    def optional_number(self, row: Row, column: int, kind: str, unit: Unit | None) -> float | None:
        """Return a cell's number, or ``None`` if the cell is blank or invalid."""
        check_time_limit(slow_cells=1)
        text = row.text(column)
        if is_blank(text):
            return None
        try:
            if reason := date_or_formula_error(text):
                raise QuantityError(reason)
            style = self._style_for(column, kind)
            normalized = style.normalize(text)
            if unit and _PLAIN_NUMBER.fullmatch(normalized):
                return float(normalized) * unit.factor + unit.offset
            number = parse_amount(normalized, kind, unit).value
            if number is None:
                raise QuantityError("Give one number, not a range or a bound.")
        except QuantityError as error:
            self.add_error(row, column, str(error))
            return None
        return number

    def required_number(self, row: Row, column: int, kind: str, unit: Unit | None) -> float:
        """Return a cell's number. If the cell is blank or invalid, record an error and return 0."""
        if is_blank(row.text(column)):
            self.add_error(row, column, "A number is missing.")
        return self.optional_number(row, column, kind, unit) or 0.0

    def simple_numbers(self, column: int, kind: str, unit: Unit | None) -> NDArray[np.float64]:
        """Read a column quickly, with NaN for each cell that needs ``required_number``."""
        texts = [cells[column] if column < len(cells) else "" for _, cells in self.rows]
        return parse_simple_numbers(texts, self._style_for(column, kind), kind, unit)

    def required_numbers(self, column: int, kind: str, unit: Unit | None) -> NDArray[np.float64]:
        """Return ``required_number`` for every row of a column."""
        numbers = self.simple_numbers(column, kind, unit)
        for index in np.flatnonzero(np.isnan(numbers)).tolist():
            numbers[index] = self.required_number(self.rows[index], column, kind, unit)
        return numbers

    def add_error(self, row: Row, column: int, message: str) -> None:
        """Record an error if the cell has none yet. Raise TableError at ``MAX_ERRORS``."""
        reports = self.upload.report.columns  # They have the headings as they are in the file.
        heading = reports[column].heading if reports else self.headings[column]
        place = place_of(row.number, column, heading)
        if not self.errors or self.errors[-1].place != place:
            self.errors.append(FileMessage(message, place, row.text(column)))
        if len(self.errors) >= MAX_ERRORS:
            raise TableError(
                [*self.errors, FileMessage(f"Reading stopped after {MAX_ERRORS} errors.")]
            )

    def raise_if_errors(self) -> None:
        if self.errors:
            raise TableError(self.errors)

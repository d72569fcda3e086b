"""A user's table, their choices on how to read it, and a report of how it was read.

A reader fills in the report as it goes. So a page can show what was read even after an error.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from alloys.headings import Heading, HeadingParser
from alloys.units import Unit
from alloys.utils import quoted

from .cells import FileMessage, Row, TableError, column_letters
from .layout.titles import Titles
from .time_limit import check_time_limit

FIRST_VALUES = 3  # How many of a column's cells the report keeps.
MAX_HEADINGS_LISTED = 10
UNUSED_COLUMNS = "Columns not used"
_BRACKETS_AT_END = re.compile(r" ?[(\[][^()\[\]]*[)\]]$")


class Choice(NamedTuple):
    """A meaning that the user can give to a column."""

    label: str  # It is also a heading that the reader understands, such as "stress amplitude".
    kind: str  # The kind of quantity, which sets the units to offer.


@dataclass
class ColumnReport:
    """How one column was read."""

    # The file's heading, or "column C" if that is empty or repeated. It is the key of a correction.
    name: str
    heading: str  # As in the file, with its rows joined.
    first_values: list[str]
    is_corrected: bool = False
    is_confirmed: bool = False  # It is corrected, and doubts about its cells are settled too.
    correction: str | None = None  # The heading that the user gave it. ``None`` leaves it out.
    meaning: str | None = None  # ``None`` if the column was not used.
    unit: str | None = None  # With any scale, as in "× 10^5 cycles".
    question: str = ""  # What the user should decide about it.
    is_refused: bool = False  # Its question has no guess that the user could simply confirm.
    is_in_other_table: bool = False  # That table stands beside the one that was read.
    has_chosen_unit: bool = False  # Its correction names a unit.
    is_scaled: bool = False  # Its heading or a title gives a factor or a logarithm.
    titles: list[str] = field(default_factory=list)  # The lines that completed its heading.
    overruled_title: str = ""  # A line whose scale its correction leaves out.

    @property
    def is_left_out(self) -> bool:
        return self.is_in_other_table or (self.is_corrected and self.correction is None)


@dataclass
class TableReport:
    """How a table was read."""

    sheet_names: list[str] = field(default_factory=list)  # Empty for a text file.
    sheet: str = ""
    heading_row: int | None = None  # The first row of the headings; 0 if the table has none.
    top_rows: list[Row] = field(default_factory=list)  # To choose another heading row from.
    columns: list[ColumnReport] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    routine_notes: list[str] = field(default_factory=list)  # See ``FileMessage.is_routine``.

    def split_warnings(self, warnings: Sequence[str]) -> tuple[list[str], list[str]]:
        """Return the real warnings among those of a result, and the routine notes."""
        routine = tuple(self.routine_notes)  # A calculator may put the table's name before one.
        return (
            [text for text in warnings if not text.endswith(routine)],
            [text for text in warnings if text.endswith(routine)],
        )

    @property
    def read_as(self) -> list[dict[str, str | None]]:
        """The columns as the API lists them."""
        return [
            {"heading": column.name, "meaning": column.meaning, "unit": column.unit}
            for column in self.columns
        ]


@dataclass
class TableUpload:
    """A file (bytes) or pasted text (str), and the user's choices on how to read it."""

    content: bytes | str
    sheet: str = ""  # Its name. By default, the first sheet that has a table.
    heading_row: int | None = None  # Counts from 1, and 0 means no headings. By default, detected.
    # From a column's heading to the heading that it is to be read as, or ``None`` to leave it out.
    columns: Mapping[str, str | None] = field(default_factory=dict)
    # A page stops at a question. The API and the commands answer, with it as the first warning.
    stops_at_questions: bool = False
    # The keys of ``columns`` whose cells may still be asked about, such as remembered ones.
    unconfirmed: Collection[str] = ()
    report: TableReport = field(default_factory=TableReport)
    titles: Titles = field(default_factory=Titles)  # Set by whatever finds the table.
    # Questions about the whole table. They are put to the first column that is used.
    doubts: list[FileMessage] = field(default_factory=list)

    def set_columns(self, headings: Sequence[str], rows: Sequence[Row]) -> list[str]:
        """Start the report of the columns, and return the headings with the user's corrections.

        The heading of a column that is to be left out becomes empty.
        """
        counts = Counter(headings)
        self.report.columns = [
            ColumnReport(
                name=heading if heading and counts[heading] == 1 else _letter_name(column),
                heading=heading,
                first_values=[str(row.text(column)) for row in rows[:FIRST_VALUES]],
            )
            for column, heading in enumerate(headings)
        ]
        corrected = list(headings)
        for name, correction in self.columns.items():
            column = self._column_named(name)
            self.report.columns[column].is_corrected = True
            self.report.columns[column].is_confirmed = name not in self.unconfirmed
            self.report.columns[column].correction = correction
            corrected[column] = correction or ""
        return corrected

    def _column_named(self, name: str) -> int:
        """Find a column by its heading, by its heading without the unit, or as “column C”."""
        columns = self.report.columns
        check_time_limit(slow_cells=len(columns))
        exact = [index for index, column in enumerate(columns) if column.name == name]
        wanted = name.strip().casefold()
        similar = [
            index
            for index, column in enumerate(columns)
            if wanted
            in (
                column.heading.casefold(),
                _BRACKETS_AT_END.sub("", column.heading[:200]).casefold(),
                _letter_name(index).casefold(),
            )
        ]
        if exact or len(similar) == 1:
            return (exact or similar)[0]
        cause = "More than one column has" if similar else "No column has"
        names = list_headings([column.name for column in columns])
        raise TableError(f"{cause} the heading {quoted(name)}. The columns are {names}.")

    def parse_headings(self, parser: HeadingParser) -> list[Heading]:
        """Return what each heading says, after the user's corrections.

        Raise TableError if a correction is not understood.
        """
        headings = []
        for index, column in enumerate(self.report.columns):
            check_time_limit(slow_cells=100)  # Parsing a heading takes about as long as that.
            if column.is_left_out:
                heading = Heading("")
            elif column.correction is None:
                heading = parser.parse(column.heading)
            else:
                heading = parser.parse_corrected(column.heading, column.correction)
                if not heading.is_understood:
                    raise self.refusal(index, heading.error or self._bad_correction(heading))
                column.has_chosen_unit = bool(heading.unit) and "(" in column.correction
            headings.append(self.with_titles(index, heading))
        return headings

    def with_titles(self, column: int, heading: Heading) -> Heading:
        """Complete a column's heading from lines such as “All stresses in ksi”."""
        report = self.report.columns[column]
        completed, lines = self.titles.complete(heading)
        if report.has_chosen_unit:  # A unit that the user gave comes with its own scale, or none.
            completed = heading
        elif report.is_corrected:
            completed = replace(completed, qualifiers=heading.qualifiers)
        if completed != heading:
            report.titles = lines
        report.is_scaled = bool(completed.scale)
        return completed

    def _bad_correction(self, heading: Heading) -> str:
        choices = ", ".join(choice.label for choice in self.report.choices)
        advice = f" Use one of these, with its unit: {choices}." if choices else ""
        return f"It cannot be read as {quoted(heading.text)}, which is not a known heading.{advice}"

    def use(self, column: int, heading: Heading, meaning: str, unit: Unit | None = None) -> None:
        """Report a column as read. ``unit`` is the one that was used, stated or assumed.

        Raise TableError if its heading has an error, and ask about any unknown words in it.
        """
        report = self.report.columns[column]
        report.meaning = meaning
        report.unit = f"{heading.scale} {unit.symbol if unit else ''}".strip() or None
        if heading.error:
            raise self.refusal(column, heading.error)
        conflict = self.titles.conflict(heading, unit)
        if conflict and report.is_corrected:
            report.overruled_title = conflict.line if conflict.scale else ""
        elif conflict:
            message = (
                f"The file says {quoted(conflict.line)}, which was not applied to this column."
            )
            if conflict.is_clear:
                raise self.refusal(column, f"{message} Give the column's unit and scale.")
            self.ask(column, f"{message} Check its meaning, unit and scale.")
        if heading.unknown_words:
            words = quoted(" ".join(heading.unknown_words))
            self.ask(column, f"It was read as {meaning}, but {words} was not understood.")

    def ask(self, column: int, question: str) -> None:
        """Record a doubt that could change the result, unless the user has settled it."""
        report = self.report.columns[column]
        if not report.is_confirmed and question not in report.question:
            report.question = f"{report.question} {question}".strip()

    def refusal(self, column: int, message: str) -> TableError:
        """Return the error for a column that must be corrected. The page marks that column."""
        report = self.report.columns[column]
        report.question = message
        report.is_refused = True
        return TableError([FileMessage(message, _place_of(report))])

    def question(self, column: int, question: str) -> TableError:
        """Return the error for a guess that the user must confirm, even through the API."""
        self.ask(column, question)
        return TableError([FileMessage(question, _place_of(self.report.columns[column]))])

    def corrected_among(self, columns: Iterable[int]) -> list[int]:
        """Return those of some columns whose meaning the user chose."""
        return [column for column in columns if self.report.columns[column].is_corrected]

    def only_one(self, columns: Sequence[int], meaning: str) -> int | None:
        """Return the one of ``columns`` that has ``meaning``, or ``None`` if there are none.

        A column that the user chose goes first. Raise TableError if that leaves several.
        """
        columns = self.corrected_among(columns) or columns
        if len(columns) > 1:
            names = list_headings([self.report.columns[column].name for column in columns])
            message = (
                f"It is not clear which column is the {meaning}: {names}. Choose one as the "
                f"{meaning}, or leave the others out."
            )
            for column in columns[:MAX_HEADINGS_LISTED]:
                self.refusal(column, message)  # This marks the column on the page.
            raise TableError(message)
        return columns[0] if columns else None

    def open_questions(self) -> list[FileMessage]:
        """Return the questions as warnings, or raise them as errors if ``stops_at_questions``."""
        questions = [
            FileMessage(column.question, _place_of(column))
            for column in self.report.columns
            if column.question
        ]
        first_used = next((column for column in self.report.columns if column.meaning), None)
        has_open_doubts = bool(self.doubts and first_used and not first_used.is_corrected)
        if self.stops_at_questions and (questions or has_open_doubts):
            if first_used and has_open_doubts:
                # The page can confirm only a column, so the doubts are shown beside one.
                first_used.question = " ".join(
                    [first_used.question, *map(str, self.doubts)]
                ).strip()
            raise TableError([*questions, *self.doubts])
        return [*questions, *self.doubts]

    def title_notes(self) -> list[FileMessage]:
        """Return a note for each title that was applied to a column, or overruled for one."""
        names_by_line = defaultdict(list)
        for column in self.report.columns:
            for line in column.titles if column.meaning else ():
                names_by_line[line].append(column.name)
        notes = [
            FileMessage(f"{quoted(line)} was applied to {list_headings(names)}.")
            for line, names in names_by_line.items()
        ]
        for column in self.report.columns:
            if column.overruled_title:
                message = f"It was read as corrected, without {quoted(column.overruled_title)}."
                notes.append(FileMessage(message, _place_of(column)))
        return notes

    def other_sheets_note(self) -> list[FileMessage]:
        """Return a note that names the sheets that were not read, if there are any."""
        sheet = self.report.sheet
        others = [name for name in self.report.sheet_names if name != sheet]
        message = f"Only the sheet “{sheet}” was read, not {list_headings(others)}."
        return [FileMessage(message)] if others else []

    def unused_columns_note(self, not_worth_naming: Collection[int] = ()) -> list[FileMessage]:
        """Return a note that names the columns that were not used, if there are any."""
        unused = [
            column.name
            for index, column in enumerate(self.report.columns)
            if column.meaning is None
            and not column.is_left_out
            and index not in not_worth_naming
            and (column.heading or any(column.first_values))
        ]
        message = f"{UNUSED_COLUMNS}: {list_headings(unused)}."
        return [FileMessage(message, is_routine=True)] if unused else []


TableSource = TableUpload | bytes | str  # Bare content is read with no choices.


def as_upload(source: TableSource) -> TableUpload:
    return source if isinstance(source, TableUpload) else TableUpload(source)


def list_headings(headings: Sequence[str]) -> str:
    """Quote the first few headings, for a message."""
    names = ", ".join(f"“{heading[:200]}”" for heading in headings[:MAX_HEADINGS_LISTED])
    if len(headings) > MAX_HEADINGS_LISTED:
        return f"{names} and {len(headings) - MAX_HEADINGS_LISTED:,} more"
    return names


def _letter_name(column: int) -> str:
    return f"column {column_letters(column)}"


def _place_of(column: ColumnReport) -> str:
    return f"heading “{column.name[:200]}”" if column.name == column.heading else column.name

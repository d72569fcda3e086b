"""The cells of a user's table, and the errors and notes that are reported about them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from alloys.utils import quoted

MAX_NUMBER_LENGTH = 200  # Characters, with the unit. A longer cell is not searched for a number.
# What people enter in a cell that has no value.
BLANK_TEXTS = frozenset(
    ["", "-", "--", "–", "—", "−", "...", ". . .", "…", "n/a", "na", "n.a.", "null", "none"]
)
# A number in any country's notation, perhaps with a bound before it and a short unit after it.
_NUMBER_LIKE = re.compile(
    r"[<>≤≥]?\s*[-+−–]?[.,]?\d[\d\s.,'’]*+(?:[eEdD][-+]?\d+)?\s*(?:%|[a-zA-Zµ]{0,4})$"
)
_TO_SUPERSCRIPT = str.maketrans("-−–0123456789", "⁻⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class NumberText(str):
    """A cell that a workbook stores as a number. Its point is always a decimal point."""

    __slots__ = ()


class DateText(str):
    """A cell that a workbook stores as a date. No column accepts one."""


class FormulaText(str):
    """A formula that a workbook stores without its result."""


class Row(NamedTuple):
    """One row of a sheet. ``number`` counts from 1, as a spreadsheet does."""

    number: int
    cells: Sequence[str]

    def text(self, column: int) -> str:
        """Return a cell's text, or an empty string if the row ends before that column."""
        return self.cells[column] if column < len(self.cells) else ""


class LocatedText(str):
    """Text that carries its place in the file, so that a later error message can point there."""

    __slots__ = ("column", "entered", "place")
    place: str  # Such as "row 3, column B".
    entered: str  # What the user entered, before it was cleaned up.
    column: int | None  # Its column in the table, if it is a cell of one.

    def __new__(
        cls, text: str, place: str = "", entered: str | None = None, column: int | None = None
    ) -> Self:
        located = super().__new__(cls, text)
        located.column = column
        located.place = place
        located.entered = str(text if entered is None else entered)
        return located


@dataclass(frozen=True)
class FileMessage:
    """A message for the user about a file: an error, a warning or a note."""

    message: str
    place: str = ""  # Such as "row 3, column B".
    text: str = ""  # What the user entered there.
    # It only says how the file was read, and casts no doubt on the result.
    is_routine: bool = field(default=False, compare=False)

    @classmethod
    def about(cls, subject: object, message: str, default_place: str = "") -> Self:
        """Return a message at the place of ``subject``, if it has one, or at ``default_place``."""
        if isinstance(subject, LocatedText):
            return cls(message, subject.place, subject.entered)
        return cls(message, default_place)

    def __str__(self) -> str:
        parts = []
        if self.place:
            parts.append(self.place)
        if self.text:
            parts.append(quoted(self.text))
        if not parts:
            return replace_control_codes(self.message)
        where = ", ".join(parts)
        return replace_control_codes(f"{where[0].upper()}{where[1:]}: {self.message}")


class TableError(ValueError):
    """A file cannot be used. ``errors`` lists every error that was found in it."""

    def __init__(self, errors: Iterable[FileMessage] | str) -> None:
        self.errors = [FileMessage(errors)] if isinstance(errors, str) else list(errors)
        super().__init__("\n".join(map(str, self.errors)))


def replace_control_codes(text: str) -> str:
    """Make text safe to print: replace the control codes that a terminal would act on."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "\ufffd", text)


def is_blank(text: str) -> bool:
    """Tell whether a cell is empty, or holds a placeholder such as a dash or “n/a”."""
    # No placeholder has more than four characters.
    return len(text) < 5 and text.lower() in BLANK_TEXTS


def looks_like_number(text: str) -> bool:
    """Tell a number from a heading. “2N” and “2Nf” are headings: they stand for reversals."""
    if len(text) > MAX_NUMBER_LENGTH:
        return False
    return bool(_NUMBER_LIKE.match(text)) and text.lower() not in ("2n", "2nf")


def as_superscript(text: str) -> str:
    """Write raised digits as superscript characters.

    Otherwise 10⁷ would be read as 107, and 250 with the footnote mark ¹ as 2501.
    """
    return text.translate(_TO_SUPERSCRIPT)


def column_letters(column: int) -> str:
    """Name a column as a spreadsheet does: 0 is A, and 26 is AA."""
    quotient, remainder = divmod(column, 26)
    leading_letters = column_letters(quotient - 1) if quotient else ""
    return leading_letters + chr(ord("A") + remainder)


def place_of(row: int, column: int, heading: str = "") -> str:
    """Name a cell for a message, as in “row 3, column B (Stress)”."""
    place = f"row {row}, column {column_letters(column)}"
    return f"{place} ({heading[:60]})" if heading else place


def date_or_formula_error(text: str) -> str:
    """Return the error for a date or a formula without a result, or "" for any other cell."""
    if isinstance(text, DateText):
        return "The spreadsheet has made this cell a date. Format it as text and enter it again."
    if isinstance(text, FormulaText):
        return "This formula was saved without its result. Open the workbook and save it as XLSX."
    return ""

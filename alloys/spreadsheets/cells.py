"""Cells of a user's table, and the problems found in them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from alloys.utils import echo

LONGEST_NUMBER = 200  # characters, with its unit. Longer cells are not searched for one.
NOTHING = frozenset(["", "-", "--", "–", "—", "−", "n/a", "na", "n.a.", "null", "none"])


class NumberText(str):
    """A workbook's own number, which no convention of commas and points can change."""

    __slots__ = ()


class DateText(str):
    """A workbook cell that holds a date, which is never what a column here wants."""


class FormulaText(str):
    """A formula that was saved without its result."""


class Row(NamedTuple):
    number: int
    cells: Sequence[str]

    def text(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Located(str):
    """Text that remembers where it was typed, so that a later check can point there."""

    __slots__ = ("place", "typed")
    place: str
    typed: str

    def __new__(cls, text: str, place: str = "", typed: str | None = None) -> Self:
        located = super().__new__(cls, text)
        located.place, located.typed = place, str(text if typed is None else typed)
        return located


@dataclass(frozen=True)
class Problem:
    message: str
    place: str = ""
    text: str = ""

    @classmethod
    def about(cls, subject: object, message: str, otherwise: str = "") -> Self:
        if isinstance(subject, Located):
            return cls(message, subject.place, subject.typed)
        return cls(message, otherwise)

    def __str__(self) -> str:
        where = ", ".join(filter(None, [self.place, self.text and echo(self.text)]))
        return inert(f"{where[0].upper()}{where[1:]}: {self.message}" if where else self.message)


class TableError(ValueError):
    """A file cannot be used. It carries every problem that was found."""

    def __init__(self, problems: Iterable[Problem] | str) -> None:
        self.problems = [Problem(problems)] if isinstance(problems, str) else list(problems)
        super().__init__("\n".join(map(str, self.problems)))


def inert(text: str) -> str:
    """Mark the control codes that a terminal would obey."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "\ufffd", text)


def is_nothing(text: str) -> bool:
    return len(text) < 5 and text.lower() in NOTHING


def column_letters(column: int) -> str:
    """Name a column as a spreadsheet does: 0 is A, and 26 is AA."""
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def place_of(row: int, column: int, heading: str = "") -> str:
    return f"row {row}, column {column_letters(column)}" + (f" ({heading[:60]})" if heading else "")


def unusable(text: str) -> str:
    """Say why a workbook's cell cannot be taken at its word, or return nothing."""
    if isinstance(text, DateText):
        return "The spreadsheet has made this cell a date. Format it as text and type it again."
    if isinstance(text, FormulaText):
        return "This formula was saved without its result. Open the workbook and save it again."
    return ""

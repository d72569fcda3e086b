"""Detect what separates the cells of a text file."""

import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from .layout.table_lines import SAMPLE_CHARACTERS, SAMPLE_LINES, TableLines

# In order of preference. The comma comes late, because it may be a decimal mark instead.
DELIMITERS = ("\t", ";", ",", "|")

# A whole cell in quotation marks, whichever the delimiter is. It may span several lines.
_QUOTED_CELL = re.compile(r'(?<![^\t;,|\r\n]) *+"(?:[^"]++|"")*+"(?![^\t;,|\r\n])')
_NUMBER_CELL = re.compile(r"\s*+[-+]?[\d.,]++(?:[eE][-+]?\d+)?\s*")
_ONE_NUMBER = re.compile(r"\s*+[-+]?\d++(?:,\d++)?\s*")


@dataclass(frozen=True)
class _Split:
    """How one delimiter splits the sample."""

    delimiter: str
    widths: list[int]  # The number of cells in each line.
    usual_width: int  # The commonest of them, other than 1.
    regular_lines: int  # How many lines have that width.

    @property
    def score(self) -> int:
        """How many lines count in favour of this delimiter."""
        split_lines = sum(width > 1 for width in self.widths)
        splits_most_lines = split_lines > 0.8 * len(self.widths)
        if self.delimiter != "," and splits_most_lines:
            # Count every line. Otherwise a few short rows could let decimal commas score higher.
            return len(self.widths)
        return self.regular_lines


def detect_table_delimiter(text: str, lines: TableLines) -> str:
    """Detect the delimiter from a table's own lines, whatever the lines above it have."""
    if not lines.data or re.match(r'"?sep=', text):
        return detect_delimiter(text)
    headings = [line for line in lines.above[-1:] if not line.startswith("#")]
    table = "\n".join([*headings, *lines.data])
    if all(map(_ONE_NUMBER.fullmatch, lines.data)) and headings and "," not in headings[0]:
        # A single column, perhaps with decimal commas. Only the preamble can show more.
        return next((mark for mark in "\t;" if mark in text[:SAMPLE_CHARACTERS]), ",")
    if table.count('"') % 2 or not any(delimiter in table for delimiter in DELIMITERS):
        return detect_delimiter(text)  # A quoted cell may have several lines.
    return detect_delimiter(table)


def detect_delimiter(text: str) -> str:
    if declared := re.match(r'"?sep=(.)"?\s', text):  # Excel's way to declare a delimiter.
        return declared[1]
    # Nothing inside a quoted cell is a delimiter.
    unquoted = _QUOTED_CELL.sub("text", text[:SAMPLE_CHARACTERS])
    lines = [line for line in _sample_lines(unquoted) if line.strip("\r\n")]
    splits = [_split(lines, delimiter) for delimiter in DELIMITERS]
    best = max(splits, key=lambda split: split.score)
    most_regular = max(splits, key=lambda split: split.regular_lines)
    if _is_punctuation(best, most_regular, lines):
        return most_regular.delimiter
    return best.delimiter if best.score else ","


def _split(lines: list[str], delimiter: str) -> _Split:
    widths = [line.count(delimiter) + 1 for line in lines]
    commonest = Counter(width for width in widths if width > 1).most_common(1)
    usual_width, regular_lines = commonest[0] if commonest else (1, 0)
    return _Split(delimiter, widths, usual_width, regular_lines)


def _is_punctuation(split: _Split, rival: _Split, lines: list[str]) -> bool:
    """Tell whether the delimiter of ``split`` is only text inside the cells that ``rival`` finds.

    An example is a comma-separated table with “cast; annealed” in every row.
    """
    if rival.regular_lines <= split.regular_lines or not _has_headings(rival, split):
        return False
    if rival.usual_width > split.usual_width + 1:
        return True  # The rival finds more cells than decimal commas could explain.
    lines_with_numbers = sum(
        any(map(_NUMBER_CELL.fullmatch, line.split(split.delimiter))) for line in lines
    )
    return lines_with_numbers < len(lines) / 2


def _has_headings(split: _Split, other: _Split) -> bool:
    """Tell whether the table that ``split`` finds starts with a line that ``other`` splits less.

    The next line must belong to the table too, or the first is only a title.
    """
    start = split.widths.index(split.usual_width)
    is_title = split.widths[start + 1 : start + 2] != [split.usual_width]
    return not is_title and other.widths[start] < min(split.usual_width, other.usual_width)


def _sample_lines(text: str) -> list[str]:
    """Return the first lines that are not comments."""
    lines = io.StringIO(text[:SAMPLE_CHARACTERS], newline="")
    return list(islice((line for line in lines if not line.startswith("#")), SAMPLE_LINES))

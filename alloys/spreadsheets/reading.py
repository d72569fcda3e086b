"""Read a user's file into rows of text, however a spreadsheet or a person saved it."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from .cells import Problem, Row, TableError
from .time_limit import at_pace, check_time_limit

LARGEST_UPLOAD = 50 * 10**6
SAMPLE_LINES = 200
DELIMITERS = ("\t", ";", ",", "|")  # In a tie the first wins: a comma may be a decimal one.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
_INVISIBLE = re.compile("[\u200b-\u200f\ufeff\u00ad\x1a]")


@dataclass
class Book:
    """A file's sheets by name. Their rows can be read once, and empty ones are left out."""

    sheets: dict[str, Iterator[Row]]
    delimiter: str = ""
    notes: list[Problem] = field(default_factory=list)


def check_size(size: int) -> None:
    if size > LARGEST_UPLOAD:
        raise TableError(f"The file is larger than the limit of {LARGEST_UPLOAD // 10**6} MB.")


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def read_book(content: bytes | str, *, spaces_separate: bool = False, delimiter: str = "") -> Book:
    """Read CSV, TSV or XLSX, told apart by content. Text is what a user pasted.

    ``spaces_separate`` lets columns of bare numbers be separated by spaces, as instruments do.
    """
    if isinstance(content, bytes) and is_workbook(content):
        from .xlsx_reader import read_sheets  # openpyxl is slow to load.

        return Book(read_sheets(content))
    text, notes = decode(content) if isinstance(content, bytes) else (content, [])
    if "\0" in text:
        raise TableError("The file is not text. Save it as CSV or XLSX.")
    text = text.replace("\x1a", "") if text.isascii() else _INVISIBLE.sub("", text)
    delimiter = delimiter or _delimiter(text)
    if spaces_separate and _is_spaced(text):
        return Book({"": _spaced_rows(text)}, " ", notes)
    return Book({"": _rows(text, delimiter)}, delimiter, notes)


def decode(content: bytes) -> tuple[str, list[Problem]]:
    """Go by the byte-order mark, then UTF-8, then Windows-1252. Guessers garble short files."""
    check_time_limit(size=len(content))
    for start, name in OTHER_FILES.items():
        if content.startswith(start):
            raise TableError(f"The file is {name}. Save it as CSV or XLSX.")
    encoding = next((name for mark, name in MARKS if content.startswith(mark)), "")
    head = content[:400]
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-be" if head[0::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        failure = error
    # Text that is partly UTF-8 is damaged, and another reading would garble the good part.
    if not encoding and content.decode("utf-8", "ignore").isascii():
        try:
            return content.decode("cp1252"), [Problem("The file was read as Windows-1252 text.")]
        except UnicodeDecodeError as error:
            failure = error
    line = content.count(b"\n", 0, failure.start) + 1
    raise TableError(f"Line {line} is not readable text. Save the file as CSV UTF-8 or XLSX.")


def _sample(text: str) -> list[str]:
    lines = io.StringIO(text[:1_000_000], newline="")
    return list(islice((line for line in lines if not line.startswith("#")), SAMPLE_LINES))


def _delimiter(text: str) -> str:
    if declared := re.match(r'"?sep=(.)"?\s', text):
        return declared[1]
    sample = _sample(text)

    def agreement(delimiter: str) -> int:
        """Count the rows that this delimiter splits into one and the same number of cells."""
        try:
            widths = [len(row) for row in csv.reader(sample, delimiter=delimiter)]
        except csv.Error:
            return 0
        split = [width for width in widths if width > 1]
        if delimiter != "," and len(split) > 0.8 * sum(map(bool, widths)):
            return len(sample)  # Nothing else puts a tab or semicolon on nearly every line.
        return max(Counter(split).values(), default=0)

    best = max(DELIMITERS, key=agreement)
    return best if agreement(best) else ","


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = at_pace(io.StringIO(text, newline=""))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if any(cells) and any(texts := tuple(map(str.strip, cells))):
                if number == 1 and texts[0].startswith("sep="):
                    continue
                yield Row(number, texts)
    except csv.Error as error:
        cause = (
            "A cell is too long" if "limit" in str(error) else "Its quotation marks do not pair up"
        )
        raise TableError([Problem(f"{cause}.", f"row {number + 1}")]) from None


def _is_spaced(text: str) -> bool:
    lines = [line.strip() for line in _sample(text) if line.strip()][-20:]
    number = r"[-+]?[\d.]+(?:[eE][-+]?\d+)?"
    # “1 234” could be one number, so at least one line must rule that out.
    return all(
        re.fullmatch(rf"{number}( +{number})+( *#.*)?", line) for line in lines[1:] or lines
    ) and any(not re.fullmatch(r"[-+]?\d{1,3}( \d{3})+(\.\d+)?", line) for line in lines[1:])


def _spaced_rows(text: str) -> Iterator[Row]:
    for number, line in enumerate(at_pace(io.StringIO(text, newline=None)), start=1):
        if cells := line.split():
            yield Row(number, tuple(cells))

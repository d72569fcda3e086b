"""Read a user's file into rows of text, detecting its format, encoding and delimiter."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from .cells import FileMessage, Row, TableError
from .time_limit import check_time_limit, with_time_checks

MAX_UPLOAD_BYTES = 50 * 10**6
SAMPLE_LINES = 200  # How many lines are examined to detect the delimiter.
# In order of preference. The comma comes late, because it may be a decimal mark instead.
DELIMITERS = ("\t", ";", ",", "|")
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The first bytes of files that people upload by mistake.
UNSUPPORTED_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
_INVISIBLE_CHARACTERS = re.compile("[\u200b-\u200f\ufeff\u00ad\x1a]")
_NUMBER = r"[-+]?[\d.]+(?:[eE][-+]?\d+)?"
_SEVERAL_NUMBERS = re.compile(rf"{_NUMBER}( +{_NUMBER})+( *#.*)?")  # Perhaps with a comment.
_ONE_SPACED_NUMBER = re.compile(r"[-+]?\d{1,3}( \d{3})+(\.\d+)?")  # 1 234.5


@dataclass
class TableFile:
    """A CSV, TSV or XLSX file that is open for reading."""

    # The non-empty rows, by sheet name. Each sheet can be iterated only once.
    # A text file has a single sheet, named "".
    sheets: dict[str, Iterator[Row]]
    delimiter: str = ""  # Empty for a workbook.
    notes: list[FileMessage] = field(default_factory=list)  # Assumptions to tell the user about.


def check_size(size: int) -> None:
    """Raise TableError if a file of ``size`` bytes is too large to accept."""
    if size > MAX_UPLOAD_BYTES:
        raise TableError(f"The file is larger than the limit of {MAX_UPLOAD_BYTES // 10**6} MB.")


def is_workbook(content: bytes) -> bool:
    """Tell whether a file starts like a ZIP archive, as an XLSX workbook does."""
    return content.startswith(b"PK\x03\x04")


def read_table_file(
    content: bytes | str, *, allow_spaces: bool = False, delimiter: str = ""
) -> TableFile:
    """Open an uploaded file (bytes) or pasted text (str), detecting its format from the content.

    ``allow_spaces`` also accepts columns of numbers separated by spaces, which is how test
    instruments write them. The delimiter is detected unless it is given.
    """
    if isinstance(content, bytes) and is_workbook(content):
        from .xlsx_reader import read_sheets  # openpyxl is slow to load.

        return TableFile(read_sheets(content))
    if isinstance(content, bytes):
        text, notes = decode(content)
    else:
        text, notes = content, []
    if "\0" in text:
        raise TableError("The file is not text. Save it as CSV or XLSX.")
    # Remove invisible characters. ASCII text can contain only the DOS end-of-file mark, for which
    # ``replace`` is faster than the regex.
    text = text.replace("\x1a", "") if text.isascii() else _INVISIBLE_CHARACTERS.sub("", text)
    if allow_spaces and _is_space_separated(text):
        return TableFile({"": _space_separated_rows(text)}, " ", notes)
    delimiter = delimiter or _detect_delimiter(text)
    return TableFile({"": _delimited_rows(text, delimiter)}, delimiter, notes)


def decode(content: bytes) -> tuple[str, list[FileMessage]]:
    """Return a file's text, and a note if its encoding had to be assumed.

    Unless the first bytes reveal the encoding, try UTF-8 and then Windows-1252. Libraries that
    guess the encoding garble short files.
    """
    check_time_limit(size=len(content))
    for first_bytes, description in UNSUPPORTED_FORMATS.items():
        if content.startswith(first_bytes):
            raise TableError(f"The file is {description}. Save it as CSV or XLSX.")
    encoding = _detect_encoding(content)
    try:
        return content.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        bad_byte_index = error.start
    # A file with some valid non-ASCII UTF-8 is damaged UTF-8. Windows-1252 would garble that part.
    if not encoding and content.decode("utf-8", "ignore").isascii():
        try:
            return content.decode("cp1252"), [
                FileMessage("The file was read as Windows-1252 text.")
            ]
        except UnicodeDecodeError as error:
            bad_byte_index = error.start
    line = content.count(b"\n", 0, bad_byte_index) + 1
    raise TableError(f"Line {line} is not readable text. Save the file as CSV UTF-8 or XLSX.")


def _detect_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or UTF-16 if there are many zero bytes."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if start.count(0) > len(start) / 4:
        return "utf-16-be" if start[0::2].count(0) > start[1::2].count(0) else "utf-16-le"
    return None


def _sample_lines(text: str) -> list[str]:
    """Return the first lines that are not comments."""
    lines = io.StringIO(text[:1_000_000], newline="")
    return list(islice((line for line in lines if not line.startswith("#")), SAMPLE_LINES))


def _detect_delimiter(text: str) -> str:
    if declared := re.match(r'"?sep=(.)"?\s', text):  # Excel's way to declare a delimiter.
        return declared[1]
    lines = _sample_lines(text)
    scores = {delimiter: _delimiter_score(lines, delimiter) for delimiter in DELIMITERS}
    best = max(DELIMITERS, key=lambda delimiter: scores[delimiter])
    return best if scores[best] else ","


def _delimiter_score(lines: list[str], delimiter: str) -> int:
    """Score a delimiter by how many lines it splits into one and the same number of cells."""
    try:
        widths = [len(row) for row in csv.reader(lines, delimiter=delimiter) if row]
    except csv.Error:
        return 0
    split_widths = [width for width in widths if width > 1]
    if delimiter != "," and len(split_widths) > 0.8 * len(widths):
        return len(lines)  # A tab or semicolon on nearly every line can only be the delimiter.
    return max(Counter(split_widths).values(), default=0)


def _delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = with_time_checks(io.StringIO(text, newline=""))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if not any(cells):  # Skip a blank line without the cost of stripping it.
                continue
            texts = tuple(map(str.strip, cells))
            if number == 1 and texts[0].startswith("sep="):
                continue
            if any(texts):
                yield Row(number, texts)
    except csv.Error as error:
        if "limit" in str(error):
            message = "A cell is too long."
        else:
            message = "The quotation marks in this row do not pair up."
        raise TableError([FileMessage(message, f"row {number + 1}")]) from None


def _is_space_separated(text: str) -> bool:
    """Tell whether the last lines of the sample are numbers with spaces between them."""
    lines = [line.strip() for line in _sample_lines(text) if line.strip()]
    data_lines = lines[-20:][1:]  # The first of them may be the headings.
    if not all(map(_SEVERAL_NUMBERS.fullmatch, data_lines)):
        return False
    # “1 234” could be one number, so at least one line must rule that out.
    return any(not _ONE_SPACED_NUMBER.fullmatch(line) for line in data_lines)


def _space_separated_rows(text: str) -> Iterator[Row]:
    for number, line in enumerate(with_time_checks(io.StringIO(text, newline=None)), start=1):
        if cells := line.split():
            yield Row(number, tuple(cells))

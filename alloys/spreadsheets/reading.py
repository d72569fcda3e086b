"""Read a user's file into rows of text, detecting its format, encoding and delimiter."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .cells import FileMessage, Row, TableError
from .delimiters import detect_delimiter, detect_table_delimiter
from .layout.aligned_text import aligned_rows, is_space_separated
from .layout.table_lines import find_table_lines, sample_text
from .limits import damage_as_table_error
from .rpc3 import is_rpc3, read_rpc3
from .sheets import TableSheet
from .time_limit import check_time_limit, with_time_checks
from .xml_parts import Archive

MAX_UPLOAD_BYTES = 50 * 10**6
ZIP_START = b"PK\x03\x04"  # XLSX and ODS files are ZIP archives.
# An XLS file is a compound document or, from old programs, a bare stream of BIFF records.
XLS_STARTS = (
    b"\xd0\xcf\x11\xe0",
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08",
)
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The first bytes of files that people upload by mistake.
UNSUPPORTED_FORMATS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
# Zero-width characters, direction marks, the soft hyphen and the DOS end-of-file mark. The
# lookbehind spares a joiner or non-joiner that is part of an emoji or a script such as Arabic.
_INVISIBLE_CHARACTERS = re.compile(
    "[\u200b-\u200f\ufeff\u00ad\x1a](?<![\u0600-\u1fff\U0001f000-\U0001faff][\u200c\u200d])"
)
# The first line of a table that was copied from Markdown with its fence, such as “```csv”.
_OPENING_FENCE = re.compile(r"\s*+(```\w*+) *(?=[\r\n])")
# The start of an HTML or XML file. Some programs give such a file the suffix .xls.
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)\b", re.IGNORECASE)


@dataclass
class TableFile:
    """A text file or a workbook that is open for reading."""

    sheets: dict[str, TableSheet]  # By name. A text file has a single sheet, named "".
    delimiter: str = ""  # Empty for a workbook.
    notes: list[FileMessage] = field(default_factory=list)  # Assumptions to tell the user about.


def check_size(size: int) -> None:
    """Raise TableError if a file of ``size`` bytes is too large to accept."""
    if size > MAX_UPLOAD_BYTES:
        raise TableError(f"The file is larger than the limit of {MAX_UPLOAD_BYTES // 10**6} MB.")


def is_workbook(content: bytes) -> bool:
    """Tell whether a file is XLSX, XLS, ODS or RPC III (a load history, read as one sheet)."""
    return content.startswith((ZIP_START, *XLS_STARTS)) or is_rpc3(content)


def read_table_file(
    content: bytes | str,
    *,
    allow_spaces: bool = False,
    delimiter: str = "",
    heading_row: int | None = None,
) -> TableFile:
    """Open an uploaded file (bytes) or pasted text (str), detecting its format from the content.

    ``allow_spaces`` is for tables of numbers as instruments write them: perhaps below a preamble,
    and perhaps separated by spaces. The delimiter is detected unless it is given, from the table
    that starts in ``heading_row`` if the user chose one.
    """
    if isinstance(content, bytes) and is_workbook(content):
        return _read_workbook(content)
    if isinstance(content, bytes):
        text, notes = decode(content)
    else:
        text, notes = content, []
    if "\0" in text:
        raise TableError("The file is not text. Save it as CSV or XLSX.")
    if _MARKUP.match(text):
        raise TableError(
            "The file is a web page or XML, whatever its name says. Open it in a spreadsheet "
            "program, and save it as CSV or XLSX."
        )
    # Remove invisible characters. ASCII text can contain only the DOS end-of-file mark, for which
    # ``replace`` is faster than the regex.
    text = text.replace("\x1a", "") if text.isascii() else _INVISIBLE_CHARACTERS.sub("", text)
    text = _without_fence(text)
    if allow_spaces:
        sample = sample_text(text, heading_row or 1)
        lines = find_table_lines(sample, takes_first=bool(heading_row))
        if is_space_separated(lines):
            return TableFile({"": TableSheet(aligned_rows(text, lines))}, " ", notes)
        delimiter = delimiter or detect_table_delimiter(text, lines)
    delimiter = delimiter or detect_delimiter(text)
    return TableFile({"": TableSheet(_delimited_rows(text, delimiter))}, delimiter, notes)


def _without_fence(text: str) -> str:
    """Remove Markdown's fence from around a table. The lines keep their numbers."""
    if fence := _OPENING_FENCE.match(text):
        return text.replace(fence[1], "", 1).rstrip().removesuffix("```")
    return text


def _read_workbook(content: bytes) -> TableFile:
    check_time_limit(size=len(content))
    if is_rpc3(content):
        sheet, notes = read_rpc3(content)
        return TableFile({"": sheet}, notes=notes)

    # These import openpyxl, which is slow to load.
    from .ods_reader import is_ods, read_ods
    from .xls_reader import read_xls
    from .xlsx_reader import UNREADABLE, read_xlsx

    if content.startswith(XLS_STARTS):
        return TableFile(read_xls(content))
    with damage_as_table_error(UNREADABLE):
        archive = Archive(content)
    return TableFile(read_ods(archive) if is_ods(archive) else read_xlsx(archive))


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
                FileMessage("The file was read as Windows-1252 text.", is_routine=True)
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
                continue  # This line is Excel's way to declare the delimiter.
            if any(texts):
                yield Row(number, texts)
    except csv.Error as error:
        if "limit" in str(error):
            message = "A cell is too long."
        else:
            message = "The quotation marks in this row do not pair up."
        raise TableError([FileMessage(message, f"row {number + 1}")]) from None
